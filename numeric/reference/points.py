"""A point is a quantity with its inputs, as text."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING

from flint import fmpq

from derivations.imports import lazy
from numeric.arithmetic.inputs import as_text, exact, exact_complex
from numeric.bank.blood_bank import RISK
from numeric.bank.quantities import INPUTS, QUANTITIES, Quantity, find
from numeric.errors import InputError
from numeric.files.headers import key_of
from numeric.measures.batches.orders import read_orders

Point = dict[str, str]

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
    "reserve": ("reserveage", "reservedays"),
}

CATALOGUE = QUANTITIES | {RISK.name: RISK}
"""What a point may ask for."""

_ABSENT = {"", "na", "nan", "n/a", "#n/a", "<na>", "null", "none", "missing", "-", "nil", "undefined", "."}


@lru_cache(maxsize=256)
def named(text: str) -> Quantity:
    """A quantity by its name in any style, such as meanAge or mean.age."""
    key = key_of(text) if text.lstrip()[:1].isalpha() else None
    return next((entry for name, entry in CATALOGUE.items() if key_of(name) == key), None) or find(text)


def used_by(entry: Quantity) -> set[str]:
    """Its inputs. A batch or a reserve is among them even where it will be refused, so that neither is ever dropped."""
    for_every_policy = entry.reserves and "threshold" not in entry.inputs
    return {*entry.inputs, "batch"} if for_every_policy else {*entry.inputs, "batch", "reserve"}


def point_of(cells: Mapping[str, str]) -> Point:
    """The inputs that the quantity uses, in their exact spelling. What cannot be read is left as it is."""
    point, inputs = {"quantity": cells.get("quantity", "").removeprefix("'")}, given(cells)
    with suppress(InputError):
        entry = named(point["quantity"])
        used = {*used_by(entry), *(["shelf_life"] if inputs.get("threshold", "").lower() == "fifo" else [])}
        point["quantity"], inputs = entry.name, {name: text for name, text in inputs.items() if name in used}
    spelled = {name: (_spelled_law if name == "batch" else _spelled)(text) for name, text in inputs.items()}
    return point | {name: text for name, text in spelled.items() if text and (name, text) != ("reserve", "0")}


def number(point: Point, name: str) -> fmpq:
    """A real input of a valid point; 0 if it has none."""
    text = point.get(name, "0")
    return exact(name, {"fifo": point.get("shelf_life"), "lifo": "0"}.get(text, text))


def given(cells: Mapping[str, str]) -> dict[str, str]:
    return {name: cells[name] for name in INPUTS if name in cells and not is_absent(cells[name])}


def is_absent(cell: str) -> bool:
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


if not TYPE_CHECKING:  # They were released under this path.
    __getattr__, __dir__ = lazy(__name__, {"numeric.reference.tables": ("Table", "counted")})
