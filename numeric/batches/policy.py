"""The measures of a threshold policy under a finite law of orders. (3), (28) and (29) hold as they are."""

from __future__ import annotations

from functools import lru_cache

from flint import ctx, fmpq

from numeric.arithmetic.real import Real
from numeric.batches.orders import Finite
from numeric.batches.stage1 import Scale
from numeric.batches.stage2 import Walk
from numeric.certified.policy import Policy
from numeric.certified.roots import increasing_root

_ZERO = fmpq(0)


class BatchPolicy(Policy):
    """The law of a unit's time on the shelf, at the current precision.

    Masses are in units of q_1, so a unit is still there at an age a <= T with mass V(T - a). The errors
    are absolute: where a tiny result comes from a difference, the precision rises until it shows.
    """

    def __init__(self, lam: fmpq, mu: fmpq, gamma: fmpq, T: fmpq, orders: Finite) -> None:
        self.lam, self.mu, self.gamma, self.T = lam, mu, gamma, T
        self._V, self._walk = _stages(lam, mu, T, orders, ctx.prec)

    def transferred(self) -> Real:
        return Real.of(1) / self._V.value(self.T)

    def outdate_given_stage2(self) -> Real:
        return 1 - self._walk.cdf(self.gamma - self.T)

    def outdate(self) -> Real:
        return self.outdate_given_stage2() * self.transferred()

    def loss(self) -> Real:
        """By (3). The duality of single units does not hold here."""
        return 1 - (1 - self.outdate()) * (self.lam / self.mu)

    def age_pdf(self, x: fmpq) -> Real:
        return Real() if x > self.gamma else self._density(x) / self._issued(_ZERO, self.gamma)

    def age_quantile(self, p: fmpq) -> Real:
        if p in (0, 1):
            return Real(p * self.gamma)
        mass = self._issued(_ZERO, self.gamma) * p
        return Real.of(
            increasing_root(lambda a: (self._issued(_ZERO, a) - mass).ball, lambda a: self._density(a).ball, self.gamma)
        )

    def mean_age(self) -> Real:
        """The shelf-life, less the integral of the age's cdf."""
        T, x = self.T, self.gamma - self.T
        stage1 = self._V.value(T) * T - self._V.integral(T)
        stage2 = self._issued(_ZERO, T) * x + self._walk.integral(x)
        return self.gamma - (stage1 + stage2) / self._issued(_ZERO, self.gamma)

    def _density(self, age: fmpq) -> Real:
        in_stage1 = age < self.T or self.gamma == self.T
        return self._V.slope(self.T - age) if in_stage1 else self._walk.pdf(age - self.T)

    def _issued(self, start: fmpq, end: fmpq) -> Real:
        T, mass = self.T, Real()
        if start < min(end, T):
            mass += self._V.value(T - start) - self._V.value(T - min(end, T))
        if end > max(start, T):
            mass += self._walk.cdf(end - T) - self._walk.cdf(max(start, T) - T)
        return mass


@lru_cache(maxsize=2)
def _stages(lam: fmpq, mu: fmpq, T: fmpq, orders: Finite, bits: int) -> tuple[Scale, Walk]:
    """Kept, because the measures of one bank are mostly asked for in a row."""
    return Scale(lam, mu, T, orders), Walk(lam, mu, T, orders)
