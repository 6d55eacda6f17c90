import ast
import json
import warnings
from fractions import Fraction
from pathlib import Path
from random import Random

import ciw
import numpy as np
import pandas as pd
import pytest
from sympy import Symbol, pi, sin

from numeric import BloodBank, InputError, progress, simulate
from numeric.errors import InputWarning
from numeric.running import progress as display
from numeric.simulation import shelf

LAW = "1:0.3,2:0.6,4:0.1"


def test_the_simulator_imports_nothing_from_the_rest():
    plumbing = ("numeric.simulation", "numeric.errors", "numeric.running")
    for name in ("shelf", "observations", "intervals", "settling", "runs"):
        tree = ast.parse(Path(shelf.__file__).with_name(f"{name}.py").read_text(encoding="utf-8"))
        modules = [node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
        assert all(m.startswith(plumbing) for m in modules if m.startswith(("numeric", "derivations")))


def test_it_is_seeded_and_covers_the_exact_values():
    bank = BloodBank("2.2", 2, 4, 1, initial_age=2)
    estimates = simulate(bank, 60_000, seed=5)
    assert all(estimate.covers for estimate in estimates)
    assert estimates == simulate(bank, 60_000, seed=5) != simulate(bank, 60_000, seed=6)
    laws = {"residual-outdates-pmf", "busy-outdates-pmf", "idle-losses-pmf", "residual-cdf", "busy-cdf", "modified-cdf"}
    assert laws <= {estimate.quantity for estimate in estimates}


def test_it_would_notice_another_threshold():
    outdate = simulate(BloodBank(2, 2, 4, 1), 60_000)[0].interval
    assert abs(outdate.mean - float(BloodBank(2, 2, 4, 3).outdate())) > outdate.half_width


@pytest.mark.parametrize(("threshold", "supply"), [(1, 2.2), (0, 1.8), (4, 2)])
def test_ciw_agrees(threshold, supply):
    demand, life, horizon = 2, 4, 15_000
    random, epochs = Random(7), [0.0]
    while epochs[-1] < horizon:
        epochs.append(epochs[-1] + random.expovariate(demand))

    def issuing_rule(units, now):
        young = [unit for unit in units if now - unit.arrival_date < threshold]
        return (
            min(young, key=lambda unit: unit.arrival_date) if young else max(units, key=lambda unit: unit.arrival_date)
        )

    ciw.seed(11)
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(supply)],
        service_distributions=[ciw.dists.Deterministic(0)],
        number_of_servers=[ciw.Slotted(slots=epochs[1:], slot_sizes=[1] * (len(epochs) - 1))],
        reneging_time_distributions=[ciw.dists.Deterministic(life)],
        service_disciplines=[issuing_rule],
    )
    run = ciw.Simulation(network)
    run.simulate_until_max_time(horizon)
    records = sorted(
        (r for r in run.get_all_records() if 100 < r.arrival_date < horizon - life), key=lambda r: r.arrival_date
    )
    ages = [record.waiting_time for record in records if record.record_type == "service"]
    bank = BloodBank(supply, demand, life, threshold)
    for series, exact in [
        ([record.record_type == "renege" for record in records], bank.outdate()),
        (ages, bank.mean_age()),
        ([age <= 2 for age in ages], bank.age_cdf(2)),
    ]:
        means = [part.mean() for part in np.array_split(np.array(series, float), 32)]
        half_width = 3.6 * np.std(means, ddof=1) / 32**0.5
        assert abs(np.mean(means) - float(exact)) < half_width < 0.25 * float(exact)


def rows(estimates):
    return {estimate.quantity: estimate for estimate in estimates}


def test_the_rows_go_into_a_data_frame():
    estimates = simulate(BloodBank(2, 2, 4, 1), 20_000, quantities=["outdate", "age-cdf"])
    frame = pd.DataFrame(estimates)
    assert list(frame.quantity) == ["outdate", "age-cdf", "age-cdf"]
    assert list(frame["at"][1:]) == [0.5, 2.5]
    assert list(frame["mean"]) == [estimate.interval.mean for estimate in estimates]
    assert ((frame.exact.astype(float) - frame["mean"]).abs() < frame.half_width).all()
    assert frame.covers.all() and frame.settled.all()


@pytest.mark.parametrize(
    ("rule", "threshold"),
    [
        (max, "fifo"),
        (min, "lifo"),
        (lambda ages: -1, "fifo"),
        (lambda ages: 0, "lifo"),
        (lambda ages: max((age for age in ages if age < 3), default=ages[0]), 1),
    ],
)
def test_a_rule_that_is_one_of_the_papers_gives_its_values(rule, threshold):
    found = rows(simulate(BloodBank("2.2", 2, 4, initial_age=2), 30_000, rule=rule))
    bank = BloodBank("2.2", 2, 4, threshold, initial_age=2)
    assert set(found) == {"outdate", "loss", "mean-age", "mean-age-days", "age-cdf"}
    assert all(e.exact is None and e.covers is None and not e.has_formula for e in found.values())
    for name in ("outdate", "loss", "mean-age", "mean-age-days"):
        assert abs(found[name].mean - float(getattr(bank, name.replace("-", "_"))())) < found[name].half_width


def test_one_age_at_receipt_is_the_papers_model():
    wanted = {"events": 20_000, "quantities": "outdate transferred mean-age-days"}
    assert simulate(BloodBank(2, 2, 12, 7), receipt_ages="6:1", **wanted) == simulate(
        BloodBank(2, 2, 6, 1, 6), **wanted
    )


@pytest.mark.parametrize("threshold", [0, 2, 5])
def test_mixed_ages_at_receipt_agree_with_a_plain_list_of_units(threshold):
    """Units come aged 1 or 4, pass the threshold at 1 + T and are outdated at 6."""
    random, units, fates, ages, stays, days = Random(2), [], [], [], [], []
    for _ in range(60_000):
        step = random.expovariate(4)
        units = [(age + step, received) for age, received in units]
        fates += [1 for age, _ in units if age >= 6]
        units = [unit for unit in units if unit[0] < 6]
        if random.random() < 0.5:
            units.append((1, 1) if random.random() < 0.7 else (4, 4))
        elif units:
            age, received = max((unit for unit in units if unit[0] < 1 + threshold), default=min(units))
            units.remove((age, received))
            fates.append(0)
            ages.append(age)
            stays.append(age - received)
            days.append(received - (received - age) // 1)
    found = rows(simulate(BloodBank(2, 2, 5, threshold, 1), 60_000, receipt_ages={1: 0.7, 4: 0.3}))
    assert all(estimate.exact is None for estimate in found.values())
    late = [age >= 1 + threshold for age in ages]
    series = {
        "outdate": fates,
        "mean-true-age": ages,
        "mean-age": stays,
        "mean-age-days": days,
        "allocated-stage2": late,
    }
    for name, values in series.items():
        assert abs(found[name].mean - sum(values) / len(values)) < 1.5 * found[name].half_width


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"receipt_ages": "2:0.7,3:0.2"}, "add up to '0.9'"),
        ({"receipt_ages": "0:0.5,2:0.5"}, "at least the initial age, 1"),
        ({"receipt_ages": "2:0.5,5:0.5"}, "below the age of outdating, 5"),
        ({"receipt_ages": "2"}, "ages and chances"),
        ({"rule": "fifo"}, "must be a function"),
        ({"rule": lambda ages: None}, "returned 'None'"),
        ({"rule": len}, "its index"),
        ({"rule": lambda ages: True}, "its index"),
        ({"rule": lambda ages: ages[0] + 9}, "one of the ages"),
        ({"quantities": ["outdates"]}, "did you mean 'outdate'"),
        ({"quantities": ["risk"]}, "risk needs a curve"),
        ({"risk": "lineer"}, "not a file"),
        ({"risk": {0: 0, 3: 1}}, "needed at 4"),
        ({"risk": lambda age: 10**400}, "limit 1e100"),
        ({"at": "1,x"}, "an age in at"),
        ({"at": [1, -1]}, "an age in at"),
        ({"at": []}, "lists 0"),
        ({"at": range(1001)}, "limit of 1000"),
        ({"receipt_ages": "2:0.5,2.00000000000000000001:0.5"}, "cannot tell"),
    ],
)
def test_a_bad_change_of_model_is_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        simulate(BloodBank(2, 2, 4, 1, initial_age=1), 3000, **given)


def test_a_rule_on_a_huge_shelf_is_refused_at_once():
    with pytest.raises(InputError, match="limit"):
        simulate(BloodBank(1000, 1000, 40), 10**8, rule=max)


def test_a_shelf_that_would_fill_the_memory_is_refused():
    with pytest.raises(InputError, match="supply times the shelf-life is past"):
        simulate(BloodBank(10**6, 1, 40, 4), 10**9)


def test_a_large_balanced_shelf_that_has_not_filled_is_not_settled():
    """Its mean age is 21, and stays near 2 for the whole run."""
    with pytest.warns(InputWarning, match="--events 81000000"):
        estimates = simulate(BloodBank(50, 50, 42, "fifo"), 100_000)
    assert rows(estimates)["mean-age"].exact == 21
    assert rows(estimates)["busy-cdf"].exact is None
    assert not any(e.settled or e.covers is not None or (e.interval and e.interval.settled) for e in estimates)


@pytest.mark.parametrize(
    ("bank", "changes"),
    [
        (BloodBank(2, 2, 20, "fifo"), {}),
        (BloodBank(2, 2, 20), {"rule": max}),
        (BloodBank(2, 2, 20, "lifo", reserve=10), {}),
        (BloodBank(2, 2, 20, "fifo", batch="geometric:2"), {}),
    ],
)
def test_the_events_that_are_asked_for_do(bank, changes):
    with pytest.warns(InputWarning, match="no interval is settled"):
        (short,) = simulate(bank, 4000, quantities=["mean-age"], **changes)
    with warnings.catch_warnings(action="error"):
        (long,) = simulate(bank, short.events_needed, quantities=["mean-age"], **changes)
    assert long.settled and not short.settled
    exact = (bank.replace(threshold="fifo") if changes else bank).mean_age()
    assert abs(long.mean - float(exact)) < long.half_width


def test_events_past_the_limit_are_not_advised():
    with pytest.warns(InputWarning, match="past the limit"):
        simulate(BloodBank(100, 100, 30), 120_000, rule=lambda ages: 0, quantities=["loss"])


@pytest.mark.parametrize(("threshold", "batch"), [("lifo", None), (5, None), ("fifo", None), (5, "geometric:2")])
def test_a_reserve_covers_its_exact_values(threshold, batch):
    bank = BloodBank("2.3", 2, 10, threshold, 1, batch, reserve=2)
    estimates = simulate(bank, 60_000, risk="linear", at=[1, 3, 7])
    assert set(rows(estimates)) == {"outdate", "loss", "mean-age", "mean-age-days", "risk", "age-cdf"}
    assert all(estimate.covers for estimate in estimates)


def test_a_reserve_under_a_finite_law_of_orders_has_no_formula():
    estimates = simulate(BloodBank(2, 2, 10, 4, batch="1:0.5,2:0.5", reserve=2), 10_000)
    assert all(estimate.exact is None and not estimate.has_formula for estimate in estimates)


def test_it_would_notice_a_missing_reserve():
    (loss,) = simulate(BloodBank(2, 2, 10, "lifo", reserve=2), 20_000, quantities=["loss"])
    assert abs(loss.mean - float(BloodBank(2, 2, 10, "lifo").loss())) > loss.half_width


def test_a_rule_and_a_reserve_are_refused_together():
    with pytest.raises(InputError, match="no reserve"):
        simulate(BloodBank(2, 2, 10, reserve=2), rule=max)


@pytest.mark.parametrize("curve", ["linear", [(0, 0), (4, 0), (7, 1)], lambda age: 1 / age, lambda age: Fraction(1, 3)])
def test_a_rule_has_a_risk_and_a_cdf_at_chosen_ages(curve):
    bank = BloodBank("2.2", 2, "4.5", "lifo", initial_age=2)
    risk, *cdf = simulate(bank, 20_000, rule=min, risk=curve, at=np.array([0.5, 3]), quantities=["risk", "age-cdf"])
    assert [estimate.at for estimate in cdf] == [0.5, 3]
    for estimate, exact in zip([risk, *cdf], [bank.risk(curve), *bank.age_cdf([0.5, 3])], strict=True):
        assert abs(estimate.mean - float(exact)) < estimate.half_width < 0.05


def test_a_risk_curve_may_touch_zero_where_no_ball_shows_it():
    curve = sin(pi * Symbol("age") / 3) ** 2
    assert simulate(BloodBank(2, 2, 5, 2), 5000, risk=curve, quantities=["risk"])[0].covers


def test_the_risk_of_mixed_ages_counts_from_the_age_at_receipt():
    found = rows(simulate(BloodBank(2, 2, 5, 2, 1), 10_000, receipt_ages="1:0.7,3.5:0.3", risk=lambda age: age / 10))
    assert found["risk"].mean == pytest.approx(found["mean-age-days"].mean / 10)


def test_a_risk_at_ages_that_the_run_never_saw_widens_its_interval():
    def half_width(curve):
        return simulate(BloodBank(1, 2, 40, "fifo"), 10_000, risk=curve, quantities=["risk"])[0].half_width

    assert half_width({0: 0, 38: 0.01, 40: 1}) > 50 * half_width({0: 0, 38: 0.01, 40: 0.01})


def test_one_age_at_receipt_has_true_ages_with_exact_values():
    found = rows(simulate(BloodBank(2, 2, 12, 8, reserve=7), 20_000, receipt_ages="6:1", at="22/3"))
    younger = BloodBank(2, 2, 6, 2, reserve=1)
    assert float(found["mean-true-age"].exact) == pytest.approx(6 + float(younger.mean_age()))
    assert found["true-age-cdf"].exact == younger.age_cdf("4/3", 10)
    assert found["mean-true-age"].covers and found["true-age-cdf"].covers
    assert simulate(BloodBank(2, 2, 6, 2, 6), 5000, quantities=["mean-true-age"])[0].covers


def test_a_long_run_shows_its_progress(monkeypatch, capsys):
    monkeypatch.setattr(display, "QUIET_SECONDS", 0)
    with progress():
        simulate(BloodBank(2, 2, 4, 1), 5000, quantities=["loss"])
    assert "parts of the run" in capsys.readouterr().err


def test_the_command_takes_a_reserve_a_risk_and_ages(cli):
    given = "--supply 2 --demand 2 --shelf-life 10 --threshold lifo --reserve 2 --risk linear --at 1,2 --at 5"
    records = json.loads(cli(f"simulate {given} --events 20000 --json").stdout)["estimates"]
    assert [record["at"] for record in records if record["quantity"] == "age-cdf"] == ["1", "2", "5"]
    risk = next(record for record in records if record["quantity"] == "risk")
    assert risk["exact"] == str(BloodBank(2, 2, 10, "lifo", reserve=2).risk("linear", 10)) and risk["covers"]


@pytest.mark.parametrize(
    ("supply", "threshold", "batch"),
    [("2.2", 2, LAW), ("1.8", "lifo", "3:1"), (2, "fifo", LAW), (2, 1, "geometric:2.5")],
)
def test_the_simulator_agrees(supply, threshold, batch):
    bank = BloodBank(supply, 2, 6, threshold, 2, batch=batch)
    estimates = simulate(bank, 100_000)
    assert len(estimates) >= 9 and all(estimate.covers for estimate in estimates)
    assert abs(estimates[0].mean - float(bank.replace(batch=None).outdate())) > estimates[0].half_width
