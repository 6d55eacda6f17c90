"""Certified inversion of the derived transforms, across the kinks at multiples of T.

In the busy-period variable B, theta = (1 - B)(mu - lam B) / B, and the circle |B| = rho is an
ellipse around every singularity. Expand the transform in the delay w = exp(-theta T). With
A_j the j-th coefficient times delta, the inverse at x is the mean over the circle of

    sum over j <= x/T of A_j(B) exp(theta (x - j T)).

Covering a disc |B| <= outer with balls shows that A_j is analytic there, and bounds it by M_j.
As Re theta(B) <= theta(|B|), Cauchy's estimate on the circles of radius outer and inner bounds
the error of the N-point trapezoid rule by the sum over j and over both circles of

    M_j exp(theta(radius) (x - j T)) / (ratio^N - 1),   with ratio = outer/rho or rho/inner.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from flint import acb, acb_poly, acb_series, arb, ctx, fmpq

from derivations.stage1.first_passage import delta
from derivations.stage2.closed_form import B, transform_in_busy_period
from derivations.stage2.time_domain import delay, in_delay
from derivations.symbols import T, lam, mu, theta
from numeric import limits
from numeric.arithmetic.precision import working
from numeric.arithmetic.real import Real, plus_or_minus
from numeric.errors import InputError, InversionError
from numeric.evaluation.compiled import BALLS, compiled
from numeric.laplace.evaluators import ingredients, modified_values, nth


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
        terms = self._delays() + 1
        if not self.x:  # The initial value theorem: B = 0 is theta = infinity.
            return Real.of(acb_poly(self._coefficients(acb(0)))[0].real)
        goal = ctx.prec
        inner, rho, outer = self._radii(goal)
        bits = goal + int(self._growth(rho) / math.log(2)) + 20
        self._afford(self._nodes(goal * math.log(2), inner, rho, outer), bits)
        with working(64, terms):
            sizes = self._sizes(outer)
            largest = float(max(sizes).max(1).log())
        nodes = self._nodes(goal * math.log(2) + largest, inner, rho, outer)
        self._afford(nodes, bits)
        with working(bits, terms):
            error = arb(0)
            for radius, ratio in ((outer, outer / rho), (inner, rho / inner)):
                weighted = self._weighted([acb(size) for size in sizes], acb(radius * self._unit()))
                error += weighted.real / (arb(ratio) ** nodes - 1)
            total = arb(0)
            for node in range(nodes // 2 + 1):  # The other half are their conjugates.
                point = acb(fmpq(2 * node, nodes)).exp_pi_i() * (rho * self._unit())
                total += self._weighted(self._coefficients(point), point).real * (2 if 0 < 2 * node < nodes else 1)
            return Real.of(total / nodes + plus_or_minus(error))

    def _delays(self) -> int:
        if not self.T or self.name == "stage2-lt":
            return 0
        if self.x > self.T * limits.DELAYS:
            raise InputError(f"at / threshold is past the limit of {limits.DELAYS} for an inversion")
        return int((self.x / self.T).floor())

    def _unit(self) -> fmpq:
        """The value of B at theta = 0, where the first singularity is. Radii are fractions of it."""
        return min(fmpq(1), self.mu / self.lam)

    def _coefficients(self, point: acb) -> list[acb]:
        """The A_j at one B."""
        terms = self._delays() + 1
        w: Any = acb_series([0, 1], prec=terms) if terms > 1 else acb(0 if self.T else 1)
        *parts, weight = _integrand(self.name, self.power)(acb(self.lam), acb(self.mu), acb(self.T), point, w)
        value = weight * nth(modified_values(parts), self.k) if parts else weight
        return list(value.coeffs()) if isinstance(value, acb_series) else [acb(value)]

    def _weighted(self, coefficients: list[acb], point: acb) -> acb:
        argument = (1 - point) * (self.mu - point * self.lam) / point
        shifted = acb_poly(coefficients)((-argument * self.T).exp() if len(coefficients) > 1 else acb(0))
        return acb(shifted * (argument * self.x).exp())

    def _sizes(self, radius: fmpq) -> list[arb]:
        """The M_j. A cell is quartered until its ball is finite, and once more to tighten the bound."""
        sizes = [arb(0)] * (self._delays() + 1)
        half = radius / 2
        cells = [(-half, half, half, False), (half, half, half, False)]
        while cells:
            real, imag, half, parent_finite = cells.pop()
            if max(abs(real) - half, fmpq(0)) ** 2 + (imag - half) ** 2 > radius**2:
                continue
            spread = plus_or_minus(arb(half))
            try:
                values = self._coefficients(acb(spread + real, spread + imag) * self._unit())
                finite = all(value.is_finite() for value in values)
            except (ValueError, ZeroDivisionError):  # A power series whose leading ball holds 0.
                finite = False
            if finite and parent_finite:
                for place, value in enumerate(values):
                    sizes[place] = max(sizes[place], value.abs_upper())
            elif half < fmpq(1, 2**24):
                raise InversionError(f"{self.name} could not be bounded inside the contour")
            else:
                half /= 2
                cells += [(real + a * half, imag + b * half, half, finite) for a in (-1, 1) for b in (-1, 1)]
        return sizes

    # The rest only plans the work, in floats. The bound above holds whatever it chooses.

    def _growth(self, radius: fmpq) -> float:
        slow, fast = sorted(float(arb(rate * self.x)) for rate in (self.lam, self.mu))
        return (1 - float(radius)) * (fast / float(radius) - slow)

    def _nodes(self, nats: float, inner: fmpq, rho: fmpq, outer: fmpq) -> int:
        pairs = (outer, outer / rho), (inner, rho / inner)
        return 2 + 2 * int(max((nats + self._growth(r) + 8) / math.log(float(ratio)) for r, ratio in pairs) / 2)

    def _radii(self, goal: int) -> tuple[fmpq, fmpq, fmpq]:
        def cost(radii: tuple[fmpq, fmpq, fmpq]) -> float:
            poles = (self._delays() + self.k + 3) * -math.log(1 - float(radii[2])) * 2
            bits = goal + self._growth(radii[1]) / math.log(2)
            return self._nodes(goal * math.log(2) + poles, *radii) * _weight(bits)

        middles = [fmpq(1, 2**j) for j in range(2, 12)] + [1 - fmpq(1, 2**j) for j in range(1, 12)]
        return min(
            ((rho**a / b, rho, (2 + rho) / 3) for rho in middles for a, b in ((2, 1), (3, 1), (1, 4), (1, 32))),
            key=cost,
        )

    def _afford(self, nodes: int, bits: int) -> None:
        work = nodes * (self._delays() + 4) ** 1.3 * (self.k + 8) * _weight(bits) / 4
        if work > limits.INVERSION_WORK:
            raise InputError(
                f"this inversion needs {work:.0e} units of work, past the limit of {limits.INVERSION_WORK:.0e}; "
                "lower the digits, the rates times the time, at / threshold or k"
            )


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


def _weight(bits: float) -> float:
    """The relative cost of one multiplication."""
    return float(1 + (bits / 800) ** 1.6)


@cache
def _integrand(name: str, power: int) -> Callable[..., list[Any]]:
    """The transform times delta / theta**power, in B and the delay; for (61), its ingredients and that factor."""
    parts = [transform_in_busy_period()] if name == "stage2-lt" else ingredients(name)
    weight = delta(theta) / theta**power
    forms = [*parts, weight] if len(parts) > 1 else [parts[0] * weight]
    return compiled((lam, mu, T, B, delay), [in_delay(form) for form in forms], BALLS)
