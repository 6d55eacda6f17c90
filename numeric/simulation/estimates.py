"""The simulation's estimates, beside the exact values."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import chain

from flint import arb

from numeric import limits
from numeric.arithmetic.inputs import Number, whole
from numeric.arithmetic.result import Result
from numeric.bank.blood_bank import BloodBank, evaluate
from numeric.errors import InputError, PrecisionError
from numeric.simulation.intervals import Interval, interval
from numeric.simulation.observations import of_periods, of_units
from numeric.simulation.shelf import run

DEFAULT_EVENTS = 1_000_000


@dataclass(frozen=True)
class Estimate:
    quantity: str
    point: dict[str, str]
    exact: Result | None
    """None if the exact value is past a limit."""
    interval: Interval | None
    """None if the run gave too few observations."""

    @property
    def covers(self) -> bool | None:
        """Whether the interval holds the exact value; None if either is missing or the interval is unsettled."""
        if self.exact is None or self.interval is None or not self.interval.settled:
            return None
        return abs(float(self.exact) - self.interval.mean) <= self.interval.half_width


def simulate(bank: BloodBank, events: Number = DEFAULT_EVENTS, seed: int = 1, k: int = 2) -> list[Estimate]:
    """Run the shelf for about this many donations and demands. The intervals have 99.9% confidence."""
    events = whole("events", events, 1000, limits.SIMULATED_EVENTS)
    seed, k = whole("seed", seed, 0, 2**64), whole("k", k, 1, limits.K)
    exact = bank._need("supply", "demand", "shelf_life", "threshold", "initial_age")
    supply, demand, life, threshold, initial_age = (float(arb(value)) for value in exact)
    if not all(1e-100 < value < 1e100 for value in (supply, demand, life)) or initial_age > 1e100:
        raise InputError("the simulation works in floats: its rates and times have the limits 1e-100 and 1e100")
    horizon = events / (supply + demand)
    if horizon < 20 * life:
        raise InputError(f"events must cover 20 shelf-lives, which is {20 * life * (supply + demand):.3g} of them")
    history = run(supply, demand, life, threshold, horizon, seed)
    window = horizon / 20, horizon - life
    observed = chain(of_units(history, *window, initial_age), of_periods(history, *window, k))
    return [Estimate(name, point, _exact(bank, name, point), interval(series)) for name, point, series in observed]


def _exact(bank: BloodBank, name: str, point: dict[str, str]) -> Result | None:
    try:
        return evaluate(name, {**bank._values, **point}, digits=10)
    except (InputError, PrecisionError):
        return None
