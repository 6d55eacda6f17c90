"""Confidence intervals for a correlated series, by the method of batch means."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import fsum, log, sqrt

CONFIDENCE = 0.999
_STUDENT = {16: 4.0728, 32: 3.6335, 64: 3.4518}  # Two-sided quantiles at that confidence, by batches.
_FEWEST = 256


@dataclass(frozen=True)
class Interval:
    mean: float
    half_width: float
    observations: int
    settled: bool
    """False if even the longest batches are correlated, so that the interval may be too narrow."""


def interval(series: Sequence[float]) -> Interval | None:
    """Double the batches' length until neighbours look uncorrelated, and once more. None for too few data.

    A series of zeros and ones is quickest as bytes.
    """
    size = len(series)
    if size < _FEWEST:
        return None
    for batches in (64, 32, 16):
        settled = _lag_one(_means(series, 2 * batches)) < 1.65 / sqrt(2 * batches)
        if settled:
            break
    means, mean = _means(series, batches), _total(series) / size
    spread = sqrt(fsum((value - mean) ** 2 for value in means) / (batches - 1) / batches)
    # An event that was seen rarely or never has no spread to speak of, but is not impossible.
    unseen = -log(1 - CONFIDENCE) / size
    return Interval(mean, _STUDENT[batches] * spread + unseen, size, settled or _lag_one(means) < 0.5)


def _means(series: Sequence[float], batches: int) -> list[float]:
    cuts = [len(series) * place // batches for place in range(batches + 1)]
    return [_total(series[start:end]) / (end - start) for start, end in pairwise(cuts)]


def _total(series: Sequence[float]) -> float:
    return series.count(1) if isinstance(series, bytes) else fsum(series)


def _lag_one(values: list[float]) -> float:
    mean = fsum(values) / len(values)
    centred = [value - mean for value in values]
    variance = fsum(value * value for value in centred)
    return fsum(a * b for a, b in pairwise(centred)) / variance if variance else 0.0
