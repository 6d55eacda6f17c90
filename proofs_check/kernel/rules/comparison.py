"""Prove a statement with no hint: reduce both sides, and find the sign of their difference. Or use induction."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain

from sympy import Add, Dummy, Expr, Mul, Pow, S, Symbol, Tuple, default_sort_key, log, sift

from derivations.calculus.named import Named
from proofs_check.kernel.algebra.normal_form import Field
from proofs_check.kernel.algebra.term_signs import powers_of_ratio
from proofs_check.kernel.basis.failures import StuckError, UndeterminedError, UnfinishedError
from proofs_check.kernel.basis.nodes import Total, counter, outermost_totals, replaced
from proofs_check.kernel.basis.scope import Scope
from proofs_check.kernel.basis.signs import (
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    POSITIVE,
    REAL,
    ZERO,
    Sign,
    declared,
    plus,
)
from proofs_check.kernel.basis.splitting import substituted, throughout
from proofs_check.kernel.basis.statements import Lemma, Statement, Values
from proofs_check.kernel.rules.goals import Rule
from proofs_check.kernel.terms.asymptotics import at_infinity
from proofs_check.kernel.terms.elementary import evaluated
from proofs_check.kernel.terms.open_sums import as_one_sum, with_fewer_sums, without_last_term
from proofs_check.kernel.terms.smoothness import derivative

_MOST_DERIVATIVES = 4
_UNKNOWN_SIGN = "the sign of the difference was not determined"


@dataclass(frozen=True)
class Induction(Rule):
    """Induction on a symbol that ranges over 0, 1, 2, ... It is also tried with no hint, when all else has failed.

    >>> proves((1 + x) ** n, ">=", 1 + n * x, by=Induction(n))
    True
    """

    over: Symbol


@dataclass(frozen=True)
class BySignOf(Rule):
    """Take the parts in which a quantity is positive, 0 and negative one by one.

    >>> proves((x - y) * (exp(x) - exp(y)), ">=", 0, by=BySignOf(x - y))
    True
    """

    quantity: Expr


@dataclass(frozen=True)
class _Instance:
    """A statement, with values for some of its symbols. The scope's substitution applies to these and to the rest."""

    statement: Statement
    values: Values = field(default_factory=dict)

    def at(self, symbol: Symbol, value: Expr) -> _Instance:
        """With one more value."""
        values = {old: new.xreplace({symbol: value}) for old, new in self.values.items()}
        return replace(self, values={symbol: value, **values})

    def difference(self, scope: Scope) -> Expr:
        """Its left side less its right, reduced."""
        values = {**scope.given, **{old: new.xreplace(scope.given) for old, new in self.values.items()}}
        return scope.reduce(self.statement.left, values) - scope.reduce(self.statement.right, values)


def compare(statement: Statement, scope: Scope, by: Induction | BySignOf | None = None) -> str:
    """Prove it throughout the scope, and name the method.

    >>> proves(Sum(k, (k, 0, n)), "=", n * (n + 1) / 2), proves(log(x), "<", x - 1)
    (True, False)
    """
    counters = _counters(by.over.xreplace(scope.given), scope) if isinstance(by, Induction) else []
    failure: StuckError | None = None
    if not counters:
        try:
            _directly(_Instance(statement), scope, by.quantity if isinstance(by, BySignOf) else S.Zero)
        except UnfinishedError as error:
            failure, counters = error, _counters(Tuple(*statement.symbols).xreplace(scope.given), scope)
        else:
            return "normal form" if statement.wanted == ZERO else "a sign certificate"
    for symbol in counters:
        scope.proof.steps = 0
        try:
            _by_induction(_Instance(statement, scope.given), symbol, scope)
        except StuckError as error:
            failure = failure or error
        else:
            return "induction"
    raise failure or StuckError("no method applies")


def _directly(goal: _Instance, scope: Scope, first_split: Expr = S.Zero) -> None:
    """In each part of a covering."""

    def in_part(part: Scope) -> None:
        quantity = part.strictly.reduce(first_split, part.given)
        if not part.decide(quantity, POSITIVE):
            part.decide(quantity, ZERO)
        _holds(goal, part)

    throughout(scope, in_part)


def _counters(expression: Expr, scope: Scope) -> list[Symbol]:
    """Its integers that are bounded below, and that the scope leaves free."""
    parameters = (scope.given.get(parameter, parameter) for parameter in scope.proof.theory.parameters)
    tied = Tuple(*scope.facts, *parameters).free_symbols
    found = (s for s in expression.free_symbols - tied if s.is_integer and s.is_nonnegative)
    return sorted(found, key=default_sort_key)


def _by_induction(goal: _Instance, symbol: Symbol, scope: Scope) -> None:
    """The hypothesis is used, so from the base on, both sides must be shown to have a value.

    If the first case has none, or cannot be shown to, it is proved by itself and the base is the second.
    """
    least = 1 if declared(symbol) == POSITIVE else 0
    try:
        _directly(goal.at(symbol, S(least)), scope.strictly)
    except StuckError:
        _directly(goal, substituted(scope, symbol, S(least)))
        least += 1
        _directly(goal.at(symbol, S(least)), scope.strictly)
    step = counter(symbol.name)
    scope.proof.meanings[step] = symbol - least - 1
    known, following = (goal.at(symbol, step + least + ahead) for ahead in (0, 1))
    # The hypothesis holds for all values of the other counters that no case restricts.
    left, right = goal.statement.left, goal.statement.right
    restricted = Tuple(*known.values, *known.values.values()).free_symbols
    free = tuple(other for other in _counters(left, scope) if other not in restricted)
    rewriting = (Lemma("", left, right, ZERO, free, fixed=known.values),) if goal.statement.wanted == ZERO else ()
    inside = scope.unfolded(above=step + least).strictly
    throughout(inside, lambda part: _holds(following, part, known, rewriting))


def _holds(goal: _Instance, scope: Scope, known: _Instance | None = None, rewriting: tuple[Lemma, ...] = ()) -> None:
    """The goal holds in one part, given the hypothesis that is `known`. Names are unfolded a layer at a time."""
    wanted, unsettled = goal.statement.wanted, list[Expr]()
    first, *later = (scope.unfolded(folded=names) for names in (*scope.proof.theory.layers, frozenset()))
    rewritten = (lemma.left for lemma in scope.unfolding.lemmas if isinstance(lemma.left, Named))
    if wanted != ZERO and not all(call.opens for call in rewritten):
        with suppress(StuckError, UndeterminedError):  # A recursion shows its sign best before it is rewritten.
            if first.knows(goal.difference(first.unfolded(lemmas=())), wanted):
                return
    differences = [goal.difference(first.unfolded(lemmas=(*scope.unfolding.lemmas, *rewriting)))]
    if wanted == ZERO and Field(first).is_zero(differences[0]):
        return
    if known:
        differences.append(known.difference(first))
    for layer in (first, *later):
        # The sides are known to have values by now, and unfolding cannot take those away.
        opened = differences if layer is first else list(map(layer.but(strict=False).reduce, differences))
        if layer is first or opened != differences:
            differences = with_fewer_sums(opened, layer)
            if any(_has_sign(*form, wanted, layer, unsettled) for form in _forms(differences, wanted, layer)):
                return
    if wanted != ZERO:
        _by_calculus(differences[0], wanted, layer)
        return
    for quantity in unsettled:
        scope.decide(quantity, POSITIVE if scope.sign(quantity) in REAL & NONZERO else NONZERO)
    if totals := sorted(outermost_totals(differences[0]), key=default_sort_key):
        raise UnfinishedError("no closed form of {} was found", totals[0])
    raise UnfinishedError("the two sides were not reduced to one form")


def _has_sign(term: Expr, added: Sign, wanted: Sign, scope: Scope, unsettled: list[Expr]) -> bool:
    """Whether a term plus something of the sign `added` is shown to be as wanted. It notes what might have helped."""
    if wanted != ZERO:
        return plus(scope.sign(term), added) in wanted
    normal = Field(scope)
    (fraction,) = normal.fractions(term)
    if fraction.constant:
        raise StuckError("the two sides differ by {}", normal.quotient(fraction))
    unsettled += normal.unsettled
    return fraction.constant == 0


def _forms(differences: list[Expr], wanted: Sign, scope: Scope) -> Iterator[tuple[Expr, Sign]]:
    """Other forms of the goal, perhaps less a multiple of the hypothesis; each with the sign of that multiple."""
    goal, *hypotheses = differences
    yield goal, ZERO
    if wanted != ZERO and not hypotheses and (totals := outermost_totals(goal)):
        yield replaced(goal, {total: without_last_term(total, scope) for total in totals}), ZERO
        if len(totals) == 1:
            normal = Field(scope)
            factors = Mul.make_args(normal.factored(normal.fractions(goal)[0]))
            yield Mul(*(as_one_sum(b, scope) ** e for b, e in (factor.as_base_exp() for factor in factors))), ZERO
    for known in hypotheses:
        yield goal - known, wanted
        if wanted == ZERO:
            for total in sorted(outermost_totals(known), key=default_sort_key):
                if (multiple := _eliminating(total, goal, known, scope)) is not None:
                    yield goal - multiple * known, ZERO
        else:
            for power in sorted(known.atoms(Pow), key=default_sort_key):
                if power.exp.free_symbols and scope.knows(power.base, POSITIVE):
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
    if not scope.sign(difference) & wanted or not scope.knows(difference, REAL):
        raise StuckError(_UNKNOWN_SIGN)
    for condition in scope.proof.search.meetings(difference, scope):
        scope.decide(*condition, _UNKNOWN_SIGN)
    if (fact := scope.proof.search.solvable_fact(difference, scope)) is not None:
        raise UndeterminedError(fact, POSITIVE, _UNKNOWN_SIGN)
    restricted = Tuple(*scope.facts).free_symbols
    for f in _of_the_same_sign(difference, scope):
        if scope.knows(f, wanted):
            return
        for x in sorted(f.free_symbols - restricted, key=default_sort_key):
            if declared(x) == POSITIVE and not x.is_integer and not f.is_polynomial(x):
                with suppress(StuckError, UndeterminedError):
                    if _moves_away(f, x, wanted, scope.strictly, _MOST_DERIVATIVES):
                        scope.proof.theorems["the mean value theorem"] = None
                        return
    for condition in scope.proof.search.comparisons(difference, scope):
        scope.decide(*condition, _UNKNOWN_SIGN)
    raise UnfinishedError(_UNKNOWN_SIGN)


def _of_the_same_sign(difference: Expr, scope: Scope) -> Iterator[Expr]:
    """Forms of a real difference, whose derivatives may be simpler than its own.

    For positive a and b, a - b has the sign of log(a / b). And a factor that is positive can be left out.
    """
    if powers := powers_of_ratio(difference, scope):
        yield Add(*(exponent * evaluated(log, base) for base, exponent in powers))
    yield difference
    if difference.has(Named, Total):
        return
    normal = Field(scope)
    by_sign = sift(Mul.make_args(normal.factored(normal.fractions(difference)[0])), scope.sign)
    if by_sign.pop(POSITIVE, None):
        yield Mul(*chain(*by_sign.values()))
    terms = sift(Add.make_args(difference), scope.sign)
    if terms.keys() == {POSITIVE, NEGATIVE} and len(difference.args) > 2:
        yield evaluated(log, Add(*terms[POSITIVE])) - evaluated(log, -Add(*terms[NEGATIVE]))


def _moves_away(f: Expr, x: Symbol, wanted: Sign, scope: Scope, depth: int) -> bool:
    """By the mean value theorem, on all x > 0: from its limit at 0, or towards its limit at infinity."""
    if scope.knows(scope.reduce(f), wanted):
        return True
    if not depth or not (wanted in NONNEGATIVE or wanted in NONPOSITIVE):
        return False
    side, slope = NONNEGATIVE if POSITIVE in wanted else NONPOSITIVE, derivative(f, x, scope)
    for power, direction in ((-1, 1), (1, -1)):  # x = 1/X tends to 0, and x = X to infinity.
        with suppress(StuckError, UndeterminedError):
            limit = at_infinity(lambda X, far, power=power: far.reduce(f, {x: X**power}), scope)  # type: ignore[misc]
            needed = side if scope.knows(limit, wanted) else wanted
            if scope.knows(limit, side) and _moves_away(direction * slope, x, needed, scope, depth - 1):
                return True
    return False
