"""The only maker of theorems and refutations. Each holds the statement that it is about."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import InitVar, dataclass, field
from typing import Any

from flint import fmpq
from sympy import Expr, Rational, Symbol, Tuple, check_assumptions

from numeric.arithmetic.precision import working
from numeric.evaluation.balls import Value
from proofs_check.kernel.basis.failures import ExhaustedError, NoProofError, StuckError, UndeterminedError
from proofs_check.kernel.basis.scope import Proof, Scope, Search, Unfolding
from proofs_check.kernel.basis.signs import ZERO
from proofs_check.kernel.basis.statements import Domain, Lemma, Statement, Theory, Values
from proofs_check.kernel.enclosures import Enclosures, sign_of_value
from proofs_check.kernel.reading import lemma_of
from proofs_check.kernel.rules.calculus import Monotone, SameTransforms, Squeeze, TermByTerm
from proofs_check.kernel.rules.comparison import BySignOf, Induction, compare
from proofs_check.kernel.rules.goals import Goal, Rule
from proofs_check.kernel.rules.recursions import Contraction, EqualCoefficients
from proofs_check.kernel.rules.restating import Coordinates, Via
from proofs_check.kernel.terms import gammas, integrals  # noqa: F401 (With what they import, they register all rules.)
from proofs_check.kernel.terms.open_sums import is_zero
from proofs_check.kernel.terms.ranges import is_plainly_declared

TEXTBOOK_RULES = (Via, Coordinates, Monotone, SameTransforms, TermByTerm, Squeeze, Contraction, EqualCoefficients)

_SEAL = object()


@dataclass(frozen=True, eq=False)
class _Sealed:
    """It cannot be made outside this file, nor changed by `dataclasses.replace`."""

    seal: InitVar[object]
    statement: Statement
    uses: tuple[str, ...]
    """The claims that it takes as hypotheses."""

    def __post_init__(self, seal: object) -> None:
        if seal is not _SEAL:
            raise TypeError(f"only the kernel makes a {type(self).__name__}")


@dataclass(frozen=True, eq=False)
class Theorem(_Sealed):
    """The statement is true, if the claims that it uses are."""

    method: str
    steps: tuple[str, ...]
    """The subgoals that its textbook rules formed."""
    theorems: tuple[str, ...]
    """What its rules take as known."""
    conditions: tuple[tuple[Any, ...], ...]
    """Side conditions that were discharged, each a sentence and the expressions for its {}."""
    undefined: tuple[Values, ...]
    """The boundaries within the domain on which a side has no value."""
    meanings: Values
    """What the symbols that splits brought in stand for."""


@dataclass(frozen=True, eq=False)
class Refutation(_Sealed):
    """At this point of its domain, the two sides have values in these balls, which contradict the statement."""

    at: Values
    left: Value | None
    right: Value | None
    """None stands for a series or an integral that diverges."""
    bits: int


@dataclass
class Prover:
    """Proves or refutes statements from some lemmas. What it finds in a domain, it remembers."""

    theory: Theory
    search: Search
    lemmas: Sequence[Lemma] = ()
    _proof: Proof = field(init=False)
    _scopes: dict[Domain, Scope] = field(init=False, default_factory=dict)
    _reached: set[tuple[Statement, bool]] = field(init=False, default_factory=set)

    def __post_init__(self) -> None:
        self._proof = Proof(self.theory, self.search, tuple(lemma for lemma in self.lemmas if lemma.sign != ZERO))

    def knowing(self, theorems: Sequence[Theorem]) -> Prover:
        """With one more lemma: these theorems, which are one identity in several cases."""
        if not all(type(theorem) is Theorem for theorem in theorems):
            raise TypeError("only a Theorem can be known")
        lemma = lemma_of("", [theorem.statement for theorem in theorems], self.theory)
        prover = Prover(self.theory, self.search, (*self.lemmas, lemma))
        for theorem in theorems:
            prover._proof.claims |= dict.fromkeys(theorem.uses)
            prover._proof.theorems |= dict.fromkeys(theorem.theorems)
        return prover

    def scope(self, domain: Domain, seconds: float = float("inf")) -> Scope:
        """All of a domain, with a new allowance of steps and of time."""
        self._proof.steps, self._proof.deadline = 0, time.process_time() + seconds
        if domain not in self._scopes:
            identities = tuple(lemma for lemma in self.lemmas if lemma.sign == ZERO)
            self._scopes[domain] = Scope(self._proof, unfolding=Unfolding(identities)).within(domain)
        return self._scopes[domain]

    def prove(self, statement: Statement, by: Rule | None = None, seconds: float = float("inf")) -> Theorem:
        """A theorem, or a `NoProofError` that says where the proof stopped.

        >>> Prover(Theory(), SEARCH).prove(Statement(x + 1 / x, ">=", S(2))).method
        'a sign certificate'
        """
        proof, steps = self._proof, list[str]()
        proof.undefined = []
        try:
            method = self._reach(Goal("", statement, by, strict=False), steps, time.process_time() + seconds)
        except NoProofError as error:
            error.meanings = proof.meanings
            if isinstance(error, ExhaustedError):  # A question that was cut short has left a weak answer in the caches.
                self._scopes.clear()
            raise
        record = tuple(steps), tuple(proof.theorems), tuple(proof.conditions), tuple(proof.undefined)
        return Theorem(_SEAL, statement, tuple(proof.claims), method, *record, dict(proof.meanings))

    def _reach(self, goal: Goal, steps: list[str], deadline: float) -> str:
        """Prove a goal by its rule, and each subgoal of that in turn."""
        _, statement, by, strict = goal
        if by is None or type(by) in (Induction, BySignOf):
            scope = self.scope(statement.domain, deadline - time.process_time())
            return compare(statement, scope.strictly if strict else scope, by)  # type: ignore[arg-type]
        if type(by) not in TEXTBOOK_RULES:
            raise StuckError("its rule is not one of the kernel's")
        for subgoal in by.subgoals(statement, self.theory):
            subgoal = subgoal._replace(strict=subgoal.strict or strict)
            try:
                if (subgoal.statement, subgoal.strict) not in self._reached:
                    self._reach(subgoal, steps, deadline)
            except NoProofError as error:
                error.reason = f"it was not shown that {subgoal.label}: {error.reason}"
                raise
            self._reached.add((subgoal.statement, subgoal.strict))
            steps.append(subgoal.label)
        self._proof.theorems |= dict.fromkeys(filter(None, by.theorem.split("; ")))
        return "reduction"

    def refute(
        self, statement: Statement, point: Mapping[Symbol, fmpq], bits: int, seconds: float = float("inf")
    ) -> Refutation | None:
        """A refutation, if the point is in the domain and proved enclosures there contradict the statement.

        >>> Prover(Theory(), SEARCH).refute(Statement(x + 1 / x, ">", S(2)), {x: fmpq(1)}, 64).left
        2
        """
        with suppress(NoProofError), working(bits):
            values = Enclosures(self._at(statement, point, seconds))
            for quantity, sign in statement.domain.conditions:
                if sign_of_value(values(quantity)) not in sign:
                    return None
            if (sides := _contradiction(statement, values)) is not None:
                return Refutation(_SEAL, statement, tuple(self._proof.claims), values.scope.given, *sides, bits)
        return None

    def _at(self, statement: Statement, point: Mapping[Symbol, fmpq], seconds: float) -> Scope:
        """One point, at which each symbol obeys its assumptions and has the value that the domain gives it."""
        domain = statement.domain
        mentioned = Tuple(*domain.values.values(), *statement.cancelled, *(part for part, _ in domain.conditions))
        free = {s: Rational(int(value.p), int(value.q)) for s, value in point.items() if s not in domain.values}
        if not (statement.symbols | mentioned.free_symbols) - domain.values.keys() <= free.keys():
            raise StuckError("a symbol has no value")
        anywhere = self.scope(Domain(), seconds)
        given = free | {symbol: anywhere.strictly.reduce(value, free) for symbol, value in domain.values.items()}
        for symbol, value in given.items():
            is_plain = value.is_Rational and check_assumptions(value, symbol)
            has_sign = anywhere.knows(value, domain.allowed(symbol)) and is_plainly_declared(symbol, whole=False)
            if not (is_plain or has_sign):
                raise StuckError("{} is outside its assumptions", symbol)
        return self.scope(Domain(given), seconds)


def _contradiction(statement: Statement, values: Enclosures) -> tuple[Value | None, Value | None] | None:
    """The two values, if their difference cannot have a wanted sign; or if one side of an identity diverges."""
    left, right = (_value_or_none(side, values) for side in (statement.left, statement.right))
    if left is None or right is None:
        other, side = (right, statement.left) if left is None else (left, statement.right)
        return (left, right) if statement.wanted == ZERO and other is not None and values.diverges(side) else None
    for part in statement.cancelled:
        values(part)  # This fails unless it has a value.
    gap = sign_of_value(left - right)
    if gap & statement.wanted and ZERO in gap and ZERO not in statement.wanted:  # No ball can show that it is 0.
        with suppress(UndeterminedError):
            gap = (
                ZERO if is_zero(values.reduced(statement.left) - values.reduced(statement.right), values.scope) else gap
            )
    return None if gap & statement.wanted else (left, right)


def _value_or_none(side: Expr, values: Enclosures) -> Value | None:
    """None says nothing of whether it has a value."""
    with suppress(StuckError):
        return values(side)
    return None
