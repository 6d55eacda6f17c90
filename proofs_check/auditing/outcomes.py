"""The result of an audit, with all that the summary, `show`, the errata and the report need."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from proofs_check.typesetting.typeset import RELATIONS, Display
from proofs_check.verdicts import SERIOUS, WHOSE, Counterexample, Origin, Severity, Verdict

BEYOND = (
    "closed-form",
    "time-domain",
    "monotone",
    "mean-age-monotone",
    "lifo-not-freshest",
    "duality",
    "batch-geometric",
    "threshold-not-optimal",
    "freshest",
    "least-mean-age",
    "expansion",
)
"""The main results that the paper does not have."""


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
        return bool(re.fullmatch(r"(lemma|prop|theorem|corollary)\d|convergence", self.id)) or self.id in BEYOND

    @property
    def origin(self) -> Origin:
        return (
            Origin.PAPER if self.in_paper else Origin.AUDIT if self.source.startswith("proofs_check/") else Origin.USER
        )

    @property
    def label(self) -> str:
        """What to call its formula. Only what the paper prints is "printed"."""
        return "our reading" if self.words else "printed" if self.in_paper else "stated"

    @property
    def refutation(self) -> str:
        """The counterexample in words, if there is one."""
        sides = (self.label, "true") if self.display.printed and self.relation == "=" else ("right side", "left side")
        if self.words and self.display.printed:
            sides = ("right side, in our reading,", "left side")
        elif not self.display.printed and not self.display.relations:
            sides = (self.label, "true")
        return self.counterexample.told(*sides) if self.counterexample else ""

    @property
    def evidence_is_for_correction(self) -> bool:
        return self.verdict == Verdict.REFUTED and self.display.corrected is not None

    def as_json(self) -> dict[str, Any]:
        record, shown = asdict(replace(self, display=Display())), self.display
        del record["display"]
        record["origin"] = self.origin
        record["printed"] = shown.printed[-1].text if shown.printed else None
        record["corrected"] = shown.corrected and shown.corrected.text
        return record

    def _repr_markdown_(self) -> str:
        chain = [self.display.left, *self.display.printed]
        formula = f" {RELATIONS[self.relation]} ".join(part.latex for part in chain if part) or self.statement
        lines = [f"**{self.id}**: {self.title}. **{self.verdict}** ({self.method})", formula and f"$${formula}$$"]
        reading = self.words and f"The formula is our reading of the paper's words: {self.words}"
        return "\n\n".join(filter(None, [*lines, reading, self.refutation, self.correction]))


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
        """Of all the claims, whoever states them."""
        return _counted(self)

    @property
    def statements(self) -> dict[Origin, dict[Verdict, int]]:
        """The counts by whose statement it is. A claim that only gathers its parts is not counted."""
        return {origin: _counted(o for o in self if o.origin == origin and not o.parts) for origin in Origin}

    @property
    def headline(self) -> list[str]:
        """A sentence for each origin that has statements here."""
        return [
            f"{total} statement{'s' * (total > 1)} {WHOSE[origin]}: "
            + ", ".join(verdict.counted(count) for verdict, count in counts.items())
            for origin, counts in self.statements.items()
            if (total := sum(counts.values()))
        ]

    @property
    def errata(self) -> list[Outcome]:
        """The refuted claims, most serious first."""
        refuted = [outcome for outcome in self if outcome.verdict == Verdict.REFUTED]
        return sorted(refuted, key=lambda outcome: list(Severity).index(outcome.severity or Severity.FORMULA))

    @property
    def serious_errata(self) -> dict[Severity, list[Outcome]]:
        by_kind = {severity: [o for o in self.errata if o.severity == severity] for severity in SERIOUS}
        return {severity: outcomes for severity, outcomes in by_kind.items() if outcomes}

    @property
    def minor_errata(self) -> list[Outcome]:
        return [outcome for outcome in self.errata if outcome.severity and outcome.severity not in SERIOUS]

    @property
    def new_refutations(self) -> list[Outcome]:
        """The refuted claims that are no recorded erratum, such as a user's."""
        return [outcome for outcome in self.errata if not outcome.severity]

    def as_json(self) -> dict[str, Any]:
        claims = [outcome.as_json() for outcome in self]
        return {"passed": self.passed, "counts": self.counts, "statements": self.statements, "claims": claims}

    def _repr_html_(self) -> str:
        from html import escape

        rows = "".join(f"<tr><td>{escape(o.id)}</td><td>{o.verdict}</td><td>{escape(o.title)}</td></tr>" for o in self)
        return f"<table><tr><th>claim</th><th>verdict</th><th></th></tr>{rows}</table>"


def _counted(outcomes: Iterable[Outcome]) -> dict[Verdict, int]:
    found = Counter(outcome.verdict for outcome in outcomes)
    return {verdict: found[verdict] for verdict in (*list(Verdict)[1:], Verdict.DEFINITION)}
