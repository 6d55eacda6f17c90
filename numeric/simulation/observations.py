"""What can be counted on a simulated shelf, under the names of the quantities that it estimates.

Only what began between two times is used. They leave room for a warm-up, and for every unit's fate.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate, compress, pairwise
from math import ceil, exp
from operator import gt, sub

from numeric.simulation.shelf import NEVER, History

Series = tuple[str, dict[str, str], Sequence[float]]
"""A quantity, the point at which it is taken, and the observations whose mean estimates it."""


def of_units(history: History, start: float, end: float, initial_age: float, staged: bool) -> Iterator[Series]:
    """The fates of the units and of the demands. `staged` says that a threshold made two stages of the shelf."""
    T, life, alike = history.threshold, history.shelf_life, history.births == history.arrivals
    units = _between(history.arrivals, start, end)
    # How far each unit had come through its shelf-life when it left, and the same for those that were issued.
    spent = list(map(sub, history.issues[units], history.births[units]))
    ages = [age for age in spent if age < life]
    waits = [age - T for age in spent if age >= T]
    stays = ages if alike else [s for s in map(sub, history.issues[units], history.arrivals[units]) if s < NEVER]

    yield "outdate", {}, _at_least(spent, life)
    yield "loss", {}, history.lost[_between(history.demands, start, end)]
    if staged:
        yield "transferred", {}, _at_least(spent, T)
        yield "allocated-stage2", {}, _at_least(ages, T)
        yield "outdate-given-stage2", {}, _at_least(waits, life - T)
    yield "mean-age", {}, stays
    yield "mean-age-days", {}, [initial_age + (age - stay) + ceil(stay) for age, stay in zip(ages, stays, strict=True)]
    yield from _cdf("age-cdf", stays, (T or life / 8) / 2, (T + life) / 2)
    if not alike:
        true_ages = [initial_age + age for age in ages]
        yield "mean-true-age", {}, true_ages
        yield from _cdf("true-age-cdf", true_ages, *(initial_age + life * part for part in (0.25, 0.5, 0.75)))
    elif staged:
        yield from _cdf("stage2-cdf", waits, *_stage2_times(history))


def of_periods(history: History, start: float, end: float, k: int) -> Iterator[Series]:
    """The busy and idle periods of Stage 1, read off the units' stays in it."""
    T, arrivals, issues = history.threshold, history.arrivals, history.issues
    due = [came + T for came in arrivals]
    leaves = [issued if issued < moved else moved for issued, moved in zip(issues, due, strict=True)]
    ages_out = bytes(map(gt, issues, due))
    aged_before = [0, *accumulate(ages_out)]

    # Units leave Stage 1 in order, so one opens a busy period if the unit before it has left.
    opens = bytes(map(gt, arrivals, [0.0, *leaves]))
    openers = list(compress(range(len(opens)), opens))
    ends = [leaves[following - 1] for following in openers[1:]]
    used = _between([arrivals[unit] for unit in openers[:-1]], start, end)
    periods = list(pairwise(openers))[used]
    # Each unit that reached the threshold age, with the number of its busy period.
    aged = [
        (unit, period)
        for period, (opener, following) in enumerate(periods, used.start)
        if aged_before[following] > aged_before[opener]
        for unit in range(opener, following)
        if ages_out[unit]
    ]

    yield from _pmf("residual-outdates-pmf", [aged_before[openers[n + 1]] - aged_before[unit + 1] for unit, n in aged])
    yield from _pmf("busy-outdates-pmf", [aged_before[following] - aged_before[one] for one, following in periods])
    yield from _pmf("idle-losses-pmf", [history.passed_on[following] for _, following in periods])
    yield "idle-lt", {"theta": "1"}, [exp(leaves[following - 1] - arrivals[following]) for _, following in periods]
    if T:
        yield from _cdf("residual-cdf", [ends[period] - due[unit] for unit, period in aged], 0, T, 2.5 * T)
        lengths = [leaves[following - 1] - arrivals[opener] for opener, following in periods]
        yield from _cdf("busy-cdf", lengths, T / 2, T, 2.5 * T)
    modified = [min(issues[unit], ends[n + k]) - arrivals[unit] - T for unit, n in aged if n + k < len(ends)]
    for name, point, series in _cdf("modified-cdf", modified, *_stage2_times(history)):
        yield name, {**point, "k": str(k)}, series


def _between(times: Sequence[float], start: float, end: float) -> slice:
    return slice(bisect_left(times, start), bisect_left(times, end))


def _stage2_times(history: History) -> tuple[float, ...]:
    left = history.shelf_life - history.threshold
    return (left / 8, left / 2) if left else ()


def _at_least(values: list[float], edge: float) -> bytes:
    return bytes([value >= edge for value in values])


def _cdf(name: str, values: list[float], *points: float) -> Iterator[Series]:
    for point in points:
        edge = float(text := f"{point:.4g}")
        yield name, {"at": text}, bytes([value <= edge for value in values])


def _pmf(name: str, counts: list[int]) -> Iterator[Series]:
    for count in range(3):
        yield name, {"k": str(count)}, bytes([value == count for value in counts])
