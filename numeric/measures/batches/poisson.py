"""Means of a sequence at a Poisson index, with the truncation bounded. Both stages come down to these.

Suppose 0 <= c_n <= (n+1)^2 r^n for all n. In the mean of c_P, with P Poisson of mean a, the terms
from n = K on are then at most those of exp(-a) (n+1)^2 (ar)^n / n!. The ratio of one such term to the
one before it falls with n, so they are below the geometric series with their first term and first ratio.
"""

from __future__ import annotations

import math
from collections.abc import Iterable

from flint import arb, arb_poly, ctx, fmpq

from numeric import limits
from numeric.arithmetic.inputs import as_float
from numeric.running.progress import afford

_ONE = fmpq(1)


class PoissonMean:
    """a -> E[c_P], from the first terms of c. `growth` is the r of the bound above."""

    def __init__(self, terms: Iterable[arb], growth: fmpq = _ONE) -> None:
        coefficients, factorial = [], arb(1)
        for index, term in enumerate(terms, 1):
            coefficients.append(term / factorial)
            factorial *= index
        self._series, self._count, self._growth = arb_poly(coefficients), len(coefficients), growth

    def __call__(self, mean: fmpq) -> arb:
        return arb(-mean).exp() * self._series(arb(mean)) + _beyond(self._count, mean, self._growth)


def _beyond(count: int, mean: fmpq, growth: fmpq) -> arb:
    """A ball that holds the sum of the terms from number `count` on; not finite if that is too early."""
    tilted = arb(mean * growth)
    first = arb(-mean).exp() * (count + 1) ** 2 * tilted**count / arb.fac_ui(count)
    ratio = tilted * (count + 2) ** 2 / (count + 1) ** 3
    return (first / (1 - ratio)).union(arb(0)) if ratio < 1 else arb("nan")


def terms_needed(mean: fmpq, growth: fmpq = _ONE) -> int:
    """A count at which that bound is below the working precision. Only speed depends on this guess."""
    if not mean:
        return 1
    tilted, log_tilted = as_float(mean * growth), float(arb(mean * growth).log())
    goal = (ctx.prec - 16) * math.log(2) + 3 * math.log(tilted + ctx.prec) - as_float(mean)
    count = int(tilted) + 4
    while math.lgamma(count + 1) - count * log_tilted < goal:
        count += 1 + count // 100
    return count


def weight() -> float:
    """The cost of a term at the current precision, as measured, against that of a short one."""
    return float(1 + (ctx.prec / 250) ** 1.2)


def afford_series(work: float) -> None:
    """Refuse a series before it is started, given its steps times their width."""
    afford(
        work * weight(),
        limits.BATCH_WORK,
        "under batches, lower the rates times the time, the largest order or the digits "
        "(a value near 1e-N takes N digits more)",
    )
