"""The law of an order's size."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from sympy import Eq, Expr, Piecewise, S, Sum, Symbol, factor, oo

from derivations.calculus.sums import summed
from derivations.symbols import j, mu

kappa = Symbol("kappa", positive=True)
"""The rate of orders."""


@dataclass(frozen=True)
class Orders:
    mass: Expr
    """The chance of the size j."""
    largest: Expr

    def expected(self, term: Expr, up_to: Expr | None = None) -> Expr:
        """The mean of an expression in the size j, counting only the sizes up to a bound if there is one."""
        return summed(Sum(self.mass * term, (j, 1, self.largest if up_to is None else up_to)))

    def generating(self, z: Expr) -> Expr:
        """G(z)."""
        return factor(self.expected(z**j))

    def rate(self) -> Expr:
        """kappa: the rate of orders at which units are demanded at the rate mu."""
        return factor(mu / self.expected(j))


def finite(chances: Mapping[int, Expr]) -> Orders:
    return Orders(Piecewise(*((chance, Eq(j, size)) for size, chance in chances.items()), (0, True)), S(max(chances)))


def geometric(mean: Expr) -> Orders:
    """Each unit of an order is its last with the chance 1 / mean."""
    return Orders((1 - 1 / mean) ** (j - 1) / mean, oo)
