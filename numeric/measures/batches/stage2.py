"""The law of the Stage 2 sojourn with unlimited shelf-life, under a finite law of orders.

A unit that reaches age T has Poisson(lam T) units ahead of it. A donation adds one, an order takes
its size away, and the unit is issued when the count falls below 0. These events come at the constant
rate lam + kappa, so the law in time is a Poisson mean of the law in steps (claim `batch-measures`).

The masses of the count are the coefficients of a polynomial, and a step is a multiplication. Mass that
is too far up to be issued within n steps takes all n at once, by one product with the n-th power. The
rest takes two halves of n, each in the same way. So the cost is nearly linear in n.

Masses are whole multiples of one small grain, and are always rounded down. So each is a lower bound, and
as the true ones add up to 1, the mass that has gone missing bounds the error of any sum of them.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import accumulate

from flint import arb, ctx, fmpq, fmpz, fmpz_poly

from numeric.arithmetic.real import Real
from numeric.measures.batches.orders import Finite
from numeric.measures.batches.poisson import PoissonMean, afford_series, terms_needed
from numeric.running.progress import tracked

STEP_OVERHEAD = 10
"""A step costs this much, in time and memory, besides one unit for each size of order up to the largest."""

_SPARE_BITS = 16


class Walk:
    """The law at the current precision. It takes further steps when it is asked about a later time."""

    scale = Real.of(1)

    def __init__(self, lam: fmpq, mu: fmpq, T: fmpq, orders: Finite) -> None:
        self._kappa, self._ahead, self._drop = mu / orders.mean, lam * T, orders.largest
        self._rate = lam + self._kappa
        self._grains = fmpz(2) ** (ctx.prec + _SPARE_BITS)
        """The number of grains in the mass 1."""
        # The coefficient of z^(drop + j) is the chance that one step changes the count by j.
        rates = [*(self._kappa * chance for chance in orders.descending()), fmpq(0), lam]
        self._powers = {1: fmpz_poly([(rate / self._rate * self._grains).floor() for rate in rates])}
        self._waiting = fmpz_poly()
        self._issued: list[fmpz] = []
        """The mass that is issued at step 1, 2, ..."""
        self._horizon = fmpq(-1)

    def cdf(self, x: fmpq) -> Real:
        if not x:
            return Real()
        self._reach(x)
        return Real.of(self._cdf(self._rate * x) + self._missing)

    def pdf(self, x: fmpq) -> Real:
        if not x and not self._ahead:
            return Real(self._kappa)
        self._reach(x)
        return Real.of((self._pdf(self._rate * x) + self._missing) * self._rate)

    def integral(self, x: fmpq) -> Real:
        if not x:
            return Real()
        self._reach(x)
        return Real.of(self._integral(self._rate * x) / self._rate + self._missing * x)

    def afford(self, x: fmpq) -> None:
        """Refuse a time that is too far off."""
        afford_series(terms_needed(self._rate * x) * (self._drop + STEP_OVERHEAD) + terms_needed(self._ahead))

    def _reach(self, x: fmpq) -> None:
        """Take the steps that matter by the time x. An interruption leaves the state as it was."""
        if x <= self._horizon:
            return
        self.afford(x)
        steps, counts = terms_needed(self._rate * x), terms_needed(self._ahead)
        waiting, issued = self._waiting if self._issued else self._start(counts), self._issued.copy()
        stride = max(1024, 1 << (steps // 32).bit_length())
        for done in tracked("strides", range(len(issued), steps, stride)):
            waiting = self._advance(waiting, min(stride, steps - done), issued)
        by_step = list(accumulate(issued, initial=fmpz(0)))
        missing = arb(1 - fmpq(by_step[-1] + waiting(1), self._grains)).union(arb(0))
        # In its mean, a Poisson mean has the slope E[c_(P+1) - c_P] and the integral E[c_0 + ... + c_(P-1)].
        means = map(self._mean, (issued, by_step, accumulate(by_step, initial=fmpz(0))))
        self._pdf, self._cdf, self._integral = means
        self._waiting, self._issued, self._missing, self._horizon = waiting, issued, missing, x

    def _mean(self, masses: Iterable[fmpz]) -> PoissonMean:
        grain = 1 / arb(self._grains)
        return PoissonMean(grain * mass for mass in masses)

    def _start(self, counts: int) -> fmpz_poly:
        mean = arb(self._ahead)
        masses = accumulate(range(1, counts), lambda mass, n: mass * mean / n, initial=(-mean).exp() * self._grains)
        return fmpz_poly([max(mass.lower().floor().lower().fmpz(), fmpz(0)) for mass in masses])

    def _advance(self, masses: fmpz_poly, steps: int, issued: list[fmpz]) -> fmpz_poly:
        """The masses that still wait after so many steps. What each step issues is appended to `issued`."""
        if not masses:
            issued += [fmpz(0)] * steps
            return masses
        reach = steps * self._drop
        if steps == 1:
            moved = self._product(masses, self._powers[1])
            issued.append(moved.truncate(reach)(1))
            return moved.right_shift(reach)
        near, far = masses.truncate(reach), masses.right_shift(reach)
        for half in (steps // 2, steps - steps // 2):
            near = self._advance(near, half, issued)
        return near + self._product(far, self._power(steps)) if far else near

    def _power(self, steps: int) -> fmpz_poly:
        if steps not in self._powers:
            self._powers[steps] = self._product(self._power(steps // 2), self._power(steps - steps // 2))
        return self._powers[steps]

    def _product(self, left: fmpz_poly, right: fmpz_poly) -> fmpz_poly:
        """FLINT's quotient by a constant rounds each coefficient down."""
        return left * right // self._grains
