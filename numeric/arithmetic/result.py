"""A result: decimal digits, a bound on their error, and whether that bound is proved."""

from __future__ import annotations

import re
from decimal import Decimal
from typing import Any

from flint import arb, fmpq, fmpz

from numeric import limits
from numeric.arithmetic.plain import PlainNumber, binary
from numeric.arithmetic.real import Real
from numeric.errors import PrecisionError

_LONGEST_TIE_BITS = 20 * limits.DIGITS


class Result(PlainNumber):
    """A number rounded to `digits` significant digits; a complex one, part by part.

    It behaves as the number that it prints. Arithmetic on it gives a `PlainNumber`.
    `certified` says that the rounding is proved correct, not just estimated to be.
    """

    error_bound: Decimal
    certified: bool

    def __init__(self, real: Decimal, imag: Decimal, digits: int, error_bound: Decimal, certified: bool = True) -> None:
        vars(self).update(real=real, imag=imag, digits=digits, error_bound=error_bound, certified=certified)

    @property
    def error(self) -> Any:
        """An mpf that bounds the distance from each printed part to its true value; 0 if known to be exact."""
        from mpmath import mp

        return mp.make_mpf(binary(self.error_bound, 53, "u"))

    def __repr__(self) -> str:
        return f"<{self} +/- {self.error_bound:g}, {'certified' if self.certified else 'estimated'}>"

    def _repr_latex_(self) -> str:
        number = re.sub(r"e\+?(-?\d+)", r" \\times 10^{\1}", str(self)).replace("j", r"\,i")
        return rf"${number}\quad\text{{({'certified' if self.certified else 'estimated'})}}$"


def rounded(parts: tuple[Real, ...], digits: int) -> Result | None:
    """Round a real, or a real and an imaginary part; None while a ball is too wide to decide."""
    values, errors = [Decimal(0), Decimal(0)], []
    for place, part in enumerate(parts):
        outcome = _round(part, digits)
        if outcome is None:
            return None
        values[place] = outcome[0]
        errors.append(outcome[1])
    return Result(values[0], values[1], digits, max(errors))


def _round(value: Real, digits: int) -> tuple[Decimal, Decimal] | None:
    """The nearest decimal, ties to even, and half its last place (0 if it is exact)."""
    if value.rest.is_exact() and value.rest.is_finite() and abs(value.rest.man_exp()[1]) < _LONGEST_TIE_BITS:
        value = Real(value.exact + value.rest.fmpq())  # A ball of radius 0 is a rational, and may be a tie.
    rational, ball = value.rest.is_zero(), value.ball
    if rational and not value.exact:
        return Decimal(0), Decimal(0)
    if ball < 0:
        outcome = _round(-value, digits)
        return outcome and (outcome[0].copy_negate(), outcome[1])
    if not (ball > 0 and ball.is_finite()):
        return None

    # Never an overestimate of the decade, which would round 0.996 to 1.0 and not to 1.00.
    decade = int((ball.lower().log() / arb.const_log10()).lower().floor().mid().fmpz())
    if abs(decade) > limits.RESULT_EXPONENT:
        if ball.rel_accuracy_bits() < 1:
            return None
        raise PrecisionError(f"the value's decimal exponent is past the limit of {limits.RESULT_EXPONENT:.0e}")
    full = fmpz(10) ** digits
    exponent = decade - digits + 1
    if ball / arb(10) ** exponent > full:
        exponent += 1

    shifted = (value.exact / fmpq(10) ** exponent if value.exact else fmpq(0)) + fmpq(1, 2)
    mantissa = shifted.floor()
    excess = shifted - mantissa
    if rational:
        mantissa -= mantissa % 2 if excess == 0 else 0
    else:
        beyond = value.rest / arb(10) ** exponent + excess
        carry = beyond.floor().unique_fmpz()
        if carry is None or beyond.contains(carry) or mantissa + carry > full:  # To touch an integer is to touch a tie.
            return None
        mantissa += carry
    error = Decimal(0) if rational and excess == fmpq(1, 2) else Decimal(f"5e{exponent - 1}")
    if mantissa == full:
        mantissa, exponent = mantissa // 10, exponent + 1
        error = error and Decimal(f"5e{exponent - 1}")
    return Decimal(f"{mantissa}e{exponent}"), error
