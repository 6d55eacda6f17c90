"""Which verdict a statement gets, when it is tested in numbers, proved and searched for a counterexample."""

import math
from fractions import Fraction

import pytest
import sympy
from sympy import (
    Abs,
    Derivative,
    I,
    Integral,
    Max,
    Piecewise,
    Rational,
    Sum,
    Symbol,
    binomial,
    exp,
    factorial,
    log,
    oo,
    sqrt,
    symbols,
)

from derivations.symbols import T, gamma, j, k, lam, m, mu, n, theta, x
from proofs_check import Case, Claim, Verdict, judge
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.auditing.judging import brief, judged
from proofs_check.paper import notation

a = Symbol("a", positive=True)
X, K, Y = Symbol("x", real=True), Symbol("k", integer=True), Symbol("y", real=True)
rho = lam / mu


def outcome_of(printed, derived, **more):
    return judge(Claim(id="mine", title="", printed=printed, derived=derived, **more), time_limit=None)


def verdict(printed, derived, **more):
    return outcome_of(printed, derived, **more).verdict


def test_a_formula_that_holds_in_one_regime_only_is_refuted():
    assert verdict(Abs(lam - mu), lam - mu) == Verdict.REFUTED
    assert verdict(Abs(lam - mu), mu - lam) == Verdict.REFUTED
    assert verdict(1 / (1 + lam * T), CLAIMS["eq17"].derived) == Verdict.REFUTED


def test_a_difference_below_the_first_tests_precision_is_still_found():
    assert verdict(exp(x) + exp(-1000 - x), exp(x)) == Verdict.REFUTED


def test_a_difference_that_no_sample_shows_is_undecided_and_not_proved():
    assert verdict(exp(x) + exp(-(10**9) * (x + 1)), exp(x)) == Verdict.UNDECIDED


def test_a_divergent_series_refutes_its_formal_sum():
    assert verdict(Sum((2 + x) ** n, (n, 0, oo)), -1 / (1 + x)) == Verdict.REFUTED


def test_a_claim_for_all_indices_is_not_proved_by_the_first_few():
    vanishing = k * (k - 1) * (k - 2) * (k - 3) * (k - 4)
    assert verdict(Sum(n, (n, 0, k)) + vanishing, k * (k + 1) / 2) == Verdict.REFUTED
    assert verdict(Sum(x**n, (n, 0, k)), (1 - x ** (k + 1)) / (1 - x)) == Verdict.PROVED


def test_a_series_is_proved_only_where_it_converges():
    total, closed = Sum((lam / (mu + theta)) ** n, (n, 0, oo)), (mu + theta) / (mu + theta - lam)
    assert verdict(total, closed) == Verdict.REFUTED
    assert verdict(Sum(n * x**n, (n, 0, oo)), x / (1 - x) ** 2) == Verdict.REFUTED
    assert verdict(Sum(binomial(n, k) * x**k / 2**n, (k, 0, n), (n, 0, oo)), 2 / (1 - x)) in (
        Verdict.UNDECIDED,
        Verdict.REFUTED,
    )
    assert verdict(total, closed, cases=(Case("lam < mu", {mu: lam + a}),)) == Verdict.PROVED
    assert verdict(Sum(Y**n, (n, 0, oo)), 1 / (1 - Y), cases=(Case("inside", {Abs(Y) < 1: True}),)) == Verdict.PROVED
    assert verdict(total, 2 * closed, cases=(Case("lam < mu", {mu: lam + a}),)) == Verdict.REFUTED
    assert verdict(Sum(x**n / factorial(n), (n, 0, oo)), exp(x)) == Verdict.PROVED
    assert verdict(Sum(notation.PN(n) * notation.z_n(n), (n, 0, oo)), notation.z_hat) == Verdict.PROVED


def test_a_series_that_starts_late_is_not_cut_off_and_refuted():
    r = lam / (lam + mu)
    assert verdict(Sum(binomial(n, 24) * r**n, (n, 0, oo)), r**24 / (1 - r) ** 25) == Verdict.PROVED
    # The terms from 1 to 4 are zero, as if the series had ended. It is C(n - 1, 4) r^n, whose first term is 1.
    paused = Sum((n - 1) * (n - 2) * (n - 3) * (n - 4) * r**n / 24, (n, 0, oo))
    assert verdict(paused, 1 + r**5 / (1 - r) ** 5) != Verdict.REFUTED


def test_samples_respect_a_symbols_assumptions():
    negative, real = Symbol("n", negative=True), Symbol("y", real=True)
    assert verdict(sqrt(a**2 - 2 * a * negative + negative**2), a - negative) != Verdict.REFUTED
    assert verdict(Abs(real), real) == Verdict.REFUTED


@pytest.mark.parametrize(("printed", "derived"), [("PM(m-1)*(1-p)", "PM(m)"), ("F(-1)", "0"), ("g(T+1, theta)", "0")])
def test_a_name_out_of_its_range_decides_nothing(printed, derived):
    assert verdict(printed, derived) == Verdict.UNDECIDED


def test_a_ball_that_holds_zero_is_not_taken_for_zero():
    assert verdict("exp(theta*cosh(40*lam)^2 - theta*sinh(40*lam)^2)", "exp(theta)") != Verdict.REFUTED


@pytest.mark.parametrize(
    ("derived", "printed"),
    [
        (1 / Sum(x**n, (n, 0, oo)), 1 - x),
        (1 / (1 + 2 * Sum((rho / 2) ** n, (n, 1, oo))), (2 * mu - lam) / (2 * mu + lam)),
        (exp(Sum(x**n, (n, 0, oo))), exp(1 / (1 - x))),
        (Sum(1 / n, (n, 1, oo)) + x, Sum(1 / (n + 1), (n, 0, oo)) + x),
        (Sum(Abs(k), (k, -2, 2)), 0),
        (Sum(Abs(k), (k, -2, 2)), 6),
        (Integral(sqrt(x**2), (x, -1, 1)), 0),
        (Integral(sqrt(x**2), (x, -1, 1)), 1),
        (Derivative(Abs(X), X), sympy.sign(X)),
        (sqrt(Symbol("x") ** 2), Symbol("x")),
        (notation.i_hat, Symbol("lam", real=True) / (Symbol("lam", real=True) + theta)),
        ((1 - 0.9) * x, x / 10),
        (
            Sum(sympy.floor(j / 100) * notation.p**j, (j, 0, oo)),
            notation.p**100 / (1 - notation.p) / (1 - notation.p**100),
        ),
        (sympy.Function("f")(x), sympy.Function("f")(x)),
    ],
    ids=str,
)
def test_a_statement_whose_side_conditions_fail_is_undecided_with_a_reason(derived, printed):
    outcome = outcome_of(printed, derived)
    assert outcome.verdict == Verdict.UNDECIDED
    assert "Error" not in outcome.method
    assert "cannot work with" not in outcome.method


@pytest.mark.parametrize(
    ("derived", "printed"),
    [
        (Sum(1, (j, n, 5)), 6 - n),
        (Sum(1 / n, (j, 1, n)), 1),
        (sqrt(X**2), X),
        (Integral(exp((lam - mu) * x), (x, 0, oo)), 1 / (mu - lam)),
        (sqrt(exp(2 * I * x)), exp(I * x)),
        (notation.p.diff(T), 0),
        (Max(x, 1000), 1000),
        (Piecewise((0, n > 0), (1, x > 100)), 0),
        (Piecewise((1, sympy.Eq(x, Rational(17, 3))), (0, True)), 0),
        (Piecewise((1, sympy.Eq(3 * X, 7 * Y + 11)), (0, True)), 0),
        (binomial(n, 40), 0),
        (sympy.floor(n / 100), 0),
        (sympy.besselj(0, x), 1 - x**2 / 4),
        (sympy.erf(x), sympy.tanh(x)),
        (sympy.gamma(x + 1), sqrt(2 * sympy.pi * x) * (x / sympy.E) ** x),
        (sympy.Product(1 + x / (j + 1) ** 2, (j, 0, n)), 1 + x),
        (Integral(exp(-(Y**3)), (Y, 0, x)), x),
        (Sum(x**n / factorial(n) ** 2, (n, 0, oo)), exp(x)),
    ],
    ids=str,
)
def test_a_counterexample_is_found_where_it_hides(derived, printed):
    assert verdict(printed, derived) == Verdict.REFUTED


def test_a_limit_at_equal_rates_refutes_nothing():
    assert verdict((lam + mu) / 2, (lam - mu) / sympy.log(rho), relation="<") != Verdict.REFUTED
    with_a_hole = Piecewise((lam + mu, sympy.Ne(lam, mu)), (0, True))
    assert verdict(with_a_hole, (lam**2 - mu**2) / (lam - mu)) == Verdict.UNDECIDED


def test_a_reciprocal_factorial_keeps_its_zeros_under_a_power():
    assert verdict(0, sympy.Product(j * binomial(20, n), (j, 1, k + 1)), relation=">") == Verdict.REFUTED


def test_a_proof_lists_the_bounds_that_it_used():
    outcome = judge(
        Claim(id="mine", title="", derived=Sum(notation.PN(n) * notation.z_n(n), (n, 0, oo)), printed=notation.z_hat)
    )
    assert "cycle-bounds.discounted" in outcome.depends_on
    assert any("converges" in condition for condition in outcome.conditions)


def test_the_mean_number_of_outdates_is_proved_and_not_refuted_by_an_estimate():
    assert verdict("(1-p)/p", "Sum(m*PM(m), (m, 0, oo))") == Verdict.PROVED
    assert verdict((1 - notation.p) / notation.p, Sum(m * notation.PM(m), (m, 0, oo))) == Verdict.PROVED


@pytest.mark.parametrize(
    "text",
    ["0 < q1", "q1 < 1", "qT <= q1", "PS2 >= 0", "PS1 <= 1", "0 < EA1", "EA1 < T", "0 < p", "F(x) < 1"],
)
def test_the_papers_probabilities_and_means_lie_in_their_ranges(text):
    left, relation, right = text.split()
    outcome = outcome_of(right, left, relation=relation)
    assert outcome.verdict == Verdict.PROVED, outcome.method


@pytest.mark.parametrize("text", ["intF(x) < x", "qT <= qL", "r_hat < 1", "g_hat < 1"])
def test_a_true_bound_that_the_lemmas_do_not_reach_is_never_refuted(text):
    left, relation, right = text.split()
    task = brief(Claim(id="mine", title="", derived=left, relation=relation, printed=right))
    assert judged(task, seconds=0.3).verdict in (Verdict.PROVED, Verdict.UNDECIDED)


A, D, H, Q = symbols("A D h Q", positive=True)


@pytest.mark.parametrize(
    ("derived", "printed", "case"),
    [
        (Sum((-1) ** (k + 1) / k, (k, 1, oo)), log(2), {}),
        (Integral(Abs(a**2 - 1), (a, 0, 2)), 2, {}),
        (A * D / Q + H * Q / 2, sqrt(2 * A * D * H), {Q: sqrt(2 * A * D / H)}),
    ],
    ids=["the alternating harmonic series", "an integral with a corner", "a case that is an optimum"],
)
def test_the_numbers_find_a_point_at_which_to_confirm_the_algebra(derived, printed, case):
    assert verdict(printed, derived, cases=[case]) == Verdict.PROVED
    assert verdict(printed + Rational(1, 10**6), derived, cases=[case]) == Verdict.REFUTED


def test_an_inequality_that_fails_only_far_out_is_refuted():
    found = outcome_of("100", "log(x)", relation="<").counterexample
    assert math.log(Fraction(found.at["x"])) >= 100


def test_a_series_that_diverges_in_part_of_the_domain_is_refuted_there():
    found = outcome_of(1 / (1 - rho), Sum(rho**n, (n, 0, oo))).counterexample
    assert found.derived == "divergent"
    assert Fraction(found.at["lam"]) >= Fraction(found.at["mu"])


def test_a_side_with_no_value_in_one_whole_case_leaves_the_claim_undecided():
    outcome = outcome_of("(x^2 - 1)/(x - 1)", "x + 1", cases=[{x: 1}, x > 1])
    assert outcome.verdict == Verdict.UNDECIDED
    assert "no value" in outcome.method


def test_a_formula_that_is_0_over_0_at_equal_rates_is_judged_there_by_its_limit():
    outcome = outcome_of("(lam - mu)/(lam - mu*exp((mu - lam)*T))", "q1", cases=[{mu: lam}])
    assert outcome.verdict == Verdict.PROVED
    assert any("limit" in line for line in outcome.evidence)


def test_a_case_with_no_point_leaves_the_claim_undecided():
    outcome = outcome_of("1", "2", cases=[(lam > 2 * mu) & (mu > lam)])
    assert outcome.verdict == Verdict.UNDECIDED
    assert verdict("0", "PS2", relation=">=", cases=[{T: gamma + 1}]) == Verdict.UNDECIDED
