"""How a claim is read: its letters, its cases, the range of the model, and what it cites."""

import math
from fractions import Fraction

import pytest
import sympy
from sympy import Abs, Integral, Max, Rational, Sum, Symbol, exp

from derivations import expression
from derivations.symbols import T, j, lam, m, mu, n, theta, x
from numeric import InputError
from proofs_check import Case, Claim, Verdict, audit, judge
from proofs_check.auditing.catalogue import CLAIMS, find, foundations_first
from proofs_check.auditing.stating import lemmas_for, stated
from proofs_check.auditing.variations import Variation
from proofs_check.claims import cite
from proofs_check.paper import notation
from proofs_check.paper.subject import LEMMAS

a = Symbol("a", positive=True)


def outcome_of(printed, derived, **more):
    return judge(Claim(id="mine", title="", printed=printed, derived=derived, **more), time_limit=None)


def verdict(printed, derived, **more):
    return outcome_of(printed, derived, **more).verdict


def test_a_researchers_own_symbols_and_floats_are_understood():
    assert (
        verdict(0.5 * Symbol("lam") / (Symbol("lam") + Symbol("theta")), CLAIMS["eq24"].derived / 2) == Verdict.PROVED
    )


def test_a_case_may_set_either_rate_and_counterexamples_stay_inside_it():
    assert verdict(Abs(lam - mu), lam - mu, cases=(Case("lam > mu", {lam: mu + a}),)) == Verdict.PROVED
    assert verdict(lam, 2 * mu, cases=(Case("twice", {lam: 2 * mu}),)) == Verdict.PROVED
    assert verdict(lam * T, lam / mu, cases=(Case("one demand", {T: 1 / mu}),)) == Verdict.PROVED
    for given in ({lam: mu}, {mu: lam}):
        assert verdict("1/(1+lam*T)", "q1", cases=(Case("equal", given),)) == Verdict.PROVED
    assert verdict(T, T, cases=(Case("circular", {T: T + a}),)) == Verdict.UNDECIDED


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


def test_only_a_proved_identity_can_be_cited():
    def total(top):
        return Sum(1 / (j + 1) ** 3, (j, 0, top))

    assert verdict(total(n - 1) + 1 / (n + 1) ** 3, total(n), cases=(notation.at_least(n, 3),)) == Verdict.PROVED
    for id in ("eq38.literal", "eq14", "lifo-sojourn"):
        assert "not an identity that is proved" in outcome_of(total(m), total(m), using=(cite(id),)).method


def test_a_regime_can_be_named():
    def varied(name, **how):
        return judge(Variation(**how).of(find(name, CLAIMS)), time_limit=None).verdict

    assert varied("(9)", formula="x/gamma", regime="equal") == Verdict.PROVED
    assert varied("eq8", formula="1/(1+lam*gamma)", regime="surplus") == Verdict.REFUTED
    with pytest.raises(InputError, match="not stated for"):
        audit(["lifo-mass"], regime="equal")


def test_a_substitution_keeps_the_range_of_the_model():
    assert verdict("0", "PS2", relation=">=", cases=[{lam: 3 * mu}]) == Verdict.PROVED


def test_a_formula_that_is_written_out_keeps_the_range_of_the_model():
    assert verdict(expression("transferred"), expression("fifo-outdate"), relation="<=") == Verdict.PROVED


def test_a_counterexample_lies_in_the_range_of_the_model():
    at = outcome_of(expression("transferred"), expression("fifo-outdate"), relation=">=").counterexample.at
    assert Fraction(at["T"]) < Fraction(at["gamma"])


def test_a_case_that_sets_the_threshold_to_0_is_not_skipped():
    outcome = outcome_of(1, exp(-T), relation="<", cases=[{T: 0}, T > 1])
    assert (outcome.verdict, outcome.counterexample.at) == (Verdict.REFUTED, {"T": "0"})
    assert verdict(1, exp(-T), relation="<=", cases=[{T: 0}, T > 1]) == Verdict.PROVED


@pytest.mark.parametrize(("name", "letter"), [("q1", T), ("p", T), ("z_hat", theta), ("1 - F(x)", x)], ids=str)
def test_a_strict_bound_for_a_positive_letter_does_not_reach_0(name, letter):
    assert verdict("1", name, cases=[{letter: 0}]) == Verdict.PROVED
    assert verdict("1", name, relation="<", cases=[{letter: 0}]) == Verdict.REFUTED


def test_the_threshold_0_is_lifo():
    assert verdict("qL", "qT", cases=[{T: 0}]) == Verdict.PROVED


def test_a_bound_symbol_does_not_capture_our_letter_of_the_same_name():
    u = Symbol("x")
    assert verdict(Rational(8, 3), Integral(u * x, (u, 0, 2))) == Verdict.REFUTED
    assert verdict(2 * x, Integral(u * x, (u, 0, 2))) == Verdict.PROVED


@pytest.mark.parametrize("seed", range(8))
def test_a_constant_that_sympy_may_take_for_0_is_never_dropped(seed):
    """SymPy asks its questions about a number in a random order. A new constant each time evades its cache."""
    sympy.core.random.seed(seed)
    formula = f"lam/(lam+theta)+1e13*sinh(tanh(log(tanh(15+{seed}/1000))))"
    found = judge(Variation(formula).of(CLAIMS["eq24"]), time_limit=None).counterexample
    # log(tanh(t)) is -2 exp(-2t), to 26 digits, and sinh and tanh leave so small a number as it is.
    assert float(found.printed) - float(Fraction(found.derived)) == pytest.approx(-2e13 * math.exp(-30 - seed / 500))


def test_a_part_that_cancels_still_takes_its_poles_out_of_the_domain():
    assert verdict("x + 1/(x - 1) - 1/(x - 1)", "x", cases=[{x: 1}]) == Verdict.UNDECIDED


@pytest.mark.parametrize(
    ("derived", "printed"),
    [
        ("Sum(PM(m), (m, 0, oo))", "1"),
        ("Sum(x^n/factorial(n), (n, 0, oo))", "exp(x)"),
        ("Integral(lam*exp(-lam*x), (x, 0, T))", "1 - exp(-lam*T)"),
        ("Product(j + 1, (j, 1, n))", "factorial(n + 1)"),
        ("Max(lam, mu) - Min(lam, mu)", "Abs(lam - mu)"),
    ],
)
def test_text_may_hold_sums_integrals_products_and_extremes(derived, printed):
    assert verdict(printed, derived) == Verdict.PROVED
    assert verdict(f"{printed} + 1e-9", derived) == Verdict.REFUTED


def test_a_general_lemma_is_withheld_from_itself_and_from_the_claims_beneath_it():
    for id in foundations_first(LEMMAS, CLAIMS):
        if CLAIMS[id].states_relations and CLAIMS[id].recorded == Verdict.PROVED:
            given = {lemma.id for lemma in lemmas_for(CLAIMS[id], stated(CLAIMS[id]).statements, CLAIMS)}
            assert id not in foundations_first(given, CLAIMS)
