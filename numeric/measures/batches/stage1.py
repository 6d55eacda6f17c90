"""The function V, which gives the law of a unit's time in Stage 1: Pr(S > a) = V(T - a) / V(T).

V(t) is the mean of u_0 + ... + u_P, with P Poisson of mean lam t, where u_0 = 1 and

    u_n = (kappa / lam) * sum over j >= 1 of Pr(size >= j) u_(n-j).

The weights in that sum add up to mu / lam, so u_n <= max(1, mu / lam)^n by induction. Every term is
positive, and lam = mu is no special case. The audit derives this (claim `batch-stage1`).
"""

from __future__ import annotations

from collections import deque
from itertools import accumulate
from operator import mul

from flint import arb, fmpq

from numeric.arithmetic.real import Real
from numeric.measures.batches.orders import Finite
from numeric.measures.batches.poisson import PoissonMean, afford_series, terms_needed
from numeric.running.progress import tracked


class Scale:
    """V, its slope and its integral from 0, for times up to T and at the current precision."""

    def __init__(self, lam: fmpq, mu: fmpq, T: fmpq, orders: Finite) -> None:
        self._lam, self._kappa, growth = lam, mu / orders.mean, max(fmpq(1), mu / lam)
        count = terms_needed(lam * T, growth)
        afford_series(count * (orders.largest + 20) / 25)
        weights = [arb(self._kappa / lam * tail) for tail in orders.tails()]
        recent = deque([*(arb(0) for _ in weights), arb(1)], maxlen=len(weights))
        u = [arb(1)]
        for _ in tracked("terms", range(count)):
            u.append(sum(map(mul, weights, recent), arb(0)))
            recent.append(u[-1])
        sums = list(accumulate(u))
        self._growth = growth
        self._value = PoissonMean(sums, growth)
        # In its mean, a Poisson mean has the slope E[c_(P+1) - c_P] and the integral E[c_0 + ... + c_(P-1)].
        self._slope = PoissonMean((term / growth for term in u[1:]), growth)
        self._integral = PoissonMean(accumulate(sums, initial=arb(0)), growth)

    def value(self, t: fmpq) -> Real:
        return Real.of(self._value(self._lam * t) if t else 1)

    def slope(self, t: fmpq) -> Real:
        return Real.of(self._slope(self._lam * t) * (self._lam * self._growth) if t else self._kappa)

    def integral(self, t: fmpq) -> Real:
        return Real.of(self._integral(self._lam * t) / self._lam if t else 0)
