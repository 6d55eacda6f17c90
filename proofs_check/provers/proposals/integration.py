"""Guess an antiderivative, or the parameters of one of Euler's integrals."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sympy import Add, Expr, Integral, Mul, S, Sum, Symbol, count_ops, exp, expand, factorial, integrate, log, oo

from derivations.calculus.named import Named
from proofs_check.provers.core.terms import POSITIVE, ZERO, Total, counter

if TYPE_CHECKING:
    from proofs_check.provers.core.scope import Scope

_LARGEST_FOR_SYMPY = 20


def antiderivative(integrand: Expr, x: Symbol, scope: Scope) -> Expr | None:
    parts = [_by_parts(term, x, scope) for term in Add.make_args(expand(integrand, power_exp=False, log=False))]
    if None not in parts:
        return Add(*parts)
    if count_ops(integrand) > _LARGEST_FOR_SYMPY or integrand.has(Named, Total):
        return None
    try:
        found = integrate(integrand, x, conds="none", meijerg=False)
    except Exception:  # SymPy fails in many ways, and this is only a guess.
        return None
    if found.has(Integral):
        return None
    return found.replace(log, lambda z: log(z if scope.decide(z, POSITIVE) else -z) if z.is_real else log(z))


def _split(term: Expr, x: Symbol) -> tuple[Expr, Expr, Expr, list[tuple[Expr, Expr]]]:
    """The term as constant * x^order * exp(exponent) * the other powers."""
    constant, order, exponent, others = S.One, S.Zero, S.Zero, []
    for factor in Mul.make_args(term):
        base, power = factor.as_base_exp()
        if x not in factor.free_symbols:
            constant *= factor
        elif x not in base.free_symbols:
            fixed, moving = expand(power).as_independent(x, as_Add=True)
            constant, exponent = constant * base**fixed, exponent + moving * log(base)
        elif (scale := base / x).free_symbols.isdisjoint({x}) and x not in power.free_symbols:
            constant, order = constant * scale**power, order + power
        else:
            others.append((base, power))
    return constant, order, exponent, others


def _by_parts(term: Expr, x: Symbol, scope: Scope) -> Expr | None:
    """For x^n exp(rate x)."""
    constant, order, exponent, others = _split(term, x)
    rate = expand(exponent / x)
    if others or x in rate.free_symbols:
        return None
    if scope.decide(rate, ZERO):
        return constant * (log(x) if scope.decide(order + 1, ZERO) else x ** (order + 1) / (order + 1))
    if not (order.is_integer and order.is_nonnegative):
        return None
    j = counter("j")
    partial = Sum((-rate) ** (j - order) * x**j / factorial(j), (j, 0, order))
    return constant * factorial(order) * exp(rate * x) * partial / rate


def power_law(term: Expr, x: Symbol, high: Expr) -> tuple[Expr, Expr, Expr, Expr] | None:
    """(m, a, r, p) for m x^(a-1) exp(-r x^p) up to infinity, or for m x^(a-1) (r - x)^(p-1) up to r."""
    constant, order, exponent, others = _split(term, x)
    if high == oo:
        rate, power = (-exponent).collect(x).as_coeff_exponent(x)
        return None if others or exponent == 0 else (constant, order + 1, rate, power)
    if exponent != 0 or len(others) != 1:
        return None
    ((base, power),) = others
    return constant * (-base.diff(x)) ** power, order + 1, high, power + 1
