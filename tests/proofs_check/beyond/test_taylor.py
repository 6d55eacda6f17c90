import pytest
from sympy import Piecewise, Sum, exp, factorial, oo, sqrt

from derivations.symbols import k, lam, mu
from proofs_check.beyond.slots import EPS, LAM, MU
from proofs_check.beyond.taylor import expander

expand = expander({lam: LAM * EPS, mu: MU * EPS}, {}, 7)


def test_a_quotient_has_the_bernoulli_numbers_and_knows_one_term_less():
    found, z = expand((lam - mu) / (exp(lam - mu) - 1)), (LAM - MU) * EPS
    assert (found.top / found.bottom, found.error) == (1 - z / 2 + z**2 / 12 - z**4 / 720, 6)


def test_a_gap_shows_at_its_order_and_no_further_than_the_error():
    assert expand(Sum(lam**k / factorial(k), (k, 0, oo)) - exp(lam)).order == 7
    assert expand(1 / (exp(lam) - 1 - lam) - 2 / lam**2).order == -1
    assert expand(lam**9 / mu**6 + exp(mu) - 1 - mu).order == 2


@pytest.mark.parametrize(
    "formula",
    [
        sqrt(lam),
        exp(lam / mu),
        Sum((lam / mu) ** k, (k, 0, oo)),
        Piecewise((lam, lam < mu), (mu, True)),
        1 / lam**7 / (exp(lam**7) - 1),
    ],
)
def test_what_has_no_known_expansion_is_refused(formula):
    with pytest.raises(ArithmeticError):
        expand(formula)
