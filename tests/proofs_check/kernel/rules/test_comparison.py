"""Induction and a split by a sign prove nothing false, whatever their hints."""

import pytest
from sympy import Piecewise, Sum, Symbol, binomial, exp, factorial, log

from proofs_check.kernel.rules.comparison import BySignOf, Induction
from proofs_check.search.examples import k, m, n, proves, x, y

whole, real = Symbol("h", integer=True), Symbol("t", real=True)


def test_the_rules_prove_true_statements():
    assert proves(2**n, ">", n, Induction(n))
    assert proves((x - y) * (exp(x) - exp(y)), ">=", 0, BySignOf(x - y))


FALSE = {
    "the base fails": ((1 + x) ** n, ">", 1 + n * x, Induction(n)),
    "the base fails, in an identity": (Sum(k, (k, 0, n)), "=", n * (n + 1) / 2 + 1, Induction(n)),
    "the base has no value, and the next case fails": (Sum(1, (k, 1, n)) / n, "=", 1 + 1 / n, Induction(n)),
    "the step fails once": (2**n, ">=", n**2, Induction(n)),
    "the step fails late": (binomial(n, 40), "=", 0, Induction(n)),
    "the step passes a pole": (Piecewise((1, n < 3), (1 / (3 - n), True)), ">", 0, Induction(n)),
    "another counter": (factorial(n), ">=", m, Induction(n)),
    "a symbol that it lacks": (2**n, ">=", n**2, Induction(m)),
    "an integer that may be negative": (2**whole, ">=", 1, Induction(whole)),
    "a real number": (x**2, ">=", x, Induction(x)),
    "the part where the quantity is 0": ((x - y) ** 2, ">", 0, BySignOf(x - y)),
    "the part where it is negative": (exp(real), ">=", 1, BySignOf(real)),
    "the part where it is positive": (exp(real), "<=", 1, BySignOf(real)),
    "a quantity with a pole where it fails": ((x - y) ** 2, ">", 0, BySignOf(1 / (x - y))),
    "a quantity with no value at the first index": (n, ">", 0, BySignOf(log(n))),
}


@pytest.mark.parametrize("name", FALSE)
def test_a_false_statement_has_no_proof(name):
    assert not proves(*FALSE[name])
