"""A point is a quantity with its inputs, as text. A table has one on each row, or one in each column of results."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import TypeVar

from numeric.arithmetic.inputs import as_text, exact_complex
from numeric.bank.quantities import INPUTS, QUANTITIES, Quantity, find
from numeric.batches.orders import read_orders
from numeric.errors import InputError, quoted
from numeric.files.headers import column_of, key_of, resembled
from numeric.files.layout import Layout, find_layout
from numeric.files.readings import Source
from numeric.files.sheets import Row, Sheet
from numeric.files.text import InputWarning

Point = dict[str, str]
Item = TypeVar("Item")

Progress = Callable[[int, int], None]
"""Told how many points are done, and of how many. While a file is first read, none is done and the total grows."""

COLUMNS = {
    "quantity": ("measure",),
    "supply": ("lambda", "lam", "\N{GREEK SMALL LETTER LAMDA}", "supplyrate"),
    "demand": ("mu", "\N{GREEK SMALL LETTER MU}", "demandrate"),
    "shelf_life": ("gamma", "\N{GREEK SMALL LETTER GAMMA}"),
    "threshold": ("t",),
    "at": ("x",),
    "value": ("result",),
    "initial_age": ("vartheta",),
    "theta": ("\N{GREEK SMALL LETTER THETA}",),
    "k": (),
    "batch": ("batches", "batchlaw", "batchsize", "batchsizes", "ordersize", "ordersizes"),
}

_ABSENT = {"", "na", "nan", "n/a", "#n/a", "<na>", "null", "none", "missing", "-", "nil", "undefined", "."}
_OUR_REMARKS = ("tags", "error", "certified")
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
    ) -> None:
        self._quantity = None if quantity is None else named(quantity).name
        required = ["quantity"] * (quantity is None) + ["value"] * results
        offered = [self._quantity] if self._quantity else list(QUANTITIES)

        def wide(known: set[str]) -> list[str]:
            return [] if "quantity" in known else [name for name in offered if name in known]

        def lacking(known: set[str]) -> list[str]:
            missing = [] if wide(known) else [name for name in required if name not in known]
            return missing or (["supply"] if known.isdisjoint({"quantity", *INPUTS}) else [])

        names = columns.replace(",", " ").split() if isinstance(columns, str) else columns
        layout = find_layout(source, COLUMNS | dict.fromkeys(offered, ()), lacking, names)
        self._wide = wide(layout.known)
        if self._wide:
            required, read = self._wide, {name: COLUMNS[name] for name in INPUTS} | dict.fromkeys(offered, ())
        else:
            read = {name: others for name, others in COLUMNS.items() if results or name != "value"}
        if not _has_laws(layout):
            del read["batch"]
        numbers = [name for name in read if name not in ("quantity", "batch") and (results or name in INPUTS)]
        remarks = ("value", *_OUR_REMARKS) if "tags" in layout.header else ()
        self._sheet = Sheet(layout, read, required, numbers, decimal, remarks=remarks)
        self._layout, self.name, self.counted_in = layout, layout.name, layout.reading.counted_in

    def __iter__(self) -> Iterator[Row]:
        for row in self._sheet:
            if self._wide:
                yield from _spread(row, [name for name in row.cells if name in self._wide])
                continue
            if self._quantity:
                with row.blamed():
                    if (own := row.cells.get("quantity")) and named(own).name != self._quantity:
                        raise InputError(f"its quantity is {quoted(own)}, but --quantity is {self._quantity}")
                row.cells["quantity"] = self._quantity
            yield row

    def count(self, progress: Progress | None) -> int:
        """Where a line is a point, no cell need be read."""
        return sum(1 for _ in counted(self if self._wide else self._layout.body(), progress))


def _has_laws(layout: Layout) -> bool:
    """Whether a column that is named as, or nearly as, `batch` holds laws of orders.

    It may as well number the user's runs. Then it is ignored, with a note that orders are single units.
    """
    batch = {"batch": COLUMNS["batch"]}
    exact = [place for place, header in enumerate(layout.header) if column_of(header, batch)]
    near = [place for place, header in enumerate(layout.header) if resembled(header, batch)]
    filled = False
    for _, cells in layout.body() if exact or near else ():
        if any(_LIKE_A_LAW.search(cells[place]) for place in (*exact, *near) if place < len(cells)):
            return True
        filled = filled or any(not _is_absent(cells[place].strip()) for place in exact if place < len(cells))
    if filled:
        note = f"{quoted(layout.header[exact[0]].strip())} holds no law such as 2:1 or geometric:2.5"
        warnings.warn(f"{layout.name}: every order is taken to be one unit, as {note}", InputWarning, 1)
    return len(exact) == 1 and not filled  # Its cells all say `none`, which is a law too.


def counted(rows: Iterable[Item], progress: Progress | None) -> Iterator[Item]:
    """The rows of a first pass, which shows its progress as a growing total."""
    for count, row in enumerate(rows, 1):
        if progress and not count % _REPORT_EVERY:
            progress(0, count)
        yield row


def _spread(row: Row, quantities: list[str]) -> Iterator[Row]:
    """An empty result counts, as pandas writes NaN so, unless the row does not even have that quantity's inputs."""
    given = _given(row.cells)

    def applies(name: str) -> bool:
        return not _is_absent(row.cells[name]) or {*given, "initial_age"}.issuperset(QUANTITIES[name].inputs)

    for name in list(filter(applies, quantities)) or quantities:
        yield Row(row.layout, row.line, {"quantity": name, **given, "value": row.cells[name]})


@lru_cache(maxsize=256)
def named(text: str) -> Quantity:
    """A quantity by its name in any style, such as meanAge or mean.age."""
    key = key_of(text) if text.lstrip()[:1].isalpha() else None
    return next((entry for name, entry in QUANTITIES.items() if key_of(name) == key), None) or find(text)


def point_of(cells: Mapping[str, str]) -> Point:
    """The inputs that the quantity uses, in their exact spelling. What cannot be read is left as it is."""
    point, given = {"quantity": cells.get("quantity", "").removeprefix("'")}, _given(cells)
    with suppress(InputError):
        entry = named(point["quantity"])
        used = {*entry.inputs, "batch", *(["shelf_life"] if given.get("threshold", "").lower() == "fifo" else [])}
        point["quantity"], given = entry.name, {name: text for name, text in given.items() if name in used}
    spelled = {name: (_spelled_law if name == "batch" else _spelled)(text) for name, text in given.items()}
    return point | {name: text for name, text in spelled.items() if text}


def _given(cells: Mapping[str, str]) -> dict[str, str]:
    return {name: cells[name] for name in INPUTS if name in cells and not _is_absent(cells[name])}


def _is_absent(cell: str) -> bool:
    return cell.lower() in _ABSENT


@lru_cache(maxsize=4096)  # A grid repeats each input many times.
def _spelled(text: str) -> str:
    try:
        return as_text(exact_complex("an input", text))
    except InputError:
        return text.lower() if text.lower() in ("fifo", "lifo") else text


@lru_cache(maxsize=256)
def _spelled_law(text: str) -> str:
    """Nothing for single units."""
    try:
        return str(read_orders(text) or "")
    except InputError:
        return text


def described(point: Point) -> str:
    text = " ".join([point["quantity"], *(f"{name}={point[name]}" for name in INPUTS if name in point)])
    return printable(text if len(text) < 300 else f"{text[:297]}...")


def printable(text: str) -> str:
    """A user's text, which must not control the terminal."""
    return text if text.isprintable() else ascii(text)
