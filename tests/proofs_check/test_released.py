"""What was released keeps working. The files in `stored/` were written by commit 0f3c2f4, and never change.

`names.txt` lists its modules with their public functions and classes, but for the provers that the kernel replaced.
`audit.pickle` holds its audit of eq18, eq24 and eq52, one outcome by itself, and the audit's JSON.
"""

import json
import pickle
from dataclasses import fields
from importlib import import_module
from pathlib import Path

import pytest

from proofs_check import Audit, Outcome, Verdict
from proofs_check.cli.details import Details
from proofs_check.cli.summaries import print_audit
from proofs_check.report import errata, page

STORED = Path(__file__).with_name("stored")
WITHDRAWN = {"proofs_check.beyond.time_domain": ["sums_back"]}
"""It wrote a claim's own goals, which only the kernel may form."""


def test_every_module_function_and_class_is_found_under_its_path():
    lacking = {}
    for line in (STORED / "names.txt").read_text(encoding="utf-8").splitlines():
        path, *names = line.split()
        module = import_module(path)
        if absent := [name for name in names if not hasattr(module, name)]:
            lacking[path] = absent
    assert lacking == WITHDRAWN
    assert import_module("proofs_check.results.outcomes").Audit is Audit


@pytest.fixture(scope="module")
def pickled():
    return pickle.loads((STORED / "audit.pickle").read_bytes())


def test_a_pickled_audit_and_outcome_open_whole(pickled):
    audit, outcome = pickled["audit"], pickled["outcome"]
    assert (type(audit), type(outcome)) == (Audit, Outcome) and outcome == audit["eq52"]
    assert all(vars(each).keys() == {field.name for field in fields(Outcome)} for each in audit)
    assert (audit["eq24"].verdict, outcome.verdict, audit.passed) == (Verdict.PROVED, Verdict.REFUTED, True)
    assert outcome.refutation.endswith("printed 1/7, true 2/7")
    assert pickle.loads(pickle.dumps(audit)) == audit


def test_its_json_has_every_released_key_with_its_value(pickled):
    then, now = json.loads(pickled["json"]), json.loads(json.dumps(pickled["audit"].as_json()))
    for old, new in zip(then.pop("claims"), now["claims"], strict=True):
        assert old.items() <= new.items()
    assert then.items() <= now.items()


def test_it_is_shown_in_every_way(pickled, capsys):
    audit = pickled["audit"]
    print_audit(audit)
    for outcome in audit:
        Details().print(outcome)
    printed = capsys.readouterr().out
    assert "eq24: proved." in printed and "1 proved, 1 proved by definition" in printed
    report = page._filled(audit, lambda name: (name, ""), None)
    for text in (printed, report, errata.markdown(audit), pickled["outcome"]._repr_markdown_()):
        assert "printed 1/7, true 2/7" in text
    assert "<td>eq52</td><td>refuted</td>" in audit._repr_html_()
