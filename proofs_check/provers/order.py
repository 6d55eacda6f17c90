"""Judge statements that depend only on how a few numbers are ordered."""

from __future__ import annotations

from collections.abc import Callable
from inspect import signature
from itertools import product

from proofs_check.claims import Claim
from proofs_check.results.verdicts import Counterexample, Finding, Verdict

Check = Callable[[Claim], Finding]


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
