"""An undecided claim says why, in the letters in which it was stated."""

import re

import pytest
import sympy
from sympy import Piecewise, Sum, factorial, oo, sqrt

from derivations.symbols import T, mu, n, x
from proofs_check import Case, Claim, Verdict, judge


def outcome_of(printed, derived, **more):
    return judge(Claim(id="mine", title="", printed=printed, derived=derived, **more), time_limit=None)


def verdict(printed, derived, **more):
    return outcome_of(printed, derived, **more).verdict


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


def bessel_zero(z):
    """The recurrence of Bessel's functions, which the kernel does not know."""
    return z * sympy.besselj(0, z) + z * sympy.besselj(2, z) - 2 * sympy.besselj(1, z)


@pytest.mark.parametrize(
    ("derived", "printed"),
    [
        (1 / Sum(mu**n, (n, 0, oo)), 1 - mu),
        (Piecewise((bessel_zero(mu * T), mu * T < 1), (0, True)), 0),
        (Piecewise((bessel_zero(n), n > 3), (0, True)), 0),
    ],
    ids=range(3),
)
def test_a_reason_has_none_of_the_symbols_that_a_split_brought_in(derived, printed):
    outcome = outcome_of(printed, derived)
    assert outcome.verdict == Verdict.UNDECIDED
    assert {symbol.name for symbol in derived.free_symbols} <= set(re.findall(r"\w+", outcome.method))
    assert not re.search(r"gap\d|more\d|Dummy|\b_", outcome.method)


def test_only_a_statement_with_a_parameter_is_told_to_narrow_its_case():
    assert "narrow" in outcome_of(1 - x, 1 / Sum(x**n, (n, 0, oo))).method
    constant = outcome_of(-1, 1 / Sum(2**n, (n, 0, oo)))
    assert constant.verdict == Verdict.UNDECIDED
    assert "narrow" not in constant.method


def test_a_reason_names_the_case_in_which_the_proof_stopped():
    cases = Case("light", {x < 1: True}), Case("heavy", {x > 1: True})
    reason = outcome_of(1 - x, 1 / Sum(x**n, (n, 0, oo)), cases=cases).method
    assert "heavy" in reason
    assert "light" not in reason
