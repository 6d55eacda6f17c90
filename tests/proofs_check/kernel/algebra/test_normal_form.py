import pytest
from sympy import cos, exp, sin, sqrt

from derivations.symbols import T, lam, mu, n, theta, x
from proofs_check.kernel.algebra.normal_form import Field
from proofs_check.search.examples import anywhere

s = lam + mu + theta


@pytest.mark.parametrize(
    "zero",
    [
        s * sqrt(1 - 4 * lam * mu / s**2) - sqrt(s**2 - 4 * lam * mu),
        (exp((lam - mu) * T) - 1) * exp(mu * T) - exp(lam * T) + exp(mu * T),
        exp(2 / (sqrt(x + 1) - 1)) - exp(2 * sqrt(x + 1) / x) * exp(2 / x),
        (6 * lam / (mu - 1)) ** (n + 1) * (1 - mu) ** n - (-2) ** n * (3 * lam) ** n * 6 * lam / (mu - 1),
        sin(x) ** 2 - (1 - cos(2 * x)) / 2,
    ],
    ids=range(5),
)
def test_the_normal_form_finds_identities(zero):
    assert Field(anywhere).is_zero(zero)


@pytest.mark.parametrize(
    "nonzero",
    [
        sqrt(lam**2 - 2 * lam * mu + mu**2) - (lam - mu),
        sqrt((lam - 1) * (mu - 1)) - sqrt(lam - 1) * sqrt(mu - 1),
        ((lam - 1) * (mu - 1)) ** x - (lam - 1) ** x * (mu - 1) ** x,
        (lam - mu) ** n - (mu - lam) ** n,
        exp(x / 3) - exp(-x / 3),
        exp(500 * x) - exp(501 * x),
        sqrt(1 / (lam - 1) ** 2 + 0 * x) - 1 / (lam - 1),
    ],
    ids=range(7),
)
def test_the_normal_form_uses_no_false_relation(nonzero):
    assert not Field(anywhere).is_zero(nonzero)
