"""Where a table's header is, and how its rows line up under it."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import dropwhile, islice
from os import PathLike

from numeric.errors import InputError, InputWarning, quoted
from numeric.files.headers import Columns, are_units, column_of, paired, power_of, resembled
from numeric.files.readings import Quoted, Reading, Source, readings
from numeric.files.shapes import Shapes
from numeric.files.workbooks import Line, filled

Lacking = Callable[[set[str]], list[str]]
"""The columns that a header needs besides those that it has."""

_HEADER_WITHIN = 100
_OTHER_COMMENTS = ("%", "//")
_MATLAB_COMMENT = re.compile(r"^(?:%%+|%(?=.)) *")
"""A lone % may be a unit."""


@dataclass(frozen=True)
class Layout:
    name: str
    """The file's, for messages."""
    reading: Reading
    line: int
    """The last line before the data."""
    header: list[str]
    known: set[str]
    """The columns that the header names."""
    labelled: bool
    """Whether the first column is none of them, so that its cells may be any text."""
    units: Sequence[str] = ()
    row_names: bool = False

    def place(self, line: int) -> str:
        return f"{self.name}, {self.reading.counted_in} {line}" if line else self.name

    def body(self) -> Iterator[Line]:
        """The lines of data: no blank, comment, rule or repeated header."""
        below = dropwhile(lambda pair: pair[0] <= self.line, self.reading.lines())
        for line, cells in filled(below, self.reading.merges, len(self.header)) if self.reading.merges else below:
            label = self.labelled and len(cells) >= len(self.header) and cells[0].lstrip().startswith(_OTHER_COMMENTS)
            if label or not (_is_aside(cells) or cells == self.header):
                yield line, cells[1:] if self.row_names else cells

    def cells(self, place: int) -> Iterator[str]:
        """One column of the body."""
        return (cells[place].strip() for _, cells in self.body() if place < len(cells))


def find_layout(
    source: Source,
    columns: Columns,
    lacking: Lacking,
    names: Sequence[str] | None = None,
    settings: Collection[str] = (),
) -> Layout:
    """The reading and the line under which most columns are known.

    `names` is the header of a file that has none. JSON may state the columns in `settings` once for all its rows.
    """
    name = str(source) if isinstance(source, str | PathLike) else "the table"
    possible = readings(source, Shapes(columns, settings))

    def headed(reading: Reading, line: int, header: list[str]) -> Layout:
        known = {match[0] for cell in header if (match := column_of(cell, columns))}
        labelled = not (header and column_of(header[0], columns))
        return Layout(name, reading, line, header, known | paired(header, columns).keys(), labelled)

    found = [headed(reading, line, header) for reading in possible for line, header in _headers(reading)]
    if not found:
        raise InputError(f"{name}: there are no rows")
    if names is not None:
        if any(len(layout.known) > 1 or layout.line == 0 for layout in found):
            raise InputError(f"{name} has a header of its own, so leave out --columns")
        found = [headed(reading, 0, list(names)) for reading in possible if next(_headers(reading), None)]
    complete = [layout for layout in found if not lacking(layout.known)]
    if not complete:
        raise _no_header(found, columns, lacking, given=names is not None)
    if len({layout.reading for layout in complete if layout.reading.delimiter is None}) > 1:
        raise InputError(f"{name}: more than one sheet has these columns; save the one you mean on its own")
    return _with_row_names(_with_units(_fitted(max(complete, key=_merit), possible)))


def _merit(layout: Layout) -> tuple[int, ...]:
    """Cut at its spaces, a title can look like a header. So there the most names win, and elsewhere the first."""
    count, delimited = len(layout.known), layout.reading.delimiter != " "
    return count > 1, delimited, *((-layout.line, count) if delimited else (count, -layout.line))


def _headers(reading: Reading) -> Iterator[Line]:
    """The lines that could be the header."""
    try:
        for line, cells in islice(reading.lines(), 1 if reading.counted_in != "line" else _HEADER_WITHIN):
            if reading.delimiter == " ":
                cells = _with_remarks(_uncommented(cells))
            if any(map(str.strip, cells)):
                yield line, cells
    except InputError:
        if reading.delimiter is None:  # But a wrong delimiter may well break the quoting.
            raise


def _uncommented(words: list[str]) -> list[str]:
    return words[1:] if words[:1] == ["#"] else words


def _with_remarks(words: list[str]) -> list[str]:
    """In `risk (%)`, the second word is no column."""
    header = words[:1]
    for word in words[1:]:
        if word.startswith(("(", "[")) or word == "%":
            header[-1] += f" {word}"
        else:
            header.append(word)
    return header


def _no_header(found: list[Layout], columns: Columns, lacking: Lacking, given: bool) -> InputError:
    best = max(found, key=lambda layout: (len(layout.known), len(layout.header) > 1, -layout.line))
    missing = lacking(best.known)
    seen = ", ".join(quoted(cell.strip()) for cell in best.header[:12]) + (", ..." if best.header[12:] else "")
    where = "--columns has" if given else f"line {best.line} has" if best.line else "its columns are"
    slips = [
        f"Is {quoted(cell)} meant as {meant}?"
        for cell in best.header
        if not column_of(cell, columns) and (meant := resembled(cell, columns)) in missing
    ]
    if slips:
        advice = slips[0]
    elif not best.known:
        advice = "Put the columns' names above the numbers"
        if "quantity" in columns:
            advice += ", or give them with --columns"
    elif "quantity" in missing:
        advice = "Add that column, or give --quantity, or name each column of results after its quantity"
    else:
        advice = "Add what is missing, or rename the column that holds it"
    return InputError(
        f"{best.name}: found no header line with a column for {' and '.join(missing)}; {where} {seen}. {advice}"
    )


def _fitted(layout: Layout, possible: list[Reading]) -> Layout:
    """A header that was typed by hand, as for numpy's savetxt, need not have the delimiter of the rows."""

    def width(option: Layout) -> int:
        with suppress(InputError):
            return max((len(cells) for _, cells in islice(option.body(), 3)), default=0)
        return 0

    if layout.reading.delimiter is None or width(layout) != 1:
        return layout
    options = [replace(layout, reading=reading) for reading in possible]
    fitting = [option for option in options if width(option) == len(layout.header)]
    return max(fitting or options, key=width) if fitting or not layout.line else layout


def _with_units(layout: Layout) -> Layout:
    """The line under the header may hold units, as a comment too."""
    if layout.reading.counted_in != "line":
        return layout
    below = (pair for pair in layout.reading.lines() if pair[0] > layout.line and not _is_empty(pair[1]))
    line, cells = next(below, (0, []))
    spaced, comment = layout.reading.delimiter == " ", _is_aside(cells)
    if spaced:
        cells = _uncommented(cells)
    units = [cell.strip().lstrip("# ") for cell in cells]
    units[:1] = [_MATLAB_COMMENT.sub("", unit) for unit in units[:1]]
    if not units or not are_units(units):
        return layout
    if (spaced or comment) and len(units) != len(layout.header):
        if any(map(power_of, units)):
            raise InputError(f"{layout.place(line)}: cannot tell which column each unit is for; write - for none")
        units = []
    return replace(layout, line=line, units=units)


def _with_row_names(layout: Layout) -> Layout:
    """R and pandas put a name before each row, and nothing above it in the header.

    One cell too many could also be an unquoted decimal comma, so the names must be quoted, or count the rows.
    """
    rows = [cells for _, cells in islice(layout.body(), _HEADER_WITHIN)]
    one_more = all(len(cells) == len(layout.header) + 1 for cells in rows) and any(cells[-1].strip() for cells in rows)
    if not (one_more and layout.line and layout.reading.delimiter):
        return layout
    names = [cells[0] for cells in rows]
    if not (all(isinstance(name, Quoted) for name in names) and len(set(names)) == len(names)):
        counting = any(names == [str(start + n) for n in range(len(names))] for start in (0, 1))
        if not counting or layout.reading.delimiter == ",":
            return layout
        warnings.warn(f"{layout.name}: ignored the first column, which seems to number the rows", InputWarning, 1)
    return replace(layout, row_names=True)


def _is_empty(cells: list[str]) -> bool:
    """Blank, or a rule such as Markdown has under a header, or its fence around a block."""
    text = "".join(cells).strip()
    return not text.strip("-=_+|: ") or text.startswith("```")


def _is_aside(cells: list[str]) -> bool:
    """A spreadsheet's #N/A in the first column starts no comment."""
    first = cells[0].lstrip() if cells else ""
    if first.startswith("#"):
        return first[1:2] in " #" or not "".join(cells[1:]).strip()
    return first.startswith(_OTHER_COMMENTS) or _is_empty(cells)
