"""The verdicts of the whole audit."""

from proofs_check import Verdict


def test_every_verdict_is_the_recorded_one(full_audit):
    assert [(outcome.id, outcome.verdict, outcome.method) for outcome in full_audit if not outcome.passed] == []


def test_the_main_results_are_proved_with_their_assumptions_shown(full_audit):
    names = "lemma1 lemma2 lemma3 lemma4 lemma5 prop1 prop2 prop3 prop4 prop5 corollary1"
    names += " theorem3 theorem4"
    limits = [f"{id}.limit" for id in ("eq7", "eq8", "eq9", "eq10", "eq15", "eq16", "eq17", "lemma1.g", "lemma1.h")]
    for id in (*names.split(), *limits, "closed-form", "time-domain", "monotone", "mean-age-monotone"):
        assert full_audit[id].verdict == Verdict.PROVED, id
        assert not full_audit[id].checked_beneath
    assert {"regeneration", "tagged-unit"} <= set(full_audit["theorem4"].assumed_beneath)
    assert not full_audit["lemma3"].assumed_beneath


def test_every_erratum_is_complete(full_audit):
    assert [outcome.id for outcome in full_audit.errata[:2]] == ["eq14", "eq52"]
    for outcome in full_audit.errata:
        assert outcome.counterexample.printed != outcome.counterexample.derived
        assert outcome.correction and outcome.consequence
        assert all(full_audit[id].verdict == Verdict.PROVED for id in outcome.unharmed)
