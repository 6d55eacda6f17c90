"""What the audit says about a claim. Plain data, so that it can cross between processes."""

from __future__ import annotations

from enum import StrEnum

from proofs_check.kernel.verdicts import Counterexample, Finding, Verdict

__all__ = [
    "BY_DEFINITION",
    "MEANINGS",
    "NOTHING_CLAIMED",
    "SERIOUS",
    "TIME_LIMIT",
    "WHOSE",
    "Counterexample",
    "Finding",
    "Origin",
    "Severity",
    "Verdict",
]

TIME_LIMIT = "120"
"""The seconds after which a claim is undecided."""

BY_DEFINITION = "proved by definition"
"""What people are told of a `proved` statement that only unfolds our definitions. It is counted apart."""

NOTHING_CLAIMED = "a side has no value, and nothing is claimed."
"""The end of a condition that leaves a part of the domain out. The summary prints it beside the verdict."""

MEANINGS: dict[str, str] = {
    Verdict.PROVED: "the kernel derived it for its whole domain, and a numeric test agrees",
    BY_DEFINITION: "follows from the way that we define its terms, so it confirms a transcription and no more",
    Verdict.CHECKED: "holds on a stated finite set",
    Verdict.REFUTED: "proved enclosures at an exact point contradict it, and its correction was itself checked",
    Verdict.ASSUMED: "a probabilistic argument that algebra cannot check; a simulation supports it",
    Verdict.UNDECIDED: "ran out of time, or no method applied; never a pass",
    Verdict.DEFINITION: "only introduces notation",
}


class Severity(StrEnum):
    """In order from the most serious."""

    FORMULA = "false formula"
    TABLE = "wrong table"
    STATEMENT = "false statement"
    SLIP = "slip"
    ROUNDING = "rounding"


SERIOUS = {
    Severity.FORMULA: "False formulas",
    Severity.TABLE: "Wrong table cells",
    Severity.STATEMENT: "False statements in the text",
}
"""The kinds of erratum that get a heading each. The others are minor, and get a line each."""


class Origin(StrEnum):
    """Whose statement a claim is."""

    PAPER = "paper"
    AUDIT = "audit"
    USER = "user"


WHOSE = {Origin.PAPER: "of the paper", Origin.AUDIT: "of our own", Origin.USER: "of yours"}
