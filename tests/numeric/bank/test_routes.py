from decimal import Context
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from numeric import BloodBank, InputError

LAW = "1:0.3,2:0.6,4:0.1"
rates = st.fractions(Fraction(1, 50), 30, max_denominator=50)
times = st.fractions(Fraction(1, 10), 12, max_denominator=10)
shares = st.fractions(0, 1, max_denominator=12)
measures = st.sampled_from(["outdate", "loss", "transferred", "allocated_stage2", "outdate_given_stage2", "mean_age"])


def test_inversion_serves_geometric_orders_only():
    bank = BloodBank(1, 2, 3, 1, batch="geometric:2")
    assert bank.outdate(method="inversion") == bank.outdate()
    assert bank.transform("stage2")(1) == BloodBank("0.5", 1, 3, 1).transform("stage2")(1)
    for call in (
        lambda at: at.outdate(method="inversion"),
        lambda at: at.stage2_cdf(1, method="inversion"),
        lambda at: at.transform("stage2"),
    ):
        with pytest.raises(InputError, match="finite"):
            call(bank.replace(batch=LAW))


def exactly(result):
    return Fraction(result.real)


@given(rates, rates, times, shares, measures, st.integers(1, 40))
def test_more_digits_refine_fewer(lam, mu, gamma, share, name, digits):
    measure = getattr(BloodBank(lam, mu, gamma, share * gamma), name)
    assert Context(prec=digits).plus(measure(digits + 300).real) == measure(digits).real


@given(rates, rates, times, shares)
def test_units_are_conserved(lam, mu, gamma, share):
    bank = BloodBank(lam, mu, gamma, share * gamma)
    assert abs(lam * (1 - exactly(bank.outdate(40))) - mu * (1 - exactly(bank.loss(40)))) < Fraction(1, 10**37)


@given(rates, rates, times, shares, st.lists(shares, min_size=2, max_size=5))
def test_cdfs_are_monotone(lam, mu, gamma, share, points):
    bank = BloodBank(lam, mu, gamma, share * gamma)
    for cdf in (bank.age_cdf, bank.stage2_cdf):
        values = [0, *(cdf(point * gamma, 30).real for point in sorted(points)), 1]
        assert values == sorted(values)


@given(rates, rates, times, shares, measures, st.integers(-30, 30))
def test_rescaling_time_changes_nothing(lam, mu, gamma, share, name, decades):
    unit = Fraction(10) ** decades
    plain, scaled = (
        BloodBank(lam, mu, gamma, share * gamma),
        BloodBank(lam / unit, mu / unit, gamma * unit, share * gamma * unit),
    )
    assert exactly(getattr(scaled, name)(30)) == exactly(getattr(plain, name)(30)) * (unit if name == "mean_age" else 1)


@given(rates, rates, times, st.sampled_from(["outdate", "loss", "mean_age", "mean_age_days"]))
def test_the_threshold_policy_meets_lifo_and_fifo_at_its_ends(lam, mu, gamma, name):
    step = Fraction(1, 10**40)
    for end, near in (("lifo", step), ("fifo", gamma - step)):
        at_end, close = (exactly(getattr(BloodBank(lam, mu, gamma, T), name)(35)) for T in (end, near))
        assert abs(close - at_end) < at_end / 10**30


@given(rates, rates, times, shares, st.sampled_from(["outdate", "loss", "mean_age"]))
def test_inversion_gives_the_same_digits(lam, mu, gamma, share, name):
    measure = getattr(BloodBank(lam / 4, mu / 4, gamma, share * gamma), name)
    assert str(measure(15, method="inversion")) == str(measure(15))
