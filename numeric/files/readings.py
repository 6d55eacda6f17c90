"""The ways in which a file, or a table in memory, can be cut into lines of cells."""

from __future__ import annotations

import csv
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from numeric.errors import InputError, quoted
from numeric.files.numerals import as_cell
from numeric.files.records import json_records
from numeric.files.shapes import NO_COLUMNS, Record, Shapes
from numeric.files.text import check_readable, encodings
from numeric.files.workbooks import Line, Merge, worksheets

Source: TypeAlias = str | PathLike[str] | Iterable[Any]
"""A file, a DataFrame, a list of dicts, or a dict of columns."""

_SPACED = re.compile(r""""((?:[^"\\]|\\.|"")*)"(?!\S)|((?:\([^()]*\)|\[[^\[\]]*\]|\S)+)""")
_PART = r"(?:[^()\[\]\d]*\d[^()\[\]]*|\s*[+-]?(?i:nan|inf|infinity))"
_OPENED, _CLOSED = re.compile(rf"[\w.]*[(\[]{_PART}"), re.compile(rf"{_PART}[)\]]\s*")


class Quoted(str):
    """A first cell that stood in quotation marks, as R's row names do."""


@dataclass(frozen=True)
class Reading:
    lines: Callable[[], Iterator[Line]]
    """Each call starts again from the top."""
    delimiter: str | None = None
    """A space stands for any run of blanks. Workbooks and records have none."""
    counted_in: str = "line"
    merges: tuple[Merge, ...] = ()


def readings(source: Source, shapes: Shapes = NO_COLUMNS) -> list[Reading]:
    """Every plausible one. The header will tell which is right."""
    if not isinstance(source, str | PathLike):
        records = [shapes.flat(record) for record in _in_memory(source, shapes)]
        return [_of_records(lambda: records, "row")]
    path = Path(source)
    check_readable(path)
    if zipfile.is_zipfile(path):
        return [Reading(lines, merges=merges) for lines, merges in worksheets(path)]
    possible = encodings(path)
    with path.open(encoding=possible[0], errors="replace") as file:
        if re.match(r'\s*(\[\s*)?\{\s*"', file.read(4096)) or path.suffix.lower() == ".json":
            return [_of_records(partial(json_records, path, possible[0], shapes), "value")]
    delimited = [Reading(partial(_delimited, path, e, d), d) for e in possible for d in ",;\t|"]
    return delimited + [Reading(partial(_spaced, path, encoding), " ") for encoding in possible]


def _text(path: Path, encoding: str) -> Iterator[str]:
    with path.open(encoding=encoding, errors="replace", newline="") as file:
        yield from (line.replace("\ufeff", "").replace("\x1a", "") for line in file)


def _delimited(path: Path, encoding: str, delimiter: str) -> Iterator[Line]:
    latest = ""
    reader = csv.reader((latest := text for text in _text(path, encoding)), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # An unclosed quote would swallow the rows after it without a word.
            if reader.line_num > line and any(_like_rows(cell, delimiter) for cell in cells):
                raise csv.Error("a quotation mark is not closed")
            if latest.startswith('"'):
                cells[0] = Quoted(cells[0])
            yield line, _rejoined(cells, delimiter) if "(" in latest or "[" in latest else cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, line {line}: {error}") from None


def _like_rows(cell: str, delimiter: str) -> bool:
    return any(line.count(delimiter) > 2 and any(map(str.isdigit, line)) for line in cell.splitlines()[1:])


def _rejoined(cells: list[str], delimiter: str) -> list[str]:
    """C++ and Fortran write a complex number as (1,2), with no quotation marks to protect its comma."""
    joined = cells[:1]
    for cell in cells[1:]:
        if _CLOSED.fullmatch(cell) and _OPENED.fullmatch(joined[-1]):
            joined[-1] += delimiter + cell
        else:
            joined.append(cell)
    return joined


def _spaced(path: Path, encoding: str) -> Iterator[Line]:
    for line, text in enumerate(_text(path, encoding), 1):
        text = re.sub(r"^\s*(?:#+|[%!]+(?= )|//)", "# ", text)  # A comment, which may be the header.
        if '"' in text or "(" in text or "[" in text:
            yield line, [bare or Quoted(inside) for inside, bare in _SPACED.findall(text)]
        else:
            yield line, text.split()


def _of_records(records: Callable[[], Iterable[Record]], counted_in: str) -> Reading:
    """A header of all the keys, as line 0, and then a line for each record."""
    keys = list(dict.fromkeys(chain.from_iterable(records())))

    def lines() -> Iterator[Line]:
        if keys:
            yield 0, list(map(str, keys))
        for line, record in enumerate(records(), 1):
            yield line, [as_cell(record.get(key)) for key in keys]

    return Reading(lines, counted_in=counted_in)


def _in_memory(table: Any, shapes: Shapes) -> list[Record]:
    if hasattr(table, "itertuples"):  # A DataFrame of pandas, whose index may hold inputs.
        if any(name is not None and name not in table.columns for name in table.index.names):
            table = table.reset_index(allow_duplicates=True)
        if table.columns.has_duplicates:
            raise InputError(f"the table has two columns {quoted(table.columns[table.columns.duplicated()][0])}")
        table = {name: list(table[name].to_numpy()) for name in table.columns}
    if isinstance(table, Mapping):
        return list(shapes.records(table))
    records = list(table) if isinstance(table, Iterable) else [table]
    if not all(isinstance(record, Mapping) for record in records):
        raise InputError(f"expected a file, a list of dicts or a DataFrame, but got {quoted(table)}")
    return records
