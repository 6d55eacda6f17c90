"""What the provers are told about the field that the claims are in. They know nothing else of it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from sympy import Expr

from proofs_check.claims import ALWAYS, Case
from proofs_check.provers.core.scope import Theory


@dataclass(frozen=True)
class Subject:
    theory: Theory = field(default_factory=Theory)
    lemmas: Mapping[str, Expr | None] = field(default_factory=dict)
    """Claims that any later claim may use without citing them. Each identity has the name that it is solved for."""
    leaves: frozenset[Any] = frozenset()
    """The names that are evaluated from their definitions at a point, and never by reducing them."""
    points: tuple[str, ...] = ("", "", "")
    """Values for the theory's parameters, in rows."""
    quick_points: tuple[str, ...] = ("", "")
    """The same, where the sums inside a recursion converge in a few terms."""
    standing: Callable[[list[Expr]], Case] = lambda _: ALWAYS
    """What the model takes for granted about the parameters of these expressions."""
    charts: tuple[tuple[Case, str], ...] = ()
    """Other coordinates for the parameters, each with the claim that shows that it reaches them all."""
    written: Callable[[Expr], str] = str
