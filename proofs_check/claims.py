"""A claim is data: what is stated, where, what it rests on, and how it is to be checked."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from sympy import Abs, And, Expr, Le, Lt, S, Symbol, false, true
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from derivations.symbols import BALANCED, UNBALANCED, Given, lam, mu
from numeric.errors import InputError
from proofs_check.results.verdicts import Finding, Severity, Verdict


@dataclass(frozen=True)
class Case:
    """A part of the domain: x <= T is {x <= T: True}, or the substitution {T: x + gap} with a new gap >= 0."""

    label: str
    given: Given = field(default_factory=dict)

    def __and__(self, other: Case) -> Case:
        later = {old: S(new).xreplace(self.values) for old, new in other.given.items()}
        return Case(", ".join(filter(None, (self.label, other.label))), self.given | later)

    @property
    def values(self) -> dict[Symbol, Expr]:
        return {old: S(new) for old, new in self.given.items() if isinstance(old, Symbol)}

    @property
    def conditions(self) -> list[Relational]:
        stated = (old if new else ~old for old, new in self.given.items() if not isinstance(old, Symbol))
        parts = (part for whole in stated for part in And.make_args(whole))
        return list(dict.fromkeys(own for part in parts for own in _without_abs(part) if own != true))

    @property
    def symbols(self) -> set[Symbol]:
        return {symbol for pair in self.given.items() for part in pair for symbol in S(part).free_symbols}

    @property
    def sets_the_rates(self) -> bool:
        return lam in self.given or mu in self.given


def _without_abs(condition: Boolean) -> list[Boolean]:
    """|u| < c is u < c and -u < c."""
    if condition.is_Relational and condition.rel_op[0] in "<>" and isinstance(condition.lts, Abs):
        below, (inside,) = Le if "=" in condition.rel_op else Lt, condition.lts.args
        return [below(side * inside, condition.gts) for side in (1, -1)] if inside.is_real else [condition]
    return [condition]


ALWAYS = Case("")
GENERAL = Case("lam != mu", UNBALANCED)
EQUAL_RATES = Case("lam = mu", BALANCED)


@dataclass(frozen=True)
class Citation:
    """Another claim's identity, as a rule that rewrites any instance of its derived side."""

    id: str
    given: Given = field(default_factory=dict)
    """Not needed: the instances are found by matching."""
    backwards: bool = False


@dataclass(frozen=True)
class Goal:
    """One step of a built-in claim's proof: an expression that the core must show to be 0, or to have a sign."""

    label: str
    residual: Expr
    relation: str = "="
    case: Case = ALWAYS
    over: Symbol | None = None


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
    """The textbook theorems that the proof takes for granted."""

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
    proof: Callable[[Expr], Iterable[Goal]] | None = None
    """The steps by which a built-in claim is proved, where it `appeals` to a theorem that joins them."""
    finite: bool = False
    """The cases are a finite sample of the statement, so the best verdict is `checked`."""

    positive: Callable[[], list[Expr]] | None = None
    """In place of two sides: quantities that are each positive."""
    check: Callable[[Claim], Finding] | None = None
    parts: tuple[str, ...] = ()

    expected: Verdict = Verdict.PROVED
    corrected: Expr | None = None
    erratum: Erratum | None = None
    slips: tuple[str, ...] = ()
    """Slips of wording or notation here that no computation could refute."""

    @property
    def recorded(self) -> Verdict:
        """The verdict that a run of the audit must reproduce."""
        return Verdict.REFUTED if self.erratum else Verdict.CHECKED if self.finite else self.expected

    @property
    def rests_on(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*self.parts, *self.depends_on, *(cited.id for cited in self.using))))

    def check_shape(self) -> None:
        if not (self.check or self.parts or self.positive or (self.printed is not None and self.derived is not None)):
            raise InputError(f"claim {self.id!r} needs both `printed` and `derived`, or a `check`")
        if self.relation not in ("=", "<", "<=", ">", ">="):
            raise InputError(f"claim {self.id!r} has the relation {self.relation!r}; use =, <, <=, > or >=")
        for case in self.cases:
            if not all(isinstance(old, Symbol | Boolean) for old in case.given):
                raise InputError(f"a case of claim {self.id!r} may only set symbols, or say that a comparison is true")
            if unfit := [condition for condition in case.conditions if not isinstance(condition, Relational)]:
                why = "its symbols' assumptions contradict it" if unfit[0] == false else "give one case for each choice"
                raise InputError(f"claim {self.id!r} cannot have the case {case.label!r}: {why}")
        if not self.cases or not self.regimes:
            raise InputError(f"claim {self.id!r} needs at least one case")

    def left(self) -> Expr:
        """The derived side. It may be a function, so that nothing is derived until it is needed."""
        lazy = callable(self.derived) and not isinstance(self.derived, Expr)
        return _computed(self.derived) if lazy else S(self.derived, strict=True)

    def right(self) -> Expr:
        """The right-hand side that holds: the printed one, or its correction."""
        return S(self.printed if self.corrected is None else self.corrected)


@cache
def _computed(derivation: Callable[[], Expr]) -> Expr:
    return S(derivation(), strict=True)


def cite(id: str, given: Given | None = None, backwards: bool = False) -> Citation:
    return Citation(id, given or {}, backwards)


def definition(id: str, title: str, statement: str, **more: Any) -> Claim:
    """An equation that only introduces notation."""
    finding = Finding(Verdict.DEFINITION, "introduces notation")
    return Claim(id=id, title=title, statement=statement, check=lambda _: finding, expected=finding.verdict, **more)


def section(place: str, *claims: Claim) -> tuple[Claim, ...]:
    beyond = place.startswith("Beyond")
    return tuple(replace(claim, place=place, in_paper=claim.in_paper and not beyond) for claim in claims)
