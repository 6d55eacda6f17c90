import threading
from decimal import ROUND_HALF_EVEN, Context, Decimal, localcontext

import flint
import pytest
import sympy
from flint import arb, fmpq
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp

from numeric import BloodBank, InputError, InversionError, PrecisionError, invert
from numeric.arithmetic.precision import certify
from numeric.arithmetic.real import Real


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


def test_what_cannot_be_rounded_is_refused():
    with pytest.raises(PrecisionError, match="limit"):
        certify(lambda: arb(2).sqrt() ** 2 / 16, 2)


def test_a_result_converts_without_loss():
    result = BloodBank(1, 1, 2, "fifo").outdate(5000)
    assert str(result) == "0." + "3" * 5000
    assert float(result) == 1 / 3
    assert f"{result:.3f}" == "0.333"
    with mp.workdps(5010):
        assert 0 < abs(mp.mpf(result) - mp.mpf(1) / 3) < result.error
    assert complex(BloodBank(1).idle_lt(1j)) == 0.5 - 0.5j
    assert r"\times 10^{-" in BloodBank(1, 9, 40, 4).outdate(3)._repr_latex_()


def everything():
    bank = BloodBank("2.1", 2, 10, 1)
    results = bank.outdate(40), bank.age_quantile(0.9, 25), bank.busy_cdf(2, 15), bank.modified_lt("1+1j", 3, 60)
    return [*map(repr, results), bank.transform("stage2")(2, digits=30)._mpf_]


def test_results_ignore_the_callers_precision_and_leave_it_alone():
    expected = everything()
    with mp.workdps(3), flint.ctx.workprec(11), localcontext(prec=2):
        before = mp.prec, flint.ctx.prec, flint.ctx.cap
        assert everything() == expected
        for failing in (
            lambda: BloodBank(1).idle_lt(-1),
            lambda: invert(lambda z: 1 / 0, 1),
            lambda: invert(sympy.S.One, 0),
        ):
            with pytest.raises((InputError, InversionError)):
                failing()
        assert (mp.prec, flint.ctx.prec, flint.ctx.cap) == before


def test_threads_do_not_disturb_each_other():
    expected, found, before = everything(), [], (mp.prec, flint.ctx.prec)
    threads = [threading.Thread(target=lambda: found.append(everything())) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert found == [expected] * 4
    assert (mp.prec, flint.ctx.prec) == before
