from random import Random

import pytest
from scipy.stats import binomtest
from scipy.stats import t as student

from numeric.simulation import intervals
from numeric.simulation.intervals import BLOCKS, Tally


def interval(series, low=0, high=1, memories=1000, long_enough=True):
    length = len(series) // BLOCKS
    blocks = [Tally(sum(series[n * length : (n + 1) * length]), length, low, high) for n in range(BLOCKS)]
    return intervals.interval(blocks, memories, memories, long_enough)


def test_intervals_allow_for_autocorrelation():
    """The mean of this autoregression has a standard error 14 times that of independent data."""
    random, value, series = Random(1), 0.0, []
    for _ in range(100_000):
        series.append(value := 0.99 * value + random.gauss(0, 1))
    found = interval(series, -100, 100)
    assert found.settled
    assert 0.6 < found.half_width / (3.29 * 100 / len(series) ** 0.5) < 1.7
    assert not interval(series, -100, 100, long_enough=False).settled


def test_a_trend_is_not_settled_though_the_model_expects_none():
    assert not interval(range(10_000), 0, 10_000).settled


def test_observations_from_a_few_moments_are_not_settled():
    blocks = [Tally(40 + n % 7, 100) if n % 32 == 0 else Tally(0, 0) for n in range(BLOCKS)]
    assert not intervals.interval(blocks, 1000, 1000, True).settled


def test_a_rare_event_that_comes_in_spells_is_covered():
    """About two spells in a run, of 50 observations on average."""
    random, size = Random(1), 1000
    for _ in range(200):
        blocks = [Tally(random.expovariate(1 / 50) if random.random() < 2 / BLOCKS else 0, size) for _ in range(BLOCKS)]
        found = intervals.interval(blocks, 1000, size * BLOCKS / 50, True)
        assert abs(found.mean - 100 / (size * BLOCKS)) < found.half_width < 0.05


def test_the_arm_is_wilsons():
    upper = binomtest(30, 1000).proportion_ci(0.999, "wilson").high
    assert intervals._wilson(0.03, 0.03 * 0.97 / 1000, 1, 3.290527) == pytest.approx(upper - 0.03)


def test_the_quantiles_are_students():
    for count, quantile in intervals._STUDENT.items():
        assert quantile == pytest.approx(student.ppf(0.9995, count - 1), abs=1e-4)
