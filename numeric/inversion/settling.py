"""From sums whose errors are not bounded to a rounded result with an error estimate."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from time import thread_time

from flint import arb

from numeric import limits
from numeric.arithmetic.plain import keeping
from numeric.arithmetic.precision import bits_for, working
from numeric.arithmetic.real import Real, plus_or_minus
from numeric.arithmetic.result import Result, rounded
from numeric.errors import InversionError
from numeric.inversion.analyticity import log10

TIE_PLACES = 40
_GUARD_PLACES, _FIRST_GAIN, _BLIND_GAIN = 6, 8, 30
_VISIBLE_PLACES = 4
"""A sum that stands so far above its own error shows how many places cancel."""


def converged(total: Callable[[int], arb], typical: float, digits: int) -> Result:
    """Sum to ever more places, until the disagreement of the last two sums no longer affects the rounding.

    `total(places)` aims at an error of 10**(typical - places).
    """
    places, gain, previous, patience = digits + _GUARD_PLACES, _FIRST_GAIN, None, 0.0
    while True:
        started = thread_time()
        current = total(places)
        spent = thread_time() - started
        patience = patience or max(limits.INVERSION_PATIENCE, 100 * spent)
        if previous is not None:
            with working(bits_for(places + TIE_PLACES)):
                value = Real.of(current + plus_or_minus(10 * abs(current - previous)))
                if (result := _estimate(value, digits)) is not None:
                    return result
        lost = typical - log10(current)
        visible = lost < places - _VISIBLE_PLACES
        if visible:
            following = max(places + gain, digits + _GUARD_PLACES + int(max(lost, 0)))
        else:  # All of it may have cancelled, so more than double the spare places.
            following = 2 * places - digits + _BLIND_GAIN
        following = min(following, digits + limits.INVERSION_SPARE_DIGITS)
        if following == places or spent * (following / places) ** 3 > patience:
            if visible:
                raise InversionError(f"the sums on different lines do not settle on {digits} digits")
            noise = int(typical) - places + _GUARD_PLACES
            raise InversionError(f"the inverse cannot be told from 0: it is below about 1e{noise}")
        places, gain, previous = following, gain * 3 // 2, current


def _estimate(value: Real, digits: int) -> Result | None:
    """The rounding; or, within 1e-40 units of a tie, that of the tie, with an error that covers both neighbours."""
    if (result := rounded((value,), digits)) is not None:
        return Result(result.real, result.imag, digits, result.error_bound, False)
    if (closer := rounded((value,), digits + TIE_PLACES)) is None:
        return None
    nearest = keeping(digits).plus(closer.real)
    return Result(nearest, closer.imag, digits, Decimal((0, (6,), nearest.adjusted() - digits)), False)
