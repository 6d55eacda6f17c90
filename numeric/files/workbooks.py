"""The cells of an xlsx workbook. A number there is a number, and a formula counts only if its value was stored."""

from __future__ import annotations

import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any
from warnings import filterwarnings

from numeric import limits
from numeric.errors import InputError, optional
from numeric.files.numerals import Stored, as_cell


class Uncomputed(str):
    """A formula that no spreadsheet program has evaluated."""


def worksheets(path: Path) -> list[Callable[[], Iterator[tuple[int, list[str]]]]]:
    with _opened(path, data_only=True) as sheets, zipfile.ZipFile(path) as archive:
        # Some libraries store 0 for every formula, and ask whoever opens the workbook to compute them.
        parts = (archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
        stale = any(re.search(rb'fullCalcOnLoad="(1|true)"', part) for part in parts)
        return [partial(_lines, path, place, stale) for place in range(len(sheets))]


def _lines(path: Path, place: int, stale: bool) -> Iterator[tuple[int, list[str]]]:
    with _opened(path, data_only=True) as values, _opened(path, data_only=False) as formulas:
        for line, (stored, typed) in enumerate(zip(values[place].rows, formulas[place].rows, strict=True), 1):
            yield line, [_text(*cells, stale) for cells in zip(stored, typed, strict=True)]


def _text(stored: Any, typed: Any, stale: bool) -> str:
    value = stored.value
    if typed.data_type == "f" and stored.data_type == "n" and (value is None or (stale and value == 0)):
        return Uncomputed(getattr(typed.value, "text", typed.value))
    if type(value) in (int, float) and "%" in re.sub(r'"[^"]*"|\\.', "", stored.number_format):
        return Stored(f"{Decimal(f'{Decimal(repr(value)):f}e2'):f}%")  # As shown, so a header's % is not applied twice.
    return as_cell(value)


@contextmanager
def _opened(path: Path, data_only: bool) -> Iterator[list[Any]]:
    openpyxl = optional("openpyxl", "xlsx")
    filterwarnings("ignore", module="openpyxl")  # They are about styles and extensions, which we do not read.
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > limits.FILE_BYTES:
                raise InputError(f"{path} unpacks to more than the limit of {limits.FILE_BYTES // 2**20} MB")
        with path.open("rb") as file, closing(openpyxl.load_workbook(file, True, data_only=data_only)) as book:
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # Some programs record them wrongly, which would drop rows.
            yield book.worksheets
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{path} is not a readable xlsx workbook: {error}") from None
