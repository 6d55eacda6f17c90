"""The k-th modified system against Theorem 4, by two independent routes."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any

from flint import arb, ctx, fmpq

from numeric import limits
from numeric.arithmetic.exact import IrrationalError
from numeric.arithmetic.inputs import Gaussian
from numeric.arithmetic.precision import certify, certify_all
from numeric.arithmetic.result import Result
from numeric.running.progress import afford, tracked
from numeric.transforms.evaluators import Evaluator, modified_values

_GAP_DIGITS = 6
_LONGEST_EXACT_BITS = 50_000


@dataclass(frozen=True)
class ConvergenceRow:
    k: int
    by_recursion: Result
    """The transform from Lemma 2's recursion and (33)."""
    by_series: Result
    """The transform from (61)."""
    gap: Result
    """Its excess over the limit."""
    bound: Result
    """r (i z)^k, which the gap cannot exceed."""
    rate: Result
    """This gap over the one before."""


@dataclass(frozen=True)
class Convergence:
    limit: Result
    bound_rate: Result
    rows: tuple[ConvergenceRow, ...]

    def __iter__(self) -> Iterator[dict[str, Any]]:
        """The rows, as `pandas.DataFrame` takes them."""
        return (dict(vars(row)) for row in self.rows)

    @property
    def consistent(self) -> bool:
        """The routes agree to every digit, and every gap is positive and within its bound."""
        return all(r.by_recursion == r.by_series and 0 < r.gap <= r.bound for r in self.rows)


def convergence(lam: fmpq, mu: fmpq, T: fmpq, theta: fmpq, last: int, digits: int) -> Convergence:
    argument = Gaussian(theta, fmpq(0))

    def parts(name: str) -> list[Any]:
        """Under LIFO they may be rational, and then they stay so: a bound such as 2^-9 is a rounding tie."""
        evaluator = Evaluator(name, lam, mu, T, k=1)
        with suppress(IrrationalError):
            exact = [part.rational() for part in evaluator.exact_parts(argument)]
            if last * max(part.height_bits() for part in exact) < _LONGEST_EXACT_BITS:
                return exact
        return [part.real for part in evaluator.parts(argument)]

    def by_series() -> list[Any]:
        return list(tracked("series", islice(modified_values(parts("modified-lt")), last + 1), last + 1))

    def by_recursion() -> Iterator[Any]:
        """This route gives only balls. One that holds the other route's rational is rounded as that is."""
        balls = list(_by_recursion([arb(part) for part in parts("passages")], lam, mu, theta, last))
        for ball, value in zip(balls, by_series()[1:], strict=True):
            yield value if isinstance(value, fmpq) and ball.overlaps(arb(value)) else ball

    def gaps_and_rates() -> list[Any]:
        (limit,) = parts("stage2-lt")
        gaps = [value - limit for value in by_series()]
        return [number for k in range(1, last + 1) for number in (gaps[k], gaps[k] / gaps[k - 1])]

    def bounds() -> list[Any]:
        residual, cycle, *_ = parts("modified-lt")
        return [cycle, *(residual * cycle**k for k in range(1, last + 1))]

    recursion = certify_all(by_recursion, digits)
    series = certify_all(lambda: by_series()[1:], digits)
    small = certify_all(gaps_and_rates, _GAP_DIGITS)
    bound_rate, *bound = certify_all(bounds, _GAP_DIGITS)
    columns = range(1, last + 1), recursion, series, small[::2], bound, small[1::2]
    limit = certify(lambda: Evaluator("stage2-lt", lam, mu, T)(argument), digits)
    return Convergence(limit, bound_rate, tuple(map(ConvergenceRow, *columns)))


def _by_recursion(passages: list[arb], lam: fmpq, mu: fmpq, theta: fmpq, last: int) -> Iterator[arb]:
    """Iterate (34) on the vector of phi_nu. Its two sums are geometric, so each is one sweep.

    Past the vector's end, phi_nu exceeds (i z)^k by at most (mu / (mu + theta))^(nu + 1), because
    the unit must wait for nu + 1 demands. That enclosure stands in for the missing entries.
    """
    g, h, outdates, empties = passages
    demand, supply = arb(mu / (lam + mu + theta)), arb(lam / (lam + mu + theta))
    climb = 2 * supply / (1 + (1 - 4 * supply * demand).sqrt())
    decay = -float((climb * mu / (mu + theta)).log())
    entries = ctx.prec * math.log(2) / decay if decay > 0 else math.inf
    afford(last * entries * (1 + ctx.prec / 1000), limits.RECURSION_WORK, "raise theta, or lower k or the digits")
    length = int(entries) + 3
    cycle = supply / (1 - demand) * (h + g * empties / (1 - outdates))
    slack = arb(0).union(arb(mu / (mu + theta)) ** (length + 1))
    stays, grows = supply * h, supply * g * empties
    phi = [arb(1)] * length
    for k in tracked("recursion", range(last + 1)):
        ahead = [(cycle**k + slack) / (1 - outdates)]
        for value in reversed(phi):
            ahead.append(value + outdates * ahead[-1])
        ahead.reverse()
        if k:
            yield empties * ahead[0]
        value = arb(1)
        for nu in tracked("queue lengths", range(length)):
            value = phi[nu] = demand * value + stays * phi[nu] + grows * ahead[nu + 1]
