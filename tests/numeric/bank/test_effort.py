import pytest

from numeric import BloodBank, InputError, evaluate, frontier, simulate

BANK = BloodBank("2.04", 2, 10, 4)
LAW = "1:0.3,2:0.6,4:0.1"


@pytest.mark.parametrize(
    ("name", "changed", "digits", "advice"),
    [
        ("mean-age-days", {"supply": 1000, "demand": 1000, "shelf_life": 10_000}, 20, "lower the shelf-life"),
        ("age-quantile", {"supply": 250_000, "demand": 250_000, "threshold": 0, "at": 0.5}, 10_000, "lower the digits"),
        ("modified-cdf", {"at": 2000, "k": 3000}, 20, "lower k"),
    ],
)
def test_too_much_work_is_refused_with_the_input_to_lower(name, changed, digits, advice):
    with pytest.raises(InputError, match=f"the limit on work; {advice}"):
        evaluate(name, {"supply": 2, "demand": 2, "shelf_life": 40, "threshold": 4} | changed, digits)


def test_a_quantile_in_stage_1_is_not_charged_for_a_search(monkeypatch):
    monkeypatch.setattr("numeric.limits.MEASURE_WORK", 1)
    assert BANK.age_cdf(BANK.age_quantile("0.9", 30), 9) == 0.9
    with pytest.raises(InputError, match="limit on work"):
        BANK.age_quantile("0.99")


def test_a_frontier_estimates_all_its_work_first():
    with pytest.raises(InputError, match="lower the shelf-life, the steps"):
        frontier(BloodBank(15, 15, 10_000))


def test_a_curve_that_is_mostly_flat_costs_only_its_slopes():
    assert 0.99 < BloodBank(1000, 1000, 10_000, "9999.5").risk("ramp") < 1


def test_too_much_work_is_refused_at_once():
    large = BloodBank(10**5, 10**5, 40, 4, batch=LAW)
    for call in (
        large.outdate,
        large.mean_age_days,
        large.replace(supply=4000, demand=400).loss,
        lambda: frontier(large.replace(supply=500, demand=500), steps=2000),
    ):
        with pytest.raises(InputError, match="limit on work"):
            call()
    with pytest.raises(InputError, match="1000 orders"):
        simulate(BloodBank(2, 2, 4, 1, batch="geometric:500"), 10_000)
