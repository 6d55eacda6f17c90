"""Seek a verdict on a claim's statements: test them in numbers, have them proved, or have a counterexample confirmed.

The kernel gives the verdict. This decides only what it is asked, and withholds `proved` if the numbers do not agree.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from flint import fmpq
from sympy import Expr, Limit

from derivations.calculus.named import Named
from derivations.symbols import lam, mu
from proofs_check.auditing import reasons
from proofs_check.auditing.stating import Stated
from proofs_check.kernel import judgement
from proofs_check.kernel.algebra.normal_form import Field
from proofs_check.kernel.basis.failures import NoProofError, NoValueError, StuckError
from proofs_check.kernel.basis.scope import Scope
from proofs_check.kernel.basis.signs import NONZERO, ZERO, Condition
from proofs_check.kernel.basis.splitting import throughout
from proofs_check.kernel.basis.statements import Domain, Statement
from proofs_check.kernel.prover import Prover, Refutation, Theorem
from proofs_check.kernel.rules.goals import Rule
from proofs_check.kernel.verdicts import Finding, Verdict
from proofs_check.paper.subject import OTHER_WAYS, ROWS, THEORY
from proofs_check.search.agreement import AGREEMENT, Comparison, compare
from proofs_check.search.samples import Sample, Samples
from proofs_check.verdicts import NOTHING_CLAIMED

_SHARE_FOR_SEARCH, _SHARE_FOR_ANOTHER_WAY = 1 / 2, 1 / 3
_LONGEST_SEARCH = 60
_MANY_BITS = 400


@dataclass
class _Test:
    """A statement, and a part of its domain in which the numbers must agree with it."""

    statement: Statement
    domain: Domain
    numbers: Comparison = field(default_factory=Comparison)


class _DoubtError(Exception):
    """The claim is undecided, for this reason."""


class Trial:
    """One claim. A proof may take `seconds` of processor time, and the search for a counterexample a part of that."""

    def __init__(self, stated: Stated, prover: Prover, seconds: float = math.inf, finite: bool = False) -> None:
        self.prover, self.seconds, self.finite = prover, seconds, finite
        self.rules = dict(zip(stated.statements, stated.rules, strict=True))
        self.theorems: list[Theorem] = []
        self._left_out: list[str] = []
        self._refuting = 0.0
        self._own, self._tests, self._notes = stated.statements, list[_Test](), dict[str, None]()

    def finding(self) -> Finding:
        """Refuted by the first counterexample; or proved, if every statement is, and the numbers agree."""
        try:
            refutation = self._first_test() or self._proofs()
        except _DoubtError as doubt:
            return Finding(Verdict.UNDECIDED, str(doubt))
        if refutation is None:
            return self._proved()
        finding = judgement.refuted([*self.rules, *self._own], refutation, THEORY)
        if refutation.statement not in self._own and finding.counterexample:
            told = finding.counterexample.told("right", "left")
            return Finding(Verdict.UNDECIDED, f"a side is 0/0 where two parameters meet, and its limit differs {told}")
        if len({(each.left, each.relation, each.right) for each in self._own}) > 1:
            return replace(finding, evidence=(reasons.failing(refutation.statement),))
        return finding

    def refutation(self) -> Refutation | None:
        """Only search for a counterexample."""
        return self._search([_Test(statement, statement.domain) for statement in self._own])

    # The numeric test.

    def _first_test(self) -> Refutation | None:
        """At a few plain points, for unequal and for equal rates."""
        for statement in self._own:
            for domain in self._regimes(statement):
                test = self._compared(_Test(statement, domain))
                if not (test.numbers.agreed or test.numbers.refutation) and self._valueless(test):
                    if (continued := self._continued(test)) is None:
                        continue
                    test = self._compared(continued)
                if test.numbers.refutation:
                    return test.numbers.refutation
                self._tests.append(test)
        return None

    def _regimes(self, statement: Statement) -> Iterator[Domain]:
        """The formulas change where the rates are equal, so the numbers must agree there too."""
        domain = statement.domain
        try:
            if self.prover.scope(domain, self.seconds).is_empty():
                raise StuckError("no point satisfies its case, within the range of the model")
            if statement.symbols.isdisjoint({lam, mu}) or domain.values.keys() & {lam, mu}:
                yield domain
                return
            unequal, equal = domain.where(Condition(lam - mu, NONZERO)), domain.with_values({mu: lam})
            for part, label in ((unequal, "lam != mu"), (equal, "lam = mu")):
                with suppress(NoValueError):
                    if not self.prover.scope(part, self.seconds).is_empty():
                        yield replace(part, label=", ".join(filter(None, (label, domain.label))))
        except NoProofError as error:
            raise _DoubtError(reasons.reason(error, statement)) from None

    def _compared(self, test: _Test, seconds: float | None = None, enough: float = math.inf) -> _Test:
        """At its plain points, or in a search for so many seconds."""
        samples = Samples(test.statement, test.domain, THEORY, ROWS)
        points, refute = samples.thorough() if seconds else samples.plain(), partial(self._refute, test.statement)
        test.numbers += compare(test.statement, points, refute, seconds, enough)
        return test

    def _refute(self, statement: Statement, sample: Sample) -> Refutation | None:
        """All its attempts together may take as long as a proof."""
        exact = {symbol: value for symbol, value in sample.values.items() if isinstance(value, fmpq)}
        start, seconds = time.process_time(), min(self.seconds * _SHARE_FOR_SEARCH, self.seconds - self._refuting)
        found = self.prover.refute(statement, exact, sample.bits, seconds)
        self._refuting += time.process_time() - start
        return found

    def _beyond_estimates(self, tests: Sequence[_Test]) -> Refutation | None:
        """The sides of an identity may part only after more digits than an estimate has. So ask the kernel once."""
        for test in tests:
            if test.statement.wanted == ZERO and test.numbers.digits < AGREEMENT:
                for sample in Samples(test.statement, test.domain, THEORY, ROWS).plain():
                    return self._refute(test.statement, replace(sample, bits=_MANY_BITS))
        return None

    def _search(self, tests: Sequence[_Test]) -> Refutation | None:
        """At many points of each test in turn."""
        share = min(self.seconds * _SHARE_FOR_SEARCH, _LONGEST_SEARCH) / len(tests)
        return next(filter(None, (self._compared(test, share).numbers.refutation for test in tests)), None)

    # Where a side has no value.

    def _valueless(self, test: _Test) -> list[Expr]:
        """The sides that are shown to have no value anywhere in the test's domain."""

        def has_value(side: Expr, part: Scope) -> bool:
            with suppress(NoValueError):
                return bool(Field(part).fractions(part.reduce(side, part.given)))
            return False

        found = []
        for side in (test.statement.left, test.statement.right, *test.statement.cancelled):
            with suppress(NoProofError):
                scope = self.prover.scope(test.domain, self.seconds).unfolded(folded=THEORY.layers[-2])
                if not any(throughout(scope, lambda part, side=side: has_value(side, part))):  # type: ignore[misc]
                    found.append(side)
        return found

    def _continued(self, test: _Test) -> _Test | None:
        """A side of an identity that is 0/0 where two parameters meet must agree there in its limit, if it has one.

        Otherwise nothing is claimed at equal rates, and a whole case with no value leaves the claim undecided.
        """
        statement, domain, valueless = test.statement, test.domain, self._valueless(test)
        is_whole_case = domain == statement.domain
        for a, b in domain.values.items() if statement.wanted == ZERO else ():
            sides = statement.left, statement.right
            if {a, b} <= {*THEORY.parameters} and {*valueless} & {*sides}:
                with suppress(NoProofError):
                    scope = self.prover.scope(domain, self.seconds)
                    left, right = (
                        scope.reduce(Limit(s, a, b, "+-"), scope.given) if s in valueless else s for s in sides
                    )
                    self._notes[f"The formula is 0/0 at {b} = {a}, so there its two-sided limit was judged."] = None
                    self.rules[limit := Statement(left, "=", right, domain)] = None
                    if is_whole_case:
                        del self.rules[statement]
                    return _Test(limit, domain)
        if is_whole_case:
            raise _DoubtError(reasons.reason(StuckError("a side has no value anywhere in its domain"), statement))
        self._left_out.append(f"Where {domain.label}, {NOTHING_CLAIMED}")
        return None

    # The proofs.

    def _proofs(self) -> Refutation | None:
        """Prove each statement, and have the numbers confirm it. If that fails, search for a counterexample."""
        for statement, rule in self.rules.items():
            tests = [test for test in self._tests if test.statement == statement]
            try:
                self.theorems.append(self._theorem(statement, rule))
                self._confirm(self.theorems[-1], tests)
            except NoProofError as error:
                return self._after_failure(statement, tests, error)
        return None

    def _after_failure(self, statement: Statement, tests: list[_Test], error: NoProofError) -> Refutation:
        """Search first where the proof stopped, then in the rest of its domain, and then in the other statements."""
        part = Domain({**statement.domain.values, **error.given}, statement.domain.conditions)
        own = tests if part == statement.domain else [_Test(statement, part), *tests]
        others = [test for test in self._tests if test.statement != statement]
        refutation = next((test.numbers.refutation for test in tests if test.numbers.refutation), None)
        if refutation := refutation or self._search([*own, *others]) or self._beyond_estimates(own):
            return refutation
        agreement = reasons.agreement(sum((test.numbers for test in own), Comparison()), statement.wanted == ZERO)
        raise _DoubtError(f"{reasons.reason(error, statement)}; {agreement}") from None

    def _theorem(self, statement: Statement, rule: Rule | None) -> Theorem:
        """By its rule. An inequality between the paper's quantities that has none is tried in other ways too."""
        is_about_names = statement.wanted != ZERO and (statement.left - statement.right).has(Named)
        others = OTHER_WAYS if rule is None and is_about_names else ()
        failures = []
        for way, share in ((rule, 1), *((other, _SHARE_FOR_ANOTHER_WAY) for other in others)):
            try:
                return self.prover.prove(statement, way, self.seconds * share)
            except NoProofError as error:
                failures.append(error)
        raise failures[0]

    def _confirm(self, theorem: Theorem, tests: list[_Test]) -> None:
        """The numbers agree in every test, and find no value where the kernel found none."""
        statement = theorem.statement
        for test in tests:
            is_doubted = test.numbers.suspicion  # Far from the plain points, an estimate is too rough to raise a doubt.
            if not test.numbers.agreed:
                self._compared(test, min(self.seconds, _LONGEST_SEARCH), enough=1)
                test.numbers = replace(test.numbers, suspicion=is_doubted)
            if not test.numbers.agreed or is_doubted or test.numbers.refutation:
                raise StuckError("the algebra holds, but the numbers do not confirm it")
        if not tests:
            raise StuckError("a side has no value anywhere in its domain")
        for given in theorem.undefined:
            boundary = Domain({**statement.domain.values, **given}, statement.domain.conditions)
            if self._compared(_Test(statement, boundary)).numbers != Comparison():
                raise StuckError("the prover found no value where the numbers find one")

    def _proved(self) -> Finding:
        """The kernel's verdict, with the evidence in words."""
        finding = judgement.proved(list(self.rules), self.theorems, self.finite)
        steps = dict.fromkeys(step for theorem in self.theorems for step in theorem.steps)
        evidence = [f"Its rule needs, and the kernel proves: {'; '.join(steps)}."] if steps else []
        is_identity = all(statement.wanted == ZERO for statement in self.rules)
        if is_identity and not steps:
            evidence.append("Reduced to zero: the difference of the two sides.")
        if labels := dict.fromkeys(test.domain.label for test in self._tests if test.domain.label):
            evidence.append(f"Cases: {'; '.join(labels)}.")
        agreement = reasons.agreement(sum((test.numbers for test in self._tests), Comparison()), is_identity)
        evidence += [*self._notes, f"{agreement[0].upper()}{agreement[1:]}."]
        conditions = list(self._left_out)
        for theorem in self.theorems:
            conditions += [
                reasons.sentence(text, tuple(parts), theorem.meanings) for text, *parts in theorem.conditions
            ]
            places = (reasons.where(given, theorem.statement, theorem.meanings) for given in theorem.undefined)
            conditions += [f"Where {place}, {NOTHING_CLAIMED}" for place in places]
        return replace(finding, evidence=tuple(evidence), conditions=tuple(dict.fromkeys(conditions)))
