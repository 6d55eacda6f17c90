"""Evidence that Bromwich's line has every singularity on its left, and none close beside it further up.

A sum along the line would miss such a singularity in silence. But if F is analytic to the right of the line
z = centre + scale w, with w = 1 + i sinh u, then by Cauchy's theorem the integral of F(z) K(w) along it is 0, where

    K(w) = w**(-1/8) exp(-sqrt(w / HORIZON)).

A pole p on the right adds its residue times K, which is nearly flat up to the horizon. The fractional power keeps
a conjugate pair from cancelling. A pole just to the left spoils the trapezoid rule in u by as much. So the
singularities that could change the inverse are those that keep the sum from 0.
"""

from __future__ import annotations

import math
import operator
from dataclasses import dataclass
from functools import lru_cache

from flint import acb, arb, ctx, fmpq

from numeric import limits
from numeric.arithmetic.precision import bits_for, working
from numeric.errors import InversionError
from numeric.inversion.sampling import Sampler, magnitude
from numeric.running.progress import tracked

_HORIZON = 10**15
_FIRST_STEP = fmpq(2, 3)
_FIRST_NODES = 80  # They reach to where K is below 1e-3000.
_DIGITS_TIMES_STEP = 3.4  # What the trapezoid rule gives if the singularities are well to the left.
_ORDER = 12
_FAR = 123_456_789  # Over the time: past any oscillation that is in reach.


class GrowthError(InversionError):
    """The function grows to the right."""


@dataclass(frozen=True)
class Line:
    """The line Re z = centre + scale. Above the height, nothing near it is singular."""

    centre: arb
    scale: arb
    height: arb


def cleared(sample: Sampler, centre: arb, scale: arb, places: int) -> Line | None:
    """The line, if Cauchy's theorem holds on it to so many places of the transform's size near the real axis."""

    def terms(u: fmpq) -> list[arb]:
        w, weight = _node(u.p, u.q, ctx.prec)
        return [(weight * value).real for value in sample(centre + scale * w)]

    guard = guard_bits(centre / scale)
    with working(_whole_words(bits_for(places + 10) + guard)):
        rows = [terms(_FIRST_STEP * j) for j in range(_FIRST_NODES)]
        if not all(term.is_finite() for row in rows for term in row):
            return None
        columns = [[term.abs_upper() for term in column] for column in zip(*rows, strict=True)]
        tolerances = [(size / 10**places).mid() if (size := max(column[:4])) > 0 else arb(1) for column in columns]
        needed = max(log10(max(column) / tolerance) for column, tolerance in zip(columns, tolerances, strict=True))

    def excess(row: list[arb]) -> float:
        """The digits by which the worst of these exceeds its tolerance."""
        return max(log10(value / tolerance) for value, tolerance in zip(row, tolerances, strict=True))

    if needed > places + 1_000:
        return None
    with working(_whole_words(bits_for(int(max(needed, places)) + 10) + guard)):
        if needed > places + 10:  # The transform grows, and its large terms must cancel.
            rows = [terms(_FIRST_STEP * j) for j in range(_FIRST_NODES)]
        # The step is halved only in those intervals at an end of which the integrand matters.
        cells = [j for j in range(_FIRST_NODES - 1) if max(excess(rows[j]), excess(rows[j + 1])) > -8]
        sums = [sum(column[1:], column[0] / 2) for column in zip(*rows, strict=True)]
        budget = 4 * _FIRST_NODES * float(_FIRST_STEP) * max(needed, places) / _DIGITS_TIMES_STEP
        parts, miss = 1, excess([total * _FIRST_STEP for total in sums])
        while miss > 0 or parts < 8:
            parts, before = 2 * parts, miss
            midpoints = [_FIRST_STEP * (j + fmpq(odd, parts)) for j in cells for odd in range(1, parts, 2)]
            rows = [terms(u) for u in tracked("test nodes", midpoints)]
            sums = [sum(column, arb(0)) for column in zip(sums, *rows, strict=True)]
            miss, nodes = excess([total * _FIRST_STEP / parts for total in sums]), parts * max(len(cells), 1)
            within_budget = 2 * (before - miss) * (budget / nodes - 1)  # Each halving gains twice what the last did.
            hopeless = nodes > budget / 8 and not miss <= within_budget
            if miss > 0 and (hopeless or abs(before - miss) < 1e-3 or 2 * nodes > budget):
                return None
        # A pole at a height y is damped by exp(-2 pi scale / (y step)), so it may be too faint to see below this.
        return Line(centre, scale, scale * parts / _FIRST_STEP / 3)


def guard_bits(ratio: arb) -> int:
    """What adding a step to the centre loses, where the centre is so many steps from 0."""
    return magnitude(acb(1 + ratio.abs_upper()))


def _whole_words(bits: int) -> int:
    return -(-bits // 64) * 64


def log10(value: arb | acb) -> float:
    """Of an upper bound on the size, for planning. It is infinite for 0, and for a ball that is not finite."""
    if not value.is_finite():
        return math.inf
    return -math.inf if value.is_zero() else float(value.abs_upper().log()) / math.log(10)


@lru_cache(maxsize=20_000)
def _node(numerator: int, denominator: int, _bits: int) -> tuple[acb, acb]:
    """The point w, and K(w) dw/du over i."""
    sinh, cosh = arb(fmpq(numerator, denominator)).sinh_cosh()
    w = acb(1, sinh)
    return w, cosh * (-(w / _HORIZON).sqrt()).exp() / w.root(8)


def check_growth(sample: Sampler, centre: arb, time: arb) -> None:
    """Refuse a function that is not real, or that grows too fast to be a transform."""
    with working(400 + guard_bits(centre * time)):
        right, up = sample(acb(abs(centre) + 10**30 / time)), sample(acb(centre + 1 / time, _FAR / time))
        if any(value.abs_lower() > arb(10) ** 10_000 for value in right):
            raise GrowthError("the transform grows exponentially to the right, as an advance does; it has no inverse")
        if any(value.abs_lower() > arb(10) ** 10_000 for value in up):
            raise InversionError("the transform grows exponentially up a vertical line, so it has no inverse")
        if not all(value.is_finite() for value in right):
            raise InversionError("the transform has no value far along the real axis")
        _check_real(right)
        if not all(value.is_finite() and value.rad() < 1 + abs(value.mid()) for value in up):
            raise InversionError("the transform's terms cancel too much to be evaluated far up a vertical line")


def check_closely(sample: Sampler, centre: arb, time: arb) -> None:
    """Once a line has failed, look harder for a cause that no line further right would cure."""
    with working(400 + guard_bits(centre * time)):
        _check_real(sample(acb(abs(centre) + 3 * limits.INVERSION_REACH / time)))
    check_smoothness(sample, centre, time, order=48)


def _check_real(values: list[acb]) -> None:
    if any(value.imag.abs_lower() > value.abs_upper() / 10**100 for value in values):
        raise InversionError("the transform is not real on the real axis; invert its two parts separately")


def check_smoothness(sample: Sampler, centre: arb, time: arb, order: int = _ORDER) -> None:
    """Refuse a function that is noisy, or that has a delay, which a line further right would damp and hide.

    A difference of this order vanishes to five times as many digits, where singularities are ten million steps off.
    """
    with working(bits_for(5 * order) + order + guard_bits(centre * time)):
        near = acb(abs(centre) + 20 / time, 1 / time)
        values = sample(near)
        if any(value.is_finite() and value.contains(0) and not value.is_zero() for value in values):
            raise InversionError(
                "the transform, or the factor of one of its delays, cannot be told from 0; simplify it"
            )
        sizes = [value.abs_upper() for value in values]
        if not _is_smooth(sample, near, acb(1 / time / 10**12), sizes, order):
            raise InversionError("the function is noisy, as when a part of it is computed in machine floats")
        if not _is_smooth(sample, acb(centre + 1 / time, _FAR / time), acb(0, 1 / time), sizes, order):
            raise InversionError(
                "the transform oscillates far up a vertical line, as a delay does; "
                "a delay can be taken out only where a SymPy expression shows it as exp(-a*s)"
            )


def is_smooth_far_up(sample: Sampler, centre: arb, scale: arb) -> bool:
    """The same test for a delay, on one line."""
    with working(bits_for(6 * _ORDER) + guard_bits(centre / scale)):
        sizes = [value.abs_upper() for value in sample(acb(centre + scale, scale))]
        return _is_smooth(sample, acb(centre + scale, _FAR * scale), acb(0, scale), sizes, _ORDER)


def _is_smooth(sample: Sampler, start: acb, step: acb, sizes: list[arb], order: int) -> bool:
    weights = [(-1) ** j * math.comb(order, j) for j in range(order + 1)]
    columns = zip(*(sample(start + j * step) for j in range(order + 1)), strict=True)
    return not any(
        abs(sum(map(operator.mul, weights, column))) * 10 ** (5 * order) > size + abs(column[0])
        for column, size in zip(columns, sizes, strict=True)
    )
