"""Quotients of FLINT's polynomials, in lowest terms."""

from __future__ import annotations

from dataclasses import dataclass, field

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from proofs_check.provers.core.terms import NoValueError, StuckError

RING = fmpq_mpoly_ctx.get(("v", 64), "lex")
ONE = RING.constant(1)
_GENERATORS = RING.gens()
_MOST_TERMS = 10**8


@dataclass(frozen=True, eq=False)
class Fraction:
    top: fmpq_mpoly
    bottom: fmpq_mpoly = field(default_factory=lambda: ONE)

    @staticmethod
    def of(top: fmpq_mpoly, bottom: fmpq_mpoly) -> Fraction:
        if bottom.is_one():
            return Fraction(top)
        if bottom.is_zero():
            raise NoValueError("it divides by zero")
        common = top.gcd(bottom) * bottom.leading_coefficient()
        return Fraction(top / common, bottom / common)

    def __add__(self, other: Fraction | int) -> Fraction:
        other = _lifted(other)
        if self.bottom == other.bottom:
            return Fraction.of(self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        return Fraction.of(_product(self.top, theirs) + _product(other.top, mine), _product(self.bottom, theirs))

    def __neg__(self) -> Fraction:
        return Fraction(-self.top, self.bottom)

    def __sub__(self, other: Fraction | int) -> Fraction:
        return self + -other

    def __mul__(self, other: Fraction | int) -> Fraction:
        other = _lifted(other)
        return Fraction.of(_product(self.top, other.top), _product(self.bottom, other.bottom))

    def __truediv__(self, other: Fraction | int) -> Fraction:
        return self * _lifted(other) ** -1

    def __pow__(self, exponent: int) -> Fraction:
        if exponent < 0:
            return Fraction.of(self.bottom, self.top) ** -exponent
        if exponent < 2:
            return self if exponent else Fraction(ONE)
        half, odd = self ** (exponent // 2), self ** (exponent % 2)
        return Fraction(_product(half.top, half.top * odd.top), _product(half.bottom, half.bottom * odd.bottom))

    @property
    def constant(self) -> fmpq | None:
        return self.top[(0,) * RING.nvars()] if self.top.is_constant() and self.bottom.is_one() else None

    @property
    def place(self) -> int | None:
        """If it is one of the ring's variables, which."""
        places = used(self.top)
        return places[0] if places and self.bottom.is_one() and self.top == RING.gen(places[0]) else None

    def at(self, place: int, value: fmpq_mpoly) -> Fraction:
        values = [*_GENERATORS[:place], value, *_GENERATORS[place + 1 :]]
        return Fraction.of(self.top.compose(*values), self.bottom.compose(*values))

    def factors(self) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
        (above, upper), (below, lower) = self.top.factor(), self.bottom.factor()
        return above / below, [*((f, int(power)) for f, power in upper), *((f, -int(power)) for f, power in lower)]


def used(polynomial: fmpq_mpoly) -> list[int]:
    return [place for place, degree in enumerate(polynomial.degrees()) if degree > 0]


def terms_of(polynomial: fmpq_mpoly) -> list[fmpq_mpoly]:
    if len(polynomial) == 1:
        return [polynomial]
    return [RING.term(coefficient, powers) for powers, coefficient in polynomial.terms()]


def coefficients(polynomial: fmpq_mpoly, place: int) -> list[fmpq_mpoly]:
    """Those of the powers of one variable, from the lowest."""
    found = []
    while not polynomial.is_zero():
        polynomial, lowest = divmod(polynomial, _GENERATORS[place])
        found.append(lowest)
    return found


def _lifted(value: Fraction | int) -> Fraction:
    return value if isinstance(value, Fraction) else Fraction(RING.constant(value))


def _product(a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
    if len(a) * len(b) > _MOST_TERMS:
        raise StuckError("it is too large to multiply out")
    return a * b
