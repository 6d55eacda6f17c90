"""Real numbers as an exact rational plus an Arb ball.

A ball alone can never round 1/8 to two digits, and needs a million digits to round
1/8 + 1e-1000000. Carrying the rational part apart settles both, and also keeps the
complement of a probability near 1 accurate in relative terms.
"""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from flint import arb, fmpq

_NO_BALL = arb(0)
_NO_RATIONAL = fmpq(0)


class Real:
    """`exact + rest`. A rest that is not small beside the exact part absorbs it."""

    __slots__ = ("exact", "rest")

    def __init__(self, exact: fmpq = _NO_RATIONAL, rest: arb = _NO_BALL) -> None:
        if exact and not rest.is_zero() and not 2 * abs(rest) < abs(arb(exact)):
            exact, rest = _NO_RATIONAL, rest + exact
        self.exact = exact
        self.rest = rest

    @staticmethod
    def of(value: Operand) -> Real:
        if isinstance(value, Real):
            return value
        return Real(rest=value) if isinstance(value, arb) else Real(fmpq(value))

    @property
    def ball(self) -> arb:
        return self.rest + self.exact

    def __neg__(self) -> Real:
        return Real(-self.exact, -self.rest)

    def __add__(self, other: Operand) -> Real:
        other = Real.of(other)
        return Real(self.exact + other.exact, self.rest + other.rest)

    def __sub__(self, other: Operand) -> Real:
        return self + -other

    def __rsub__(self, other: Operand) -> Real:
        return -self + other

    def __mul__(self, other: Operand) -> Real:
        other = Real.of(other)
        return Real(self.exact * other.exact, self.rest * other.ball + other.rest * self.exact)

    def __truediv__(self, other: Operand) -> Real:
        other = Real.of(other)
        if not other.exact:
            return Real(rest=self.ball / other.rest)
        ratio = self.exact / other.exact
        return Real(ratio, (self.rest - other.rest * ratio) / other.ball)

    __radd__ = __add__
    __rmul__ = __mul__


class Complex(NamedTuple):
    real: Real
    imag: Real


Operand: TypeAlias = Real | arb | fmpq | int

UNKNOWN = Real(rest=arb("nan"))
"""What a computation returns to ask for more precision."""


def exp(exponent: fmpq) -> Real:
    """e to a rational power; near 0 it is kept as 1 + (e^x - 1)."""
    if abs(exponent) < fmpq(1, 4):
        return Real(fmpq(1), arb(exponent).expm1())
    return Real(rest=arb(exponent).exp())


def share(part: Real, rest: Real) -> Real:
    """part / (part + rest), so that it and its complement are both accurate."""
    total = part + rest
    return 1 - rest / total if rest.ball < part.ball else part / total


def plus_or_minus(bound: arb) -> arb:
    """The ball around 0 that holds every number no larger than `bound`."""
    return bound.union(-bound)
