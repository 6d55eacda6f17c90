import pytest
from mpmath import mp
from sympy import Rational, Symbol, cosh, exp, log, sqrt

from derivations import theta
from numeric import BloodBank, InputError, InversionError, invert

z = Symbol("z")


@pytest.mark.parametrize(
    ("transform", "at", "inverse"),
    [
        (exp(-z) / (z * (z + 1)), "0.5", lambda t: 0),
        (exp(-z) / (z * (z + 1)), "1", lambda t: 0),
        (exp(-z) / (z * (z + 1)), "1.5", lambda t: 1 - mp.exp(1 - t)),
        (exp(-0.1 * z) / (z + 1), "0.1", lambda t: 1),
        (1 / (z + 1), "500", lambda t: mp.exp(-t)),
        (1 / (z - 2) ** 2, "3000", lambda t: t * mp.exp(2 * t)),
        (1 / (z * (1 - exp(-z))), "3", lambda t: 4),
        (1 / (z * cosh(z)), "2", lambda t: 2),
        ((exp(-z) + exp(-sqrt(2) * z)) / z**2, "2", lambda t: 2 * t - 1 - mp.sqrt(2)),
        (1 / sqrt(z**2 + 1), "10", lambda t: mp.besselj(0, t)),
        (exp(-sqrt(z**2 + 1)) / sqrt(z**2 + 1), "2", lambda t: mp.besselj(0, mp.sqrt(t**2 - 1))),
        (exp(-sqrt(z)) / z, "0.25", lambda t: mp.erfc(1)),
        (log(z) / z, "2", lambda t: -mp.euler - mp.log(t)),
        (1 / (z + 1) + Rational(1, 10**15) / (z**2 + 2500), "2", lambda t: mp.exp(-t) + mp.sin(50 * t) / 50 / 10**15),
        (1 / (z * (z + 1) ** 60), "60", lambda t: mp.gammainc(60, 0, t, regularized=True)),
        ((1 - exp(-z)) ** 2 / z**2, "3", lambda t: 0),
        ((1 - exp(-z)) / z**2, "3", lambda t: 1),
        (lambda z: 1 / (z + 1), "500", lambda t: mp.exp(-t)),
        (lambda z: 1 / (z + 1) + 1 / (z**2 + 10**4), "2", lambda t: mp.exp(-t) + mp.sin(100 * t) / 100),
        (lambda z: 1 / (z - 3), "20", lambda t: mp.exp(3 * t)),
    ],
    ids=range(20),
)
def test_known_pairs(transform, at, inverse, assert_rounds):
    result = invert(transform, at, digits=25)
    with mp.workdps(60):
        assert_rounds(result, inverse(mp.mpf(at)))
    assert not result.certified


def test_it_is_right_at_the_kink_where_mpmath_is_not():
    bank = BloodBank("2.5", 2, threshold=1)
    transform = bank.transform("busy")
    assert str(invert(transform.expression / theta, 1, 20)) == str(bank.busy_cdf(1, 20))
    with mp.workdps(20):
        naive = mp.invertlaplace(lambda argument: transform(argument) / argument, 1, method="cohen")
        assert abs(naive - mp.mpf(bank.busy_cdf(1))) > 1e-6


def test_a_tie_ends_and_its_error_covers_both_neighbours():
    result = invert(1 / (8 * z), 1, 2)
    assert str(result) == "0.12"
    assert result.error > 0.005


@pytest.mark.parametrize(
    ("transform", "reason"),
    [
        (lambda z: mp.exp(-z) / z, "as a delay does"),
        (lambda z: 1 / mp.sqrt(z**2 + 1), "a cut"),
        (lambda z: 1 / complex(z), "machine floats"),
        (lambda z: 1 / (z + 1j), "not real"),
        (lambda z: 1 / z + z / (z**2 + 10**24), "no contour within the limit"),
        (exp(z) / z, "grows exponentially"),
        (exp(-(z**2)), "neither a delay"),
        (sqrt(1 + exp(-z)) / z, "inside another function"),
        (exp(-2 * z), "impulse"),
        (1 / (z**2 + 10**12), "no contour within the limit"),
    ],
    ids=range(10),
)
def test_what_cannot_be_inverted_says_why(transform, reason):
    with pytest.raises(InversionError, match=reason):
        invert(transform, 2)


@pytest.mark.parametrize("transform", ["1/z", 1 / (z + theta)])
def test_text_and_free_parameters_are_refused(transform):
    with pytest.raises(InputError):
        invert(transform, 1)
