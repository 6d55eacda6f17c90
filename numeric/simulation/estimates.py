"""The simulation's estimates, beside the exact values where there are any."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from flint import fmpq

from numeric import limits
from numeric.arithmetic.inputs import Number, as_float, as_text, exact, whole
from numeric.arithmetic.result import Result
from numeric.bank.blood_bank import BloodBank, evaluate
from numeric.bank.risk import RiskCurve, resolved
from numeric.errors import InputError, InputWarning, PrecisionError, quoted, unknown
from numeric.measures.batches.orders import Finite
from numeric.running.progress import tracked
from numeric.simulation import inputs
from numeric.simulation.intervals import Interval
from numeric.simulation.observations import Periods, Units
from numeric.simulation.runs import Observer, measured
from numeric.simulation.settling import settling
from numeric.simulation.shelf import Rule, Shelf

DEFAULT_EVENTS = 1_000_000
_INVERTED = ("residual-cdf", "busy-cdf", "modified-cdf")
"""Their exact values take minutes in a large hospital, and are spared if there is nothing to set them against."""

_EXACT_DIGITS = 10
_TRUE_AGES = {"mean-true-age", "true-age-cdf"}


@dataclass(frozen=True)
class Estimate:
    """One row. The derived fields repeat the point and the interval, as columns for `pandas.DataFrame`."""

    quantity: str
    point: dict[str, str]
    exact: Result | None
    """None if the model has no formula, or the value is past a limit, or it is slow and the row is not settled."""
    mean: float | None = field(init=False, repr=False)
    half_width: float | None = field(init=False, repr=False)
    covers: bool | None = field(init=False, repr=False)
    """Whether the interval holds the exact value; None if either is missing or the interval is unsettled."""
    at: float | None = field(init=False, repr=False)
    interval: Interval | None
    """None if the run gave too few observations."""
    has_formula: bool = True
    settled: bool = field(init=False, repr=False)
    """Whether there is an interval, and it can be trusted."""
    events_needed: int | None = None
    """The fewest events with which a run of this shelf can be settled."""

    def __post_init__(self) -> None:
        found, covers = self.interval, None
        settled = found is not None and found.settled
        if self.exact is not None and found is not None and settled:
            covers = abs(float(self.exact) - found.mean) <= found.half_width
        at = as_float(exact("at", self.point["at"])) if "at" in self.point else None
        vars(self).update(mean=found and found.mean, half_width=found and found.half_width)
        vars(self).update(covers=covers, at=at, settled=settled)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle may be older than some of the derived fields."""
        vars(self).update(state)
        self.__post_init__()


def simulate(
    bank: BloodBank,
    events: Number = DEFAULT_EVENTS,
    seed: int = 1,
    k: int = 2,
    *,
    receipt_ages: str | Mapping[Any, Any] | None = None,
    rule: Rule | None = None,
    quantities: Iterable[str] | None = None,
    risk: RiskCurve | None = None,
    at: Number | Iterable[Number] | None = None,
) -> list[Estimate]:
    """Run the shelf for about this many donated and demanded units. A settled interval has 99.9% confidence.

    If that is too few for this shelf to forget its empty start, nothing is settled, and an `InputWarning` says how
    many would do.

    `receipt_ages` is a law such as "2:0.7,10:0.3". Each unit is still outdated at the age initial_age +
    shelf_life, and the threshold and the reserve count from initial_age too.

    `rule` replaces the threshold. It is given the ages on the shelf, youngest first, and returns the age or the
    index of the unit to issue: `max` is FIFO, and `min` is LIFO.

    `quantities` names the rows that are wanted, which spares the exact values of the rest. `risk` is a curve, as for
    `BloodBank.risk`, and adds a row. `at` lists the ages for `age-cdf` and `true-age-cdf`.
    """
    if not isinstance(bank, BloodBank):
        raise InputError(f"bank must be a BloodBank, but is {quoted(bank)}")
    events = whole("events", events, 1000, limits.SIMULATED_EVENTS)
    seed, k = whole("seed", seed, 0, 2**64), whole("k", k, 1, limits.K)
    bank._need("supply", "demand", "shelf_life", *(["threshold"] if rule is None else []))
    ages = inputs.read_receipt_ages(bank, receipt_ages)
    if len(ages) == 1:
        bank = inputs.received_at(bank, ages[0][0])
    has_formula = rule is None and len(ages) == 1 and not (bank.reserve and isinstance(bank._orders, Finite))
    shelf = inputs.shelf_of(bank, ages, rule)
    inputs.check_length(shelf, events)

    curve = None if risk is None else resolved(risk)
    risks = None if curve is None else inputs.daily_risks(bank, ages, curve)
    observers: list[Observer] = [Units(shelf, inputs.read_points(at), risks)]
    if has_formula and not shelf.sizes and not shelf.reserve:
        observers.append(Periods(shelf, k))
    offered = {name for observer in observers for name in _names(observer, shelf)}
    usual = offered - _TRUE_AGES if receipt_ages is None else offered
    wanted = usual if quantities is None else _chosen(quantities, offered)

    needed = settling(shelf).events
    if events < needed:
        warnings.warn(_too_short(shelf, events, needed), InputWarning, 2)
    observers = [observer for observer in observers if wanted & _names(observer, shelf)]
    rows = [row for row in measured(shelf, observers, events, seed) if row[0] in wanted]
    estimates = []
    for name, point, found in tracked("exact values", rows):
        spared = name in _INVERTED and quantities is None and not (found and found.settled)
        value = _exact(bank, name, point, curve) if has_formula and not spared else None
        estimates.append(Estimate(name, point, value, found, has_formula, needed))
    return estimates


def _names(observer: Observer, shelf: Shelf) -> set[str]:
    return {name for name, _, _ in observer(shelf.nothing())}


def _chosen(quantities: Iterable[str], offered: set[str]) -> set[str]:
    wanted = quantities.split() if isinstance(quantities, str) else list(quantities)
    for name in map(str, wanted):
        if name == "risk" and name not in offered:
            raise InputError("risk needs a curve: give risk= a file, points, a function, 'linear' or 'ramp'")
        if name not in offered:
            raise unknown("quantity of this simulation", name, offered)
    return set(wanted)


def _too_short(shelf: Shelf, events: int, needed: int) -> str:
    advice = f"events={needed} (--events {needed}) would do"
    if not inputs.is_allowed(shelf, needed):
        advice = f"it needs {needed:.2g}, which is past the limit"
    return f"no interval is settled, as {events} events are too few for a shelf with so long a memory; {advice}"


def _exact(bank: BloodBank, name: str, point: dict[str, str], curve: Any) -> Result | None:
    """All units come at one age, so a true age is that plus the time on the shelf."""
    on_arrival = bank._values["initial_age"]
    try:
        if name == "risk":
            return bank.risk(curve, _EXACT_DIGITS)
        if name == "mean-true-age":
            return bank._measure(lambda policy: policy.mean_age() + on_arrival, _EXACT_DIGITS, "auto")
        if name == "true-age-cdf":
            name, point = "age-cdf", {"at": as_text(max(exact("at", point["at"]) - on_arrival, fmpq(0)))}
        return evaluate(name, {**bank._values, "batch": bank._orders, **point}, _EXACT_DIGITS)
    except (InputError, PrecisionError):
        return None
