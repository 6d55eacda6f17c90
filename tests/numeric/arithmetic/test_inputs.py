from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import sympy
from flint import acb, arb, fmpq
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp

from numeric import BloodBank, InputError
from numeric.arithmetic.inputs import as_text, exact, exact_complex


def test_a_ball_is_an_input_only_if_it_has_no_radius():
    wide, bank = arb("2 +/- 0.5"), BloodBank(2, 2, 40, 4)
    assert BloodBank(arb(2), 2, 40, 4) == bank and bank.busy_lt(acb(1, 2)) == bank.busy_lt("1+2j")
    for refused in (
        lambda: BloodBank(wide, 2, 40, 4),
        lambda: bank.age_cdf(wide),
        lambda: bank.busy_lt(wide),
        lambda: bank.busy_lt(acb(1, wide)),
        lambda: bank.transform("busy")(wide),
        lambda: bank.transform("busy")(acb(1, wide)),
    ):
        with pytest.raises(InputError, match="radius"):
            refused()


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
