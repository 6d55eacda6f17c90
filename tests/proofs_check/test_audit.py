"""The whole audit, run once, and everything that is made from it."""

import json
import re
import shutil
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from proofs_check import Verdict, audit
from proofs_check.cli.summaries import print_audit
from proofs_check.paper.table_cells import Status, cells
from proofs_check.report.errata import markdown
from proofs_check.report.page import render
from proofs_check.results.outcomes import Audit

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
    names = "lemma1 lemma2 lemma3 lemma4 lemma5 prop1 prop2 prop3 prop4 prop5 theorem1 theorem3 theorem4 corollary1"
    limits = [f"{id}.limit" for id in ("eq7", "eq8", "eq9", "eq10", "eq15", "eq16", "eq17", "lemma1.g", "lemma1.h")]
    for id in (*names.split(), *limits, "closed-form", "time-domain"):
        assert result[id].verdict == Verdict.PROVED, id
        assert not result[id].checked_beneath
    assert {"regeneration", "tagged-unit"} <= set(result["theorem4"].assumed_beneath)
    assert not result["lemma3"].assumed_beneath


def test_every_erratum_is_complete(result):
    assert [outcome.id for outcome in result.errata[:2]] == ["eq14", "eq52"]
    for outcome in result.errata:
        assert outcome.counterexample.printed != outcome.counterexample.derived
        assert outcome.correction and outcome.consequence
        assert all(result[id].verdict == Verdict.PROVED for id in outcome.unharmed)


def test_definitions_link_to_their_users_and_assumptions_have_evidence(result):
    assert all(outcome.used_by for outcome in result if outcome.verdict == Verdict.DEFINITION)
    assert all("intervals hold" in outcome.evidence[0] for outcome in result if outcome.verdict == Verdict.ASSUMED)


def test_the_json_has_the_documented_keys(result):
    for record in json.loads(json.dumps(result.as_json()))["claims"]:
        assert {"id", "verdict", "method", "depends_on", "counterexample", "correction"} <= record.keys()


def test_the_summary_opens_with_the_errata_in_plain_ascii(result, capsys):
    print_audit(result)
    text = capsys.readouterr().out
    assert text.startswith("ERRATA") and text.isascii()
    assert re.search(r"theorem4 +proved +A\d", text)


def test_the_errata_page_is_current(result):
    assert (ROOT / "docs/errata.md").read_text(encoding="utf-8") == markdown(result), "run: make generated"


def test_the_readme_has_the_current_counts(result):
    text = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    assert f"{len(result.outcomes)} claims" in text
    assert all(f"{count} {verdict}" in text for verdict, count in result.counts.items())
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
        result["eq1"], id="mine", title=INJECTED, statement=rf"\text{{{INJECTED}}} \href{{http://a.test}}{{b}}"
    )
    path = tmp_path_factory.mktemp("report") / "report.html"
    path.write_text(render(Audit((*result, own))), encoding="utf-8")
    return path


def test_the_report_sets_every_formula_and_links_to_nothing_outside(report):
    html = report.read_text(encoding="utf-8")
    assert "<code>" not in html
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
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 5
    assert page.locator("#eq14 mfrac").first.bounding_box()["height"] > 30
    assert page.locator("td del").count() == sum(not cell.agrees for cell in cells())
    assert page.locator("#mine .title").inner_text() == INJECTED

    page.click("button[data-show=refuted]")
    assert page.locator(".claim:visible").count() == len(result.errata)
    page.locator(".graph a[data-id=theorem4]").first.click()
    page.wait_for_selector("#theorem4 details[open]")
    assert page.title() != "injected" and not errors
    assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]
