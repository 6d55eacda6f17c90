"""Relate the sums that have no closed form to one another, so that they can cancel."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import permutations

from sympy import Add, Dummy, Expr, Mul, S, default_sort_key, expand, oo

from proofs_check.provers.core.growth import need_decay
from proofs_check.provers.core.lemmas import outermost_totals, same_sum
from proofs_check.provers.core.normal_form import Field
from proofs_check.provers.core.scope import Scope
from proofs_check.provers.core.sums import sum_over
from proofs_check.provers.core.telescoping import by_certificate
from proofs_check.provers.core.terms import NONNEGATIVE, StuckError, Total, counter
from proofs_check.provers.proposals.matching import shifts

_MOST_ROUNDS = 24


def is_zero(expression: Expr, scope: Scope) -> bool:
    return Field(scope).is_zero(expression) or Field(scope).is_zero(settled([expression], scope)[0])


def settled(expressions: list[Expr], scope: Scope) -> list[Expr]:
    """Equal expressions with as few different sums among them as can be found."""
    tried: set[tuple[Total, Total]] = set()
    for _ in range(_MOST_ROUNDS):
        totals = sorted(set().union(*map(outermost_totals, expressions)), key=default_sort_key)
        pairs = [pair for pair in permutations(totals, 2) if pair not in tried]
        found = next(({a: b} for a, b in pairs if same_sum(a, b, scope)), None)
        for a, b in pairs if found is None else ():
            tried.add((a, b))
            if (value := _in_terms_of(a, b, scope)) is not None:
                found = {a: value}
                break
        if found is None:
            break
        expressions = [replaced(expression, found) for expression in expressions]
    return [_cancelled(expression, scope) for expression in expressions]


def _cancelled(expression: Expr, scope: Scope) -> Expr:
    """Without the sums over one range whose terms, with their coefficients, add up to 0."""
    letters = {total: Dummy() for total in outermost_totals(expression)}
    frozen, index = replaced(expression, dict(letters)), counter()
    for last in {total.last for total in letters}:
        slopes = {total: frozen.diff(letter) for total, letter in letters.items() if total.last == last}
        if len(slopes) > 1 and not any(slope.has(*letters.values()) for slope in slopes.values()):
            term = Add(*(slope * total.term.xreplace({total.index: index}) for total, slope in slopes.items()))
            if Field(scope.counting(index, last)).is_zero(term):
                expression = replaced(expression, dict.fromkeys(slopes, S.Zero))
    return expression


def replaced(expression: Expr, change: dict[Total, Expr]) -> Expr:
    if isinstance(expression, Total) or not expression.has(Total):
        return change.get(expression, expression)
    return expression.func(*(replaced(argument, change) for argument in expression.args))


def without_last_term(total: Total, scope: Scope) -> Expr:
    """The same value, with its last term written out."""
    if total.last == oo:
        return total
    return _part(total, S.Zero, total.last - 1, scope) + _part(total, total.last, total.last, scope)


def _part(total: Total, low: Expr, high: Expr, scope: Scope) -> Expr:
    return sum_over(lambda place, there: there.reduce(total.term, {total.index: place}), low, high, scope)


def _in_terms_of(a: Total, b: Total, scope: Scope) -> Expr | None:
    """Line a up with b, perhaps shifted, reversed or in another order. What sticks out is summed by itself."""
    if a.last != oo and b.last == oo:
        return None
    index = counter()
    other = b.term.xreplace({b.index: index})
    for variant in _variants(a, scope):
        for shift in shifts(variant, b):
            with suppress(StuckError):
                if (value := _lined_up(variant, shift, b, other, index, scope)) is not None:
                    return value
    return None


def _variants(total: Total, scope: Scope) -> Iterator[Total]:
    yield total
    index, other = counter(), counter()
    term = total.term.xreplace({total.index: index})
    if total.last != oo:
        yield Total.of(scope.counting(index, total.last).reduce(term, {index: total.last - index}), index, total.last)
    for inner in Mul.make_args(term):
        if isinstance(inner, Total) and index not in inner.last.free_symbols:
            with suppress(StuckError):
                joint = term / inner * inner.term.xreplace({inner.index: other})
                if total.last == oo:
                    need_decay(joint, [index, other][: 1 + (inner.last == oo)], scope.counting(other, inner.last))
                outer, kernel = joint.as_independent(index, as_Add=False)
                yield Total.of(outer * Total.of(kernel, index, total.last), other, inner.last)


def _lined_up(a: Total, shift: int, b: Total, other: Expr, index: Expr, scope: Scope) -> Expr | None:
    """a is its first `shift` terms, a stretch that a certificate relates to the start of b, and the terms after."""
    scope.spend()
    reach = oo if a.last == oo else expand(a.last - shift)
    surplus = oo if reach == oo else expand(reach - b.last)
    common = reach if surplus.is_Integer and surplus < 0 else b.last
    inner = scope.counting(index, common)
    term, other = settled([inner.reduce(a.term, {a.index: index + shift}), other], inner)
    if (found := by_certificate(term, other, index, common, scope)) is None or found[0] == 0:
        return None
    if reach != oo and not (scope.decide(reach - common, NONNEGATIVE) and scope.decide(common + 1, NONNEGATIVE)):
        return None
    (multiple, rest), head = found, _part(a, S.Zero, S(shift - 1), scope)
    if common == oo:
        return head + multiple * b + rest
    stretch = multiple * (b - _part(b, common + 1, b.last, scope)) + rest
    return head + stretch + _part(a, shift + common + 1, a.last, scope)
