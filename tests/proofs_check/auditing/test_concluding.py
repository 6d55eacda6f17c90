from proofs_check import Verdict


def test_a_result_rests_only_on_the_assumptions_that_it_needs(full_audit):
    assert full_audit["prop1"].assumed_beneath == ("lifo-sojourn",)
    assert set(full_audit["prop2"].assumed_beneath) == {"outdating-process", "pasta"}
    assert full_audit["theorem1"].verdict == full_audit["theorem2"].verdict == Verdict.ASSUMED
    assert full_audit["theorem1.transform"].verdict == full_audit["theorem2.summable"].verdict == Verdict.PROVED


def test_definitions_link_to_their_users_and_assumptions_have_evidence(full_audit):
    assert all(outcome.used_by for outcome in full_audit if outcome.verdict == Verdict.DEFINITION)
    assumed = [outcome for outcome in full_audit if outcome.verdict == Verdict.ASSUMED and not outcome.parts]
    assert all("intervals hold" in outcome.evidence[0] for outcome in assumed)
