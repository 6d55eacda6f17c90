"""The ways in which a rule can fail. A rule that returns has proved its step, so a failure is always an exception."""

from __future__ import annotations

from sympy import Expr, Symbol

from proofs_check.kernel.basis.signs import Sign

NARROW = "; narrow the case"
"""Advice at the end of a reason. It is left out for a statement that has no symbol to narrow."""


class NoProofError(Exception):
    """The reason is a sentence with a {} for each of the expressions."""

    def __init__(self, reason: str, *expressions: Expr) -> None:
        self.reason, self.expressions = reason, expressions
        self.given: dict[Symbol, Expr] = {}
        """The part of the domain in which it happened."""
        self.meanings: dict[Symbol, Expr] = {}
        """What the symbols that splits brought in stand for."""


class StuckError(NoProofError):
    """No rule applies, or a side condition is false."""


class UnfinishedError(StuckError):
    """Every side condition holds, but what is left was not settled. Induction may settle it."""


class NoValueError(StuckError):
    """The expression has no value anywhere in the scope."""


class ExhaustedError(NoProofError):
    """The proof has had its time. No rule catches this."""


class UndeterminedError(NoProofError):
    """A rule must know whether a quantity's sign is `wanted`, and that varies. The cure is to split the domain."""

    def __init__(self, quantity: Expr, wanted: Sign, reason: str, *expressions: Expr, modulus: int = 0) -> None:
        super().__init__(reason, *expressions)
        self.quantity, self.wanted = quantity, wanted
        self.modulus = modulus
        """If it is not 0, the rule must know the quantity's remainder instead."""

    def as_stuck(self) -> StuckError:
        """The same failure, where no split can cure it."""
        return StuckError(self.reason, *self.expressions)
