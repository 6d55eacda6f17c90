import pytest
from mpmath import mp

from numeric import BloodBank, InputError


@pytest.mark.parametrize(("supply", "cap"), [(2, "0.2"), (1, "0.55"), (3, "0.1")])
def test_it_is_the_mean_of_a_truncated_busy_period(supply, cap):
    """Under LIFO a unit waits for one busy period of the M/M/1 queue, whose density is a Bessel function."""
    with mp.workdps(20):
        lam, mu = mp.mpf(supply), mp.mpf(2)

        def density(t):
            return mu * mp.exp(-(lam + mu) * t) * mp.hyp0f1(2, lam * mu * t * t)

        issued = (1 - mp.mpf(cap)) * mu / lam
        life = mp.findroot(lambda w: mp.quad(density, [0, w]) - issued, 1, solver="newton", df=density)
        expected = mp.quad(lambda t: t * density(t), [0, life]) / issued
        assert abs(mp.mpf(BloodBank(supply, 2).least_mean_age(cap)) / expected - 1) < 1e-16


def test_it_holds_for_every_policy_and_so_ignores_the_banks_own():
    bank = BloodBank(2, 2, 40, 4, reserve=2)
    assert bank.least_mean_age("0.05") == BloodBank(2, 2).least_mean_age("0.05")
    assert BloodBank(4, 4, batch="geometric:2").least_mean_age("0.05") == bank.least_mean_age("0.05")


def test_where_nearly_all_demand_is_lost_the_age_is_half_a_tiny_shelf_life():
    """Then 1 - loss = lam w, and the age is uniform."""
    assert BloodBank(2, 3).least_mean_age(["0." + "9" * 30, 1], 10) == [2.5e-31, 0]


@pytest.mark.parametrize(
    ("supply", "cap", "cause"),
    [
        ("1.5", "0.25", "least possible loss is 0.25"),
        ("1.5", "0.1", "least possible loss is 0.25"),
        (3, 0, "least possible loss is 0,"),
        (2, "1e-9", "past the limit"),
        (2, 2, "probability"),
    ],
)
def test_a_loss_out_of_reach_is_refused(supply, cap, cause):
    with pytest.raises(InputError, match=cause):
        BloodBank(supply, 2).least_mean_age(cap)
