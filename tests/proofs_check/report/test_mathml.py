from proofs_check.report.mathml import greek, mathml


def test_a_prime_is_not_shrunk_as_a_superscript():
    assert "<mrow><mi>f</mi><mi>\N{PRIME}</mi></mrow>" in mathml("f'(x)")
    assert "<msup><mi>f</mi><mn>2</mn></msup>" in mathml("f^2")


def test_letters_become_greek_after_a_minus_but_not_inside_a_claim_id():
    assert greek("exp(-lam T) in theta-zero.upcross and enumerated-xi") == (
        "exp(-λ T) in theta-zero.upcross and enumerated-xi"
    )
