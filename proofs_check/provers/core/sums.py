"""The rule for a sum. One whose upper limit is below its lower is 0.

The term is split into pieces. A piece is summed by a certificate or a lemma, or it stays as a `Total`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from itertools import product
from typing import TypeAlias

from sympy import Add, Dummy, Expr, Mul, S, Sum, Symbol, expand, floor, oo

from proofs_check.provers.core.growth import need_decay
from proofs_check.provers.core.lemmas import rewritten
from proofs_check.provers.core.scope import Scope, Values, rule
from proofs_check.provers.core.splitting import culprits, linear_root
from proofs_check.provers.core.telescoping import closed_form
from proofs_check.provers.core.terms import (
    NEGATIVE,
    NONNEGATIVE,
    NONZERO,
    POSITIVE,
    REAL,
    ZERO,
    StuckError,
    Total,
    UndeterminedError,
    counter,
    declared,
)

Term: TypeAlias = Callable[[Expr, Scope], Expr]
"""The reduced term at an index, in a scope."""

_MOST_WRITTEN_OUT = 120
_MOST_PIECES = 400


@rule.register
def _sum(node: Sum, scope: Scope, values: Values) -> Expr:
    return sum_over(*opened(node, scope, values), scope)


@rule.register
def _total(node: Total, scope: Scope, values: Values) -> Expr:
    last = oo if node.last == oo else scope.reduce(node.last, values)
    return sum_over(lambda place, inner: inner.reduce(node.term, {**values, node.index: place}), S.Zero, last, scope)


def opened(node: Expr, scope: Scope, values: Values, whole: bool = True) -> tuple[Term, Expr, Expr]:
    """The term and the limits of the outermost sum, product or integral.

    SymPy simplified the term on the strength of the variable's assumptions, so they must hold over the range.
    """
    *inner, outer = node.limits
    if len(outer) != 3 or outer[1] == oo or outer[2] == -oo:
        raise StuckError("{} needs two limits, the lower first", node)
    variable, *ends = outer
    body = node.func(node.function, *inner) if inner else node.function
    low, high = (end if end in (oo, -oo) else scope.reduce(end, values) for end in ends)
    if whole and not all(end in (oo, -oo) or expand(end).is_integer for end in (low, high)):
        raise StuckError("the limits of {} were not shown to be integers; declare their symbols integer", node)
    why = "{} runs outside the assumptions with which it was declared, in {}", variable, node
    if not is_plainly_declared(variable, whole):
        raise StuckError(*why)

    def term(place: Expr, there: Scope) -> Expr:
        there.need(place, declared(variable), *why)
        return there.reduce(body, {**values, variable: place})

    return term, low, high


def is_plainly_declared(variable: Symbol, whole: bool) -> bool:
    """Whether its assumptions say no more than its sign, and that it is an integer if it should be."""
    excluded = {name: False for name, sign in _SIGN_NAMES.items() if sign not in declared(variable)}
    model = Dummy(real=True, **excluded, **({"integer": True} if whole else {}))
    return bool(variable.is_Symbol) and all(getattr(model, f"is_{k}") == v for k, v in variable.assumptions0.items())


_SIGN_NAMES = {"negative": NEGATIVE, "zero": ZERO, "positive": POSITIVE}


def sum_over(term: Term, low: Expr, high: Expr, scope: Scope) -> Expr:
    if low == -oo:
        middle = S.NegativeOne if high == oo else high
        above = sum_over(term, S.Zero, oo, scope) if high == oo else S.Zero
        return above + sum_over(lambda place, inner: term(-place, inner), -middle, oo, scope)
    return over_range(term, low, high, scope, Add, summed)


def over_range(term: Term, low: Expr, high: Expr, scope: Scope, join: type[Expr], whole: Callable[..., Expr]) -> Expr:
    """A sum or a product. Where the term changes its form inside the range, the range is cut there."""
    last = oo if high == oo else expand(high - low)
    if last != oo and not scope.decide(last, NONNEGATIVE, "the range from {} to {} may be empty", low, high):
        return join()
    scope.spend()
    if last.is_Integer and last < _MOST_WRITTEN_OUT:
        return join(*(term(low + step, scope) for step in range(last + 1)))
    index = counter("j")
    inner = scope.counting(index, last)
    try:
        return whole(term(low + index, inner), index, last, scope)
    except UndeterminedError as error:
        if index not in error.quantity.free_symbols:
            raise
        cut = _cut(error, index, last, scope, inner)
        onwards = scope.counting(index, last - cut).sign(error.quantity.xreplace({index: cut + index}))
        is_settled = onwards in error.wanted or not onwards & error.wanted
    before = over_range(term, low, low + cut - 1, scope, join, whole)
    if is_settled:
        return join(before, over_range(term, low + cut, high, scope, join, whole))
    return join(before, term(low + cut, scope), over_range(term, low + cut + 1, high, scope, join, whole))


def _cut(error: UndeterminedError, index: Symbol, last: Expr, scope: Scope, inner: Scope) -> Expr:
    """An index in the range at which the sign may change."""
    for culprit in () if error.modulus else culprits(error.quantity, inner):
        if index not in culprit.free_symbols:
            wanted = POSITIVE if inner.sign(culprit) in (REAL, NONZERO & REAL) else ZERO
            raise UndeterminedError(culprit, wanted, error.reason, *error.expressions)
        if (zero := linear_root(culprit, index, scope)) is not None:
            root = scope.reduce(floor(zero, evaluate=False))
            if scope.decide(root, NONNEGATIVE) and (last == oo or scope.decide(last - root, NONNEGATIVE)):
                return root
    raise error.as_stuck()


def summed(term: Expr, index: Symbol, last: Expr, scope: Scope) -> Expr:
    """A sum from 0 to `last` that has at least one term. A series is split only into pieces that each converge."""
    found, left_over = [], {}
    for kernel, coefficient in pieces(term, index, scope.counting(index, last)).items():
        if (value := _closed(kernel, index, last, scope)) is not None:
            found.append(coefficient * value)
        else:
            left_over[kernel] = coefficient
    rest = Add(*(coefficient * kernel for kernel, coefficient in left_over.items()))
    if len(left_over) > 1 and (value := closed_form(rest, index, last, scope, sum_over)) is not None:
        return Add(*found, value)
    return Add(*found, *(c * _standing(kernel, index, last, scope) for kernel, c in left_over.items()))


def pieces(term: Expr, index: Symbol, scope: Scope) -> dict[Expr, Expr]:
    """The term multiplied out, as the coefficients of kernels. Only a kernel holds the index."""
    grouped: dict[Expr, Expr] = defaultdict(lambda: S.Zero)
    for coefficient, ratio, kernel in _monomials(term, index, scope):
        grouped[ratio**index * kernel] += coefficient
    return {kernel: coefficient for kernel, coefficient in grouped.items() if coefficient != 0}


def _monomials(term: Expr, index: Symbol, scope: Scope) -> list[tuple[Expr, Expr, Expr]]:
    """Triples that stand for coefficient * ratio^index * kernel."""
    if index not in term.free_symbols:
        return [(term, S.One, S.One)]
    if term.is_Add:
        return [monomial for part in term.args for monomial in _monomials(part, index, scope)]
    base, exponent = term.as_base_exp()
    if term.is_Mul or (base.is_Add and exponent.is_Integer and 1 < exponent < 13):
        found = [(S.One, S.One, S.One)]
        for factor in term.args if term.is_Mul else [base] * exponent:
            merged: dict[tuple[Expr, Expr], Expr] = defaultdict(lambda: S.Zero)
            for (a, b, c), (x, y, z) in product(found, _monomials(factor, index, scope)):
                merged[b * y, c * z] += a * x
            found = [(coefficient, *rest) for rest, coefficient in merged.items()]
            if len(found) > _MOST_PIECES:
                raise StuckError("the term of a sum is too large to multiply out")
        return found
    slope, start = expand(exponent).coeff(index), exponent.xreplace({index: S.Zero})
    if index not in base.free_symbols | slope.free_symbols and expand(exponent - start - slope * index) == 0:
        # b^(start + slope index) = b^start (b^slope)^index for a whole index, unless that divides by b = 0.
        if not (scope.knows(slope, NONNEGATIVE) and scope.knows(start, NONNEGATIVE)):
            scope.need(base, NONZERO, "{} may be zero, in the term of a sum", base)
        return [(base**start, base**slope, S.One)]
    return [(S.One, S.One, term)]


def _closed(kernel: Expr, index: Symbol, last: Expr, scope: Scope) -> Expr | None:
    if (value := closed_form(kernel, index, last, scope, sum_over)) is not None:
        return value
    if (value := rewritten(Total.of(kernel, index, last), scope)) is not None:
        return value
    with suppress(StuckError):
        return _exchanged(kernel, index, last, scope)
    return None


def _exchanged(kernel: Expr, index: Symbol, last: Expr, scope: Scope) -> Expr | None:
    """Change the order of two sums, if the outer one then closes, or is a series that moves inside a finite sum."""
    inner = next((f for f in Mul.make_args(kernel) if isinstance(f, Total) and index not in f.last.free_symbols), None)
    if inner is None:
        return None
    other, always = counter(), last == oo and inner.last != oo
    term = kernel / inner * inner.term.xreplace({inner.index: other})
    if last == inner.last == oo:  # Fubini's theorem.
        need_decay(term, [index, other], scope)

    def swapped(place: Expr, there: Scope) -> Expr:
        if always:
            return sum_over(lambda step, within: within.reduce(term, {other: place, index: step}), S.Zero, last, there)
        within = there.counting(index, last)
        parts = pieces(within.reduce(term, {other: place}), index, within)
        values = [_closed(part, index, last, there) for part in parts]
        if None in values:
            raise StuckError("the exchange does not help")
        return Add(*(coefficient * value for coefficient, value in zip(parts.values(), values, strict=True)))

    return sum_over(swapped, S.Zero, inner.last, scope)


def _standing(kernel: Expr, index: Symbol, last: Expr, scope: Scope) -> Total:
    if last == oo and not scope.cited:
        need_decay(kernel, [index], scope.counting(index, last))
    return Total.of(kernel, index, last)
