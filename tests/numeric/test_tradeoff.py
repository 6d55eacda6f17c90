from fractions import Fraction

import pytest
import sympy
from mpmath import mp

from numeric import BloodBank, InputError, frontier

BANK = BloodBank(2, 2, 10, "fifo", initial_age=2)


def test_under_fifo_at_equal_rates_risk_is_the_mean_over_days(assert_rounds):
    age = sympy.Symbol("age")
    with mp.workdps(70):
        assert_rounds(BANK.risk(sympy.exp(-0.1 * age), 50), sum(mp.exp(-mp.mpf(day) / 10) for day in range(3, 13)) / 10)
        assert_rounds(BANK.risk("linear", 50), mp.mpf(75) / 420)
    assert BANK.risk("ramp").real == 0


def test_a_curve_from_a_file_is_interpolated_and_never_extended(tmp_path):
    path = tmp_path / "curve.csv"
    path.write_text("Age;Risk\n12;0,5\n2;0\n")
    assert str(BANK.risk(path, 3)) == "0.275"
    path.write_text("age,risk\n0,0\n11,1\n")
    with pytest.raises(InputError, match="needed at 12"):
        BANK.risk(path)


def test_the_best_shortened_shelf_life_is_where_the_cap_binds():
    """FIFO loses 1 / (1 + 2 life), which is 0.07 at life 93/14."""
    found = frontier(BANK, max_loss="0.07", steps=10)
    assert 0 <= Fraction(found.best_shortened.setting) - Fraction(93, 14) < Fraction(1, 10**4)
    assert found.best.loss.real <= Fraction("0.07")
    assert found.best.mean_age.real < found.best_shortened.mean_age.real
    assert frontier(BANK, max_loss="0.001", steps=4).best is None


def test_a_risk_with_two_dips_is_searched_in_both():
    def curve(age):
        return {3: "0.5", 4: "0.1", 5: "0.9", 6: "0.9", 7: "0.9"}.get(age, 0)

    found = frontier(BANK, curve, max_loss=1, steps=10, digits=12)
    scan = [BloodBank(2, 2, 10, Fraction(step, 10), 2).risk(curve, 12).real for step in range(101)]
    assert sum(a > b < c for a, b, c in zip([1, *scan], scan, [*scan[1:], 1], strict=False)) >= 2
    assert found.best.risk.real <= min(scan)
    assert not all(option.efficient for option in found.thresholds)


def test_a_risk_curve_that_hinges_on_a_tiny_difference_gets_more_precision():
    tiny = sympy.exp(sympy.Symbol("age") / 10**30) - 1
    assert str(BANK.risk(1 - sympy.exp(-tiny), 5)) == str(BANK.risk(sympy.Max(0, tiny), 5)) == "7.5000e-30"
    assert BANK.risk(sympy.Piecewise((1, tiny > 0), (0, True)), 5).real == 1
