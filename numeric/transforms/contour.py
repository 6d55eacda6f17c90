"""Certified inversion of the derived transforms, across the kinks at multiples of T.

In the busy-period variable B, theta = (1 - B)(mu - lam B) / B, and the circle |B| = rho is an
ellipse around every singularity. Expand the transform in the delay w = exp(-theta T). With
A_j the j-th coefficient times delta, the inverse at x is the mean over the circle of

    sum over j <= x/T of A_j(B) exp(theta (x - j T)).

Covering a disc |B| <= outer with balls shows that A_j is analytic there, so that its bound M_j
on the rim holds inside too. As Re theta(B) <= theta(|B|), Cauchy's estimate on the circles of radius
outer and inner bounds the error of the N-point trapezoid rule by the sum over j and over both circles of

    M_j exp(theta(radius) (x - j T)) / (ratio^N - 1),   with ratio = outer/rho or rho/inner.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import Any

from flint import acb, acb_poly, acb_series, arb, ctx, fmpq

from numeric import limits
from numeric.arithmetic.exact import Exact, IrrationalError
from numeric.arithmetic.inputs import as_float
from numeric.arithmetic.precision import steadily
from numeric.arithmetic.real import Real, plus_or_minus
from numeric.errors import DisturbedError, InputError, InversionError
from numeric.running.progress import afford, tracked
from numeric.transforms.evaluators import modified_value
from numeric.transforms.forms import form

_COVERING_BITS, _SMALLEST_CELL = 64, fmpq(1, 2**24)
_GUARD_BITS, _SPARE_NATS = 20, 8
_OVERHEAD_IN_DELAYS, _OVERHEAD_IN_SYSTEMS = 4, 8
"""The fixed cost of a node, counted in delays and in modified systems."""


@dataclass(frozen=True)
class Inversion:
    """The inverse of a named transform over theta**power: 0 for the density, 1 for the cdf."""

    name: str
    lam: fmpq
    mu: fmpq
    T: fmpq
    x: fmpq
    k: int = 0
    power: int = 1

    def value(self) -> Real:
        """A ball whose radius is about the current precision, in absolute terms."""
        if not self.x:
            return self._initial_value()
        goal = ctx.prec
        with ctx.workprec(goal):  # Each step below sets its own precision, so a change between them does no harm.
            return self._trapezoid_rule(goal)

    def _trapezoid_rule(self, goal: int) -> Real:
        terms = self._delays + 1
        inner, rho, outer = radii = self._radii(goal)
        self._afford(self._expected_work(goal, radii))
        bits, sizes = self._bits(goal, rho), self._sizes(outer)
        nodes = self._nodes(goal * math.log(2) + float(max(sizes).max(1).log()), *radii)
        self._afford(self._work(nodes, bits) / 4)  # The estimate has passed, so stop only if it was far too low.

        def error() -> arb:
            bound = arb(0)
            for radius, ratio in ((outer, outer / rho), (inner, rho / inner)):
                weighted = self._weighted([acb(size) for size in sizes], acb(radius * self._unit))
                bound += weighted.real / (arb(ratio) ** nodes - 1)
            return plus_or_minus(bound)

        def with_node(total: arb, node: int) -> arb:
            point = acb(fmpq(2 * node, nodes)).exp_pi_i() * (rho * self._unit)
            weight = fmpq(2 if 0 < 2 * node < nodes else 1, nodes)  # The other half of the nodes are their conjugates.
            return total + self._weighted(self._coefficients(point), point).real * weight

        total = steadily(error, bits)
        for node in tracked("nodes", range(nodes // 2 + 1)):
            total = steadily(partial(with_node, total, node), bits, terms)
        return Real.of(total)

    def _initial_value(self) -> Real:
        """The initial value theorem: B = 0 is theta = infinity. Under LIFO the value is rational."""
        with suppress(IrrationalError):
            inputs = map(Exact.of, (self.lam, self.mu, self.T, 0, 0 if self.T else 1))
            return Real(Exact.of(self._integrand(*inputs, exact=True)).rational())
        return Real.of(self._coefficients(acb(0))[0].real)

    @cached_property
    def _delays(self) -> int:
        if not self.T or self.name == "stage2-lt":
            return 0
        if self.x > self.T * limits.DELAYS:
            raise InputError(f"at / threshold is past the limit of {limits.DELAYS} for an inversion")
        return int((self.x / self.T).floor())

    @cached_property
    def _unit(self) -> fmpq:
        """The value of B at theta = 0, where the first singularity is. Radii are fractions of it."""
        return min(fmpq(1), self.mu / self.lam)

    def _coefficients(self, point: acb) -> list[acb]:
        """The A_j at one B."""
        terms = self._delays + 1
        w: Any = acb_series([0, 1], prec=terms) if terms > 1 else acb(0 if self.T else 1)
        try:
            value = self._integrand(acb(self.lam), acb(self.mu), acb(self.T), point, w)
        except (ValueError, ZeroDivisionError):  # A power series whose leading ball holds 0.
            return [acb("nan")]
        if not isinstance(value, acb_series):
            return [acb(value)]
        if value.prec < terms:  # Every operation cuts a series at ctx.cap, and the series remembers the shortest cut.
            raise DisturbedError
        return list(value.coeffs())

    def _integrand(self, *inputs: Any, exact: bool = False) -> Any:
        """The transform times delta / theta**power, at lam, mu, T, B and the delay."""
        *parts, weight = self._form(exact)(*inputs)
        return weight * modified_value(parts, self.k) if parts else weight

    def _form(self, exact: bool = False) -> Callable[..., list[Any]]:
        return form(f"{self.name}-integrand-{self.power}", exact=exact)

    def _weighted(self, coefficients: list[acb], point: acb) -> acb:
        argument = (1 - point) * (self.mu - point * self.lam) / point
        shifted = acb_poly(coefficients)((-argument * self.T).exp() if len(coefficients) > 1 else acb(0))
        return acb(shifted * (argument * self.x).exp())

    def _sizes(self, radius: fmpq) -> list[arb]:
        """The M_j."""
        sizes = [arb(0)] * (self._delays + 1)
        for values in tracked("bounds", self._covering(radius)):
            for place, value in enumerate(values):
                sizes[place] = max(sizes[place], value.abs_upper())
        return sizes

    def _covering(self, radius: fmpq) -> Iterator[list[acb]]:
        """Show that the A_j are analytic on the disc, and give them on its rim, where they are largest.

        A cell is quartered until no divisor can vanish on it; on the rim, once more to tighten the bound.
        """
        half = radius / 2
        cells = [(-half, half, half, False), (half, half, half, False)]
        while cells:
            real, imag, half, parent_regular = cells.pop()
            if max(abs(real) - half, fmpq(0)) ** 2 + (imag - half) ** 2 > radius**2:
                continue
            spread = plus_or_minus(arb(half))
            cell = acb(spread + real, spread + imag) * self._unit
            regular = steadily(partial(self._is_regular, cell), _COVERING_BITS)
            if regular and (abs(real) + half) ** 2 + (imag + half) ** 2 < radius**2:
                continue
            if regular and parent_regular:
                values = steadily(partial(self._coefficients, cell), _COVERING_BITS, self._delays + 1)
                if all(value.is_finite() for value in values):
                    yield values
                    continue
            if half < _SMALLEST_CELL:
                raise InversionError(f"{self.name} could not be bounded inside the contour")
            half /= 2
            cells += [(real + a * half, imag + b * half, half, regular) for a in (-1, 1) for b in (-1, 1)]

    def _is_regular(self, cell: acb) -> bool:
        """A power series divides only by its constant term, and (61) only by whole numbers. So try the delay 0."""
        parts = self._form()(acb(self.lam), acb(self.mu), acb(self.T), cell, acb(0 if self.T else 1))
        return all(acb(part).is_finite() for part in parts)

    # The rest only plans the work, in floats. The bound above holds whatever it chooses.

    def work(self, goal: int) -> float:
        """An estimate, made at once, for a precision in bits."""
        return self._expected_work(goal, self._radii(goal))

    def _expected_work(self, goal: int, radii: tuple[fmpq, fmpq, fmpq]) -> float:
        log_size = (self._delays + self.k + 3) * -math.log(1 - float(radii[2])) * 2  # A pole at the unit, for each.
        return self._work(self._nodes(goal * math.log(2) + log_size, *radii), self._bits(goal, radii[1]))

    def _work(self, nodes: int, bits: int) -> float:
        """A rough model of the time: a product costs more with the precision, and a series with its length."""
        one_product = 1 + (bits / 800) ** 1.6
        delays, systems = self._delays + _OVERHEAD_IN_DELAYS, self.k + _OVERHEAD_IN_SYSTEMS
        return float(nodes * delays**1.3 * systems * one_product / 4)

    def _bits(self, goal: int, rho: fmpq) -> int:
        return goal + int(self._growth(rho) / math.log(2)) + _GUARD_BITS

    @cached_property
    def _counts(self) -> list[float]:
        return sorted(as_float(rate * self.x) for rate in (self.lam, self.mu))

    def _growth(self, radius: fmpq) -> float:
        slow, fast = self._counts
        return (1 - float(radius)) * (fast / float(radius) - slow)

    def _nodes(self, nats: float, inner: fmpq, rho: fmpq, outer: fmpq) -> int:
        pairs = (outer, outer / rho), (inner, rho / inner)
        needed = max((nats + self._growth(r) + _SPARE_NATS) / math.log(float(ratio)) for r, ratio in pairs)
        return 2 * (int(needed / 2) + 1)  # The next even number.

    def _radii(self, goal: int) -> tuple[fmpq, fmpq, fmpq]:
        middles = [fmpq(1, 2**j) for j in range(2, 12)] + [1 - fmpq(1, 2**j) for j in range(1, 12)]
        return min(
            ((rho**a / b, rho, (2 + rho) / 3) for rho in middles for a, b in ((2, 1), (3, 1), (1, 4), (1, 32))),
            key=partial(self._expected_work, goal),
        )

    def _afford(self, work: float) -> None:
        inputs = []
        if self.k > _OVERHEAD_IN_SYSTEMS:
            inputs.append("k")
        if self._delays > _OVERHEAD_IN_DELAYS:
            inputs.append("at / threshold")
        inputs.append("the rates times the time")
        afford(work, limits.INVERSION_WORK, f"lower {', '.join(inputs)} or the digits")


class Inverted:
    """The Stage 2 law by inversion of the lambdified closed form: the route of `--method inversion`."""

    def __init__(self, lam: fmpq, mu: fmpq, T: fmpq) -> None:
        self.scale = Real.of(1)
        self._at = cache(lambda x, power: Inversion("stage2-lt", lam, mu, T, x, power=power).value())

    def cdf(self, x: fmpq) -> Real:
        return self._at(x, 1)

    def pdf(self, x: fmpq) -> Real:
        return self._at(x, 0)

    def integral(self, x: fmpq) -> Real:
        return self._at(x, 2)
