"""The signs that a reduced expression can take: by its structure, and failing that by a certificate."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce, singledispatch
from typing import TYPE_CHECKING

from flint import acb
from sympy import Expr, I, Mul, Pow, S, Symbol, atan, cos, erf, exp, floor, gamma, log, sin, zeta

from numeric.arithmetic.precision import working
from numeric.evaluation.point import Point, is_enclosed
from proofs_check.provers.core.certificates import certified_sign
from proofs_check.provers.core.terms import (
    ANY,
    NEGATIVE,
    NONNEGATIVE,
    NONREAL,
    NONZERO,
    POSITIVE,
    REAL,
    ZERO,
    Sign,
    Total,
    counter,
    declared,
    plus,
    times,
)

if TYPE_CHECKING:
    from proofs_check.provers.core.scope import Scope


def sign_of(quantity: Expr, scope: Scope) -> Sign:
    """Each method gives a set that holds every sign that occurs, so their intersection does too."""
    found = evident_sign(quantity, scope)
    if len(found) > 1 and (quantity.is_Add or scope.facts or (quantity.is_Mul and NONREAL in found)):
        found &= certified_sign(quantity, scope, evident_sign)
    return found


def evident_sign(quantity: Expr, scope: Scope) -> Sign:
    if quantity.is_Rational:
        return POSITIVE if quantity.p > 0 else NEGATIVE if quantity.p else ZERO
    found = by_structure(quantity, scope) & scope.facts.get(quantity, ANY)
    return found & _of_number(quantity) if len(found) > 1 and quantity.is_number else found


def logarithm_of_ratio(difference: Expr, scope: Scope) -> Iterator[tuple[Expr, Expr]]:
    """For a - b with a, b > 0, the pairs (e, base - 1) for the powers base^e whose product is a/b.

    Each base is positive and each e real, so e log(base) has the sign of e (base - 1).
    """
    if difference.is_Add and len(difference.args) == 2:
        by_sign = {scope.sign(term): term for term in difference.args}
        if by_sign.keys() == {POSITIVE, NEGATIVE}:
            powers = [part.as_base_exp() for part in Mul.make_args(-by_sign[POSITIVE] / by_sign[NEGATIVE])]
            worthwhile = any(not exponent.is_Integer for _, exponent in powers)
            if worthwhile and all(scope.knows(b, POSITIVE) and scope.knows(e, REAL) for b, e in powers):
                yield from ((exponent, base - 1) for base, exponent in powers)


@singledispatch
def by_structure(node: Expr, scope: Scope) -> Sign:
    if isinstance(node, Symbol):
        return declared(node)
    if node.is_Mul:
        return reduce(times, map(scope.sign, node.args))
    if node.is_Add:
        found = reduce(plus, map(scope.sign, node.args))
        parts = [times(scope.sign(e), scope.sign(excess)) for e, excess in logarithm_of_ratio(node, scope)]
        return reduce(plus, parts) if parts else found
    if isinstance(node, Pow):
        return _of_power(node.base, node.exp, scope)
    if isinstance(node, Total):
        index = counter()
        found = scope.counting(index, node.last).sign(node.term.xreplace({node.index: index}))
        first = scope.sign(node.term.xreplace({node.index: S.Zero})) if found == NONNEGATIVE else found
        return plus(first & found or found, found)
    if node == I:
        return NONREAL
    return _of_function(node, scope) if node.args and isinstance(node.args[0], Expr) else ANY


def _of_power(base: Expr, exponent: Expr, scope: Scope) -> Sign:
    if isinstance(base, gamma) and not scope.knows(exponent, NONNEGATIVE) and not scope.knows(base.args[0], POSITIVE):
        is_real = exponent.is_integer and scope.knows(base.args[0], REAL)  # It is 0 at the poles.
        return ANY if not is_real else NONNEGATIVE if base.args[0].is_integer else REAL
    below, above = scope.sign(base), scope.sign(exponent)
    if above not in REAL:
        return NONZERO if below in NONZERO else ANY
    found = Sign(0)
    if POSITIVE in below or (ZERO in below and ZERO in above):
        found |= POSITIVE
    if ZERO in below and POSITIVE in above:
        found |= ZERO
    if NEGATIVE in below:
        whole = POSITIVE if exponent.is_even else NEGATIVE if exponent.is_odd else POSITIVE | NEGATIVE
        found |= whole if exponent.is_integer else NONZERO
    return found | NONZERO if NONREAL in below else found or ANY


def _of_function(call: Expr, scope: Scope) -> Sign:
    if not isinstance(call, exp | log | gamma | atan | erf | sin | cos | floor | zeta) or len(call.args) > 1:
        return ANY
    (argument,) = call.args
    found = scope.sign(argument)
    if found not in REAL:
        return NONZERO if isinstance(call, exp | gamma) else ANY
    if isinstance(call, exp):
        return POSITIVE
    if isinstance(call, log):
        return scope.sign(argument - 1) if found in NONNEGATIVE else ANY
    if isinstance(call, gamma):
        return POSITIVE if found in NONNEGATIVE or argument.is_integer else POSITIVE | NEGATIVE
    if isinstance(call, floor):
        return POSITIVE if scope.knows(argument - 1, NONNEGATIVE) else found | (ZERO if POSITIVE in found else found)
    return found if isinstance(call, atan | erf) else REAL


def _of_number(number: Expr) -> Sign:
    with suppress(ArithmeticError, ValueError, NotImplementedError), working(256):
        ball = acb(Point({})(number)) if is_enclosed(number) else acb("nan")
        if ball.imag.is_zero():
            return POSITIVE if ball.real > 0 else NEGATIVE if ball.real < 0 else REAL
        if ball.is_finite() and not ball.contains(0):
            return NONREAL if ball.imag != 0 else NONZERO
    return ANY
