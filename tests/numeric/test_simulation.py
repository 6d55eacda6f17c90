import ast
from pathlib import Path
from random import Random

import ciw
import pytest
from scipy.stats import t as student

from numeric import BloodBank, simulate
from numeric.simulation import intervals, shelf


def test_the_simulator_imports_nothing_from_the_rest():
    for name in ("shelf", "observations", "intervals"):
        tree = ast.parse(Path(shelf.__file__).with_name(f"{name}.py").read_text(encoding="utf-8"))
        modules = [node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
        assert all(m.startswith("numeric.simulation") for m in modules if m.startswith(("numeric", "derivations")))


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
