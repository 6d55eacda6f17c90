import numpy as np
import pytest
from flint import ctx, fmpq
from scipy.linalg import expm
from scipy.stats import poisson

from numeric import BloodBank
from numeric.arithmetic.precision import working
from numeric.measures.batches.orders import read_orders
from numeric.measures.batches.stage2 import Walk

LAW = "1:0.3,2:0.6,4:0.1"


@pytest.mark.parametrize(
    ("supply", "threshold", "batch"), [(3, 1.5, {1: 0.3, 2: 0.6, 4: 0.1}), (1, 0, {3: 1}), (2, 4, {2: 0.5, 7: 0.5})]
)
def test_stage2_agrees_with_a_matrix_exponential(supply, threshold, batch):
    size, rate = 90, 2 / sum(n * p for n, p in batch.items())
    generator = supply * np.eye(size, k=1) - (supply + rate) * np.eye(size)
    generator += sum(rate * p * np.eye(size, k=-n) for n, p in batch.items())
    start, bank = poisson.pmf(range(size), supply * threshold), BloodBank(supply, 2, threshold=threshold, batch=batch)
    for x in (0.25, 6, 2):
        masses = start @ expm(generator * x)
        assert float(bank.stage2_survival(x)) == pytest.approx(masses.sum(), rel=1e-11)
        assert float(bank.stage2_pdf(x)) == pytest.approx(-(masses @ generator).sum(), rel=1e-9)


def test_a_coarse_walk_holds_the_fine_one(monkeypatch):
    def values():
        walk = Walk(fmpq(3), fmpq(2), fmpq(2), read_orders(LAW))
        return [function(fmpq(x)).ball for x in (1, 9) for function in (walk.cdf, walk.pdf, walk.integral)]

    with working(200):
        fine = values()
        monkeypatch.setattr("numeric.measures.batches.stage2._SPARE_BITS", 14 - ctx.prec)
        assert all(wide.contains(narrow) and 1e-4 < wide.rad() < 9 for wide, narrow in zip(values(), fine, strict=True))
