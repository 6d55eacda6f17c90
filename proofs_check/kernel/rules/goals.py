"""What a textbook rule is: it takes a statement, and forms the subgoals from which that follows.

A claim names a rule and gives its hint, such as a candidate solution. It can neither choose nor omit a subgoal.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import ClassVar, NamedTuple

from sympy import Expr, S

from proofs_check.kernel.basis.failures import StuckError
from proofs_check.kernel.basis.statements import Domain, Statement, Theory


class Rule:
    """The fields of a rule are its hint. Only the kinds that `prover.py` lists are accepted."""

    theorem: ClassVar[str] = ""
    """The textbook theorem that it stands for."""

    def subgoals(self, statement: Statement, theory: Theory) -> Iterator[Goal]:
        """The statement follows from these. If it is not of the rule's form, this raises `StuckError`."""
        raise NotImplementedError


class Goal(NamedTuple):
    """A statement that a rule needs."""

    label: str
    statement: Statement
    by: Rule | None = None
    strict: bool = True
    """Both sides must be shown to have a value throughout, since a hint with no value would prove anything."""


def goal(label: str, left: Expr, relation: str, right: Expr, domain: Domain, by: Rule | None = None) -> Goal:
    """A goal whose sides must have values."""
    return Goal(label, Statement(S(left), relation, S(right), domain), by)


def need_form(holds: object, form: str) -> None:
    """A rule applies only to a statement of its form."""
    if not holds:
        raise StuckError(f"its rule is for {form}")
