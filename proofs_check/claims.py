"""A claim is data: what is stated, where, what it rests on, and how it is to be checked."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, NamedTuple

from sympy import Basic, Expr, Rel, S, Symbol
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from derivations.symbols import BALANCED, UNBALANCED, Given, lam, mu
from numeric.errors import InputError
from proofs_check.kernel.basis.signs import WRITTEN
from proofs_check.kernel.reading import conditions_of
from proofs_check.kernel.rules.goals import Rule
from proofs_check.verdicts import Finding, Severity, Verdict

CLAIMABLE = ("=", "<", "<=", ">", ">=")
"""The relations that a claim may state."""


@dataclass(frozen=True)
class Case:
    """A part of the domain: x <= T is {x <= T: True}, or the substitution {T: x + gap} with a new gap >= 0."""

    label: str
    given: Given = field(default_factory=dict)

    def __and__(self, other: Case) -> Case:
        later = {old: S(new, strict=True).xreplace(self.values) for old, new in other.given.items()}
        earlier = {old: S(new, strict=True).xreplace(other.values) for old, new in self.given.items()}
        return Case(", ".join(filter(None, (self.label, other.label))), earlier | later)

    @property
    def values(self) -> dict[Symbol, Expr]:
        return {old: S(new, strict=True) for old, new in self.given.items() if isinstance(old, Symbol)}

    @property
    def conditions(self) -> list[Relational]:
        return [Rel(quantity, 0, WRITTEN[sign]) for quantity, sign in conditions_of(self.given)]

    @property
    def symbols(self) -> set[Symbol]:
        return {symbol for pair in self.given.items() for part in pair for symbol in S(part, strict=True).free_symbols}

    @property
    def sets_the_rates(self) -> bool:
        return lam in self.given or mu in self.given


ALWAYS = Case("")
GENERAL = Case("lam != mu", UNBALANCED)
EQUAL_RATES = Case("lam = mu", BALANCED)


@dataclass(frozen=True)
class Citation:
    """Another claim as a lemma. An identity rewrites any instance of its derived side, and an inequality is a fact."""

    id: str
    given: Given = field(default_factory=dict)
    """Not needed: the instances are found by matching."""
    backwards: bool = False


@dataclass(frozen=True)
class Goal:
    """What the ignored argument `proof` of a claim returns. The kernel forms its own goals."""

    label: str
    residual: Expr
    relation: str = "="
    case: Case = ALWAYS
    over: Symbol | None = None


class Relation(NamedTuple):
    """One of several things that a claim states, perhaps with the rule that proves it."""

    left: Expr
    relation: str
    right: Expr
    by: Rule | None = None


@dataclass(frozen=True)
class Erratum:
    """What the audit records about a statement that it refutes."""

    severity: Severity
    correction: str
    consequence: str
    unharmed: tuple[str, ...] = ()
    """Later claims that stand all the same. The tests confirm that they do."""


@dataclass(frozen=True, kw_only=True)
class Claim:
    """With `printed` and `derived`, the claim that they are equal. Otherwise give a `check`, or `parts`."""

    id: str
    title: str
    place: str = ""
    statement: str = ""
    """In LaTeX: the left-hand side if there is a printed formula, or else the whole statement."""
    assumptions: str = ""
    in_paper: bool = True
    """False for a statement of the audit's own, which supports or extends the paper."""
    reading: str = ""
    """How the text was interpreted, where it had to be. A reading is not an erratum."""
    words: str = ""
    """Where the paper says this in words, if the formula is our reading of them and is not printed."""
    by_definition: str = ""
    """Why it holds by the way that we define things, if it does: then it confirms a transcription and no more."""
    source: str = ""
    """The file that states it. The catalogue fills this in."""
    depends_on: tuple[str, ...] = ()
    appeals: str = ""
    """What a `check` takes for granted. For a proof, the kernel lists what its rules take as known."""

    printed: Expr | None = None
    derived: Expr | Callable[[], Expr] | None = None
    relation: str = "="
    """How `derived` stands to `printed`: =, <, <=, > or >=."""
    chain: tuple[Expr, ...] = ()
    """The members printed between the left-hand side and `printed`."""
    cases: tuple[Case, ...] = (ALWAYS,)
    regimes: tuple[Case, ...] = (GENERAL, EQUAL_RATES)
    using: tuple[Citation, ...] = ()
    over: Symbol | None = None
    """The index on which to try induction first."""
    by: Rule | Callable[[], Rule] | None = None
    """A textbook rule of the kernel, with its hint."""
    proof: Callable[[Expr], Iterable[Goal]] | None = None
    """Accepted and ignored: a claim cannot choose its goals."""
    finite: bool = False
    """The cases are a finite sample of the statement, so the best verdict is `checked`."""

    positive: Callable[[], list[Expr]] | None = None
    """In place of two sides: quantities that are each positive."""
    relations: Callable[[], list[Relation]] | None = None
    """In place of two sides: relations that all hold."""
    check: Callable[[Claim], Finding] | None = None
    """A test of its own, which can earn `checked` at most."""
    parts: tuple[str, ...] = ()

    expected: Verdict = Verdict.PROVED
    corrected: Expr | None = None
    erratum: Erratum | None = None
    slips: tuple[str, ...] = ()
    """Slips of wording or notation here that no computation could refute."""

    def __post_init__(self) -> None:
        """One case needs no tuple round it, and a comparison is a case."""
        for name in ("cases", "regimes"):
            given = getattr(self, name)
            listed = given if isinstance(given, Iterable) and not isinstance(given, Mapping | str) else [given]
            object.__setattr__(self, name, tuple(map(_as_case, listed)))

    @property
    def states_relations(self) -> bool:
        """Whether it gives the kernel something to judge."""
        return bool(self.positive or self.relations or (self.printed is not None and self.derived is not None))

    @property
    def recorded(self) -> Verdict:
        """The verdict that a run of the audit must reproduce."""
        return Verdict.REFUTED if self.erratum else Verdict.CHECKED if self.finite else self.expected

    @property
    def rests_on(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*self.parts, *self.depends_on, *(cited.id for cited in self.using))))

    def check_shape(self) -> None:
        """Refuse a claim that says nothing, or whose cases are not cases."""
        if not (self.check or self.parts or self.states_relations):
            raise InputError(f"claim {self.id!r} needs both `printed` and `derived`, or a `check`")
        if self.relation not in CLAIMABLE:
            raise InputError(f"claim {self.id!r} has the relation {self.relation!r}; use =, <, <=, > or >=")
        for case in self.cases:
            if not isinstance(case, Case) or not isinstance(case.given, Mapping):
                raise InputError(f"each case of claim {self.id!r} must be like Case('stable', {{lam < mu: True}})")
            if not all(isinstance(old, Symbol | Boolean) for old in case.given):
                raise InputError(f"a case of claim {self.id!r} may only set symbols, or say that a comparison is true")
            try:
                list(conditions_of(case.given))
            except InputError as error:
                raise InputError(f"claim {self.id!r} cannot have the case {case.label!r}: {error}") from None
        if not self.cases or not self.regimes:
            raise InputError(f"claim {self.id!r} needs at least one case")

    def listed(self) -> list[Relation]:
        """What it states in `positive` and in `relations`."""
        signs = [Relation(quantity, ">", S.Zero) for quantity in self.positive()] if self.positive else []
        return [*signs, *(Relation(*each) for each in (self.relations() if self.relations else ()))]

    def as_derived(self) -> Any:
        """The derived side as it was given. It may be a function, so that nothing is derived until it is needed."""
        is_lazy = callable(self.derived) and not isinstance(self.derived, Basic)
        return _computed(self.derived) if is_lazy else self.derived

    def left(self) -> Expr:
        """The derived side."""
        return S(self.as_derived(), strict=True)

    def right(self) -> Expr:
        """The right-hand side that holds: the printed one, or its correction."""
        return S(self.printed if self.corrected is None else self.corrected)


def _as_case(case: Any) -> Any:
    if isinstance(case, Mapping):
        parts = (
            f"{old} = {new}" if isinstance(old, Symbol) else str(old) if new else f"not {old}"
            for old, new in case.items()
        )
        return Case(", ".join(parts), dict(case))
    return Case(str(case), {case: True}) if isinstance(case, Boolean) and not isinstance(case, Symbol) else case


@cache
def _computed(derivation: Callable[[], Expr]) -> Expr:
    return derivation()


def cite(id: str, given: Given | None = None, backwards: bool = False) -> Citation:
    return Citation(id, given or {}, backwards)


def definition(id: str, title: str, statement: str, **more: Any) -> Claim:
    """An equation that only introduces notation."""
    finding = Finding(Verdict.DEFINITION, "introduces notation")
    return Claim(id=id, title=title, statement=statement, check=lambda _: finding, expected=finding.verdict, **more)


def section(place: str, *claims: Claim) -> tuple[Claim, ...]:
    beyond = place.startswith("Beyond")
    return tuple(replace(claim, place=place, in_paper=claim.in_paper and not beyond) for claim in claims)
