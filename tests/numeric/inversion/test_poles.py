"""Poles that are faint on the first line, and that exp(p t) makes large."""

import pytest
from mpmath import mp
from sympy import Rational, exp, sqrt
from sympy.abc import s

from numeric import InversionError, invert, limits

ROOT, FAINT = sqrt(s), Rational(1, 10**120)


def diffusion(a, b, t):
    """The inverse of exp(-a sqrt(s)) / (sqrt(s) (sqrt(s) - b)): Abramowitz and Stegun, 29.3.90."""
    return mp.exp(b * b * t - a * b) * mp.erfc(a / (2 * mp.sqrt(t)) - b * mp.sqrt(t))


def integrated(pole, times, t):
    """The inverse of 1 / ((s - pole) s**times)."""
    return mp.hyp1f1(1, times + 1, pole * t) * t**times / mp.factorial(times)


PAIRS = {
    "where the transform has faded": (exp(-5 * ROOT) / (ROOT * (ROOT - 25)), "1", lambda t: diffusion(5, 25, t)),
    "the same in a function": (lambda z: 1 / ((z - 1) * z**24), "1000", lambda t: integrated(1, 24, t)),
    "far along the real axis": (lambda z: 1 / z + 1 / (z - 10**6), "2", lambda t: 1 + mp.exp(10**6 * t)),
    "in a small term": (1 / s + FAINT / (ROOT * (ROOT - 25)), "1", lambda t: 1 + diffusion(0, 25, t) / 10**120),
    "a complex pair in a small term": (
        1 / s + FAINT / (ROOT * ((ROOT - 20) ** 2 + 1)),
        "1",
        lambda t: 1 + diffusion(0, mp.mpc(20, 1), t).imag / 10**120,
    ),
    "in a small term of a function": (
        lambda z: 1 / z + 1 / (z - 200) / 10**60,
        "1",
        lambda t: 1 + mp.exp(200 * t) / 10**60,
    ),
    "a zero is no pole": (lambda z: (z - 2) / z**24, "1e5", lambda t: integrated(0, 22, t) - 2 * integrated(0, 23, t)),
}


@pytest.mark.parametrize("name", PAIRS)
def test_a_faint_pole_is_found(name, check):
    check(*PAIRS[name], digits=20)


def test_a_complex_pair_where_a_function_has_faded_is_not_passed_over(monkeypatch):
    monkeypatch.setattr(limits, "INVERSION_REACH", 30)
    with pytest.raises(InversionError, match="no contour within the limit"):
        invert(lambda z: 1 / (((z - 1) ** 2 + 1) * z**24), 1000)
