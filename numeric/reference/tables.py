"""A table has a point on each row, or one in each column of results."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import TypeVar

from numeric.bank.quantities import INPUTS
from numeric.errors import InputError, InputWarning, quoted
from numeric.files.headers import column_of, key_of, resembled
from numeric.files.layout import Layout, find_layout
from numeric.files.numerals import Members
from numeric.files.readings import Source
from numeric.files.sheets import Row, Sheet
from numeric.measures.batches.orders import read_orders
from numeric.reference.points import CATALOGUE, COLUMNS, Progress, given, is_absent, named
from numeric.reference.tags import MEANINGS
from numeric.reference.values import NO_CURVE

Item = TypeVar("Item")

_MELTED = ("variable", "name")
"""What pandas and R call the column of quantities when they make a wide table long. It counts if no other does."""
_OUR_REMARKS = ("value", "tags", "error", "certified")
_LIKE_A_LAW = re.compile(":|geom", re.I)
_REPORT_EVERY = 1000


class Table:
    """Points, with their `value` if they are `results`. It can be streamed more than once.

    A wide table has no column `quantity`, but a column of results named after each quantity.
    """

    def __init__(
        self,
        source: Source,
        results: bool,
        decimal: str | None = None,
        quantity: str | None = None,
        columns: str | Sequence[str] | None = None,
        has_curve: bool = False,
    ) -> None:
        self._quantity, self._has_curve = None if quantity is None else named(quantity).name, has_curve
        offered = [self._quantity] if self._quantity else list(CATALOGUE)
        required = [] if self._quantity else ["quantity"]
        if results:
            required.append("value")
        layout = _layout(source, offered, required, columns)
        self._wide = [] if "quantity" in layout.known else [name for name in offered if name in layout.known]
        if not has_curve:
            offered = [name for name in offered if name != "risk"]
            self._pass_over_risk(layout)
        if self._wide:
            required, read = self._wide, {name: COLUMNS[name] for name in INPUTS} | dict.fromkeys(offered, ())
        else:
            read = {name: others for name, others in COLUMNS.items() if results or name != "value"}
            if not self._quantity and "quantity" not in layout.known:
                read["quantity"] = (next(name for name in _MELTED if name in layout.known),)
        if not _has_laws(layout, results):
            del read["batch"]
        if not _has_reserves(layout):
            del read["reserve"]
        numbers = [name for name in read if name not in ("quantity", "batch") and (results or name in INPUTS)]
        self._sheet = Sheet(layout, read, required, numbers, decimal, remarks=_remarks(layout, results))
        self._layout, self.name, self.counted_in = layout, layout.name, layout.reading.counted_in

    def __iter__(self) -> Iterator[Row]:
        for row in self._sheet:
            if isinstance(law := row.cells.get("batch"), Members):
                with suppress(InputError):  # Its text is then refused, as that of any bad law.
                    row.cells["batch"] = str(read_orders(law.members) or "")
            if self._wide:
                yield from _spread(row, [name for name in row.cells if name in self._wide])
                continue
            with row.blamed():
                if self._quantity:
                    if (own := row.cells.get("quantity")) and named(own).name != self._quantity:
                        raise InputError(f"its quantity is {quoted(own)}, but --quantity is {self._quantity}")
                    row.cells["quantity"] = self._quantity
                if not self._has_curve and row.cells["quantity"].lower() == "risk":
                    raise InputError(NO_CURVE)
            yield row

    def count(self, progress: Progress | None) -> int:
        """Where a line is a point, no cell need be read."""
        return sum(1 for _ in counted(self if self._wide else self._layout.body(), progress))

    def _pass_over_risk(self, layout: Layout) -> None:
        if "risk" in self._wide:
            self._wide.remove("risk")
            if not self._wide:
                raise InputError(f"{layout.name}: {NO_CURVE}")
            _note(layout, NO_CURVE)


def counted(rows: Iterable[Item], progress: Progress | None) -> Iterator[Item]:
    """The rows of a first pass, which shows its progress as a growing total."""
    for count, row in enumerate(rows, 1):
        if progress and not count % _REPORT_EVERY:
            progress(0, count)
        yield row


def _layout(source: Source, offered: list[str], required: list[str], columns: str | Sequence[str] | None) -> Layout:
    def lacking(known: set[str]) -> list[str]:
        is_wide = "quantity" not in known and not known.isdisjoint(offered)
        present = known if known.isdisjoint(_MELTED) else {*known, "quantity"}
        missing = [] if is_wide else [name for name in required if name not in present]
        return missing or (["supply"] if known.isdisjoint({"quantity", *INPUTS}) else [])

    names = columns.replace(",", " ").split() if isinstance(columns, str) else columns
    known = COLUMNS | dict.fromkeys((*offered, *_MELTED), ())
    return find_layout(source, known, lacking, names, settings=("quantity", *INPUTS))


def _spread(row: Row, quantities: list[str]) -> Iterator[Row]:
    """An empty result counts, as pandas writes NaN so, unless the row does not even have that quantity's inputs."""
    inputs = given(row.cells)

    def applies(name: str) -> bool:
        return not is_absent(row.cells[name]) or {*inputs, "initial_age"}.issuperset(CATALOGUE[name].inputs)

    for name in list(filter(applies, quantities)) or quantities:
        yield Row(row.layout, row.line, {"quantity": name, **inputs, "value": row.cells[name]})


def _has_laws(layout: Layout, results: bool) -> bool:
    """Whether a column that is named as, or nearly as, `batch` holds laws of orders.

    It may as well number the user's runs. Then it is ignored, with a note that orders are single units. But a grid
    that lists sizes is refused, since no failing row would show that they were ignored.
    """
    exact, near = _named_like("batch", layout)
    if any(_LIKE_A_LAW.search(cell) for place in (*exact, *near) for cell in layout.cells(place)):
        return True
    filled = [place for place in exact if not all(map(is_absent, layout.cells(place)))]
    for place in filled:
        header = layout.header[place].strip()
        sizes = (cell for cell in layout.cells(place) if not is_absent(cell) and cell.removesuffix(".0") != "1")
        if not results and "size" in key_of(header) and (size := next(sizes, None)):
            raise InputError(
                f"{layout.name}: the column {quoted(header)} holds {quoted(size)}, which is no law; write 2:1 for "
                "orders of two units, or geometric:2 for a mean of two. If it is not about orders, rename it"
            )
        _note(
            layout,
            f"every order is taken to be one unit, as {quoted(header)} holds no law such as 2:1 or geometric:2.5",
        )
    return len(exact) == 1 and not filled  # Its cells all say `none`, which is a law too.


def _has_reserves(layout: Layout) -> bool:
    """Whether a column that is named as, or nearly as, `reserve` holds ages, and not words."""
    exact, near = _named_like("reserve", layout)
    if any(re.search(r"\d", cell) for place in (*exact, *near) for cell in layout.cells(place)):
        return True
    if not exact and "R" in map(str.strip, layout.header):  # In the paper, R is the residual busy period.
        _note(layout, "no units are kept in reserve; if the column 'R' is meant as that, name it reserve")
    return len(exact) == 1 and all(map(is_absent, layout.cells(exact[0])))


def _named_like(name: str, layout: Layout) -> tuple[list[int], list[int]]:
    """The places of the headers that name a column, and of those that nearly do."""
    column, headers = {name: COLUMNS[name]}, list(enumerate(layout.header))
    return [n for n, cell in headers if column_of(cell, column)], [n for n, cell in headers if resembled(cell, column)]


def _remarks(layout: Layout, results: bool) -> tuple[str, ...]:
    """The columns to pass over without a note: those of our own reference files, unless the user has added tags."""
    places = [place for place, header in enumerate(layout.header) if key_of(header) == "tags"]
    tags = (tag for place in places for cell in layout.cells(place) for tag in re.findall(r"[\w-]+", cell))
    if own := next((tag for tag in tags if tag not in MEANINGS), None):
        if not results:
            _note(layout, f"its own tags, such as {quoted(own)}, are not copied; the output's tags are the hard cases")
        return ()
    return _OUR_REMARKS if places else ()


def _note(layout: Layout, text: str) -> None:
    warnings.warn(f"{layout.name}: {text}", InputWarning, 1)
