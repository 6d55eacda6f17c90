"""What is known at one place in a proof, and the two questions that can be asked there.

`Scope.reduce` asks for an equal term of a simpler kind, and `Scope.sign` for the signs that such a term can take.
The rules that answer them are registered by kind of term, in `terms/` and `algebra/`.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, singledispatch
from typing import Any

from sympy import Basic, Expr, Symbol, oo

from proofs_check.kernel.basis.failures import ExhaustedError, NoValueError, StuckError, UndeterminedError
from proofs_check.kernel.basis.signs import ANY, NONNEGATIVE, Condition, Sign
from proofs_check.kernel.basis.statements import Domain, Lemma, Theory, Values

_MOST_STEPS = 4_000


@dataclass(frozen=True)
class Search:
    """The guesses that the kernel asks for. It checks each, so a wrong guess can lose a proof but cannot make one."""

    splits: Callable[..., Iterator[Any]]
    """Ways to split a domain, for a sign that varies in it."""
    critical_factors: Callable[..., Iterator[Expr]]
    """The simplest quantities on whose signs that of another depends."""
    meetings: Callable[..., Iterator[Condition]]
    """Conditions on which it may help to split a difference before calculus is tried,"""
    comparisons: Callable[..., Iterator[Condition]]
    """and after it has failed."""
    solvable_fact: Callable[..., Expr | None]
    """A fact that a split would turn into a substitution, and so leave its symbols free to vary."""
    certificate: Callable[..., tuple[Expr, Expr] | None]
    """How a sum telescopes."""
    series_parameters: Callable[..., list[tuple[dict[Symbol, Expr], Expr]]]
    """The values at which a classical series resembles a sum."""
    matches: Callable[..., list[dict[Symbol, Expr]]]
    """The values at which a lemma's left side becomes a term."""
    shifts: Callable[..., list[int]]
    """By how much one sum lags behind another."""
    antiderivative: Callable[..., Expr | None]
    power_law: Callable[..., tuple[Expr, ...] | None]
    """The values at which one of Euler's integrands becomes a term."""


@dataclass
class Proof:
    """One attempt at a statement: what it may draw on, and what it has used."""

    theory: Theory
    search: Search
    inequalities: tuple[Lemma, ...] = ()
    deadline: float = math.inf
    """In seconds of processor time. It decides when to give up, and nothing else."""
    steps: int = 0
    claims: dict[str, None] = field(default_factory=dict)
    """The lemmas that it used."""
    theorems: dict[str, None] = field(default_factory=dict)
    """The textbook theorems that its rules stand for."""
    conditions: dict[tuple[Any, ...], None] = field(default_factory=dict)
    """Side conditions that it discharged, each a sentence and the expressions for its {}."""
    undefined: list[Values] = field(default_factory=list)
    """The boundaries within the domain on which a side has no value."""
    meanings: dict[Symbol, Expr] = field(default_factory=dict)
    """What each symbol that a split brought in stands for."""

    def spend(self, steps: int = 1) -> None:
        """Every loop that might not end passes through here."""
        self.steps += steps
        if self.steps > _MOST_STEPS:
            raise StuckError("it needs more cases and sums than the prover will try")
        if self.deadline < math.inf and time.process_time() > self.deadline:
            raise ExhaustedError("no proof was found in the time allowed")


@dataclass(frozen=True)
class Unfolding:
    """How far names are replaced: by their definitions, or by lemmas."""

    lemmas: tuple[Lemma, ...] = ()
    folded: frozenset[Any] = frozenset()
    """The names that stay."""
    above: Expr | None = None
    """A recursion whose depth exceeds this by a constant is unfolded."""


@dataclass(frozen=True)
class Binders:
    """The symbols that are bound by what encloses a place."""

    variables: frozenset[Symbol] = frozenset()
    """Those of derivatives, integrals and limits."""
    indices: frozenset[Symbol] = frozenset()
    """Those of sums,"""
    outside: Scope | None = None
    """and the scope around all these sums, which answers whatever does not depend on a bound symbol."""


@dataclass(frozen=True, eq=False)
class Scope:
    """A part of the domain, and a place in an expression."""

    proof: Proof
    given: Values = field(default_factory=dict)
    """The part of the domain, as reduced values for the statement's symbols,"""
    facts: Mapping[Expr, Sign] = field(default_factory=dict)
    """and as signs of reduced terms."""
    unfolding: Unfolding = Unfolding()
    binders: Binders = Binders()
    strict: bool = False
    """A statement is claimed only where it has a value. But what a rule brings in must be shown to have one."""
    convergent: bool = False
    """The expression is a side of a lemma, so that its series are known to converge."""
    hypotheses: Mapping[Any, Any] = field(default_factory=dict)
    """Those of the inductions on the depth of a recursion that are under way."""
    memory: dict[Any, Any] = field(default_factory=dict)
    """A cache of results that depend only on `given`, `facts` and `hypotheses`."""

    # Other scopes.

    def but(self, **changes: Any) -> Scope:
        """With other fields."""
        if changes.keys() & {"given", "facts", "hypotheses"}:
            changes["memory"] = {}
        return replace(self, **changes)

    def unfolded(self, **changes: Any) -> Scope:
        """With other fields of its `unfolding`."""
        return replace(self, unfolding=replace(self.unfolding, **changes))

    @cached_property
    def strictly(self) -> Scope:
        """In which a term must be shown to have a value."""
        return self if self.strict else self.but(strict=True)

    def assuming(self, conditions: Iterable[tuple[Expr, Sign]], **changes: Any) -> Scope:
        """The part in which these reduced terms have these signs."""
        facts = dict(self.facts)
        for quantity, sign in conditions:
            facts[quantity] = sign & facts.get(quantity, sign)
        return self.but(facts=facts, **changes)

    def counting(self, index: Symbol, last: Expr) -> Scope:
        """Inside a sum over a new index, from 0 to `last`."""
        binders = Binders(self.binders.variables, self.binders.indices | {index}, self.binders.outside or self)
        return self.assuming([] if last == oo else [(last - index, NONNEGATIVE)], binders=binders)

    def varying(self, *variables: Symbol) -> Scope:
        """Inside a derivative, an integral or a limit in new variables."""
        return self.but(binders=replace(self.binders, variables=self.binders.variables | {*variables}))

    def within(self, domain: Domain) -> Scope:
        """All of a statement's domain."""
        given = {symbol: self.reduce(value) for symbol, value in domain.values.items()}
        for symbol, value in given.items():
            if symbol.is_integer and not value.is_integer:
                raise StuckError("a case sets the integer {} to {}", symbol, value)
        signs = ((value, domain.allowed(symbol)) for symbol, value in given.items())
        scope = self.assuming((pair for pair in signs if not self.knows(*pair)), given=given)
        for quantity, sign in domain.conditions:
            scope = scope.assuming([(scope.reduce(quantity, given), sign)])
        return scope

    # The two questions.

    def reduce(self, node: Basic, values: Values | None = None) -> Expr:
        """A reduced term that is equal to the node, wherever that has a value. The values are reduced already.

        A value takes the place of its symbol from the leaves up, so no bound symbol can capture it.

        >>> anywhere.reduce(Abs(x - y), {x: y + 2})
        2
        """
        values = values or {}
        if isinstance(node, Symbol):
            return values.get(node, node)
        key = node, *values.items()
        if (found := self._reduced.get(key)) is None:
            try:
                found = self._reduced[key] = reduction(node, self, values)
            except NoValueError as error:
                if self.strict:  # To have no value makes a statement vacuous, but it makes a rule fail.
                    raise StuckError(error.reason, *error.expressions) from None
                raise
        return found

    @cached_property
    def _reduced(self) -> dict[Any, Expr]:
        """The part of the cache that is for this manner of reducing."""
        manner = self.unfolding, self.binders.variables, self.strict, self.convergent
        return self.memory.setdefault(("reduced", *manner), {})  # type: ignore[no-any-return]

    def sign(self, quantity: Expr) -> Sign:
        """A set that holds every sign that a reduced term takes here.

        >>> anywhere.sign(exp(x) - 1 - x)
        <Sign.POSITIVE: 4>
        """
        if (found := self.memory.get(quantity)) is None:
            variables, indices, outside = self.binders.variables, self.binders.indices, self.binders.outside
            if outside and quantity.free_symbols.isdisjoint(indices | variables):
                return outside.sign(quantity)
            self.memory[quantity] = ANY  # For any question that comes back to this one.
            found = self.memory[quantity] = possible_signs(quantity, self)
        return found

    # Three ways to use a sign.

    def knows(self, quantity: Expr, wanted: Sign) -> bool:
        """Whether the sign is shown to be as wanted throughout. False says nothing."""
        return self.sign(quantity) in wanted

    def decide(self, quantity: Expr, wanted: Sign, *why: Any) -> bool:
        """Whether the sign is as wanted throughout, or nowhere. Anything between asks for a split."""
        found = self.sign(quantity)
        if found not in wanted and found & wanted:
            raise UndeterminedError(quantity, wanted, *(why or ("the sign of {} was not determined", quantity)))
        return found in wanted

    def need(self, quantity: Expr, wanted: Sign, *why: Any) -> None:
        """A side condition: fail for this reason unless the sign is as wanted throughout."""
        if not self.decide(quantity, wanted, *why):
            raise StuckError(*why)

    def has_value(self, term: Expr) -> bool:
        """Whether it is shown to have one throughout. False says nothing."""
        with suppress(StuckError, UndeterminedError):
            return self.strictly.reduce(term) is not None
        return False

    def is_empty(self) -> bool:
        """Whether one of its facts is known to be false."""
        return not all(self.sign(quantity) & sign for quantity, sign in self.facts.items())


@singledispatch
def reduction(node: Basic, scope: Scope, values: Values) -> Expr:
    """One rule is registered for each kind of node in the language. Every other kind is refused."""
    raise StuckError("{} is outside the prover's language", node)


@singledispatch
def possible_signs(quantity: Basic, scope: Scope) -> Sign:
    """With no rule, any sign is possible. `algebra/term_signs.py` registers the rule for expressions."""
    return ANY
