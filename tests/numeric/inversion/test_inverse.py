import math

import numpy
import pytest
from mpmath import mp
from sympy import (
    Abs,
    EulerGamma,
    Function,
    I,
    Integral,
    Rational,
    Sum,
    besseli,
    exp,
    gamma,
    log,
    oo,
    sin,
    sqrt,
    symbols,
    tan,
    zoo,
)

from numeric import InputError, InversionError, invert, limits

s, k, x = symbols("s k x")
CASES = {
    "a delay in a function": (lambda z: mp.exp(-z) / z, "as a delay does"),
    "a short, smooth delay in a function": (lambda z: 1 / z + mp.exp(-z / 50) / z**7, "as a delay does"),
    "the end of a bounded range": (exp(-s) * besseli(0, s), "end of a law's bounded range"),
    "a delay between two others": (sqrt(exp(-s) + exp(-2 * s)) / s, "as a delay does"),
    "a result in floats": (lambda z: 1 / complex(z), "machine floats"),
    "a step in floats": (lambda z: mp.mpf(math.atan(1 / abs(z))) / z, "machine floats"),
    "a complex function": (lambda z: 1 / (z + 1j), "not real"),
    "a complex part that fades": (1 / s + I / s**5, "not real"),
    "a function that fails": (lambda z: [][0], "IndexError"),
    "hidden poles out of reach": (lambda z: 1 / z + z / (z**2 + 10**24), "no contour within the limit"),
    "hidden poles far to the right": (lambda z: 1 / z + 1 / ((z - 10**6) ** 2 + 1), "no contour within the limit"),
    "poles without end to the right": (tan(s), "no contour within the limit"),
    "branch points out of reach": (1 / sqrt(s**2 + 10**12), "singular at a height of 1.00e\\+6"),
    "an advance": (exp(s) / s, "grows exponentially to the right"),
    "the gamma function": (gamma(s), "grows exponentially to the right"),
    "a Gaussian": (exp(-(s**2)), "up a vertical line"),
    "a sine": (sin(s) / s, "up a vertical line"),
    "an impulse": (exp(-2 * s), "impulse"),
    "an infinite value": (exp(-2 * s) / sqrt(s), "unbounded"),
    "an infinite transform": (zoo / s, "no value"),
    "a hidden zero": (log(s**2 + s) - log(s) - log(s + 1), "simplify it"),
    "a modulus": (1 / Abs(s), "Abs is not analytic"),
    "an undefined function": (Function("f")(s), "f cannot be evaluated"),
    "an infinite sum": (Sum(1 / (s + k) ** 2, (k, 1, oo)), "infinite Sum"),
    "an integral": (Integral(1 / (s + x), (x, 1, 2)), "Integral"),
}


@pytest.mark.parametrize("transform", [1 / s**2, lambda z: 1 / z**2])
@pytest.mark.parametrize("times", [[1, "1/2", 2.5], numpy.array([1, 0.5, 2.5])])
def test_a_list_of_times_gives_a_list(transform, times):
    assert invert(transform, times) == [1, 0.5, 2.5]


def test_a_refusal_names_its_time():
    with pytest.raises(InversionError, match=r"at time 2: .*impulse"):
        invert(exp(-2 * s), range(1, 4))
    with pytest.raises(InputError, match="negative"):
        invert(1 / s, [1, -1])


@pytest.mark.parametrize("name", CASES)
def test_what_cannot_be_inverted_says_why(name):
    transform, reason = CASES[name]
    with pytest.raises(InversionError, match=reason):
        invert(transform, 2)


def test_a_zero_that_cannot_be_proved_is_not_printed(monkeypatch):
    monkeypatch.setattr(limits, "INVERSION_SPARE_DIGITS", 100)
    with pytest.raises(InversionError, match="cannot be told from 0"):
        invert((log(2 * s) + EulerGamma) / s, 2)  # Its inverse is log(2/t).


def test_a_function_has_no_value_at_time_zero():
    with pytest.raises(InversionError, match="SymPy expression"):
        invert(lambda z: 1 / z, 0)


@pytest.mark.parametrize(
    ("transform", "at", "reason"),
    [
        ("1/s", 1, "SymPy expression or a function"),
        (1 / (s + x), 1, "one variable, but has s, x"),
        (1 / s, -1, "negative"),
        (1 / (s * (1 - exp(-s))), 2000, "1000 delays"),
        (exp(exp(-s)) / s, 100, "50 delays"),
        (Sum(1 / (s + k), (k, 1, 10**9)), 1, "1000 terms"),
        (1 / (s**5000 + 1), 1, "degree 200"),
        (1 / (s + 1) ** 10**9, 1, "power"),
        ((1 + exp(-s) + exp(-sqrt(2) * s)) ** 1000 / s, Rational(1, 2), "10000 terms"),
    ],
    ids=range(9),
)
def test_bad_input_and_input_past_a_limit(transform, at, reason):
    with pytest.raises(InputError, match=reason):
        invert(transform, at)
