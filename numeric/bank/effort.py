"""Estimates of the work in a measure that evaluates the Stage 2 law many times. A unit is about a microsecond.

Only refusals depend on these, never a digit.
"""

from __future__ import annotations

from flint import fmpq

from numeric.arithmetic.inputs import as_float
from numeric.arithmetic.precision import bits_for, working
from numeric.measures.batches.orders import Finite
from numeric.measures.batches.poisson import terms_needed, weight
from numeric.measures.batches.stage2 import STEP_OVERHEAD
from numeric.measures.bessel import cutoff

_SHORT_NEWTON_STEPS, _LONG_NEWTON_STEPS = 12, 3
_A_STEP_OF_THE_WALK, _A_TERM = 3, 0.1


def of_days(lam: fmpq, mu: fmpq, gamma: fmpq, T: fmpq, days: float, digits: int, method: str = "auto") -> float:
    """The age cdf on some days, spread evenly. Those in Stage 2 cost about as much as its middle does."""
    bits = bits_for(digits)
    in_stage2 = _of_law(lam, mu, T, (gamma - T) / 2, bits, 0, method) * as_float(1 - T / gamma)
    return days * (40 + 10 * _step(bits, bits) + in_stage2)


def of_quantile(lam: fmpq, mu: fmpq, gamma: fmpq, T: fmpq, digits: int, method: str) -> float:
    """Only the last of Newton's steps are at times that are as long as the precision."""
    bits = bits_for(digits)
    short, long = (_of_law(lam, mu, T, (gamma - T) / 2, bits, length, method) for length in (0, bits))
    return _SHORT_NEWTON_STEPS * short + _LONG_NEWTON_STEPS * long


def of_least_threshold(lam: fmpq, mu: fmpq, gamma: fmpq, digits: int) -> float:
    """As a quantile; but a slope is a second value, and the steps are more, as the slope is not exact."""
    return 4 * of_quantile(lam, mu, gamma, fmpq(0), digits, "auto")


def of_batches(lam: fmpq, mu: fmpq, gamma: fmpq, orders: Finite, digits: int, walks: float, ages: float) -> float:
    """Some walks, each over the whole shelf-life, and the age cdf at some ages. That sums three series."""
    with working(bits_for(digits)):
        steps = terms_needed((lam + mu / orders.mean) * gamma) * weight()
    return steps * (walks * _A_STEP_OF_THE_WALK * (orders.largest + STEP_OVERHEAD) + ages * 3 * _A_TERM)


def _of_law(lam: fmpq, mu: fmpq, T: fmpq, x: fmpq, bits: int, time_bits: int, method: str) -> float:
    if not x:
        return 0
    if method == "inversion":
        from numeric.transforms.contour import Inversion

        return 3 * Inversion("stage2-lt", lam, mu, T, x).work(bits)
    steps = cutoff(2 * as_float(lam * mu * x * (x + T)) ** 0.5, bits)
    return steps * _step(bits, time_bits + sum(number.height_bits() for number in (lam, mu, T, x)))


def _step(bits: int, multiplier_bits: int) -> float:
    """One step of the Bessel recurrence, as measured."""
    return float(1 + bits / 4500 * (1 + (min(multiplier_bits, bits) / 64) ** 0.6))
