"""The series behind both Poisson tails, with every truncation bounded.

For a rational y > 0 put z = 2 sqrt(y) and t_k = sum_j y^j / (j! (j+k)!) = I_k(z) / (z/2)^k.
One backward recurrence, t_(k-1) = k t_k + y t_(k+1), gives t_1, t_2 and any number of sums
sum_(k>=2) m^k t_k with m^2 <= y. All its terms are positive, so the balls stay tight.

The recurrence starts from t_(K+1) = 0 and is scaled to the true t_0 (Miller's method).
Measured as I_k, its error e_k obeys e_(k+1) = e_(k-1) - (2k/z) e_k with e_0 = 0, so the signs
alternate and |e_(k+1)| = |e_(k-1)| + (2k/z)|e_k|. As e_(K+1) = I_(K+1), no error exceeds
(1 + z/2K) I_(K+1). The terms past K are bounded by I_k(z) <= exp(z cosh u - k u), for any u > 0.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, ctx, fmpq

from numeric.arithmetic.real import plus_or_minus
from numeric.running.progress import tracked

_LONG_SERIES = 5_000


class BesselSums(NamedTuple):
    first: tuple[arb, arb, arb]
    """t_0, t_1 and t_2."""
    tails: tuple[arb, arb]
    """sum_(k>=2) m^k t_k for each of the two m."""


def bessel_sums(y: fmpq, weights: Sequence[fmpq], last: int | None = None) -> BesselSums:
    """Enclose t_0, t_1, t_2 and the two weighted sums; `last` overrides the cut-off K."""
    if not y:
        return BesselSums((arb(1), arb(1), arb(1) / 2), (arb(0), arb(0)))
    half_z = arb(y).sqrt()
    last = last or cutoff(2 * float(half_z), ctx.prec)

    # With t_k = unit^k s_k every multiplier is an integer, so a step costs linear time.
    unit = math.lcm(*(int(number.q) for number in (y, *weights)))
    square, step = arb(y * unit**2), arb(unit)
    m1, m2 = (arb(weight * unit) for weight in weights)
    two_sums = weights[0] != weights[1]
    factor, above, here, sum1, sum2 = step * last, arb(0), arb(1), arb(0), arb(0)
    for _ in tracked("terms", range(last - 1)) if last > _LONG_SERIES else range(last - 1):
        sum1 = sum1 * m1 + here
        if two_sums:
            sum2 = sum2 * m2 + here
        above, here = here, factor * here + square * above
        factor -= step
    t0 = arb(y).hypgeom_0f1(1)
    scale = t0 / (step * here + square * above)

    u = ((last + 1) / (2 * half_z)).asinh().mid()
    beyond = (2 * half_z * u.cosh() - (last + 1) * u).exp()
    each = plus_or_minus(beyond * (1 + half_z / last))
    summed = each * last + plus_or_minus(beyond / (-u).expm1())
    tail1, tail2 = (
        total * m * m * scale + summed * (weight * weight / y)
        for total, m, weight in ((sum1, m1, weights[0]), (sum2 if two_sums else sum1, m2, weights[1]))
    )
    t1 = here * step * scale + each / half_z
    t2 = above * step * step * scale + each / y
    return BesselSums((t0, t1, t2), (tail1, tail2))


def cutoff(z: float, bits: int) -> int:
    """A K at which the bounds fall below a precision. Only speed depends on this guess."""
    z = max(z, 1e-30)
    goal = max(bits - 24, 0) * math.log(2) + 2 * abs(math.log(z)) + 5
    k = math.sqrt(2 * z * goal) + 2
    for _ in range(4):
        slope = math.asinh(k / z)
        k -= (k * slope - math.hypot(k, z) + z - goal) / slope
    return int(k) + 3
