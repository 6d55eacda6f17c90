"""The evaluators and the certified inversion, against formulas typed straight into mpmath."""

import pytest
from mpmath import mp

from derivations import theta as theta_symbol
from numeric import BloodBank, InputError


def transforms(lam, mu, T, theta, delay=None):
    """(13), the corrected (14), Lemma 1, (20), (23), (61) at k = 1, and the closed form."""
    s = lam + mu + theta
    root = mp.sqrt(s - 2 * mp.sqrt(lam * mu)) * mp.sqrt(s + 2 * mp.sqrt(lam * mu))
    r1, r2 = (s + root) / 2, (s - root) / 2
    e1, e2 = mp.exp((lam - r1) * T), mp.exp((lam - r2) * T)
    if delay is not None:
        e1 = delay * mp.exp((lam - r1 + theta) * T)
    below = r1 * e2 - r2 * e1
    G, H, g, h = lam * (e2 - e1) / below, root / below, root * e1 * e2 / below, mu * (e2 - e1) / below
    residual = H / (1 - G)
    cycle = lam / (lam + theta) * (h + g * residual)
    return {
        "residual": residual,
        "busy": h + g * residual,
        "modified": cycle * residual + (1 - cycle) * mu * H / (s - mu * G),
        "stage2": mu / r1 * mp.exp(-lam * T * (1 - mu / r1)),
    }


def extra(name):
    return {"k": 1} if name == "modified" else {}


@pytest.mark.parametrize("supply", ["0.5", "2", "2." + "0" * 39 + "1", "8"])
@pytest.mark.parametrize("theta", ["0.5", "1e-60", "3+4j", "-30+1j", "-30-1j", "-30", "-4+0.001j", "1e6j"])
def test_transforms_are_right_over_the_whole_plane(supply, theta, assert_rounds):
    bank = BloodBank(supply, 2, threshold="1.5")
    with mp.workdps(300):
        argument = mp.mpc(0, 10**6) if theta == "1e6j" else mp.mpmathify(theta)
        for name, true in transforms(mp.mpf(supply), mp.mpf(2), mp.mpf("1.5"), argument).items():
            assert_rounds(getattr(bank, f"{name}_lt")(theta, digits=50, **extra(name)), true)


@pytest.mark.parametrize(("supply", "theta"), [(2, 0), (3, 0), (1, 0), (8, -2), (8, -18), (8, -10), (2, -8)])
def test_removable_singularities_take_their_limits(supply, theta, assert_rounds):
    bank = BloodBank(supply, 2, threshold=2)
    with mp.workdps(400):
        for name, true in transforms(mp.mpf(supply), mp.mpf(2), mp.mpf(2), mp.mpc(theta, "1e-150")).items():
            assert_rounds(getattr(bank, f"{name}_lt")(theta, digits=40, **extra(name)), true)


def test_a_total_mass_does_not_cancel_away():
    assert BloodBank(10**5, 1, threshold=40).residual_lt(0, 30).real == 1


def test_first_passage_at_the_boundaries_and_at_equal_rates():
    bank = BloodBank(2, 2, threshold=3)
    assert [str(bank.hit_zero_lt("1+1j", at, 1)) for at in (0, 4)] == ["1", "0"]
    assert str(bank.upcross_lt(0, 1, 6)) == "0.285714"  # A gambler's ruin with an overshoot of 1/2: 1 / 3.5.


def test_poles_and_impossible_conditions_are_refused():
    with pytest.raises(InputError, match="pole"):
        BloodBank(2).idle_lt(-2)
    with pytest.raises(InputError, match="probability 0"):
        BloodBank(2, 3, threshold=0).cycle_outdate_lt(1)
    with pytest.raises(InputError, match="infinite"):
        BloodBank(2, 2, threshold=1).stage2_mean()


def test_an_evaluator_is_an_mpmath_function_with_its_expression():
    transform = BloodBank("2." + "0" * 39 + "1", 2, threshold=1).transform("busy-lt")
    with mp.workdps(200):
        true = transforms(2 + mp.mpf(10) ** -40, mp.mpf(2), mp.mpf(1), mp.mpf(2) ** -90)["busy"]
    with mp.workdps(60):
        assert abs(transform(mp.mpf(2) ** -90) - true) <= mp.eps
        assert abs(mp.mpf(transform.expression.subs(theta_symbol, 3).evalf(60)) - transform(3)) < 1e-58


def by_delays(name, lam, mu, T, x):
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
def test_cdfs_are_right_at_and_around_the_kinks(name, supply, at, assert_rounds):
    found = getattr(BloodBank(supply, 2, threshold=1), f"{name}_cdf")(at, digits=25, **extra(name))
    with mp.workdps(40):
        assert_rounds(found, by_delays(name, mp.mpf(supply), mp.mpf(2), mp.mpf(1), mp.mpf(at)))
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


@pytest.mark.parametrize("supply", ["1.5", "2", "2.5"])
def test_hundreds_of_modified_systems_agree_by_both_routes(supply, assert_rounds):
    table = BloodBank(supply, 2, threshold=1).convergence("0.25", 300, 30)
    assert table.consistent
    assert table.rows[-1].rate.real < table.bound_rate.real < 1
    with mp.workdps(60):
        true = transforms(mp.mpf(supply), mp.mpf(2), mp.mpf(1), mp.mpf("0.25"))
        assert_rounds(table.rows[0].by_recursion, true["modified"])
        assert_rounds(table.rows[0].gap, true["modified"] - true["stage2"])


def test_the_mean_busy_period_balances_the_idle_one(assert_rounds):
    """Stage 1 is empty for the share of time at which FIFO loses demand, and an idle period lasts 1 / lam."""
    with mp.workdps(60):
        empty = mp.mpf(BloodBank(3, 2, 4, "fifo").loss(50))
        assert_rounds(BloodBank(3, 2, threshold=4).busy_mean(30), (1 - empty) / empty / 3)
