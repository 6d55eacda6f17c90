"""Confidence intervals for the mean of a correlated, bounded series, by the method of batch means.

The batches give a standard error, and so the number of independent trials that the series is worth. The interval is
Wilson's for that many trials. Unlike Student's, it allows for the variance of a rare event growing with its chance.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import fsum, log, sqrt
from typing import NamedTuple

CONFIDENCE = 0.999
_STUDENT = {64: 3.4518, 32: 3.6335, 16: 4.0728}  # Two-sided quantiles at that confidence, by batches.
BLOCKS = 2 * max(_STUDENT)
"""The equal times into which a run is cut. A batch is several of them."""

_BATCH_MEMORIES = 5
SETTLED_MEMORIES = min(_STUDENT) * _BATCH_MEMORIES
"""The shortest run that can be settled, in units of the time over which correlations last."""

_FEWEST = 256
_FEWEST_SPELLS = 10
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Interval:
    mean: float
    half_width: float
    observations: int
    settled: bool
    """False if the interval may be too narrow: the run is too short for this shelf, or its batches are not alike."""


class Tally(NamedTuple):
    """The sum and the number of some observations, each of which lies between `low` and `high`."""

    total: float
    observations: int
    low: float = 0.0
    high: float = 1.0
    unseen: float = 0.0
    """How far the possible values reach beyond the observed ones, where a rare one could move the mean."""

    def joined(self, other: Tally) -> Tally:
        total, observations = self.total + other.total, self.observations + other.observations
        return Tally(total, observations, self.low, self.high, min(self.unseen, other.unseen))


def interval(blocks: Sequence[Tally], memories: float, fewest_trials: float, long_enough: bool) -> Interval | None:
    """The interval from a run's blocks, or None for too few observations.

    What the series cannot show comes from the model: how many `memories` it lasted, whether that is `long_enough`, and
    the independent trials that it is worth at the least, for an event too rare to show the size of its spells.
    """
    size, (_, _, low, high, _) = sum(block.observations for block in blocks), blocks[0]
    if size < _FEWEST:
        return None
    mean = fsum(block.total for block in blocks) / size
    errors = [(block.total - mean * block.observations) / size for block in blocks]
    batches, alike = _batches(errors, [block.observations for block in blocks], memories)
    variance = fsum(error * error for error in _summed(errors, batches)) * batches / (batches - 1)

    half_width = _ROUNDING * abs(mean) - log(1 - CONFIDENCE) * min(block.unseen for block in blocks) / fewest_trials
    if span := high - low:
        share = max(min(mean - low, high - mean) / span, 0.0)
        half_width += span * _wilson(share, variance / span / span, fewest_trials, _STUDENT[batches])
    return Interval(mean, half_width, size, long_enough and alike)


def _batches(errors: list[float], counts: list[int], memories: float) -> tuple[int, bool]:
    """Double the batches' length until they are long for the model, and their halves look uncorrelated.

    Also say whether they can pass for independent and alike, for which most of them must hold observations.
    """
    for batches in _STUDENT:
        filled = sum(map(bool, _summed(counts, batches))) >= 0.75 * batches
        uncorrelated = _lag_one(_summed(errors, 2 * batches)) < 1.65 / sqrt(2 * batches)
        if filled and uncorrelated and memories >= 2 * _BATCH_MEMORIES * batches:
            break
    return batches, filled and (uncorrelated or _lag_one(_summed(errors, batches)) < 0.5)


def _wilson(share: float, variance: float, fewest_trials: float, quantile: float) -> float:
    """The longer arm of Wilson's interval for a share of at most 1/2, whose estimate has this variance."""
    per_trial = variance / (share * (1 - share)) if share else 0.0
    if not per_trial or share / per_trial < _FEWEST_SPELLS:
        per_trial = max(per_trial, 1 / fewest_trials)
    pull = quantile * quantile * per_trial
    return (pull * (0.5 - share) + sqrt(pull * share * (1 - share) + pull * pull / 4)) / (1 + pull)


def _summed(values: Sequence[float], batches: int) -> list[float]:
    length = len(values) // batches
    return [fsum(values[start : start + length]) for start in range(0, len(values), length)]


def _lag_one(errors: list[float]) -> float:
    variance = fsum(error * error for error in errors)
    return fsum(a * b for a, b in pairwise(errors)) / variance if variance else 0.0
