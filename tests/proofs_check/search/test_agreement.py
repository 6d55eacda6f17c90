import pytest

from proofs_check import Claim, Verdict, judge


def outcome(left, relation, right):
    return judge(Claim(id="mine", title="", derived=left, relation=relation, printed=right), time_limit=None)


@pytest.mark.parametrize("divergent", ["Sum(1/n, (n, 1, oo))", "Integral(1/u, (u, 1, oo))"])
def test_an_estimate_of_what_diverges_is_no_evidence_for_an_inequality(divergent):
    found = outcome(divergent, "<", "1000")
    assert found.verdict == Verdict.UNDECIDED
    assert "no point was found" in found.method


def test_a_statement_with_no_symbol_holds_at_one_point():
    assert "The inequality holds at 1 exact point." in outcome("exp(1)", "<", "3").evidence
