"""The shelf: Poisson donations and orders, and the issuing rule. Floats throughout."""

from __future__ import annotations

from bisect import bisect_right, insort
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import accumulate
from math import inf, log, log1p
from numbers import Integral, Real
from random import Random
from typing import NamedTuple, TypeAlias, TypeVar

from numeric.errors import InputError, quoted

Value = TypeVar("Value")

Rule: TypeAlias = Callable[[tuple[float, ...]], int | float]
"""From the ages on the shelf, youngest first, to the unit to issue: its index, or its age."""

Draw: TypeAlias = Callable[[float], Value]
"""A law, as the function that turns a uniform number into an outcome."""

_Unit: TypeAlias = tuple[float, float]
"""A unit's birth, the time at which it had the initial age, and its head start: how long before arriving that was."""


def finite(law: Iterable[tuple[Value, float]]) -> Draw[Value]:
    outcomes, chances = zip(*law, strict=True)
    edges = list(accumulate(chances))[:-1]
    return lambda uniform: outcomes[bisect_right(edges, uniform)]


def geometric(mean: float) -> Draw[int]:
    return lambda uniform: 1 + int(log1p(-uniform) / log1p(-1 / mean)) if mean > 1 else 1


class Sizes(NamedTuple):
    """The law of an order's size."""

    draw: Draw[int]
    mean: float
    mean_square: float


@dataclass
class Stretch:
    """What happened in one stretch of time. Ages count from the initial age."""

    issued: dict[float, list[float]]
    """For each head start, the ages at which such units were issued."""
    late: list[tuple[float, float]] = field(default_factory=list)
    """The birth and the time of issue of each unit that was issued from Stage 2."""
    outdated: list[float] = field(default_factory=list)
    """The births of the units that were outdated."""
    transfers: list[float] = field(default_factory=list)
    """The times at which units passed to Stage 2."""
    cycles: list[tuple[float, float, float, int, int]] = field(default_factory=list)
    """When Stage 1 became busy, idle and busy again, and how many units and demands it passed on meanwhile."""
    idle_since: float = inf
    """When Stage 1 became idle, if it is so at the end."""
    lost: int = 0


@dataclass(frozen=True)
class Shelf:
    """The shelf-life, the threshold and the reserve count from the initial age. The demand counts units."""

    supply: float
    demand: float
    shelf_life: float
    threshold: float
    reserve: float = 0.0
    initial_age: float = 0.0
    sizes: Sizes | None = None
    head_starts: Mapping[float, float] = field(default_factory=lambda: {0.0: 1.0})
    """By how much a unit is past the initial age on arrival, with the chances."""
    rule: Rule | None = None

    @property
    def order_rate(self) -> float:
        return self.demand / self.sizes.mean if self.sizes else self.demand

    @property
    def stage1_life(self) -> float:
        """The age at which a unit passes to Stage 2. A rule chooses from the whole shelf, so it has one stage."""
        return max(self.threshold, self.reserve) if self.rule is None else self.shelf_life

    def nothing(self) -> Stretch:
        return Stretch({head_start: [] for head_start in self.head_starts})

    def run(self, ends: Iterable[float], seed: int) -> Iterator[Stretch]:
        """Start empty, and report at each of these times. Under one seed, all rules meet the same donations and orders.

        Stage 1 is a queue and Stage 2 a stack, each with its oldest unit on the left. An order is filled unit by unit:
        with the oldest of Stage 1, but if that is in the reserve, with the freshest of Stage 2 while there is one.
        """
        uniform, marks = Random(seed).random, Random(f"sizes and ages {seed}").random
        supply, rate, rule = self.supply, self.supply + self.order_rate, self.rule
        life, stage1_life, reserve = self.shelf_life, self.stage1_life, self.reserve
        size = self.sizes.draw if self.sizes else None
        mix = finite(self.head_starts.items()) if any(self.head_starts) else None
        stage1: deque[_Unit] = deque()
        stage2: deque[_Unit] = deque()
        opened = last_left = 0.0
        aged = passed_on = 0

        now = -log(1.0 - uniform()) / rate
        for end in ends:
            seen = self.nothing()
            issued = seen.issued
            while now < end:
                while stage1 and stage1[0][0] + stage1_life <= now:
                    stage2.append(stage1.popleft())
                    last_left = stage2[-1][0] + stage1_life
                    seen.transfers.append(last_left)
                    aged += 1
                while stage2 and stage2[0][0] + life <= now:
                    seen.outdated.append(stage2.popleft()[0])

                if uniform() * rate < supply:
                    if not stage1:
                        seen.cycles.append((opened, last_left, now, aged, passed_on))
                        opened, aged, passed_on = now, 0, 0
                    if mix is None:
                        stage1.append((now, 0.0))
                    else:
                        head_start = mix(marks())
                        insort(stage1 if head_start < stage1_life else stage2, (now - head_start, head_start))
                else:
                    wanted = 1 if size is None else size(marks())
                    while wanted:
                        if stage1 and (not stage2 or stage1[0][0] + reserve <= now):
                            birth, head_start = stage1.popleft() if rule is None else self._chosen(rule, stage1, now)
                            last_left = now
                        elif stage2:
                            birth, head_start = stage2.pop()
                            seen.late.append((birth, now))
                            passed_on += 1
                        else:
                            seen.lost += wanted
                            passed_on += wanted
                            break
                        issued[head_start].append(now - birth)
                        wanted -= 1
                now -= log(1.0 - uniform()) / rate
            if not stage1:
                seen.idle_since = last_left
            yield seen

    def _chosen(self, rule: Rule, units: deque[_Unit], now: float) -> _Unit:
        """Take out the unit that the rule chooses."""
        today = now + self.initial_age
        ages = tuple([today - birth for birth, _ in reversed(units)])
        place = -1 - _place(rule(ages), ages)
        unit = units[place]
        del units[place]
        return unit


def _place(choice: object, ages: tuple[float, ...]) -> int:
    """Where in `ages` the unit is that a rule chose."""
    if type(choice) is not float and isinstance(choice, Integral):  # The first test is far quicker than the second.
        if not isinstance(choice, bool) and -len(ages) <= int(choice) < len(ages):
            return int(choice) % len(ages)
    elif isinstance(choice, float | Real) and (place := bisect_right(ages, choice) - 1) >= 0 and ages[place] == choice:
        return place
    raise InputError(
        f"the rule must return one of the ages that it is given, or its index, but returned {quoted(choice)} "
        f"for a shelf of {len(ages)}"
    )
