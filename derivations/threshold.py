"""How a measure changes with the threshold T, at a fixed shelf-life.

A measure depends on Stage 2 through the law of the sojourn at x = gamma - T. So its slope is d/dT - d/dx,
and in the Laplace transform over x, where everything is elementary, d/dx is a product with theta.
"""

from functools import cache
from typing import Any

from sympy import Dummy, Expr, Poly, Sum, oo

from derivations.calculus.named import named
from derivations.stage2.closed_form import in_busy_period, transform_in_busy_period
from derivations.stage2.time_domain import (
    in_theta_derivative,
    stage2_cdf,
    stage2_partial_mean,
    walk_mass,
    walk_weights,
)
from derivations.symbols import T, gamma, k, theta, x


def slope_of_transform(transform: Expr) -> Expr:
    """The transform of a function's slope, less the function's value at x = 0."""
    return transform.diff(T) - in_busy_period(theta) * transform


@named(r"\dot{F}_{#2}(#1)")
def cdf_slope(x: Expr, life: Expr) -> Expr:
    """The slope in T of the cdf of the sojourn in Stage 2, as x + T stays fixed."""
    return _series(cdf_slope, x, life)


@named(r"\dot{M}_{#2}(#1)")
def partial_mean_slope(x: Expr, life: Expr) -> Expr:
    """The slope in T of the partial mean of that sojourn, as x + T stays fixed."""
    return _series(partial_mean_slope, x, life)


_SLOPES = {stage2_cdf: cdf_slope, stage2_partial_mean: partial_mean_slope}


@cache
def transforms() -> dict[Any, Expr]:
    """Of the cdf and the partial mean, which are 0 at x = 0, and of their slopes."""
    density, argument = transform_in_busy_period(), in_busy_period(theta)
    law = {stage2_cdf: density / argument, stage2_partial_mean: -in_theta_derivative(density) / argument}
    return law | {_SLOPES[name]: slope_of_transform(transform) for name, transform in law.items()}


def slope(measure: Expr) -> Expr:
    """The derivative in T, by the chain rule."""
    letters = {name: Dummy() for name in _SLOPES}
    body = measure.xreplace({name(gamma - T, T): letter for name, letter in letters.items()})
    total = body.diff(T) + sum(body.diff(letters[name]) * _SLOPES[name](gamma - T, T) for name in _SLOPES)
    return total.xreplace({letter: name(gamma - T, T) for name, letter in letters.items()})


def transformed(measure: Expr) -> Expr:
    """The transform over x = gamma - T of a measure that is linear in the law, and a polynomial in gamma."""
    letters = {name: Dummy() for name in transforms()}
    body = measure.xreplace({name(gamma - T, T): letter for name, letter in letters.items()})
    total = 0
    for (power, *orders), coefficient in Poly(body.xreplace({gamma: T + x}), x, *letters.values(), domain="EX").terms():
        if sum(orders) > 1:
            raise ValueError(f"{measure} is not linear in the law of the sojourn")
        transform = list(transforms().values())[orders.index(1)] if any(orders) else 1 / in_busy_period(theta)
        for _ in range(power):
            transform = -in_theta_derivative(transform)
        total += coefficient * transform
    return total


def _series(name: Any, x: Expr, life: Expr) -> Expr:
    return Sum(walk_weights(transforms()[name]).subs(T, life) * walk_mass(x, k, life), (k, 0, oo))
