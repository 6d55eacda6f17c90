"""The means and variances of R, Z and the Stage 2 sojourn, from their transforms at theta = 0.

The transforms of R and Z are analytic at 0 for all rates, so their moments are always finite.
The sojourn is infinite with positive probability if lam > mu, and has an infinite mean if lam = mu.
"""

from functools import cache

from sympy import Eq, Expr, Piecewise, oo

from derivations.calculus.analysis import gathered, limit, tidy
from derivations.calculus.named import named
from derivations.stage1.periods import busy_transform, residual_transform
from derivations.stage2.closed_form import B, in_busy_period, transform_in_busy_period
from derivations.stage2.time_domain import in_theta_derivative
from derivations.symbols import lam, mu


@cache
def _cumulants(transform: Expr) -> tuple[Expr, Expr]:
    """Mean and variance, from the first two derivatives of the logarithm at B = 1, where theta = 0."""
    mean = -in_theta_derivative(transform) / transform
    return gathered(mean.subs(B, 1)), gathered(-in_theta_derivative(mean).subs(B, 1))


def _of_period(transform: Expr, order: int) -> Expr:
    """A period's transform is symmetric in the two roots, so B = 1 serves for lam > mu as well."""
    general = _cumulants(tidy(in_busy_period(transform)))[order]
    return Piecewise((limit(general, mu, lam), Eq(lam, mu)), (general, True))


def _of_sojourn(order: int) -> Expr:
    return Piecewise((_cumulants(transform_in_busy_period())[order], lam < mu), (oo, True))


@named("E[R]")
def residual_mean() -> Expr:
    """The mean of the residual busy period."""
    return _of_period(residual_transform(), 0)


@named(r"\mathrm{Var}(R)")
def residual_variance() -> Expr:
    """The variance of the residual busy period."""
    return _of_period(residual_transform(), 1)


@named("E[Z]")
def busy_mean() -> Expr:
    """The mean of the busy period."""
    return _of_period(busy_transform(), 0)


@named(r"\mathrm{Var}(Z)")
def busy_variance() -> Expr:
    """The variance of the busy period."""
    return _of_period(busy_transform(), 1)


@named(r"E[\tilde{S}_2]")
def stage2_mean() -> Expr:
    """The mean of the Stage 2 sojourn with unlimited shelf-life."""
    return _of_sojourn(0)


@named(r"\mathrm{Var}(\tilde{S}_2)")
def stage2_variance() -> Expr:
    """The variance of the Stage 2 sojourn with unlimited shelf-life."""
    return _of_sojourn(1)
