from fractions import Fraction

import pytest

from numeric import BloodBank


@pytest.mark.parametrize("level", ["1e-300", "0." + "9" * 300])
@pytest.mark.parametrize("rates", [(1, 40), (40, 1), (2, 2)])
def test_extreme_quantiles_bracket_their_level(rates, level):
    bank = BloodBank(*rates, 40, "lifo")
    found = bank.age_quantile(level, 20)
    below, above = (Fraction(found.real) + side * Fraction(found.error_bound) for side in (-1, 1))
    assert Fraction(bank.age_cdf(below, 400).real) < Fraction(level) < Fraction(bank.age_cdf(above, 400).real)
