"""A claim is marked as accepted only by a run of Coq, and leads to its statement either way."""

import html
import re

import pytest

from proofs_check import audit
from proofs_check.cli.details import Details
from proofs_check.formal import Verification
from proofs_check.report import page


@pytest.fixture(scope="module")
def result():
    return audit(["eq1", "eq24", "eq25", "eq52"])


def entries(result, verification=None):
    text = page._filled(result, lambda name: (name, ""), verification)
    return text, dict(re.findall(r'<article class="claim \w+" id="(.*?)"(.*?)</article>', text, re.S))


def test_without_a_run_nothing_is_accepted_and_each_theorem_says_how_to_run_it(result):
    text, claims = entries(result)
    assert "accepted by Coq" not in text and "rbc-audit report --formal" in text
    assert "rbc-audit formal eq24" in claims["eq24"] and "Coq" not in claims["eq1"]
    assert set(re.findall(r'href="#(coq-.*?)"', text)) <= set(re.findall(r'id="(coq-.*?)"', text))
    assert "i_hat = lam / (lam + theta)" in html.unescape(text.split('id="coq-eq24"')[1].split("<span")[0])


def test_a_run_marks_just_the_claims_that_it_accepted(result):
    run = Verification({"eq25": "", "eq52": ""}, {"eq25": "No <b>tactic</b>."}, ("Classical_Prop.classic",))
    text, claims = entries(result, run)
    assert [id for id, entry in claims.items() if "accepted by Coq" in entry] == ["eq52"]
    assert "correction accepted by Coq" in claims["eq52"]
    assert "rejected by Coq" in claims["eq25"] and "<b>tactic" not in text
    assert "Not run" in claims["eq24"]


def test_a_user_s_formula_borrows_no_theorem():
    _, claims = entries(audit(["eq24"], formula="lam/(lam+2*theta)"), Verification({"eq24": ""}, {}, ()))
    assert "Coq" not in claims["eq24"]


def test_show_names_the_theorem_and_does_not_claim_a_run(result, capsys):
    Details().print(result["eq52"])
    shown = " ".join(capsys.readouterr().out.split())
    assert "Coq theorem eq52, which covers the correction" in shown and "Coq was not run" in shown


def test_a_report_that_needs_coq_is_refused_at_once_without_it(cli, tmp_path):
    assert "apt-get install" in cli("report --formal", status=2, env={"PATH": ""}).stderr
    assert "--report" in cli("check eq24 --formal", status=2).stderr
    assert not any(tmp_path.iterdir())


@pytest.mark.coq
def test_coq_can_be_run_for_a_report(cli, tmp_path):
    cli("check eq24 --report report.html --formal")
    assert (tmp_path / "report.html").read_text(encoding="utf-8").count(">accepted by Coq<") == 1
