"""Arithmetic, the elementary functions, and definitions by cases.

A rule reduces its node's arguments, discharges its own side conditions in the scope, and returns an equal term.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy
from sympy import Add, Dummy, Expr, Mul, Piecewise, Pow, S, cos, erf, exp, expand, floor, gamma, log, sin
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from numeric.evaluation.constants import Constant, applied
from numeric.evaluation.functions import FUNCTIONS
from proofs_check.kernel.basis.failures import NoValueError, StuckError, UndeterminedError
from proofs_check.kernel.basis.nodes import Difference, Total, is_constant
from proofs_check.kernel.basis.scope import Scope, reduction
from proofs_check.kernel.basis.signs import NONNEGATIVE, NONPOSITIVE, NONZERO, POSITIVE, REAL, RELATIONS, ZERO
from proofs_check.kernel.basis.statements import Values

_LARGEST_MODULUS = 12


@reduction.register(sympy.Rational)
@reduction.register(sympy.NumberSymbol)
@reduction.register(type(sympy.I))
def _number(node: Expr, scope: Scope, values: Values) -> Expr:
    """A number is reduced already. A float or an infinity has no rule."""
    return node


@reduction.register
def _sealed_constant(node: Constant, scope: Scope, values: Values) -> Expr:
    """The rules see inside it. What they build is sealed again."""
    return scope.reduce(node.expression)


@reduction.register(type(S.NaN))
@reduction.register(type(S.ComplexInfinity))
def _undefined(node: Expr, scope: Scope, values: Values) -> Expr:
    """What SymPy makes of 0/0 and 1/0."""
    raise NoValueError("it divides by zero")


@reduction.register(Add)
@reduction.register(Mul)
def _arithmetic(node: Expr, scope: Scope, values: Values) -> Expr:
    """The sum or the product of the reduced parts."""
    return node.func(*(scope.reduce(argument, values) for argument in node.args))


@reduction.register
def _difference(node: Difference, scope: Scope, values: Values) -> Expr:
    """Each side is reduced, and so shown to exist, before anything cancels."""
    left, right = (scope.reduce(side, values) for side in node.args)
    return left - right


def evaluated(function: Any, *arguments: Expr) -> Expr:
    """SymPy's call. At constants it is sealed, so that SymPy never takes its sign from a few digits.

    >>> evaluated(acosh, 1 + Rational(1, 10**6)).is_positive
    True
    """
    call = applied(function, *arguments) if all(map(is_constant, arguments)) else function(*arguments)
    outside_sums = call.xreplace({total: Dummy() for total in call.atoms(Total)})
    if outside_sums.has(S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity):
        raise NoValueError("{} has no value", function(*arguments, evaluate=False))
    return call


@reduction.register
def _power(node: Pow, scope: Scope, values: Values) -> Expr:
    """1/gamma is one function, since it has a value at the poles of gamma. Any other power is `power`."""
    exponent = scope.reduce(node.exp, values)
    if isinstance(node.base, gamma | sympy.factorial) and exponent.is_Integer and exponent < 0:
        argument = scope.reduce(node.base.args[0], values)
        return CALLS["1/gamma"](scope, argument if isinstance(node.base, gamma) else argument + 1) ** -exponent
    return power(scope.reduce(node.base, values), exponent, scope)


def power(base: Expr, exponent: Expr, scope: Scope) -> Expr:
    """The principal power, with 0^0 = 1.

    >>> power(S.Zero, x, anywhere)
    0
    """
    if base == 0:
        need_real(exponent, scope)
        if not scope.decide(exponent, NONNEGATIVE):
            raise NoValueError("it divides by zero")
        return S.Zero if scope.decide(exponent, POSITIVE) else S.One
    if scope.strict and not scope.knows(exponent, NONNEGATIVE):
        scope.need(base, NONZERO, "the denominator {} may be zero", base)
    if not exponent.is_Integer:  # SymPy would write (1/gamma)^e as gamma^-e, which has lost its zeros.
        for part in base.atoms(Pow):
            if isinstance(part.base, gamma) and part.base.args[0].is_integer is not False:
                scope.need(part.base.args[0], POSITIVE, "{} may be zero under a power", part)
    if not base.is_Rational and is_constant(base) and is_constant(exponent):
        return applied(Pow, base, exponent)
    return base**exponent


def need_real(quantity: Expr, scope: Scope) -> None:
    """Only real numbers have an order."""
    if not scope.knows(quantity, REAL):
        raise StuckError("{} was not shown to be real; a symbol is complex unless it is declared real", quantity)


# Definitions by cases.


def holds(condition: Boolean, scope: Scope, values: Values) -> bool:
    """Whether a condition is true throughout the scope, or nowhere in it.

    >>> holds((x + y > x) & (x > 0), anywhere, {})
    True
    """
    if isinstance(condition, Relational):
        gap = scope.reduce(condition.lhs, values) - scope.reduce(condition.rhs, values)
        if condition.rel_op not in ("==", "!="):
            need_real(gap, scope)
        return scope.decide(gap, RELATIONS[condition.rel_op], "the condition {} was not decided", condition)
    if isinstance(condition, sympy.And):
        return all(holds(part, scope, values) for part in condition.args)
    if isinstance(condition, sympy.Or):
        return any(holds(part, scope, values) for part in condition.args)
    if isinstance(condition, sympy.Not):
        return not holds(condition.args[0], scope, values)
    if isinstance(condition, sympy.ITE):
        test, then, otherwise = condition.args
        return holds(then if holds(test, scope, values) else otherwise, scope, values)
    if condition not in (sympy.true, sympy.false):
        raise StuckError("the condition {} is outside the prover's language", condition)
    return bool(condition)


@reduction.register
def _by_cases(node: Piecewise, scope: Scope, values: Values) -> Expr:
    """The first value whose condition holds."""
    for value, condition in node.args:
        if holds(condition, scope, values):
            return scope.reduce(value, values)
    raise NoValueError("none of the cases of {} applies", node)


def _sign(scope: Scope, x: Expr) -> Expr:
    """1, 0 or -1."""
    need_real(x, scope)
    return S.One if scope.decide(x, POSITIVE) else S.Zero if scope.decide(x, ZERO) else S.NegativeOne


def _absolute(scope: Scope, x: Expr) -> Expr | None:
    """x or -x, for real x."""
    if not scope.knows(x, REAL):
        return None
    return -x if scope.knows(x, NONPOSITIVE) or not scope.decide(x, NONNEGATIVE) else x


def _largest(scope: Scope, *candidates: Expr) -> Expr:
    """The one that is not below any other. Of two that may be equal, either will do."""
    best, *others = sorted(candidates, key=sympy.default_sort_key)
    for other in others:
        need_real(other, scope)
        need_real(best, scope)
        if not scope.knows(other - best, NONPOSITIVE) and scope.decide(other - best, NONNEGATIVE):
            best = other
    return best


def _floor(scope: Scope, x: Expr) -> Expr:
    """Whole terms move out. For a term such as n/3, the domain is split by the remainder of n.

    >>> anywhere.reduce(floor(n + x / (1 + x)))
    n
    """
    need_real(x, scope)
    terms = Add.make_args(expand(x))
    whole = Add(*(term for term in terms if term.is_integer and not term.has(Constant)))
    rest = Add(*terms) - whole
    if scope.knows(rest, NONNEGATIVE) and scope.knows(1 - rest, POSITIVE):
        return whole
    for term in Add.make_args(rest):
        fraction, factor = term.as_coeff_Mul()
        if factor.free_symbols and factor.is_integer and factor.is_polynomial() and fraction.q <= _LARGEST_MODULUS:
            raise UndeterminedError(factor, ZERO, "the integer part of {} was not found", x, modulus=fraction.q)
    return whole + evaluated(floor, rest)


# Functions.


@reduction.register(sympy.Function)
@reduction.register(sympy.Min)
@reduction.register(sympy.Max)
def _call(node: Expr, scope: Scope, values: Values) -> Expr:
    """By its entry in `CALLS`. Of any other function that Arb has, only that equal arguments give equal values."""
    name = type(node).__name__
    is_known = name in FUNCTIONS and node.func is getattr(sympy, name, None) and not isinstance(node, AppliedUndef)
    if not is_known or not all(isinstance(argument, Expr) for argument in node.args):
        raise StuckError("{} is outside the prover's language", node)
    arguments = [scope.reduce(argument, values) for argument in node.args]
    if name in CALLS and (found := CALLS[name](scope, *arguments)) is not None:
        return found
    if scope.strict:
        raise StuckError("{} was not shown to have a value", node)
    return evaluated(node.func, *arguments)


def _logarithm(scope: Scope, z: Expr, *base: Expr) -> Expr:
    """The principal one."""
    if base:
        return _over(_logarithm(scope, z), _logarithm(scope, *base), scope)
    if scope.strict:
        scope.need(z, NONZERO, "the argument of log({}) may be zero", z)
    return evaluated(log, z)


def _over(above: Expr, below: Expr, scope: Scope) -> Expr:
    """A quotient, with the side condition of `power`."""
    return above * power(below, S.NegativeOne, scope)


def _entire(function: Any) -> Callable[[Scope, Expr], Expr]:
    """The rule for a function that has a value everywhere, and stays as it is."""
    return lambda _, z: applied(function, z) if is_constant(z) else function(z)


_exp, _sin, _cos, _erf = map(_entire, (exp, sin, cos, erf))


def _sinh(scope: Scope, z: Expr) -> Expr:
    """By its definition."""
    return (_exp(scope, z) - _exp(scope, -z)) / 2


def _cosh(scope: Scope, z: Expr) -> Expr:
    """By its definition."""
    return (_exp(scope, z) + _exp(scope, -z)) / 2


CALLS: dict[str, Callable[..., Any]] = {
    "exp": _exp,
    "log": _logarithm,
    "sin": _sin,
    "cos": _cos,
    "tan": lambda scope, z: _over(_sin(scope, z), _cos(scope, z), scope),
    "cot": lambda scope, z: _over(_cos(scope, z), _sin(scope, z), scope),
    "sec": lambda scope, z: _over(S.One, _cos(scope, z), scope),
    "csc": lambda scope, z: _over(S.One, _sin(scope, z), scope),
    "sinh": _sinh,
    "cosh": _cosh,
    "tanh": lambda scope, z: _over(_sinh(scope, z), _cosh(scope, z), scope),
    "coth": lambda scope, z: _over(_cosh(scope, z), _sinh(scope, z), scope),
    "sech": lambda scope, z: _over(S.One, _cosh(scope, z), scope),
    "csch": lambda scope, z: _over(S.One, _sinh(scope, z), scope),
    "atan": lambda scope, x: evaluated(sympy.atan, x) if scope.knows(x, REAL) else None,
    "erf": _erf,
    "erfc": lambda scope, z: 1 - _erf(scope, z),
    "Abs": _absolute,
    "sign": _sign,
    "Heaviside": lambda scope, x, at_zero: {1: S.One, 0: at_zero, -1: S.Zero}[int(_sign(scope, x))],
    "KroneckerDelta": lambda scope, a, b, *_: S.One if scope.decide(a - b, ZERO) else S.Zero,
    "Max": _largest,
    "Min": lambda scope, *candidates: -_largest(scope, *(-candidate for candidate in candidates)),
    "floor": _floor,
    "ceiling": lambda scope, x: -_floor(scope, -x),
    "frac": lambda scope, x: x - _floor(scope, x),
    "Mod": lambda scope, x, y: x - y * _floor(scope, _over(x, y, scope)),
}
"""Each gives the function's value in reduced terms, or None where it does not apply. `gammas.py` adds its family."""
