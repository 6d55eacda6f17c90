import pytest
from mpmath import mp

from numeric import BloodBank


def extra(name):
    return {"k": 1} if name == "modified" else {}


def by_delays(transforms, name, lam, mu, T, x):
    """Invert each Taylor coefficient in the delay by Talbot's method."""

    def coefficient(theta, order):
        return mp.taylor(lambda w: transforms(lam, mu, T, theta, w)[name], 0, order, chop=False)[order] / theta

    # A busy period lasts exactly T if nothing at all happens in it. The cdf at T includes that atom.
    atom = mp.exp(-(lam + mu) * T) if (name, x) == ("busy", T) else 0
    orders = range(int(mp.ceil(x / T)))
    return atom + sum(
        mp.invertlaplace(lambda theta, j=j: coefficient(theta, j), x - j * T, method="talbot") for j in orders
    )


@pytest.mark.parametrize("name", ["residual", "busy", "modified"])
@pytest.mark.parametrize(
    ("supply", "at"), [("2.5", "1"), ("2.5", "0.999999"), ("2", "1.000001"), ("1.5", "2"), ("2", "2.5")]
)
def test_cdfs_are_right_at_and_around_the_kinks(name, supply, at, assert_rounds, transforms):
    found = getattr(BloodBank(supply, 2, threshold=1), f"{name}_cdf")(at, digits=25, **extra(name))
    with mp.workdps(40):
        assert_rounds(found, by_delays(transforms, name, mp.mpf(supply), mp.mpf(2), mp.mpf(1), mp.mpf(at)))
    assert found.certified


def test_below_the_threshold_a_busy_period_is_that_of_an_m_m_1_queue():
    for at in ("1e-300", "0.5", "0." + "9" * 50):
        assert str(BloodBank("2.5", 2, threshold=1).busy_cdf(at, 300)) == str(
            BloodBank("2.5", 2, threshold=0).stage2_cdf(at, 300)
        )


def test_the_residual_period_has_its_atom_at_zero(assert_rounds):
    bank = BloodBank(250, 2, threshold=4)
    with mp.workdps(80):
        assert_rounds(bank.residual_cdf(0, 50), mp.exp(-1000))
    assert bank.busy_cdf(0).real == bank.modified_cdf(0, 3).real == 0


def test_under_lifo_the_first_system_is_a_race(assert_rounds):
    bank = BloodBank(3, 2, threshold="lifo")
    with mp.workdps(60):
        assert_rounds(bank.modified_cdf(1, 1, 30), 1 - mp.exp(-5))
    assert bank.busy_cdf(1).real == 1
