"""Rewrite a name or a sum by a proved identity, at an instance that the identity covers."""

from __future__ import annotations

from contextlib import suppress

from sympy import Dummy, Expr, S, expand

from derivations.calculus.named import Named
from proofs_check.provers.core.normal_form import Field
from proofs_check.provers.core.scope import Lemma, Scope, Values
from proofs_check.provers.core.terms import NONZERO, NoProofError, StuckError, Total, counter, declared
from proofs_check.provers.proposals.matching import matches


def rewritten(term: Named | Total, scope: Scope) -> Expr | None:
    for place, lemma in enumerate(scope.lemmas):
        is_call = isinstance(lemma.left, Named)
        if lemma.left.func is not term.func if is_call else not isinstance(term, Total):
            continue
        # The left side is read with the earlier lemmas alone. That it converges is part of what was proved.
        reading = scope.but(lemmas=scope.lemmas[:place], cited=True)
        fixed = {**scope.given, **{old: new.xreplace(scope.given) for old, new in lemma.fixed.items()}}
        for instance in _instances(lemma, term, reading, fixed):
            with suppress(StuckError):
                if (found := _applied(lemma, term, scope, reading, {**fixed, **instance})) is not None:
                    scope.ledger.claims |= {lemma.id: None} if lemma.id else {}
                    return found
    return None


def _instances(lemma: Lemma, term: Expr, scope: Scope, fixed: Values) -> list[Values]:
    """Guesses, which `_applied` checks."""
    unknowns = {symbol: Dummy(symbol.name, **symbol.assumptions0) for symbol in lemma.variables}
    if isinstance(lemma.left, Named):
        patterns = {lemma.left.xreplace({**fixed, **unknowns})}
    else:
        key, outside = ("pattern", lemma, scope.folded, scope.floor), scope.outside or scope
        if key not in outside.memory:
            outside.memory[key] = unknowns, set()
            with suppress(NoProofError):  # Raising each counter spares the pattern its first, special cases.
                raised = {old: new + 2 * bool(new.is_integer) for old, new in unknowns.items()}
                reading = outside.but(lemmas=scope.lemmas, cited=True, folded=scope.folded, floor=scope.floor)
                outside.memory[key] = raised, outermost_totals(reading.reduce(lemma.left, {**fixed, **raised}))
        unknowns, patterns = outside.memory[key]
    symbols = {symbol for value in unknowns.values() for symbol in value.free_symbols}
    found = (solution for pattern in patterns for solution in matches(pattern, term, symbols))
    return [{old: new.xreplace(solution) for old, new in unknowns.items()} for solution in found]


def _applied(lemma: Lemma, term: Expr, scope: Scope, reading: Scope, values: Values) -> Expr | None:
    for symbol in lemma.variables:
        if symbol.is_integer and not values[symbol].is_integer:
            return None
    wanted = [[*((s, declared(s)) for s in lemma.variables), *case] for case in lemma.cases]
    settle = scope.decide if isinstance(lemma.left, Named) else scope.knows  # A guess at a sum is not worth a split.
    if not any(all(settle(quantity.xreplace(values), sign) for quantity, sign in case) for case in wanted):
        return None
    scope.spend()
    if isinstance(lemma.left, Named):
        arguments = zip(lemma.left.args, term.args, strict=True)
        is_instance = all(expand(pattern.xreplace(values) - actual) == 0 for pattern, actual in arguments)
        return scope.strictly.reduce(lemma.right, values) if is_instance else None
    left, unknown = reading.strictly.reduce(lemma.left, values), Dummy()
    left = left.xreplace({total: unknown for total in outermost_totals(left) if same_sum(total, term, scope)})
    slope = left.diff(unknown) if left.has(unknown) else None
    if slope is None or slope.has(unknown) or not scope.knows(slope, NONZERO):
        return None
    # Any other series on the left must converge by itself, and then this one does.
    slope, rest = map(reading.but(cited=scope.cited).reduce, (slope, left.xreplace({unknown: S.Zero})))
    return (scope.strictly.reduce(lemma.right, values) - rest) / slope


def outermost_totals(expression: Expr) -> set[Total]:
    if isinstance(expression, Total):
        return {expression}
    return set().union(*map(outermost_totals, expression.args))


def same_sum(a: Total, b: Total, scope: Scope) -> bool:
    """They have the same range and, term by term, the same value."""
    if a == b or a.height != b.height or (a.last != b.last and expand(a.last - b.last) != 0):
        return bool(a == b)
    index = counter()
    inner, (first, second) = scope.counting(index, a.last), (t.term.xreplace({t.index: index}) for t in (a, b))
    alike = {y: x for x in outermost_totals(first) for y in outermost_totals(second) if same_sum(x, y, inner)}
    return Field(inner).is_zero(first - second.xreplace(alike))
