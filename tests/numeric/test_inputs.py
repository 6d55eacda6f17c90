from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import sympy
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp

from numeric import BloodBank, InputError, evaluate
from numeric.arithmetic.inputs import as_text, exact, exact_complex


@pytest.mark.parametrize(
    "typed",
    ["0.98", "49/50", "9.8e-1", " .98 ", "+98E-2", 0.98, Fraction(49, 50), Decimal("0.98"), sympy.Rational(49, 50)],
)
def test_every_spelling_is_the_same_rational(typed):
    assert exact("x", typed) == fmpq(49, 50)


def test_an_mpf_is_its_binary_value():
    assert exact("x", mp.mpf(3) / 2**70) == fmpq(3, 2**70)


@pytest.mark.parametrize(
    "typed",
    [
        *("1.5-2j", "(1.5-2j)", "1.5 - 2i", "15e-1-2e0im", "3/2-2*I", "(1.5,-2)", " (  1.50 , -2.0E+00 )"),
        *(1.5 - 2j, mp.mpc(1.5, -2), sympy.S(3) / 2 - 2 * sympy.I, numpy.complex64(1.5 - 2j)),
    ],
)
def test_complex_numbers_are_read_as_other_languages_write_them(typed):
    assert exact_complex("theta", typed) == (fmpq(3, 2), -2)


@given(st.fractions(max_denominator=10**9), st.integers(-40, 40))
def test_text_reads_back_exactly(fraction, decades):
    number = fmpq(fraction.numerator, fraction.denominator) * fmpq(10) ** decades
    assert exact("x", as_text(number)) == number


@pytest.mark.parametrize(
    "bad", ["", "two", "nan", "inf", float("nan"), mp.inf, "1/0", "1,5", "1 5", "2**3", True, -1, 0]
)
def test_a_bad_rate_is_refused_by_name(bad):
    with pytest.raises(InputError, match="demand"):
        BloodBank(supply=1, demand=bad)


@pytest.mark.parametrize(
    ("name", "changed", "digits"),
    [
        ("outdate", {"supply": "1e999999999"}, 5),
        ("outdate", {"supply": "1e-999999999"}, 5),
        ("outdate", {"supply": "1" * 5000}, 5),
        ("outdate", {"supply": 10**100000}, 5),
        ("outdate", {}, 10_001),
        ("outdate", {"supply": 10**6}, 5),
        ("modified-lt", {"k": 10**6}, 5),
        ("mean-age-days", {"shelf_life": 10**5}, 5),
        ("busy-cdf", {"at": 10**5}, 5),
        ("modified-cdf", {"at": 3000, "k": 5000}, 5000),
    ],
    ids=range(10),
)
def test_input_past_a_limit_is_refused_with_the_limit(name, changed, digits):
    with pytest.raises(InputError, match="limit"):
        evaluate(name, {"supply": 2, "demand": 2, "shelf_life": 40, "threshold": 4, "theta": 1} | changed, digits)


def test_a_quantity_asks_only_for_what_it_needs():
    assert str(evaluate("idle-lt", {"supply": 1, "theta": 3}, 2)) == "0.25"
    assert str(evaluate("transferred", {"supply": 1, "demand": 1, "threshold": 3}, 2)) == "0.25"
    with pytest.raises(InputError, match="shelf_life"):
        evaluate("outdate", {"supply": 1, "demand": 1, "threshold": 3})
