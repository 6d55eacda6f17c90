"""Sets of signs, and their arithmetic. Everything that the kernel proves is that some quantity's sign is in a set."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Flag
from functools import cache, reduce
from typing import NamedTuple

from sympy import Expr, Symbol


class Sign(Flag):
    """The signs that a quantity may take, wherever it has a value. `a in b` says that a is a subset of b."""

    NEGATIVE = 1
    ZERO = 2
    POSITIVE = 4
    NONREAL = 8


NEGATIVE, ZERO, POSITIVE, NONREAL = Sign
NONNEGATIVE, NONPOSITIVE = ZERO | POSITIVE, ZERO | NEGATIVE
NO_SIGN = Sign(0)
REAL, NONZERO, ANY = ~NONREAL, ~ZERO, ~NO_SIGN

RELATIONS = {"=": ZERO, "==": ZERO, "!=": NONZERO, "<": NEGATIVE, "<=": NONPOSITIVE, ">": POSITIVE, ">=": NONNEGATIVE}
"""What each says of its left side minus its right."""

WRITTEN = {sign: relation for relation, sign in RELATIONS.items()}
"""The way back, for the sets of signs that a comparison with 0 can state."""


class Condition(NamedTuple):
    """That a quantity has one of these signs. Unlike a comparison, it is never evaluated by SymPy."""

    quantity: Expr
    sign: Sign


@cache
def times(a: Sign, b: Sign) -> Sign:
    """The signs of a product.

    >>> times(NONNEGATIVE, NEGATIVE) == NONPOSITIVE
    True
    """

    def of_one_pair(x: Sign, y: Sign) -> Sign:
        if ZERO in (x, y):
            return ZERO
        if NONREAL in (x, y):
            return NONZERO if x == y else NONREAL
        return POSITIVE if x == y else NEGATIVE

    return union(of_one_pair(x, y) for x in a for y in b)


@cache
def plus(a: Sign, b: Sign) -> Sign:
    """The signs of a sum.

    >>> plus(NONNEGATIVE, POSITIVE) == POSITIVE, plus(NEGATIVE, POSITIVE) == REAL
    (True, True)
    """

    def of_one_pair(x: Sign, y: Sign) -> Sign:
        if NONREAL in (x, y):
            return ANY if x == y else NONREAL
        if x == ZERO:
            return y
        return x if y in (x, ZERO) else REAL

    return union(of_one_pair(x, y) for x in a for y in b)


def raised(sign: Sign, exponent: int) -> Sign:
    """The signs of a power with a positive whole exponent.

    >>> raised(REAL, 2) == NONNEGATIVE
    True
    """
    if sign == ZERO or exponent == 1 or (exponent % 2 and sign in REAL):
        return sign
    return (sign & ZERO) | (POSITIVE if sign in REAL else NONZERO)


def union(signs: Iterable[Sign]) -> Sign:
    """The signs that are in any of these sets."""
    return reduce(Sign.__or__, signs, NO_SIGN)


def declared(symbol: Symbol) -> Sign:
    """The signs that a symbol's own assumptions allow.

    >>> declared(Symbol("x", positive=True)) == POSITIVE, declared(Symbol("z")) == ANY
    (True, True)
    """
    answers = {NEGATIVE: symbol.is_negative, ZERO: symbol.is_zero, POSITIVE: symbol.is_positive}
    real = union(sign for sign, answer in answers.items() if answer is not False)
    return real if symbol.is_real else real | NONREAL
