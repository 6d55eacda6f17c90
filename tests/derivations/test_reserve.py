"""The derived formulas against the certified values, which are written apart and in another form."""

import pytest
from flint import fmpq

import derivations
from derivations import R, T, gamma, lam, mu, x
from derivations.results import RESULTS
from numeric import evaluate
from numeric.arithmetic.precision import certify
from numeric.evaluation.point import Point


@pytest.mark.parametrize("supply", ["3/2", "2", "5/2"])
@pytest.mark.parametrize(("reserve", "threshold"), [("1", "1/2"), ("1/2", "1"), ("2", "5/2"), ("0", "1"), ("3", "1")])
def test_the_derived_measures_are_the_certified_ones(supply, reserve, threshold):
    given = {
        "supply": supply,
        "demand": "2",
        "shelf_life": "3",
        "threshold": threshold,
        "reserve": reserve,
        "at": "7/4",
    }
    point = dict(zip((lam, mu, gamma, T, R, x), map(fmpq, given.values()), strict=True))
    for name in ("outdate", "loss", "age-cdf", "mean-age"):
        derived = certify(lambda: Point(point, True)(RESULTS[f"reserve-{name}"]()), 25)  # noqa: B023
        assert str(derived) == str(evaluate(name, given, 25)), name


def test_expression_takes_a_value_for_the_reserve():
    """FIFO at equal rates loses 1 / (1 + lam gamma)."""
    loss = derivations.expression("reserve-loss", lam=2, mu=2, gamma=3, T=3, R=1)
    assert abs(certify(lambda: Point({}, True)(7 * loss), 20) - 1) < 1e-18
