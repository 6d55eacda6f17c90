from fractions import Fraction

import pytest

from numeric.studies.reserve_search import best_reserve


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        (("2.7", "3.6"), (3, 4)),  # Inside the circle, so the best lies on that curved edge.
        (("2.31", "7.77"), (2.31, 7.77)),
        (("1", "1"), (5 / 2**0.5, 5 / 2**0.5)),
    ],
)
def test_it_finds_the_nearest_point_outside_a_circle(target, expected):
    a, b = map(Fraction, target)
    R, T = best_reserve(lambda R, T: (R - a) ** 2 + (T - b) ** 2, lambda R, T: R * R + T * T >= 25, Fraction(10))
    assert R * R + T * T >= 25 and (float(R), float(T)) == pytest.approx(expected, abs=0.01)
