"""The whole audit, run once, and everything that is made from it."""

import json
import re
import shutil
from collections import Counter
from dataclasses import replace
from decimal import ROUND_HALF_DOWN, ROUND_HALF_UP, Decimal
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright
from proofs_check.provers.core.terms import NoProofError
from proofs_check.provers.identity import Trial
from sympy import S

from derivations import T
from numeric import BloodBank
from proofs_check import Verdict, audit
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.auditing.index import entries, stored
from proofs_check.auditing.outcomes import Audit
from proofs_check.beyond import threshold
from proofs_check.cli.details import Details
from proofs_check.cli.summaries import print_audit
from proofs_check.paper.subject import PAPER
from proofs_check.paper.table_cells import Status, cells, differing
from proofs_check.report.errata import markdown
from proofs_check.report.page import render

ROOT = Path(__file__).parents[2]
INJECTED = "<img src=x onerror=\"document.title='injected'\">"


@pytest.fixture(scope="module")
def result():
    return audit(time_limit=600)


def test_every_verdict_is_the_recorded_one(result):
    assert [(outcome.id, outcome.verdict, outcome.method) for outcome in result if not outcome.passed] == []


def test_every_numbered_equation_has_a_claim(result):
    assert {f"eq{number}" for number in range(1, 63)} <= {outcome.id for outcome in result}


def test_the_main_results_are_proved_with_their_assumptions_shown(result):
    names = "lemma1 lemma2 lemma3 lemma4 lemma5 prop1 prop2 prop3 prop4 prop5 corollary1"
    names += " theorem3 theorem4"
    limits = [f"{id}.limit" for id in ("eq7", "eq8", "eq9", "eq10", "eq15", "eq16", "eq17", "lemma1.g", "lemma1.h")]
    for id in (*names.split(), *limits, "closed-form", "time-domain", "monotone", "mean-age-monotone"):
        assert result[id].verdict == Verdict.PROVED, id
        assert not result[id].checked_beneath
    assert {"regeneration", "tagged-unit"} <= set(result["theorem4"].assumed_beneath)
    assert not result["lemma3"].assumed_beneath


def test_a_result_rests_only_on_the_assumptions_that_it_needs(result):
    assert result["prop1"].assumed_beneath == ("lifo-sojourn",)
    assert set(result["prop2"].assumed_beneath) == {"outdating-process", "pasta"}
    assert result["theorem1"].verdict == result["theorem2"].verdict == Verdict.ASSUMED
    assert result["theorem1.transform"].verdict == result["theorem2.summable"].verdict == Verdict.PROVED


def test_a_claim_says_when_it_is_our_wording_or_holds_by_definition(result):
    for id in ("sojourn-density", "first-busy-period", "eq36.reference", "theorem2.stopping", "prop3.symbol"):
        assert result[id].label == "our reading"
    assert all(result[id].by_definition for id in ("x-recursion", "eq34", "eq7.mass"))
    assert "Its sign is proved: the last term." in result["theorem4.last-term"].evidence


def test_model_3_has_its_exception_as_a_claim_of_our_own(result):
    assert "18 of 18" in result["prose.model3"].evidence[0] and result["prose.model3"].in_paper
    assert "3 of 3" in result["prose.model3.ramp"].evidence[0] and not result["prose.model3.ramp"].in_paper


@pytest.mark.parametrize(("supply", "demand", "life"), [("1/5", 3, 2), (3, "1/5", 2), (15, 15, 4), ("1/9", "1/7", 1)])
def test_certified_loss_falls_and_age_rises_from_lifo_to_fifo(supply, demand, life):
    banks = [BloodBank(supply, demand, life, Fraction(step * life, 16)) for step in range(17)]
    for lower, higher in pairwise(banks):
        assert higher.outdate(40).real < lower.outdate(40).real and higher.loss(40).real < lower.loss(40).real
        assert higher.mean_age(40).real > lower.mean_age(40).real


@pytest.mark.parametrize("id", ["monotone", "mean-age-monotone"])
def test_the_proofs_of_monotonicity_fail_for_a_measure_that_is_slightly_off(id, monkeypatch):
    monkeypatch.setattr(threshold, "_OUTDATE", threshold._OUTDATE - T / 10**30)
    monkeypatch.setattr(threshold, "_SOJOURN", threshold._SOJOURN + T / 10**30)
    with pytest.raises(NoProofError):
        Trial(CLAIMS[id], CLAIMS, PAPER).proof(S.One, S.Zero, CLAIMS[id].cases[0])


def test_every_erratum_is_complete(result):
    assert [outcome.id for outcome in result.errata[:2]] == ["eq14", "eq52"]
    for outcome in result.errata:
        assert outcome.counterexample.printed != outcome.counterexample.derived
        assert outcome.correction and outcome.consequence
        assert all(result[id].verdict == Verdict.PROVED for id in outcome.unharmed)


def test_definitions_link_to_their_users_and_assumptions_have_evidence(result):
    assert all(outcome.used_by for outcome in result if outcome.verdict == Verdict.DEFINITION)
    assumed = [outcome for outcome in result if outcome.verdict == Verdict.ASSUMED and not outcome.parts]
    assert all("intervals hold" in outcome.evidence[0] for outcome in assumed)


def test_the_json_has_the_documented_keys(result):
    for record in json.loads(json.dumps(result.as_json()))["claims"]:
        assert {"id", "verdict", "method", "depends_on", "counterexample", "correction"} <= record.keys()


def test_the_summary_opens_with_the_errata_in_plain_ascii(result, capsys):
    print_audit(result)
    text = capsys.readouterr().out
    assert text.startswith("ERRATA") and text.isascii()
    assert re.search(r"theorem4 +proved +A\d", text)
    order = ["False formulas (2)", "eq52:", "Wrong table cells (2)", "False statements", "Minor", "eq23.symbol"]
    assert sorted(order, key=text.index) == order


def test_the_headline_counts_each_statement_once_under_its_author(result):
    statements = json.loads(json.dumps(result.as_json()))["statements"]
    gathering = sum(bool(outcome.parts) for outcome in result)
    assert sum(sum(counts.values()) for counts in statements.values()) == len(result.outcomes) - gathering
    assert statements["paper"]["refuted"] == len(result.errata) and not any(statements["user"].values())
    some = Audit((result["lemma3"], result["eq44"], result["eq14"], result["prop3.mass"]))
    assert [sentence.partition(", 0 undecided")[0] for sentence in some.headline] == [
        "2 statements of the paper: 1 proved, 0 checked, 0 assumed, 1 refuted",
        "1 statement of our own: 1 proved, 0 checked, 0 assumed, 0 refuted",
    ]


def test_show_leads_with_the_verdict_and_says_whom_the_evidence_is_for(result, capsys):
    Details().print(result["eq52"])
    text = capsys.readouterr().out
    assert text.startswith("eq52: refuted (false formula).")
    assert "agree" not in text.partition("Evidence for the correction")[0] and "agree" in text
    marked = [
        "".join(letter for letter, caret in zip(line, carets, strict=False) if caret == "^")
        for line, carets in pairwise(text.splitlines())
        if set(carets) == {" ", "^"}
    ]
    assert marked == ["(lam + mu)", "(lam + theta)"]


def test_show_gives_one_regime_at_a_time_and_numbers_the_cases(result, capsys):
    Details(equal_rates=True).print(result["lemma1.g"])
    Details().print(result["eq21"])
    text = capsys.readouterr().out
    assert "Working for lam = mu" in text and "Working for lam != mu" not in text
    assert "1: n >= 1; 2: n = 0" in text


def test_only_what_the_paper_prints_is_called_printed(result, capsys):
    ours = replace(result["prop3.cycle"], words="in its third sentence")
    Details().print(ours)
    print_audit(Audit((ours,)))
    page = markdown(Audit((ours,))).partition("###")[2].partition("## Minor")[0]
    for text in (capsys.readouterr().out, page):
        assert "our reading" in text and "in its third sentence" in text and "printed" not in text.lower()


def test_an_undecided_claim_gives_its_whole_reason(result, capsys):
    stuck = replace(result["eq24"], verdict=Verdict.UNDECIDED, method="no rule", evidence=("40 digits agree",))
    for others in ((), result.outcomes[:50]):
        print_audit(Audit((*others, stuck)))
        assert re.search(r"no rule\n +note +40 digits agree", capsys.readouterr().out)


def test_the_stored_list_of_claims_is_current():
    assert stored() == entries(CLAIMS.values()), "run: make generated"


def test_list_loads_no_sympy_and_searches(cli):
    done = cli("list lemma 1", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert "lemma1.g" in done.stdout and "eq24" not in done.stdout and "sympy" not in done.stderr
    assert "no claim has" in cli("list platelets", status=2).stderr


def test_a_differing_cell_shows_which_way_it_rounds():
    assert "0.1191496" in [cell.short for cell in differing()]
    for cell in differing():
        for rule in (ROUND_HALF_UP, ROUND_HALF_DOWN):
            assert Decimal(cell.short).quantize(Decimal(cell.printed), rule) == Decimal(cell.rounded)


def test_the_errata_page_is_current(result):
    assert (ROOT / "docs/errata.md").read_text(encoding="utf-8") == markdown(result), "run: make generated"


def test_the_readme_has_the_current_counts(result):
    text = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    assert [sentence for sentence in result.headline if sentence not in text] == []
    assert f"Of the {len(cells())} table cells, {sum(not cell.agrees for cell in cells())} differ" in text


def test_the_table_cells_are_sorted_by_tested_explanations():
    kinds = {(c.table, c.ratio, c.threshold, c.quantity): c.status for c in cells()}
    assert {place for place, status in kinds.items() if status == Status.WRONG} == {
        (3, "0.98", "7", "allocated-stage2"),
        (4, "1.02", "LIFO", "outdate-given-stage2"),
    }
    assert (
        kinds[3, "0.98", "FIFO", "mean-age-days"]
        == kinds[2, "0.98", "4", "outdate-given-stage2"]
        == Status.OTHER_DEFINITION
    )
    assert Counter(kinds.values())[Status.CONVENTION] == 3 * 10


@pytest.fixture(scope="module")
def browser():
    if not (path := next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)):
        pytest.skip("no Chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def report(result, tmp_path_factory):
    own = replace(
        result["eq1"],
        id="mine",
        in_paper=False,
        source="/home/someone/mine.py",
        title=INJECTED,
        statement=rf"\text{{{INJECTED}}} \href{{http://a.test}}{{b}}",
    )
    path = tmp_path_factory.mktemp("report") / "report.html"
    path.write_text(render(Audit((*result, own))), encoding="utf-8")
    return path


def test_the_report_sets_every_formula_and_links_to_nothing_outside(report):
    html = report.read_text(encoding="utf-8")
    beyond = html.partition('id="part-beyond"')[2].partition("</section>")[0]
    assert all(f'href="#{id}"' in beyond for id in ("monotone", "mean-age-monotone", "lifo-not-freshest"))
    assert "<code>" not in html and "/home/someone" not in html and str(ROOT) not in html
    assert not re.search(r"<m[ion]\b[^>]*>\\", html), "a LaTeX command was left unconverted"
    assert all(target.startswith(("#", "data:")) for target in re.findall(r'(?:href|src)="([^"]*)"', html))


@pytest.mark.parametrize("width", [1200, 375])
def test_the_report_works_in_a_browser(browser, report, result, width):
    page, requests, errors = browser.new_page(viewport={"width": width, "height": 800}), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(report.as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    targets = page.evaluate("[...document.querySelectorAll('a')].map(a => a.getAttribute('href').slice(1))")
    assert set(targets) <= set(page.evaluate("[...document.querySelectorAll('[id]')].map(element => element.id)"))
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 6
    assert "4 2 51.73 0.89" in " ".join(page.locator("#part-batches ~ .scroll").inner_text().split())  # See Table 3.
    assert page.locator("#eq14 mfrac").first.bounding_box()["height"] > 30
    assert page.locator("td del").count() == sum(not cell.agrees for cell in cells())
    assert page.locator("#mine .title").inner_text() == INJECTED

    page.click("button[data-show=refuted]")
    assert page.locator(".claim:visible").count() == len(result.errata)
    page.locator(".graph a[data-id=theorem4]").first.click()
    page.wait_for_selector("#theorem4 details[open]")

    assert page.locator("#eq17 .route li:visible").count() == 6
    page.locator("#eq17 .regimes button").last.click()
    assert page.locator("#eq17 .route li:visible").count() == 7
    assert page.locator("#eq14 .differs").all_text_contents() == ["(λ+α1(θ))", "(λ+α2(θ))"]
    page.click("#eq14 a[href='#source-eq14']")
    page.wait_for_selector("#part-sources details[open]")
    assert page.evaluate("document.getElementById('source-eq14').nextSibling.data").lstrip().startswith('id="eq14"')
    assert page.title() != "injected" and not errors
    assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]
