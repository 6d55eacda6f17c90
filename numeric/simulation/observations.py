"""What can be counted in a stretch of a run, under the names of the quantities that it estimates.

A unit is counted when it leaves the shelf, and a period when it is over. So little of the past need be kept.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from math import ceil, exp, inf
from typing import TypeAlias

from numeric.simulation.intervals import Tally
from numeric.simulation.shelf import Shelf, Stretch

Row: TypeAlias = tuple[str, dict[str, str], Tally]
"""A quantity, the point at which it is taken, and the observations whose mean estimates it."""

Points: TypeAlias = Mapping[str, float]
"""Times or ages, each under the text that names it."""

AT_A_WALL = ("outdate", "loss", "transferred", "allocated-stage2")
"""The quantities that count what a full or an empty stage turns away. Their spells are as long as the stock's swing."""

_COUNTS = range(3)


def named(*points: float) -> Points:
    return {text: float(text) for text in (f"{point:.4g}" for point in points)}


@dataclass(frozen=True)
class Units:
    """The fates of the units and of the demands."""

    shelf: Shelf
    at: Points | None
    """Where the cdfs of the age are wanted, if the user has said."""
    risks: Mapping[float, Sequence[float]] | None
    """For each head start, the risk of a unit that is issued on its first day on the shelf, its second, and so on."""

    def __call__(self, seen: Stretch) -> Iterator[Row]:
        shelf, life, T = self.shelf, self.shelf.shelf_life, self.shelf.threshold
        stays = {start: [age - start for age in ages] if start else ages for start, ages in seen.issued.items()}
        issued, late, outdated = sum(map(len, stays.values())), len(seen.late), len(seen.outdated)
        staged = shelf.rule is None and not shelf.reserve

        yield "outdate", {}, Tally(outdated, issued + outdated)
        yield "loss", {}, Tally(seen.lost, issued + seen.lost)
        if staged:
            yield "transferred", {}, Tally(late + outdated, issued + outdated)
            yield "allocated-stage2", {}, Tally(late, issued)
            yield "outdate-given-stage2", {}, Tally(outdated, late + outdated)

        on_shelf = sum(map(sum, stays.values()))
        on_arrival = sum((shelf.initial_age + start) * len(ages) for start, ages in stays.items())
        days = sum(map(ceil, chain(*stays.values())))
        youngest, oldest = shelf.initial_age, shelf.initial_age + life
        yield "mean-age", {}, Tally(on_shelf, issued, 0, life)
        first_day = youngest + min(stays) + 1
        last_day = youngest + max(start + ceil(life - start) for start in stays)
        yield "mean-age-days", {}, Tally(on_arrival + days, issued, first_day, last_day)
        if self.risks is not None:
            yield "risk", {}, _risk(self.risks, stays)

        edge = max(T, shelf.reserve)
        yield from _cdf("age-cdf", chain(*stays.values()), self.at or named((edge or life / 8) / 2, (edge + life) / 2))
        yield "mean-true-age", {}, Tally(on_arrival + on_shelf, issued, youngest, oldest)
        true_ages = self.at or named(*(youngest + life * part for part in (0.25, 0.5, 0.75)))
        since_birth = {text: age - youngest for text, age in true_ages.items()}
        yield from _cdf("true-age-cdf", chain(*seen.issued.values()), since_birth)
        if staged and not any(shelf.head_starts):
            waits = [time - birth - T for birth, time in seen.late]
            yield from _cdf("stage2-cdf", waits, _stage2_times(shelf), late + outdated)


class Periods:
    """The busy and idle periods of the paper's Stage 1. It must be shown every stretch of a run, in order."""

    def __init__(self, shelf: Shelf, k: int) -> None:
        self._shelf, self._k, T = shelf, k, shelf.threshold
        self._residual_times, self._busy_times = named(0, T, 2.5 * T), named(T / 2, T, 2.5 * T)
        self._transfers: list[float] = []
        self._ends: list[float] = []

    def __call__(self, seen: Stretch) -> Iterator[Row]:
        T, cycles = self._shelf.threshold, seen.cycles
        outdates = Counter([aged for _, _, _, aged, _ in cycles])
        losses = Counter([passed_on for _, _, _, _, passed_on in cycles])
        transfers = sum(aged * periods for aged, periods in outdates.items())
        # A period with more than n outdates has just one that is followed by n more.
        followed = {n: sum(periods for aged, periods in outdates.items() if aged > n) for n in _COUNTS}

        yield from _pmf("residual-outdates-pmf", followed, transfers)
        yield from _pmf("busy-outdates-pmf", outdates, len(cycles))
        yield from _pmf("idle-losses-pmf", losses, len(cycles))
        yield "idle-lt", {"theta": "1"}, Tally(sum([exp(end - busy) for _, end, busy, _, _ in cycles]), len(cycles))
        if T:
            yield from _cdf("residual-cdf", self._residuals(seen), self._residual_times, transfers)
            # The law has an atom at T, which a subtraction would round to either side.
            lengths = [T if end == start + T else end - start for start, end, _, _, _ in cycles]
            yield from _cdf("busy-cdf", lengths, self._busy_times)
        if times := _stage2_times(self._shelf):
            for name, point, tally in _cdf("modified-cdf", self._modified(seen), times):
                yield name, {**point, "k": str(self._k)}, tally

    def _residuals(self, seen: Stretch) -> list[float]:
        """From each transfer to the end of its busy period, but for some that are longer than any time asked for."""
        transfers = self._transfers + seen.transfers
        self._transfers = _latest(transfers, max(self._residual_times.values()))
        return [
            end - time
            for start, end, _, aged, _ in seen.cycles
            if aged
            for time in transfers[bisect_left(transfers, start) : bisect_right(transfers, end)]
        ]

    def _modified(self, seen: Stretch) -> list[float]:
        """The sojourns in Stage 2, each cut off at the end of the k-th busy period after the unit's own."""
        T, k = self._shelf.threshold, self._k
        ends = self._ends + [end for _, end, _, _, _ in seen.cycles]
        self._ends = _latest(ends, self._shelf.shelf_life)
        ends.append(seen.idle_since)
        sojourns = []
        for birth, issue in chain(seen.late, [(birth, inf) for birth in seen.outdated]):
            last = bisect_left(ends, birth + T) + k
            sojourns.append((ends[last] if last < len(ends) and ends[last] < issue else issue) - birth - T)
        return sojourns


def _risk(risks: Mapping[float, Sequence[float]], stays: Mapping[float, list[float]]) -> Tally:
    met = [
        (curve[min(max(day, 1), len(curve)) - 1], units)  # Rounding may put a stay just outside its range.
        for start, curve in risks.items()
        for day, units in Counter(map(ceil, stays[start])).items()
    ]
    low, high = min(map(min, risks.values())), max(map(max, risks.values()))
    unseen = max(min(met)[0] - low, high - max(met)[0]) if met else high - low
    return Tally(sum(risk * units for risk, units in met), sum(units for _, units in met), low, high, unseen)


def _latest(times: list[float], span: float) -> list[float]:
    return times[bisect_left(times, times[-1] - span) :] if times else []


def _stage2_times(shelf: Shelf) -> Points:
    left = shelf.shelf_life - shelf.threshold
    return named(left / 8, left / 2) if left else {}


def _cdf(name: str, values: Iterable[float], points: Points, among: int | None = None) -> Iterator[Row]:
    """`among` counts the observations, if the values leave out some that lie beyond every point."""
    ordered = sorted(values)
    for text, point in points.items():
        yield name, {"at": text}, Tally(bisect_right(ordered, point), len(ordered) if among is None else among)


def _pmf(name: str, frequencies: Mapping[int, int], among: int) -> Iterator[Row]:
    for count in _COUNTS:
        yield name, {"k": str(count)}, Tally(frequencies.get(count, 0), among)
