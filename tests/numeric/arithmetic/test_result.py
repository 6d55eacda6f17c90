from decimal import ROUND_HALF_EVEN, Context, Decimal

import pytest
from flint import arb, fmpq
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp

from numeric import BloodBank, PrecisionError
from numeric.arithmetic.precision import certify
from numeric.arithmetic.real import Real


def test_a_ball_that_is_or_touches_a_tie_is_not_rounded_up():
    assert [str(certify(lambda n=n: arb(n) / 2, 1)) for n in (5, -5, 7)] == ["2", "-2", "4"]
    with pytest.raises(PrecisionError):
        certify(lambda: arb(fmpq(5, 2) + fmpq(1, 16), 0) + arb(0, 1) / 16, 1)


@given(st.integers(-(10**6), 10**6), st.sampled_from([1, 3, 8, 16, 7000, 10**9]), st.integers(1, 8))
def test_rationals_round_as_the_decimal_module_does(top, bottom, digits):
    expected = Context(prec=digits, rounding=ROUND_HALF_EVEN).divide(Decimal(top), Decimal(bottom))
    result = certify(lambda: Real(fmpq(top, bottom)), digits)
    assert result.real == expected
    assert (result.error == 0) == (expected * bottom == top)


@pytest.mark.parametrize(
    ("number", "shown"), [("0.9949", "0.99"), ("0.9951", "1.0"), ("1.049", "1.0"), ("999", "1.0e+3")]
)
def test_a_ball_near_a_power_of_ten_keeps_its_digits(number, shown):
    assert str(certify(lambda: arb(number), 2)) == shown


def test_an_exact_tie_goes_to_the_even_digit():
    assert str(BloodBank(1, 1, 7, "fifo").outdate(2)) == "0.12"
    assert str(BloodBank(1, 1, 8, "fifo").age_cdf(3, 2)) == "0.38"
    assert str(BloodBank(1, 1, threshold=7).residual_outdates_pmf(0, 2)) == "0.12"
    assert str(BloodBank(1, 1).idle_losses_pmf(2, 2)) == "0.12"
    assert str(BloodBank(1).idle_lt(7, 2)) == "0.12"
    assert str(BloodBank(8, 1, threshold=0).stage2_lt(0, 2)) == "0.12"
    assert str(BloodBank(2, 3, 40, 4).risk(lambda _: "1/8", 2)) == "0.12"


def test_a_tie_is_broken_by_a_remainder_of_any_smallness():
    """Each value is 1/8 or 3/8, plus or minus something like exp(-1e4)."""
    for threshold in ("fifo", 100, "lifo"):
        assert str(BloodBank(8, 7, 10**6, threshold).outdate(2)) == "0.13"
        assert str(BloodBank(7, 8, 10**6, threshold).loss(2)) == "0.13"
        assert str(BloodBank(1, "11/3", 10**5, threshold).mean_age(2)) == "0.37"


def test_a_result_converts_without_loss():
    result = BloodBank(1, 1, 2, "fifo").outdate(5000)
    assert str(result) == "0." + "3" * 5000
    assert float(result) == 1 / 3
    assert f"{result:.3f}" == "0.333"
    with mp.workdps(5010):
        assert 0 < abs(mp.mpf(result) - mp.mpf(1) / 3) < result.error
    assert complex(BloodBank(1).idle_lt(1j)) == 0.5 - 0.5j
    assert r"\times 10^{-" in BloodBank(1, 9, 40, 4).outdate(3)._repr_latex_()
