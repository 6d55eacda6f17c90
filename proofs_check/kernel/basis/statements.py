"""A statement, and the theory in which it is made. Proofs and counterexamples are about this one object."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import MappingProxyType
from typing import Any, TypeAlias

from sympy import Expr, S, Symbol

from proofs_check.kernel.basis.signs import NONNEGATIVE, RELATIONS, ZERO, Condition, Sign, declared

Values: TypeAlias = Mapping[Symbol, Expr]
"""What symbols stand for. All are replaced at once."""


@dataclass(frozen=True)
class Domain:
    """The points at which each symbol obeys its assumptions, some symbols have given values, and conditions hold."""

    values: Values = field(default_factory=dict)
    """They mention no symbol that itself has a value here."""
    conditions: tuple[Condition, ...] = ()
    label: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        """A theorem holds its domain, so nobody may change that afterwards."""
        object.__setattr__(self, "values", MappingProxyType(dict(self.values)))
        object.__setattr__(self, "conditions", tuple(self.conditions))

    def __reduce__(self) -> tuple[Any, ...]:
        return Domain, (dict(self.values), self.conditions, self.label)

    def __hash__(self) -> int:
        return hash((frozenset(self.values.items()), self.conditions))

    def where(self, *conditions: Condition) -> Domain:
        """The part in which these hold too."""
        return replace(self, conditions=(*self.conditions, *conditions))

    def with_values(self, values: Values) -> Domain:
        """The part in which these symbols, which were free, have these values."""
        later = {old: S(new).xreplace(self.values) for old, new in values.items()}
        return replace(self, values={**{old: new.xreplace(later) for old, new in self.values.items()}, **later})

    def allowed(self, symbol: Symbol) -> Sign:
        """The signs that a symbol may have. One that is set to 0 outright is 0, even if it was declared positive."""
        return ZERO if self.values.get(symbol) == 0 else declared(symbol)

    def substitutes(self, symbol: Symbol) -> bool:
        """Whether the symbol has a value, or is part of one."""
        return any(symbol == old or symbol in new.free_symbols for old, new in self.values.items())

    def mentions(self, symbol: Symbol) -> bool:
        """Whether it says anything of the symbol."""
        return self.substitutes(symbol) or any(symbol in quantity.free_symbols for quantity, _ in self.conditions)


@dataclass(frozen=True)
class Statement:
    """At each point of the domain at which both sides have a value, they stand in the relation.

    It also says that their series, integrals, limits and derivatives exist wherever their terms have values.
    """

    left: Expr
    relation: str
    right: Expr
    domain: Domain = field(default_factory=Domain)
    cancelled: tuple[Expr, ...] = ()
    """Parts of the sides as they were typed, which SymPy may have cancelled. Where one has no value, nor has a side."""

    @property
    def wanted(self) -> Sign:
        """The signs that left - right may have."""
        return RELATIONS[self.relation]

    @cached_property
    def symbols(self) -> frozenset[Symbol]:
        """Those of its sides, with the parameters that their names hide."""
        return frozenset(self.left.free_symbols | self.right.free_symbols)


@dataclass(frozen=True, eq=False)
class Theory:
    """All that the kernel is told about the model. A name is real, and has a value throughout its range."""

    parameters: tuple[Symbol, ...] = ()
    """The symbols that a name may depend on without showing them."""
    letters: Mapping[str, Symbol] = field(default_factory=dict)
    """The model's symbols, which a symbol of the same name and no assumptions is taken for."""
    may_vanish: frozenset[Symbol] = frozenset()
    """Positive symbols that a case may set to 0."""
    argument: Symbol | None = None
    """The parameter that is the argument of a Laplace transform."""
    ranges: Mapping[Any, Callable[..., list[Condition]]] = field(default_factory=dict)
    """What must hold for a call to be in range, besides that its arguments are not negative."""
    model_range: Callable[[Iterable[Expr]], list[Condition]] = lambda _: []
    """What the model takes for granted about the symbols of the quantities in these sides."""
    layers: tuple[frozenset[Any], ...] = ()
    """Shrinking sets of names to leave folded. Any choice is sound: an identity in names holds whatever they mean."""
    basic: frozenset[Any] = frozenset()
    """The names whose signs are taken from lemmas alone, and not from their definitions. Any choice is sound."""

    def range_of(self, call: Expr, parameters: Values | None = None) -> list[Condition]:
        """All that must hold for a call to be in range, where the parameters have these values."""
        places = call.generic()[0]
        further = self.ranges[call.func](*places) if call.func in self.ranges else []
        values = {**(parameters or {}), **dict(zip(places, call.args, strict=True))}
        return [
            *(Condition(argument, NONNEGATIVE) for argument in call.args),
            *(Condition(quantity.xreplace(values), sign) for quantity, sign in further),
        ]


@dataclass(frozen=True, eq=False)
class Lemma:
    """Another claim's statement, as a hypothesis. An identity is used from left to right."""

    id: str
    left: Expr
    right: Expr
    sign: Sign = ZERO
    """That of left - right."""
    variables: tuple[Symbol, ...] = ()
    """It holds for all values of these that their assumptions allow,"""
    cases: tuple[tuple[Condition, ...], ...] = ((),)
    """provided that all the conditions of one of these cases hold."""
    fixed: Values = field(default_factory=dict)
    """An induction's hypothesis holds only for these values of other symbols."""
