"""A derived formula as a power series in eps, when both rates are multiplied by it. All is exact."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, reduce
from math import factorial
from operator import add, mul

from flint import fmpq, fmpq_mpoly
from sympy import Expr, Integer, Sum, Symbol, exp, oo

from derivations.calculus.named import Named
from derivations.symbols import Given
from proofs_check.beyond.slots import EPS, POLYNOMIALS

_ONE = POLYNOMIALS.constant(1)


@dataclass(frozen=True)
class Series:
    """top / bottom + O(eps^error), where the bottom is a power of eps times a polynomial without it."""

    top: fmpq_mpoly
    bottom: fmpq_mpoly
    error: int

    @staticmethod
    def of(top: fmpq_mpoly, error: int, bottom: fmpq_mpoly = _ONE) -> Series:
        """In lowest terms, and without the terms that the error hides."""
        top %= EPS ** max(0, error + _order(bottom))
        common = top.gcd(bottom)
        return Series(top / common, bottom / common, error)

    @property
    def order(self) -> int:
        """It is O(eps^order)."""
        return self.error if self.top.is_zero() else _order(self.top) - _order(self.bottom)

    def __add__(self, other: Series) -> Series:
        top = self.top * other.bottom + other.top * self.bottom
        return Series.of(top, min(self.error, other.error), self.bottom * other.bottom)

    def __sub__(self, other: Series) -> Series:
        return self + Series(-other.top, other.bottom, other.error)

    def __mul__(self, other: Series) -> Series:
        error = min(self.error + other.order, other.error + self.order)
        return Series.of(self.top * other.top, error, self.bottom * other.bottom)

    def inverse(self) -> Series:
        """With the leading term taken out, 1 / (1 - u) is a geometric series."""
        if self.top.is_zero():
            raise ZeroDivisionError("no term of the divisor is known")
        leading, known = self.top % EPS ** (_order(self.top) + 1), self.error - self.order
        u = Series.of(leading - self.top, known, leading)
        return _power_series([fmpq(1)] * known, u) * Series.of(self.bottom, known - self.order, leading)


def expander(letters: Mapping[Symbol, fmpq_mpoly], given: Given, terms: int) -> Callable[[Expr], Series]:
    """Expands formulas in these letters, once `given` has decided their cases. Cancellation uses up some `terms`.

    >>> from derivations.symbols import lam
    >>> from proofs_check.beyond.slots import LAM
    >>> expander({lam: LAM * EPS}, {}, 4)(lam / (exp(lam) - 1))
    Series(top=1/12*eps^2*lam^2 - 1/2*eps*lam + 1, bottom=1, error=3)
    """

    @cache
    def expand(node: Expr) -> Series:
        if node.is_Rational:
            return Series.of(_ONE * fmpq(node.p, node.q), terms)
        if node in letters:
            return Series.of(letters[node], terms)
        if node.is_Add or node.is_Mul:
            return reduce(add if node.is_Add else mul, map(expand, node.args))
        if node.is_Pow and node.exp.is_Integer:
            base = expand(node.base) if node.exp > 0 else expand(node.base).inverse()
            return reduce(mul, [base] * abs(int(node.exp)))
        if isinstance(node, exp):
            return _power_series([fmpq(1, factorial(power)) for power in range(terms)], expand(node.exp))
        if isinstance(node, Named):
            return expand(node.definition().xreplace(given))
        if isinstance(node, Sum) and [limit[1:] for limit in node.limits] == [(0, oo)]:
            return _summed([expand(node.function.xreplace({node.variables[0]: Integer(k)})) for k in range(terms)])
        raise ArithmeticError(f"no expansion is known for {node}")

    return lambda formula: expand(formula.xreplace(given))


def _order(polynomial: fmpq_mpoly) -> int:
    return int(polynomial.term_content().degrees()[0])


def _power_series(coefficients: list[fmpq], argument: Series) -> Series:
    """By Horner's rule."""
    if argument.order < 1:
        raise ArithmeticError("the argument of a power series must vanish with eps")
    total = Series.of(_ONE, 0)
    for coefficient in reversed(coefficients):
        total = total * argument + Series.of(_ONE * coefficient, len(coefficients))
    return total


def _summed(first: list[Series]) -> Series:
    """In each series of the derivations, term k counts k events or more, and so is O(eps^k)."""
    if any(term.order < k for k, term in enumerate(first)):
        raise ArithmeticError("the terms of a series do not fall in order")
    return reduce(add, first, Series.of(_ONE * 0, len(first)))
