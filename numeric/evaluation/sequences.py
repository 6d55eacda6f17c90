"""Estimates of limits: of series, integrals, difference quotients and functions.

Each ball's radius is the disagreement between two approximations. That is evidence and no bound, so
these values may confirm a proof, but they certify no digit and refute no statement.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from itertools import accumulate

from flint import acb, arb, arb_poly, ctx, fmpq, fmpq_poly

from numeric.arithmetic.precision import working
from numeric.arithmetic.real import plus_or_minus
from numeric.evaluation.balls import NO_VALUE, Value

_MOST_TERMS = 2_000
_ORDER = 40
_LAGUERRE_NODES = (6, 8, 12, 16, 24, 32)
_ENOUGH = fmpq(1, 10**15)


class DivergentError(ArithmeticError):
    """The terms of an infinite sum do not die out."""


def series(term: Callable[[int], Value]) -> Value:
    """Add terms until four in a row are below the working precision; failing that, extrapolate."""
    total, largest, peak, quiet, epsilon = arb(0), arb(0), 0, 0, arb(2) ** -ctx.prec
    for place in range(_MOST_TERMS):
        value = term(place)
        total, size = total + value, _ball(value).abs_upper()
        if not size.is_finite() or peak > _MOST_TERMS // 10:
            raise DivergentError("the terms of a series do not die out")
        if size > largest:
            largest, peak = size, place
        elif place > peak + 100 and size > largest * epsilon.root(_MOST_TERMS) ** (place - peak - 50):
            break  # At this rate it would not end in time.
        quiet = quiet + 1 if size <= epsilon * largest else 0
        if quiet >= (64 if size.is_zero() else 4):  # Terms that are exactly 0 may be a pause, and not the end.
            return total + plus_or_minus(1000 * epsilon * largest)
    with working(3 * ctx.prec):  # Every second partial sum, so that terms may alternate.
        return extrapolated(list(accumulate(map(term, range(6 * _ORDER + 2))))[1::2].__getitem__)


def extrapolated(sequence: Callable[[int], Value]) -> Value:
    """Richardson's limit of a sequence that has an expansion in 1/n."""
    first = 2 * _ORDER
    values = [sequence(first + step) for step in range(_ORDER + 1)]

    def to_order(order: int) -> Value:
        weights = ((-1) ** (order - k) * math.comb(order, k) * (first + k) ** order for k in range(order + 1))
        return sum(weight * value for weight, value in zip(weights, values, strict=False)) / math.factorial(order)

    return between(to_order(_ORDER), to_order(_ORDER - 4))


def at_zero(function: Callable[[fmpq], Value], cancellation: int = 4) -> Value:
    """The limit from above, for a function that loses up to this power of its argument to cancellation."""
    step = fmpq(97, 101 * 2**ctx.prec)  # Not a power of 2, at which a periodic function might seem to settle.
    with working((cancellation + 2) * ctx.prec):
        return between(function(step / 2**16), function(step))


def derivative(function: Callable[[Value], Value], point: Value, order: int) -> Value:
    """Central differences, whose error is the square of their step, at two steps."""

    def quotient(step: fmpq) -> Value:
        values = (function(point + (order - 2 * k) * step) for k in range(order + 1))
        # The error of an estimate changes smoothly with the point, so its radius is left out of the differences.
        terms = ((-1) ** k * math.comb(order, k) * _ball(value).mid() for k, value in enumerate(values))
        return sum(terms) / (2 * step) ** order

    bits = ctx.prec // 2
    with working(ctx.prec + order * bits):
        return between(quotient(fmpq(97, 101 * 2**bits)), quotient(fmpq(97, 25 * 2**bits)))


def damped(function: Callable[[arb], Value], rate: Value) -> Value:
    """The integral over x > 0 of exp(-rate x) times a smooth function, given as their product, by Gauss-Laguerre."""
    before = None
    for count in _LAGUERRE_NODES:
        total = sum(weight * node.exp() * function(node / rate) for node, weight in _laguerre(count, ctx.prec)) / rate
        if before is not None and _ball(total - before).abs_upper() < _ENOUGH * _ball(total).abs_lower():
            break
        before = total
    return between(total, before) if before is not total else NO_VALUE


@cache
def _laguerre(count: int, bits: int) -> list[tuple[arb, arb]]:
    """Nodes and weights."""
    L = fmpq_poly([fmpq((-1) ** k * math.comb(count, k), math.factorial(k)) for k in range(count + 1)])
    nodes = [root.real for root, _ in L.complex_roots()]  # type: ignore[misc, has-type]  # Its stub is wrong.
    return [(node, 1 / (node * arb_poly(L.derivative().coeffs())(node) ** 2)) for node in nodes]


def integral(function: Callable[[arb], Value], low: Value, high: Value) -> Value:
    """To 15 digits, by the double exponential rule, which does not mind a singular end. None is an infinite end."""

    def weighted(t: arb) -> Value:
        far = (arb.pi() * t.sinh()).exp()
        slope = far * arb.pi() * t.cosh()
        if high is None or low is None:
            return function(low + far if high is None else high - far) * slope
        return function((low + high * far) / (1 + far)) * (high - low) * slope / (1 + far) ** 2

    reach = 4
    with working(max(ctx.prec, 192)):
        total = sum(weighted(arb(t)) for t in range(-reach, reach + 1))
        ends = _ball(weighted(arb(reach))).abs_upper() + _ball(weighted(arb(-reach))).abs_upper()
        for level in range(1, 8):
            new = sum(weighted(arb(t) / 2**level) for t in range(1 - reach * 2**level, reach * 2**level, 2))
            total, before = total / 2 + new / 2**level, total
            if _ball(total - before).abs_upper() < _ENOUGH * _ball(total).abs_lower():
                break
        return between(total, before) + plus_or_minus(ends)


def between(better: Value, worse: Value) -> Value:
    return better + plus_or_minus(4 * _ball(better - worse).abs_upper())


def _ball(value: Value) -> arb | acb:
    return value if isinstance(value, arb | acb) else arb(value)
