"""The gamma function and its family, all written in gamma and 1/gamma."""

from __future__ import annotations

from sympy import Dummy, Expr, Mul, S, Sum, exp, expand, factorial, gamma, pi, sqrt, zeta

from proofs_check.kernel.basis.failures import NoValueError
from proofs_check.kernel.basis.nodes import counter, is_constant
from proofs_check.kernel.basis.scope import Scope
from proofs_check.kernel.basis.signs import NEGATIVE, NONNEGATIVE, NONPOSITIVE, POSITIVE, REAL
from proofs_check.kernel.terms.elementary import CALLS, evaluated

_LONGEST_PRODUCT = 200


def _gamma(scope: Scope, z: Expr) -> Expr:
    """It has no value at 0, -1, -2, ... At a half-integer it is written by Legendre's duplication formula.

    >>> anywhere.reduce(gamma(n + S.Half))
    sqrt(pi)*gamma(2*n + 1)/(4**n*gamma(n + 1))
    """
    z = expand(z)
    if z.is_integer and scope.knows(z, NONPOSITIVE):
        raise NoValueError("gamma({}) is a pole", z)
    if scope.strict and z.is_integer is not False:
        scope.need(z, POSITIVE, "gamma({}) may be a pole", z)
    half = z - S.Half
    if not is_constant(z) and half.as_coeff_Add()[0].is_Integer and scope.knows(z, POSITIVE):
        return sqrt(pi) * gamma(2 * z) / (4**half * gamma(half + 1))
    return _call(z, scope)


def _call(z: Expr, scope: Scope) -> Expr:
    """SymPy infers a sign for gamma(2k + 3/2) that is right only for a negative argument, so that must be shown."""
    call = evaluated(gamma, z)
    if not z.is_positive and not is_constant(z) and call.is_positive is False:
        scope.need(z, NEGATIVE, "the sign of {} was not determined", call)
    return call


def _over_gamma(scope: Scope, z: Expr) -> Expr:
    """1/gamma is entire, and is 0 at the poles."""
    z = expand(z)
    if z.is_integer and scope.knows(z, NONPOSITIVE):
        return S.Zero
    return 1 / _gamma(scope, z) if scope.knows(z, POSITIVE) else 1 / _call(z, scope)


def _is_whole(quantity: Expr, scope: Scope) -> bool:
    """Whether it is one of 0, 1, 2, ..."""
    return bool(expand(quantity).is_integer) and scope.decide(quantity, NONNEGATIVE)


def _binomial(scope: Scope, top: Expr, bottom: Expr) -> Expr | None:
    """With an integer below, it is top (top - 1) ... / bottom!, or 0 if that integer is negative.

    >>> anywhere.reduce(binomial(n, k))
    gamma(n + 1)/(gamma(k + 1)*gamma(-k + n + 1))
    """
    top, bottom = expand(top), expand(bottom)
    if bottom.is_Integer and bottom <= _LONGEST_PRODUCT:
        return Mul(*(top - place for place in range(bottom))) / factorial(bottom) if bottom >= 0 else S.Zero
    if not scope.knows(top, REAL):
        return None
    if top.is_integer is False or scope.decide(top + 1, POSITIVE):
        return _gamma(scope, top + 1) * _over_gamma(scope, bottom + 1) * _over_gamma(scope, top - bottom + 1)
    if not bottom.is_integer:
        return None
    # The top is negative, and is turned over by upper negation.
    return (-1) ** bottom * _binomial(scope, bottom - top - 1, bottom) if _is_whole(bottom, scope) else S.Zero


def _falling(scope: Scope, x: Expr, count: Expr) -> Expr | None:
    """x (x - 1) ... to `count` factors, which is binomial(x, count) count!"""
    chosen = _binomial(scope, x, count) if _is_whole(count, scope) else None
    return None if chosen is None else chosen * _gamma(scope, count + 1)


def _harmonic(scope: Scope, count: Expr, order: Expr = S.One) -> Expr | None:
    """By its definition as a sum."""
    j = counter("j")
    return scope.reduce(Sum((j + 1) ** -order, (j, 0, count - 1))) if _is_whole(count, scope) else None


def _upper_gamma(scope: Scope, order: Expr, x: Expr) -> Expr | None:
    """Of a whole order n, it is (n - 1)! exp(-x) times the first n terms of the exponential series."""
    if not _is_whole(order - 1, scope):
        return None
    j, z = counter("j"), Dummy()
    return _gamma(scope, order) * scope.reduce(exp(-z) * Sum(z**j / gamma(j + 1), (j, 0, order - 1)), {z: x})


def _lower_gamma(scope: Scope, order: Expr, x: Expr) -> Expr | None:
    """What the upper one leaves of the whole."""
    upper = _upper_gamma(scope, order, x)
    return None if upper is None else _gamma(scope, order) - upper


def _fibonacci(_: Scope, n: Expr, *polynomial: Expr) -> Expr | None:
    """By Binet's formula."""
    return ((1 + sqrt(5)) ** n - (1 - sqrt(5)) ** n) / (2**n * sqrt(5)) if n.is_integer and not polynomial else None


CALLS.update(
    {
        "gamma": _gamma,
        "1/gamma": _over_gamma,
        "factorial": lambda scope, z: _gamma(scope, z + 1),
        "binomial": _binomial,
        "FallingFactorial": _falling,
        "RisingFactorial": lambda scope, x, count: _falling(scope, x + count - 1, count),
        "beta": lambda scope, a, b: _gamma(scope, a) * _gamma(scope, b) * _over_gamma(scope, a + b),
        "catalan": lambda scope, n: _binomial(scope, 2 * n, n) / (n + 1) if _is_whole(n, scope) else None,
        "fibonacci": _fibonacci,
        "harmonic": _harmonic,
        "uppergamma": _upper_gamma,
        "lowergamma": _lower_gamma,
        "zeta": lambda scope, s, *more: evaluated(zeta, s) if not more and scope.knows(s - 1, POSITIVE) else None,
    }
)
