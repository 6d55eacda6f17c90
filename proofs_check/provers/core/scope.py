"""What is known at one place in an expression, and the one entrance to the rules."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, singledispatch
from typing import Any, TypeAlias

from sympy import Basic, Expr, Symbol, oo

from proofs_check.provers.core.signs import sign_of
from proofs_check.provers.core.terms import ANY, NONNEGATIVE, NoValueError, Sign, StuckError, UndeterminedError

Values: TypeAlias = Mapping[Symbol, Expr]
"""What the symbols of an expression stand for. The values are already reduced."""


@dataclass(frozen=True, eq=False)
class Lemma:
    """A proved identity, to be used from left to right."""

    id: str
    left: Expr
    right: Expr
    variables: tuple[Symbol, ...] = ()
    """It holds for all values of these that their assumptions allow,"""
    cases: tuple[tuple[tuple[Expr, Sign], ...], ...] = ((),)
    """provided that in one of these cases, each quantity has its sign."""
    fixed: Values = field(default_factory=dict)


@dataclass(frozen=True)
class Theory:
    """What the core is told about the named quantities. A name is real, and has a value throughout its range."""

    parameters: tuple[Symbol, ...] = ()
    """The symbols that a name may depend on without showing them."""
    layers: tuple[frozenset[Any], ...] = ()
    """Shrinking sets of names to leave folded. An identity in folded names holds whatever they mean."""
    basic: frozenset[Any] = frozenset()
    """The names whose signs come from `positive` alone, and not from their definitions."""
    ranges: Mapping[Any, Callable[..., list[Expr]]] = field(default_factory=dict)
    """What must be nonnegative for a call to be in range, besides its arguments."""
    positive: Mapping[str, tuple[Expr, ...]] = field(default_factory=dict)
    """Quantities in the basic names that are positive, by the claim that proves it."""

    def bounds(self, call: Expr, parameters: Values | None = None) -> list[Expr]:
        """All that must be nonnegative for a call to be in range, where the parameters have these values."""
        places = call.generic()[0]
        further = self.ranges[call.func](*places) if call.func in self.ranges else []
        values = {**(parameters or {}), **dict(zip(places, call.args, strict=True))}
        return [*call.args, *(bound.xreplace(values) for bound in further)]


@dataclass
class Ledger:
    """What a proof has used."""

    claims: dict[str, None] = field(default_factory=dict)
    conditions: dict[tuple[Any, ...], None] = field(default_factory=dict)
    """Side conditions, each a sentence and the expressions for its {}."""
    excused: list[Values] = field(default_factory=list)
    """The parts of the domain in which a side was found to have no value."""
    steps: int = 0


@dataclass(frozen=True, eq=False)
class Scope:
    theory: Theory = field(default_factory=Theory)
    given: Values = field(default_factory=dict)
    """The part of the domain, as a substitution for the statement's symbols."""
    facts: Mapping[Expr, Sign] = field(default_factory=dict)
    lemmas: tuple[Lemma, ...] = ()
    folded: frozenset[Any] = frozenset()
    floor: Expr | None = None
    """A recursion whose depth exceeds this by a constant is unfolded."""
    variables: frozenset[Symbol] = frozenset()
    """Those of the enclosing derivatives, integrals and limits."""
    strict: bool = False
    """A statement is only claimed where it has a value. What a rule brings in must be shown to have one."""
    cited: bool = False
    """The expression is the left side of a proved identity, so its series are known to converge."""
    thin: bool = False
    """The part has a lower dimension than the statement's domain."""
    presumed: Mapping[Any, Any] = field(default_factory=dict)
    """The hypotheses of the inductions on names that are under way."""
    outside: Scope | None = None
    """The scope around all enclosing sums,"""
    indices: frozenset[Symbol] = frozenset()
    """and their indices."""
    ledger: Ledger = field(default_factory=Ledger)
    memory: dict[Any, Any] = field(default_factory=dict)
    """Results that depend only on `given`, `facts` and `presumed`."""

    def but(self, **changes: Any) -> Scope:
        renewed: dict[str, Any] = {"memory": {}} if changes.keys() & {"given", "facts", "presumed"} else {}
        return replace(self, **changes, **renewed)

    @cached_property
    def strictly(self) -> Scope:
        return self if self.strict else self.but(strict=True)

    def assuming(self, facts: Iterable[tuple[Expr, Sign]], **changes: Any) -> Scope:
        known = dict(self.facts)
        for quantity, sign in facts:
            known[quantity] = sign & known.get(quantity, sign)
        return self.but(facts=known, **changes)

    def counting(self, index: Symbol, last: Expr) -> Scope:
        """Inside a sum over a fresh index, from 0 to `last`."""
        facts = [] if last == oo else [(last - index, NONNEGATIVE)]
        return self.assuming(facts, outside=self.outside or self, indices=self.indices | {index})

    @cached_property
    def _reduced(self) -> dict[Any, Expr]:
        manner = self.lemmas, self.folded, self.floor, self.variables, self.strict, self.cited
        return self.memory.setdefault(("reduced", *manner), {})  # type: ignore[no-any-return]

    def reduce(self, node: Basic, values: Values | None = None) -> Expr:
        """An equal expression in the core's few kinds of term, wherever the node has a value."""
        values = values or {}
        if isinstance(node, Symbol):
            return values.get(node, node)
        key = node, *values.items()
        if (found := self._reduced.get(key)) is None:
            try:
                found = self._reduced[key] = rule(node, self, values)
            except NoValueError as error:  # That excuses a statement, and never a rule.
                raise StuckError(error.reason, *error.expressions) if self.strict else error from None
        return found

    def spend(self, steps: int = 1) -> None:
        """Every loop that might not end passes through here."""
        self.ledger.steps += steps
        if self.ledger.steps > MOST_STEPS:
            raise StuckError("it needs more cases and sums than the prover will try")

    def sign(self, quantity: Expr) -> Sign:
        if (found := self.memory.get(quantity)) is None:
            if self.outside and quantity.free_symbols.isdisjoint(self.indices | self.variables):
                return self.outside.sign(quantity)
            self.memory[quantity] = ANY  # For any question that comes back to this one.
            found = self.memory[quantity] = sign_of(quantity, self)
        return found

    def is_empty(self) -> bool:
        """Whether one of its facts is known to be false."""
        return not all(self.sign(quantity) & sign for quantity, sign in self.facts.items())

    def knows(self, quantity: Expr, wanted: Sign) -> bool:
        return self.sign(quantity) in wanted

    def decide(self, quantity: Expr, wanted: Sign, *why: Any) -> bool:
        """Whether the sign is as wanted throughout, or nowhere. Anything between asks for a split."""
        found = self.sign(quantity)
        if found not in wanted and found & wanted:
            raise UndeterminedError(quantity, wanted, *(why or ("the sign of {} was not determined", quantity)))
        return found in wanted

    def need(self, quantity: Expr, wanted: Sign, *why: Any) -> None:
        if not self.decide(quantity, wanted, *why):
            raise StuckError(*why)


MOST_STEPS = 4_000


@singledispatch
def rule(node: Basic, scope: Scope, values: Values) -> Expr:
    """One rule is registered for each kind of node in the language. Every other kind is refused."""
    raise StuckError("{} is outside the prover's language", node)
