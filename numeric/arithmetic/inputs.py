"""Exact numbers from what users type: `0.98`, `49/50` and `9.8e-1` are one rational."""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple, TypeAlias

from flint import arb, fmpq

from numeric import limits
from numeric.errors import InputError, quoted

Number: TypeAlias = int | float | str | Fraction | Decimal

UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_DECIMAL = re.compile(rf"[+-]?{UNSIGNED}")
_LARGEST = fmpq(10) ** limits.NUMBER_EXPONENT
_SMALLEST = 1 / _LARGEST
_LONGEST_BITS = 4 * (limits.NUMBER_LENGTH + limits.NUMBER_EXPONENT)


class Gaussian(NamedTuple):
    """An exact complex number."""

    real: fmpq
    imag: fmpq


def exact(name: str, value: Any) -> fmpq:
    """The rational that `value` denotes. A float means the decimal that its repr shows."""
    if isinstance(value, bool):
        raise _not_a_number(name, value)
    if isinstance(value, arb) and not (value.is_exact() and value.is_finite()):
        raise InputError(f"{name} must be exact, but is a ball with a radius; give it as text or as a Fraction")
    if isinstance(value, Rational | fmpq):
        number = Fraction(int(value.numerator), int(value.denominator))
    elif hasattr(value, "_mpf_") and not hasattr(value, "is_Float"):
        sign, mantissa, exponent, bits = value._mpf_
        if bits < 0:
            raise _not_a_number(name, value)
        if abs(exponent) > _LONGEST_BITS:
            raise _out_of_range(name)
        number = (-1) ** sign * int(mantissa) * Fraction(2) ** exponent
    else:
        number = _typed(name, float.__repr__(value) if isinstance(value, float) else str(value))
    found = fmpq(number.numerator, number.denominator)
    if found.height_bits() > _LONGEST_BITS or (found and not _SMALLEST <= abs(found) <= _LARGEST):
        raise _out_of_range(name)
    return found


def nonnegative(name: str, value: Any) -> fmpq:
    number = exact(name, value)
    if number < 0:
        raise InputError(f"{name} must not be negative, but is {quoted(value)}")
    return number


def positive(name: str, value: Any) -> fmpq:
    number = exact(name, value)
    if number <= 0:
        raise InputError(f"{name} must be positive, but is {quoted(value)}")
    return number


def whole(name: str, value: Any, least: int, most: int) -> int:
    number = exact(name, value)
    if number.q != 1 or number < least:
        raise InputError(f"{name} must be a whole number of at least {least}, but is {quoted(value)}")
    if number > most:
        raise InputError(f"{name} is {quoted(value)}, past the limit of {most}")
    return int(number.p)


def significant_digits(value: Any) -> int:
    return whole("digits", value, 1, limits.DIGITS)


def exact_complex(name: str, value: Any) -> Gaussian:
    """The Gaussian rational that `value` denotes: `2`, `1/2+3j`, `-0.5i`, `(1,2)`, or a complex number."""
    if isinstance(value, Gaussian):
        return value
    if hasattr(value, "as_real_imag"):
        parts = value.as_real_imag()
    elif hasattr(value, "imag") and not isinstance(value, bool):
        parts = value.real, value.imag
    else:
        parts = complex_parts(value) if isinstance(value, str) else (value, 0)
    try:
        return Gaussian(exact(name, parts[0]), exact(name, parts[1]))
    except InputError as error:
        if "must be a finite number" not in str(error):  # It is a number, and the message says what is wrong with it.
            raise
        raise InputError(f"{name} must be a number such as 0.5 or 1+2j, but is {quoted(value)}") from None


def complex_parts(text: str) -> tuple[str, str]:
    """Split `a+bj` as Python, R, MATLAB, Julia and spreadsheets write it, or `(a,b)` as C++ and Fortran do."""
    text = re.sub(r" ?([+-]) ?", r"\1", " ".join(text.replace("\N{MINUS SIGN}", "-").split()))
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1].strip()
        if text.count(",") == 1:
            real, imag = text.split(",")
            return real.strip(), imag.strip()
    unit = re.search(r"\*?(im|[ijIJ])$", text)
    if not unit:
        return text, "0"
    text = text[: unit.start()]
    signs = [match.start() for match in re.finditer(r"(?<![eEdD])[+-]", text)]
    cut = signs[-1] if signs else 0
    real, imag = text[:cut] or "0", text[cut:]
    return real, imag + "1" if imag in ("", "+", "-") else imag


def as_text(number: fmpq | Fraction | Gaussian) -> str:
    """The exact text of a number: a decimal if it has one, else a fraction."""
    if isinstance(number, Gaussian):
        if number.imag == 0:
            return as_text(number.real)
        return f"{as_text(number.real)}{'-' if number.imag < 0 else '+'}{as_text(abs(number.imag))}j"
    number = fmpq(number.numerator, number.denominator)
    places = number.q.bit_length()
    scaled = number * 10**places
    if scaled.q != 1:
        return str(number)
    digits = str(scaled.p)
    surplus = min(places, len(digits) - len(digits.rstrip("0")))
    decimal = f"{Decimal(f'{digits[: len(digits) - surplus]}e{surplus - places}'):g}" if number else "0"
    return decimal if len(decimal) <= limits.NUMBER_LENGTH else str(number)


def as_fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def as_float(number: fmpq, most: int = 10**300) -> float:
    """For a clock or a picture, never for a result."""
    return float(as_fraction(min(number, fmpq(most))))


def _typed(name: str, text: str) -> Fraction:
    if len(text) > limits.NUMBER_LENGTH:
        raise InputError(f"{name} is longer than the limit of {limits.NUMBER_LENGTH} characters")
    parts = [part.strip() for part in text.replace("\N{MINUS SIGN}", "-").split("/")]
    if len(parts) > 2 or not all(_DECIMAL.fullmatch(part) for part in parts):
        raise _not_a_number(name, text)
    for part in parts:
        # Checked on the text: building 10**999999999 would take hours.
        if abs(int(part.lower().partition("e")[2] or 0)) > limits.NUMBER_EXPONENT + limits.NUMBER_LENGTH:
            raise _out_of_range(name)
    top, bottom = (Fraction(Decimal(part)) for part in [*parts, "1"][:2])
    if not bottom:
        raise _not_a_number(name, text)
    return top / bottom


def _not_a_number(name: str, value: object) -> InputError:
    return InputError(f"{name} must be a finite number such as 2, 0.98 or 49/50, but is {quoted(value)}")


def _out_of_range(name: str) -> InputError:
    return InputError(
        f"{name} is past the limit on the size of a number: 1e-{limits.NUMBER_EXPONENT} to "
        f"1e{limits.NUMBER_EXPONENT}, in {limits.NUMBER_LENGTH} characters"
    )
