import re
from dataclasses import replace

from proofs_check import Audit, Claim, Verdict, judge
from proofs_check.cli.summaries import print_audit


def test_the_summary_opens_with_the_errata_in_plain_ascii(full_audit, capsys):
    print_audit(full_audit)
    text = capsys.readouterr().out
    assert text.startswith("ERRATA") and text.isascii()
    assert re.search(r"theorem4 +proved +A\d", text)
    order = ["False formulas (2)", "eq52:", "Wrong table cells (2)", "False statements", "Minor", "eq23.symbol"]
    assert sorted(order, key=text.index) == order


def test_an_undecided_claim_gives_its_whole_reason(full_audit, capsys):
    stuck = replace(full_audit["eq24"], verdict=Verdict.UNDECIDED, method="no rule", evidence=("40 digits agree",))
    for others in ((), full_audit.outcomes[:50]):
        print_audit(Audit((*others, stuck)))
        assert re.search(r"no rule\n +note +40 digits agree", capsys.readouterr().out)


def test_the_summary_lists_apart_what_holds_by_definition(full_audit, capsys):
    print_audit(full_audit)
    text = capsys.readouterr().out
    assert re.search(r"proved by definition +eq18, eq19", text)
    assert text.splitlines()[-2:] == full_audit.headline


def test_a_boundary_on_which_nothing_is_claimed_is_printed_beside_the_verdict(capsys):
    claim = Claim(id="mine", title="", derived="lam", printed="lam + 1/(lam - mu) - 1/(lam - mu)")
    print_audit(Audit((judge(claim, time_limit=None),)))
    assert "Where lam = mu, a side has no value, and nothing is claimed." in capsys.readouterr().out
