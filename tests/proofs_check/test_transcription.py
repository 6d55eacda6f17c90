"""The transcription against a second one, which another model made from the text alone."""

import json
import runpy
from pathlib import Path

import pytest
from proofs_check.provers.core.scope import Scope
from proofs_check.provers.core.terms import ZERO
from proofs_check.provers.counterexamples import Comparison, compare
from proofs_check.provers.samples import Domain
from sympy import S

from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.paper import notation
from proofs_check.paper.subject import PAPER
from proofs_check.paper.table_cells import settings
from proofs_check.paper.tables import TABLES

HERE = Path(__file__).parent
SECOND = runpy.run_path(str(HERE / "second_transcription.py"))["FORMULAS"]
DEFINED = {"eq35.c1": notation.c1, "eq35.c2": notation.c2}


@pytest.mark.parametrize("id", SECOND)
def test_both_transcriptions_have_the_same_value(id):
    """The printed sides are compared with each other, so a misprint must be in both."""
    claim = CLAIMS["eq20" if id in DEFINED else {"eq23": "eq23.symbol"}.get(id, id)]
    first, second = DEFINED.get(id, claim.printed), S(SECOND[id])
    domains = (Domain([first, second], regime & case, PAPER) for regime in claim.regimes for case in claim.cases)
    found = sum((compare(first, second, ZERO, domain.plain(), Scope(PAPER.theory)) for domain in domains), Comparison())
    assert found.agreed
    assert not found.doubts


def test_both_transcriptions_of_the_tables_are_alike():
    second = json.loads((HERE / "second_tables.json").read_text(encoding="utf-8"))
    first = {}
    for table in TABLES:
        for setting, column in settings(table):
            for quantity, printed in column.items():
                first.setdefault(str(table.number), {}).setdefault(setting.ratio, {}).setdefault(quantity, []).append(
                    printed
                )
    assert first == second
