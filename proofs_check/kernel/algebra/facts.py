"""What is known that may bear on the sign of a term: the facts of the scope, and inequalities that are lemmas."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import product
from typing import Any

from sympy import Derivative, Expr, Sum, Symbol, default_sort_key, floor

from derivations.calculus.named import Named
from proofs_check.kernel.algebra.certificates import Fact
from proofs_check.kernel.basis.failures import StuckError, UndeterminedError
from proofs_check.kernel.basis.scope import Binders, Scope, Unfolding
from proofs_check.kernel.basis.signs import NONNEGATIVE, POSITIVE, REAL, Condition, declared
from proofs_check.kernel.basis.statements import Lemma, Values


def facts_about(quantity: Expr, scope: Scope) -> Iterator[Fact]:
    """True facts. Which of them are chosen does not matter for soundness."""
    symbols = quantity.free_symbols
    for _ in range(2):
        symbols = symbols.union(*(fact.free_symbols for fact in scope.facts if fact.free_symbols & symbols))
    yield from (Fact(fact, sign) for fact, sign in scope.facts.items() if fact.free_symbols & symbols)
    for call in quantity.atoms(floor):
        if scope.knows(call.args[0], REAL):
            yield from (Fact(call.args[0] - call, NONNEGATIVE), Fact(call + 1 - call.args[0], POSITIVE))
    yield from facts_from_lemmas(frozenset(quantity.atoms(Named)), scope)


def covers(lemma: Lemma, values: Values, scope: Scope, may_split: bool = False) -> bool:
    """Whether the lemma holds for these values of its symbols. They and the model's parameters must be in range."""
    if any(symbol.is_integer and not values[symbol].is_integer for symbol in lemma.variables):
        return False
    symbols = [*lemma.variables, *(p for p in scope.proof.theory.parameters if p in values and p in _symbols(lemma))]
    assumptions = [Condition(symbol, declared(symbol)) for symbol in symbols]
    holds = scope.decide if may_split else scope.knows
    return any(
        all(holds(scope.reduce(quantity, values), sign) for quantity, sign in (*assumptions, *case))
        for case in lemma.cases
    )


def facts_from_lemmas(calls: frozenset[Named], scope: Scope) -> list[Fact]:
    """The instances of the proved inequalities that have no names but these calls."""
    bound = scope.binders.indices | scope.binders.variables
    if scope.binders.outside and all(call.free_symbols.isdisjoint(bound) for call in calls):
        scope = scope.binders.outside
    if not calls or (key := ("facts", calls)) in scope.memory:
        return scope.memory[key] if calls else []
    unfolding = Unfolding(folded=frozenset(call.func for call in calls) | scope.proof.theory.basic)
    bare = Scope(replace(scope.proof, inequalities=()), scope.given, scope.facts, unfolding)
    found = [fact for lemma in scope.proof.inequalities for fact in _instances(lemma, calls, bare)]
    # A lemma says nothing where it has no value. Those that plainly have one may show that the others have.
    known = scope.memory[key] = [fact for fact in found if bare.has_value(fact.quantity)]
    with_lemmas = scope.but(unfolding=unfolding, binders=Binders())
    known += [fact for fact in found if fact not in known and with_lemmas.has_value(fact.quantity)]
    return known


def _instances(lemma: Lemma, calls: frozenset[Named], scope: Scope) -> Iterator[Fact]:
    """A variable takes each value that stands in its place in one of the calls."""
    patterns = _calls_beneath(lemma, scope.unfolding.folded)
    if not patterns or not {pattern.func for pattern in patterns} <= {call.func for call in calls}:
        return
    choices: dict[Symbol, set[Expr]] = {symbol: set() for symbol in lemma.variables}
    for pattern, call in product(patterns, calls):
        for place, actual in zip(pattern.args, call.args, strict=True) if pattern.func is call.func else ():
            choices.get(place, set()).add(actual)
    for chosen in product(*(sorted(values, key=default_sort_key) for values in choices.values())):
        values = {**scope.given, **dict(zip(choices, chosen, strict=True))}
        with suppress(StuckError, UndeterminedError):
            quantity = scope.reduce(lemma.left, values) - scope.reduce(lemma.right, values)
            if quantity.atoms(Named) <= calls and covers(lemma, values, scope):
                yield Fact(quantity, lemma.sign, lemma.id)


@cache
def _calls_beneath(lemma: Lemma, folded: frozenset[Any]) -> set[Named]:
    """The calls that are left of a lemma when all other names are unfolded; or none, if that takes calculus."""
    pending, found = set((lemma.left - lemma.right).atoms(Named)), set()
    while pending:
        if (call := pending.pop()).func in folded:
            found.add(call)
        elif not call.opens or (body := call.definition()).has(Sum, Derivative):
            return set()
        else:
            pending |= body.atoms(Named)
    return found


@cache
def _symbols(lemma: Lemma) -> set[Symbol]:
    """Those of its sides."""
    return set(lemma.left.free_symbols | lemma.right.free_symbols)
