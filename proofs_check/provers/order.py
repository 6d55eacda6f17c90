"""Judge inequalities, and statements that depend only on how a few numbers are ordered."""

from __future__ import annotations

from collections.abc import Callable
from inspect import signature
from itertools import product

from sympy import Expr

from derivations.calculus.named import unfold
from proofs_check.claims import Claim
from proofs_check.provers.normal_form import Field
from proofs_check.provers.samples import samples
from proofs_check.results.verdicts import Counterexample, Finding, Verdict

Check = Callable[[Claim], Finding]


def positive(expressions: Callable[[], list[Expr]]) -> Check:
    """Each expression is positive in each of the claim's cases, which are written in positive symbols."""

    def check(claim: Claim) -> Finding:
        confirmed = 0
        for case, expression in product(claim.cases, expressions()):
            values = [(sample, sample(expression)) for sample in samples([expression], case)]
            for sample, value in values:
                if value is not None and value <= 0:
                    found = sample.counterexample(value, value)
                    return Finding(
                        Verdict.REFUTED, "an exact counterexample", (), Counterexample(found.at, "> 0", found.derived)
                    )
            seen = sum(value is not None and value > 0 for _, value in values)
            if not seen or not Field().is_positive(unfold(expression, case.given)):
                return Finding(Verdict.UNDECIDED, f"no certificate of the sign was found for {case.label}")
            confirmed += seen
        evidence = (
            "In positive variables, with exp(h) = 1 + h + h^2/2 + a positive rest, no coefficient is negative.",
            f"Cases: {'; '.join(case.label for case in claim.cases)}.",
            f"The sign is confirmed at {confirmed} exact points.",
        )
        return Finding(Verdict.PROVED, "a sign certificate", evidence)

    return check


def for_every_ordering(statement: Callable[..., bool]) -> Check:
    """A statement built from comparisons, min and max of n numbers holds if it does for all of 0 ... n-1."""

    def check(_: Claim) -> Finding:
        names = list(signature(statement).parameters)
        assignments = list(product(range(len(names)), repeat=len(names)))
        for values in assignments:
            if not statement(*values):
                found = Counterexample(dict(zip(names, map(str, values), strict=True)), "true", "false")
                return Finding(Verdict.REFUTED, "an exact counterexample", counterexample=found)
        evidence = f"It holds for all {len(assignments)} assignments, which cover every ordering of {', '.join(names)}."
        return Finding(Verdict.PROVED, "enumeration of orderings", (evidence,))

    return check
