"""The closed form in the time domain, and the expansion of a transform in its delay.

The walk D(x) = P(mu x) - P(lam (x + T)), with P(.) independent Poisson variables, has masses
whose transforms are powers of B times one common factor. So a transform that is this factor
times a power series in B is inverted term by term.
"""

from functools import cache

from sympy import Dummy, Eq, Expr, Piecewise, Sum, Symbol, cancel, exp, factor, factorial, oo, solve

from derivations.calculus.analysis import tidy
from derivations.calculus.named import named, unfold
from derivations.calculus.series import coefficient
from derivations.calculus.sums import summed
from derivations.stage1.first_passage import PASSAGES, delta
from derivations.stage2.closed_form import B, fixed_points, in_busy_period, transform_in_busy_period
from derivations.stage2.modified import Remaining
from derivations.symbols import T, j, k, lam, mu, n, theta

delay = Symbol("w")
"""exp(-theta T)."""


def poisson(count: Expr, mean: Expr) -> Expr:
    return exp(-mean) * mean**count / factorial(count)


def forward_equation(f: Remaining, place: Expr) -> Expr:
    """Kolmogorov's equation for the walk, transformed. It equals the starting mass at `place`."""
    return in_busy_period((lam + mu + theta) * f(place) - mu * f(place - 1) - lam * f(place + 1))


@cache
def free_walk() -> tuple[Remaining, Remaining]:
    """The transformed masses of a walk from 0, on the right and on the left: the powers that decay."""
    small, large = fixed_points()
    height = Dummy()
    at_origin = forward_equation(lambda place: height * (small if place >= 0 else large) ** place, 0)
    (found,) = solve(at_origin - 1, height)
    return (lambda place: factor(found) * small**place), (lambda place: factor(found) * large**place)


def walk_transform(place: Expr) -> Expr:
    """The transform of Pr(D(x) = place), for place >= 0: the walk starts Poisson(lam T) steps down."""
    return summed(Sum(poisson(n, lam * T) * free_walk()[0](place + n), (n, 0, oo)))


def walk_weights(transform: Expr) -> Expr:
    """The c_k, in k, for which a transform in B is that of the sum of c_k Pr(D(x) = k)."""
    ratio = tidy(transform / walk_transform(0))
    return Piecewise((coefficient(ratio.subs(mu, lam), B, k), Eq(lam, mu)), (coefficient(ratio, B, k), True))


def in_theta_derivative(function: Expr) -> Expr:
    """Differentiate a function of B with respect to theta."""
    return function.diff(B) / factor(in_busy_period(theta).diff(B))


@named("P(D_{#3}(#1)=#2)")
def walk_mass(x: Expr, k: Expr, life: Expr) -> Expr:
    """The mass at k >= 0 of the difference of two Poisson variables."""
    return Sum(poisson(k + j, mu * x) * poisson(j, lam * (x + life)), (j, 0, oo))


def _inverted(transform: Expr, x: Expr, life: Expr) -> Expr:
    return Sum(walk_weights(transform).subs(T, life) * walk_mass(x, k, life), (k, 0, oo))


@named(r"F_{#2}(#1)")
def stage2_cdf(x: Expr, life: Expr) -> Expr:
    """The cdf of the sojourn in Stage 2: invert the closed form over theta."""
    return _inverted(transform_in_busy_period() / in_busy_period(theta), x, life)


@named(r"F'_{#2}(#1)")
def stage2_pdf(x: Expr, life: Expr) -> Expr:
    """The density of the sojourn in Stage 2: invert the closed form itself."""
    return _inverted(transform_in_busy_period(), x, life)


@named(r"\int_0^{#1} F_{#2}(y)\,dy")
def stage2_integral(x: Expr, life: Expr) -> Expr:
    """The integral of the cdf: invert the closed form over theta squared."""
    return _inverted(transform_in_busy_period() / in_busy_period(theta) ** 2, x, life)


@named(r"\int_0^{#1} y\,dF_{#2}(y)")
def stage2_partial_mean(x: Expr, life: Expr) -> Expr:
    """The mean of the sojourn over those shorter than x: invert minus the derivative, over theta."""
    return _inverted(-in_theta_derivative(transform_in_busy_period()) / in_busy_period(theta), x, life)


STAGE2_LAW = (stage2_cdf, stage2_pdf, stage2_integral, stage2_partial_mean)


def in_delay(expression: Expr) -> Expr:
    """Rewrite a transform in B and the delay, so that no exponential grows as theta does."""
    opened = unfold(expression, keep=(delta, *PASSAGES))
    letters = {call: Dummy() for call in opened.atoms(*PASSAGES)}
    regular = factor(in_busy_period(opened.xreplace(letters)))
    return regular.xreplace({letter: _passage_in_delay(call) for call, letter in letters.items()})


@cache
def _passage_in_delay(call: Expr) -> Expr:
    def split(exponent: Expr) -> Expr:
        lag = in_busy_period(theta) * T
        delays = -cancel(exponent / lag).subs(B, 0)
        return delay**delays * exp(cancel(exponent + delays * lag))

    return tidy(in_busy_period(call).replace(exp, split))
