"""What the audit says about a claim. Plain data, so that it can cross between processes."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

TIME_LIMIT = "120"
"""The seconds after which a claim is undecided."""


class Verdict(StrEnum):
    """In order from the surest; a claim made of parts gets the verdict of its weakest."""

    DEFINITION = "definition"
    PROVED = "proved"
    CHECKED = "checked"
    ASSUMED = "assumed"
    REFUTED = "refuted"
    UNDECIDED = "undecided"

    def counted(self, count: int) -> str:
        return f"{count} {self}{'s' * (self == Verdict.DEFINITION and count != 1)}"


MEANINGS = {
    Verdict.PROVED: "holds for all admissible parameters and indices, by a decision procedure; a numeric test agrees",
    Verdict.CHECKED: "holds on a stated finite set",
    Verdict.REFUTED: "has an exact counterexample, and a correction that was itself checked",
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


@dataclass(frozen=True)
class Counterexample:
    at: dict[str, str]
    """Exact values."""
    printed: str
    derived: str

    def __str__(self) -> str:
        return self.told("printed", "true")

    def told(self, printed: str, derived: str) -> str:
        """With these words for the two values."""
        where = ", ".join(f"{name} = {value}" for name, value in self.at.items())
        return f"{f'at {where}: ' if where else ''}{printed} {self.printed}, {derived} {self.derived}"


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    method: str
    evidence: tuple[str, ...] = ()
    counterexample: Counterexample | None = None
    conditions: tuple[str, ...] = ()
    """The side conditions that a proof needed and discharged, such as the convergence of a series."""
    uses: tuple[str, ...] = ()
    """The claims that a proof drew on."""
