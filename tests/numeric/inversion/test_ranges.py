"""Laws on a bounded range, against their distribution functions."""

import numpy
import pytest
from mpmath import mp
from scipy.special import hyp1f1
from sympy import Rational, S, Shi, besseli, besselk, erfi, exp, hyper, pi, sqrt
from sympy.abc import s

from numeric import invert

ARCSINE = exp(-s) * besseli(0, s)


def beta(a, b):
    return lambda t: mp.betainc(mp.mpf(a), mp.mpf(b), 0, min(t, 1), regularized=True)


PAIRS = {
    "the arcsine law": (ARCSINE / s, "1.5", lambda t: mp.mpf(2) / 3),
    "its density": (ARCSINE, "0.5", lambda t: 1 / (mp.pi * mp.sqrt(t * (2 - t)))),
    "at twice its range": (ARCSINE / s, "4", lambda t: 1),
    "a delayed semicircle": (2 * exp(-3 * s) * besseli(1, s) / s, "3.5", lambda t: mp.sqrt(3) / mp.pi),
    "a beta law": (hyper([Rational(5, 2)], [Rational(17, 4)], -s) / s, "0.5", beta("2.5", "1.75")),
    "the same, mirrored": (exp(-s) * hyper([S.Half], [3], s) / s, "0.3", beta("2.5", "0.5")),
    "Dawson's integral": (exp(-s) * erfi(sqrt(s)) * sqrt(pi / s), "0.5", lambda t: (1 - t) ** -0.5),
    "a hyperbolic sine integral": (exp(-s) * Shi(s) / s, "0.5", lambda t: -mp.log(1 - t) / 2),
    "a product with a delay": (besseli(0, s) * besselk(0, s), "1", lambda t: mp.ellipk(t**2 / 4) / mp.pi),
}


@pytest.mark.parametrize("name", PAIRS)
def test_known_pairs(name, check):
    assert not check(*PAIRS[name], digits=20).certified


@pytest.mark.parametrize(("a", "b", "at"), [(2, 3, "0.5"), (2, 3, "1"), (1, 1, "0.3"), (7, 4, "0.9")])
def test_a_beta_law_with_whole_parameters_is_certified(a, b, at, check):
    assert check(hyper([a], [a + b], -s) / s, at, beta(a, b)).certified


def test_the_wait_in_a_queue_with_arcsine_service():
    """Against the Fourier series of Pollaczek and Khinchine's transform, in doubles, tapered."""
    time, count = 1.5, 4_000
    points = (10 + 1j * numpy.pi * numpy.arange(count)) / time
    terms = (0.5 / (points - 1 + hyp1f1(0.5, 1, -points))).real * (-1) ** numpy.arange(count)
    weights = numpy.cos(numpy.pi / 2 * numpy.clip(2 * numpy.arange(count) / count - 1, 0, 1)) ** 2
    series = numpy.exp(10) / time * (terms @ weights - terms[0] / 2)
    assert abs(invert(S.Half / (s - 1 + hyper([S.Half], [1], -s)), time, 8) - series) < 1e-6
