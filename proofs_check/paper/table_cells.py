"""Every cell of Tables 1 to 4, recomputed, and sorted by how it differs. Loads no SymPy."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from functools import cache
from typing import Any

from numeric import evaluate
from proofs_check.paper.tables import ROWS, TABLES, TOTAL_LIFE, Table

_DIGITS = 30


class Status(StrEnum):
    AGREES = "agrees"
    CONVENTION = "convention"
    LAST_DIGIT = "last digit"
    OTHER_DEFINITION = "other definition"
    WRONG = "wrong"


@dataclass(frozen=True)
class Cell:
    table: int
    ratio: str
    threshold: str
    quantity: str
    printed: str
    computed: str
    """The certified value, to 30 digits."""
    rounded: str
    """What should have been printed."""
    agrees: bool
    status: Status
    note: str

    @property
    def short(self) -> str:
        """Six digits, or as many more as show which way it rounds: 0.1191496, and not 0.119150."""
        for digits in range(6, _DIGITS):
            shown = f"{Decimal(self.computed):.{digits}g}"
            if self.agrees or 2 * abs(Fraction(shown) - Fraction(self.rounded)) < _last_place(self.printed):
                return shown
        return self.computed


@dataclass(frozen=True)
class Setting:
    """One column of one block."""

    demand: int
    ratio: str
    threshold: str
    initial_age: int = 2

    def inputs(self) -> dict[str, Any]:
        return {
            "supply": Fraction(self.ratio) * self.demand,
            "demand": self.demand,
            "shelf_life": TOTAL_LIFE - self.initial_age,
            "threshold": self.threshold,
            "initial_age": self.initial_age,
        }

    def value(self, quantity: str, **changed: object) -> Fraction:
        return Fraction(_computed(self, quantity, tuple(changed.items())))


def to_places(value: Fraction, like: str) -> str:
    """Round to as many decimals as a printed number has."""
    places = len(like.partition(".")[2])
    return f"{Decimal(f'{round(value * 10**places)}e-{places}'):f}"


def settings(table: Table) -> Iterator[tuple[Setting, dict[str, str]]]:
    """Each column, with its printed cells by quantity."""
    for ratio, block in table.blocks.items():
        rows = [line.split() for line in block.strip().splitlines()]
        for threshold, *column in zip(table.thresholds, *rows, strict=True):
            yield Setting(table.demand, ratio, threshold, table.initial_age), dict(zip(ROWS, column, strict=True))


@cache
def cells() -> tuple[Cell, ...]:
    found = []
    for table in TABLES:
        for setting, column in settings(table):
            for quantity, printed in column.items():
                status, note = _judged(setting, column, quantity)
                rounded = printed if status == Status.CONVENTION else to_places(setting.value(quantity), printed)
                place = table.number, setting.ratio, setting.threshold, quantity
                computed = _computed(setting, quantity, ())
                found.append(Cell(*place, printed, computed, rounded, rounded == printed, status, note))
    return tuple(found)


def differing() -> list[Cell]:
    """The cells that do not agree, the worst kind first."""
    return sorted((cell for cell in cells() if not cell.agrees), key=lambda cell: -list(Status).index(cell.status))


def blocks() -> Iterator[tuple[Table, str, list[tuple[str, list[Cell]]]]]:
    """The cells as the paper lays them out: each table and ratio, with its labelled rows."""
    for table in TABLES:
        for ratio in table.blocks:
            own = [cell for cell in cells() if (cell.table, cell.ratio) == (table.number, ratio)]
            yield table, ratio, [(label, [cell for cell in own if cell.quantity == row]) for row, label in ROWS.items()]


def _last_place(printed: str) -> Fraction:
    return Fraction(1, 10 ** len(printed.partition(".")[2]))


@cache
def _computed(setting: Setting, quantity: str, changed: tuple[tuple[str, object], ...]) -> str:
    return str(evaluate(quantity, setting.inputs() | dict(changed), _DIGITS))


def _judged(setting: Setting, column: dict[str, str], quantity: str) -> tuple[Status, str]:
    printed, true = column[quantity], setting.value(quantity)
    if setting.threshold == "FIFO" and quantity in list(ROWS)[:3]:
        return Status.CONVENTION, "FIFO is shown as having no Stage 2; the computed value is that at T = gamma"
    rounded = to_places(true, printed)
    if rounded == printed:
        return Status.AGREES, ""
    unit = _last_place(printed)
    if abs(Fraction(rounded) - Fraction(printed)) == unit:
        return Status.LAST_DIGIT, "cut off, not rounded" if 0 <= true - Fraction(printed) < unit else "one unit off"
    for description, other in _other_definitions(setting, column, quantity):
        if to_places(other(), printed) == printed:
            return Status.OTHER_DEFINITION, f"it is {description}, {to_places(other(), printed + '00')}"
    return Status.WRONG, f"no other definition that was tried gives it; it should be {rounded}"


def _other_definitions(
    setting: Setting, column: dict[str, str], quantity: str
) -> Iterator[tuple[str, Callable[[], Fraction]]]:
    """The explanations that are tested on a cell that is more than one unit off."""
    if quantity == "mean-age-days":
        yield "the mean age without rounding up to days", lambda: setting.initial_age + setting.value("mean-age")
    if quantity == "outdate-given-stage2":
        yield "the quotient of two rounded cells", lambda: Fraction(column["outdate"]) / Fraction(column["transferred"])
    if quantity == "allocated-stage2":
        yield "the share of all units, issued or not", lambda: setting.value("transferred") - setting.value("outdate")
    yield "the value for a shelf-life of 42 days", lambda: setting.value(quantity, shelf_life=TOTAL_LIFE)
