"""The rules for arithmetic, for the elementary and gamma functions, and for definitions by cases.

A rule reduces its node's arguments, discharges its own side conditions in the scope, and returns an equal term.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy
from sympy import (
    Add,
    Basic,
    Dummy,
    Expr,
    Mul,
    Piecewise,
    Pow,
    S,
    Sum,
    cos,
    erf,
    exp,
    expand,
    floor,
    gamma,
    log,
    pi,
    sin,
    sqrt,
)
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from numeric.evaluation.functions import FUNCTIONS
from proofs_check.provers.core.scope import Scope, Values, rule
from proofs_check.provers.core.terms import (
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    POSITIVE,
    REAL,
    RELATIONS,
    ZERO,
    NoValueError,
    StuckError,
    Total,
    UndeterminedError,
    counter,
)

_LONGEST_PRODUCT = 200


@rule.register(sympy.Rational)
@rule.register(sympy.NumberSymbol)
@rule.register(type(sympy.I))
def _constant(node: Expr, scope: Scope, values: Values) -> Expr:
    return node


@rule.register(type(S.NaN))
@rule.register(type(S.ComplexInfinity))
def _undefined(node: Expr, scope: Scope, values: Values) -> Expr:
    raise NoValueError("it divides by zero")


@rule.register(Add)
@rule.register(Mul)
def _arithmetic(node: Expr, scope: Scope, values: Values) -> Expr:
    return node.func(*(scope.reduce(argument, values) for argument in node.args))


@rule.register
def _power(node: Pow, scope: Scope, values: Values) -> Expr:
    exponent = scope.reduce(node.exp, values)
    if isinstance(node.base, gamma | sympy.factorial) and exponent.is_Integer and exponent < 0:
        argument = scope.reduce(node.base.args[0], values) + isinstance(node.base, sympy.factorial) * 1
        return _over_gamma(argument, scope) ** -exponent
    return power(scope.reduce(node.base, values), exponent, scope)


def power(base: Expr, exponent: Expr, scope: Scope) -> Expr:
    """The principal power, with 0^0 = 1."""
    if base == 0:
        _need_real(exponent, scope)
        if not scope.decide(exponent, NONNEGATIVE):
            raise NoValueError("it divides by zero")
        return S.Zero if scope.decide(exponent, POSITIVE) else S.One
    if scope.strict and not scope.knows(exponent, NONNEGATIVE) and not scope.knows(base, NONZERO):
        scope.need(base, NONZERO, "the denominator {} may be zero", base)
    for part in () if exponent.is_Integer else base.atoms(Pow):
        # SymPy would write (1/gamma)^e as gamma^-e, which has lost its zeros.
        if isinstance(part.base, gamma) and part.base.args[0].is_integer is not False:
            scope.need(part.base.args[0], POSITIVE, "{} may be zero under a power", part)
    return base**exponent


def holds(condition: Boolean, scope: Scope, values: Values) -> bool:
    """Whether a condition is true throughout the scope, or nowhere in it."""
    if isinstance(condition, Relational):
        gap = scope.reduce(condition.lhs, values) - scope.reduce(condition.rhs, values)
        if condition.rel_op not in ("==", "!="):
            _need_real(gap, scope)
        return scope.decide(gap, RELATIONS[condition.rel_op], "the condition {} was not decided", condition)
    if isinstance(condition, sympy.And | sympy.Or):
        return (all if isinstance(condition, sympy.And) else any)(holds(c, scope, values) for c in condition.args)
    if isinstance(condition, sympy.Not):
        return not holds(condition.args[0], scope, values)
    if condition not in (sympy.true, sympy.false):
        raise StuckError("the condition {} is outside the prover's language", condition)
    return bool(condition)


@rule.register
def _by_cases(node: Piecewise, scope: Scope, values: Values) -> Expr:
    for value, condition in node.args:
        if holds(condition, scope, values):
            return scope.reduce(value, values)
    raise NoValueError("none of the cases of {} applies", node)


@rule.register(sympy.Function)
@rule.register(sympy.Min)
@rule.register(sympy.Max)
def _call(node: Expr, scope: Scope, values: Values) -> Expr:
    name = type(node).__name__
    is_known = name in FUNCTIONS and node.func is getattr(sympy, name, None) and not isinstance(node, AppliedUndef)
    if not is_known or not all(isinstance(argument, Expr) for argument in node.args):
        raise StuckError("{} is outside the prover's language", node)
    arguments = [scope.reduce(argument, values) for argument in node.args]
    if (found := _CALLS[name](scope, *arguments) if name in _CALLS else None) is not None:
        return found
    if scope.strict:
        raise StuckError("{} was not shown to have a value", node)
    return _evaluated(node.func, *arguments)


def _evaluated(function: Any, *arguments: Expr) -> Expr:
    """All that is used of such a call is that equal arguments give equal values."""
    call = function(*arguments)
    outside_sums = call.xreplace({total: Dummy() for total in call.atoms(Total)})
    if outside_sums.has(S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity):
        raise NoValueError("{} has no value", function(*arguments, evaluate=False))
    return call


def _need_real(quantity: Expr, scope: Scope) -> None:
    if not scope.knows(quantity, REAL):
        raise StuckError("{} was not shown to be real; a symbol is complex unless it is declared real", quantity)


def _is_whole(quantity: Expr, scope: Scope) -> bool:
    """Whether it is an integer that is not negative."""
    return bool(expand(quantity).is_integer) and scope.decide(quantity, NONNEGATIVE)


def _logarithm(scope: Scope, z: Expr, *base: Expr) -> Expr:
    if base:
        return _logarithm(scope, z) * power(_logarithm(scope, *base), S.NegativeOne, scope)
    if scope.strict:
        scope.need(z, NONZERO, "the argument of log({}) may be zero", z)
    return _evaluated(log, z)


# By cases.


def _sign(scope: Scope, x: Expr) -> Expr:
    _need_real(x, scope)
    return S.One if scope.decide(x, POSITIVE) else S.Zero if scope.decide(x, ZERO) else S.NegativeOne


def _absolute(scope: Scope, x: Expr) -> Expr | None:
    if not scope.knows(x, REAL):
        return None
    return -x if scope.knows(x, NONPOSITIVE) or not scope.decide(x, NONNEGATIVE) else x


def _extreme(side: int) -> Callable[..., Expr]:
    def choose(scope: Scope, *candidates: Expr) -> Expr:
        best, *others = sorted(candidates, key=sympy.default_sort_key)
        for other in others:
            _need_real(other, scope)
            _need_real(best, scope)
            is_larger = not scope.knows(other - best, NONPOSITIVE) and scope.decide(other - best, NONNEGATIVE)
            best = other if is_larger == (side > 0) else best
        return best

    return choose


def _floor(scope: Scope, x: Expr) -> Expr:
    _need_real(x, scope)
    terms = Add.make_args(expand(x))
    whole = Add(*(term for term in terms if term.is_integer))
    rest = Add(*terms) - whole
    if scope.knows(rest, NONNEGATIVE) and scope.knows(1 - rest, POSITIVE):
        return whole
    for term in Add.make_args(rest):
        fraction, factor = term.as_coeff_Mul()
        if not factor.is_number and factor.is_integer and factor.is_polynomial() and fraction.q <= 12:
            raise UndeterminedError(factor, ZERO, "the integer part of {} was not found", x, modulus=fraction.q)
    return whole + floor(rest)


# The gamma function and its family.


def _gamma(scope: Scope, z: Expr) -> Expr:
    z = expand(z)
    if scope.strict or z.is_integer:
        if z.is_integer and scope.knows(z, NONPOSITIVE):
            raise NoValueError("gamma({}) is a pole", z)
        if scope.strict and z.is_integer is not False:
            scope.need(z, POSITIVE, "gamma({}) may be a pole", z)
    half = z - S.Half
    if not z.is_number and half.as_coeff_Add()[0].is_Integer and scope.knows(z, POSITIVE):  # Legendre's duplication.
        return sqrt(pi) * gamma(2 * z) / (4**half * gamma(half + 1))
    return _gamma_call(z, scope)


def _gamma_call(z: Expr, scope: Scope) -> Expr:
    """SymPy infers a sign for gamma(2k + 3/2) that is right only for a negative argument."""
    call = _evaluated(gamma, z)
    if not z.is_positive and not z.is_number and call.is_positive is False:
        scope.need(z, NEGATIVE, "the sign of {} was not determined", call)
    return call


def _over_gamma(z: Expr, scope: Scope) -> Expr:
    """1/gamma is entire, and is 0 at the poles."""
    z = expand(z)
    if z.is_integer and scope.knows(z, NONPOSITIVE):
        return S.Zero
    return 1 / _gamma(scope, z) if scope.knows(z, POSITIVE) else 1 / _gamma_call(z, scope)


def _binomial(scope: Scope, top: Expr, bottom: Expr) -> Expr | None:
    """With an integer below, it is top (top - 1) ... / bottom!, or 0 if that integer is negative."""
    top, bottom = expand(top), expand(bottom)
    if bottom.is_Integer and bottom <= _LONGEST_PRODUCT:
        return Mul(*(top - place for place in range(bottom))) / sympy.factorial(bottom) if bottom >= 0 else S.Zero
    if not scope.knows(top, REAL):
        return None
    if top.is_integer is False or scope.decide(top + 1, POSITIVE):
        return _gamma(scope, top + 1) * _over_gamma(bottom + 1, scope) * _over_gamma(top - bottom + 1, scope)
    if not bottom.is_integer:
        return None
    return (-1) ** bottom * _binomial(scope, bottom - top - 1, bottom) if _is_whole(bottom, scope) else S.Zero


def _falling(scope: Scope, x: Expr, count: Expr) -> Expr | None:
    chosen = _binomial(scope, x, count) if _is_whole(count, scope) else None
    return None if chosen is None else chosen * _gamma(scope, count + 1)


def _harmonic(scope: Scope, count: Expr, order: Expr = S.One) -> Expr | None:
    index = counter("j")
    return scope.reduce(Sum((index + 1) ** -order, (index, 0, count - 1))) if _is_whole(count, scope) else None


def _upper_gamma(scope: Scope, order: Expr, x: Expr) -> Expr | None:
    if not _is_whole(order - 1, scope):
        return None
    index, z = counter("j"), Dummy()
    partial = scope.reduce(Sum(z**index / gamma(index + 1), (index, 0, order - 1)), {z: x})
    return _gamma(scope, order) * exp(-x) * partial


def _lower_gamma(scope: Scope, order: Expr, x: Expr) -> Expr | None:
    upper = _upper_gamma(scope, order, x)
    return None if upper is None else _gamma(scope, order) - upper


def _quotient(above: Callable[[Expr], Basic], below: Callable[[Expr], Expr]) -> Callable[[Scope, Expr], Expr]:
    return lambda scope, z: above(z) * power(below(z), S.NegativeOne, scope)


def _sinh(z: Expr) -> Expr:
    return (exp(z) - exp(-z)) / 2


def _cosh(z: Expr) -> Expr:
    return (exp(z) + exp(-z)) / 2


def _one(_: Expr) -> Expr:
    return S.One


_CALLS: dict[str, Callable[..., Expr | None]] = {
    "exp": lambda _, z: exp(z),
    "log": _logarithm,
    "sin": lambda _, z: sin(z),
    "cos": lambda _, z: cos(z),
    "tan": _quotient(sin, cos),
    "cot": _quotient(cos, sin),
    "sec": _quotient(_one, cos),
    "csc": _quotient(_one, sin),
    "sinh": lambda _, z: _sinh(z),
    "cosh": lambda _, z: _cosh(z),
    "tanh": _quotient(_sinh, _cosh),
    "coth": _quotient(_cosh, _sinh),
    "sech": _quotient(_one, _cosh),
    "csch": _quotient(_one, _sinh),
    "atan": lambda scope, x: sympy.atan(x) if scope.knows(x, REAL) else None,
    "erf": lambda _, z: erf(z),
    "erfc": lambda _, z: 1 - erf(z),
    "Abs": _absolute,
    "sign": _sign,
    "Heaviside": lambda scope, x, at_zero: {1: S.One, 0: at_zero, -1: S.Zero}[int(_sign(scope, x))],
    "KroneckerDelta": lambda scope, a, b, *_: S.One if scope.decide(a - b, ZERO) else S.Zero,
    "Min": _extreme(-1),
    "Max": _extreme(1),
    "floor": _floor,
    "ceiling": lambda scope, x: -_floor(scope, -x),
    "frac": lambda scope, x: x - _floor(scope, x),
    "Mod": lambda scope, x, y: x - y * _floor(scope, x * power(y, S.NegativeOne, scope)),
    "gamma": _gamma,
    "factorial": lambda scope, z: _gamma(scope, z + 1),
    "binomial": _binomial,
    "FallingFactorial": _falling,
    "RisingFactorial": lambda scope, x, count: _falling(scope, x + count - 1, count),
    "beta": lambda scope, a, b: _gamma(scope, a) * _gamma(scope, b) * _over_gamma(a + b, scope),
    "catalan": lambda scope, n: _binomial(scope, 2 * n, n) / (n + 1) if _is_whole(n, scope) else None,
    "fibonacci": lambda _, n, *more: (
        ((1 + sqrt(5)) ** n - (1 - sqrt(5)) ** n) / (2**n * sqrt(5)) if n.is_integer and not more else None
    ),
    "harmonic": _harmonic,
    "uppergamma": _upper_gamma,
    "lowergamma": _lower_gamma,
    "zeta": lambda scope, s, *more: sympy.zeta(s) if not more and scope.knows(s - 1, POSITIVE) else None,
}
