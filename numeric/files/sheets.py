"""The rows of a CSV or xlsx file, by column name. A file is read right, or refused with its line."""

from __future__ import annotations

import csv
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any
from warnings import catch_warnings, simplefilter

from numeric import limits
from numeric.errors import InputError, optional, unknown
from numeric.files.numerals import MARKS, Numerals
from numeric.files.text import Columns, check_readable, column_of, encodings

_Lines = Callable[[], Iterator[tuple[int, list[str]]]]
_HEADER_WITHIN = 100


@dataclass(frozen=True)
class Row:
    path: Path
    line: int
    cells: dict[str, str]
    counted_in: str = "line"

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Add this row's place to any complaint about its content."""
        try:
            yield
        except InputError as error:
            raise InputError(f"{self.path}, {self.counted_in} {self.line}: {error}") from None


@dataclass(frozen=True)
class _Layout:
    lines: _Lines
    line: int
    header: list[str]
    commas: bool


def read_sheet(
    path: Path, columns: Columns, required: Sequence[str], numbers: Sequence[str], decimal: str | None = None
) -> Iterator[Row]:
    """Stream the rows, with the cells of the columns in `numbers` in plain notation. Other columns are ignored."""
    if decimal is not None and decimal not in MARKS:
        raise unknown("decimal mark", decimal, MARKS)
    layout = _layout(path, columns, required)
    places = _places(Row(path, layout.line, {}), layout.header, columns)
    numerals = Numerals(decimal)
    for row in _rows(path, layout, places, required):
        for name in row.cells.keys() & numbers:
            numerals.learn(row.cells[name])
    for row in _rows(path, layout, places, required):
        with row.blamed():
            row.cells.update({name: numerals.plain(row.cells[name]) for name in numbers if name in row.cells})
        yield row


def _layout(path: Path, columns: Columns, required: Sequence[str]) -> _Layout:
    """The encoding, delimiter and header line under which most columns are recognised."""
    check_readable(path)
    workbook = zipfile.is_zipfile(path)
    readings = _worksheets(path) if workbook else [partial(_csv, path, e, d) for e in encodings(path) for d in ",;\t|"]
    found: list[tuple[set[str], _Layout]] = []
    for lines in readings:
        with suppress(InputError):  # A wrong delimiter may well break the quoting.
            for line, cells in islice(lines(), _HEADER_WITHIN):
                names = {match[0] for cell in cells if (match := column_of(cell, columns))}
                found.append((names, _Layout(lines, line, cells, not workbook and lines.args[-1] == ",")))
    complete = [(names, layout) for names, layout in found if names >= set(required)]
    if not complete:
        best = max((names for names, _ in found), key=len, default=set())
        missing = " and ".join(name for name in required if name not in best)
        raise InputError(
            f"{path}: {f'found no header line with a column for {missing}' if found else 'the file has no rows'}"
        )
    if workbook and len({layout.lines for _, layout in complete}) > 1:
        raise InputError(f"{path}: more than one sheet has these columns; save the one you mean on its own")
    return max(complete, key=lambda pair: (len(pair[0]) > 1, -pair[1].line, len(pair[0])))[1]


def _places(where: Row, header: list[str], columns: Columns) -> dict[str, int]:
    """A column's own name beats another spelling: R adds a column X, which is not `at` if there is an `at`."""
    matches = [(match, place) for place, cell in enumerate(header) if (match := column_of(cell, columns))]
    places = {}
    for name in columns:
        own, others = ([place for match, place in matches if match == (name, exact)] for exact in (True, False))
        with where.blamed():
            if len(candidates := own or others) > 1:
                raise InputError(
                    f"the columns {' and '.join(repr(header[p].strip()) for p in candidates)} both mean {name}"
                )
        if candidates:
            places[name] = candidates[0]
    return places


def _rows(path: Path, layout: _Layout, places: dict[str, int], required: Sequence[str]) -> Iterator[Row]:
    width = len(layout.header)
    # An unquoted decimal comma pushes a cell over the edge. Only if the last cell is always filled can it be told
    # from a trailing delimiter.
    strict = layout.commas and width - 1 not in [places[name] for name in required]
    for line, cells in layout.lines():
        filled = [cell.strip() for cell in cells if cell.strip()]
        if line <= layout.line or not filled or cells == layout.header:
            continue
        if cells[0].lstrip().startswith("#") and (len(filled) == 1 or cells[0].lstrip()[1:2] in " #"):
            continue
        row = Row(
            path, line, {name: cells[place].strip() if place < len(cells) else "" for name, place in places.items()}
        )
        with row.blamed():
            if len(cells) > width and (strict or any(cell.strip() for cell in cells[width:])):
                hint = "; a decimal comma needs quotes, or semicolons between the cells" if layout.commas else ""
                raise InputError(f"{len(cells)} cells under a header of {width}{hint}")
        yield row


def _csv(path: Path, encoding: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    with path.open(encoding=encoding, errors="replace", newline="") as file:
        lines = (line.replace("\ufeff", "").replace("\x1a", "") for line in file)
        reader, line = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
        try:
            for cells in reader:
                # An unclosed quote would swallow the rows after it without a word.
                if reader.line_num > line and any(_like_rows(cell, delimiter) for cell in cells):
                    raise csv.Error("a quotation mark is not closed")
                yield line, cells
                line = reader.line_num + 1
        except csv.Error as error:
            raise InputError(f"{path}, line {line}: {error}") from None


def _like_rows(cell: str, delimiter: str) -> bool:
    return any(line.count(delimiter) > 2 and any(map(str.isdigit, line)) for line in cell.splitlines()[1:])


def _worksheets(path: Path) -> list[partial[Any]]:
    openpyxl = optional("openpyxl", "xlsx")
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > limits.FILE_BYTES:
                raise InputError(f"{path} unpacks to more than the limit of {limits.FILE_BYTES // 2**20} MB")
        with path.open("rb") as file, catch_warnings():
            simplefilter("ignore")
            sheets = openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets
            for sheet in sheets:
                sheet.reset_dimensions()  # Some programs record them wrongly, which would drop rows.
            tables = [[["" if cell is None else str(cell) for cell in row] for row in sheet.values] for sheet in sheets]
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{path} is not a readable xlsx workbook: {error}") from None
    return [partial(enumerate, table, 1) for table in tables]
