"""Transforms that are inverted on a vertical line, as expressions and as functions."""

import random

import flint
import pytest
from mpmath import mp
from sympy import (
    Ci,
    Ei,
    Rational,
    Si,
    Symbol,
    atan,
    besselk,
    cos,
    elliptic_k,
    erfc,
    exp,
    expint,
    gamma,
    log,
    meijerg,
    pi,
    polygamma,
    sin,
    sqrt,
    tanh,
)

from derivations import theta
from numeric import BloodBank, invert

s, HALF = Symbol("s"), Rational(1, 2)


def stable_density(index, t):
    terms = ((-1) ** n * mp.gamma(n * index + 1) / mp.factorial(n) * mp.sinpi(n * index) for n in range(1, 400))
    return -sum(term / t ** (n * index + 1) for n, term in enumerate(terms, 1)) / mp.pi


def mittag_leffler(index, t):
    return sum((-1) ** n * t ** (index * (n + 1) - 1) / mp.gamma(index * (n + 1)) for n in range(200))


PAIRS = {
    "a well function": (besselk(0, sqrt(s)) / (2 * pi * s), "1", lambda t: mp.e1(1 / (4 * t)) / (4 * mp.pi)),
    "a stable law": (exp(-(s ** Rational(7, 10))), "1", lambda t: stable_density(mp.mpf("0.7"), t)),
    "cuts up the imaginary axis": (pi / 2 - atan(s), "1", lambda t: mp.sin(t) / t),
    "logarithms that cancel": (log(s**2 + 1) - 2 * log(s), "1", lambda t: 2 * (1 - mp.cos(t)) / t),
    "the same at a tiny time": (log(s**2 + 1) - 2 * log(s), "1e-10", lambda t: 4 * mp.sin(t / 2) ** 2 / t),
    "growth that offsets a delay": (exp(s) * expint(1, s), "1", lambda t: 1 / (1 + t)),
    "Ei on its cut": (exp(s) * Ei(-s), "1000", lambda t: -1 / (1 + t)),
    "sine integrals": (Ci(s) * sin(s) + (pi / 2 - Si(s)) * cos(s), "100", lambda t: 1 / (1 + t**2)),
    "an impulse at 0": (sqrt(s), "1", lambda t: -1 / (2 * mp.sqrt(mp.pi))),
    "an elliptic integral": (2 / (pi * s) * elliptic_k(-4 / s**2), "1", lambda t: mp.j0(t) ** 2),
    "a logarithm": (log(s) / s, "2", lambda t: -mp.euler - mp.log(t)),
    "160 periods": (1 / sqrt(s**2 + 1), "1000", mp.j0),
    "at time 0": (1 / sqrt(s**2 + 1), "0", lambda t: 1),
    "a branch point on the right": (1 / sqrt(s**2 - 1), "50", lambda t: mp.besseli(0, t)),
    "the same at a huge time": (1 / sqrt(s - 3), "1e9", lambda t: mp.exp(3 * t) / mp.sqrt(mp.pi * t)),
    "far down a decay": (1 / (s + 1) ** pi, "1e12", lambda t: t ** (mp.pi - 1) * mp.exp(-t) / mp.gamma(mp.pi)),
    "a pole on the right that no polynomial shows": (
        1 / (sqrt(s) - 2),
        "10",
        lambda t: 1 / mp.sqrt(mp.pi * t) + 2 * mp.exp(4 * t) * mp.erfc(-2 * mp.sqrt(t)),
    ),
    "a fractional oscillator": (1 / (s ** Rational(3, 2) + 1), "5", lambda t: mittag_leffler(mp.mpf(1.5), t)),
    "a value of 1e-110": (exp(-sqrt(s)) / s, "0.001", lambda t: mp.erfc(1 / (2 * mp.sqrt(t)))),
    "a Gaussian": (exp(s**2 / 4) * erfc(s / 2), "2", lambda t: 2 * mp.exp(-(t**2)) / mp.sqrt(mp.pi)),
    "a row of poles": (polygamma(1, s), "1", lambda t: t / (1 - mp.exp(-t))),
    "gamma functions": (gamma(s) / gamma(s + HALF), "1", lambda t: 1 / mp.sqrt(mp.pi * (1 - mp.exp(-t)))),
    "heat in a rod": (tanh(sqrt(s)) / sqrt(s), "1", lambda t: mp.jtheta(2, 0, mp.exp(-(mp.pi**2) * t))),
    "a function that only mpmath has": (meijerg([[], []], [[0], []], 1 / s) / s, "1", lambda t: mp.j0(2)),
    "before a wave front": (exp(-sqrt(s**2 + 1)) / sqrt(s**2 + 1), "0.5", lambda t: 0),
    "at the front": (exp(-sqrt(s**2 + 1)) / sqrt(s**2 + 1), "1", lambda t: 1),
    "behind the front": (exp(-sqrt(s**2 + 1)) / sqrt(s**2 + 1), "2", lambda t: mp.j0(mp.sqrt(t**2 - 1))),
    "just after a delay": ((1 + exp(-s)) / sqrt(s), "1.000001", lambda t: (t**-0.5 + (t - 1) ** -0.5) / mp.pi**0.5),
    "a jump on top of a curve": (1 / sqrt(s) + exp(-s) / (s + 1), "1", lambda t: 1 / mp.sqrt(mp.pi) + 1),
    "a delay inside erfc": (erfc(sqrt(s)), "2", lambda t: 1 / (mp.pi * t * mp.sqrt(t - 1))),
    "a loop of delays": (
        1 / (sqrt(s) + exp(-s)),
        "5.5",
        lambda t: sum((-1) ** n * (t - n) ** ((n - 1) / 2) / mp.gamma((n + 1) / 2) for n in range(6)),
    ),
    "a function, far down a decay": (lambda z: 1 / (z + 1), "500", lambda t: mp.exp(-t)),
    "a function with a pole on the right": (lambda z: 1 / (z - 3), "20", lambda t: mp.exp(3 * t)),
    "a faint delay in a function": (
        lambda z: 1 / z + mp.exp(-z / 50) / z**7 / 10**18,
        "2",
        lambda t: 1 + (t - mp.mpf("0.02")) ** 6 / 720 / 10**18,
    ),
    "a function with cuts": (lambda z: 1 / mp.sqrt(z**2 + 1), "2", mp.j0),
    "a function with distant poles": (lambda z: 1 / z + 1 / (z**2 + 10**4), "2", lambda t: 1 + mp.sin(200) / 100),
    "a function that cancels": (lambda z: mp.sqrt(z + 1) - mp.sqrt(z), "1", lambda t: (1 - 1 / mp.e) / 2 / mp.pi**0.5),
}


@pytest.mark.parametrize("name", PAIRS)
def test_known_pairs(name, check):
    assert not check(*PAIRS[name]).certified


@pytest.mark.parametrize("digits", [1, 300])
def test_few_digits_and_many(digits, check):
    check(exp(-1 / s) / sqrt(s), 3, lambda t: mp.cos(2 * mp.sqrt(t)) / mp.sqrt(mp.pi * t), digits)


@pytest.mark.parametrize("seed", range(6))
def test_faint_poles_that_a_function_hides_are_found(seed, check):
    draw = random.Random(seed)
    faintness, damping, height = 10 ** draw.randrange(14), draw.randrange(-5, 10), draw.randrange(100, 400)

    def transform(z):
        return 1 / z**2 + (z + damping) / ((z + damping) ** 2 + height**2) / faintness

    check(transform, 1, lambda t: t + mp.exp(-damping * t) * mp.cos(height * t) / faintness, 20)


def test_it_is_right_at_the_kink_where_mpmath_is_not():
    bank = BloodBank("2.5", 2, threshold=1)
    transform = bank.transform("busy")
    assert str(invert(transform.expression / theta, 1, 20)) == str(bank.busy_cdf(1, 20))
    with mp.workdps(20):
        naive = mp.invertlaplace(lambda argument: transform(argument) / argument, 1, method="cohen")
        assert abs(naive - mp.mpf(bank.busy_cdf(1))) > 1e-6


def test_a_tie_ends_and_its_error_covers_both_neighbours():
    result = invert(lambda z: 1 / (8 * z), 1, 2)
    assert str(result) == "0.12"
    assert result.error > 0.005


@pytest.mark.parametrize("transform", [1 / sqrt(s), lambda z: 1 / mp.sqrt(z), meijerg([[], []], [[0], []], 1 / s) / s])
def test_the_callers_precision_neither_matters_nor_changes(transform):
    usual = invert(transform, 2)
    with mp.workprec(10), flint.ctx.workprec(11):
        found = invert(transform, 2)
        assert (mp.prec, flint.ctx.prec) == (10, 11)
    assert str(found) == str(usual)
