"""The core's vocabulary: sets of signs, a sum with no closed form, and the ways in which a rule can fail."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Flag
from functools import cache, reduce
from typing import Any

from sympy import Basic, Dummy, Expr, Symbol


class Sign(Flag):
    """The signs that a quantity may take, wherever it has a value."""

    NEGATIVE = 1
    ZERO = 2
    POSITIVE = 4
    NONREAL = 8


NEGATIVE, ZERO, POSITIVE, NONREAL = Sign
NONNEGATIVE, NONPOSITIVE = ZERO | POSITIVE, ZERO | NEGATIVE
REAL, NONZERO, ANY = ~NONREAL, ~ZERO, ~Sign(0)

RELATIONS = {"=": ZERO, "==": ZERO, "!=": NONZERO, "<": NEGATIVE, "<=": NONPOSITIVE, ">": POSITIVE, ">=": NONNEGATIVE}
"""What each says of its left side minus its right."""


@cache
def times(a: Sign, b: Sign) -> Sign:
    def one(x: Sign, y: Sign) -> Sign:
        if ZERO in (x, y):
            return ZERO
        if NONREAL in (x, y):
            return NONZERO if x == y else NONREAL
        return POSITIVE if x == y else NEGATIVE

    return union(one(x, y) for x in a for y in b)


@cache
def plus(a: Sign, b: Sign) -> Sign:
    def one(x: Sign, y: Sign) -> Sign:
        if NONREAL in (x, y):
            return ANY if x == y else NONREAL
        return x if y in (x, ZERO) else y if x == ZERO else REAL

    return union(one(x, y) for x in a for y in b)


def union(signs: Iterable[Sign]) -> Sign:
    return reduce(Sign.__or__, signs, Sign(0))


def declared(symbol: Symbol) -> Sign:
    """The signs that a symbol's own assumptions allow."""
    tests = {NEGATIVE: symbol.is_negative, ZERO: symbol.is_zero, POSITIVE: symbol.is_positive}
    return union(sign for sign, answer in tests.items() if answer is not False) | (
        Sign(0) if symbol.is_real else NONREAL
    )


def counter(name: str = "t") -> Dummy:
    return Dummy(name, integer=True, nonnegative=True)


class Total(Expr):
    """The sum of a term over its index, from 0 to `last`, which has no closed form.

    It has at least one term, and it converges. SymPy knows nothing about it, and so cannot simplify it.
    """

    is_commutative = True
    is_number = False

    @classmethod
    def of(cls, term: Expr, index: Symbol, last: Expr) -> Total:
        """The index is named after the depth of the nest, so that equal sums are equal expressions."""
        standard = _standard_index(1 + max((inner.height for inner in term.atoms(Total)), default=0))
        return cls(term.xreplace({index: standard}), standard, last)

    @property
    def term(self) -> Expr:
        return self.args[0]

    @property
    def index(self) -> Symbol:
        return self.args[1]

    @property
    def last(self) -> Expr:
        return self.args[2]

    @property
    def height(self) -> int:
        return len(self.index.name)

    @property
    def free_symbols(self) -> set[Basic]:
        return set(self.term.free_symbols - {self.index} | self.last.free_symbols)

    def _sympystr(self, printer: Any) -> str:
        return f"Sum({printer._print(self.term)}, ({printer._print(self.index)}, 0, {printer._print(self.last)}))"


@cache
def _standard_index(height: int) -> Dummy:
    return counter("j" + "'" * (height - 1))


class NoProofError(Exception):
    """The reason is a sentence with a {} for each of the expressions."""

    def __init__(self, reason: str, *expressions: Expr) -> None:
        self.reason, self.expressions = reason, expressions
        self.given: dict[Symbol, Expr] = {}
        """The part of the domain in which it happened."""


class StuckError(NoProofError):
    """No rule applies, or a side condition is false."""


class UnfinishedError(StuckError):
    """Every side condition holds, but what is left was not settled. Induction may settle it."""


class NoValueError(StuckError):
    """The expression has no value anywhere in the scope."""


class UndeterminedError(NoProofError):
    """A rule must know whether a quantity's sign is `wanted`, and that varies. The cure is to split the domain."""

    def __init__(self, quantity: Expr, wanted: Sign, reason: str, *expressions: Expr, modulus: int = 0) -> None:
        super().__init__(reason, *expressions)
        self.quantity, self.wanted = quantity, wanted
        self.modulus = modulus
        """If it is not 0, the rule must know the quantity's remainder instead."""

    def as_stuck(self) -> StuckError:
        return StuckError(self.reason, *self.expressions)
