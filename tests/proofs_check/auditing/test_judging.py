"""The finding on one claim: its correction, its own check, and another form of its right side."""

from dataclasses import replace
from fractions import Fraction

import pytest
from sympy import (
    Rational,
    S,
    exp,
)

from derivations.symbols import lam, theta, x
from proofs_check import Claim, Verdict, judge
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.claims import Goal
from proofs_check.paper import assumptions
from proofs_check.verdicts import Finding


def outcome_of(printed, derived, **more):
    return judge(Claim(id="mine", title="", printed=printed, derived=derived, **more), time_limit=None)


def verdict(printed, derived, **more):
    return outcome_of(printed, derived, **more).verdict


def test_a_wrong_correction_is_not_accepted():
    assert judge(replace(CLAIMS["eq52"], corrected=lam), time_limit=None).verdict == Verdict.UNDECIDED


def test_an_assumption_that_the_simulation_contradicts_is_undecided(monkeypatch):
    honest = assumptions._simulated(assumptions.SHELVES["LIFO"])
    biased = [replace(e, interval=replace(e.interval, mean=1.2 * e.interval.mean)) for e in honest if e.interval]
    assert judge(CLAIMS["lifo-sojourn"], time_limit=None).verdict == Verdict.ASSUMED
    monkeypatch.setattr(assumptions, "_simulated", lambda _: biased)
    assert judge(CLAIMS["lifo-sojourn"], time_limit=None).verdict == Verdict.UNDECIDED


def test_another_form_of_a_theorem_needs_no_induction():
    busy = "2*mu/(lam+mu+theta+delta)"
    assert (
        judge(replace(CLAIMS["theorem4"], printed=f"{busy}*exp(-lam*T*(1-{busy}))"), time_limit=None).verdict
        == Verdict.PROVED
    )


def test_a_users_goals_prove_nothing():
    assert verdict(exp(x) + exp(-(10**9) * (x + 1)), exp(x), proof=lambda _: []) == Verdict.UNDECIDED


@pytest.mark.parametrize("places", [30, 400])
def test_a_counterexample_has_enough_digits_to_show_the_difference(places):
    found = judge(
        replace(CLAIMS["eq24"], printed=lam / (lam + theta) + Rational(1, 10**places)), time_limit=None
    ).counterexample
    assert round((Fraction(found.printed) - Fraction(found.derived)) * 10**places) == 1


def test_goals_that_a_claim_gives_are_ignored():
    assert verdict("lam + lam", "2*lam", proof=lambda _: [Goal("false", S.One)]) == Verdict.PROVED
    monotone = replace(CLAIMS["monotone"], relations=list, positive=None, proof=lambda _: [])
    assert judge(monotone, time_limit=None).verdict == Verdict.UNDECIDED


def test_the_derived_side_of_a_built_in_claim_is_judged_too():
    claim = CLAIMS["batch-geometric.stage2"]
    damaged = replace(claim, derived=claim.left() * (1 + Rational(1, 10**60)))
    assert judge(damaged, time_limit=None).verdict == Verdict.REFUTED


@pytest.mark.parametrize("id", ["mine", "eq24", "lifo-sojourn"])
def test_a_callers_check_earns_checked_at_most_and_refutes_nothing(id):
    def given(found):
        claim = Claim(id=id, title="", derived=1, printed=2, check=lambda _: Finding(found, "so it says"))
        return judge(claim, time_limit=None).verdict

    assert given(Verdict.PROVED) == given(Verdict.CHECKED) == Verdict.CHECKED
    assert given(Verdict.REFUTED) == Verdict.UNDECIDED


@pytest.mark.parametrize("check", [lambda _: True, lambda _: "proved", lambda _: 1 / 0], ids=["true", "text", "error"])
def test_a_check_that_gives_no_finding_is_undecided(check):
    assert judge(Claim(id="mine", title="", check=check), time_limit=None).verdict == Verdict.UNDECIDED
