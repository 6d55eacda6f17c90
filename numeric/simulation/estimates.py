"""The simulation's estimates, beside the exact values where there are any."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from flint import arb, fmpq

from numeric import limits
from numeric.arithmetic.inputs import Number, as_text, nonnegative, whole
from numeric.arithmetic.result import Result
from numeric.bank.blood_bank import BloodBank, evaluate
from numeric.batches.orders import Finite, Orders, read_law
from numeric.errors import InputError, PrecisionError, quoted, unknown
from numeric.running.progress import afford
from numeric.simulation import changed, shelf
from numeric.simulation.intervals import Interval, interval
from numeric.simulation.observations import Series, of_periods, of_units

DEFAULT_EVENTS = 1_000_000
_FEWEST_ORDERS = 1000

_Ages = tuple[tuple[fmpq, fmpq], ...]


@dataclass(frozen=True)
class Estimate:
    """One row. The derived fields repeat the point and the interval, as columns for `pandas.DataFrame`."""

    quantity: str
    point: dict[str, str]
    exact: Result | None
    """None if the model has no formula, or the exact value is past a limit."""
    mean: float | None = field(init=False, repr=False)
    half_width: float | None = field(init=False, repr=False)
    covers: bool | None = field(init=False, repr=False)
    """Whether the interval holds the exact value; None if either is missing or the interval is unsettled."""
    at: float | None = field(init=False, repr=False)
    interval: Interval | None
    """None if the run gave too few observations."""
    has_formula: bool = True

    def __post_init__(self) -> None:
        found, covers = self.interval, None
        if self.exact is not None and found is not None and found.settled:
            covers = abs(float(self.exact) - found.mean) <= found.half_width
        at = float(self.point["at"]) if "at" in self.point else None
        vars(self).update(mean=found and found.mean, half_width=found and found.half_width, covers=covers, at=at)


def simulate(
    bank: BloodBank,
    events: Number = DEFAULT_EVENTS,
    seed: int = 1,
    k: int = 2,
    *,
    receipt_ages: str | Mapping[Any, Any] | None = None,
    rule: changed.Rule | None = None,
    quantities: Iterable[str] | None = None,
) -> list[Estimate]:
    """Run the shelf for about this many donated and demanded units. The intervals have 99.9% confidence.

    `receipt_ages` is a law such as "2:0.7,10:0.3". Each unit is still outdated at the age initial_age +
    shelf_life, and passes the threshold at initial_age + threshold.

    `rule` replaces the threshold. It is given the ages on the shelf, youngest first, and returns the age or the
    index of the unit to issue: `max` is FIFO, and `min` is LIFO.

    `quantities` names the rows that are wanted, which spares the exact values of the rest.
    """
    if not isinstance(bank, BloodBank):
        raise InputError(f"bank must be a BloodBank, but is {quoted(bank)}")
    if rule is not None and not callable(rule):
        raise InputError(f"rule must be a function of the ages on the shelf, but is {quoted(rule)}")
    events = whole("events", events, 1000, limits.SIMULATED_EVENTS)
    seed, k = whole("seed", seed, 0, 2**64), whole("k", k, 1, limits.K)
    bank._need("supply", "demand", "shelf_life", *(["threshold"] if rule is None else []))
    ages = _receipt_ages(bank, receipt_ages)
    if len(ages) == 1:
        bank = _received_at(bank, ages[0][0])
    has_formula = rule is None and len(ages) == 1

    observed = _observed(bank, ages, rule, events, seed, k)
    return [
        Estimate(name, point, _exact(bank, name, point) if has_formula else None, interval(series), has_formula)
        for name, point, series in (observed if quantities is None else _only(quantities, observed))
    ]


def _receipt_ages(bank: BloodBank, law: Any) -> _Ages:
    youngest, life = bank._need("initial_age", "shelf_life")
    if law is None:
        return ((youngest, fmpq(1)),)
    name = "receipt_ages (--receipt-ages)"
    ages = read_law(
        name, law, lambda age: nonnegative(f"an age in {name}", age), "ages and chances such as 2:0.7,10:0.3"
    )
    for age, _ in ages:
        if not youngest <= age < youngest + life:
            raise InputError(
                f"an age in {name} must be at least the initial age, {as_text(youngest)}, and below the age of "
                f"outdating, {as_text(youngest + life)}, but is {as_text(age)}"
            )
    return ages


def _received_at(bank: BloodBank, age: fmpq) -> BloodBank:
    """If all units come at one age, the model is the paper's, with less time to the threshold and to outdating."""
    values = bank._values
    head_start = age - values["initial_age"]
    left = {name: max(values[name] - head_start, fmpq(0)) for name in ("shelf_life", "threshold") if name in values}
    return bank.replace(**left, initial_age=age)


def _observed(
    bank: BloodBank, ages: _Ages, rule: changed.Rule | None, events: int, seed: int, k: int
) -> Iterator[Series]:
    supply, demand, life, initial_age = map(_float, bank._need("supply", "demand", "shelf_life", "initial_age"))
    threshold = _float(bank._values.get("threshold", fmpq(0)))
    if not all(1e-100 < value < 1e100 for value in (supply, demand, life)) or initial_age > 1e100:
        raise InputError("the simulation works in floats: its rates and times have the limits 1e-100 and 1e100")
    horizon = events / (supply + demand)
    if horizon < 20 * life:
        raise InputError(f"events must cover 20 shelf-lives, which is {20 * life * (supply + demand):.3g} of them")
    window = horizon / 20, horizon - life

    orders = bank._orders
    if orders is None and rule is None and len(ages) == 1:
        history = shelf.run(supply, demand, life, threshold, horizon, seed)
        return chain(of_units(history, *window, initial_age, staged=True), of_periods(history, *window, k))

    # A rule is shown the whole shelf for each unit. Without one, the shelf is only moved in memory.
    looks = events * supply * life / (50 if rule is None else 1)
    afford(looks, limits.RULE_WORK, "lower the events, or the supply times the shelf-life")
    order_rate = demand / (1 if orders is None else _float(orders.mean))
    if orders is not None and order_rate * horizon < _FEWEST_ORDERS:
        needed = _FEWEST_ORDERS * (supply + demand) / order_rate
        raise InputError(f"events must cover {_FEWEST_ORDERS} orders, which is {needed:.3g} of them")
    head_starts = changed.finite([(_float(age - bank._values["initial_age"]), _float(chance)) for age, chance in ages])
    model = changed.Shelf(supply, order_rate, life, threshold, initial_age, _sizes(orders), head_starts, rule)
    return of_units(model.run(horizon, seed), *window, initial_age, staged=rule is None)


def _sizes(orders: Orders | None) -> changed.Draw[int]:
    if isinstance(orders, Finite):
        return changed.finite([(size, _float(chance)) for size, chance in orders.chances])
    return changed.geometric(1 if orders is None else _float(orders.mean))


def _only(quantities: Iterable[str], observed: Iterable[Series]) -> Iterator[Series]:
    wanted, seen = quantities.split() if isinstance(quantities, str) else list(quantities), set()
    for series in observed:
        seen.add(series[0])
        if series[0] in wanted:
            yield series
    for name in wanted:
        if name not in seen:
            raise unknown("quantity of this simulation", str(name), seen)


def _exact(bank: BloodBank, name: str, point: dict[str, str]) -> Result | None:
    try:
        return evaluate(name, {**bank._values, "batch": bank._orders, **point}, digits=10)
    except (InputError, PrecisionError):
        return None


def _float(number: fmpq) -> float:
    return float(arb(number))
