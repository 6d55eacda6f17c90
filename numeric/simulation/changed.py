"""A shelf that is not the paper's: orders of several units, mixed ages at receipt, or any issuing rule."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import log, log1p
from numbers import Integral, Real
from random import Random
from typing import TypeAlias, TypeVar

from numeric.errors import InputError, quoted
from numeric.running.progress import tracked
from numeric.simulation.shelf import NEVER, History

Value = TypeVar("Value")

Rule: TypeAlias = Callable[[tuple[float, ...]], int | float]
"""From the ages on the shelf, youngest first, to the unit to issue: its index, or its age."""

Draw: TypeAlias = Callable[[float], Value]
"""A law, as the function that turns a uniform number into an outcome."""


def finite(law: Sequence[tuple[Value, float]]) -> Draw[Value]:
    outcomes, chances = zip(*law, strict=True)
    edges = list(accumulate(chances))[:-1]
    return lambda uniform: outcomes[bisect_right(edges, uniform)]


def geometric(mean: float) -> Draw[int]:
    return lambda uniform: 1 + int(log1p(-uniform) / log1p(-1 / mean)) if mean > 1 else 1


@dataclass(frozen=True)
class Shelf:
    """The threshold and the shelf-life count from the initial age, and a unit may come with a head start on them."""

    supply: float
    order_rate: float
    shelf_life: float
    threshold: float
    initial_age: float
    size: Draw[int]
    head_start: Draw[float]
    rule: Rule | None

    def run(self, horizon: float, seed: int) -> History:
        """Fill each order unit by unit. Under one seed, every rule meets the same donations and orders."""
        uniform, marks = Random(seed).random, Random(f"sizes and ages {seed}").random
        rate, now = self.supply + self.order_rate, 0.0
        arrivals, births, issues, demands, lost = array("d"), array("d"), array("d"), array("d"), bytearray()
        born: list[float] = []  # The births of the units on the shelf, oldest first,
        units: list[int] = []  # and their numbers.
        for percent in tracked("percent simulated", range(1, 101)):
            while now < horizon * percent / 100:
                now -= log(1.0 - uniform()) / rate
                if uniform() * rate < self.supply:
                    birth = now - self.head_start(marks())
                    place = bisect_right(born, birth)
                    born.insert(place, birth)
                    units.insert(place, len(arrivals))
                    arrivals.append(now)
                    births.append(birth)
                    issues.append(NEVER)
                    continue
                while born and now - born[0] >= self.shelf_life:
                    del born[0], units[0]
                for _ in range(self.size(marks())):
                    demands.append(now)
                    lost.append(not born)
                    if born:
                        place = self._pick(born, now)
                        issues[units.pop(place)] = now
                        del born[place]
        return History(self.threshold, self.shelf_life, arrivals, births, issues, demands, bytes(lost))

    def _pick(self, born: list[float], now: float) -> int:
        if self.rule is None:  # The oldest unit that is younger than the threshold, and failing that the freshest.
            return min(bisect_right(born, now - self.threshold), len(born) - 1)
        today = now + self.initial_age
        ages = tuple([today - birth for birth in reversed(born)])
        return len(ages) - 1 - _place(self.rule(ages), ages)


def _place(choice: object, ages: tuple[float, ...]) -> int:
    """Where in `ages` the unit is that a rule chose."""
    if isinstance(choice, Integral):
        if not isinstance(choice, bool) and -len(ages) <= int(choice) < len(ages):
            return int(choice) % len(ages)
    elif isinstance(choice, Real) and choice in ages:
        return ages.index(choice)
    raise InputError(
        f"the rule must return one of the ages that it is given, or its index, but returned {quoted(choice)} "
        f"for a shelf of {len(ages)}"
    )
