"""Rational transforms, with and without delays: every result is certified."""

import random
from fractions import Fraction

import pytest
from mpmath import mp
from sympy import I, Integral, Product, Rational, S, Sum, acos, cosh, exp, pi, sqrt, symbols, tanh

from numeric import InversionError, invert

s, k, x = symbols("s k x")


def irwin_hall(n, t):
    return sum((-1) ** j * mp.binomial(n, j) * (t - j) ** (n - 1) for j in range(int(t) + 1)) / mp.factorial(n - 1)


PAIRS = {
    "before a delay": (exp(-s) / (s * (s + 1)), "0.5", lambda t: 0),
    "at a kink": (exp(-s) / (s * (s + 1)), "1", lambda t: 0),
    "after a delay": (exp(-s) / (s * (s + 1)), "1.5", lambda t: 1 - mp.exp(1 - t)),
    "at a jump given as a float": (exp(-0.1 * s) / (s + 1), "0.1", lambda t: 1),
    "at time 0": ((2 * s + 1) / (3 * s**2 + 5), "0", lambda t: mp.mpf(2) / 3),
    "far down a decay": (1 / (s + 1), "1e9", lambda t: mp.exp(-t)),
    "a double pole on the right": (1 / (s - 2) ** 2, "3000", lambda t: t * mp.exp(2 * t)),
    "a tiny time": (1 / (s**2 * (s**2 + 1)), "1e-100", lambda t: t**3 / 6),
    "a million periods": (s / (s**2 + 10**12), "7", lambda t: mp.cos(10**6 * t)),
    "a faint oscillation": (1 / s + Rational(1, 10**15) / (s**2 + 2500), "2", lambda t: 1 + mp.sin(100) / 50 / 10**15),
    "poles 1e-500 apart": (1 / ((s + 1) * (s + 1 + Rational(1, 10**500))), "1", lambda t: mp.exp(-t)),
    "a pole of order 60": (1 / (s * (s + 1) ** 60), "60", lambda t: mp.gammainc(60, 0, t, regularized=True)),
    "a double root in radicals": (1 / (s**2 + 2 * sqrt(2) * s + 2), "3", lambda t: t * mp.exp(-mp.sqrt(2) * t)),
    "roots of unity": (s**6 / (s**7 - 1), "2", lambda t: sum(t ** (7 * n) / mp.factorial(7 * n) for n in range(15))),
    "conjugate terms": (1 / (s + I) + 1 / (s - I), "1", lambda t: 2 * mp.cos(t)),
    "an impulse at 0": (s**2 / (s + 1), "1", lambda t: mp.exp(-t)),
    "only impulses": (s + exp(-s), "2", lambda t: 0),
    "zero": (S.Zero, "1", lambda t: 0),
    "a zero of the sine": (pi / (s**2 + pi**2), "3", lambda t: 0),
    "a zero of a ramp": ((s - 1) / (s**2 + 2 * s + 1), "0.5", lambda t: 0),
    "a staircase at a step": (1 / (s * (1 - exp(-s))), "3", lambda t: 4),
    "a square wave, off": (1 / (s * (1 + exp(-s))), "999.5", lambda t: 0),
    "a square wave at a jump": (tanh(s) / s, "2", lambda t: -1),
    "reflections": (1 / (s * cosh(s)), "2", lambda t: 2),
    "delays with no common unit": ((exp(-s) + exp(-sqrt(2) * s)) / s**2, "2", lambda t: 2 * t - 1 - mp.sqrt(2)),
    "a delay written as a power": (2**-s / s**2, "1", lambda t: t - mp.log(2)),
    "past a triangle": ((1 - exp(-s)) ** 2 / s**2, "3", lambda t: 0),
    "a sum of 30 uniforms": ((1 - exp(-s)) ** 30 / s**30, "14.5", lambda t: irwin_hall(30, t)),
    "a delay equation": (1 / (s + exp(-s)), "2.5", lambda t: 1 - (t - 1) + (t - 2) ** 2 / 2),
    "a divisor whose first term cancels": (exp(-s) / ((s + exp(-s)) * (s + 1) - s * (s + 1)), "1", lambda t: 1 / mp.e),
    "a Poisson law": (exp(exp(-s) - 1) / s, "2", lambda t: mp.mpf(5) / 2 / mp.e),
    "a root of a delay": (sqrt(1 + exp(-s)) / s, "2", lambda t: 1 + 1 / 2 - 1 / 8),
    "a constant sum": (Sum(1 / k, (k, 1, 3)) / s, "1", lambda t: mp.mpf(11) / 6),
    "a sum of poles": (Sum(1 / (s + k), (k, 1, 3)), "1", lambda t: mp.exp(-1) + mp.exp(-2) + mp.exp(-3)),
    "a sum of delays": (Sum(exp(-k * s) / s, (k, 0, 9)), "2.5", lambda t: 3),
    "a product of poles": (Product(k / (s + k), (k, 1, 8)) / s, "1", lambda t: (1 - mp.exp(-t)) ** 8),
    "a constant integral": (Integral(exp(-(x**2)), (x, 0, 1)) / s, "1", lambda t: mp.sqrt(mp.pi) * mp.erf(1) / 2),
}


@pytest.mark.parametrize("name", PAIRS)
def test_known_pairs(name, check):
    assert check(*PAIRS[name]).certified


@pytest.mark.parametrize("seed", range(8))
def test_a_random_fraction_agrees_with_the_matrix_exponential(seed, check):
    draw = random.Random(seed)
    size = draw.randint(2, 5)
    top, bottom = ([draw.randint(-4, 4) or 1 for _ in range(size)] for _ in range(2))
    transform = sum(a * s**j for j, a in enumerate(top)) / sum(a * s**j for j, a in enumerate([*bottom, 1]))
    companion = mp.matrix([*([int(j == i + 1) for j in range(size)] for i in range(size - 1)), [-a for a in bottom]])
    check(transform, "1.5", lambda t: mp.fdot(top, mp.expm(companion * t).column(size - 1)))


@pytest.mark.parametrize(("transform", "at"), [(1 / (8 * s), 1), ((1 - exp(-s)) / s**2, "0.125"), (1 / s**3, "0.5")])
def test_a_tie_goes_to_even(transform, at):
    assert str(invert(transform, at, 2)) == "0.12"


def test_an_exact_value_has_no_error():
    assert invert((1 - exp(-s)) ** 2 / s**2, Fraction(3, 2)).error == 0


@pytest.mark.parametrize(("reversed_range", "empty"), [(Sum(k, (k, 3, 0)), 0), (Product(k + 1, (k, 4, 1)), 1)])
def test_a_reversed_range_is_empty(reversed_range, empty, check):
    check((2 + reversed_range) / s, 1, lambda t: mp.mpf(2 + empty))


@pytest.mark.parametrize("transform", [sqrt(exp(-s) + exp(-2 * s)) / s, acos(1 - exp(-s)) / s])
def test_a_branch_point_in_the_delay_is_not_taken_for_a_later_start(transform):
    """Both inverses jump at 1/2, though the transforms show only whole delays."""
    with pytest.raises(InversionError, match="delay"):
        invert(transform, "0.7")
