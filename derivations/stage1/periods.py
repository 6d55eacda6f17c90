"""Residual busy, busy and idle periods of Stage 1: Propositions 3, 4 and 5.

Each period has a weight, E[exp(-theta * length); count = n]. At theta = 0 it is the count's
mass function; divided by that, the conditional transform; summed over n, the transform.
"""

from sympy import Eq, Expr, Piecewise, Sum, exp, factor, oo

from derivations.calculus.analysis import antiderivative
from derivations.calculus.named import named
from derivations.calculus.sums import summed
from derivations.stage1.first_passage import cycle_empties, cycle_outdates, hit_zero, upcross
from derivations.symbols import T, lam, mu, n, theta, x


def race_density(winner: Expr, theta: Expr) -> Expr:
    """At time x, discounted: neither supply nor demand has come before, and the stream of rate `winner` comes."""
    return winner * exp(-(lam + mu + theta) * x)


def race(winner: Expr, theta: Expr) -> Expr:
    """E[exp(-theta * time); the stream of rate `winner` comes first], between supply and demand."""
    return factor(-antiderivative(race_density(winner, theta), x).subs(x, 0))


@named(r"\rho_{#1}(#2)")
def residual_weight(m: Expr, theta: Expr) -> Expr:
    """After an outdate: m cycles that each end in an outdate, then one that empties Stage 1."""
    return cycle_outdates(theta) ** m * cycle_empties(theta)


@named(r"\zeta_{#1}(#2)")
def busy_weight(n: Expr, theta: Expr) -> Expr:
    """W starts at T. Either it passes T with no outdate, or it hits 0 and a residual busy period follows."""
    with_outdate = hit_zero(T, theta) * residual_weight(n - 1, theta).definition()
    return Piecewise((upcross(T, theta), Eq(n, 0)), (with_outdate, True))


@named(r"\iota_{#1}(#2)")
def idle_weight(l: Expr, theta: Expr) -> Expr:
    """Demand wins the race l times, and then a donation ends the idle period."""
    return race(mu, theta) ** l * race(lam, theta)


def marked(weight: Expr, mark: Expr = 1) -> Expr:
    """E[exp(-theta * length) * mark**count], from the weight of count n."""
    return summed(Sum(weight.definition() * mark**n, (n, 0, oo)))


@named(r"\hat{r}(\theta)")
def residual_transform() -> Expr:
    """The transform of R: sum its weights over the number of outdates."""
    return marked(residual_weight(n, theta))


@named(r"\hat{z}(\theta)")
def busy_transform() -> Expr:
    """The transform of Z: sum its weights over the number of outdates."""
    return marked(busy_weight(n, theta))


@named(r"\hat{i}(\theta)")
def idle_transform() -> Expr:
    """The transform of I: sum its weights over the number of lost demands."""
    return factor(marked(idle_weight(n, theta)))


@named("p")
def empties_first() -> Expr:
    """The chance that a cycle empties Stage 1."""
    return cycle_empties(0)


@named(r"\hat{g}(\theta)")
def cycle_given_outdate() -> Expr:
    """The transform of a cycle, given that it ends in an outdate."""
    return cycle_outdates(theta) / cycle_outdates(0)


@named(r"\hat{h}(\theta)")
def cycle_given_empty() -> Expr:
    """The transform of a cycle, given that it empties Stage 1."""
    return cycle_empties(theta) / cycle_empties(0)


@named("P(M=#1)")
def residual_outdates(m: Expr) -> Expr:
    """The mass function of the outdates in a residual busy period."""
    return residual_weight(m, 0)


@named("P(N=#1)")
def busy_outdates(n: Expr) -> Expr:
    """The mass function of the outdates in a busy period."""
    return busy_weight(n, 0)


@named("P(L=#1)")
def idle_losses(l: Expr) -> Expr:
    """The mass function of the demands lost in an idle period."""
    return idle_weight(l, 0)


@named(r"\hat{r}_{#1}(\theta)")
def residual_given(m: Expr) -> Expr:
    """The transform of R, given m outdates."""
    return residual_weight(m, theta) / residual_weight(m, 0)


@named(r"\hat{z}_{#1}(\theta)")
def busy_given(n: Expr) -> Expr:
    """The transform of Z, given n outdates."""
    return busy_weight(n, theta) / busy_weight(n, 0)


@named(r"\hat{i}_{#1}(\theta)")
def idle_given(l: Expr) -> Expr:
    """The transform of I, given l lost demands."""
    return idle_weight(l, theta) / idle_weight(l, 0)
