"""A decimal number, real or complex, that keeps its digits in arithmetic whatever any library's precision is."""

from __future__ import annotations

import math
import numbers
import operator
import re
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal, Inexact, getcontext, localcontext
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpz

_GUARD_DIGITS = 5
_SPARE_DIGITS = 1_000  # A sum is kept exact if it has no more digits than this beyond those of its terms.
_LONGEST_QUOTIENT = 1_000_000
_ZERO = Decimal(0)

_Pair: TypeAlias = tuple[Decimal, Decimal]


class _Operand(NamedTuple):
    """Any number of Python's, exactly, as (real + i imag) / denominator."""

    real: Decimal
    imag: Decimal = _ZERO
    denominator: int = 1

    def pair(self) -> _Pair:
        return (self.real, self.imag) if self.denominator == 1 else (self.real / self.denominator, _ZERO)


def _operand(value: Any) -> _Operand | None:
    """A float means the decimal that it shows, here as everywhere."""
    if isinstance(value, PlainNumber | Decimal):
        return _Operand(value.real, value.imag)
    if isinstance(value, numbers.Rational | fmpq | fmpz):
        return _Operand(Decimal(int(value.numerator)), denominator=int(value.denominator))
    if isinstance(value, numbers.Complex) and hasattr(value, "imag"):  # SymPy's floats have none.
        return _Operand(Decimal(str(value.real)), Decimal(str(value.imag)) or _ZERO)
    return None


def of_mpmath(value: Any) -> bool:
    return hasattr(value, "context") and (hasattr(value, "_mpf_") or hasattr(value, "_mpc_"))


def keeping(digits: int, rounding: str = ROUND_HALF_EVEN) -> Context:
    """Decimal arithmetic that owes nothing to the caller's context."""
    return Context(digits, rounding, MIN_EMIN, MAX_EMAX, clamp=0, flags=[], traps=[])


def context(digits: int = MAX_PREC) -> AbstractContextManager[Context]:
    """The same for a block; by default it is exact."""
    return localcontext(keeping(digits))


def _multiply(a: _Pair, b: _Pair) -> _Pair:
    return (a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]) if a[1] or b[1] else (a[0] * b[0], _ZERO)


def _divide(a: _Pair, b: _Pair) -> _Pair:
    if not any(b):
        raise ZeroDivisionError("division by zero")
    if b[1]:
        conjugate = b[0], -b[1]
        a, b = _multiply(a, conjugate), _multiply(b, conjugate)
    return a[0] / b[0], a[1] / b[0]


def _divided_with_remainder(a: _Pair, b: _Pair) -> tuple[Decimal, Decimal]:
    if a[1] or b[1]:
        raise TypeError("a complex number has no floor")
    if not b[0]:
        raise ZeroDivisionError("division by zero")
    if a[0] and a[0].adjusted() - b[0].adjusted() > _LONGEST_QUOTIENT:
        raise OverflowError(f"the quotient has more than {_LONGEST_QUOTIENT} digits")
    with context():
        quotient, left = divmod(a[0], b[0])  # Decimal's quotient is cut towards 0.
    return (quotient - 1, left + b[0]) if left and (left < 0) != (b[0] < 0) else (quotient, left)


def _power(a: _Pair, b: _Pair) -> _Pair:
    from mpmath import libmp

    if not any(a) and b[0] < 0:
        raise ZeroDivisionError("zero to a negative power")
    if any(a) and not (a[1] or b[1]) and b[0] == b[0].to_integral_value():
        return a[0] ** b[0], _ZERO
    digits = getcontext().prec - _GUARD_DIGITS
    bits = libmp.dps_to_prec(digits) + 64
    base, exponent = (tuple(binary(part, bits, "n") for part in pair) for pair in (a, b))
    real, imag = (Decimal(libmp.to_str(part, digits)) for part in libmp.mpc_pow(base, exponent, bits))
    return real, imag


_KEPT_EXACT = (operator.add, operator.sub, operator.floordiv, operator.mod)


def _computed(operation: Callable[[Any, Any], Any], a: _Operand, b: _Operand) -> _Pair:
    if operation not in _KEPT_EXACT:
        return {operator.mul: _multiply, operator.truediv: _divide, operator.pow: _power}[operation](a.pair(), b.pair())
    # A sum or a floor can magnify the least rounding of a fraction, so these work over a common denominator.
    with context():
        x, y = (a.real * b.denominator, a.imag * b.denominator), (b.real * a.denominator, b.imag * a.denominator)
    if operation is operator.floordiv:
        return +_divided_with_remainder(x, y)[0], _ZERO
    parts = (_divided_with_remainder(x, y)[1], _ZERO) if operation is operator.mod else map(operation, x, y)
    real, imag = (part / (a.denominator * b.denominator) for part in parts)
    return real, imag


def _arithmetic(operation: Callable[[Any, Any], Any]) -> tuple[Callable[[Any, Any], Any], Callable[[Any, Any], Any]]:
    """An operator and its reflection."""

    def apply(left: Any, right: Any) -> Any:
        digits = max(side.digits for side in (left, right) if isinstance(side, PlainNumber))
        if of_mpmath(left) or of_mpmath(right):
            return _in_mpmath(operation, left, right, digits)
        a, b = _operand(left), _operand(right)
        if a is None or b is None:
            return NotImplemented
        if not all(part.is_finite() for part in (*a[:2], *b[:2])):
            return operation(*(complex(*map(float, side[:2])) if side.imag else float(side.real) for side in (a, b)))
        with context(digits + _SPARE_DIGITS) as wide:
            real, imag = _computed(operation, a, b)
            if wide.flags[Inexact] or operation not in _KEPT_EXACT:
                wide.prec = digits + _GUARD_DIGITS
            return PlainNumber(+real or _ZERO, +imag or _ZERO, digits)

    return apply, lambda right, left: apply(left, right)


def _in_mpmath(operation: Callable[[Any, Any], Any], left: Any, right: Any, digits: int) -> Any:
    """With one of mpmath's numbers the answer is one too, of at least our digits."""
    owner = (left if of_mpmath(left) else right).context
    private = owner.clone()
    private.dps = max(owner.dps, digits + _GUARD_DIGITS)
    return owner.convert(operation(private.convert(left), private.convert(right)))


def _comparison(test: Callable[[Any, Any], bool]) -> Callable[[PlainNumber, Any], Any]:
    def compare(self: PlainNumber, other: Any) -> Any:
        if of_mpmath(other):  # As mpmath compares: in binary, and to every bit that its number has.
            bits = max(other.context.prec, other.real._mpf_[3], other.imag._mpf_[3])
            return test(self._mpmath_(bits, "n"), other)
        if (theirs := _operand(other)) is None:
            return NotImplemented
        if test is not operator.eq and (self.imag or theirs.imag):
            raise TypeError("complex numbers have no order")
        with context():
            same_imag = self.imag == theirs.imag
            return same_imag and test(self.real * theirs.denominator, theirs.real)

    return compare


def _function(of_decimal: Callable[[Decimal], Decimal]) -> Callable[[PlainNumber], Any]:
    def apply(self: PlainNumber) -> Any:
        with context(self.digits + _GUARD_DIGITS):
            value = of_decimal(self._real_only())
        return PlainNumber(value, _ZERO, self.digits) if value.is_finite() else float(value)

    return apply


class PlainNumber:
    """What arithmetic on results gives: digits, with no claim about their error.

    Sums, floors and remainders are exact. Anything else keeps five digits more than the longest result in it.
    """

    real: Decimal
    imag: Decimal
    digits: int

    # Not a dataclass, which pandas would take apart into its fields.
    def __init__(self, real: Decimal, imag: Decimal, digits: int) -> None:
        vars(self).update(real=real, imag=imag, digits=digits)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a number cannot be changed, so {name} cannot be set")

    __add__, __radd__ = _arithmetic(operator.add)
    __sub__, __rsub__ = _arithmetic(operator.sub)
    __mul__, __rmul__ = _arithmetic(operator.mul)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv)
    __floordiv__, __rfloordiv__ = _arithmetic(operator.floordiv)
    __mod__, __rmod__ = _arithmetic(operator.mod)
    __pow__, _as_exponent = _arithmetic(operator.pow)

    def __rpow__(self, base: Any) -> Any:
        # Python 3.11 computes `fraction ** self` as `float(fraction) ** self`, with no hook. The float alone does not
        # show that it was rounded, and a float that the user typed is welcome. So take the fraction from the caller.
        caller = sys._getframe(1)
        if caller.f_code is Fraction.__pow__.__code__:
            base = caller.f_locals[caller.f_code.co_varnames[0]]
        return self._as_exponent(base)

    def __divmod__(self, other: Any) -> tuple[Any, Any]:
        return self // other, self % other

    def __rdivmod__(self, other: Any) -> tuple[Any, Any]:
        return other // self, other % self

    __eq__ = _comparison(operator.eq)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)

    def __hash__(self) -> int:
        """As Python hashes an equal int, Fraction, Decimal or complex."""
        half = 1 << (sys.hash_info.width - 1)
        return (hash(self.real) + sys.hash_info.imag * hash(self.imag) + half) % (2 * half) - half

    def __bool__(self) -> bool:
        return bool(self.real or self.imag)

    def __pos__(self) -> PlainNumber:
        return PlainNumber(self.real, self.imag, self.digits)

    def __neg__(self) -> PlainNumber:
        with context():
            return PlainNumber(-self.real, -self.imag, self.digits)

    def conjugate(self) -> PlainNumber:
        return PlainNumber(self.real, (-self).imag, self.digits)

    def __abs__(self) -> PlainNumber:
        with context(self.digits + _GUARD_DIGITS):
            size = (self.real**2 + self.imag**2).sqrt() if self.imag else self.real.copy_abs()
        return PlainNumber(size, _ZERO, self.digits)

    def __round__(self, places: int | None = None) -> Any:
        if places is None:
            return round(self._real_only())
        with context():  # A part that has fewer places gains no zeros, which would pass for digits.
            real, imag = (+round(x, min(places, -int(x.as_tuple().exponent))) for x in (self.real, self.imag))
        return PlainNumber(real, imag, self.digits)

    def __floor__(self) -> int:
        return math.floor(self._real_only())

    def __ceil__(self) -> int:
        return math.ceil(self._real_only())

    def __int__(self) -> int:
        return int(self._real_only())

    __trunc__ = __int__

    def __float__(self) -> float:
        return float(self._real_only())

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    def as_integer_ratio(self) -> tuple[int, int]:
        return self._real_only().as_integer_ratio()

    def _real_only(self) -> Decimal:
        if self.imag:
            raise TypeError("this result is complex; use complex() or mpmath.mpmathify()")
        return self.real

    def __str__(self) -> str:
        return f"{self.real:g}{self.imag:+g}j" if self.imag else f"{self.real:g}"

    def __repr__(self) -> str:
        return str(self)

    def __format__(self, spec: str) -> str:
        """A specification that only pads is that of the printed text; any other is that of a `Decimal`."""
        if re.fullmatch(r"(.?[<>^])?([1-9]\d*)?|.*s", spec):
            return format(str(self), spec)
        with context():
            spec += "" if spec[-1] in "eEfFgGn%" else "g"
            if not self.imag:
                return format(self.real, spec)
            return f"{self.real:{spec}}{'-' if self.imag < 0 else '+'}{format(abs(self.imag), spec).lstrip('+ ')}j"

    # The hooks by which mpmath, SymPy and NumPy take a foreign number.

    shape = ()

    # NumPy applies a function to a column of objects by calling the method of that name.
    exp, log, log10, sqrt = map(_function, (Decimal.exp, Decimal.ln, Decimal.log10, Decimal.sqrt))

    def _mpmath_(self, prec: int, rounding: str) -> Any:
        from mpmath import mp

        real, imag = (binary(part, prec, rounding) for part in (self.real, self.imag))
        return mp.make_mpc((real, imag)) if self.imag else mp.make_mpf(real)

    def _sympy_(self) -> Any:
        from mpmath import libmp
        from sympy import Float, I

        bits = libmp.dps_to_prec(max(self.digits, len(self.real.as_tuple().digits)))
        real, imag = (Float(binary(part, bits, "n"), precision=bits) for part in (self.real, self.imag))
        return real + imag * I if self.imag else real

    def __array_ufunc__(self, function: Any, method: str, *inputs: Any, **options: Any) -> Any:
        """NumPy's operators keep the digits. Its other functions, such as `exp` and `isnan`, work in doubles."""
        import numpy

        if function.__name__ in _NUMPY_OPERATORS and "out" not in options:
            given = [numpy.array(x, dtype=object) if isinstance(x, PlainNumber) else x for x in inputs]
            return getattr(function, method)(*given, **options)
        return getattr(function, method)(*_in_doubles(inputs), **options)

    def __array_function__(self, function: Any, types: Any, inputs: tuple[Any, ...], options: dict[str, Any]) -> Any:
        return function(*_in_doubles(inputs), **{name: _in_doubles(value) for name, value in options.items()})


_NUMPY_OPERATORS = {
    *("add", "subtract", "multiply", "divide", "floor_divide", "remainder", "power", "negative", "absolute"),
    *("equal", "not_equal", "less", "less_equal", "greater", "greater_equal"),
}

numbers.Complex.register(PlainNumber)


def _in_doubles(value: Any) -> Any:
    if isinstance(value, PlainNumber):
        return complex(value) if value.imag else float(value)
    return type(value)(map(_in_doubles, value)) if type(value) in (list, tuple) else value


def binary(number: Decimal, prec: int, rounding: str) -> Any:
    """A decimal as mpmath's raw float, without touching mpmath's context."""
    from mpmath import libmp

    sign, digits, exponent = number.as_tuple()
    mantissa = (-1) ** sign * fmpz("".join(map(str, digits)))
    power = libmp.mpf_pow_int(libmp.ften, abs(int(exponent)), prec + 64)
    scale = libmp.mpf_div if int(exponent) < 0 else libmp.mpf_mul
    return scale(libmp.from_int(int(mantissa)), power, prec, rounding)
