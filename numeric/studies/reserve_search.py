"""The search over both the reserve R and the threshold T, under a cap on the loss. It only proposes a policy.

The loss falls as T rises, so at each R the thresholds within the cap are those from a least one on. The best policy
mostly lies on that edge, which is curved, and a search in R and T would stall on it. So the search is on a square:

- upwards, T goes from the least threshold to the shelf-life;
- across, R goes from 0 to the shelf-life, and is halfway at the corner where LIFO comes within the cap.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import product
from math import ceil, floor, log10

from numeric.running.progress import tracked

Spot = tuple[Fraction, Fraction]

_PLACES = 7
"""A setting has so many digits after the shelf-life's first."""

_ACROSS, _UPWARDS, _STARTS, _HALVINGS = 20, 10, 3, 10
_PER_HALVING, _WHOLE_DAYS = 6, 30

COSTS = (_ACROSS + 1) * (_UPWARDS + 1) + _STARTS * _HALVINGS * _PER_HALVING + _WHOLE_DAYS
"""About how many policies a search evaluates."""


def best_reserve(
    cost: Callable[[Fraction, Fraction], Decimal], within_cap: Callable[[Fraction, Fraction], bool], gamma: Fraction
) -> tuple[Fraction, Fraction]:
    """The R and T >= R of the least cost found, given that FIFO keeps within the cap.

    Scan the square, and descend from the lowest few of its local bests. A measure in whole days has a kink, and often a
    dip, wherever R or T is a whole day. So end by trying the whole days nearby.
    """
    unit = Fraction(10) ** (floor(log10(gamma.numerator) - log10(gamma.denominator)) - _PLACES)

    def between(low: Fraction, high: Fraction, part: Fraction) -> Fraction:
        return min(ceil((low + (high - low) * part) / unit) * unit, gamma)

    def least(holds: Callable[[Fraction], bool], start: Fraction) -> Fraction:
        if holds(start):
            return start
        units = bisect_left(range(ceil((gamma - start) / unit)), True, key=lambda count: holds(start + count * unit))
        return min(start + units * unit, gamma)

    corner = least(lambda R: within_cap(R, R), Fraction(0))
    least_threshold = cache(lambda R: least(lambda T: within_cap(R, T), R))

    def policy(spot: Spot) -> tuple[Fraction, Fraction]:
        across, upwards = spot
        R = between(Fraction(0), corner, 2 * across) if 2 * across <= 1 else between(corner, gamma, 2 * across - 1)
        return R, between(least_threshold(R), gamma, upwards)

    known_cost = cache(cost)

    def rank(spot: Spot) -> tuple[Decimal, Spot]:
        return known_cost(*policy(spot)), spot

    def best_around(spot: Spot, halvings: int) -> Spot:
        (a, b), right, up = spot, Fraction(1, _ACROSS << halvings), Fraction(1, _UPWARDS << halvings)
        near = spot, (a - right, b), (a + right, b), (a, b - up), (a, b + up)
        return min((other for other in near if all(0 <= part <= 1 for part in other)), key=rank)

    def descend(spot: Spot) -> Spot:
        for halvings in range(1, _HALVINGS + 1):
            while (better := best_around(spot, halvings)) != spot:
                spot = better
        return spot

    grid = [(Fraction(i, _ACROSS), Fraction(j, _UPWARDS)) for i, j in product(range(_ACROSS + 1), range(_UPWARDS + 1))]
    starts = sorted((spot for spot in tracked("search", grid) if best_around(spot, 0) == spot), key=rank)[:_STARTS]
    R, T = policy(min(map(descend, tracked("descents", starts)), key=rank))

    def days_near(age: Fraction) -> list[Fraction]:
        return [Fraction(day) for day in range(floor(age) - 1, ceil(age) + 2) if 0 <= day <= gamma]

    pairs = product([*days_near(R), R], [Fraction(0), *days_near(T), T])
    return min(((R, max(T, least_threshold(R))) for R, T in pairs), key=lambda pair: known_cost(*pair))
