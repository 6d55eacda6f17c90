from flint import fmpq

from proofs_check.beyond.expansion import threshold_rule
from proofs_check.beyond.slots import EPS, LAM, MU, ZONES, issued_before


def test_one_demand_issues_a_lone_unit():
    """With no other donation, a unit is issued within the time a with chance 1 - exp(-mu a)."""
    z = EPS * MU * ZONES[0]
    assert issued_before(min, ("x", "gamma"), "x", 3).subs({"lam": 0}) == z - z**2 / 2 + z**3 / 6


def test_fifo_at_equal_rates_outdates_one_unit_in_1_plus_lam_gamma():
    issued = issued_before(max, ("gamma",), "gamma", 6).compose(EPS, LAM, LAM, *ZONES)
    assert (1 - issued) * (1 + EPS * LAM * ZONES[0]) % EPS**7 == 1


def test_the_threshold_policy_at_one_point():
    outdate = 1 - issued_before(threshold_rule, ("T", "gamma"), "gamma", 4).subs({"lam": 3, "mu": 2, "a": 2, "b": 3})
    assert outdate == 1 - 10 * EPS + 125 * EPS**2 - fmpq(3923, 3) * EPS**3 + fmpq(139655, 12) * EPS**4
