import pytest
from flint import arb, fmpq

from numeric.arithmetic.precision import working
from numeric.measures.batches.poisson import PoissonMean


@pytest.mark.parametrize("terms", [1, 12, 25])
def test_a_poisson_mean_that_is_cut_short_still_holds_the_truth(terms):
    """With c_n = (n+1)^2 2^n, the largest that the bound allows, the mean at a is (1 + 6a + 4a^2) exp(a)."""
    with working(100):
        found = PoissonMean((arb((n + 1) ** 2 * 2**n) for n in range(terms)), fmpq(2))(fmpq(3))
        assert not found.is_finite() if terms == 1 else found.contains(55 * arb(3).exp()) and found.rad() < 200
