"""Use a proved identity at an instance that it covers. The search guesses the instance, and it is checked here."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from sympy import Derivative, Dummy, Expr, Integral, S, Symbol, expand

from derivations.calculus.named import Named
from proofs_check.kernel.algebra.facts import covers
from proofs_check.kernel.algebra.normal_form import Field
from proofs_check.kernel.basis.failures import StuckError, UndeterminedError
from proofs_check.kernel.basis.nodes import Total, counter, outermost_totals
from proofs_check.kernel.basis.scope import Scope
from proofs_check.kernel.basis.signs import NONZERO
from proofs_check.kernel.basis.statements import Lemma, Values

_SPECIAL_CASES = 2


def rewritten(call: Named, scope: Scope) -> Expr | None:
    """The right side of the first lemma whose left side is this call, or None."""
    for lemma in scope.unfolding.lemmas:
        for values in instances(lemma, lemma.left, call, scope):
            with suppress(StuckError):
                return right_side(lemma, values, scope)
    return None


def instances(lemma: Lemma, pattern: Expr, call: Named, scope: Scope) -> Iterator[Values]:
    """The values that the lemma covers, and at which a call in it is the given one."""
    if pattern.func is not call.func:
        return
    unknowns = {symbol: Dummy(symbol.name, **symbol.assumptions0) for symbol in lemma.variables}
    fixed = _fixed(lemma, scope)
    for solution in scope.proof.search.matches(pattern.xreplace({**fixed, **unknowns}), call, {*unknowns.values()}):
        values = {**fixed, **{old: solution[new] for old, new in unknowns.items()}}
        arguments = zip(pattern.args, call.args, strict=True)
        if all(expand(own.xreplace(values) - actual) == 0 for own, actual in arguments):
            with suppress(StuckError):
                if covers(lemma, values, scope, may_split=True):
                    yield values


def right_side(lemma: Lemma, values: Values, scope: Scope) -> Expr:
    """A lemma says nothing where its right side has no value, so that must be shown to have one."""
    scope.proof.spend()
    found = scope.strictly.reduce(lemma.right, values)
    if lemma.id:
        scope.proof.claims[lemma.id] = None
    return found


def _fixed(lemma: Lemma, scope: Scope) -> Values:
    """Its symbols other than its variables are those of the statement."""
    return {**scope.given, **{old: new.xreplace(scope.given) for old, new in lemma.fixed.items()}}


def about_calculus(name: Any, scope: Scope) -> list[Lemma]:
    """The lemmas that give a derivative or an integral of this name."""
    return [lemma for lemma in _of_calculus(scope) if {call.func for call in lemma.left.atoms(Named)} == {name}]


def in_calculus(name: Any, scope: Scope) -> bool:
    """Whether a lemma on a derivative or an integral mentions the name. Then it is best left folded as it varies."""
    return any(lemma.left.has(name) or lemma.right.has(name) for lemma in _of_calculus(scope))


def _of_calculus(scope: Scope) -> list[Lemma]:
    """The lemmas whose left side is a derivative or an integral."""
    return [lemma for lemma in scope.unfolding.lemmas if isinstance(lemma.left, Derivative | Integral)]


# Sums.


def rewritten_sum(total: Total, scope: Scope) -> Expr | None:
    """Solve the first lemma whose left side holds this sum for it, or None."""
    for place, lemma in enumerate(scope.unfolding.lemmas):
        if isinstance(lemma.left, Named | Derivative | Integral | Symbol):
            continue
        # The left side is read with the earlier lemmas alone. That it converges is part of what was proved.
        reading = scope.unfolded(lemmas=scope.unfolding.lemmas[:place]).but(convergent=True)
        fixed = _fixed(lemma, scope)
        for guess in _guesses(lemma, total, reading, fixed):
            with suppress(StuckError):
                values = {**fixed, **guess}
                if (
                    covers(lemma, values, scope)
                    and (found := _solved(lemma, values, total, scope, reading)) is not None
                ):
                    return found
    return None


def _guesses(lemma: Lemma, total: Total, reading: Scope, fixed: Values) -> list[Values]:
    """Values at which a sum in the lemma resembles this one. Nothing here needs to be right."""
    key, outside = ("sums of", lemma, reading.unfolding), reading.binders.outside or reading
    if key not in outside.memory:
        fresh = {symbol: Dummy(symbol.name, **symbol.assumptions0) for symbol in lemma.variables}
        # Raising each counter spares the pattern its first, special cases.
        unknowns = {old: new + _SPECIAL_CASES if new.is_integer else new for old, new in fresh.items()}
        outside.memory[key] = unknowns, set()
        with suppress(StuckError, UndeterminedError):
            left = outside.but(unfolding=reading.unfolding, convergent=True).reduce(lemma.left, {**fixed, **unknowns})
            outside.memory[key] = unknowns, outermost_totals(left)
    unknowns, patterns = outside.memory[key]
    symbols = {symbol for value in unknowns.values() for symbol in value.free_symbols}
    found = (solution for pattern in patterns for solution in reading.proof.search.matches(pattern, total, symbols))
    return [{old: new.xreplace(solution) for old, new in unknowns.items()} for solution in found]


def _solved(lemma: Lemma, values: Values, total: Total, scope: Scope, reading: Scope) -> Expr | None:
    """If the left side is slope * total + rest, with a slope that is not 0, the total is (right - rest) / slope."""
    scope.proof.spend()
    left, unknown = reading.strictly.reduce(lemma.left, values), Dummy()
    left = left.xreplace({own: unknown for own in outermost_totals(left) if same_sum(own, total, scope)})
    slope = left.diff(unknown)
    if slope.has(unknown) or not scope.knows(slope, NONZERO):
        return None
    # Any other series on the left must converge by itself, and then this one does.
    earlier = reading.but(convergent=scope.convergent)
    slope, rest = map(earlier.reduce, (slope, left.xreplace({unknown: S.Zero})))
    return (right_side(lemma, values, earlier) - rest) / slope


def same_sum(a: Total, b: Total, scope: Scope) -> bool:
    """Whether they are shown to have the same range and, term by term, the same value."""
    if a == b or a.height != b.height or (a.last != b.last and expand(a.last - b.last) != 0):
        return bool(a == b)
    index = counter()
    inner, first, second = scope.counting(index, a.last), a.term_at(index), b.term_at(index)
    alike = {y: x for x in outermost_totals(first) for y in outermost_totals(second) if same_sum(x, y, inner)}
    return Field(inner).is_zero(first - second.xreplace(alike))
