"""Geometric orders: both stages solved outright, with no appeal to the single-unit results."""

from functools import cache
from typing import NamedTuple

from sympy import Add, Dummy, Expr, Symbol, factor, solve

from derivations.batches import stage1, stage2
from derivations.batches.orders import geometric
from derivations.calculus.sums import monomials
from derivations.stage2.closed_form import B
from derivations.symbols import lam, mu, nu, theta

extra = Symbol("extra", positive=True)
"""The mean number of units in an order after its first."""

MEAN = 1 + extra
ORDERS = geometric(MEAN)


class Solution(NamedTuple):
    """With B for the transform of the wait when no unit is ahead, it is B ratio**nu when nu are."""

    ratio: Expr
    theta: Expr

    def wait(self, ahead: Expr) -> Expr:
        return B * self.ratio**ahead


def scale_transform() -> Expr:
    """The transform of V."""
    return stage1.scale_under(ORDERS)


@cache
def solution() -> Solution:
    """Try B y**nu. The first-step equation then has two powers of nu, and the coefficient of each must vanish."""
    y = Dummy("y", positive=True)
    terms = list(monomials(stage2.first_step(lambda ahead: B * y**ahead, nu, ORDERS), nu))
    along_y = Add(*(value for value, ratio, _ in terms if factor(ratio) == y))
    overshoot = Add(*(value for value, ratio, _ in terms if factor(ratio) != y))
    (ratio,) = solve(overshoot, y)
    (argument,) = solve(factor(along_y.subs(y, ratio)), theta)
    return Solution(ratio, factor(argument))


def stage2_transform() -> Expr:
    """The transform of the sojourn in Stage 2 with unlimited shelf-life, as a function of B."""
    return stage2.on_transfer(solution().wait)


def smaller(single: Expr) -> Expr:
    """A result for single units, in a hospital whose two rates are divided by the mean order."""
    return single.xreplace({lam: lam / MEAN, mu: mu / MEAN})
