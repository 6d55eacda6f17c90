import re
from dataclasses import replace
from itertools import pairwise

import pytest

from proofs_check.auditing.outcomes import Audit
from proofs_check.cli.details import Details
from proofs_check.cli.summaries import print_audit
from proofs_check.report.errata import markdown


def test_show_leads_with_the_verdict_and_says_whom_the_evidence_is_for(full_audit, capsys):
    Details().print(full_audit["eq52"])
    text = capsys.readouterr().out
    assert text.startswith("eq52: refuted (false formula).")
    assert "agree" not in text.partition("Evidence for the correction")[0] and "agree" in text
    marked = [
        "".join(letter for letter, caret in zip(line, carets, strict=False) if caret == "^")
        for line, carets in pairwise(text.splitlines())
        if set(carets) == {" ", "^"}
    ]
    assert marked == ["(lam + mu)", "(lam + theta)"]


def test_show_gives_one_regime_at_a_time_and_numbers_the_cases(full_audit, capsys):
    Details(equal_rates=True).print(full_audit["lemma1.g"])
    Details().print(full_audit["eq21"])
    text = capsys.readouterr().out
    assert "Working for lam = mu" in text and "Working for lam != mu" not in text
    assert "1: n >= 1; 2: n = 0" in text


def test_only_what_the_paper_prints_is_called_printed(full_audit, capsys):
    ours = replace(full_audit["prop3.cycle"], words="in its third sentence")
    Details().print(ours)
    print_audit(Audit((ours,)))
    page = markdown(Audit((ours,))).partition("###")[2].partition("## Minor")[0]
    for text in (capsys.readouterr().out, page):
        assert "our reading" in text and "in its third sentence" in text and "printed" not in text.lower()


@pytest.mark.parametrize("latex", [False, True])
def test_show_gives_every_relation_that_was_judged(full_audit, capsys, latex):
    for outcome in (outcome for outcome in full_audit if outcome.display.relations):
        Details(latex).print(outcome)
        statement = "".join(capsys.readouterr().out.partition("\nEvidence")[0].split())
        for relation in outcome.display.relations:
            assert "".join((relation.latex if latex else relation.text).split()) in statement, outcome.id


def test_show_defines_the_names_in_a_relation_and_lists_the_rules_that_were_used(full_audit, capsys):
    Details().print(full_audit["monotone.outdate"])
    text = capsys.readouterr().out
    assert re.search(r"stated +outdate_slope < 0", text) and "outdate_slope = Derivative(" in text
    assert "the mean value theorem" in " ".join(text.partition("takes as known")[2].split())
