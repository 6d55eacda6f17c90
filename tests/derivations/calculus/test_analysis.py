from sympy import S, cancel, exp, integrate, simplify

from derivations.calculus.analysis import integral, limit, upright
from derivations.symbols import T, lam, mu, x


def test_integrals_agree_with_sympy():
    integrand = (x**2 + 1) * exp(-lam * x) * exp(-mu * x) + x
    assert simplify(integral(integrand, x, 0, T) - integrate(integrand, (x, 0, T))) == 0


def test_a_limit_takes_as_many_derivatives_as_it_needs():
    gap = lam - mu
    assert limit((exp(gap * T) - 1 - gap * T) / gap**2, mu, lam) == T**2 / 2
    assert limit(exp(gap) / gap, mu, lam) == S.ComplexInfinity


def test_rearranging_signs_keeps_the_value():
    for product in (-x * (lam - mu) / (-lam - T) ** 3, -x / (lam - 1) ** 2, x * (-lam - 1) ** 2):
        assert cancel(upright(product) - product) == 0
