"""Quotients of FLINT's polynomials, in lowest terms."""

from __future__ import annotations

from flint import fmpq, fmpq_mpoly

from proofs_check.kernel.basis.failures import NoValueError, StuckError

_MOST_TERMS = 10**7
_MOST_FACTORED = 20_000
_HIGHEST_FACTORED = 200


class Fraction:
    """An element of a field of rational functions. The leading coefficient of its denominator is 1."""

    __slots__ = ("bottom", "top")

    def __init__(self, top: fmpq_mpoly, bottom: fmpq_mpoly | None = None) -> None:
        self.top, self.bottom = top, top.context().constant(1) if bottom is None else bottom

    def __repr__(self) -> str:
        return f"({self.top})/({self.bottom})"

    @staticmethod
    def of(top: fmpq_mpoly, bottom: fmpq_mpoly) -> Fraction:
        """The quotient, with common factors cancelled."""
        if bottom.is_one():
            return Fraction(top, bottom)
        if bottom.is_zero():
            raise NoValueError("it divides by zero")
        common = top.gcd(bottom) * bottom.leading_coefficient()
        return Fraction(top / common, bottom / common)

    def __add__(self, other: Fraction | int) -> Fraction:
        if isinstance(other, int):
            return Fraction(self.top + other * self.bottom, self.bottom)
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
        if isinstance(other, int):
            return Fraction.of(self.top * other, self.bottom)
        return Fraction.of(_product(self.top, other.top), _product(self.bottom, other.bottom))

    def __truediv__(self, other: Fraction | int) -> Fraction:
        return Fraction(self.top / other, self.bottom) if isinstance(other, int) else self * other**-1

    def __pow__(self, exponent: int) -> Fraction:
        if exponent < 0:
            return Fraction.of(self.bottom, self.top) ** -exponent
        if exponent < 2:
            return self if exponent else Fraction(self.bottom**0)
        half, odd = self ** (exponent // 2), self ** (exponent % 2)
        return Fraction(_product(half.top, half.top * odd.top), _product(half.bottom, half.bottom * odd.bottom))

    @property
    def constant(self) -> fmpq | None:
        """Its value, if it is a rational number."""
        return constant_term(self.top) if self.top.is_constant() and self.bottom.is_one() else None

    @property
    def place(self) -> int | None:
        """If it is one of the ring's variables, which."""
        places = used(self.top) if len(self.top) == 1 and self.bottom.is_one() else []
        return places[0] if places and self.top == self.top.context().gen(places[0]) else None

    def at(self, place: int, value: fmpq_mpoly) -> Fraction:
        """With a polynomial in place of one variable."""
        values = [value if own == place else variable for own, variable in enumerate(value.context().gens())]
        return Fraction.of(self.top.compose(*values), self.bottom.compose(*values))

    def factors(self) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
        """A constant, and its irreducible factors with their powers."""
        (above, upper), (below, lower) = factorised(self.top), factorised(self.bottom)
        return above / below, [*((f, int(power)) for f, power in upper), *((f, -int(power)) for f, power in lower)]


def factorised(polynomial: fmpq_mpoly) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
    """A constant, and factors with their powers. One that FLINT might take minutes to split is left whole."""
    if len(polynomial) > _MOST_FACTORED or (len(polynomial) > 1 and polynomial.total_degree() > _HIGHEST_FACTORED):
        return polynomial.leading_coefficient(), [(polynomial / polynomial.leading_coefficient(), 1)]
    return polynomial.factor()


def used(polynomial: fmpq_mpoly) -> list[int]:
    """The places of the variables that occur in it."""
    return [place for place, degree in enumerate(polynomial.degrees()) if degree] if polynomial else []


def constant_term(polynomial: fmpq_mpoly) -> fmpq:
    """Its value where every variable is 0."""
    return polynomial[(0,) * polynomial.context().nvars()]


def terms_of(polynomial: fmpq_mpoly) -> list[fmpq_mpoly]:
    """Its terms, each as a polynomial."""
    if len(polynomial) == 1:
        return [polynomial]
    return [polynomial.context().term(coefficient, powers) for powers, coefficient in polynomial.terms()]


def coefficients(polynomial: fmpq_mpoly, place: int) -> list[fmpq_mpoly]:
    """Those of the powers of one variable, from the lowest."""
    found = []
    while not polynomial.is_zero():
        polynomial, lowest = divmod(polynomial, polynomial.context().gen(place))
        found.append(lowest)
    return found


def _product(a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
    """FLINT cannot be interrupted, so a product that would take minutes is refused."""
    if len(a) * len(b) > _MOST_TERMS:
        raise StuckError("it is too large to multiply out")
    return a * b
