"""A verdict is earned only by a theorem or a refutation of the very statement."""

from dataclasses import fields, replace
from types import SimpleNamespace

import pytest
from flint import fmpq
from sympy import S

from derivations.symbols import x
from proofs_check.kernel import judgement
from proofs_check.kernel.basis.statements import Domain, Statement, Theory
from proofs_check.kernel.prover import Prover
from proofs_check.kernel.verdicts import Counterexample, Finding, Verdict
from proofs_check.search.guesses import SEARCH

THEORY = Theory()
TRUE, FALSE = Statement(x + 1 / x, ">=", S(2)), Statement(x, "=", S(1))
AT_ONE = replace(FALSE, domain=Domain({x: S(1)}))


def theorem_of(statement):
    return Prover(THEORY, SEARCH).prove(statement)


def refutation_of(statement):
    return Prover(THEORY, SEARCH).refute(statement, {x: fmpq(5, 2)}, 64)


def forged(sealed, statement):
    """An object that looks the same, and one of a subclass that asks for no seal."""
    members = {field.name: getattr(sealed, field.name) for field in fields(sealed)} | {"statement": statement}
    unsealed = type("Unsealed", (type(sealed),), {"__post_init__": lambda *_: None})
    return SimpleNamespace(**members), unsealed(None, **members)


def test_a_theorem_of_each_statement_earns_proved_or_for_a_finite_sample_checked():
    theorems = [theorem_of(TRUE), theorem_of(AT_ONE)]
    assert judgement.proved([TRUE, AT_ONE], theorems).verdict == Verdict.PROVED
    assert judgement.proved([TRUE, AT_ONE], theorems, finite=True).verdict == Verdict.CHECKED


@pytest.mark.parametrize(
    "statements",
    [[], [FALSE], [TRUE, FALSE], [replace(TRUE, relation=">")], [replace(TRUE, left=x)], [replace(TRUE, right=S(3))]],
    ids=["nothing", "a wider domain", "one of two", "another relation", "another left side", "another right side"],
)
def test_a_theorem_of_another_statement_earns_nothing(statements):
    assert judgement.proved(statements, [theorem_of(TRUE), theorem_of(AT_ONE)]).verdict == Verdict.UNDECIDED


def test_a_refutation_gives_its_point_and_both_values():
    finding = judgement.refuted([TRUE, FALSE], refutation_of(FALSE), THEORY)
    assert finding.verdict == Verdict.REFUTED
    assert finding.counterexample == Counterexample({"x": "2.5"}, printed="1", derived="5/2")


def test_a_refutation_of_another_statement_earns_nothing():
    assert judgement.refuted([TRUE, AT_ONE], refutation_of(FALSE), THEORY).verdict == Verdict.UNDECIDED


def test_an_imitation_of_a_theorem_or_a_refutation_earns_nothing():
    for theorem in forged(theorem_of(TRUE), FALSE):
        assert judgement.proved([FALSE], [theorem]).verdict == Verdict.UNDECIDED
    for refutation in forged(refutation_of(FALSE), TRUE):
        assert judgement.refuted([TRUE], refutation, THEORY).verdict == Verdict.UNDECIDED


@pytest.mark.parametrize(
    ("found", "ours", "theirs"),
    [("proved", "checked", "checked"), ("checked", "checked", "checked"), ("refuted", "refuted", "undecided")],
)
def test_a_check_never_proves_and_only_a_built_in_one_refutes(found, ours, theirs):
    finding = Finding(Verdict(found), "so it says")
    assert judgement.of_check(finding, is_built_in=True).verdict == ours
    assert judgement.of_check(finding, is_built_in=False).verdict == theirs


@pytest.mark.parametrize("weaker", [Verdict.CHECKED, Verdict.ASSUMED, Verdict.REFUTED, Verdict.UNDECIDED])
def test_a_claim_made_of_parts_is_as_sure_as_the_weakest_of_them_and_of_its_own_statement(weaker):
    assert judgement.of_parts({"a": Verdict.PROVED, "b": weaker}).verdict == weaker
    assert judgement.of_parts({"a": weaker}, Finding(Verdict.PROVED, "")).verdict == weaker
    assert judgement.of_parts({"a": Verdict.PROVED}, Finding(weaker, "")).verdict == weaker


@pytest.mark.parametrize("verdict", [Verdict.PROVED, Verdict.REFUTED])
def test_a_verdict_stands_only_if_each_lemma_that_it_used_is_proved(verdict):
    finding = Finding(verdict, "", uses=("lemma",))
    assert judgement.resting_on(finding, {"lemma": Verdict.PROVED}) == finding
    for beneath in ({}, *({"lemma": other} for other in Verdict if other != Verdict.PROVED)):
        assert judgement.resting_on(finding, beneath).verdict == Verdict.UNDECIDED


def test_a_claim_may_rest_on_an_assumption_but_not_on_a_failure():
    finding = Finding(Verdict.PROVED, "")
    assert judgement.resting_on(finding, {"a": Verdict.ASSUMED, "b": Verdict.CHECKED}) == finding
    for failure in (Verdict.REFUTED, Verdict.UNDECIDED):
        assert judgement.resting_on(finding, {"a": failure}).verdict == Verdict.UNDECIDED
