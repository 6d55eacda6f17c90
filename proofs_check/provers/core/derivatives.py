"""Differentiate a reduced term, where it is smooth."""

from __future__ import annotations

from collections.abc import Callable

from sympy import Add, Expr, Mul, Pow, S, Symbol, atan, cos, erf, exp, log, oo, pi, sin, sqrt

from proofs_check.provers.core.elementary import power
from proofs_check.provers.core.scope import Scope
from proofs_check.provers.core.terms import POSITIVE, REAL, StuckError, Total, counter

_SLOPES: dict[type, Callable[[Expr], Expr]] = {
    exp: exp,
    log: lambda x: 1 / x,
    sin: cos,
    cos: lambda x: -sin(x),
    atan: lambda x: 1 / (1 + x**2),
    erf: lambda x: 2 * exp(-(x**2)) / sqrt(pi),
}


def derivative(term: Expr, x: Symbol, scope: Scope) -> Expr:
    """If it returns, the term is analytic in x wherever it has a value in the scope."""
    if x not in term.free_symbols or term == x:
        return S.One if term == x else S.Zero
    if term.is_Add:
        return Add(*(derivative(part, x, scope) for part in term.args))
    if term.is_Mul:
        parts = term.args
        return Add(*(Mul(*parts[:p], derivative(parts[p], x, scope), *parts[p + 1 :]) for p in range(len(parts))))
    if isinstance(term, Pow):
        return _of_power(term.base, term.exp, x, scope)
    if isinstance(term, Total) and term.last != oo and x not in term.last.free_symbols:
        index = counter()
        inner = derivative(term.term.xreplace({term.index: index}), x, scope.counting(index, term.last))
        return scope.reduce(Total.of(inner, index, term.last))
    if term.func not in _SLOPES:
        raise StuckError("the prover cannot differentiate {}", term)
    if isinstance(term, log | atan):
        scope.need(term.args[0], POSITIVE if isinstance(term, log) else REAL, "{} may not be smooth", term)
    return _SLOPES[term.func](term.args[0]) * derivative(term.args[0], x, scope)


def _of_power(base: Expr, exponent: Expr, x: Symbol, scope: Scope) -> Expr:
    if exponent.is_integer and x not in exponent.free_symbols:
        lower = base ** (exponent - 1) if exponent.is_Integer else power(base, exponent - 1, scope.strictly)
        return exponent * lower * derivative(base, x, scope)
    scope.need(base, POSITIVE, "{} may not be smooth", base**exponent)
    slope = derivative(exponent, x, scope) * log(base) + exponent * derivative(base, x, scope) / base
    return base**exponent * slope
