"""Taylor's coefficients in a delay w that stands inside another function, as in exp(w - 1). They are functions of z."""

from __future__ import annotations

from flint import acb, arb
from sympy import Dummy, Expr, PoleError, S, expand_mul

from numeric import limits
from numeric.arithmetic.precision import working
from numeric.evaluation.constants import opaque, substituted
from numeric.evaluation.point import Point
from numeric.inversion.expressions import z

_BITS = 512
_SMALL_BITS = 256


def coefficients(function: Expr, w: Dummy, count: int) -> list[Expr] | None:
    """The first so many; None if the function is not analytic at w = 0."""
    # One more than is needed: a branch point at 0, as in sqrt(w + w**2), is a delay that falls between two.
    found = _by_derivatives(function, w, count + 1) or _by_series(function, w, count + 1)
    return found and found[:count]


def _by_derivatives(derivative: Expr, w: Dummy, count: int) -> list[Expr] | None:
    found = []
    for order in range(count):
        if order:
            derivative = expand_mul(derivative.diff(w) / order)
        found.append(substituted(derivative, w, S.Zero))
        with working(_BITS):
            if len(derivative.args) > limits.INVERSION_TERMS or not _somewhere(found[-1], {}).is_finite():
                return None
    return found


def _by_series(function: Expr, w: Dummy, count: int) -> list[Expr] | None:
    """For a derivative that is 0/0 at 0, as LambertW's is. SymPy's series is a guess until its remainder is seen."""
    try:
        polynomial = expand_mul(function.series(w, 0, count).removeO())
    except (NotImplementedError, PoleError, TypeError, ValueError):
        return None
    found = [opaque(polynomial.coeff(w, order)) for order in range(count)]
    if any(coefficient.has(w) for coefficient in found):
        return None
    with working(_BITS + _SMALL_BITS * count):
        small = acb(arb((1, -_SMALL_BITS)))
        terms = (_somewhere(coefficient, {}) * small**order for order, coefficient in enumerate(found))
        remainder = _somewhere(function, {w: small}) - sum(terms)
        return found if abs(remainder) < abs(small**count / small.root(4)) else None


def _somewhere(expression: Expr, values: dict[Dummy, acb]) -> acb:
    """At a z of no special kind."""
    return acb(Point({z: acb("12.3456", "7.89"), **values}, estimating=True)(expression))
