"""The transcription against a second one, which another model made from the text alone."""

import runpy
from pathlib import Path

import pytest
from sympy import S

from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.kernel.reading import read
from proofs_check.paper import notation
from proofs_check.paper.subject import ROWS, THEORY
from proofs_check.search.agreement import Comparison, compare
from proofs_check.search.samples import Samples

HERE = Path(__file__).parent
SECOND = runpy.run_path(str(HERE / "second_transcription.py"))["FORMULAS"]
DEFINED = {"eq35.c1": notation.c1, "eq35.c2": notation.c2}


@pytest.mark.parametrize("id", SECOND)
def test_both_transcriptions_have_the_same_value(id):
    """The printed sides are compared with each other, so a misprint must be in both."""
    claim = CLAIMS["eq20" if id in DEFINED else {"eq23": "eq23.symbol"}.get(id, id)]
    first, second = DEFINED.get(id, claim.printed), S(SECOND[id])
    found = Comparison()
    for case in (regime & case for regime in claim.regimes for case in claim.cases):
        statement = read((S(first), "=", second), case.given, THEORY, {})
        found += compare(statement, Samples(statement, statement.domain, THEORY, ROWS).plain(), refute=lambda _: None)
    assert found.agreed
    assert not found.suspicion
