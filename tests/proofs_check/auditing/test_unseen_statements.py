"""The reach of `judge`. Run this file for the counts and times over every statement, those out of reach too."""

import runpy
from collections import Counter
from pathlib import Path
from time import perf_counter

import pytest

from proofs_check import Claim, Verdict, judge

STATEMENTS = runpy.run_path(str(Path(__file__).with_name("unseen_statements.py")))
TRUE, FALSE = STATEMENTS["TRUE"], STATEMENTS["FALSE"]
OUT_OF_REACH = (
    "parallel_system_mean_life",
    "poisson_chernoff_bound",
    "poisson_markov_bound",
    "scarf_bound_for_exponential_demand",
    "stirling_lower_bound",
)


def outcome(left, relation, right, case=None):
    claim = Claim(id="unseen", title="", derived=left, relation=relation, printed=right, cases=case or {})
    return judge(claim, time_limit=None)


@pytest.mark.parametrize("name", [name for name in TRUE if name not in OUT_OF_REACH])
def test_a_true_statement_is_proved(name):
    found = outcome(*TRUE[name])
    assert found.verdict == Verdict.PROVED, found.method


@pytest.mark.parametrize("name", FALSE)
def test_a_false_statement_is_refuted(name):
    found = outcome(*FALSE[name])
    assert found.verdict == Verdict.REFUTED, found.method


if __name__ == "__main__":
    for kind, statements in {"true": TRUE, "false": FALSE}.items():
        verdicts, seconds = Counter(), []
        for statement in statements.values():
            start = perf_counter()
            verdicts[str(outcome(*statement).verdict)] += 1
            seconds.append(perf_counter() - start)
        print(
            f"{kind}: {dict(verdicts)}; median {sorted(seconds)[len(seconds) // 2]:.2f} s, longest {max(seconds):.1f} s"
        )
