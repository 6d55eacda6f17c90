"""The k-th modified system: Lemma 2's recursion, its solution, and its limit as k grows.

A tagged unit has nu units ahead of it when an idle period of Stage 1 begins. It is issued if
nu + 1 demands come before the next donation. Otherwise l <= nu demands shorten the queue, and
the busy period that follows adds its n outdates.
"""

from collections.abc import Callable
from functools import cache

from sympy import Add, Dummy, Expr, Mul, Piecewise, S, Sum, factor, oo

from derivations.calculus.named import named, unfold
from derivations.calculus.series import coefficient
from derivations.calculus.sums import monomials, summed
from derivations.stage1.first_passage import PASSAGES, hit_zero, upcross
from derivations.stage1.periods import (
    busy_transform,
    busy_weight,
    idle_transform,
    idle_weight,
    marked,
    race,
    residual_transform,
    residual_weight,
)
from derivations.symbols import i, l, mu, n, nu, theta, u

Remaining = Callable[[Expr], Expr]
"""A transform of the remaining sojourn, as a function of the number of units ahead."""


def issued(ahead: Expr) -> Expr:
    """The unit leaves in this idle period: demand wins the race ahead + 1 times."""
    return race(mu, theta) ** (ahead + 1)


def carry(f: Remaining, ahead: Expr = nu) -> Expr:
    """The unit outlasts an idle and a busy period, and f takes over."""
    return Sum(idle_weight(l, theta) * busy_weight(n, theta) * f(ahead + n - l), (n, 0, oo), (l, 0, ahead))


def step(f: Remaining, ahead: Expr = nu) -> Expr:
    """One more idle period in which to be issued."""
    return issued(ahead) + carry(f, ahead)


def on_arrival(f: Remaining) -> Expr:
    """From the arrival in Stage 2: the outdates of the residual busy period all go ahead."""
    return Sum(residual_weight(nu, theta) * f(nu), (nu, 0, oo))


def closed(expression: Expr) -> Expr:
    """Carry out the geometric sums, in terms of the first-passage transforms."""
    return summed(unfold(expression, keep=PASSAGES))


@named(r"\hat{\varphi}^{#2}_{#1,1}(\theta)", depth=1)
def remaining(nu: Expr, k: Expr) -> Expr:
    """The transform of the remaining sojourn, with k idle periods left before the unit is discarded."""
    return Piecewise((S.One, k <= 0), (step(lambda ahead: remaining(ahead, k - 1), nu), True))


@named(r"E[e^{-\theta \tilde{S}_{2,#1}}]")
def modified_transform(k: Expr) -> Expr:
    """The sojourn in the k-th modified system: a residual busy period, then k idle periods."""
    return on_arrival(lambda ahead: remaining(ahead, k))


@named(r"V_{#1}(#2)", depth=1)
def issued_after(nu: Expr, d: Expr) -> Expr:
    """The part of the remaining sojourn's transform in which the unit outlasts exactly d idle periods."""
    return Piecewise((issued(nu), d <= 0), (carry(lambda ahead: issued_after(ahead, d - 1), nu), True))


@named("t_{#1}")
def term(d: Expr) -> Expr:
    """The part of the whole sojourn's transform in which the unit outlasts exactly d idle periods."""
    return on_arrival(lambda ahead: issued_after(ahead, d))


@cache
def _carried_constant() -> tuple[Expr, Expr]:
    """The a and b with carry(1) = a + b * issued."""
    carried = closed(carry(lambda _: S.One))
    a = sum(value for value, ratio, _ in monomials(carried, nu) if ratio == 1)
    b = factor((carried - a).subs(nu, 0) / issued(0))
    cycle = idle_transform() * busy_transform()
    return cycle * factor(a / closed(cycle)), cycle * factor(b / closed(cycle))


def solved(k: Expr, constant: Expr, part: Callable[[Expr], Expr]) -> Expr:
    """Unroll the recursion: k steps give the sum of carry^i(issued) for i < k, plus carry^k(1)."""
    a, b = _carried_constant()
    return a**k * constant + Sum(part(i) * (1 + b / a * a ** (k - i)), (i, 0, k - 1))


def remaining_solved(ahead: Expr, k: Expr) -> Expr:
    """The solution of Lemma 2's recursion, which is Theorem 3."""
    return solved(k, S.One, lambda outlasted: issued_after(ahead, outlasted))


def modified_solved(k: Expr, part: Callable[[Expr], Expr] = term) -> Expr:
    """The transform of the k-th system from the terms of the limiting series, which is (61)."""
    return solved(k, residual_transform(), part)


def limiting_series(part: Callable[[Expr], Expr] = term) -> Expr:
    """The transform with unlimited shelf-life, as a series over the idle period of issue: Theorem 4."""
    return Sum(part(i), (i, 0, oo))


@named(r"\xi_{#1}(\theta)")
def xi(i: Expr) -> Expr:
    """The i-th binomial moment of N + 1 under the busy weights, from its generating function."""
    return _binomial_moment(busy_weight(n, theta), i, S.One)


@named(r"\beta_{#1}(\theta)")
def beta(i: Expr) -> Expr:
    """The i-th binomial moment of M + 1 under the residual weights, from its generating function."""
    return _binomial_moment(residual_weight(n, theta), i, race(mu, theta))


def _binomial_moment(weight: Expr, order: Expr, scale: Expr) -> Expr:
    y = Dummy("y")
    function = (1 + u) * marked(weight, y * (1 + u))
    letters = {call: Dummy() for call in function.atoms(*PASSAGES)}  # Polynomials in symbols are much faster.
    starts = [letter for call, letter in letters.items() if call.func in (hit_zero, upcross)]

    def written(moment: Expr) -> Expr:
        """A moment of the busy period is linear in the two ways in which the period starts."""
        parts = [moment.diff(start) * start for start in starts] or [moment]
        return Add(*(_factored(part.subs(y, race(mu, theta)) * scale) for part in parts))

    cases = coefficient(function.xreplace(letters), u, order).args
    return Piecewise(*((written(moment), when) for moment, when in cases)).xreplace({b: a for a, b in letters.items()})


def _factored(product: Expr) -> Expr:
    powers = (part.as_base_exp() for part in product.as_ordered_factors())
    return Mul(*(factor(base) ** exponent for base, exponent in powers))
