"""Judge the claim that a derived formula equals a printed one, or is above or below it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Any

from sympy import Dummy, Expr, Limit, S, Symbol

from derivations.calculus.named import Named
from proofs_check.claims import ALWAYS, Case, Claim, Goal
from proofs_check.provers.core.decision import Statement, prove
from proofs_check.provers.core.normal_form import Field
from proofs_check.provers.core.scope import Ledger, Scope, Values
from proofs_check.provers.core.splitting import throughout
from proofs_check.provers.core.terms import RELATIONS, NoProofError, NoValueError, StuckError
from proofs_check.provers.counterexamples import Comparison, compare, counterexample
from proofs_check.provers.premises import premises, within
from proofs_check.provers.samples import Domain
from proofs_check.provers.subject import Subject
from proofs_check.results.verdicts import Counterexample, Finding, Verdict

_DIFFERENCE = "the difference of the two sides"


def judge_identity(claim: Claim, claims: Mapping[str, Claim], subject: Subject) -> Finding:
    """Refuted only by a counterexample; proved only if the core proves every goal and the numbers agree."""
    finding = Trial(claim, claims, subject).finding()
    if finding.verdict != Verdict.REFUTED or claim.corrected is None:
        return finding
    mended = Trial(replace(claim, printed=claim.corrected), claims, subject).finding()
    if mended.verdict not in (Verdict.PROVED, Verdict.CHECKED):
        return Finding(Verdict.UNDECIDED, f"the formula is false, but its correction is {mended.verdict}")
    evidence = (f"The correction is {mended.verdict}, by {mended.method}.", *mended.evidence)
    return replace(finding, evidence=evidence, conditions=mended.conditions, uses=mended.uses)


@dataclass
class _Part:
    """One pair of sides in one case."""

    left: Expr
    right: Expr
    case: Case
    whole: Case
    """The case in which it is proved. The core splits off a regime by itself, if a proof needs that."""
    numbers: Comparison = field(default_factory=Comparison)


class Trial:
    def __init__(self, claim: Claim, claims: Mapping[str, Claim], subject: Subject) -> None:
        self.claim, self.claims, self.subject = claim, claims, subject
        self.wanted = RELATIONS[">" if claim.positive else claim.relation]
        self.ledger, self.notes = Ledger(), dict[str, None]()
        self._scopes: dict[Any, Scope] = {}
        self._discontinuity = ""

    def finding(self) -> Finding:
        parts = []
        try:
            for part in self._parts():
                if found := part.numbers.counterexample:
                    return Finding(Verdict.REFUTED, "an exact counterexample", counterexample=found)
                parts.append(part)
        except NoProofError as error:
            return Finding(Verdict.UNDECIDED, self._told(error))
        methods: dict[Any, str] = {}
        for part in parts:
            try:
                if (key := (part.left, part.right, id(part.whole))) not in methods:
                    methods[key] = self.proof(part.left, part.right, part.whole)
                    self._confirm_excuses(part)
            except NoProofError as error:
                return self._unproved(error, [part, *(other for other in parts if other is not part)])
            if not (part.numbers.agreed or self._compared(part, thorough=True).numbers.agreed) or part.numbers.doubts:
                return self._unproved(StuckError("the algebra holds, but the numbers do not confirm it"), [part])
        if self._discontinuity or not parts:
            return Finding(Verdict.UNDECIDED, self._discontinuity or "its sides have no value anywhere in its cases")
        return self._proved(parts, "induction" if "induction" in methods.values() else methods[key])

    @cached_property
    def scope(self) -> Scope:
        return premises(self.claim, self.claims, self.subject).but(ledger=self.ledger)

    def search(self) -> Counterexample | None:
        """Only look for a counterexample."""
        with suppress(NoProofError):
            found = (self._compared(part, thorough=True).numbers.counterexample for part in self._parts())
            return next(filter(None, found), None)
        return None

    def _parts(self) -> Iterator[_Part]:
        claim = self.claim
        if claim.positive:
            pairs = [(quantity, S.Zero) for quantity in claim.positive()]
        else:
            pairs = [(claim.left(), S(member)) for member in (*claim.chain, claim.printed)]
        sides = [side for pair in pairs for side in pair]
        symbols, standing = set().union(*(side.free_symbols for side in sides)), self.subject.standing(sides)
        divides = any(regime.symbols & symbols for regime in claim.regimes)
        for own in claim.cases:
            own = own if own.values else own & standing
            regimes = claim.regimes if divides and not own.sets_the_rates else (ALWAYS,)
            cases = [case for regime in regimes if not self._within(case := regime & own).is_empty()]
            for (left, right), case in product(pairs, cases):
                part = self._compared(_Part(left, right, case, own if regimes == Claim.regimes else case))
                yield from [part] if part.numbers.agreed or part.numbers.counterexample else self._continued(part)

    def _within(self, case: Case) -> Scope:
        """One scope for each case, so that the members of a chain share what it remembers."""
        if (key := tuple(case.given.items())) not in self._scopes:
            self._scopes[key] = within(case, self.scope)
        return self._scopes[key]

    def _compared(self, part: _Part, thorough: bool = False) -> _Part:
        domain = Domain([part.left, part.right], part.case, self.subject)
        scope = self.scope.but(folded=self.subject.leaves)
        samples = domain.thorough() if thorough else domain.plain()
        part.numbers += compare(part.left, part.right, self.wanted, samples, scope)
        return part

    def _continued(self, part: _Part) -> list[_Part]:
        """A side that has no value where two parameters meet is judged there by its limit, if that can be found."""
        parameters, scope = self.subject.theory.parameters, self._within(part.case)
        meeting = [(a, b) for a, b in part.case.values.items() if a in parameters and b in parameters]
        empty = [side for side in (part.left, part.right) if meeting and self._has_no_value(side, scope)]
        if not empty:
            return [part]
        (a, b), sides = meeting[0], [part.left, part.right]
        try:
            if self.wanted != RELATIONS["="]:
                raise StuckError("an inequality need not survive a limit")
            left, right = (scope.reduce(Limit(s, a, b, "+-"), scope.given) if s in empty else s for s in sides)
        except NoProofError:
            self.notes[f"A side has no value at {b} = {a}, and nothing is claimed there."] = None
            return []
        self.notes[f"The formula is 0/0 at {b} = {a}, so there its two-sided limit was judged."] = None
        continued = self._compared(_Part(left, right, part.case, part.case))
        if found := continued.numbers.counterexample:
            self._discontinuity = f"a side is 0/0 at {b} = {a}, and its limit differs {found.told('right', 'left')}"
        return [] if found else [continued]

    def _has_no_value(self, side: Expr, scope: Scope) -> bool:
        def has_value(part: Scope) -> bool:
            with suppress(NoValueError):
                return bool(Field(part).fractions(part.reduce(side, part.given)))
            return False

        with suppress(NoProofError):
            return not any(throughout(scope.but(folded=self.subject.leaves - self.scope.theory.basic), has_value))
        return False

    def proof(self, left: Expr, right: Expr, case: Case) -> str:
        """The exact half of a verdict: the method that proves every goal in this case."""
        if not self.claim.proof:
            return self._in_some_chart(Statement(left, right, self.wanted), case)
        for goal in self.claim.proof(right):
            self.ledger.steps = 0
            statement = Statement(S(goal.residual), S.Zero, RELATIONS[goal.relation])
            try:
                prove(statement, self._within(case & goal.case), goal.over)
            except NoProofError as error:
                error.reason = f"for {goal.label}, {error.reason}"
                raise
        return "reduction"

    def _confirm_excuses(self, part: _Part) -> None:
        """Where the core found no value, the evaluator must find none either."""
        while self.ledger.excused:
            given = self.ledger.excused.pop()
            where = self._where(given, part.whole)
            samples = Domain([part.left, part.right], Case("", {**part.whole.given, **given}), self.subject).plain()
            if any(sample(part.left) is not None and sample(part.right) is not None for sample in samples):
                error = StuckError("the prover found no value where the numbers find one")
                error.given = dict(given)
                raise error
            self.ledger.conditions["Where {}, a side has no value, and nothing is claimed.", where] = None

    def _where(self, given: Values, case: Case) -> tuple[tuple[Symbol, Expr], ...]:
        """How a part of the domain differs from its case."""
        return tuple((s, value) for s, value in given.items() if not s.is_Dummy and case.values.get(s) != value)

    def _in_some_chart(self, statement: Statement, case: Case) -> str:
        """The sign of a named quantity may be evident in other coordinates."""
        difference = statement.left - statement.right
        is_about_a_sign = self.claim.relation != "=" and difference.has(Named)
        for chart, id in self.subject.charts if is_about_a_sign else ():
            if chart.values.keys() <= difference.free_symbols - case.symbols:
                self.ledger.steps = 0
                with suppress(StuckError):
                    method = prove(statement, self._within(chart & case))
                    self.ledger.claims[id] = None
                    return method
        self.ledger.steps = 0
        return prove(statement, self._within(case), self.claim.over)

    def _unproved(self, error: NoProofError, parts: list[_Part]) -> Finding:
        """Search hard, and first in the part of the domain in which the proof failed."""
        first = parts[0]
        narrowed = replace(first, case=Case("", {**first.whole.given, **error.given}), numbers=Comparison())
        for part in (*parts[:1], *[narrowed] * (narrowed.case.values != first.case.values), *parts[1:]):
            if found := self._compared(part, thorough=True).numbers.counterexample:
                return Finding(Verdict.REFUTED, "an exact counterexample", counterexample=found)
        is_nowhere_defined = isinstance(error, NoValueError) and error.given.keys() <= first.case.values.keys()
        if is_nowhere_defined and not first.numbers.agreed:
            for sample in Domain([first.left, first.right], first.case, self.subject).plain()[:1]:
                if (value := sample(first.left)) is not None and sample(first.right) is None:
                    found = counterexample(sample, value, None)
                    return Finding(Verdict.REFUTED, "an exact counterexample", counterexample=found)
        numbers = sum((part.numbers for part in parts), Comparison())
        places = self._where(error.given, first.whole)
        notes = [f"in the case '{first.whole.label}'"] * bool(first.whole.label)
        where = ", ".join(notes + [f"where {self._written(places)}"] * bool(places))
        reason = f"{self._told(error)}{f' ({where})' if where else ''}"
        return Finding(Verdict.UNDECIDED, f"{reason}; {self._agreement(numbers)}")

    def _agreement(self, numbers: Comparison) -> str:
        points = f"{numbers.agreed} exact point{'s' * (numbers.agreed != 1)}"
        if numbers.suspicion:
            told = numbers.suspicion.told("right side", "left side")
            return f"the numbers agree at {points}, but estimates with no error bound disagree {told}"
        if not numbers.agreed:
            return "no point was found at which the sides could be compared"
        if self.wanted != RELATIONS["="]:
            return f"the inequality holds at {points}"
        return f"both sides agree to {numbers.digits} digits or more at {points}"

    def _proved(self, parts: list[_Part], method: str) -> Finding:
        is_identity = self.wanted == RELATIONS["="]
        goals = (
            list(self.claim.proof(parts[-1].right)) if self.claim.proof else [Goal(_DIFFERENCE, S.Zero)] * is_identity
        )
        evidence = [f"{'Reduced to zero' if g.relation == '=' else 'Its sign is proved'}: {g.label}." for g in goals]
        if labels := dict.fromkeys(part.case.label for part in parts if part.case.label):
            evidence.append(f"Cases: {'; '.join(labels)}.")
        agreement = self._agreement(sum((part.numbers for part in parts), Comparison()))
        evidence += [*self.notes, f"{agreement[0].upper()}{agreement[1:]}."]
        conditions = dict.fromkeys(text.format(*map(self._written, rest)) for text, *rest in self.ledger.conditions)
        verdict, method = (Verdict.CHECKED, "exact enumeration") if self.claim.finite else (Verdict.PROVED, method)
        return Finding(verdict, method, tuple(evidence), None, tuple(conditions), tuple(self.ledger.claims))

    def _told(self, error: NoProofError) -> str:
        return error.reason.format(*map(self._written, error.expressions)) if error.expressions else error.reason

    def _written(self, item: Any) -> str:
        """An expression, or the pairs of a substitution."""
        if isinstance(item, tuple):
            fresh = sorted({symbol for _, new in item for symbol in new.atoms(Dummy)}, key=str)
            ranges = [f"{s.name} {'> 0' if s.is_positive else 'a whole number'}" for s in fresh]
            return ", ".join([*(f"{self._written(old)} = {self._written(new)}" for old, new in item), *ranges])
        text = self.subject.written(item)
        return text if len(text) <= 160 else f"{text[:150]} ..."
