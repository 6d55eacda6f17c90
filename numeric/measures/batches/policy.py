"""The measures of a threshold policy under a finite law of orders. (3), (28) and (29) hold as they are."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar, cast

from flint import ctx, fmpq

from numeric.arithmetic.precision import working
from numeric.arithmetic.real import Real
from numeric.measures.batches.orders import Finite
from numeric.measures.batches.stage1 import Scale
from numeric.measures.batches.stage2 import Walk
from numeric.measures.policy import Measures
from numeric.measures.roots import increasing_root

Stage = TypeVar("Stage", Scale, Walk)

_ZERO = fmpq(0)


class BatchPolicy(Measures):
    """The law of a unit's time on the shelf, at the current precision.

    Masses are in units of q_1, so a unit is still there at an age a <= T with mass V(T - a). The errors
    are absolute: where a tiny result comes from a difference, the precision rises until it shows.
    """

    def __init__(self, lam: fmpq, mu: fmpq, gamma: fmpq, T: fmpq, orders: Finite) -> None:
        self.lam, self.mu, self.gamma, self.T, self._orders = lam, mu, gamma, T, orders
        self._walk = kept(Walk, lam, mu, T, orders)
        if gamma > T:
            self._walk.afford(gamma - T)
        self._V = kept(Scale, lam, mu, T, orders)

    def transferred(self) -> Real:
        return Real.of(1) / self._V.value(self.T)

    def outdate_given_stage2(self) -> Real:
        return 1 - self._walk.cdf(self.gamma - self.T)

    def outdate(self) -> Real:
        if self.lam < self.mu:
            self._afford_the_rarer_event()
        return self.outdate_given_stage2() * self.transferred()

    def loss(self) -> Real:
        """By (3). The duality of single units does not hold here."""
        if self.lam > self.mu:
            self._afford_the_rarer_event()
        return 1 - (1 - self.outdate_given_stage2() * self.transferred()) * (self.lam / self.mu)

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

    def _afford_the_rarer_event(self) -> None:
        """It needs supply and demand to draw level over a shelf-life. The normal law says how many bits that hides.

        The precision would find that out as it rose, but minutes later. Only the refusal depends on this estimate.
        """
        variance = self.lam + self.mu * self._orders.square / self._orders.mean
        hidden = int(((self.lam - self.mu) ** 2 * self.gamma / variance * fmpq(7, 10)).floor())
        if hidden > ctx.prec and self.gamma > self.T:
            with working(hidden):
                self._walk.afford(self.gamma - self.T)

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


def kept(stage: Callable[..., Stage], lam: fmpq, mu: fmpq, T: fmpq, orders: Finite) -> Stage:
    """A stage at the current precision. The last few are kept, as a bank's values are mostly asked for in a row."""
    return cast("Stage", _built(stage, lam, mu, T, orders, ctx.prec))


@lru_cache(maxsize=4)
def _built(stage: Callable[..., object], lam: fmpq, mu: fmpq, T: fmpq, orders: Finite, bits: int) -> object:
    return stage(lam, mu, T, orders)
