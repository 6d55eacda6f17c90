"""Which claims test which assumptions. An assumption does not rest on its test, so this is no edge of the graph."""

from dataclasses import replace

from proofs_check.claims import Claim
from proofs_check.verdicts import Finding

TESTS = {
    "expansion": (
        "compares the Taylor coefficients that follow from it with those of the issuing rule, exactly",
        (
            *("eq3", "lifo-sojourn", "outdating-process", "pasta", "first-passage", "regeneration", "idle-overshoot"),
            *("two-stages", "stage2-truncation", "tagged-unit", "theorem1.limit", "reserve-cut"),
        ),
    ),
    "least-mean-age.policies": ("compares the bound with the certified values of other policies", ("least-mean-age",)),
}
"""What each claim does, and the assumptions that it thereby tests."""


def with_its_tests(claim: Claim) -> Claim:
    """The claim, whose evidence now also names those that test it. Its verdict stays."""
    notes = [f"The claim {id} {does}." for id, (does, tested) in TESTS.items() if claim.id in tested]
    if not notes or (check := claim.check) is None:
        return claim

    def check_and_refer(claim: Claim) -> Finding:
        finding = check(claim)
        return replace(finding, evidence=(*finding.evidence, *notes))

    return replace(claim, check=check_and_refer)
