"""The Taylor coefficients in the rates of a unit's fate, from the issuing rule alone.

Cut time into slots. In each, a unit arrives with chance lam eps, and then a demand with chance mu eps. A shelf of n
units has order eps^n, so the stationary law, cut at any order, has few states and is reached in finitely many slots.

Some ages, such as the threshold and the shelf-life, cut a unit's life into zones. The coefficient of eps^d in the
chance of a fate is a polynomial of degree d in the zones' numbers of slots. As the slots shrink, only its part of top
degree remains, and that is given by its mixed differences of order d.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from itertools import accumulate, product
from math import comb, factorial, prod

from flint import fmpq_mpoly, fmpq_mpoly_ctx

POLYNOMIALS = fmpq_mpoly_ctx.get(("eps", "lam", "mu", "a", "b", "c", "d"))
EPS, LAM, MU, *ZONES = POLYNOMIALS.gens()
"""The zones' lengths are a, b, c and d, from the youngest."""

_ZERO, _ONE = POLYNOMIALS.constant(0), POLYNOMIALS.constant(1)

Shelf = tuple[int, ...]
"""The ages of the units, in slots."""

Rule = Callable[..., int]
"""From a shelf that is not empty, and the policy's own ages, to the age of the unit that is issued."""


def issued_before(rule: Rule, ages: tuple[str, ...], age: str, order: int) -> fmpq_mpoly:
    """The chance that a unit is issued before this age, through eps^order.

    `ages` names the ends of the zones. The last is the shelf-life, "x" is only observed, and the rule takes the rest.

    >>> issued_before(max, ("gamma",), "gamma", 2)
    -1/2*eps^2*lam*mu*a^2 - 1/2*eps^2*mu^2*a^2 + eps*mu*a
    """

    @cache
    def in_slots(lengths: tuple[int, ...]) -> fmpq_mpoly:
        ends = dict(zip(ages, accumulate(lengths), strict=True))
        settings = tuple((name, ends[name]) for name in ages[:-1] if name != "x")
        return sum(_issued_at(rule, settings, ends[ages[-1]], order)[: ends[age]], _ZERO)

    total = _ZERO
    for steps in product(range(order + 1), repeat=len(ages)):
        if (degree := sum(steps)) <= order:
            difference = sum((weight * in_slots(lengths) for weight, lengths in _mixed_difference(steps)), _ZERO)
            if difference % EPS**degree != _ZERO:
                raise ArithmeticError("a coefficient is not a polynomial of its own degree in the numbers of slots")
            monomial = prod(zone**step / factorial(step) for zone, step in zip(ZONES, steps, strict=False))
            total += difference % EPS ** (degree + 1) * monomial
    return total


def _mixed_difference(steps: tuple[int, ...]) -> Iterator[tuple[int, tuple[int, ...]]]:
    """The weights and the points of the forward difference at 0, of these orders in the several variables."""
    for point in product(*(range(step + 1) for step in steps)):
        yield (-1) ** (sum(steps) - sum(point)) * prod(map(comb, steps, point)), point


@cache
def _issued_at(rule: Rule, settings: tuple[tuple[str, int], ...], life: int, order: int) -> list[fmpq_mpoly]:
    """The chance that a unit is issued at each age: the stationary flow of such units, over that of all units."""
    arrival, demand, negligible = LAM * EPS, MU * EPS, EPS ** (order + 2)
    no_arrival, no_demand = 1 - arrival, 1 - demand

    @cache
    def issue(shelf: Shelf) -> tuple[int, Shelf]:
        taken = rule(shelf, **dict(settings))
        return taken, tuple(age for age in shelf if age != taken)

    @cache
    def aged(shelf: Shelf) -> Shelf:
        return tuple(age + 1 for age in shelf if age + 1 < life)

    if life == 0:
        return []
    law: dict[Shelf, fmpq_mpoly] = {(): _ONE}
    while True:
        following: dict[Shelf, fmpq_mpoly] = defaultdict(lambda: _ZERO)
        flow = [_ZERO] * life
        for before, chance in law.items():
            for shelf, weight in ((before, chance * no_arrival), ((0, *before), chance * arrival)):
                if shelf:
                    taken, rest = issue(shelf)
                    flow[taken] += (met := weight * demand)
                    following[aged(rest)] += met
                following[aged(shelf)] += weight * no_demand if shelf else weight
        kept = ((shelf, chance % negligible) for shelf, chance in following.items())
        earlier, law = law, {shelf: chance for shelf, chance in kept if not chance.is_zero()}
        if law == earlier:
            return [rate % negligible / arrival for rate in flow]
