"""Any derived or printed expression at one exact point, in ball arithmetic.

Sums and recursions are evaluated literally, term by term, so this is independent of the
symbolic summation that it is used to test. An infinite sum is cut off once its terms have
fallen below the working precision; that cut-off is observed, not proved, so no certified
result may come from an expression that has one.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping
from functools import cache, lru_cache, partial, reduce
from typing import Any, TypeAlias

import sympy
from flint import acb, arb, ctx, fmpq
from sympy import Basic, Expr, Piecewise, Sum, Symbol
from sympy.core.relational import Relational

from derivations.calculus.named import Named
from numeric.arithmetic.inputs import as_fraction, exact
from numeric.arithmetic.real import plus_or_minus
from numeric.errors import PrecisionError

Value: TypeAlias = Any  # An fmpq while the arithmetic is exact, and a ball from then on.
_Code: TypeAlias = Callable[["Point", dict[Symbol, Value]], Value]

_MOST_TERMS = 2_000
_LARGEST_EXACT_BITS = 20_000


class DivergentError(ArithmeticError):
    """The terms of an infinite sum do not die out."""


class Point:
    """Values for the model's parameters. Named quantities are remembered, so keep to one precision."""

    def __init__(self, values: Mapping[Symbol, fmpq]) -> None:
        self.values = dict(values)
        self.known: dict[tuple[Any, ...], Value] = {}

    def __call__(self, expression: Expr, indices: Mapping[Symbol, fmpq] | None = None) -> Value:
        return _compile(sympy.S(expression))(self, {**self.values, **(indices or {})})


def without_floats(expression: Expr) -> Expr:
    """Read each float as the decimal that it shows."""
    shown = {f: repr(float(f)) if f._prec == 53 else str(f) for f in expression.atoms(sympy.Float)}
    return expression.xreplace({f: sympy.Rational(as_fraction(exact("a float", text))) for f, text in shown.items()})


def _power(base: Value, exponent: Value) -> Value:
    if isinstance(exponent, fmpq) and exponent.q == 1:
        if isinstance(base, fmpq) and base.height_bits() * abs(exponent.p) > _LARGEST_EXACT_BITS:
            base = arb(base)
        return base ** int(exponent.p)
    return (acb(base) if not isinstance(base, acb) and base < 0 else _ball(base)) ** _ball(exponent)


def _ball(value: Value) -> Value:
    return value if isinstance(value, acb) else arb(value)


def _binomial(top: Value, bottom: Value) -> fmpq:
    n, k = _integer(top), _integer(bottom)
    return fmpq(0 if k < 0 else math.comb(n, k) if n >= 0 else (-1) ** k * math.comb(k - n - 1, k))


def _extreme(choose: Callable[..., Value], values: tuple[Value, ...]) -> Value:
    """Balls that overlap have no order, but Arb encloses their least and greatest."""
    if all(isinstance(value, fmpq) for value in values):
        return choose(values)
    return reduce(getattr(arb, choose.__name__), map(arb, values))


def _holds(relation: str, left: Value, right: Value) -> bool:
    """A comparison of balls is False when it is merely not certain, so ask for the opposite too."""
    for answer, test in zip((True, False), _RELATIONS[relation], strict=True):
        if test(left - right, 0):
            return answer
    raise PrecisionError("a condition cannot be decided at this precision")


def _integer(value: Value) -> int:
    if not isinstance(value, fmpq) or value.q != 1:
        raise ValueError(f"{value} stands where an integer must")
    return int(value.p)


_OPERATIONS: dict[Any, Callable[..., Value]] = {
    sympy.Add: lambda *terms: reduce(operator.add, terms),
    sympy.Mul: lambda *factors: reduce(operator.mul, factors),
    sympy.Pow: _power,
    sympy.exp: lambda value: fmpq(1) if value == 0 else _ball(value).exp(),
    sympy.log: lambda value: _ball(value).log(),
    sympy.sinh: lambda value: _ball(value).sinh(),
    sympy.cosh: lambda value: _ball(value).cosh(),
    sympy.tanh: lambda value: _ball(value).tanh(),
    sympy.Abs: abs,
    sympy.Min: lambda *values: _extreme(min, values),
    sympy.Max: lambda *values: _extreme(max, values),
    sympy.binomial: _binomial,
    sympy.factorial: lambda value: fmpq(math.factorial(_integer(value))),
    sympy.And: lambda *conditions: all(conditions),
    sympy.Or: lambda *conditions: any(conditions),
    sympy.Not: operator.not_,
    type(sympy.E): arb.const_e,
    type(sympy.pi): arb.pi,
    type(sympy.I): lambda: acb(0, 1),
    type(sympy.true): lambda: True,
    type(sympy.false): lambda: False,
}
_RELATIONS = {
    "==": (operator.eq, operator.ne),
    "!=": (operator.ne, operator.eq),
    "<": (operator.lt, operator.ge),
    "<=": (operator.le, operator.gt),
    ">": (operator.gt, operator.le),
    ">=": (operator.ge, operator.lt),
}


@lru_cache(maxsize=50_000)
def _compile(node: Basic) -> _Code:
    if isinstance(node, Symbol):
        return lambda _, scope: scope[node]
    if node.is_Rational:
        number = fmpq(int(node.p), int(node.q))
        return lambda *_: number
    if isinstance(node, Sum):
        return reduce(_sum, node.limits, _compile(node.function))
    if isinstance(node, Piecewise):
        cases = [(_compile(when), value) for value, when in node.args]

        def chosen(point: Point, scope: dict[Symbol, Value]) -> Value:
            value = next((value for when, value in cases if when(point, scope)), sympy.nan)
            return _compile(value)(point, scope)

        return chosen
    if node in (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        return lambda *_: arb("nan")
    if isinstance(node, Relational):
        operation: Any = partial(_holds, node.rel_op)
    elif (operation := _OPERATIONS.get(node.func)) is None and not isinstance(node, Named):
        raise NotImplementedError(f"{node.func.__name__} cannot be evaluated in ball arithmetic")
    arguments = [_compile(argument) for argument in node.args]
    if isinstance(node, Named):
        return lambda point, scope: _named(node.func, point, *[code(point, scope) for code in arguments])
    return lambda point, scope: operation(*[code(point, scope) for code in arguments])


@cache
def _definition(name: Any) -> tuple[tuple[Symbol, ...], _Code]:
    parameters, body = name.generic()
    return parameters, _compile(body)


def _named(name: Any, point: Point, *arguments: fmpq) -> Value:
    key = (name, *[part for argument in arguments for part in (argument.p, argument.q)])
    if key not in point.known:
        parameters, body = _definition(name)
        point.known[key] = body(point, {**point.values, **dict(zip(parameters, arguments, strict=True))})
    return point.known[key]


def _sum(term: _Code, limit: tuple[Symbol, Expr, Expr]) -> _Code:
    index, first, last = limit[0], _compile(limit[1]), _compile(limit[2])

    def finite(point: Point, scope: dict[Symbol, Value]) -> Value:
        places = range(_integer(first(point, scope)), _integer(last(point, scope)) + 1)
        return sum((term(point, {**scope, index: fmpq(place)}) for place in places), fmpq(0))

    def infinite(point: Point, scope: dict[Symbol, Value]) -> Value:
        total, largest, peak, quiet, epsilon = arb(0), arb(0), 0, 0, arb(2) ** -ctx.prec
        start = _integer(first(point, scope))
        for taken in range(_MOST_TERMS):
            value = _ball(term(point, {**scope, index: fmpq(start + taken)}))
            total, size = total + value, value.abs_upper()
            if not value.is_finite() or peak > _MOST_TERMS // 10:
                break
            if size > largest:
                largest, peak = size, taken
            elif taken > peak + 100 and size > largest * epsilon.root(_MOST_TERMS) ** (taken - peak - 50):
                break  # At this rate it would not end in time.
            quiet = quiet + 1 if size <= epsilon * largest else 0
            if quiet >= (4 if largest > 0 else 64):
                return total + plus_or_minus(1000 * epsilon * largest)
        raise DivergentError(f"the sum over {index} does not converge, or too slowly")

    return infinite if limit[2] == sympy.oo else finite
