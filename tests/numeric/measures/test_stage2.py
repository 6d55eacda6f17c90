import pytest
from mpmath import mp
from scipy.stats import skellam

from numeric import BloodBank


@pytest.mark.parametrize("k", [12, 25, 40, 3000])
def test_a_late_modified_system_is_bounded_by_the_unlimited_one(k):
    bank = BloodBank("2.5", 2, threshold=4)
    assert bank.modified_cdf(1, k) == bank.modified_cdf(1, min(k, 60), method="inversion")


@pytest.mark.parametrize("method", ["auto", "inversion"])
@pytest.mark.parametrize("supply", ["0.01", "0.35", 9])
@pytest.mark.parametrize(("demand", "digits", "shown"), [("2.5", 1, "2"), ("0.125", 2, "0.12"), ("0.35", 1, "0.4")])
def test_under_lifo_the_sojourns_density_starts_at_the_demand_rate(supply, demand, digits, shown, method):
    assert str(BloodBank(supply, demand, threshold=0).stage2_pdf(0, digits, method)) == shown


@pytest.mark.parametrize(
    ("lam", "mu", "T", "x"), [(2, 2, 4, 36), (15.3, 15, 4, 36), (1, 3, 2, 0.5), (25000, 25000, 0.01, 40)]
)
def test_scipys_skellam_distribution_agrees(lam, mu, T, x):
    second = mu / lam * float(mp.exp((mu - lam) * T)) * skellam.sf(1, lam * x, mu * (x + T))
    assert float(BloodBank(lam, mu, threshold=T).stage2_cdf(x)) == pytest.approx(
        skellam.sf(0, mu * x, lam * (x + T)) + second, rel=1e-9
    )


def test_ten_thousand_digits(assert_rounds):
    with mp.workdps(10_050):
        # Under LIFO at equal rates, the chance to outlast x is exp(-2x) (I_0 + I_1)(2x).
        assert_rounds(BloodBank(1, 1, 3, "lifo").outdate(10_000), mp.exp(-6) * (mp.besseli(0, 6) + mp.besseli(1, 6)))
