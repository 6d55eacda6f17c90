import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import Dummy, Expr, Integral, Piecewise, Rational, Sum, exp, log, oo, sqrt

from derivations import T, lam, mu, theta
from numeric import InputError
from numeric.evaluation.constants import enclosure
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.paper.formulas import needs, parse, plain
from proofs_check.paper.notation import PM, alpha1, m, qT


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("lambda/(λ + θ)", lam / (lam + theta)),
        ("-lam^2^-1", -sqrt(lam)),
        ("2**-µ * e^(−α₁*T)", 2**-mu * exp(-alpha1 * T)),
        ("0.1 + 1e-30", Rational(1, 10) + Rational(1, 10**30)),
        ("1 - lam - mu / T / 2", 1 - lam - mu / (2 * T)),
    ],
)
def test_formulas_are_read_exactly_and_with_the_usual_precedence(text, meaning):
    assert parse(text) == meaning


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("lamda", "did you mean 'lam'"),
        ("__import__('os')", "unexpected"),
        ("sin(lam)", "unknown name"),
        ("lam(1 + T)", r"write \* for a product"),
        ("1/log(0)", "no value"),
        ("0*factorial(-1)", "no value"),
        ("factorial(factorial(100))", "limit"),
        ("Min(lam)", "takes 2 arguments"),
        ("Min(sqrt(-1), lam)", "real numbers"),
        ("1/oo", "only be a limit"),
        ("Sum(k, (k, 0, oo - 1))", "only be a limit"),
        ("Sum(k, k, 0, 3)", r"write Sum\(term"),
        ("Integral(x, (x, 0))", r"write Integral\(term"),
        ("Sum(k, (2, 0, 3))", r"write Sum\(term"),
        ("Sum(k, (k, 0, T))", "whole numbers"),
        ("Sum(k, (k, oo, 0))", "whole numbers"),
        ("Sum(a, (a, 0, 3)) + a", "unknown name"),
        ("Sum(k, (k, 0, 1e50))", "limit"),
        ("Product(k, (k, 1, 1000))", "limit"),
        ("Sum(1" + ", (k, 0, 1)" * 100 + ")", "nested deeper"),
        ("Integral(i_hat, (theta, 0, 1))", "depends on the model's theta"),
        ("lam.real", "unexpected '.'"),
        ("2 lam", r"write \* for a product"),
        ("lam²", "superscript"),
        ("exp", "needs parentheses"),
        ("exp(1, 2)", "takes 1 argument"),
        ("(lam", "ends too early"),
        ("", "ends too early"),
        ("1/(lam - lam)", "divides by zero"),
        ("9^9^9", "exponent past the limit"),
        ("lam^1000000", "exponent past the limit"),
        ("(((lam + 1)^90)^90)^90", "limit of 5000"),
        ("exp(1e900 * log(9))", "limit"),
        ("binomial(1e99, 1e98)", "limit"),
        ("1e999999999", "limit"),
        ("(" * 100 + "1" + ")" * 100, "nested deeper"),
        ("-" * 100 + "1", "nested deeper"),
        ("1+" * 2000 + "1", "longer than the limit"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_not_on_the_whitelist_is_refused_with_the_reason(text, reason):
    with pytest.raises(InputError, match=reason):
        parse(text)


TOKENS = [*"()+-*/^,.019eT ", "lam", "exp", "sqrt", "xi", "Min", "Sum", "oo", "Abs"]


@given(st.lists(st.sampled_from(TOKENS), max_size=12).map("".join))
def test_any_text_gives_a_formula_or_a_refusal(text):
    try:
        found = parse(text)
    except InputError as error:
        found = error
    assert isinstance(found, Expr | InputError)


def test_what_show_prints_can_be_given_back_as_a_formula():
    for id in (
        "eq13",
        "eq14",
        "eq15",
        "eq20",
        "eq26",
        "eq28",
        "eq45",
        "eq52",
        "eq56",
        "eq17.limit",
        "lemma1.g.limit",
        "closed-form.transform",
    ):
        printed = CLAIMS[id].printed
        assert not printed.has(Sum, Piecewise)
        assert (parse(plain(printed)) - printed).expand() == 0


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("Sum(a^2, (a, 1, 3))", 14),
        ("Sum(Abs(m), (m, -2, 1))", 4),
        ("Sum(sqrt(k^2), (k, 0, -3))", -3),  # In reverse, as SymPy counts: less the terms at -2 and -1.
        ("Sum(j, (j, 0, i), (i, 0, 3))", 10),
        ("Sum(Sum(k, (k, 0, k)), (k, 0, 3))", 10),
        ("Sum(2^-n, (n, 0, oo))", 2),
        ("Product(Max(k, 2, 1), (k, 1, 3)) / factorial(3)", 2),
        ("Integral(Abs(x), (x, -1, 1))", 1),
        ("Integral(Min(x, 0), (x, 1, -2))", 2),
        ("Integral(e^u, (u, -oo, 0))", 1),
    ],
)
def test_an_index_assumes_only_what_holds_over_its_range(text, value):
    formula = parse(text)
    assert not formula.free_symbols and formula.doit() == value
    assert parse(plain(formula)).doit() == value


def test_a_letter_of_the_paper_is_bound_inside_a_sum_and_free_outside():
    formula = parse("Sum(m*PM(m), (m, 0, oo))")
    ((index, low, high),) = formula.limits
    assert (formula.function, low, high) == (index * PM(index), 0, oo)
    assert index.is_Dummy and index.is_integer and index.is_nonnegative
    assert parse("Sum(m, (m, 0, m))").subs(m, 4).doit() == 10


def test_an_index_is_printed_apart_from_a_letter_of_its_name():
    outer, inner = Dummy("T"), Dummy("T")
    assert plain(Integral(outer, (outer, 0, 2))) == "Integral(T, (T, 0, 2))"
    for formula in (Integral(outer * T, (outer, 0, 2)), Integral(outer * inner**2, (inner, 0, outer), (outer, 0, T))):
        assert parse(plain(formula)).doit() == formula.doit()


def test_a_constant_near_0_is_not_dropped():
    """log(tanh(15)) is -2 exp(-30) to 26 digits, and tanh and sinh hardly change so small a number."""
    found = enclosure(parse("1e13*sinh(tanh(log(tanh(15))))"))
    assert float(found) == pytest.approx(-2e13 * math.exp(-30))


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("lam^2 * exp(T) / 3 + 2^-mu", []),
        ("1/(lam - mu) - 1/(lam - mu)", [1 / (lam - mu)]),
        ("(lam - mu)/(lam - mu)", [1 / (lam - mu)]),
        ("sqrt(lam - mu)^2", [sqrt(lam - mu)]),
        ("exp(log(lam - mu))", [log(lam - mu)]),
        ("((lam - mu)^theta)^0", [(lam - mu) ** theta]),
        ("qT - qT + 0*PM(m - 1)", [qT, PM(m - 1)]),
    ],
)
def test_a_part_that_cancels_is_still_needed(text, parts):
    assert [need.part for need in needs(text)] == parts


def test_a_need_inside_a_sum_has_the_range_of_the_index():
    inner, whole = needs("0*Sum(1/(k - 3) - 1/(k - 3), (k, 0, oo))")
    ((index, low, high),) = inner.ranges
    assert (inner.part, low, high) == (1 / (index - 3), 0, oo)
    assert isinstance(whole.part, Sum) and not whole.ranges
