"""The paper's shelf: Poisson donations and demands, and the issuing rule. Floats throughout."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from math import log
from random import Random

NEVER = float("inf")


@dataclass(frozen=True)
class History:
    """When each unit came and when it was issued, and when each demand came and whether it was lost."""

    threshold: float
    shelf_life: float
    arrivals: Sequence[float]
    births: Sequence[float]
    """When each unit had the age from which the threshold and the shelf-life count; in the paper, its arrival."""
    issues: Sequence[float]
    demands: Sequence[float]
    lost: bytes
    passed_on: Sequence[int] = ()
    """For each unit, the demands since the unit before it that found Stage 1 empty."""


def run(supply: float, demand: float, shelf_life: float, threshold: float, horizon: float, seed: int) -> History:
    """Issue the oldest unit that is younger than the threshold, and failing that the freshest.

    Stage 1 holds the units from number `first` on. Stage 2 is a stack, so if its top is outdated, all of it is.
    """
    uniform, rate, now = Random(seed).random, supply + demand, 0.0
    arrivals, issues, demands, lost, passed_on = array("d"), array("d"), array("d"), bytearray(), []
    stage2: list[int] = []
    first = count = passed = 0
    while (now := now - log(1.0 - uniform()) / rate) < horizon:
        if uniform() * rate < supply:
            arrivals.append(now)
            issues.append(NEVER)
            passed_on.append(passed)
            count, passed = count + 1, 0
            continue
        while first < count and now - arrivals[first] >= threshold:
            stage2.append(first)
            first += 1
        demands.append(now)
        if first < count:
            issues[first] = now
            first += 1
            lost.append(False)
            continue
        passed += 1
        if stage2 and now - arrivals[stage2[-1]] < shelf_life:
            issues[stage2.pop()] = now
            lost.append(False)
        else:
            lost.append(True)
    return History(threshold, shelf_life, arrivals, arrivals, issues, demands, bytes(lost), passed_on)
