"""Imports run one way."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = ("derivations", "numeric", "proofs_check")
GENERAL = ("derivations.calculus.named", "numeric.arithmetic", "numeric.errors", "numeric.evaluation")
ALLOWED = {
    "derivations": ("derivations",),
    "numeric": ("derivations", "numeric"),
    "proofs_check/provers": (*GENERAL, "proofs_check.provers", "proofs_check.claims", "proofs_check.results.verdicts"),
    "proofs_check/provers/core": (*GENERAL, "proofs_check.provers.core", "proofs_check.provers.proposals"),
}


def imported(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


@pytest.mark.parametrize("folder", ALLOWED)
def test_a_folder_imports_only_what_lies_beneath_it(folder):
    ours = {name for file in (ROOT / folder).rglob("*.py") for name in imported(file) if name.startswith(PACKAGES)}
    assert ours
    assert [name for name in ours if not name.startswith(ALLOWED[folder])] == []
