"""One run of a shelf, in stretches that are tallied and then forgotten, so that its memory does not grow with it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from math import ceil
from typing import TypeAlias

from numeric.running.progress import tracked
from numeric.simulation.intervals import BLOCKS, Interval, Tally, interval
from numeric.simulation.observations import AT_A_WALL, Row
from numeric.simulation.settling import settling
from numeric.simulation.shelf import Shelf, Stretch

Observer: TypeAlias = Callable[[Stretch], Iterator[Row]]
"""It gives the same rows for every stretch."""

_STRETCH_EVENTS = 10_000
_LEAST_WARM_UP = 1 / 20


def measured(
    shelf: Shelf, observers: Sequence[Observer], events: int, seed: int
) -> Iterator[tuple[str, dict[str, str], Interval | None]]:
    """Each row of the observers, with its interval."""
    model, rate = settling(shelf), shelf.supply + shelf.demand
    horizon = events / rate
    warm_up = min(max(model.warm_up, _LEAST_WARM_UP * horizon), horizon / 2)
    duration = horizon - warm_up

    early, per_block = ceil(warm_up * rate / _STRETCH_EVENTS), ceil(duration * rate / BLOCKS / _STRETCH_EVENTS)
    counted = BLOCKS * per_block
    ends = chain(_ends(0, warm_up, early), _ends(warm_up, duration, counted))
    blocks: list[list[Tally]] = []
    for place, seen in enumerate(tracked("parts of the run", shelf.run(ends, seed), early + counted), -early):
        rows = [row for observer in observers for row in observer(seen)]
        if place < 0:
            continue
        if place % per_block == 0:
            blocks.append([tally for _, _, tally in rows])
        else:
            blocks[-1] = [so_far.joined(tally) for so_far, (_, _, tally) in zip(blocks[-1], rows, strict=True)]

    memories = duration / model.memory
    for (name, point, _), series in zip(rows, zip(*blocks, strict=True), strict=True):
        size = sum(tally.observations for tally in series)
        trials = size / (model.swing + 1) if name in AT_A_WALL else min(memories, size)
        yield name, point, interval(series, memories, trials, long_enough=events >= model.events)


def _ends(start: float, duration: float, stretches: int) -> Iterator[float]:
    return (start + duration * (done / stretches) for done in range(1, stretches + 1))
