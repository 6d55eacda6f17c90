import ast
from pathlib import Path
from random import Random

import ciw
import pandas as pd
import pytest
from scipy.stats import t as student

from numeric import BloodBank, InputError, simulate
from numeric.simulation import intervals, shelf


def test_the_simulator_imports_nothing_from_the_rest():
    plumbing = ("numeric.simulation", "numeric.errors", "numeric.running")
    for name in ("shelf", "changed", "observations", "intervals"):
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


def test_intervals_allow_for_autocorrelation():
    """The mean of this autoregression has a standard error 14 times that of independent data."""
    random, value, series = Random(1), 0.0, []
    for _ in range(100_000):
        series.append(value := 0.99 * value + random.gauss(0, 1))
    found = intervals.interval(series)
    assert found.settled
    assert 0.6 < found.half_width / (3.29 * 100 / len(series) ** 0.5) < 1.7
    assert not intervals.interval([float(place) for place in range(10_000)]).settled


def test_the_quantiles_are_students():
    for count, quantile in intervals._STUDENT.items():
        assert quantile == pytest.approx(student.ppf(0.9995, count - 1), abs=1e-4)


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
        found = intervals.interval(series)
        assert abs(found.mean - float(exact)) < found.half_width < 0.25 * float(exact)


def rows(estimates):
    return {estimate.quantity: estimate for estimate in estimates}


def test_a_seed_gives_the_released_results():
    found = rows(simulate(BloodBank("2.2", 2, 4, 1), 20_000, seed=3, quantities=["loss", "idle-lt"]))
    released = [(0.1566530702237901, 9071), (0.6855381962136224, 2877)]
    assert [(estimate.mean, estimate.interval.observations) for estimate in found.values()] == released


def test_the_rows_go_into_a_data_frame():
    estimates = simulate(BloodBank(2, 2, 4, 1), 20_000, quantities=["outdate", "age-cdf"])
    frame = pd.DataFrame(estimates)
    assert list(frame.quantity) == ["outdate", "age-cdf", "age-cdf"]
    assert list(frame["at"][1:]) == [0.5, 2.5]
    assert list(frame["mean"]) == [estimate.interval.mean for estimate in estimates]
    assert ((frame.exact.astype(float) - frame["mean"]).abs() < frame.half_width).all()
    assert frame.covers.all()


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
    ],
)
def test_a_bad_change_of_model_is_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        simulate(BloodBank(2, 2, 4, 1, initial_age=1), 2000, **given)


def test_a_rule_on_a_huge_shelf_is_refused_at_once():
    with pytest.raises(InputError, match="limit"):
        simulate(BloodBank(1000, 1000, 40), 10**7, rule=max)
