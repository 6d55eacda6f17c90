"""Mathematics once it is typeset: plain data, which needs no SymPy and can cross between processes."""

from __future__ import annotations

from dataclasses import dataclass

RELATIONS = {"=": "=", "<": "<", "<=": r"\le", ">": ">", ">=": r"\ge"}
"""Each with its LaTeX."""

MARK, END_MARK = "\x02", "\x03"
"""In the text of a marked formula, these enclose a part that differs. Its LaTeX has a box."""


@dataclass(frozen=True)
class Formula:
    text: str
    latex: str
    cases: tuple[tuple[str, Formula], ...] = ()
    """For a formula by cases, each one's condition and value. The first that applies counts."""


@dataclass(frozen=True)
class Step:
    """One named quantity of a derivation: how it is found, and what it comes to."""

    name: str
    argument: str
    equation: Formula
    symbol: str = ""
    """In LaTeX."""


@dataclass(frozen=True)
class Display:
    """A claim's mathematics."""

    left: Formula | None = None
    printed: tuple[Formula, ...] = ()
    """The members of the printed chain, of which the last is the right-hand side."""
    derived: Formula | None = None
    corrected: Formula | None = None
    steps: tuple[Step, ...] = ()
    """Every named quantity beneath the claim, each after those in its definition."""
    quantities: tuple[Step, ...] = ()
    """Those of the steps that the claim itself names, or all of them if they are few."""
    marked: tuple[Formula, ...] = ()
    """If there is a correction: the right-hand side and the correction, with the parts that differ marked."""
    relations: tuple[Formula, ...] = ()
    """What it states besides its two sides, or in place of them, exactly as the kernel was given it."""
