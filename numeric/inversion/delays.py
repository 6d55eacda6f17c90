"""A transform as a series in its delays: the sum over j of c_j(z) exp(-z lag_j).

The inverse has a kink at each lag, which no contour can resolve. Each c_j has none, and is inverted at t - lag_j.

A delay may stand in a quotient, inside a function that is analytic in it, or hidden in `besselk`, `expint`, `erfc` or
an incomplete gamma function. Two delays, or a delay and the time, that are equal only by an identity such as
sin(1)**2 + cos(1)**2 = 1 are refused; the definitions of the hyperbolic functions are known.
"""

from __future__ import annotations

import math
import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cmp_to_key, reduce
from typing import Any

from sympy import (
    AccumBounds,
    Add,
    Dummy,
    Ei,
    Expr,
    Integer,
    Limit,
    Mul,
    Pow,
    S,
    besselk,
    erf,
    erfc,
    exp,
    expint,
    fraction,
    gamma,
    hyper,
    limit,
    lowergamma,
    multinomial_coefficients,
    oo,
    together,
    uppergamma,
)

from numeric import limits
from numeric.errors import InputError
from numeric.evaluation.constants import applied, opaque
from numeric.inversion import taylor
from numeric.inversion.expressions import is_positive, is_real, sign, z
from numeric.inversion.ranges import range_of, written_by_parts

_delay = Dummy("w", positive=True)
"""Stands for exp(-z)."""

by_size: Callable[[Expr], Any] = cmp_to_key(lambda a, b: sign(operator.sub(a, b)))
"""The key that orders real constants."""

Expansion = Callable[[Sequence[Any]], list[Any]]


@dataclass(frozen=True)
class Delayed:
    """The quotient top / (1 - loop) of two sums of coefficient(z) exp(-z lag), each held by lag."""

    top: dict[Expr, Expr]
    loop: dict[Expr, Expr]

    @staticmethod
    def whole(transform: Expr) -> Delayed:
        return Delayed({S.Zero: transform}, {})

    @staticmethod
    def of(transform: Expr, horizon: Expr) -> Delayed:
        """Right for all lags up to the horizon. A transform that has no such series is left whole."""
        transform = transform.replace(lambda e: isinstance(e, hyper), written_by_parts)
        marked = transform.replace(lambda e: e.is_Function and e.has(z), _marked)
        if not marked.has(_delay):
            return Delayed.whole(marked)
        names: dict[Expr, Dummy] = {}
        hidden = _hidden(marked, names)
        if hidden is None:
            return _taylor(marked, horizon) or Delayed.whole(transform)
        top, bottom = (_by_lag(part, names) for part in fraction(together(hidden)))
        first = min(bottom, key=by_size)
        lead = bottom.pop(first)
        if any(sign(lag - first) < 0 for lag in top):
            return Delayed.whole(transform)
        return Delayed(
            {lag - first: value / lead for lag, value in top.items()},
            {lag - first: -value / lead for lag, value in bottom.items()},
        )

    def ingredients(self) -> list[Expr]:
        return [*self.top.values(), *self.loop.values()]

    def map(self, change: Callable[[Expr], Expr]) -> Delayed:
        return Delayed(*({lag: change(value) for lag, value in part.items()} for part in (self.top, self.loop)))

    def lags(self, horizon: Expr) -> list[Expr]:
        """The lags of the series, up to the horizon."""
        found: set[Expr] = set()
        frontier = set(self.top)
        while frontier := {lag for lag in frontier - found if sign(horizon - lag) >= 0}:
            found |= frontier
            if len(found) > limits.DELAYS + 1:
                raise InputError(f"more than the limit of {limits.DELAYS} delays fit into this time")
            frontier = {lag + step for lag in frontier for step in self.loop}
        return sorted(found, key=by_size)

    def expansion(self, lags: list[Expr]) -> Expansion:
        """Long division, in any arithmetic: from the values of the ingredients to the c_j at these lags."""
        own = {lag: which for which, lag in enumerate(self.top)}
        place = {lag: index for index, lag in enumerate(lags)}
        steps = list(enumerate(self.loop, len(self.top)))
        plan = [(own.get(lag), [(a, place[lag - step]) for a, step in steps if lag - step in place]) for lag in lags]

        def coefficients(values: Sequence[Any]) -> list[Any]:
            found: list[Any] = []
            for start, earlier in plan:
                terms = [values[a] * found[b] for a, b in earlier]
                found.append(reduce(operator.add, terms if start is None else [values[start], *terms]))
            return found

        return coefficients


def _marked(call: Expr) -> Expr:
    """A function that falls like exp(-lag z), as that delay times a function that does not."""
    argument = call.args[-1]
    if isinstance(call, exp) and (lag := _slope(-argument)):
        return _delay**lag * exp((argument + lag * z).expand())
    if isinstance(call, besselk | expint | uppergamma) and is_positive(lag := _slope(argument)):
        return _delay**lag * exp(lag * z) * call
    if isinstance(call, erfc) and is_positive(lag := _slope(argument**2)) and _far(argument) == oo:
        return _delay**lag * exp(lag * z) * call
    if isinstance(call, erf) and is_positive(_slope(argument**2)) and _far(argument) == oo:
        return 1 - _marked(erfc(argument))
    if isinstance(call, lowergamma) and is_positive(_slope(argument)):
        return applied(gamma, call.args[0]) - _marked(uppergamma(*call.args))
    if isinstance(call, Ei) and _far(argument).is_extended_negative:  # On Ei's cut, whose real values are meant.
        return -_marked(expint(1, -argument))
    if span := range_of(call):
        return _delay**span.start * exp(span.start * z) * call
    return call


def _slope(function: Expr) -> Expr:
    """The limit of function / z, where that is a real number; otherwise 0. Any answer leaves the transform equal."""
    if function.free_symbols != {z}:
        return S.Zero
    coefficient, power = _leading(function)
    slope = _far(function / z) if power is S.NaN or power > 1 else coefficient if power == 1 else S.Zero
    if slope.has(z, Limit, AccumBounds):
        return S.Zero
    return slope.expand() if is_real(slope := opaque(slope)) else S.Zero


def _leading(function: Expr) -> tuple[Expr, Expr]:
    """The c and p for which an algebraic function is (c + o(1)) z**p, or nans. SymPy's limits take far longer."""
    if function == z or not function.has(z):
        return (S.One, S.One) if function == z else (function, S.Zero)
    if function.is_Pow and function.exp.is_Rational:
        coefficient, power = _leading(function.base)
        if is_positive(coefficient) or (is_positive(-coefficient) and function.exp.is_Integer):
            return applied(Pow, coefficient, function.exp), power * function.exp
    elif function.is_Add or function.is_Mul:
        coefficients, powers = zip(*map(_leading, function.args), strict=True)
        if function.is_Mul:
            return Mul(*coefficients), Add(*powers)
        if S.NaN not in powers:
            return Add(*(c for c, p in zip(coefficients, powers, strict=True) if p == max(powers))), max(powers)
    return S.NaN, S.NaN


def _far(function: Expr) -> Expr:
    """The limit along the positive axis, or nan if SymPy finds none."""
    far = Dummy(positive=True)
    try:
        return limit(function.xreplace({z: far}), far, oo)
    except (NotImplementedError, ValueError, TypeError):
        return S.NaN


def _hidden(expression: Expr, names: dict[Expr, Dummy]) -> Expr | None:
    """Give a letter to each part without a delay, to keep the algebra small; None if a delay is inside a function."""
    if expression.is_Rational or expression.as_base_exp()[0] == _delay:
        return expression
    if not expression.has(_delay):
        coefficient, rest = expression.as_coeff_Mul()
        return coefficient * names.setdefault(rest, Dummy())
    if not (expression.is_Add or expression.is_Mul or (expression.is_Pow and expression.exp.is_Integer)):
        return None
    parts = [_hidden(part, names) for part in expression.args]
    return None if None in parts else expression.func(*parts)


def _taylor(marked: Expr, horizon: Expr) -> Delayed | None:
    """Where delays stand inside a function, as in exp(exp(-z) - 1): Taylor's series in their common unit."""
    powers = {power: power.exp for power in marked.atoms(Pow) if power.base == _delay}
    if marked.xreplace(dict.fromkeys(powers, z)).has(_delay):
        powers[_delay] = S.One
    least = min((sign(lag) * lag for lag in powers.values()), key=by_size)
    if not all((lag / least).is_Rational for lag in powers.values()):
        return None
    unit = least / math.lcm(*((lag / least).q for lag in powers.values()))
    if sign(horizon - limits.INVERSION_TAYLOR * unit) > 0:
        raise InputError(f"inside another function, the limit is {limits.INVERSION_TAYLOR} delays within the time")
    in_units = marked.xreplace({power: _delay ** (lag / unit) for power, lag in powers.items()})
    count = sum(sign(horizon - order * unit) >= 0 for order in range(limits.INVERSION_TAYLOR + 1))
    if (found := taylor.coefficients(in_units, _delay, count)) is None:
        return None
    return Delayed({order * unit: value for order, value in enumerate(found) if value != 0}, {})


def _by_lag(polynomial: Expr, names: dict[Expr, Dummy]) -> dict[Expr, Expr]:
    """The coefficients that are not 0, with the letters' meanings put back."""
    meanings = {letter: part for part, letter in names.items()}
    probe = {letter: Integer(place + 2) ** 7 + 1 for place, letter in enumerate(meanings)}
    # Multiplying out is dear, and is needed only to confirm a 0.
    kept = {lag: c for lag, c in _collected(polynomial).items() if c.xreplace(probe) != 0 or c.expand() != 0}
    return {lag: value for lag, c in kept.items() if (value := c.xreplace(meanings)) != 0}


def _collected(polynomial: Expr) -> dict[Expr, Expr]:
    """The coefficient of each power of the delay."""
    if not polynomial.has(_delay):
        return {S.Zero: polynomial}
    base, exponent = polynomial.as_base_exp()
    if base == _delay:
        return {exponent.expand(): S.One}
    if polynomial.is_Add:
        return _summed(term for part in polynomial.args for term in _collected(part).items())
    if polynomial.is_Mul:
        factors = map(_collected, polynomial.args)
        return reduce(lambda f, g: _summed((a + b, f[a] * g[b]) for a in f for b in g), factors)
    terms = _collected(base)
    if math.comb(int(exponent) + len(terms) - 1, len(terms) - 1) > limits.INVERSION_EXPANSION:
        raise InputError(f"a power of a sum of delays has more than the limit of {limits.INVERSION_EXPANSION} terms")
    return _summed(
        (Add(*map(operator.mul, terms, counts)), Mul(ways, *map(pow, terms.values(), counts)))
        for counts, ways in multinomial_coefficients(len(terms), int(exponent)).items()
    )


def _summed(terms: Iterable[tuple[Expr, Expr]]) -> dict[Expr, Expr]:
    collected = defaultdict(list)
    for lag, coefficient in terms:
        collected[lag].append(coefficient)
    return {lag: Add(*coefficients) for lag, coefficients in collected.items()}
