"""The mean of a user's risk curve, which is certified only if the curve's own values are exact or enclosed."""

from __future__ import annotations

from collections.abc import Callable
from decimal import ROUND_UP, Decimal, getcontext, localcontext
from functools import partial
from numbers import Rational
from numbers import Real as Floating
from typing import Any

from flint import arb, ctx, fmpq

from numeric.arithmetic.inputs import as_fraction, as_text, exact
from numeric.arithmetic.plain import PlainNumber, context, keeping
from numeric.arithmetic.real import UNKNOWN, Real
from numeric.arithmetic.result import Result
from numeric.bank.risk import ILLUSTRATIONS, RiskCurve, resolved
from numeric.errors import InputError, PrecisionError, quoted

_ROUNDINGS = 16
"""The rounding errors that are supposed to add up in one value of a curve that computes in floats."""


def mean_risk(curve: RiskCurve, mean: Callable[[Callable[[fmpq], Real]], Result]) -> Result:
    """Apply a certified mean to J, and withdraw the certificate if J's own values are rounded."""
    function = _Curve(resolved(curve))
    try:
        result = mean(function)
    except PrecisionError as error:
        if not function.has_balls:
            raise
        raise PrecisionError(f"{error}; the risk curve's balls must shrink as flint's ctx.prec rises") from None
    return result if function.doubt is None else _estimated(result, function.doubt)


class _Curve:
    """J as a function of an exact age, at the current precision. It remembers how good its values were."""

    def __init__(self, function: Any) -> None:
        if getattr(function, "is_Function", False) and len(getattr(function, "variables", ())) == 1:
            function = function.expr  # A SymPy Lambda.
        if isinstance(function, type):  # Such as SymPy's `exp`, which is no expression until it is called.
            function = partial(function)
        if hasattr(function, "free_symbols"):
            if len(function.free_symbols) > 1:
                raise InputError("a risk curve in SymPy must have one variable, the age")
        elif not callable(function) and not isinstance(function, str):
            raise InputError("the risk curve must be a name, a file, points, a SymPy expression or a function")
        self._function = function
        self.has_balls = False
        self.doubt: Decimal | None = None
        """The largest estimated error of a value, if any was rounded. It holds for their mean too."""

    def __call__(self, age: fmpq) -> Real:
        if isinstance(self._function, str):
            return Real(ILLUSTRATIONS[self._function](age))
        if hasattr(self._function, "free_symbols"):  # Its floats are coefficients as typed, not rounded values.
            return _from_sympy(self._function, age)
        try:
            with ctx.workprec(ctx.prec):  # The function is free to set a precision of its own.
                value = self._function(as_fraction(age))
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
            if isinstance(error, InputError):
                raise
            raise InputError(
                f"the risk curve fails at age {as_text(age)}, which it gets as a Fraction: {error}"
            ) from error
        return self._enclosed(value[()] if getattr(value, "ndim", None) == 0 else value)

    def _enclosed(self, value: Any) -> Real:
        if isinstance(value, arb):
            self.has_balls = True
            return Real.of(value)
        if getattr(value, "free_symbols", None):
            raise InputError(f"the risk curve must return a number, but returned {quoted(value)}")
        is_sympy = hasattr(value, "free_symbols")
        number = _from_sympy(value, fmpq(0)) if is_sympy else Real(exact("the risk curve's value", value))
        if (doubt := _rounding_error(value)) is not None:
            self.doubt = max(doubt, self.doubt or doubt)
        return number


def _rounding_error(value: Any) -> Decimal | None:
    """An estimate for a value that was computed to a fixed precision, and None for one that is exact."""
    if isinstance(value, PlainNumber):
        relative = 10.0 ** -min(value.digits, 300)
    elif isinstance(value, Decimal) and len(value.as_tuple().digits) >= getcontext().prec:
        relative = 10.0 ** -min(getcontext().prec, 300)
    elif hasattr(value, "free_symbols"):
        from sympy import Float

        if not value.has(Float):
            return None
        relative = 2.0 ** -min(1000, *(number._prec for number in value.atoms(Float)))
        value = Decimal(str(abs(value.evalf(5))))
    elif isinstance(value, Floating) and not isinstance(value, Rational):
        relative = {2: 2.0**-11, 4: 2.0**-24}.get(getattr(value, "itemsize", 8), 2.0**-53)
        # A difference such as 1 - exp(-x) keeps the absolute error of its terms, which shows as trailing zero bits.
        with context(3):
            last_bit = Decimal(bool(value)) / float(value).as_integer_ratio()[1]
            return _ROUNDINGS * max(abs(Decimal(str(value))) * Decimal(relative), min(last_bit, Decimal(relative)))
    else:
        return None
    with context(3):
        return _ROUNDINGS * Decimal(abs(value.real)) * 10 * Decimal(relative)


def _estimated(result: Result, doubt: Decimal) -> Result:
    """Keep the digits that the doubt leaves standing."""
    known = result.real.adjusted() - doubt.adjusted() if doubt and result.real else result.digits
    digits = max(1, min(result.digits, known))
    value = keeping(digits).plus(result.real)
    with localcontext(keeping(2, ROUND_UP)):
        error = abs(value - result.real) + result.error_bound + doubt
    return Result(value, result.imag, digits, error, certified=False)


def _from_sympy(expression: Any, age: fmpq) -> Real:
    from sympy import Sum, oo

    from numeric.evaluation.point import Point, without_floats

    if expression.has(oo) and expression.has(Sum):
        raise InputError("the risk curve has an infinite sum, whose value cannot be certified")
    try:
        return Real.of(Point(dict.fromkeys(expression.free_symbols, age))(without_floats(expression)))
    except PrecisionError:
        return UNKNOWN
    except (NotImplementedError, ValueError, TypeError, ZeroDivisionError) as error:
        raise InputError(f"the risk curve cannot be evaluated at age {as_text(age)}: {error}") from None
