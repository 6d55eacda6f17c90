import json
from dataclasses import replace
from pathlib import Path

from sympy import S

from proofs_check import Claim, Verdict, judge
from proofs_check.auditing.outcomes import Audit
from proofs_check.claims import Relation
from proofs_check.paper.table_cells import cells

ROOT = Path(__file__).parents[3]


def test_a_claim_says_when_it_is_our_wording_or_holds_by_definition(full_audit):
    for id in ("sojourn-density", "first-busy-period", "eq36.reference", "theorem2.stopping", "prop3.symbol"):
        assert full_audit[id].label == "our reading"
    assert all(full_audit[id].by_definition for id in ("x-recursion", "eq34", "eq7.mass"))
    last_term = full_audit["theorem4.last-term"]
    assert last_term.verdict == Verdict.PROVED and last_term.display.relations[0].text.endswith("*X(k, 1) > 0")


def test_the_json_has_the_documented_keys(full_audit):
    for record in json.loads(json.dumps(full_audit.as_json()))["claims"]:
        assert {"id", "verdict", "method", "depends_on", "counterexample", "correction"} <= record.keys()


def test_the_headline_counts_each_statement_once_under_its_author(full_audit):
    statements = json.loads(json.dumps(full_audit.as_json()))["statements"]
    gathering = sum(bool(outcome.parts) for outcome in full_audit)
    assert sum(sum(counts.values()) for counts in statements.values()) == len(full_audit.outcomes) - gathering
    assert statements["paper"]["refuted"] == len(full_audit.errata) and not any(statements["user"].values())
    some = Audit((full_audit["lemma3"], full_audit["eq44"], full_audit["eq14"], full_audit["prop3.mass"]))
    assert [sentence.partition(", 0 undecided")[0] for sentence in some.headline] == [
        "2 statements of the paper: 1 proved, 0 checked, 0 assumed, 1 refuted",
        "1 statement of our own: 1 proved, 0 checked, 0 assumed, 0 refuted",
    ]


def test_the_readme_has_the_current_counts(full_audit):
    text = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    assert [sentence for sentence in full_audit.headline if sentence not in text] == []
    assert f"Of the {len(cells())} table cells, {sum(not cell.agrees for cell in cells())} differ" in text


def test_what_holds_by_definition_is_counted_apart_but_is_proved_in_the_json(full_audit):
    some = Audit((full_audit["eq24"], full_audit["eq18"], full_audit["eq19"]))
    assert some.headline[0].startswith("3 statements of the paper: 1 proved, 2 proved by definition, 0 checked")
    record = json.loads(json.dumps(some.as_json()))
    assert record["counts"]["proved"] == record["statements"]["paper"]["proved"] == 3
    assert record["by_definition"] == {"paper": 2, "audit": 0, "user": 0}
    assert [claim["verdict"] for claim in record["claims"]] == ["proved"] * 3
    assert some.headline[0] in some._repr_html_() and some._repr_html_().count("<td>proved by definition<") == 2
    assert "**proved by definition**" in some["eq18"]._repr_markdown_()


def test_a_statement_that_fails_is_not_counted_as_holding_by_definition(full_audit):
    failed = Audit((replace(full_audit["eq18"], verdict=Verdict.UNDECIDED),))
    assert "by definition" not in failed.headline[0] and not any(failed.by_definition.values())


def test_a_notebook_and_the_json_show_the_relations_that_were_judged(full_audit):
    for outcome in full_audit:
        shown, record = outcome._repr_markdown_(), outcome.as_json()
        assert all(f"$${relation.latex}$$" in shown for relation in outcome.display.relations)
        assert record["relations"] == [relation.text for relation in outcome.display.relations]
    assert "As judged:" in full_audit["monotone"]._repr_markdown_()
    assert "0 < T < gamma" in full_audit["monotone"]._repr_markdown_()


def test_a_counterexample_says_which_side_is_which(full_audit):
    assert "the right side of our reading is 1, but its left side is 1.594" in full_audit["shares-sum"].refutation
    assert full_audit["eq52"].refutation.endswith("printed 1/7, true 2/7")
    mine = Claim(id="mine", title="", relations=lambda: [Relation(S(2), ">", S.One), Relation(S(2), "<", S.One)])
    refuted = judge(mine, time_limit=None)
    assert refuted.refutation == "right side 1, left side 2"
    assert "2 < 1" in refuted.which_fails and refuted.which_fails in refuted._repr_markdown_()
