from fractions import Fraction
from itertools import pairwise

import pytest

from derivations import T
from numeric import BloodBank
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.auditing.stating import lemmas_for, stated
from proofs_check.beyond import threshold
from proofs_check.kernel.basis.failures import NoProofError
from proofs_check.kernel.prover import Prover
from proofs_check.paper.subject import THEORY
from proofs_check.search.guesses import SEARCH


@pytest.mark.parametrize(("supply", "demand", "life"), [("1/5", 3, 2), (3, "1/5", 2), (15, 15, 4), ("1/9", "1/7", 1)])
def test_certified_loss_falls_and_age_rises_from_lifo_to_fifo(supply, demand, life):
    banks = [BloodBank(supply, demand, life, Fraction(step * life, 16)) for step in range(17)]
    for lower, higher in pairwise(banks):
        assert higher.outdate(40).real < lower.outdate(40).real and higher.loss(40).real < lower.loss(40).real
        assert higher.mean_age(40).real > lower.mean_age(40).real


@pytest.mark.parametrize("id", ["monotone", "mean-age-monotone"])
def test_the_proofs_of_monotonicity_fail_for_a_measure_that_is_slightly_off(id, monkeypatch):
    monkeypatch.setattr(threshold, "_LOSS", threshold._LOSS + T / 10**30)
    monkeypatch.setattr(threshold, "_AGE", threshold._AGE - T / 10**30)
    read = stated(CLAIMS[id])
    prover = Prover(THEORY, SEARCH, lemmas_for(CLAIMS[id], read.statements, CLAIMS))
    with pytest.raises(NoProofError, match="the two sides differ"):
        prover.prove(read.statements[-1], read.rules[-1])
