"""Prove that one expression stands in a relation to another, throughout a scope: directly, or by induction."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import combinations

from sympy import Dummy, Expr, Pow, S, Symbol, Tuple, default_sort_key

from proofs_check.provers.core import analysis, elementary, names, sums  # noqa: F401 (They register the rules.)
from proofs_check.provers.core.derivatives import derivative
from proofs_check.provers.core.leftovers import replaced, settled, without_last_term
from proofs_check.provers.core.lemmas import outermost_totals
from proofs_check.provers.core.limits import at_infinity
from proofs_check.provers.core.normal_form import Field
from proofs_check.provers.core.scope import Lemma, Scope, Values
from proofs_check.provers.core.splitting import substituted, throughout
from proofs_check.provers.core.terms import (
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    POSITIVE,
    REAL,
    ZERO,
    NoProofError,
    Sign,
    StuckError,
    Total,
    UnfinishedError,
    counter,
    declared,
    plus,
)


@dataclass(frozen=True)
class Statement:
    """left - right has the wanted sign."""

    left: Expr
    right: Expr
    wanted: Sign = ZERO
    values: Values = field(default_factory=dict)
    """What some of its symbols stand for. The scope's substitution applies to these, and to the other symbols."""

    def at(self, symbol: Symbol, value: Expr) -> Statement:
        values = {old: new.xreplace({symbol: value}) for old, new in self.values.items()}
        return replace(self, values={symbol: value, **values})

    def difference(self, scope: Scope) -> Expr:
        values = {**scope.given, **{old: new.xreplace(scope.given) for old, new in self.values.items()}}
        return scope.reduce(self.left, values) - scope.reduce(self.right, values)


def prove(statement: Statement, scope: Scope, over: Symbol | None = None) -> str:
    """The method that proved it. `over` is a symbol on which to try induction first."""
    counters = [] if over is None else _counters(over.xreplace(scope.given), scope)
    if not counters:
        try:
            return _directly(statement, scope)
        except UnfinishedError as error:
            failure: StuckError = error
            counters = _counters(Tuple(*(statement.left - statement.right).free_symbols).xreplace(scope.given), scope)
    for symbol in counters:
        scope.ledger.steps = 0
        try:
            _by_induction(replace(statement, values=scope.given), symbol, scope)
        except StuckError as error:
            failure = error if over is not None else failure
        else:
            return "induction"
    raise failure


def _counters(expression: Expr, scope: Scope) -> list[Symbol]:
    """The integers that are bounded below, and that the scope leaves free."""
    parameters = (scope.given.get(parameter, parameter) for parameter in scope.theory.parameters)
    tied = Tuple(*scope.facts, *parameters).free_symbols
    found = (s for s in expression.free_symbols - tied if s.is_integer and s.is_nonnegative)
    return sorted(found, key=default_sort_key)


def _directly(statement: Statement, scope: Scope) -> str:
    throughout(scope, lambda part: _holds(statement, part))
    return "normal form" if statement.wanted == ZERO else "a sign certificate"


def _by_induction(statement: Statement, symbol: Symbol, scope: Scope) -> None:
    """The hypothesis is used, so from the base on, both sides must be shown to have a value."""
    least = int(declared(symbol) == POSITIVE)
    try:
        _directly(statement.at(symbol, S(least)), scope.strictly)
    except StuckError:
        _directly(statement, substituted(scope, symbol, S(least)))
        least += 1
        _directly(statement.at(symbol, S(least)), scope.strictly)
    step = counter(symbol.name)
    known, goal = (statement.at(symbol, step + least + ahead) for ahead in (0, 1))
    # The hypothesis holds for all values of the other counters that no case restricts.
    free = [s for s in _counters(statement.left, scope) if s not in known.values]
    untied = tuple(s for s in free if not any(s in value.free_symbols for value in known.values.values()))
    hypothesis = Lemma("", statement.left, statement.right, untied, fixed=known.values)
    inside = scope.but(floor=step + least, strict=True)
    throughout(inside, lambda part: _holds(goal, part, known, (hypothesis,) * (statement.wanted == ZERO)))


def _holds(goal: Statement, scope: Scope, known: Statement | None = None, rules: tuple[Lemma, ...] = ()) -> None:
    """The goal holds, given what is known and the rules that follow from it. Names are unfolded a layer at a time."""
    first, *later = (scope.but(folded=folded) for folded in (*scope.theory.layers, frozenset()))
    differences = [goal.difference(first.but(lemmas=(*scope.lemmas, *rules)))]
    if goal.wanted == ZERO and Field(first).is_zero(differences[0]):
        return None
    differences, wishes = differences + ([known.difference(first)] if known else []), list[Expr]()
    for layer in (first, *later):
        # The sides are known to have values by now, and unfolding cannot take those away.
        opened = differences if layer is first else list(map(layer.but(strict=False).reduce, differences))
        if layer is first or opened != differences:
            differences = settled(opened, layer)
            for residual, added in _residuals(differences, goal.wanted, layer):
                if _has_sign(residual, added, goal.wanted, layer, wishes):
                    return None
    if goal.wanted != ZERO:
        return _by_calculus(differences[0], goal.wanted, layer)
    for wish in wishes:
        scope.decide(wish, POSITIVE if scope.sign(wish) in REAL & NONZERO else NONZERO)
    for total in sorted(outermost_totals(differences[0]), key=default_sort_key):
        raise UnfinishedError("no closed form of {} was found", total)
    raise UnfinishedError("the two sides were not reduced to one form")


def _has_sign(residual: Expr, added: Sign, wanted: Sign, scope: Scope, wishes: list[Expr]) -> bool:
    if wanted != ZERO:
        return plus(scope.sign(residual), added) in wanted
    normal = Field(scope)
    (fraction,) = normal.fractions(residual)
    if fraction.constant:
        raise StuckError("the two sides differ by {}", normal.quotient(fraction))
    wishes += normal.wishes
    return fraction.constant == 0


def _residuals(differences: list[Expr], wanted: Sign, scope: Scope) -> Iterator[tuple[Expr, Sign]]:
    """Other forms of the goal, perhaps less a multiple of the hypothesis; each with the sign of that multiple."""
    goal, *hypotheses = differences
    yield goal, ZERO
    if wanted != ZERO and not hypotheses and (totals := outermost_totals(goal)):
        yield replaced(goal, {total: without_last_term(total, scope) for total in totals}), ZERO
    for known in hypotheses:
        yield goal - known, wanted
        for total in sorted(outermost_totals(known), key=default_sort_key) if wanted == ZERO else ():
            if (multiple := _eliminating(total, goal, known, scope)) is not None:
                yield goal - multiple * known, ZERO
        for power in sorted(known.atoms(Pow), key=default_sort_key) if wanted != ZERO else ():
            if not power.exp.is_number and scope.knows(power.base, POSITIVE):
                yield goal - power.base * known, wanted


def _eliminating(total: Total, goal: Expr, known: Expr, scope: Scope) -> Expr | None:
    """The multiple of the hypothesis that takes this sum out of the goal, provided that it has a value throughout."""
    unknown = Dummy()
    sides = [replaced(side, {total: unknown}) for side in (goal, known)]
    if not all(side.is_rational_function(unknown) for side in sides):
        return None
    above, below = (side.diff(unknown).xreplace({unknown: total}) for side in sides)
    return above / below if scope.knows(below, NONZERO) else None


def _by_calculus(difference: Expr, wanted: Sign, scope: Scope) -> None:
    """It starts from the right side of 0 and moves away from it; or else the domain is split."""
    why = "the sign of the difference was not determined"
    symbols = sorted(difference.free_symbols, key=default_sort_key)
    if not scope.sign(difference) & wanted or not scope.knows(difference, REAL):
        raise StuckError(why)
    for x in symbols if wanted in NONNEGATIVE or wanted in NONPOSITIVE else ():
        is_free = declared(x) == POSITIVE and not x.is_integer and not any(x in f.free_symbols for f in scope.facts)
        with suppress(NoProofError):
            if is_free and not difference.is_polynomial(x) and _moves_away(difference, x, wanted, scope.strictly, 4):
                return
    if len(scope.given) < len(scope.theory.parameters) + 4 and not difference.has(Total):
        for x in (x for x in symbols if not x.is_Dummy):
            scope.decide(x, POSITIVE, why) or scope.decide(x, ZERO, why)
        for x, y in combinations(symbols, 2) if not any(s.is_Dummy for s in symbols) else ():
            scope.decide(x - y, POSITIVE, why)
        for x in (x for x in symbols if not x.is_Dummy):
            scope.decide(x - 1, POSITIVE, why)
    raise UnfinishedError(why)


def _moves_away(f: Expr, x: Symbol, wanted: Sign, scope: Scope, depth: int) -> bool:
    """By the mean value theorem, on x > 0: from its limit at 0, or towards its limit at infinity."""
    if scope.knows(scope.reduce(f), wanted):
        return True
    side = NONNEGATIVE if POSITIVE in wanted else NONPOSITIVE
    slope = derivative(f, x, scope)
    for end, direction in ((lambda X: 1 / X, 1), (lambda X: X, -1)) if depth else ():
        with suppress(NoProofError):
            limit = at_infinity(lambda X, far, end=end: far.reduce(f, {x: end(X)}), scope)  # type: ignore[misc]
            needed = side if scope.knows(limit, wanted) else wanted
            if scope.knows(limit, side) and _moves_away(direction * slope, x, needed, scope, depth - 1):
                return True
    return False
