"""What can be counted on a simulated shelf, under the names of the quantities that it estimates."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from math import ceil, exp

from numeric.simulation.shelf import History, cycles

Series = tuple[str, dict[str, str], list[float]]
"""A quantity, the point at which it is taken, and the observations whose mean estimates it."""


def observations(history: History, start: float, end: float, initial_age: float, k: int) -> Iterator[Series]:
    """Use what began between two times, which leave room for a warm-up and for every unit's fate."""
    T, life = history.threshold, history.shelf_life
    units = range(bisect_left(history.arrivals, start), bisect_left(history.arrivals, end))
    stays = [history.issues[unit] - history.arrivals[unit] for unit in units]
    ages = [stay for stay in stays if stay < life]
    waits = [stay - T for stay in stays if stay >= T]

    yield "outdate", {}, [stay >= life for stay in stays]
    yield "loss", {}, list(history.lost[bisect_left(history.demands, start) : bisect_left(history.demands, end)])
    yield "transferred", {}, [stay >= T for stay in stays]
    yield "allocated-stage2", {}, [age >= T for age in ages]
    yield "outdate-given-stage2", {}, [wait >= life - T for wait in waits]
    yield "mean-age", {}, ages
    yield "mean-age-days", {}, [initial_age + ceil(age) for age in ages]
    yield from _cdf("age-cdf", ages, (T or life / 8) / 2, (T + life) / 2)
    times = ((life - T) / 8, (life - T) / 2) if life > T else ()
    yield from _cdf("stage2-cdf", waits, *times)

    spells = list(cycles(history))
    used = [(place, spell) for place, spell in enumerate(spells) if start <= spell.start < end]
    aged = [(place, spell, rank, unit) for place, spell in used for rank, unit in enumerate(spell.aged)]
    yield from _pmf("residual-outdates-pmf", [len(spell.aged) - 1 - rank for _, spell, rank, _ in aged])
    yield from _pmf("busy-outdates-pmf", [len(spell.aged) for _, spell in used])
    yield from _pmf("idle-losses-pmf", [spell.idle_demands for _, spell in used])
    yield "idle-lt", {"theta": "1"}, [exp(-spell.idle) for _, spell in used]
    if T:
        residuals = [spell.end - (history.arrivals[unit] + T) for _, spell, _, unit in aged]
        yield from _cdf("residual-cdf", residuals, 0, T, 2.5 * T)
        yield from _cdf("busy-cdf", [spell.end - spell.start for _, spell in used], T / 2, T, 2.5 * T)
    modified = [
        min(history.issues[unit], spells[place + k].end) - history.arrivals[unit] - T
        for place, _, _, unit in aged
        if place + k < len(spells)
    ]
    for name, point, series in _cdf("modified-cdf", modified, *times):
        yield name, {**point, "k": str(k)}, series


def _cdf(name: str, values: list[float], *points: float) -> Iterator[Series]:
    for point in points:
        edge = float(text := f"{point:.4g}")
        yield name, {"at": text}, [value <= edge for value in values]


def _pmf(name: str, counts: list[int]) -> Iterator[Series]:
    for count in range(3):
        yield name, {"k": str(count)}, [value == count for value in counts]
