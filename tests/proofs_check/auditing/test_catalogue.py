def test_every_numbered_equation_has_a_claim(full_audit):
    assert {f"eq{number}" for number in range(1, 63)} <= {outcome.id for outcome in full_audit}
