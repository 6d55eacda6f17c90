import pytest
from mpmath import mp

from numeric import BloodBank, InputError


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


def extra(name):
    return {"k": 1} if name == "modified" else {}


@pytest.mark.parametrize("supply", ["0.5", "2", "2." + "0" * 39 + "1", "8"])
@pytest.mark.parametrize("theta", ["0.5", "1e-60", "3+4j", "-30+1j", "-30-1j", "-30", "-4+0.001j", "1e6j"])
def test_transforms_are_right_over_the_whole_plane(supply, theta, assert_rounds, transforms):
    bank = BloodBank(supply, 2, threshold="1.5")
    with mp.workdps(300):
        argument = mp.mpc(0, 10**6) if theta == "1e6j" else mp.mpmathify(theta)
        for name, true in transforms(mp.mpf(supply), mp.mpf(2), mp.mpf("1.5"), argument).items():
            assert_rounds(getattr(bank, f"{name}_lt")(theta, digits=50, **extra(name)), true)


@pytest.mark.parametrize(("supply", "theta"), [(2, 0), (3, 0), (1, 0), (8, -2), (8, -18), (8, -10), (2, -8)])
def test_removable_singularities_take_their_limits(supply, theta, assert_rounds, transforms):
    bank = BloodBank(supply, 2, threshold=2)
    with mp.workdps(400):
        for name, true in transforms(mp.mpf(supply), mp.mpf(2), mp.mpf(2), mp.mpc(theta, "1e-150")).items():
            assert_rounds(getattr(bank, f"{name}_lt")(theta, digits=40, **extra(name)), true)


def test_a_total_mass_does_not_cancel_away():
    assert BloodBank(10**5, 1, threshold=40).residual_lt(0, 30).real == 1


def test_first_passage_at_the_boundaries_and_at_equal_rates():
    bank = BloodBank(2, 2, threshold=3)
    assert [str(bank.hit_zero_lt("1+1j", at, 1)) for at in (0, 4)] == ["1", "0"]
    assert str(bank.upcross_lt(0, 1, 6)) == "0.285714"  # A gambler's ruin with an overshoot of 1/2: 1 / 3.5.


def test_poles_and_impossible_conditions_are_refused():
    with pytest.raises(InputError, match="pole"):
        BloodBank(2).idle_lt(-2)
    with pytest.raises(InputError, match="probability 0"):
        BloodBank(2, 3, threshold=0).cycle_outdate_lt(1)
    with pytest.raises(InputError, match="infinite"):
        BloodBank(2, 2, threshold=1).stage2_mean()


def test_the_mean_busy_period_balances_the_idle_one(assert_rounds):
    """Stage 1 is empty for the share of time at which FIFO loses demand, and an idle period lasts 1 / lam."""
    with mp.workdps(60):
        empty = mp.mpf(BloodBank(3, 2, 4, "fifo").loss(50))
        assert_rounds(BloodBank(3, 2, threshold=4).busy_mean(30), (1 - empty) / empty / 3)
