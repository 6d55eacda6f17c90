"""Residues in exact arithmetic, for what no ball can show: a zero, a rounding tie, or an impulse.

The inverse of c(z) at t is that of c(z/t)/t at 1, so all the terms become residues of rational functions times
exp(z). Hermite's reduction leaves one fraction A/p for each irreducible p, with the same residues. With rational
data, the Lindemann-Weierstrass theorem then says that the sum is rational only if every A vanishes but that of p = z.
Irrational constants are treated as letters, and put back at the end.
"""

from __future__ import annotations

from collections.abc import Iterator

from sympy import QQ, Add, Dummy, Expr, Poly, S, cancel, exp, roots, sfield

from numeric.inversion.delays import Delayed, Expansion
from numeric.inversion.expressions import z
from numeric.running.progress import tracked


class ExactTerms:
    """The c_j, as quotients of polynomials in z, with their times."""

    def __init__(self, transform: Delayed, expansion: Expansion, times: list[Expr]) -> None:
        field, (_, *elements) = sfield([z, *times, *transform.ingredients()], domain=QQ)
        letters = [z if symbol == z else Dummy() for symbol in field.symbols]
        self.meanings = {a: b for a, b in zip(letters, field.symbols, strict=True) if a != z}
        self.domain = QQ.frac_field(*self.meanings) if self.meanings else QQ
        self.times = [time.as_expr(*letters) for time in elements[: len(times)]]
        self.terms = [
            tuple(self._polynomial(part.as_expr(*letters)) for part in (c.numer, c.denom))
            for c in expansion(elements[len(times) :])
        ]

    def _polynomial(self, expression: Expr) -> Poly:
        return Poly(expression, z, domain=self.domain)

    def ends_in_impulse(self) -> bool:
        top, bottom = self.terms[-1]
        return bool(self.times[-1] == 0 and top.quo(bottom).as_expr().xreplace(self.meanings).expand() != 0)

    def reduced(self) -> tuple[Expr, Expr]:
        """A number in closed form, and a rational transform whose inverse at 1 is the rest of the value."""
        numerators: dict[Poly, Poly] = {}
        number, rest = [], []
        for (top, bottom), time in zip(tracked("delays", self.terms), self.times, strict=True):
            if time == 0:  # The initial value theorem.
                number.append(top.rem(bottom).nth(bottom.degree() - 1) / bottom.LC() if bottom.degree() else S.Zero)
                continue
            scaled = self._polynomial(z / time)
            for p, numerator in _hermite(top.compose(scaled), bottom.compose(scaled).mul_ground(time)):
                numerators[p] = numerators[p] + numerator if p in numerators else numerator
        for p, numerator in numerators.items():
            if p.degree() > 2:
                rest.append(numerator.as_expr() / p.as_expr())
            elif not numerator.is_zero:
                weight = (numerator * p.diff().invert(p)).rem(p).as_expr()
                number += [cancel(weight.xreplace({z: root})) * exp(root) for root in roots(p, multiple=True)]
        closed = Add(*number).xreplace(self.meanings)
        return closed.expand(complex=True) if self.meanings else closed, Add(*rest).xreplace(self.meanings)


def _hermite(top: Poly, bottom: Poly) -> Iterator[tuple[Poly, Poly]]:
    """For each monic irreducible factor p of the bottom, the A for which (top/bottom - A/p) exp(z) has no residue."""
    for factor, order in bottom.factor_list()[1]:
        p = factor.monic()
        numerator = (top * bottom.quo(p**order).invert(p**order)).rem(p**order)
        slope, inverse_slope = p.diff(), p.diff().invert(p)
        for k in range(order - 1, 0, -1):
            # A derivative has no residue. That of exp(z) b / p**k lowers the order, if p divides numerator - k b p'.
            b = (numerator * inverse_slope).rem(p).quo_ground(k)
            numerator = (numerator - slope * b * k).quo(p) + b + b.diff()
        yield p, numerator.rem(p)
