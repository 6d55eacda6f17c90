"""The reserves and the bound in the frontier."""

import json
from fractions import Fraction
from itertools import combinations_with_replacement

import pandas
import pytest

from numeric import BloodBank, frontier

BANK = BloodBank(2, 2, 10)
LAW = "1:0.3,2:0.6,4:0.1"
AGED = BloodBank(2, 2, 10, "fifo", initial_age=2)


def test_the_reserve_lies_between_the_threshold_and_the_bound():
    found = frontier(BloodBank(2, 2, 40, reserve=3), max_loss="0.05", steps=4)
    ages = [found.best_shortened.mean_age, found.best.mean_age, found.best_reserve.mean_age, found.least_mean_age]
    assert [round(age, 2) for age in ages] == [4.75, 4.17, 3.81, 3.09]
    assert found.best_reserve.threshold == "lifo" and found.best_reserve.loss <= 0.05
    assert 0 < found.gap - (ages[2] - ages[3]).real < 0.001
    assert found.bound[-1].loss <= found.thresholds[-1].loss < found.bound[-2].loss
    for row in (*found.thresholds, *found.shortened, *found.reserves):
        assert all(row.mean_age >= bound.mean_age for bound in found.bound if row.loss <= bound.loss)


def test_a_late_risk_needs_both_a_reserve_and_a_threshold():
    curve, cap = [(0, 0), (4, 0), (7, 1), (10, 1)], Fraction("0.085")
    found = frontier(BANK, curve, cap, steps=5)
    best = found.best_reserve
    assert 0 < Fraction(best.setting) < Fraction(best.threshold) and best.risk < found.best.risk
    assert BANK.replace(reserve=best.setting, threshold=best.threshold).loss(30) <= cap
    halves = [Fraction(step, 2) for step in range(21)]
    scan = [BANK.replace(reserve=R, threshold=T) for R, T in combinations_with_replacement(halves, 2)]
    assert best.risk <= min(bank.risk(curve, 6) for bank in scan if bank.loss() <= cap)
    assert not found.bound and found.gap is None and "not for risk" in found.omitted[0]


def test_where_no_reserve_helps_the_best_is_the_threshold():
    found = frontier(BANK, max_loss=2, steps=2)
    assert (found.best_reserve.setting, found.best_reserve.threshold) == ("0", "lifo")
    assert found.least_mean_age == 0


def test_what_has_no_method_or_is_past_a_limit_is_left_out_with_the_reason(monkeypatch):
    found = frontier(BloodBank(2, 2, 4, batch="1:0.5,2:0.5"), steps=2)
    assert not found.reserves and not found.bound and all("finite law" in note for note in found.omitted)
    monkeypatch.setattr("numeric.limits.RATE_TIME", 30)
    found = frontier(BANK, max_loss="0.05", steps=2)
    assert found.best_reserve and found.least_mean_age is None and "past the limit" in found.omitted[0]
    assert frontier(BANK, max_loss="0.01", steps=2).best_reserve is None


def test_the_new_rows_come_only_on_request():
    found = frontier(BANK, steps=2)
    assert set(pandas.DataFrame(found).family) == {"threshold", "shortened"}
    assert set(pandas.DataFrame(found.all_rows()).family) == {"threshold", "shortened", "reserve", "bound"}


def test_json_has_the_reserve_and_the_bound(cli):
    found = json.loads(cli("frontier --supply 2 --demand 2 --shelf-life 40 --max-loss 0.05 --steps 2 --json").stdout)
    assert found["reserve"]["best"]["setting"].startswith("2.298") and found["bound"]["least_mean_age"] == "3.09076"


def test_the_frontier_keeps_the_batches():
    bank = BloodBank(2, 2, 4, batch=LAW)
    found = frontier(bank, steps=2)
    assert found.thresholds[1].loss == bank.replace(threshold=2).loss(6)
    assert found.shortened[0].loss == bank.replace(shelf_life=2, threshold=2).loss(6)


@pytest.mark.parametrize("batch", [None, "1:0.5,3:0.5"])
def test_the_frontier_gives_the_lowest_loss_too(batch):
    bank = BloodBank(2, 2, 10, batch=batch)
    found = frontier(bank, max_loss="0.01", steps=4)
    assert found.best is found.best_shortened is None
    assert found.shortfall.lowest_loss == min(row["loss"] for row in found)
    assert frontier(bank, max_loss="0.1", steps=1).shortfall is None


def test_the_best_shortened_shelf_life_is_where_the_cap_binds():
    """FIFO loses 1 / (1 + 2 life), which is 0.07 at life 93/14."""
    found = frontier(AGED, max_loss="0.07", steps=10)
    assert 0 <= Fraction(found.best_shortened.setting) - Fraction(93, 14) < Fraction(1, 10**4)
    assert found.best.loss.real <= Fraction("0.07")
    assert found.best.mean_age.real < found.best_shortened.mean_age.real
    assert frontier(AGED, max_loss="0.001", steps=4).best is None


def test_a_risk_with_two_dips_is_searched_in_both():
    def curve(age):
        return {3: "0.5", 4: "0.1", 5: "0.9", 6: "0.9", 7: "0.9"}.get(age, 0)

    found = frontier(AGED, curve, max_loss=1, steps=10, digits=12)
    scan = [BloodBank(2, 2, 10, Fraction(step, 10), 2).risk(curve, 12).real for step in range(101)]
    assert sum(a > b < c for a, b, c in zip([1, *scan], scan, [*scan[1:], 1], strict=False)) >= 2
    assert found.best.risk.real <= min(scan)
    assert not all(option.efficient for option in found.thresholds)
