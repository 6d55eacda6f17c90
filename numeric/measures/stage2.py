"""The law of the Stage 2 sojourn with unlimited shelf-life, from its time-domain closed form.

With P(.) independent Poisson variables, D = P(mu x) - P(lam (x+T)), D' the same with the rates
exchanged, and c = (mu/lam) exp((mu-lam) T):

    cdf = Pr(D >= 1) + c Pr(D' >= 2),      density = mu Pr(D = 0) - lam Pr(D = 2),
    integral of the cdf = (E(D-1)+ - c E(D'-1)+) / (mu - lam),  or E((D-1)+)^2 / mu at lam = mu.

The audit derives these (claim `time-domain`) and tests this module against them.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

from flint import arb, ctx, fmpq

from numeric.arithmetic.real import Real, exp
from numeric.measures.bessel import bessel_sums


class Law(Protocol):
    """The sojourn's law, as `scale` times the functions below."""

    def __init__(self, lam: fmpq, mu: fmpq, T: fmpq) -> None: ...

    @property
    def scale(self) -> Real: ...

    def cdf(self, x: fmpq) -> Real: ...

    def pdf(self, x: fmpq) -> Real: ...

    def integral(self, x: fmpq) -> Real: ...


@dataclass(frozen=True)
class _Difference:
    """P(a) - P(b): its masses at 0, 1 and 2, and its tail from 2 on."""

    a: fmpq
    b: fmpq
    masses: tuple[Real, Real, Real]
    tail: Real

    @staticmethod
    def of(a: fmpq, b: fmpq, first: tuple[arb, arb, arb], far_side: arb) -> _Difference:
        """`far_side` sums the tail that lies away from the mean; the other is its complement."""
        unit = arb(-a - b).exp()
        p0, p1, p2 = (Real.of(unit * t * a**k) for k, t in enumerate(first))
        tail = Real.of(unit * far_side)
        if a > b:
            tail = 1 - (tail + p0 + p1 + p1 * (b / a))
        return _Difference(a, b, (p0, p1, p2), tail)

    # Both moments follow from k p_k = a p_(k-1) - b p_(k+1), so no further series is needed.
    def excess(self) -> Real:
        return self.tail * (self.a - self.b - 1) + self.masses[1] * self.a + self.masses[2] * self.b

    def squared_excess(self) -> Real:
        a, b = self.a, self.b
        return self.excess() * (a - b - 1) + self.tail * (a + b) + self.masses[1] * a


class ClosedForm:
    """The law at the current precision.

    Exchanging the rates divides the cdf by c (claim `duality`), so for lam > mu the defective
    law is c times a proper one, whose distance from 1 can be had without cancellation.
    """

    def __init__(self, lam: fmpq, mu: fmpq, T: fmpq) -> None:
        self.lam, self.mu, self.T = min(lam, mu), max(lam, mu), T
        self.scale = exp((mu - lam) * T) * (mu / lam) if lam > mu else Real.of(1)
        self._c = exp((self.mu - self.lam) * T) * (self.mu / self.lam)
        self._known: dict[fmpq, tuple[_Difference, _Difference]] = {}

    def cdf(self, x: fmpq) -> Real:
        d, swapped = self._differences(x)
        return d.tail + d.masses[1] + self._c * swapped.tail

    def pdf(self, x: fmpq) -> Real:
        if not x:  # Only D = 0 has mass. Under LIFO that leaves mu itself, which may be a rounding tie.
            return exp(-self.lam * self.T) * self.mu
        d, _ = self._differences(x)
        return d.masses[0] * self.mu - d.masses[2] * self.lam

    def integral(self, x: fmpq) -> Real:
        d, swapped = self._differences(x)
        if self.lam == self.mu:
            return d.squared_excess() / self.mu
        return (d.excess() - self._c * swapped.excess()) / (self.mu - self.lam)

    def _differences(self, x: fmpq) -> tuple[_Difference, _Difference]:
        if x not in self._known:
            pairs = (self.mu * x, self.lam * (x + self.T)), (self.lam * x, self.mu * (x + self.T))
            first, tails = bessel_sums(pairs[0][0] * pairs[0][1], [min(pair) for pair in pairs])
            self._known[x] = (
                _Difference.of(*pairs[0], first, tails[0]),
                _Difference.of(*pairs[1], first, tails[1]),
            )
        return self._known[x]


def nearly_unlimited(lam: fmpq, mu: fmpq, T: fmpq, x: fmpq, k: int) -> Real | None:
    """The cdf of the k-th modified system, if k is so large that it is the unlimited one to the current precision.

    The two differ only if the unit is discarded by time x, which takes k idle periods. Each is
    exponential with rate lam, so the excess is at most Pr(P(lam x) >= k), which Chernoff's bound covers.
    """
    if not 0 < lam * x < k:
        return None
    discarded = arb(k - lam * x).exp() * arb(lam * x / k) ** k
    law = ClosedForm(lam, mu, T)
    issued = law.scale * law.cdf(x)
    return issued + discarded.union(0) if discarded < issued.ball * arb(2) ** (30 - ctx.prec) else None
