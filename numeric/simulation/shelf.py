"""The shelf itself: Poisson donations and demands, and the issuing rule. Floats throughout."""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

NEVER = float("inf")


@dataclass(frozen=True)
class History:
    """When each unit came and when it was issued, and when each demand came and whether it was lost."""

    threshold: float
    shelf_life: float
    arrivals: Sequence[float]
    issues: Sequence[float]
    demands: Sequence[float]
    lost: Sequence[int]


@dataclass(frozen=True)
class Cycle:
    """A spell with a unit younger than the threshold on the shelf, and the spell without one after it."""

    start: float
    end: float
    aged: list[int]
    """The units that reached the threshold age in the first spell."""
    idle: float
    idle_demands: int


def run(supply: float, demand: float, shelf_life: float, threshold: float, horizon: float, seed: int) -> History:
    """Issue the oldest unit that is younger than the threshold, and failing that the freshest."""
    random, now = Random(seed), 0.0
    arrivals, issues, demands, lost = array("d"), array("d"), array("d"), array("b")
    young: deque[int] = deque()
    old: deque[int] = deque()
    while (now := now + random.expovariate(supply + demand)) < horizon:
        while young and now - arrivals[young[0]] >= threshold:
            old.append(young.popleft())
        while old and now - arrivals[old[0]] >= shelf_life:
            old.popleft()
        if random.random() * (supply + demand) < supply:
            young.append(len(arrivals))
            arrivals.append(now)
            issues.append(NEVER)
        else:
            demands.append(now)
            lost.append(not (young or old))
            if young or old:
                issues[young.popleft() if young else old.pop()] = now
    return History(threshold, shelf_life, arrivals, issues, demands, lost)


def cycles(history: History) -> Iterator[Cycle]:
    """Read the busy and idle periods of Stage 1 off the units' stays."""
    start = end = 0.0
    aged: list[int] = []
    for unit, (came, issued) in enumerate(zip(history.arrivals, history.issues, strict=True)):
        if came > end:
            if unit:
                idle_demands = bisect_left(history.demands, came) - bisect_right(history.demands, end)
                yield Cycle(start, end, aged, came - end, idle_demands)
            start, aged = came, []
        end = max(end, min(issued, came + history.threshold))
        if issued > came + history.threshold:
            aged.append(unit)
