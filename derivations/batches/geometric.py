"""Geometric orders: both stages solved outright, with no appeal to the single-unit results."""

from functools import cache
from typing import NamedTuple

from sympy import Add, Dummy, Expr, Piecewise, S, Sum, Symbol, factor, solve

from derivations.batches import stage1, stage2
from derivations.batches.orders import geometric
from derivations.calculus.named import named, unfold
from derivations.calculus.sums import monomials
from derivations.stage2.closed_form import B, busy_period
from derivations.symbols import j, lam, mu, nu, theta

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


@named(r"\hat{B}_{1+#1}(\theta)")
def smaller_busy_period(x: Expr) -> Expr:
    """The busy-period transform, when both rates are divided by the mean order 1 + x."""
    return smaller(unfold(busy_period())).xreplace({extra: x})


@named(r"\hat{w}^{#2}_{#1}(\theta;\, #3)", depth=1)
def waiting(nu: Expr, k: Expr, x: Expr) -> Expr:
    """The transform of the wait with nu units ahead, if it is cut short after k events. The mean order is 1 + x."""
    rate, size = mu / (1 + x), ORDERS.mass.xreplace({extra: x})
    outlasted = Sum(size * waiting(nu - j, k - 1, x), (j, 1, nu))
    first_step = lam * waiting(nu + 1, k - 1, x) + rate * (outlasted + 1 - Sum(size, (j, 1, nu)))
    return Piecewise((S.One, k <= 0), (first_step / (lam + rate + theta), True))


def smaller(single: Expr) -> Expr:
    """A result for single units, in a hospital whose two rates are divided by the mean order."""
    return single.xreplace({lam: lam / MEAN, mu: mu / MEAN})
