"""The rows of a table, by column name. A table is read right, or refused with its line."""

from __future__ import annotations

import warnings
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import zip_longest

from numeric.errors import InputError, InputWarning, quoted, unknown
from numeric.files.headers import Columns, column_of, paired, power_of, resembled, time_units
from numeric.files.layout import Layout, find_layout
from numeric.files.numerals import MARKS, REAL, Members, Numerals
from numeric.files.readings import Source
from numeric.files.workbooks import Uncomputed


@dataclass(frozen=True)
class Row:
    layout: Layout
    line: int
    cells: dict[str, str]

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Add this row's place to any complaint about its content."""
        try:
            yield
        except InputError as error:
            raise InputError(f"{self.layout.place(self.line)}: {error}") from None


def read_sheet(
    source: Source,
    columns: Columns,
    required: Sequence[str],
    numbers: Sequence[str],
    decimal: str | None = None,
    time_unit: str | None = None,
) -> Iterator[Row]:
    """Stream the rows of a table that has the `required` columns."""
    layout = find_layout(source, columns, lambda known: [name for name in required if name not in known])
    return iter(Sheet(layout, columns, required, numbers, decimal, time_unit))


class Sheet:
    """Rows that can be streamed more than once, with the cells of the columns in `numbers` in plain notation.

    Each other column is named in an `InputWarning`, unless it is one of the `remarks`.
    """

    def __init__(
        self,
        layout: Layout,
        columns: Columns,
        required: Collection[str],
        numbers: Collection[str],
        decimal: str | None = None,
        time_unit: str | None = None,
        remarks: Collection[str] = (),
    ) -> None:
        if decimal is not None and decimal not in MARKS:
            raise unknown("decimal mark", decimal, MARKS)
        self._layout = layout
        with Row(layout, layout.line, {}).blamed():
            pairs = {name: pair for name, pair in paired(layout.header, columns).items() if name in numbers}
            self._places = _places(layout.header, columns, pairs)
            titles = [f"{h} ({u})" if u else h for h, u in zip_longest(layout.header, layout.units, fillvalue="")]
            if not any(self._places.get(name) == (0,) for name in required):
                titles[0] = titles[0].lstrip("% ")  # Before an input's name it is MATLAB's mark of a comment.
            numeric = [place for name, places in self._places.items() if name in numbers for place in places]
            self._powers = {place: power_of(titles[place]) for place in numeric}
            _check_time_units([titles[place] for place in numeric], time_unit)
            ignored = _ignored(layout, self._places, columns)
        if ignored := [header for header in ignored if header not in remarks]:
            noun, listed = "column" if len(ignored) == 1 else "columns", ", ".join(map(quoted, ignored))
            warnings.warn(f"{layout.name}: ignored the {noun} {listed}", InputWarning, 2)
        # An unquoted decimal comma pushes a cell over the edge. Only if the last cell is always filled can it be told
        # from a trailing delimiter.
        ends_filled = any(self._places.get(name) == (len(layout.header) - 1,) for name in required)
        self._strict = layout.reading.delimiter == "," and not ends_filled
        self._numerals = Numerals(self._numbers, decimal)

    def __iter__(self) -> Iterator[Row]:
        for line, cells in self._layout.body():
            row = Row(self._layout, line, {})
            with row.blamed():
                self._check_width(cells)
                for name, places in self._places.items():
                    row.cells[name] = self._read(name, places, cells)
            yield row

    def _read(self, name: str, places: tuple[int, ...], cells: list[str]) -> str:
        parts = [cells[place] if place < len(cells) else "" for place in places]
        for cell in parts:
            if isinstance(cell, Uncomputed):
                raise InputError(
                    f"{name} is the formula {quoted(cell)}, with no stored value; "
                    "open the workbook in a spreadsheet program, and save it"
                )
        if places[0] not in self._powers:
            return parts[0] if isinstance(parts[0], Members) else parts[0].strip()
        real, *imag = (self._numerals.plain(p, self._powers[n]).strip() for p, n in zip(parts, places, strict=True))
        return _complex(real, *imag) if imag else real

    def _numbers(self) -> Iterator[str]:
        return (cells[place] for _, cells in self._layout.body() for place in self._powers if place < len(cells))

    def _check_width(self, cells: list[str]) -> None:
        width, delimiter = len(self._layout.header), self._layout.reading.delimiter
        if delimiter == " " and len(cells) != width:
            hint = "; between spaces, an empty cell must be written NA, and a cell with a space needs quotes"
        elif len(cells) > width and (self._strict or "".join(cells[width:]).strip()):
            hint = "; a decimal comma needs quotes, or semicolons between the cells" if delimiter == "," else ""
        else:
            return
        raise InputError(f"{len(cells)} cells under a header of {width}{hint}")


def _complex(real: str, imag: str) -> str:
    """Without an imaginary part, or without a number for the real one, it is the real one as it stands."""
    if not imag or not REAL.fullmatch(real):
        return real
    return f"{real}{'' if imag[0] in '+-' else '+'}{imag}j"


def _places(header: list[str], columns: Columns, pairs: Mapping[str, tuple[int, int]]) -> dict[str, tuple[int, ...]]:
    """A column's own name beats another spelling: R adds a column X, which is not `at` if there is an `at`."""
    parts = {place for pair in pairs.values() for place in pair}
    matches = [(match, n) for n, cell in enumerate(header) if n not in parts and (match := column_of(cell, columns))]
    places: dict[str, tuple[int, ...]] = {}
    for name in dict.fromkeys(match[0] for match, _ in matches):
        own, others = ([place for match, place in matches if match == (name, exact)] for exact in (True, False))
        if len(candidates := own or others) > 1:
            raise InputError(
                f"the columns {' and '.join(repr(header[p].strip()) for p in candidates)} both mean {name}"
            )
        places[name] = (candidates[0],)
    return places | dict(pairs)


def _ignored(layout: Layout, places: dict[str, tuple[int, ...]], columns: Columns) -> list[str]:
    """The headers of the other columns. One that nearly names a missing column is a slip, and is refused."""
    _, first = next(layout.body(), (0, []))
    ignored = []
    for place, header in enumerate(map(str.strip, layout.header)):
        if any(place in used for used in places.values()):
            continue
        if (meant := resembled(header, columns)) and meant not in places:
            raise InputError(f"{unknown('column', header, ())}; did you mean {meant!r}? If not, give it another name")
        # The first column, if it has no name, holds those of the rows.
        if header or (place and "".join(first[place : place + 1]).strip()):
            ignored.append(header or f"number {place + 1}")
    return ignored


def _check_time_units(titles: Collection[str], needed: str | None) -> None:
    """Nothing is converted, so rates and times must all be in one unit."""
    units = {unit: title for title in titles for unit in sorted(time_units(title))}
    if needed and (others := [title for unit, title in units.items() if unit != needed]):
        raise InputError(f"the column {quoted(others[0])} must be in {needed}s")
    if len(set(units.values())) > 1:
        raise InputError(f"the columns {' and '.join(map(quoted, units.values()))} must have the same unit of time")
