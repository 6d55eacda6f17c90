"""The cells of an xlsx workbook. A number there is a number, and a formula counts only if its value was stored."""

from __future__ import annotations

import re
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple
from warnings import filterwarnings
from xml.parsers.expat import ParserCreate

from numeric import limits
from numeric.errors import InputError, optional
from numeric.files.numerals import Stored, as_cell

Line = tuple[int, list[str]]


class Uncomputed(str):
    """A formula that no spreadsheet program has evaluated."""


class Merge(NamedTuple):
    """A block of cells that shows one value. Only its top left cell holds it. Lines and columns count from 1."""

    left: int
    top: int
    right: int
    bottom: int


def worksheets(path: Path) -> list[tuple[Callable[[], Iterator[Line]], tuple[Merge, ...]]]:
    with _opened(path, data_only=True) as sheets, zipfile.ZipFile(path) as archive:
        # Some libraries store 0 for every formula, and ask whoever opens the workbook to compute them.
        parts = (archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
        stale = any(re.search(rb'fullCalcOnLoad="(1|true)"', part) for part in parts)
        return [(partial(_lines, path, place, stale), _merges(sheet)) for place, sheet in enumerate(sheets)]


def filled(lines: Iterable[Line], merges: Iterable[Merge], width: int) -> Iterator[Line]:
    """Each merge that starts in these lines, with its value in all its cells up to the table's width."""
    starting = defaultdict(list)
    for merge in merges:
        starting[merge.top].append(merge)
    shown: dict[Merge, str] = {}
    for line, cells in lines:
        shown = {merge: value for merge, value in shown.items() if line <= merge.bottom}
        shown |= {merge: cells[merge.left - 1] for merge in starting.get(line, ()) if merge.left <= len(cells)}
        if shown:
            cells = cells + [""] * (width - len(cells))
        for merge, value in shown.items():
            for place in range(merge.left - 1, min(merge.right, width)):
                cells[place] = value
        yield line, cells


def _merges(sheet: Any) -> tuple[Merge, ...]:
    """A sheet lists them after its rows, and openpyxl gives them only if it holds the whole workbook in memory."""
    bounds, found = optional("openpyxl.utils", "xlsx").range_boundaries, []

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag.rpartition(":")[2] == "mergeCell":
            found.append(Merge(*bounds(attributes["ref"])))

    parser = ParserCreate()
    parser.StartElementHandler = start
    with sheet._get_source() as xml:
        parser.ParseFile(xml)
    return tuple(found)


def _lines(path: Path, place: int, stale: bool) -> Iterator[Line]:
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
