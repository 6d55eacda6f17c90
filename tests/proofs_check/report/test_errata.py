from pathlib import Path

from proofs_check.report.errata import markdown

ROOT = Path(__file__).parents[3]


def test_the_errata_page_is_current(full_audit):
    assert (ROOT / "docs/errata.md").read_text(encoding="utf-8") == markdown(full_audit), "run: make generated"
