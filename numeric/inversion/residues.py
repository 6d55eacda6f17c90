"""The inverse of a rational transform, with or without delays, as a ball.

For t > 0 the inverse of a rational c(z) is the sum of the residues of c(z) exp(z t), and at t = 0 that sum is its
right limit. Every denominator is a product of irreducible factors, whose roots Arb encloses. At each root the
residue is read from a Laurent series. Only two facts are needed exactly: that a factor vanishes at its own roots,
and that it has no other zero there, which a finite ball shows.
"""

from __future__ import annotations

import operator
from dataclasses import dataclass
from functools import cache, reduce

from flint import acb, acb_poly
from sympy import Expr, Mul, Poly, Pow, fraction, together

from numeric.evaluation.balls import NO_VALUE
from numeric.inversion.delays import Delayed, Expansion
from numeric.inversion.expressions import ball, roots, z
from numeric.running.progress import tracked


@dataclass(frozen=True)
class Laurent:
    """x**valuation times a power series, of which `length` terms are known. The first of them may be 0."""

    valuation: int
    series: acb_poly
    length: int

    def __add__(self, other: Laurent) -> Laurent:
        low, high = (self, other) if self.valuation <= other.valuation else (other, self)
        total = low.series + high.series.left_shift(high.valuation - low.valuation)
        return Laurent(low.valuation, total.truncate(self.length), self.length)

    def __mul__(self, other: Laurent) -> Laurent:
        product = (self.series * other.series).truncate(self.length)
        return Laurent(self.valuation + other.valuation, product, self.length)

    def __pow__(self, exponent: int) -> Laurent:
        if exponent < 0:
            return self._reciprocal() ** -exponent
        if exponent == 1:
            return self
        square = (self * self) ** (exponent // 2)
        return square * self if exponent % 2 else square

    def _reciprocal(self) -> Laurent:
        first, *rest = self.series.coeffs() or [acb(0)]
        if first.contains(0):  # A ball with no value would not do: times an exact 0, it vanishes.
            raise ZeroDivisionError
        found = [1 / first]
        for _ in range(1, self.length):
            found.append(-sum((a * b for a, b in zip(rest, reversed(found), strict=False)), acb(0)) / first)
        return Laurent(-self.valuation, acb_poly(found), self.length)

    def residue(self, time: acb) -> acb:
        """Of this series times exp(x time), by Horner's rule. The length must reach the power -1."""
        total, order = acb(0), -self.valuation
        for place in range(order):
            total = total * time / (order - place) + self.series[place]
        return total


def factored(expression: Expr, extension: list[Expr]) -> Expr:
    """The rational function with only irreducible polynomials in its denominators."""

    def split(power: Pow) -> Expr:
        top, bottom = fraction(together(power.base))
        if not top.has(z):
            return (bottom / top) ** -power.exp
        content, factors = Poly(top, z, **({"extension": extension} if extension else {})).factor_list()
        powers = (base.as_expr() ** (count * power.exp) for base, count in factors)
        return Mul((bottom / content) ** -power.exp, *powers)

    return expression.replace(lambda e: e.is_Pow and e.base != z and e.base.has(z) and e.exp.is_negative, split)


@dataclass(frozen=True)
class Residues:
    """The sum over j of the inverse of c_j at times[j]."""

    transform: Delayed
    """With `factored` ingredients."""
    expansion: Expansion
    times: list[Expr]

    def __call__(self) -> acb:
        """At the current precision; not finite if that cannot separate the poles."""
        total, times = acb(0), [ball(time) for time in self.times]
        powers = {power for part in self.transform.ingredients() for power in part.atoms(Pow)}
        factors = {power.base for power in powers if power.base.has(z) and power.exp.is_negative}
        for factor in tracked("poles", sorted(factors, key=Expr.sort_key)):
            polynomial = Poly(factor, z)
            if (poles := roots(polynomial)) is None:
                return NO_VALUE
            in_balls = acb_poly([ball(value) for value in reversed(polynomial.all_coeffs())])
            for pole in poles:
                try:
                    coefficients = self._at(pole, factor, in_balls, 1)
                    if (order := -min(series.valuation for series in coefficients)) > 1:
                        coefficients = self._at(pole, factor, in_balls, order)
                except ZeroDivisionError:
                    return NO_VALUE
                total += sum(c.residue(t) * (pole * t).exp() for c, t in zip(coefficients, times, strict=True))
        return total

    def _at(self, pole: acb, factor: Expr, in_balls: acb_poly, length: int) -> list[Laurent]:
        """The c_j in powers of x = z - pole."""
        taylor = []  # Of the factor, without the constant term, which is 0 exactly.
        for order in range(1, min(length, in_balls.degree()) + 1):
            in_balls = in_balls.derivative() * (acb(1) / order)
            taylor.append(in_balls(pole))
        vanishing = Laurent(1, acb_poly(taylor), length)

        @cache
        def series(node: Expr) -> Laurent:
            if node.is_Add or node.is_Mul:
                return reduce(operator.add if node.is_Add else operator.mul, map(series, node.args))
            if node == z:
                return Laurent(0, acb_poly([pole, 1]).truncate(length), length)
            if node.is_Rational or not node.has(z):
                return Laurent(0, acb_poly([ball(node)]), length)
            return (vanishing if node.base == factor else series(node.base)) ** int(node.exp)

        return self.expansion([series(part) for part in self.transform.ingredients()])
