"""Guess an antiderivative, or the parameters of one of Euler's integrals."""

from __future__ import annotations

from collections.abc import Mapping

from sympy import (
    Add,
    Expr,
    Integral,
    Mul,
    Pow,
    S,
    Sum,
    Symbol,
    count_ops,
    erf,
    exp,
    expand,
    factorial,
    integrate,
    log,
    oo,
    pi,
    sqrt,
)

from derivations.calculus.named import Named
from proofs_check.kernel.basis.nodes import Total, counter
from proofs_check.kernel.basis.scope import Scope
from proofs_check.kernel.basis.signs import POSITIVE, ZERO

_LARGEST_FOR_SYMPY = 20


def antiderivative(pieces: Mapping[Expr, Expr], x: Symbol, scope: Scope) -> Expr | None:
    """Of the sum of these pieces, each times its coefficient."""
    parts = [_by_parts(piece, x, scope) for piece in pieces]
    if None not in parts:
        return Add(*(coefficient * part for coefficient, part in zip(pieces.values(), parts, strict=True)))
    integrand = Add(*(coefficient * piece for piece, coefficient in pieces.items()))
    is_slow = any(x in power.base.free_symbols and power.exp.free_symbols for power in integrand.atoms(Pow))
    if is_slow or count_ops(integrand) > _LARGEST_FOR_SYMPY or integrand.has(Named, Total):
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
    """For u^n exp(rate x), where u is linear in x; and for x^n times the exponential of a quadratic."""
    constant, order, exponent, others = _split(term, x)
    rate, u = expand(exponent / x), x
    if len(others) == 1 and order == 0:
        ((u, order),) = others
    elif others:
        return None
    if x in (slope := u.diff(x)).free_symbols | order.free_symbols:
        return None
    if x in rate.free_symbols:
        return None if others else _gaussian(constant, order, exponent, x)
    if scope.decide(rate, ZERO):
        if not scope.decide(order + 1, ZERO):
            return constant / slope * u ** (order + 1) / (order + 1)
        return constant / slope * log(u if scope.decide(u, POSITIVE) else -u)
    if not (order.is_integer and order.is_nonnegative):
        return None
    j = counter("j")
    partial = Sum((-rate / slope) ** (j - order) * u**j / factorial(j), (j, 0, order))
    return constant * factorial(order) * exp(rate * x) * partial / rate


def _gaussian(constant: Expr, order: Expr, exponent: Expr, x: Symbol) -> Expr | None:
    """With I(n) for the integral of x^n exp(b x - a x^2): 2 a I(n + 1) = b I(n) + n I(n - 1) - x^n exp(b x - a x^2)."""
    a, b = -expand(exponent).coeff(x, 2), expand(exponent).coeff(x, 1)
    if not (order.is_Integer and order >= 0 and a.is_positive and expand(exponent - b * x + a * x**2) == 0):
        return None
    before, found = S.Zero, sqrt(pi / a) / 2 * exp(expand(b**2 / (4 * a))) * erf(sqrt(a) * (x - b / (2 * a)))
    for n in range(order):
        before, found = found, (b * found + n * before - x**n * exp(exponent)) / (2 * a)
    return constant * found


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
