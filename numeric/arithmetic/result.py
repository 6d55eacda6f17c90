"""A result: decimal digits, a bound on their error, and whether that bound is proved."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from flint import arb, fmpq, fmpz

from numeric import limits
from numeric.arithmetic.real import Real
from numeric.errors import PrecisionError


@dataclass(frozen=True, repr=False)
class Result:
    """A number rounded to `digits` significant digits; a complex one, part by part.

    `str` gives the digits, and `float`, `complex` and `mpmath.mpf` convert them.
    `certified` says that the rounding is proved correct, not just estimated to be.
    """

    real: Decimal
    imag: Decimal
    digits: int
    error_bound: Decimal
    certified: bool = True

    @property
    def error(self) -> Any:
        """An mpf that bounds the distance from each printed part to its true value; 0 if exact."""
        from mpmath import mp

        return mp.make_mpf(_binary(self.error_bound, 53, "u"))

    def __str__(self) -> str:
        return f"{self.real:g}{self.imag:+g}j" if self.imag else f"{self.real:g}"

    def __repr__(self) -> str:
        return f"<{self} +/- {self.error_bound:g}, {'certified' if self.certified else 'estimated'}>"

    def __format__(self, spec: str) -> str:
        if spec[-1:] in tuple("eEfFgG%") and not self.imag:
            return format(self.real, spec)
        return format(str(self), spec)

    def __float__(self) -> float:
        if self.imag:
            raise TypeError("this result is complex; use complex() or mpmath.mpmathify()")
        return float(self.real)

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    def _mpmath_(self, prec: int, rounding: str) -> Any:
        from mpmath import mp

        real, imag = (_binary(part, prec, rounding) for part in (self.real, self.imag))
        return mp.make_mpc((real, imag)) if self.imag else mp.make_mpf(real)

    def _repr_latex_(self) -> str:
        import re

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
        carry = (value.rest / arb(10) ** exponent + excess).floor().unique_fmpz()
        if carry is None or mantissa + carry > full:
            return None
        mantissa += carry
    error = Decimal(0) if rational and excess == fmpq(1, 2) else Decimal(f"5e{exponent - 1}")
    if mantissa == full:
        mantissa, exponent = mantissa // 10, exponent + 1
        error = error and Decimal(f"5e{exponent - 1}")
    return Decimal(f"{mantissa}e{exponent}"), error


def _mantissa_exponent(number: Decimal) -> tuple[fmpz, int]:
    sign, digits, exponent = number.as_tuple()
    return (-1) ** sign * fmpz("".join(map(str, digits))), int(exponent)


def _binary(number: Decimal, prec: int, rounding: str) -> Any:
    """A decimal as mpmath's raw float, without touching mpmath's context."""
    from mpmath import libmp

    mantissa, exponent = _mantissa_exponent(number)
    power = libmp.mpf_pow_int(libmp.ften, abs(exponent), prec + 64)
    scale = libmp.mpf_div if exponent < 0 else libmp.mpf_mul
    return scale(libmp.from_int(int(mantissa)), power, prec, rounding)
