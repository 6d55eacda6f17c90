"""The verdicts. This is plain data, so that it can cross between processes. `judgement.py` says how each is earned."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum


class Verdict(StrEnum):
    """In order from the surest; a claim made of parts gets the verdict of its weakest."""

    DEFINITION = "definition"
    PROVED = "proved"
    CHECKED = "checked"
    ASSUMED = "assumed"
    REFUTED = "refuted"
    UNDECIDED = "undecided"

    def counted(self, count: int) -> str:
        """As in "3 proved" and "2 definitions"."""
        return f"{count} {self}s" if self == Verdict.DEFINITION and count != 1 else f"{count} {self}"


@dataclass(frozen=True)
class Counterexample:
    """A point, and the two values there, as text."""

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
    """A verdict with its grounds."""

    verdict: Verdict
    method: str
    evidence: tuple[str, ...] = ()
    counterexample: Counterexample | None = None
    conditions: tuple[str, ...] = ()
    """The side conditions that a proof needed and discharged, such as the convergence of a series."""
    uses: tuple[str, ...] = ()
    """The claims that a proof drew on."""
    appeals: tuple[str, ...] = ()
    """The textbook theorems that the rules of a proof stand for."""
