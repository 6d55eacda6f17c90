from proofs_check.auditing.catalogue import CLAIMS, foundations_first
from proofs_check.beyond.support import TESTS
from proofs_check.verdicts import Verdict


def test_what_a_claim_tests_is_an_assumption_that_does_not_rest_on_it():
    for id, (_, tested) in TESTS.items():
        assert CLAIMS[id].recorded == Verdict.CHECKED
        assert {CLAIMS[other].recorded for other in tested} == {Verdict.ASSUMED}
        assert id not in foundations_first(tested, CLAIMS)


def test_an_assumption_names_its_test_and_stays_assumed():
    finding = CLAIMS["pasta"].check(CLAIMS["pasta"])
    assert finding.verdict == Verdict.ASSUMED and "The claim expansion" in finding.evidence[-1]
