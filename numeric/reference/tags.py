"""The hard cases. A tag is a property of a point, so it applies to anyone's rows, not only to ours."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from flint import fmpq

from numeric.arithmetic.inputs import exact_complex
from numeric.reference.points import Point, number

HARD_CASES = {
    "near-equal-rates": "cancellation in lam - mu and 1 - exp(-(lam - mu) gamma); use expm1, or a series",
    "equal-rates": "the general formula is 0/0 at lam = mu, and needs its limit",
    "overflow": "exp((lam - mu) gamma), or exp(delta T), overflows; divide it out first",
    "large-rates": "Bessel functions overflow, or a fixed number of inversion nodes is too few",
    "far-tail": "a small probability is found as 1 minus a large one, or by (3), or to absolute accuracy only",
    "kink": "a Laplace inversion is run across the kink at a multiple of T; expand in the delay",
    "branch-cut": "the principal root of s^2 - 4 lam mu is the wrong branch; use s sqrt(1 - 4 lam mu / s^2)",
}
"""The tags that can be blamed for where rows fail, each with the mistake that it catches."""

MEANINGS = HARD_CASES | {f"misprint-eq{n}": f"the value rests on ({n}), which the errata correct" for n in (14, 52)}
"""With the tags that only say which equations a value rests on. What a misprint does to it is for a `Suspect`."""

MISTAKES = MEANINGS  # The name under which it was released.

_USES_EQ14 = ("upcross-lt", "busy-lt", "busy-given-lt", "modified-lt", "stage2-lt")
_HAS_KINKS = ("residual-cdf", "busy-cdf", "modified-cdf", "age-cdf", "age-pdf")


def tags(point: Point, value: Decimal) -> Iterator[str]:
    """The tags of a valid point, given the size of its true value."""
    name = point["quantity"]
    lam, mu, gamma, T, x = (number(point, key) for key in ("supply", "demand", "shelf_life", "threshold", "at"))
    theta, time = exact_complex("theta", point.get("theta", "0")), max(gamma, x + T)
    if lam == mu and not any(theta):
        yield "equal-rates"
    if 0 < abs(lam - mu) < mu / 500:
        yield "near-equal-rates"
    if mu and (abs(lam - mu) * time > 700 or abs(theta.real) * T > 700):
        yield "overflow"
    elif min(lam, mu) * time > 2000:
        yield "large-rates"
    if 0 < value < Decimal("1e-8"):
        yield "far-tail"
    if "batch" in point:  # The rest are traps in the paper's own transforms.
        return
    multiple = (x / T + fmpq(1, 2)).floor() if T else 0
    if (
        name in _HAS_KINKS
        and T
        and x
        and abs(x - multiple * T) <= T * fmpq(1, 100)
        and (multiple == 1 or name[:3] != "age")
    ):
        yield "kink"
    if name == "stage2-lt" and lam + mu + theta.real < 0:
        yield "branch-cut"
    elif name in _USES_EQ14 and T and any(theta):
        yield "misprint-eq14"
    if name == "modified-lt" and (theta.imag or theta.real != mu):
        yield "misprint-eq52"
