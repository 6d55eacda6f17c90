"""Checks that rest on finitely many instances, such as certified values."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from inspect import signature
from itertools import product
from typing import Any

from proofs_check.claims import Claim
from proofs_check.verdicts import Counterexample, Finding, Verdict


@dataclass(frozen=True)
class Instance:
    """One instance of a statement: where, what is stated, what was computed, and whether they agree."""

    at: dict[str, Any]
    stated: object
    computed: object
    holds: bool


def equal(at: dict[str, Any], stated: object, computed: object) -> Instance:
    return Instance(at, stated, computed, str(stated) == str(computed))


def on_instances(scope: str, instances: Callable[[], Iterable[Instance]]) -> Callable[[Claim], Finding]:
    """`checked` if every instance holds; `scope` says what the instances are."""

    def check(_: Claim) -> Finding:
        found = list(instances())
        if not found:
            return Finding(Verdict.UNDECIDED, "there was nothing to check")
        failures = [
            Counterexample({name: str(value) for name, value in one.at.items()}, str(one.stated), str(one.computed))
            for one in found
            if not one.holds
        ]
        summary = f"{scope} {len(found) - len(failures)} of {len(found)} instances hold."
        if failures:
            return Finding(Verdict.REFUTED, "certified values", (summary, *map(str, failures[1:])), failures[0])
        return Finding(Verdict.CHECKED, "a finite check", (summary,))

    return check


def for_every_ordering(statement: Callable[..., bool]) -> Callable[[Claim], Finding]:
    """A check of a statement about n numbers at all of 0 ... n-1, which covers every way in which they are ordered."""
    names = list(signature(statement).parameters)

    def instances() -> Iterable[Instance]:
        for values in product(range(len(names)), repeat=len(names)):
            yield equal(dict(zip(names, values, strict=True)), True, bool(statement(*values)))

    return on_instances(f"Every ordering of {', '.join(names)}:", instances)
