from fractions import Fraction

import pytest
from sympy import Rational

from derivations import measures
from derivations.calculus.named import unfold
from derivations.stage2.closed_form import B
from derivations.symbols import T, gamma, lam, mu
from derivations.threshold import slope, transformed
from numeric import BloodBank
from proofs_check.beyond.cross_checks import derived_value

STEP = Fraction(1, 10**10)


@pytest.mark.parametrize("name", ["outdate", "mean_age"])
def test_a_slope_is_the_difference_quotient_of_certified_values(name):
    below, above = (Fraction(str(getattr(BloodBank(3, 2, 3, 2 + step), name)(40))) for step in (-STEP, STEP))
    found = derived_value(slope(getattr(measures, name)(T)), {lam: "3", mu: "2", gamma: "3", T: "2"}, 20)
    assert abs(Fraction(str(found)) * 2 * STEP / (above - below) - 1) < 1e-15


def test_the_transform_of_the_shelf_life_is_that_of_a_line():
    theta = lam * B - lam - mu + mu / B
    point = {lam: 3, mu: 2, T: 5, B: Rational(1, 7)}
    assert unfold(transformed(gamma)).subs(point) == (T / theta + 1 / theta**2).subs(point)
