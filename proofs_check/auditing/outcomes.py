"""The result of an audit, with all that the summary, `show`, the errata and the report need."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field, replace
from html import escape
from typing import Any

from proofs_check.typesetting.typeset import RELATIONS, Display
from proofs_check.verdicts import BY_DEFINITION, SERIOUS, WHOSE, Counterexample, Origin, Severity, Verdict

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

VERDICTS_IN_WORDS: tuple[str, ...] = (
    Verdict.PROVED,
    BY_DEFINITION,
    Verdict.CHECKED,
    Verdict.ASSUMED,
    Verdict.REFUTED,
    Verdict.UNDECIDED,
    Verdict.DEFINITION,
)
"""In the order in which counts are given."""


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
        if self.in_paper:
            return Origin.PAPER
        return Origin.AUDIT if self.source.startswith("proofs_check/") else Origin.USER

    @property
    def verdict_in_words(self) -> str:
        """The verdict, with a proof by definition told apart."""
        return BY_DEFINITION if self.verdict == Verdict.PROVED and self.by_definition else self.verdict

    @property
    def label(self) -> str:
        """What to call its formula. Only what the paper prints is "printed"."""
        if self.words:
            return "our reading"
        return "printed" if self.in_paper else "stated"

    @property
    def label_of_relations(self) -> str:
        """What to call the relations that it lists: they add to two sides, spell out a statement, or are all of it."""
        if self.display.left:
            return "and also"
        return "as judged" if self.statement else self.label

    @property
    def refutation(self) -> str:
        """The counterexample in words, if there is one."""
        if not self.counterexample:
            return ""
        if self.display.relations or self.relation != "=":
            return self.counterexample.told("right side", "left side")
        if self.words and self.display.printed:  # Both sides are then ours, and neither is the true one.
            return self.counterexample.told("the right side of our reading is", "but its left side is")
        return self.counterexample.told(self.label, "true")

    @property
    def which_fails(self) -> str:
        """Of a refuted claim that lists several relations. Unless it has a correction, that is all its evidence."""
        is_named = self.counterexample and self.display.relations and not self.evidence_is_for_correction
        return " ".join(self.evidence) if is_named else ""

    @property
    def evidence_is_for_correction(self) -> bool:
        return self.verdict == Verdict.REFUTED and self.display.corrected is not None

    def as_json(self) -> dict[str, Any]:
        record, shown = asdict(replace(self, display=Display())), self.display
        del record["display"]
        record["origin"] = self.origin
        record["printed"] = shown.printed[-1].text if shown.printed else None
        record["corrected"] = shown.corrected and shown.corrected.text
        record["relations"] = [relation.text for relation in shown.relations]
        return record

    def _repr_markdown_(self) -> str:
        shown, cases = self.display, "; ".join(filter(None, self.cases))
        sides = f" {RELATIONS[self.relation]} ".join(side.latex for side in (shown.left, *shown.printed) if side)
        paragraphs = [f"**{self.id}**: {self.title}. **{self.verdict_in_words}** ({self.method})"]
        if stated := sides or self.statement:
            paragraphs.append(f"$${stated}$$")
        if self.words:
            paragraphs.append(f"The formula is our reading of the paper's words: {self.words}")
        if stated and shown.relations:
            paragraphs.append(f"{self.label_of_relations.capitalize()}:")
        paragraphs += [f"$${relation.latex}$$" for relation in shown.relations]
        if cases:
            paragraphs.append(f"Cases: `{cases}`")
        return "\n\n".join(filter(None, [*paragraphs, self.which_fails, self.refutation, self.correction]))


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
        """Of all the claims, whoever states them, and with those that only gather their parts."""
        return _by_verdict(self)

    @property
    def statements(self) -> dict[Origin, dict[Verdict, int]]:
        """The counts by whose statement it is. `proved` includes those that hold by definition."""
        return {origin: _by_verdict(self._statements_of(origin)) for origin in Origin}

    @property
    def by_definition(self) -> dict[Origin, int]:
        """How many of the proved statements hold by definition."""
        return {origin: self.tally(origin)[BY_DEFINITION] for origin in Origin}

    def tally(self, origin: Origin | None = None) -> dict[str, int]:
        """The counts that people are shown, of one origin or of all: each statement under its verdict in words."""
        found = Counter(outcome.verdict_in_words for outcome in self._statements_of(origin))
        return {words: found[words] for words in VERDICTS_IN_WORDS}

    def _statements_of(self, origin: Origin | None) -> list[Outcome]:
        """A claim that only gathers its parts is no further statement."""
        return [outcome for outcome in self if not outcome.parts and origin in (None, outcome.origin)]

    @property
    def headline(self) -> list[str]:
        """A sentence for each origin that has statements here."""
        sentences = []
        for origin in Origin:
            counts = self.tally(origin)
            if not counts[BY_DEFINITION]:
                del counts[BY_DEFINITION]
            if total := sum(counts.values()):
                listed = ", ".join(counted(count, words) for words, count in counts.items())
                sentences.append(f"{counted(total, 'statement')} {WHOSE[origin]}: {listed}")
        return sentences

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
        counts = {"counts": self.counts, "statements": self.statements, "by_definition": self.by_definition}
        return {"passed": self.passed, **counts, "claims": claims}

    def _repr_html_(self) -> str:
        caption = "<br>".join(self.headline)
        rows = "".join(
            f"<tr><td>{escape(o.id)}</td><td>{o.verdict_in_words}</td><td>{escape(o.title)}</td></tr>" for o in self
        )
        return f"<table><caption>{caption}</caption><tr><th>claim</th><th>verdict</th><th></th></tr>{rows}</table>"


def counted(count: int, words: str) -> str:
    """A count of a verdict in words, or of a noun.

    >>> counted(2, Verdict.PROVED), counted(1, "statement"), counted(2, "claim")
    ('2 proved', '1 statement', '2 claims')
    """
    if isinstance(words, Verdict):
        return words.counted(count)
    return f"{count} {words}" if count == 1 or words == BY_DEFINITION else f"{count} {words}s"


def _by_verdict(outcomes: Iterable[Outcome]) -> dict[Verdict, int]:
    found = Counter(outcome.verdict for outcome in outcomes)
    return {verdict: found[verdict] for verdict in VERDICTS_IN_WORDS if isinstance(verdict, Verdict)}
