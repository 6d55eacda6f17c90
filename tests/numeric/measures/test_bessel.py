import pytest
from flint import fmpq

from numeric.arithmetic.precision import working
from numeric.measures.bessel import bessel_sums


@pytest.mark.parametrize("last", [2, 5, 12, 25, 60])
def test_the_truncation_bound_holds_however_early_the_series_is_cut(last):
    with working(200):
        y, weights = fmpq(400), (fmpq(20), fmpq(7, 2))
        first, tails = bessel_sums(y, weights, last)
        t = [(2 * (y + 0 * first[0]).sqrt()).bessel_i(k) / 20**k for k in range(300)]
        assert all(ball.overlaps(true) for ball, true in zip(first, t, strict=False))
        for ball, weight in zip(tails, weights, strict=True):
            assert ball.overlaps(sum(t[k] * weight**k for k in range(2, 300)))
