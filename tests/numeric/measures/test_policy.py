"""The certified measures against plain mpmath at a precision that outlasts any cancellation, and against SciPy."""

from fractions import Fraction
from functools import cache

import pytest
from mpmath import mp

from numeric import BloodBank


def at_least(margin, a, b):
    """Pr(P(a) - P(b) >= margin), by adding up Poisson masses."""
    return summed(margin, a, b, mp.prec)


@cache
def summed(margin, a, b, _bits):
    size = int(max(a, b) * 3 + mp.dps * 2)
    first, second = [mp.exp(-a)], [mp.exp(-b)]
    for count in range(1, size):
        first.append(first[-1] * a / count)
        second.append(second[-1] * b / count)
    tail, total = 0, 0
    for count in reversed(range(margin, size)):
        tail += first[count]
        total += tail * second[count - margin]
    return total


def cdf(lam, mu, T, x):
    return at_least(1, mu * x, lam * (x + T)) + mu / lam * mp.exp((mu - lam) * T) * at_least(2, lam * x, mu * (x + T))


def fifo_outdate(lam, mu, life):
    return 1 / (1 + lam * life) if lam == mu else (lam - mu) / (lam - mu * mp.exp(-(lam - mu) * life))


def age_cdf(lam, mu, gamma, T, x):
    """Equation (29)."""
    moved, drift = fifo_outdate(lam, mu, T), lam - mu
    issued = 1 - moved + moved * cdf(lam, mu, T, gamma - T)
    if x < T:
        return (1 - moved) * (mp.expm1(drift * x) / mp.expm1(drift * T) if drift else x / T) / issued
    return (1 - moved + moved * cdf(lam, mu, T, x - T)) / issued


BANKS = [
    ("2", "2", "40", "4"),
    ("2.04", "2", "40", "4"),
    ("2." + "0" * 39 + "1", "2", "10.5", "0.25"),
    ("1", "24", "40", "4"),
    ("24", "1", "40", "4"),
    ("0.01", "10", "12", "0"),
    ("10", "0.01", "12", "1e-30"),
    ("3", "2", "5", "4." + "9" * 30),
    ("3", "2", "5", "5"),
]


@pytest.mark.parametrize("inputs", BANKS, ids=str)
def test_probabilities_are_right_in_relative_terms(inputs, assert_rounds):
    bank = BloodBank(*inputs)
    with mp.workdps(550):
        lam, mu, gamma, T = map(mp.mpf, inputs)
        moved, issued = fifo_outdate(lam, mu, T), cdf(lam, mu, T, gamma - T)
        outdate = moved * (1 - issued)
        assert_rounds(bank.outdate(50), outdate)
        assert_rounds(bank.loss(50), 1 - lam / mu * (1 - outdate))
        assert_rounds(bank.transferred(50), moved)
        assert_rounds(bank.outdate_given_stage2(50), 1 - issued)
        assert_rounds(bank.allocated_stage2(50), moved * issued / (1 - outdate))
        assert_rounds(bank.age_cdf("2.5", 50), age_cdf(lam, mu, gamma, T, mp.mpf("2.5")))
        assert_rounds(bank.stage2_survival(30, 50), 1 - cdf(lam, mu, T, 30))
    assert bank.outdate().certified


@pytest.mark.parametrize("supply", ["1.5", "2", "2." + "0" * 39 + "1", "3"])
def test_means_densities_and_quantiles_follow_from_the_cdf(supply, assert_rounds):
    bank = BloodBank(supply, 2, "3.5", "1.25", initial_age=2)
    with mp.workdps(32 if len(supply) < 9 else 80):
        gamma, T = mp.mpf("3.5"), mp.mpf("1.25")

        def age(x):
            return age_cdf(mp.mpf(supply), mp.mpf(2), gamma, T, x)

        nodes, weights = mp.gauss_quadrature(20, "legendre")
        pieces = (0, T), (T, gamma)
        area = sum(
            w * (b - a) / 2 * age(a + (b - a) * (t + 1) / 2)
            for a, b in pieces
            for t, w in zip(nodes, weights, strict=True)
        )
        assert_rounds(bank.mean_age(14), gamma - area)
        days = [0, age(1), age(2), age(3), 1]
        assert_rounds(bank.mean_age_days(20), 2 + sum(n * (days[n] - days[n - 1]) for n in range(1, 5)))
        assert_rounds(bank.risk(lambda a: 1 / a, 20), sum((days[n] - days[n - 1]) / (n + 2) for n in range(1, 5)))
        for x in (1, 2):
            assert_rounds(bank.age_pdf(x, 20), mp.diff(age, x))
        for level in ("0.25", "0.99"):
            found = bank.age_quantile(level, 20)
            assert age(mp.mpf(found) - found.error) < mp.mpf(level) < age(mp.mpf(found) + found.error)


def test_the_ends_of_the_age_distribution():
    bank = BloodBank(3, 2, 5, 1)
    assert [bank.age_cdf(x).real for x in (0, 5, 6)] == [0, 1, 1]
    assert [bank.age_quantile(p).real for p in (0, 1)] == [0, 5]
    assert bank.age_pdf(6).real == bank.stage2_cdf(0).real == 0
    assert float(bank.age_pdf(1)) / float(bank.age_pdf(1 - Fraction(1, 10**30))) == pytest.approx(float(mp.exp(-3)))
