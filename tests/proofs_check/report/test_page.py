import re
import shutil
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from proofs_check.auditing.outcomes import Audit
from proofs_check.paper.table_cells import cells
from proofs_check.report.mathml import mathml
from proofs_check.report.page import render
from proofs_check.report.plots import PLOTS

ROOT = Path(__file__).parents[3]
INJECTED = "<img src=x onerror=\"document.title='injected'\">"


@pytest.fixture(scope="module")
def browser():
    if not (path := next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)):
        pytest.skip("no Chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def report(full_audit, tmp_path_factory):
    own = replace(
        full_audit["eq1"],
        id="mine",
        in_paper=False,
        source="/home/someone/mine.py",
        title=INJECTED,
        statement=rf"\text{{{INJECTED}}} \href{{http://a.test}}{{b}}",
    )
    path = tmp_path_factory.mktemp("report") / "report.html"
    path.write_text(render(Audit((*full_audit, own))), encoding="utf-8")
    return path


def test_the_report_sets_every_formula_and_links_to_nothing_outside(report):
    html = report.read_text(encoding="utf-8")
    beyond = html.partition('id="part-beyond"')[2].partition("</section>")[0]
    assert all(f'href="#{id}"' in beyond for id in ("monotone", "mean-age-monotone", "lifo-not-freshest"))
    assert "<code>" not in html and "/home/someone" not in html and str(ROOT) not in html
    assert not re.search(r"<m[ion]\b[^>]*>\\", html), "a LaTeX command was left unconverted"
    assert all(target.startswith(("#", "data:")) for target in re.findall(r'(?:href|src)="([^"]*)"', html))


@pytest.fixture(scope="module", params=[1200, 375])
def opened(request, browser, report):
    """The page at one width, with what it has asked for and the errors that it has raised."""
    page, requests, errors = browser.new_page(viewport={"width": request.param, "height": 800}), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(report.as_uri())
    yield page, requests, errors
    page.close()


def test_the_report_works_in_a_browser(opened, report, full_audit):
    page, requests, errors = opened
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
    targets = page.evaluate("[...document.querySelectorAll('a')].map(a => a.getAttribute('href').slice(1))")
    assert set(targets) <= set(page.evaluate("[...document.querySelectorAll('[id]')].map(element => element.id)"))
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * len(PLOTS)
    assert "4 2 51.73 0.89" in " ".join(page.locator("#part-batches ~ .scroll").inner_text().split())  # See Table 3.
    assert page.locator("#eq14 mfrac").first.bounding_box()["height"] > 30
    assert page.locator("td del").count() == sum(not cell.agrees for cell in cells())
    assert page.locator("#mine .title").inner_text() == INJECTED

    page.click("button[data-show=refuted]")
    assert page.locator(".claim:visible").count() == len(full_audit.errata)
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


def test_the_filter_and_the_headline_count_one_way(opened):
    page, _, _ = opened
    headline = Counter()
    badges = page.locator(".counts .badge").evaluate_all("badges => badges.map(b => [b.className, b.textContent])")
    for classes, text in badges:
        headline[classes.split()[-1]] += int(text.split()[0])
    # In one call, so that the page is not laid out again after each click.
    pressed = page.locator("#filter button:not([data-show=all])").evaluate_all(
        """buttons => buttons.map(button => {
            button.click();
            return [button.dataset.show, button.textContent, document.querySelectorAll(".claim:not([hidden])").length];
        })"""
    )
    page.locator("button[data-show=all]").dispatch_event("click")
    assert all(text.endswith(f" {shown}") for _, text, shown in pressed)
    filtered = {kind: shown for kind, _, shown in pressed}
    assert sum(filtered.values()) == page.locator(".claim").count()
    del filtered["parts"]
    assert filtered == headline and headline["proved-by-definition"]


def test_the_report_shows_every_relation_that_was_judged(report, full_audit):
    html = report.read_text(encoding="utf-8")
    entries = dict(re.findall(r'<article class="claim \w+" id="(.*?)"(.*?)</article>', html, re.S))
    for outcome in full_audit:
        assert all(mathml(relation.latex) in entries[outcome.id] for relation in outcome.display.relations)
