"""A researcher's SymPy transform, made fit for a contour: cuts moved, delays taken out."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from mpmath.libmp import NoConvergence
from sympy import (
    Dummy,
    Expr,
    Poly,
    Pow,
    S,
    atan,
    cancel,
    diff,
    exp,
    factor,
    fraction,
    lcm_list,
    limit,
    log,
    oo,
    roots,
    together,
)
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from numeric import limits
from numeric.errors import InputError, InversionError
from numeric.evaluation.point import without_floats

z = Dummy("z")
"""The transform's variable, with none of the caller's assumptions."""


@dataclass(frozen=True)
class Delayed:
    """A quotient of two sums of coefficient(z) exp(-z delay), by delay. The denominator starts with 1."""

    top: dict[Expr, Expr]
    bottom: dict[Expr, Expr]

    @staticmethod
    def of(transform: Expr) -> Delayed:
        if len(transform.free_symbols) > 1:
            listed = ", ".join(sorted(map(str, transform.free_symbols)))
            raise InputError(f"the transform must have one variable, but has {listed}; substitute numbers for the rest")
        transform = without_floats(transform).xreplace(dict.fromkeys(transform.free_symbols, z))
        transform = transform.replace(lambda e: isinstance(e, HyperbolicFunction), lambda e: e.rewrite(exp))
        transform = transform.replace(lambda e: e.is_Pow and e.exp.has(z), lambda e: exp(e.exp * log(e.base)))
        transform = transform.replace(lambda e: e.is_Pow and not e.exp.is_Integer, _cut_moved)
        markers: dict[Expr, Dummy] = {}

        def split(exponent: Expr) -> Expr:
            slope = _at_infinity(exponent / z) if exponent.has(z) else S.Zero
            if not (slope.is_real and slope.is_finite):
                raise InversionError(f"exp({exponent}) is neither a delay nor of slower growth")
            if slope == 0:
                return exp(exponent)
            return exp((exponent - slope * z).expand()) * markers.setdefault(abs(slope), Dummy()) ** (
                1 if slope < 0 else -1
            )

        marked = transform.replace(exp, split)
        if not markers:
            return Delayed({S.Zero: transform}, {})
        names: dict[Expr, Dummy] = {}
        quotient = together(_hidden(marked, list(markers.values()), names))
        top, bottom = (_by_delay(part, markers, names) for part in fraction(quotient))
        first = min(bottom)
        lead = bottom.pop(first)
        if top and min(top) < first:
            raise InversionError(
                "a factor of the transform grows exponentially; if another offsets it, give the transform as a function"
            )
        return Delayed(*({lag - first: value / lead for lag, value in part.items()} for part in (top, bottom)))

    def delays(self, horizon: Expr) -> list[Expr]:
        """The delays of the expansion, up to the horizon."""
        found: set[Expr] = set()
        frontier = set(self.top)
        while frontier := {lag for lag in frontier if lag <= horizon} - found:
            found |= frontier
            if len(found) > limits.DELAYS:
                raise InputError(f"more than the limit of {limits.DELAYS} delays fit into this time")
            frontier = {lag + step for lag in frontier for step in self.bottom}
        return sorted(found)

    def has_ended(self, time: Expr) -> bool:
        """Rational terms whose poles all cancel, as in (1 - exp(-z)) / z, are 0 once the last delay has passed."""
        if self.bottom or len(self.top) < 2 or not all(c.is_rational_function(z) for c in self.top.values()):
            return False
        bottom = lcm_list([fraction(together(value))[1] for value in self.top.values()])
        top = sum(cancel(value * bottom) * exp(-z * lag) for lag, value in self.top.items())
        poles = roots(bottom, z)
        return bool(
            time >= max(self.top)
            and all(_at_infinity(value) == 0 for value in self.top.values())
            and sum(poles.values()) == Poly(bottom, z).degree()
            and all(diff(top, z, order).subs(z, pole).expand() == 0 for pole in poles for order in range(poles[pole]))
        )

    def ingredients(self) -> list[Expr]:
        return [*self.top.values(), *self.bottom.values()]

    def expansion(self, delays: list[Expr]) -> Any:
        """Long division: a function from the ingredients' values to the coefficient at each delay."""
        place = {lag: index for index, lag in enumerate(delays)}
        own = [list(self.top).index(lag) if lag in self.top else None for lag in delays]
        links = [
            [
                (len(self.top) + which, place[lag - step])
                for which, step in enumerate(self.bottom)
                if lag - step in place
            ]
            for lag in delays
        ]

        def coefficients(values: list[Any]) -> list[Any]:
            found: list[Any] = []
            for start, earlier in zip(own, links, strict=True):
                found.append((0 if start is None else values[start]) - sum(values[a] * found[b] for a, b in earlier))
            return found

        return coefficients

    def singularities(self) -> list[complex]:
        """Those that can be read off: the roots of polynomials under a division, a root or a logarithm."""
        found = []
        for part in self.ingredients():
            bases = [power.base for power in part.atoms(Pow) if not (power.exp.is_Integer and power.exp > 0)]
            bases += [call.args[0] for call in part.atoms(log)] + [1 + c.args[0] ** 2 for c in part.atoms(atan)]
            for polynomial in (p for base in bases for p in fraction(together(base))):
                if polynomial.has(z) and polynomial.is_polynomial(z):
                    try:
                        found += [complex(root) for root in Poly(polynomial, z).sqf_part().nroots(maxsteps=500)]
                    except NoConvergence:
                        raise InversionError(f"the roots of {polynomial} could not be located") from None
        return found


def _at_infinity(function: Expr) -> Expr:
    far = Dummy(positive=True)
    return limit(S(function).xreplace({z: far}), far, oo)


def _cut_moved(power: Pow) -> Expr:
    """Write p(z)**a as (z - c)**(n a) (p(z) / (z - c)**n)**a, whose cuts stay near the roots of p."""
    if not power.base.is_rational_function(z) or not power.base.has(z):
        return power
    top, bottom = (Poly(part, z) for part in fraction(together(power.base)))
    order = top.degree() - bottom.degree()
    if abs(order) < 2 or not (top.LC() / bottom.LC()).is_positive:
        return power
    shifted = (
        z + sum(sign * p.nth(p.degree() - 1) / p.LC() for sign, p in ((1, top), (-1, bottom)) if p.degree()) / order
    )
    return shifted ** (order * power.exp) * (power.base / shifted**order) ** power.exp


def _hidden(expression: Expr, markers: Collection[Dummy], names: dict[Expr, Dummy]) -> Expr:
    """Give a letter to each part that holds no delay, so that the algebra on the rest stays small."""
    if expression.is_Rational or expression in markers:
        return expression
    if not expression.has(*markers):
        coefficient, rest = expression.as_coeff_Mul()
        return coefficient * names.setdefault(rest, Dummy())
    if not (expression.is_Add or expression.is_Mul or (expression.is_Pow and expression.exp.is_Integer)):
        raise InversionError("a delay stands inside another function; only a rational function of delays is expanded")
    return expression.func(*(_hidden(part, markers, names) for part in expression.args))


def _by_delay(polynomial: Expr, markers: dict[Expr, Dummy], names: dict[Expr, Dummy]) -> dict[Expr, Expr]:
    collected: dict[Expr, Expr] = {}
    for powers, value in Poly(polynomial, *markers.values()).terms():
        lag = sum(power * size for power, size in zip(powers, markers, strict=True))
        collected[lag] = collected.get(lag, 0) + value
    meanings = {letter: part for part, letter in names.items()}
    revealed = {lag: factor(value).xreplace(meanings) for lag, value in collected.items()}
    return {lag: value for lag, value in revealed.items() if value != 0}
