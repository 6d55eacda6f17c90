"""The result of an audit, with all that the summary, `show`, the errata and the report need."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from proofs_check.results.verdicts import Counterexample, Severity, Verdict


@dataclass(frozen=True)
class Formula:
    text: str
    latex: str


@dataclass(frozen=True)
class Step:
    """One named quantity of a derivation: how it is found, and what it comes to."""

    name: str
    argument: str
    equation: Formula


@dataclass(frozen=True)
class Display:
    """A claim's mathematics."""

    left: Formula | None = None
    printed: tuple[Formula, ...] = ()
    """The members of the printed chain, of which the last is the right-hand side."""
    derived: Formula | None = None
    corrected: Formula | None = None
    steps: tuple[Step, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Outcome:
    id: str
    title: str
    place: str
    verdict: Verdict
    recorded: Verdict
    method: str
    evidence: tuple[str, ...]
    statement: str
    in_paper: bool
    assumptions: str
    reading: str
    words: str = ""
    by_definition: str = ""
    source: str = ""
    relation: str = "="
    cases: tuple[str, ...] = ()
    """Their labels, in the order in which `--case` numbers them."""
    conditions: tuple[str, ...] = ()
    appeals: str
    slips: tuple[str, ...]
    parts: tuple[str, ...]
    depends_on: tuple[str, ...]
    used_by: tuple[str, ...]
    assumed_beneath: tuple[str, ...]
    checked_beneath: tuple[str, ...]
    counterexample: Counterexample | None
    correction: str | None
    consequence: str | None
    unharmed: tuple[str, ...]
    severity: Severity | None
    display: Display = field(repr=False)

    @property
    def passed(self) -> bool:
        """A known erratum is a result, not a failure. An undecided claim never passes."""
        return self.verdict == self.recorded != Verdict.UNDECIDED

    @property
    def is_main_result(self) -> bool:
        return bool(
            re.fullmatch(r"(lemma|prop|theorem|corollary)\d|closed-form|time-domain|duality|convergence", self.id)
        )

    def as_json(self) -> dict[str, Any]:
        record, shown = asdict(replace(self, display=Display())), self.display
        del record["display"]
        record["printed"] = shown.printed[-1].text if shown.printed else None
        record["corrected"] = shown.corrected and shown.corrected.text
        return record

    def _repr_markdown_(self) -> str:
        chain = [self.display.left, *self.display.printed]
        formula = " = ".join(part.latex for part in chain if part) or self.statement
        lines = [f"**{self.id}**: {self.title}. **{self.verdict}** ({self.method})", formula and f"$${formula}$$"]
        return "\n\n".join(filter(None, [*lines, str(self.counterexample or ""), self.correction]))


@dataclass(frozen=True)
class Audit:
    """Outcomes in the paper's order. Index it by claim id."""

    outcomes: tuple[Outcome, ...]

    def __iter__(self) -> Iterator[Outcome]:
        return iter(self.outcomes)

    def __getitem__(self, id: str) -> Outcome:
        return {outcome.id: outcome for outcome in self}[id]

    @property
    def passed(self) -> bool:
        return all(outcome.passed for outcome in self)

    @property
    def counts(self) -> dict[Verdict, int]:
        found = Counter(outcome.verdict for outcome in self)
        return {verdict: found[verdict] for verdict in (*list(Verdict)[1:], Verdict.DEFINITION)}

    @property
    def errata(self) -> list[Outcome]:
        """The refuted claims, most serious first."""
        refuted = [outcome for outcome in self if outcome.verdict == Verdict.REFUTED]
        return sorted(refuted, key=lambda outcome: list(Severity).index(outcome.severity or Severity.FORMULA))

    def as_json(self) -> dict[str, Any]:
        return {"passed": self.passed, "counts": self.counts, "claims": [outcome.as_json() for outcome in self]}

    def _repr_html_(self) -> str:
        from html import escape

        rows = "".join(f"<tr><td>{escape(o.id)}</td><td>{o.verdict}</td><td>{escape(o.title)}</td></tr>" for o in self)
        return f"<table><tr><th>claim</th><th>verdict</th><th></th></tr>{rows}</table>"
