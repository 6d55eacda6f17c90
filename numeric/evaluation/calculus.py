"""Sums, products, integrals and limits of functions on balls, within an allowance of work. None is an infinite end."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any, Protocol

from flint import acb, arb, ctx, fmpq

from numeric.arithmetic.precision import working
from numeric.evaluation import sequences
from numeric.evaluation.balls import Value
from numeric.evaluation.functions import FUNCTIONS


class TooLongError(ArithmeticError):
    """The sums and products have more terms than the point may add."""


@dataclass
class Work:
    """What the latest call of a point took."""

    most_terms: int
    terms: int = 0
    estimated_integrals: int = 0
    """Those that Arb could not enclose, as at a singular end."""

    def spend(self, terms: int) -> Any:
        if self.terms + terms > self.most_terms:
            raise TooLongError("there are too many terms to add up")
        self.terms += terms


class _Point(Protocol):
    work: Work
    estimating: bool


def _integer(value: Value) -> int:
    if isinstance(value, arb) and value.is_integer():
        return int(value.unique_fmpz() or 0)
    if not isinstance(value, fmpq) or value.q != 1:
        raise ValueError("a limit of a sum or a product is not an integer")
    return int(value.p)


def _places(point: _Point, low: Value, high: Value) -> Iterator[fmpq]:
    first, last = _integer(low), _integer(high)
    point.work.spend(max(0, last - first + 1))
    return map(fmpq, range(first, last + 1))


def summed(point: _Point, term: Callable[[fmpq], Value], low: Value, high: Value, factor: Callable[[], Value]) -> Value:
    if low is None:
        above = summed(point, term, fmpq(1), None, factor) if high is None else fmpq(0)
        return above + summed(point, lambda place: term(-place), fmpq(0) if high is None else -high, None, factor)
    if high is None:
        start = fmpq(_integer(low))
        return sequences.series(lambda step: point.work.spend(1) or term(start + step)) * factor()
    terms = list(map(term, _places(point, low, high)))
    return sum(terms[1:], terms[0]) * factor() if terms else fmpq(0)


def multiplied(point: _Point, factor: Callable[[fmpq], Value], low: Value, high: Value) -> Value:
    if high is None:
        return FUNCTIONS["exp"](summed(point, lambda place: FUNCTIONS["log"](factor(place)), low, None, lambda: 1))
    result = fmpq(1)
    for place in _places(point, low, high):
        result *= factor(place)
    return result


def integrated(
    point: _Point,
    integrand: Callable[[Value], Value],
    for_arb: Callable[[acb, bool], Value] | None,
    low: Value,
    high: Value,
    cuts: tuple[Value, ...],
) -> Value:
    real = [cut for cut in cuts if isinstance(cut, fmpq | arb)]
    if for_arb is not None and not (point.estimating and real):  # Arb is slow at a kink.

        def on_ball(z: acb, analytic: bool) -> acb:
            point.work.terms += 4
            return acb(for_arb(z, analytic))

        value = acb.integral(on_ball, acb(low), acb(high), eval_limit=5_000)
        if not point.estimating or value.rad() < arb(2) ** (-ctx.prec // 2) * (1 + abs(value)):
            return value.real if value.imag.is_zero() else value
    point.work.estimated_integrals += 1
    if low is not None and high is not None and not low < high:
        return -integrated(point, integrand, None, high, low, cuts) if high < low else high - low
    inside = sorted(cut for cut in real if (low is None or low < cut) and (high is None or cut < high))
    ends = [low, fmpq(0), high] if low is None and high is None and not inside else [low, *inside, high]

    def counted(place: Value) -> Value:
        point.work.spend(1)
        return integrand(place)

    return sum((sequences.integral(counted, a, b) for a, b in pairwise(ends) if a is None or a != b), fmpq(0))


def limit(function: Callable[[Value], Value], place: Value | None, sides: list[int], whole: bool) -> Value:
    """If the two sides disagree, the ball holds both."""

    def approached(side: int, step: fmpq) -> Value:
        if place is not None:
            return function(place + side * step)
        return function(fmpq((-side / step).floor()) if whole else -side / step)

    try:
        first, *others = (sequences.at_zero(partial(approached, side)) for side in sides)
    except TooLongError:  # The variable counts the terms of a sum.
        with working(3 * ctx.prec):
            return sequences.extrapolated(lambda count: function(fmpq(count)))
    return sequences.between(first, others[0]) if others else first
