"""Ties and zeros at the edges, inputs that are not exact, and threads that meddle."""

import math
import threading
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction

import flint
import numpy
import pytest
import sympy
from flint import acb, arb, fmpq
from mpmath import mp

from numeric import BloodBank, InputError, PrecisionError
from numeric.arithmetic.precision import certify, working

FIFO = BloodBank(2, 2, 10, "fifo")  # Each of its ten days has the chance 1/10.


@pytest.mark.parametrize("method", ["auto", "inversion"])
@pytest.mark.parametrize("supply", ["0.01", "0.35", 9])
@pytest.mark.parametrize(("demand", "digits", "shown"), [("2.5", 1, "2"), ("0.125", 2, "0.12"), ("0.35", 1, "0.4")])
def test_under_lifo_the_sojourns_density_starts_at_the_demand_rate(supply, demand, digits, shown, method):
    assert str(BloodBank(supply, demand, threshold=0).stage2_pdf(0, digits, method)) == shown


def test_a_ball_that_is_or_touches_a_tie_is_not_rounded_up():
    assert [str(certify(lambda n=n: arb(n) / 2, 1)) for n in (5, -5, 7)] == ["2", "-2", "4"]
    with pytest.raises(PrecisionError):
        certify(lambda: arb(fmpq(5, 2) + fmpq(1, 16), 0) + arb(0, 1) / 16, 1)


def test_one_part_of_a_transform_is_rational_on_the_cut():
    """Under LIFO the transform is (s - delta) / 2 lam, and there delta is imaginary."""
    bank = BloodBank("0.3", "0.7", threshold=0)
    found = bank.stage2_lt(["-0.91", "-0.85", -1, "-1+0.1j"], 1)
    assert [str(value.real) for value in found] == ["0.2", "0.2", "0", "0"]


def test_exponentials_that_cancel_leave_a_rational():
    """At a double root r = sqrt(lam mu), upcrossing from T has the transform mu T / (1 + r T)."""
    assert str(BloodBank("0.9", "0.1", threshold=10).upcross_lt("-0.4", 10, 1)) == "0.2"
    assert str(BloodBank("0.3", "0.3", 10).outdating_pdf(10, 1)) == "0.08"
    assert str(BloodBank("0.3", "0.3", threshold=1).residual_mean(1)) == "0.2"


def test_a_convergence_table_under_lifo_rounds_its_ties():
    table = BloodBank("0.3", "0.4", threshold=0).convergence("0.3", 10, 1)
    assert str(table.rows[8].bound) == "0.00195312"  # 2^-9
    assert BloodBank("0.1", "0.2", threshold=0).convergence("0.9", 2, 1).rows[0].by_recursion == 0.2  # 1/4
    assert table.consistent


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


def test_a_risk_curve_may_return_balls(assert_rounds):
    found = FIFO.risk(lambda age: (-arb(int(age))).exp(), 60)
    with mp.workdps(80):
        assert_rounds(found, sum(mp.exp(-day) for day in range(1, 11)) / 10)
    assert found.certified
    with pytest.raises(PrecisionError, match="must shrink"):
        FIFO.risk(lambda age: arb("0.5 +/- 0.01"))


@pytest.mark.parametrize(
    ("curve", "scale", "known"),
    [
        (lambda age: 1 - math.exp(-age / 3), 3, 12),
        (lambda age: 1 - math.exp(-age / 10**9), 10**9, 4),
        (lambda age: 1 - numpy.exp(numpy.float32(-age / 3)), 3, 4),
        (lambda age: 1 - sympy.exp(-float(age) / 3), 3, 12),
        (lambda age: 1 - (Decimal(-int(age)) / 3).exp(), 3, 24),
    ],
)
def test_a_risk_curve_that_rounds_is_not_certified_and_its_error_covers_that(curve, scale, known):
    found = FIFO.risk(curve, 40)
    with mp.workdps(60):
        true = sum(1 - mp.exp(-mp.mpf(day) / scale) for day in range(1, 11)) / 10
        assert abs(mp.mpf(found) - true) < found.error < true / 10**known
    assert not found.certified and known <= found.digits < 28


def test_a_float_too_small_for_a_double_is_not_zero():
    assert FIFO.risk(sympy.Float("1e-400") * sympy.Symbol("x")) == Fraction("5.5e-400")


@contextmanager
def meddling(setting):
    stop, before = threading.Event(), getattr(flint.ctx, setting)

    def meddle():
        while not stop.wait(0.003):
            setattr(flint.ctx, setting, 10)

    thread = threading.Thread(target=meddle)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()
        setattr(flint.ctx, setting, before)


@pytest.mark.parametrize("setting", ["cap", "prec"])
def test_another_thread_that_sets_flints_context_changes_no_digit(setting):
    with meddling(setting):
        found = [str(BloodBank(2, 2, threshold=1).busy_cdf("14.5", 15)) for _ in range(3)]
    assert found == ["0.999996558036336"] * 3


def test_a_precision_that_never_holds_is_refused_by_its_cause():
    def disturbed():
        flint.ctx.prec = 10
        return arb(1)

    with working(77):
        with pytest.raises(PrecisionError, match="another thread"):
            certify(disturbed, 1)
        assert flint.ctx.prec == 77
