"""Carry out the geometric, exponential and binomial sums that the derivations meet.

A sum is split into terms `coefficient * ratio**index * kernel`. This is formal: no convergence is checked here.
That each result is the sum of its series is a claim, which the kernel judges.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from sympy import (
    Add,
    Dummy,
    Expr,
    Mul,
    Piecewise,
    Poly,
    S,
    Sum,
    Symbol,
    binomial,
    cancel,
    exp,
    expand_func,
    factor,
    factorial,
    oo,
    piecewise_fold,
)

Limit = tuple[Symbol, Expr, Expr]

_INNERMOST_FIRST = ("n", "l", "m", "nu")


def summed(expression: Expr) -> Expr:
    """Carry out every sum that has a closed form."""

    def rank(limit: Limit) -> tuple[int, str]:
        name = limit[0].name
        return (*_INNERMOST_FIRST, name).index(name), name

    results = []
    for body, limits in lifted(S(expression)):
        while limits:
            bounds = {symbol for _, *ends in limits for end in ends for symbol in end.free_symbols}
            inner = min((limit for limit in limits if limit[0] not in bounds), key=rank)
            limits = tuple(limit for limit in limits if limit is not inner)
            body = _sum_over(body, *inner)
        results.append(body)
    return Add(*results)


def lifted(expression: Expr) -> list[tuple[Expr, tuple[Limit, ...]]]:
    """The expression as terms, each with its summation signs moved to the front."""
    if not expression.has(Sum):
        return [(expression, ())]
    if expression.is_Add:
        return [term for part in expression.args for term in lifted(part)]
    if isinstance(expression, Sum):
        *inner, (index, low, high) = expression.limits
        body = Sum(expression.function, *inner) if inner else expression.function
        if (high - low).is_Integer and high - low >= -1:
            return [term for step in range(high - low + 1) for term in lifted(body.subs(index, low + step))]
        if index in low.free_symbols | high.free_symbols or any(index in t.variables for t in body.atoms(Sum)):
            index, body = _renamed(index, body)
        return [(term, (*limits, (index, low, high))) for term, limits in lifted(body)]
    if expression.is_Mul:
        return [_joined(choice) for choice in product(*map(lifted, expression.args))]
    if isinstance(expression, Piecewise):
        return [
            (
                Piecewise(*((body if other == place else 0, when) for other, (_, when) in enumerate(expression.args))),
                limits,
            )
            for place, (value, _) in enumerate(expression.args)
            for body, limits in lifted(value)
        ]
    return [(expression.func(*map(summed, expression.args)), ())]


def monomials(expression: Expr, index: Symbol) -> list[tuple[Expr, Expr, Expr]]:
    """Split into terms (coefficient, ratio, kernel), of which only the kernel holds the index."""
    if index not in expression.free_symbols:
        return [(expression, S.One, S.One)]
    if expression.is_Add:
        return [term for part in expression.args for term in monomials(part, index)]
    base, power = expression.as_base_exp()
    if expression.is_Mul or (base.is_Add and power.is_Integer and power > 1):
        factors = expression.args if expression.is_Mul else [base] * power
        return [
            (Mul(*(c for c, _, _ in choice)), Mul(*(r for _, r, _ in choice)), Mul(*(k for _, _, k in choice)))
            for choice in product(*(monomials(part, index) for part in factors))
        ]
    if index not in base.free_symbols | power.diff(index).free_symbols:
        return [(base ** power.subs(index, 0), base ** power.diff(index), S.One)]
    return [(S.One, S.One, expression)]


def _renamed(index: Symbol, body: Expr) -> tuple[Symbol, Expr]:
    fresh = Dummy(index.name, **index.assumptions0)
    return fresh, body.subs(index, fresh)


def _joined(factors: Sequence[tuple[Expr, tuple[Limit, ...]]]) -> tuple[Expr, tuple[Limit, ...]]:
    """Multiply lifted terms, renaming an index that another factor also uses."""
    sums = [Sum(body, *limits) if limits else body for body, limits in factors]
    bodies, joint = [], []
    for place, (body, limits) in enumerate(factors):
        others = {symbol for other in sums[:place] + sums[place + 1 :] for symbol in other.atoms(Symbol)}
        fresh = {index: Dummy(index.name, **index.assumptions0) for index, *_ in limits if index in others}
        bodies.append(body.xreplace(fresh))
        joint += [(a.xreplace(fresh), b.xreplace(fresh), c.xreplace(fresh)) for a, b, c in limits]
    return Mul(*bodies), tuple(joint)


def _sum_over(body: Expr, index: Symbol, low: Expr, high: Expr) -> Expr:
    if low != 0:
        body, high = body.subs(index, index + low), high - low
    total = S.Zero
    for _ in range(8):  # Peel off the first terms until a definition by cases has only one case left.
        if not any(index in when.free_symbols for cases in body.atoms(Piecewise) for _, when in cases.args):
            break
        total, body, high = total + body.subs(index, 0), body.subs(index, index + 1), high - 1
    if (
        any(index in cases.free_symbols for cases in body.atoms(Piecewise))
        and (cases := piecewise_fold(body)).is_Piecewise
    ):
        if any(index in when.free_symbols for _, when in cases.args):
            raise ValueError(f"the cases of the sum over {index} do not settle")
        return total + Piecewise(*((_sum_over(value, index, S.Zero, high), when) for value, when in cases.args))
    for coefficient, ratio, kernel in monomials(body, index):
        ratio = factor(ratio)
        closed = _closed_form(ratio, kernel, index, high)
        total += coefficient * (Sum(ratio**index * kernel, (index, 0, high)) if closed is None else closed)
    return total


def _closed_form(ratio: Expr, kernel: Expr, index: Symbol, high: Expr) -> Expr | None:
    """The sum of ratio**index * kernel from 0 to `high`, if it is one of the elementary series."""
    if high == oo and kernel == 1 / factorial(index):
        return exp(ratio)
    if high == oo and isinstance(kernel, binomial):
        top, shift = kernel.args[0], kernel.args[1] - index
        if shift.is_Integer and index not in top.free_symbols:
            return ((1 + ratio) ** top - sum(binomial(top, t) * ratio**t for t in range(shift))) / ratio**shift
    kernel = kernel.replace(lambda e: isinstance(e, binomial) and e.args[1].is_Integer, expand_func)
    if not kernel.is_polynomial(index) or cancel(ratio - 1) == 0:
        return high + 1 if kernel == 1 and high != oo else None
    polynomial = Poly(kernel, index)

    def tail(start: Expr) -> Expr:
        """The sum from `start` to infinity, by Newton's forward differences."""
        total, difference, one_step = S.Zero, polynomial, Poly(index + 1, index)
        for order in range(polynomial.degree() + 1):
            total += difference.as_expr().subs(index, start) * ratio**order / (1 - ratio) ** (order + 1)
            difference = difference.compose(one_step) - difference
        return ratio**start * total

    return tail(S.Zero) - (0 if high == oo else tail(high + 1))
