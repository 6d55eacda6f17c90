"""A counterexample rests on proved enclosures, and never on an estimate."""

import pytest
from flint import arb, fmpq
from sympy import Integral, Max, Rational, S, Sum, exp, factorial, log, oo, pi, sin

from derivations.symbols import T, lam, m, mu, n, x
from proofs_check.kernel.basis.statements import Statement
from proofs_check.kernel.prover import Prover
from proofs_check.paper.notation import PM, p
from proofs_check.paper.subject import THEORY
from proofs_check.search.guesses import SEARCH


def refutation(left, right, relation="="):
    point = {lam: fmpq(3), mu: fmpq(1), T: fmpq(2), x: fmpq(1, 2)}
    return Prover(THEORY, SEARCH).refute(Statement(left, relation, S(right)), point, 128)


def test_the_enclosure_of_a_series_with_no_closed_form_holds_its_sum():
    ball = refutation(Sum(x ** (2 * n) / factorial(n) ** 2, (n, 0, oo)), 0).left
    assert ball.overlaps(arb(1).bessel_i(0))
    assert ball.rad() < 1e-20


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (Sum(m * PM(m), (m, 0, oo)), (1 - p) / p),
        (Sum(Rational(9999, 10000) ** n, (n, 0, oo)), 10000),
        (Sum(Max(n - 200, 0) * x ** (n - 200), (n, 0, oo)), 2),
        (Sum(300**n / factorial(n), (n, 0, oo)), exp(300)),
        (Sum(1 / (n + 1) ** 2, (n, 0, oo)), pi**2 / 6),
        (Sum((-1) ** n / (n + 1), (n, 0, oo)), log(2)),
        (Integral(sin(x) / x, (x, 0, oo)), pi / 2),
        (Integral(x**50 * exp(-x), (x, 0, oo)), factorial(50)),
    ],
    ids=["names", "slow", "late", "a high peak", "Basel", "alternating", "Dirichlet", "a far peak"],
)
def test_a_true_sum_or_integral_that_is_hard_to_estimate_is_not_refuted(left, right):
    assert refutation(left, right) is None


@pytest.mark.parametrize(
    "divergent",
    [Sum(1 / (n + 1), (n, 0, oo)), 1 + 2 * Sum(lam**n, (n, 0, oo)), Integral(1 / (x + 1), (x, 0, oo))],
    ids=str,
)
def test_a_side_that_diverges_refutes_an_identity_but_not_an_inequality(divergent):
    assert refutation(divergent, 5).left is None
    assert refutation(divergent, 5, ">") is None
