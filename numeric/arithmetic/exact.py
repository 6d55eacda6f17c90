"""Exact arithmetic for the transforms, to find the values that are rational: a ball cannot round a tie or a zero.

A number is c exp(a), with c and a in the field of the rationals, i, and one square root. An element
of that field is held as the rational matrix by which it multiplies 1, i, the root and i times the root.
By Lindemann and Weierstrass, c exp(a) is irrational unless a or c is 0.
"""

from __future__ import annotations

from dataclasses import dataclass

from flint import ctx, fmpq, fmpq_mat

from numeric.arithmetic.inputs import Gaussian


class IrrationalError(ArithmeticError):
    """Exact arithmetic met a number that it cannot hold, or that is too long to be a tie at this precision."""


_ZERO = fmpq_mat(4, 4)
_ONE = fmpq_mat([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
_I = fmpq_mat([[0, -1, 0, 0], [1, 0, 0, 0], [0, 0, 0, -1], [0, 0, 1, 0]])


@dataclass(frozen=True, eq=False)
class Exact:
    """`factor * exp(exponent)`."""

    factor: fmpq_mat
    exponent: fmpq_mat

    @staticmethod
    def of(value: Exact | Gaussian | fmpq | int) -> Exact:
        if isinstance(value, Exact):
            return value
        return Exact(_ONE * value.real + _I * value.imag if isinstance(value, Gaussian) else _ONE * value, _ZERO)

    @staticmethod
    def root(square: Gaussian) -> Exact:
        """A square root, which must be irrational: otherwise these matrices are no field."""
        a, b = square
        return Exact(fmpq_mat([[0, 0, a, -b], [0, 0, b, a], [1, 0, 0, 0], [0, 1, 0, 0]]), _ZERO)

    def coordinates(self) -> tuple[Gaussian, Gaussian]:
        """The p and q for which this is p + q times the root."""
        if self.exponent != _ZERO and self.factor != _ZERO:
            raise IrrationalError
        column = [self.factor[row, 0] for row in range(4)]
        return Gaussian(*column[:2]), Gaussian(*column[2:])

    def rational(self) -> fmpq:
        plain, of_root = self.coordinates()
        if plain.imag or any(of_root):
            raise IrrationalError
        return plain.real

    def exp(self) -> Exact:
        if self.exponent != _ZERO:
            raise IrrationalError
        return Exact(_ONE, self.factor)

    def __neg__(self) -> Exact:
        return Exact(-self.factor, self.exponent)

    def __add__(self, other: Exact | int) -> Exact:
        other = Exact.of(other)
        if _ZERO in (self.factor, other.factor):
            return other if self.factor == _ZERO else self
        if self.exponent != other.exponent:
            raise IrrationalError
        return Exact(self.factor + other.factor, self.exponent)

    def __sub__(self, other: Exact | int) -> Exact:
        return self + -other

    def __rsub__(self, other: int) -> Exact:
        return -self + other

    def __mul__(self, other: Exact | int) -> Exact:
        other = Exact.of(other)
        return Exact(_short(self.factor * other.factor), self.exponent + other.exponent)

    def __truediv__(self, other: Exact | int) -> Exact:
        return self * Exact.of(other) ** -1

    def __rtruediv__(self, other: int) -> Exact:
        return self**-1 * other

    def __pow__(self, power: int) -> Exact:
        base = _short(self.factor.inv() if power < 0 else self.factor, abs(power))
        return Exact(base ** abs(power), self.exponent * power)

    __radd__ = __add__
    __rmul__ = __mul__


def _short(matrix: fmpq_mat, power: int = 1) -> fmpq_mat:
    """Give up on numbers far longer than the precision. If one is a tie after all, the precision will rise to it."""
    if power * max(matrix[row, 0].height_bits() for row in range(4)) > 4 * ctx.prec + 4000:
        raise IrrationalError
    return matrix
