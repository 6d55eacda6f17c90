"""Relate the sums that have no closed form to one another, so that they can cancel or show their sign."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import permutations

from sympy import Add, Dummy, Expr, Mul, S, default_sort_key, expand, oo, sift

from proofs_check.kernel.algebra.normal_form import Field
from proofs_check.kernel.basis.failures import StuckError
from proofs_check.kernel.basis.nodes import Total, counter, outermost_totals, replaced
from proofs_check.kernel.basis.scope import Scope
from proofs_check.kernel.basis.signs import NONNEGATIVE, NONZERO
from proofs_check.kernel.terms.growth import need_decay
from proofs_check.kernel.terms.lemmas import same_sum
from proofs_check.kernel.terms.sums import sum_over
from proofs_check.kernel.terms.telescoping import by_certificate

_MOST_ROUNDS = 24


def is_zero(expression: Expr, scope: Scope) -> bool:
    """Whether it is shown to be 0, if need be by relating its sums.

    >>> H = lambda last: Total.of(1 / (k + 1), k, last)
    >>> is_zero(H(n + 1) - H(n) - 1 / (n + 2), anywhere)
    True
    """
    return Field(scope).is_zero(expression) or Field(scope).is_zero(with_fewer_sums([expression], scope)[0])


def with_fewer_sums(expressions: list[Expr], scope: Scope) -> list[Expr]:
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
    frozen, index = replaced(expression, letters), counter()
    for last, totals in sift(letters, lambda total: total.last).items():
        slopes = {total: frozen.diff(letters[total]) for total in totals} if len(totals) > 1 else {}
        if slopes and not any(slope.has(*letters.values()) for slope in slopes.values()):
            term = Add(*(slope * total.term_at(index) for total, slope in slopes.items()))
            if Field(scope.counting(index, last)).is_zero(term):
                expression = replaced(expression, dict.fromkeys(slopes, S.Zero))
    return expression


def without_last_term(total: Total, scope: Scope) -> Expr:
    """The same value, with its last term written out."""
    if total.last == oo:
        return total
    return _part(total, S.Zero, total.last - 1, scope) + _part(total, total.last, total.last, scope)


def as_one_sum(expression: Expr, scope: Scope) -> Expr:
    """Write a S + b as one sum, whose terms may show its sign. Any other expression is returned as it is.

    If S is the sum of t(j), a certificate may give the sum of j t(j) as m S + r. Then b is b/r times the sum of
    (j - m) t(j). This is how Erlang's loss formula is seen to fall as servers are added.
    """
    totals, unknown, j = outermost_totals(expression), Dummy(), counter()
    frozen = replaced(expression, dict.fromkeys(totals, unknown))
    if len(totals) != 1 or not frozen.is_polynomial(unknown) or (a := frozen.diff(unknown)).has(unknown):
        return expression
    (total,), b = totals, frozen.xreplace({unknown: S.Zero})
    with suppress(StuckError):
        found = by_certificate(j * total.term_at(j), total.term_at(j), j, total.last, scope)
        if total.last != oo and found is not None and scope.knows(found[1], NONZERO):
            field = Field(scope.counting(j, total.last))
            weight = field.factored(field.fractions(a + b / found[1] * (j - found[0]))[0])
            return Total.of(weight * total.term_at(j), j, total.last)
    return expression


def _part(total: Total, low: Expr, high: Expr, scope: Scope) -> Expr:
    """The sum of its term over another range."""
    return sum_over(lambda place, there: there.reduce(total.term, {total.index: place}), low, high, scope)


def _in_terms_of(a: Total, b: Total, scope: Scope) -> Expr | None:
    """Line a up with b, perhaps shifted, reversed or in another order. What sticks out is summed by itself."""
    if a.last != oo and b.last == oo:
        return None
    for variant in _variants(a, scope):
        for shift in scope.proof.search.shifts(variant, b):
            with suppress(StuckError):
                if shift >= 0 and (value := _lined_up(variant, shift, b, scope)) is not None:
                    return value
    return None


def _variants(total: Total, scope: Scope) -> Iterator[Total]:
    """Sums of the same value: itself, itself backwards, and with an inner sum moved outside."""
    yield total
    index, other = counter(), counter()
    term = total.term_at(index)
    if total.last != oo:
        yield Total.of(scope.counting(index, total.last).reduce(term, {index: total.last - index}), index, total.last)
    for inner in Mul.make_args(term):
        if isinstance(inner, Total) and index not in inner.last.free_symbols:
            with suppress(StuckError):
                joint = term / inner * inner.term_at(other)
                if total.last == oo:  # Fubini's theorem.
                    need_decay(
                        joint, [index, other] if inner.last == oo else [index], scope.counting(other, inner.last)
                    )
                outer, rest = joint.as_independent(index, as_Add=False)
                yield Total.of(outer * Total.of(rest, index, total.last), other, inner.last)


def _lined_up(a: Total, shift: int, b: Total, scope: Scope) -> Expr | None:
    """a is its first `shift` terms, a stretch that a certificate relates to the start of b, and the terms after."""
    scope.proof.spend()
    reach = oo if a.last == oo else expand(a.last - shift)
    surplus = oo if reach == oo else expand(reach - b.last)
    common = reach if surplus.is_Integer and surplus < 0 else b.last
    index = counter()
    inner = scope.counting(index, common)
    term, other = with_fewer_sums([inner.reduce(a.term, {a.index: index + shift}), b.term_at(index)], inner)
    if (found := by_certificate(term, other, index, common, scope)) is None or found[0] == 0:
        return None
    if reach != oo and not (scope.decide(reach - common, NONNEGATIVE) and scope.decide(common + 1, NONNEGATIVE)):
        return None
    (multiple, rest), head = found, _part(a, S.Zero, S(shift - 1), scope)
    if common == oo:
        return head + multiple * b + rest
    stretch = multiple * (b - _part(b, common + 1, b.last, scope)) + rest
    return head + stretch + _part(a, shift + common + 1, a.last, scope)
