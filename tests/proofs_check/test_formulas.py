import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import Expr, Piecewise, Rational, Sum, exp, sqrt

from derivations import T, lam, mu, theta
from numeric import InputError
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.paper.formulas import parse, plain
from proofs_check.paper.notation import alpha1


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
        ("__import__('os')", "unknown name"),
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
    ids=range(19),
)
def test_what_is_not_on_the_whitelist_is_refused_with_the_reason(text, reason):
    with pytest.raises(InputError, match=reason):
        parse(text)


@given(st.lists(st.sampled_from([*"()+-*/^,.019eT ", "lam", "exp", "sqrt", "xi"]), max_size=12).map("".join))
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
