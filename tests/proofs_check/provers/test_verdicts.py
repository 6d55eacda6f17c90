from dataclasses import replace
from fractions import Fraction

import pytest
import sympy
from proofs_check.provers.core.decision import Statement, prove
from proofs_check.provers.core.normal_form import Field
from proofs_check.provers.core.scope import Scope
from proofs_check.provers.core.terms import NoProofError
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
    cos,
    exp,
    factorial,
    oo,
    sin,
    sqrt,
)

from derivations.symbols import T, j, k, lam, mu, n, theta, x
from numeric import InputError
from proofs_check import Audit, Case, Claim, Verdict, audit, judge
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.instances import for_every_ordering
from proofs_check.paper import assumptions, notation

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
    assert Field(Scope()).is_zero(zero)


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
    assert not Field(Scope()).is_zero(nonzero)


def verdict(printed, derived, **more):
    return judge(Claim(id="mine", title="", printed=printed, derived=derived, **more)).verdict


def test_a_formula_that_holds_in_one_regime_only_is_refuted():
    assert verdict(Abs(lam - mu), lam - mu) == Verdict.REFUTED
    assert verdict(Abs(lam - mu), mu - lam) == Verdict.REFUTED
    assert verdict(1 / (1 + lam * T), CLAIMS["eq17"].derived) == Verdict.REFUTED


def test_a_difference_below_the_first_tests_precision_is_still_found():
    assert verdict(exp(x) + exp(-1000 - x), exp(x)) == Verdict.REFUTED


def test_a_difference_that_no_sample_shows_is_undecided_and_not_proved():
    assert verdict(exp(x) + exp(-(10**9) * (x + 1)), exp(x)) == Verdict.UNDECIDED


def test_a_divergent_series_is_not_proved_by_its_formal_sum():
    assert verdict(Sum((2 + x) ** n, (n, 0, oo)), -1 / (1 + x)) == Verdict.UNDECIDED


def test_a_claim_for_all_indices_is_not_proved_by_the_first_few():
    vanishing = k * (k - 1) * (k - 2) * (k - 3) * (k - 4)
    assert verdict(Sum(n, (n, 0, k)) + vanishing, k * (k + 1) / 2) == Verdict.REFUTED
    assert verdict(Sum(x**n, (n, 0, k)), (1 - x ** (k + 1)) / (1 - x)) == Verdict.PROVED


def test_a_researchers_own_symbols_and_floats_are_understood():
    assert (
        verdict(0.5 * Symbol("lam") / (Symbol("lam") + Symbol("theta")), CLAIMS["eq24"].derived / 2) == Verdict.PROVED
    )


def test_a_wrong_correction_is_not_accepted():
    assert judge(replace(CLAIMS["eq52"], corrected=lam)).verdict == Verdict.UNDECIDED


def test_signs_and_orderings_can_fail():
    def judged(**how):
        return judge(Claim(id="mine", title="", **how)).verdict

    assert judged(positive=lambda: [exp(x) - 1 - x]) == Verdict.PROVED
    assert judged(positive=lambda: [x, 1 + x - exp(x)]) == Verdict.REFUTED
    assert judged(positive=lambda: [x - Rational(1, 10**9)]) == Verdict.REFUTED
    assert judged(check=for_every_ordering(lambda a, b: min(a, b) < max(a, b))) == Verdict.REFUTED


def test_an_assumption_that_the_simulation_contradicts_is_undecided(monkeypatch):
    honest = assumptions._simulated(assumptions.SHELVES["LIFO"])
    biased = [replace(e, interval=replace(e.interval, mean=1.2 * e.interval.mean)) for e in honest if e.interval]
    assert judge(CLAIMS["lifo-sojourn"]).verdict == Verdict.ASSUMED
    monkeypatch.setattr(assumptions, "_simulated", lambda _: biased)
    assert judge(CLAIMS["lifo-sojourn"]).verdict == Verdict.UNDECIDED


def test_a_claim_that_hangs_or_crashes_is_undecided_and_the_rest_still_run(tmp_path):
    (tmp_path / "mine.py").write_text(
        "import os, time\n"
        "from proofs_check import Claim\n"
        "def true(id, **more): return Claim(id=id, title='', printed='lam + lam', derived='2*lam', **more)\n"
        "CLAIMS = [\n"
        "  Claim(id='hangs', title='', check=lambda _: time.sleep(600)),\n"
        "  Claim(id='raises', title='', check=lambda _: 1 / 0),\n"
        "  Claim(id='dies', title='', check=lambda _: os._exit(1)),\n"
        "  Claim(id='false', title='', printed='lam', derived='mu'),\n"
        "  true('fine'), true('on-hang', depends_on=('hangs',)), true('on-false', depends_on=('false',))]\n"
    )
    result = audit(claims_file=tmp_path / "mine.py", time_limit=10)
    assert [outcome.id for outcome in result if outcome.verdict != Verdict.UNDECIDED] == ["false", "fine"]
    assert result["fine"].verdict == Verdict.PROVED
    assert "time limit" in result["hangs"].method
    assert not result.passed


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("x = 1", "must define CLAIMS"),
        ("\n1 / 0", "line 2: ZeroDivisionError"),
        ("CLAIMS = [Claim(id='eq1', title='', printed=1, derived=1)]", "taken"),
        ("CLAIMS = [Claim(id='a', title='', parts=('a',))]", "circle"),
        ("CLAIMS = [Claim(id='a', title='', parts=('lema1',))]", "did you mean 'lemma1'"),
    ],
    ids=range(5),
)
def test_a_bad_claims_file_is_refused(source, message, tmp_path):
    (tmp_path / "mine.py").write_text("from proofs_check import Claim; " + source)
    with pytest.raises(InputError, match=message):
        audit(claims_file=tmp_path / "mine.py")


a = Symbol("a", positive=True)


def test_a_series_is_proved_only_where_it_converges():
    total, closed = Sum((lam / (mu + theta)) ** n, (n, 0, oo)), (mu + theta) / (mu + theta - lam)
    assert verdict(total, closed) == Verdict.UNDECIDED
    assert verdict(Sum(n * x**n, (n, 0, oo)), x / (1 - x) ** 2) == Verdict.UNDECIDED
    assert verdict(Sum(binomial(n, k) * x**k / 2**n, (k, 0, n), (n, 0, oo)), 2 / (1 - x)) == Verdict.UNDECIDED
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


def test_a_case_may_set_either_rate_and_counterexamples_stay_inside_it():
    assert verdict(Abs(lam - mu), lam - mu, cases=(Case("lam > mu", {lam: mu + a}),)) == Verdict.PROVED
    assert verdict(lam, 2 * mu, cases=(Case("twice", {lam: 2 * mu}),)) == Verdict.PROVED
    assert verdict(lam * T, lam / mu, cases=(Case("one demand", {T: 1 / mu}),)) == Verdict.PROVED
    for given in ({lam: mu}, {mu: lam}):
        assert verdict("1/(1+lam*T)", "q1", cases=(Case("equal", given),)) == Verdict.PROVED
    assert verdict(T, T, cases=(Case("circular", {T: T + a}),)) == Verdict.UNDECIDED


def test_samples_respect_a_symbols_assumptions():
    negative, real = Symbol("n", negative=True), Symbol("y", real=True)
    assert verdict(sqrt(a**2 - 2 * a * negative + negative**2), a - negative) != Verdict.REFUTED
    assert verdict(Abs(real), real) == Verdict.REFUTED


@pytest.mark.parametrize(("printed", "derived"), [("PM(m-1)*(1-p)", "PM(m)"), ("F(-1)", "0"), ("g(T+1, theta)", "0")])
def test_a_name_out_of_its_range_decides_nothing(printed, derived):
    assert verdict(printed, derived) == Verdict.UNDECIDED


def test_a_ball_that_holds_zero_is_not_taken_for_zero():
    assert verdict("exp(theta*cosh(40*lam)^2 - theta*sinh(40*lam)^2)", "exp(theta)") != Verdict.REFUTED


def test_another_form_of_a_theorem_needs_no_induction():
    busy = "2*mu/(lam+mu+theta+delta)"
    assert judge(replace(CLAIMS["theorem4"], printed=f"{busy}*exp(-lam*T*(1-{busy}))")).verdict == Verdict.PROVED


@pytest.mark.parametrize("places", [30, 400])
def test_a_counterexample_has_enough_digits_to_show_the_difference(places):
    found = judge(replace(CLAIMS["eq24"], printed=lam / (lam + theta) + Rational(1, 10**places))).counterexample
    assert round((Fraction(found.printed) - Fraction(found.derived)) * 10**places) == 1


def test_a_notebook_shows_an_outcome_as_mathematics_and_an_audit_as_an_escaped_table():
    outcome = judge(replace(CLAIMS["eq24"], title="a < b"))
    assert r"$$\hat{i}(\theta) = \frac{\lambda}{\lambda + \theta}$$" in outcome._repr_markdown_()
    assert "<td>eq24</td><td>proved</td><td>a &lt; b</td>" in Audit((outcome,))._repr_html_()


X, K, Y = Symbol("x", real=True), Symbol("k", integer=True), Symbol("y", real=True)
rho = lam / mu


@pytest.mark.parametrize(
    ("derived", "printed"),
    [
        (1 / Sum(x**n, (n, 0, oo)), 1 - x),
        (1 / (1 + 2 * Sum((rho / 2) ** n, (n, 1, oo))), (2 * mu - lam) / (2 * mu + lam)),
        (exp(Sum(x**n, (n, 0, oo))), exp(1 / (1 - x))),
        (Sum(1 / n, (n, 1, oo)) + x, Sum(1 / (n + 1), (n, 0, oo)) + x),
        (Integral(exp((lam - mu) * x), (x, 0, oo)), 1 / (mu - lam)),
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
    outcome = judge(Claim(id="mine", title="", derived=derived, printed=printed))
    assert outcome.verdict == Verdict.UNDECIDED
    assert "Error" not in outcome.method
    assert "cannot work with" not in outcome.method


@pytest.mark.parametrize(
    ("derived", "printed"),
    [
        (Sum(1, (j, n, 5)), 6 - n),
        (Sum(1 / n, (j, 1, n)), 1),
        (sqrt(X**2), X),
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


def test_an_undecided_claim_says_how_far_the_numbers_agree():
    outcome = judge(
        Claim(
            id="mine",
            title="",
            derived=Sum(x**n / factorial(n) ** 2, (n, 0, oo)),
            printed=sympy.besseli(0, 2 * sqrt(x)),
        )
    )
    assert outcome.verdict == Verdict.UNDECIDED
    assert "no closed form" in outcome.method
    assert "agree to" in outcome.method


def test_a_users_goals_prove_nothing():
    assert verdict(exp(x) + exp(-(10**9) * (x + 1)), exp(x), proof=lambda _: []) == Verdict.UNDECIDED


def test_only_a_proved_identity_can_be_cited(tmp_path):
    (tmp_path / "mine.py").write_text(
        "from sympy import *\n"
        "from derivations.symbols import j, n, m\n"
        "from proofs_check.claims import Claim, cite\n"
        "from proofs_check.paper.notation import at_least\n"
        "total = lambda top: Sum(1 / (j + 1) ** 3, (j, 0, top))\n"
        "CLAIMS = [Claim(id='late', title='', derived=total(n), printed=total(n - 1) + 1 / (n + 1) ** 3,\n"
        "    cases=(at_least(n, 3),)),\n"
        "  Claim(id='finite', title='', derived=total(m), printed=total(m), using=(cite('eq38.literal'),))]\n"
    )
    result = audit(claims_file=tmp_path / "mine.py")
    assert result["late"].verdict == Verdict.PROVED
    assert "not an identity that is proved" in result["finite"].method


def test_a_proof_lists_the_bounds_that_it_used():
    outcome = judge(
        Claim(id="mine", title="", derived=Sum(notation.PN(n) * notation.z_n(n), (n, 0, oo)), printed=notation.z_hat)
    )
    assert "cycle-bounds.discounted" in outcome.depends_on
    assert any("converges" in condition for condition in outcome.conditions)


def test_an_edited_claims_file_is_read_again(tmp_path):
    file, start = (
        tmp_path / "mine.py",
        "from proofs_check import Claim\nCLAIMS = [Claim(id='a', title='', printed='lam', derived='lam')]\n",
    )
    file.write_text(start)
    assert audit(claims_file=file).passed
    file.write_text(start + "CLAIMS.append(Claim(id='b', title='', printed='lam', derived='mu'))\n")
    assert audit(claims_file=file)["b"].verdict == Verdict.REFUTED


def test_a_regime_can_be_named():
    assert audit(["(9)"], formula="x/gamma", regime="equal")["eq9"].verdict == Verdict.PROVED
    assert audit(["eq8"], formula="1/(1+lam*gamma)", regime="surplus")["eq8"].verdict == Verdict.REFUTED
    with pytest.raises(InputError, match="not stated for"):
        audit(["lifo-mass"], regime="equal")


def test_a_limit_at_equal_rates_refutes_nothing():
    assert verdict((lam + mu) / 2, (lam - mu) / sympy.log(rho), relation="<") != Verdict.REFUTED
    with_a_hole = Piecewise((lam + mu, sympy.Ne(lam, mu)), (0, True))
    assert verdict(with_a_hole, (lam**2 - mu**2) / (lam - mu)) == Verdict.UNDECIDED


def test_a_reciprocal_factorial_keeps_its_zeros_under_a_power():
    assert verdict(0, sympy.Product(j * binomial(20, n), (j, 1, k + 1)), relation=">") == Verdict.REFUTED


def test_a_bound_parameter_is_seen_inside_a_name():
    p = notation.p
    assert verdict(2 * p.subs(T, 1) + 2 * p.subs(T, 2), Sum(2 * p, (T, 1, 2))) == Verdict.PROVED
    assert verdict(sympy.Subs(T * p, T, 1), sympy.Subs(lam * p, lam, 1)) == Verdict.UNDECIDED


def test_a_case_decides_what_a_plain_symbol_is():
    plain = Symbol("x")
    assert verdict(-plain, Abs(plain), cases=(Case("negative", {plain < 0: True}),)) == Verdict.PROVED
    assert verdict(1, Max(x, 1), cases=(Case("inside", {(x > 0) & (x < 1): True}),)) == Verdict.PROVED
    with pytest.raises(InputError, match="contradict"):
        verdict(x, x, cases=(Case("negative", {x < 0: True}),))


@pytest.mark.parametrize(
    ("derived", "printed"),
    [
        (Piecewise((sympy.log(Sum(1 / (2**j * (j**2 + 1)), (j, 0, oo))), sympy.Eq(n, 37)), (0, True)), 0),
        (Piecewise((5 + 1 / sympy.gamma(x / (x + 1) + 1 / (x + 1) - 1), sympy.Eq(n, 37)), (0, True)), 0),
        (sympy.Limit(sqrt(x**I) / x ** (I / 2), x, oo), 1),
        (sympy.Limit(sympy.log(x**I) / sympy.log(x), x, oo), I),
        (2 ** (Y * ((sqrt(-1 / Y) + 1) ** 2 - 1 - 2 * sqrt(-1 / Y))), 2),
        (sympy.Subs(sqrt(sympy.gamma(Y) ** 2), Y, 2 * K + Rational(3, 2)), -sympy.gamma(2 * K + Rational(3, 2))),
    ],
    ids=range(6),
)
def test_the_core_alone_proves_nothing_across_a_cut_or_a_pole(derived, printed):
    with pytest.raises(NoProofError):
        prove(Statement(derived, sympy.S(printed)), Scope())
