"""The mean age below which no policy can go, at a cap on the loss.

It is that of LIFO with the shelf-life w at which LIFO's loss is the cap (claim `freshest`). As w grows, that loss falls
and that mean age rises, since the age is one and the same sojourn, given that it is below w.
"""

from __future__ import annotations

from flint import arb, fmpq

from numeric.arithmetic.real import UNKNOWN, Real
from numeric.measures.policy import Policy
from numeric.measures.roots import increasing_root
from numeric.measures.stage2 import ClosedForm

_LIFO = fmpq(0)


def least_mean_age(lam: fmpq, mu: fmpq, cap: fmpq, longest: fmpq) -> Real:
    """Enclose it, given that cap < 1 and that LIFO loses less with the shelf-life `longest`."""

    def room(life: fmpq) -> arb:
        return (cap - Policy(lam, mu, life, _LIFO).loss()).ball

    def slope(life: fmpq) -> arb:
        law = ClosedForm(lam, mu, _LIFO)
        return (law.scale * law.pdf(life) * (lam / mu)).ball

    life = increasing_root(room, slope, longest)
    if not life > 0:
        return UNKNOWN
    low, high = (Policy(lam, mu, end.fmpq(), _LIFO).mean_age().ball for end in (life.lower(), life.upper()))
    return Real.of(low.union(high))
