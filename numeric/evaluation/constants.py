"""Irrational constants, kept from SymPy's numerical evaluation.

SymPy takes a constant's sign from two digits, with no bound on their error. It can believe that acosh(1 + 1e-6) is 0,
and then drop it from a sum or a polynomial. So a constant is sealed in an atom, which SymPy treats as a letter and
whose sign comes from Arb.

What stays in view is what `sympy.core.evalf` gets right. Its sums and products track their error. Its powers, exp and
log trust their argument, and work with ten guard bits. So they are safe only at a real argument in which little
cancels, and log only away from 1. No other function is taken to be safe.
"""

from __future__ import annotations

import inspect
import warnings
from decimal import Decimal
from functools import lru_cache
from typing import Any

from flint import acb, arb, fmpq
from sympy import (
    Abs,
    Add,
    Basic,
    Dummy,
    Expr,
    Float,
    Integral,
    Lambda,
    Mul,
    Pow,
    Rational,
    S,
    Symbol,
    cos,
    exp,
    log,
    pi,
    sin,
    sqrt,
)
from sympy.core.evalf import pure_complex
from sympy.core.function import Application, AppliedUndef
from sympy.core.relational import Relational
from sympy.functions.elementary.hyperbolic import HyperbolicFunction, InverseHyperbolicFunction
from sympy.functions.elementary.trigonometric import InverseTrigonometricFunction, TrigonometricFunction
from sympy.printing.precedence import precedence

from derivations.calculus.named import Named
from numeric.arithmetic.precision import steadily
from numeric.errors import DisturbedError, InputWarning
from numeric.evaluation.balls import NO_VALUE, Value
from numeric.evaluation.point import Point, StandIn, without_floats

__all__ = ["Constant", "applied", "as_typed", "enclosure", "opaque", "revealed", "rounded_floats", "substituted"]

_BITS = (64, 512, 8192)
_MOST_TERMS = 10_000
_MOST_CANCELLATION = 256  # Eight of SymPy's ten guard bits.
_LARGEST_WHOLE = 2**64
_TYPED_DIGITS = 14
_MOST_NAMED = 3

_BY_TABLE = (
    *(Pow, exp, log, Abs),
    *(TrigonometricFunction, InverseTrigonometricFunction, HyperbolicFunction, InverseHyperbolicFunction),
)
"""SymPy finds their exact values from the argument's form and sign, and never from its digits."""


class Constant(StandIn):
    """An irrational number, of which SymPy knows only what Arb has proved. Like a letter, it is not `is_number`."""

    __slots__ = ()
    is_commutative = True

    def _eval_is_complex(self) -> bool | None:
        return True if _ball(self).is_finite() else None

    def _eval_is_real(self) -> bool | None:
        return True if _is_real(self) else None

    def _eval_is_zero(self) -> bool | None:
        return False if _ball(self).is_finite() and not _ball(self).contains(0) else None

    def _eval_is_positive(self) -> bool | None:
        return True if _is_real(self) and _ball(self).real > 0 else None

    def _eval_is_negative(self) -> bool | None:
        return True if _is_real(self) and _ball(self).real < 0 else None

    def _eval_conjugate(self) -> Expr | None:
        """By its function's own rule, if it has one. The general rule would ask SymPy whether it is real."""
        if self.is_real:
            return self
        has_rule = type(self.expression)._eval_conjugate is not Expr._eval_conjugate
        mirrored = self.expression._eval_conjugate() if has_rule else None
        return None if mirrored is None else opaque(mirrored)

    def as_real_imag(self, deep: bool = True, **hints: Any) -> Any:
        """Exactly, for the powers whose parts follow from rational arithmetic alone."""
        base, exponent = self.expression.as_base_exp()
        if exponent.is_Rational and base.is_Rational and base < 0:
            return tuple(applied(Pow, -base, exponent) * applied(part, pi * exponent) for part in (cos, sin))
        if exponent.is_Integer and pure_complex(base) and all(part.is_Rational for part in pure_complex(base)):
            return self.expression.as_real_imag()
        return super().as_real_imag(deep, **hints)

    @property
    def precedence(self) -> int:
        return int(precedence(self.expression))

    def _sympystr(self, printer: Any) -> str:
        return str(printer._print(self.expression))

    _latex = _sympystr

    def _sympyrepr(self, printer: Any) -> str:
        return f"Constant({printer._print(self.expression)})"


@lru_cache(maxsize=4096, typed=True)
def opaque(expression: Basic, keep: tuple[type, ...] = ()) -> Any:
    """The same expression, with each unsafe constant sealed, and each float read as the decimal that it shows.

    Nodes of the kinds in `keep`, such as `Sum`, stay open even where they are constant.

    >>> from sympy import acosh, pi
    >>> sealed = opaque(pi + acosh(1 + Rational(1, 10**6)))
    >>> sealed.atoms(Constant), (sealed - pi).is_positive
    ({acosh(1000001/1000000)}, True)
    """
    if not expression.args:
        return without_floats(expression)
    return _rebuilt(expression, tuple(opaque(argument, keep) for argument in expression.args), keep)


def applied(function: Any, *arguments: Any) -> Expr:
    """The call of a SymPy function, `sqrt` or `Pow`, in its opaque form. Exact values stay exact.

    >>> from sympy import cos, pi, tanh
    >>> applied(cos, pi), applied(log, applied(tanh, 15)).is_negative
    (-1, True)
    """
    if function is sqrt:
        return applied(Pow, *arguments, S.Half)
    return _called(function, tuple(opaque(S(argument, strict=True)) for argument in arguments), ())


def substituted(expression: Basic, letter: Symbol, value: Expr, keep: tuple[type, ...] = ()) -> Any:
    """As `subs` on an opaque expression, but each constant that arises is sealed before SymPy can judge it."""
    free = Dummy()  # Where the letter is bound, it stays.

    def visit(node: Basic) -> Any:
        if node == free:
            return value
        return _rebuilt(node, tuple(map(visit, node.args)), keep) if node.has(free) else node

    return visit(expression.subs(letter, free))


def revealed(expression: Basic) -> Any:
    """The expression with no atom of ours, for display. Any algebra on it is unsafe again."""
    if isinstance(expression, Constant):
        return revealed(expression.expression)
    if not expression.has(Constant):
        return expression
    arguments = map(revealed, expression.args)
    if isinstance(expression, Add | Mul | Pow | Application | Relational):
        return expression.func(*arguments, evaluate=False)
    return expression.func(*arguments)


@lru_cache(maxsize=4096)
def enclosure(constant: Expr) -> Value:
    """A proved ball around a constant, which misses 0 if 8192 bits can do that; `NO_VALUE` if there is no proof."""
    for bits in _BITS:
        try:
            value = steadily(lambda: Point({}, terms=_MOST_TERMS)(constant), bits)
        except DisturbedError:
            raise
        except (ArithmeticError, NotImplementedError, ValueError):
            value = NO_VALUE
        if isinstance(value, fmpq) or (value.is_finite() and (value.is_exact() or not value.contains(0))):
            break
        if constant.has(Integral):  # Quadrature is too dear at high precision.
            break
    return value


def rounded_floats(expression: Basic) -> list[float]:
    """The machine floats that have more digits than people type, and so were probably rounded on the way here.

    >>> from sympy.abc import s
    >>> rounded_floats((0.1 / (s + 0.1)) ** 3)
    [0.0010000000000000002]
    """
    doubles = sorted(float(number) for number in expression.atoms(Float) if number._prec == 53)
    return [x for x in doubles if len(Decimal(repr(x)).normalize().as_tuple().digits) > _TYPED_DIGITS]


def as_typed(expression: Basic, keep: tuple[type, ...] = ()) -> Any:
    """A user's expression in its opaque form, with a warning if one of its floats was probably never typed."""
    if doubtful := rounded_floats(expression):
        listed = ", ".join(map(repr, doubtful[:_MOST_NAMED])) + (", ..." if len(doubtful) > _MOST_NAMED else "")
        subject = f"the float {listed} looks" if len(doubtful) == 1 else f"the floats {listed} look"
        _warn(
            f"{subject} rounded, as when SymPy computes with floats while it builds an expression. The result is for "
            "the digits shown; write each number exactly, as in Rational('0.1')"
        )
    return opaque(expression, keep)


def _warn(message: str) -> None:
    """At the user's own line, since Python shows a warning only once for each line."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("numeric."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, level)


def _rebuilt(node: Basic, arguments: tuple[Basic, ...], keep: tuple[type, ...]) -> Any:
    """The node with these opaque arguments in place of its own."""
    if isinstance(node, Application | Pow) and isinstance(node, Expr):
        return _called(node.func, arguments, keep)
    return _sealed_if_unsafe(node if arguments == node.args else node.func(*arguments), keep)


def _called(function: Any, arguments: tuple[Basic, ...], keep: tuple[type, ...]) -> Any:
    arguments = tuple(_sealed(a) if not a.has(*keep) and _cancels(a) else a for a in arguments)
    is_numerical = all(map(_is_constant, arguments)) and not issubclass(function, Named | AppliedUndef)
    if is_numerical and not issubclass(function, _BY_TABLE) and not all(a.is_Rational for a in arguments):
        call = function(*arguments, evaluate=False)
    else:
        call = function(*arguments)
    if any(opaque(argument, keep) != argument for argument in call.args):  # As when sin(I) became I sinh(1).
        return opaque(call, keep)
    return _sealed_if_unsafe(call, keep)


def _sealed_if_unsafe(node: Basic, keep: tuple[type, ...]) -> Any:
    """For a node whose arguments are opaque."""
    if not isinstance(node, Expr) or not _is_constant(node) or node.has(*keep) or _is_safe(node):
        return node
    return _sealed(node)


def _is_safe(node: Expr) -> bool:
    if node.is_Atom or node.is_Add or node.is_Mul:
        return True
    if isinstance(node, exp | Pow) and node.has(Constant):  # SymPy takes this for a formula, and never evaluates it.
        return True
    if not isinstance(node, exp | log | Pow) or node.has(Constant) or not all(map(_is_real, node.args)):
        return False
    first = _ball(node.args[0]).real
    if isinstance(node, log):
        return bool(first > 0 and abs(first - 1) * _MOST_CANCELLATION > 1)
    return bool(isinstance(node, exp) or node.exp.is_Integer or first > 0)


def _cancels(argument: Basic) -> bool:
    """Whether it is a number to SymPy, and has a sum that may be far smaller than one of its terms."""
    if not (isinstance(argument, Expr) and argument.is_number):
        return False
    sums = (factor for factor in Mul.make_args(argument) if factor.is_Add)
    return any(
        _cancels(term) or not _ball(total).abs_lower() * _MOST_CANCELLATION > _ball(term).abs_upper()
        for total in sums
        for term in total.args
    )


def _sealed(constant: Expr) -> Expr:
    value = enclosure(constant)
    if isinstance(value, arb) and value.is_integer() and abs(value) < _LARGEST_WHOLE:
        value = value.fmpq()
    return Rational(int(value.p), int(value.q)) if isinstance(value, fmpq) else Constant(constant)


def _is_constant(node: Basic) -> bool:
    return not node.free_symbols and not node.has(Named, AppliedUndef, Lambda)


def _ball(constant: Expr) -> acb:
    return steadily(lambda: acb(enclosure(constant)), _BITS[0])


def _is_real(constant: Expr) -> bool:
    return _ball(constant).is_finite() and _ball(constant).imag.is_zero()
