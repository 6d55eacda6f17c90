def test_model_3_has_its_exception_as_a_claim_of_our_own(full_audit):
    assert "18 of 18" in full_audit["prose.model3"].evidence[0] and full_audit["prose.model3"].in_paper
    assert "3 of 3" in full_audit["prose.model3.ramp"].evidence[0] and not full_audit["prose.model3.ramp"].in_paper
