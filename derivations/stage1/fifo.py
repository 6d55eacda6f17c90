"""The stationary law of W under FIFO, (7), and the measures of Proposition 2.

Each is solved for twice: with lam != mu, and with lam = mu from the start.
"""

from collections.abc import Callable
from functools import cache

from sympy import Dummy, Eq, Expr, Piecewise, S, exp, factor, solve

from derivations.calculus.analysis import antiderivative, gathered, integral, tidy
from derivations.calculus.named import named
from derivations.symbols import gamma, lam, mu, x

_y = Dummy("y", positive=True)


def upcrossings(density: Expr, top: Expr, demand: Expr) -> Expr:
    """The rate at which W jumps over level x: from 0 at an outdate, and from below `top` at a demand."""
    from_demand = demand * integral(density.subs(x, _y) * exp(-lam * (x - _y)), _y, 0, top)
    return density.subs(x, 0) * exp(-lam * x) + from_demand


@cache
def stationary(demand: Expr) -> tuple[Expr, Expr]:
    """The density of W below and above gamma. W falls at unit speed, so it is the rate of upcrossings."""
    rate = Dummy("rate")
    trial = exp(-rate * x)
    # The imbalance is a constant times (trial - exp(-lam x)), so its slope at 0 fixes the rate.
    (root,) = solve(factor((upcrossings(trial, x, demand) - trial).diff(x).subs(x, 0)), rate)
    below = trial.subs(rate, root)
    above = tidy(upcrossings(below, gamma, demand))
    mass = integral(below, x, 0, gamma) - antiderivative(above, x).subs(x, gamma)
    return tidy(below / mass), tidy(above / mass)


@named("f(#1)")
def outdating_density(x: Expr) -> Expr:
    """The stationary density of W: balance the crossings of each level, and normalise."""
    below, above = _by_regime(lambda f: f[0], x, gamma), _by_regime(lambda f: f[1], x, gamma)
    return Piecewise((below, x < gamma), (above, True))


@named("q^F_{#1}")
def fifo_outdate(life: Expr) -> Expr:
    """W hits 0 at rate f(0), and units arrive at rate lam."""
    return _by_regime(lambda f: f[0].subs(x, 0) / lam, x, life)


@named(r"\ell^F_{#1}")
def fifo_loss(life: Expr) -> Expr:
    """A demand is lost if it finds W above the shelf-life."""
    return _by_regime(lambda f: 1 - integral(f[0], x, 0, gamma), x, life)


@named("A^F_{#2}(#1)")
def fifo_age_cdf(x: Expr, life: Expr) -> Expr:
    """A demand that finds W below the shelf-life takes a unit of age gamma - W."""
    return Piecewise((_by_regime(lambda f: _age_moment(f[0], 0, _y).subs(_y, x), x, life), x < life), (S.One, True))


@named("E[A^F_{#1}]")
def fifo_mean_age(life: Expr) -> Expr:
    """The mean of gamma - W, given that W is below the shelf-life."""
    return _by_regime(lambda f: _age_moment(f[0], 1, gamma), x, life)


@named("M^F_{#1}")
def fifo_age_per_demand(life: Expr) -> Expr:
    """The mean of gamma - W over all demands, a lost one counting as 0. Unlike the mean age, it has a value at 0."""
    return _by_regime(lambda f: integral((gamma - x) * f[0], x, 0, gamma), x, life)


def _age_moment(density: Expr, power: int, oldest: Expr) -> Expr:
    return integral((gamma - x) ** power * density, x, gamma - oldest, gamma) / integral(density, x, 0, gamma)


def _by_regime(measure: Callable[[tuple[Expr, Expr]], Expr], level: Expr, life: Expr) -> Expr:
    balanced, general = (gathered(measure(stationary(demand))) for demand in (lam, mu))
    return Piecewise((balanced, Eq(lam, mu)), (general, True)).xreplace({x: level, gamma: life})
