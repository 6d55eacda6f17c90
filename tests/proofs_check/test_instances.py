"""A finite check holds only if it has instances, and each of them holds."""

from proofs_check import Claim, Verdict, judge
from proofs_check.instances import equal, for_every_ordering, on_instances


def test_an_ordering_that_fails_is_found_but_refutes_no_claim_of_a_callers():
    check = for_every_ordering(lambda a, b: min(a, b) < max(a, b))
    claim = Claim(id="mine", title="", check=check)
    assert (check(claim).verdict, check(claim).counterexample.at) == (Verdict.REFUTED, {"a": "0", "b": "0"})
    outcome = judge(claim, time_limit=None)
    assert outcome.verdict == Verdict.UNDECIDED
    assert "a = 0, b = 0" in outcome.method


def test_every_ordering_of_three_numbers_is_tried():
    seen = set()

    def note(a, b, c):
        seen.add((a < b, a == b, b < c, b == c, a < c, a == c))
        return True

    assert for_every_ordering(note)(None).verdict == Verdict.CHECKED
    assert len(seen) == 13  # The ordered Bell number.


def test_no_instances_check_nothing():
    assert on_instances("None:", list)(None).verdict == Verdict.UNDECIDED


def test_one_instance_that_fails_is_the_counterexample():
    finding = on_instances("Squares:", lambda: [equal({"n": n}, 2 * n, n * n) for n in (0, 2, 3)])(None)
    assert str(finding.counterexample) == "at n = 3: printed 6, true 9"
    assert finding.evidence == ("Squares: 2 of 3 instances hold.",)
