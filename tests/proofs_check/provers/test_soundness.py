"""No verdict on a random statement contradicts brute force.

For a long run, with its counts: python tests/proofs_check/provers/test_soundness.py 20000 [SEED]
"""

import runpy
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path

from hypothesis import HealthCheck, Phase, given, seed, settings
from proofs_check.provers.core.decision import Statement, prove
from proofs_check.provers.core.scope import Scope
from proofs_check.provers.core.terms import RELATIONS, NoProofError
from sympy import Integral, oo

from proofs_check import Claim, Verdict, judge

STATEMENTS = runpy.run_path(str(Path(__file__).with_name("statements.py")))["statements"]
BRUTE = runpy.run_path(str(Path(__file__).with_name("brute_force.py")))


def core_proves(left, relation, right):
    """With no numeric test before it, which would catch most false statements first."""
    try:
        return bool(prove(Statement(left, right, RELATIONS[relation]), Scope()))
    except NoProofError:
        return False


def examined(left, relation, right):
    """What brute force finds, the verdict, and what is wrong with that, if anything."""
    symbols = (left - right).free_symbols | left.free_symbols | right.free_symbols
    is_slow = any(side.has(Integral, oo) for side in (left, right))
    found = set()
    for point in BRUTE["points"](symbols, 12 if is_slow else 60):
        found.add(BRUTE["truth"](left, relation, right, point))
        if False in found:
            break
    truth = "false" if False in found else "true" if True in found else "unknown"
    outcome = judge(Claim(id="random", title="", derived=left, printed=right, relation=relation))
    if truth == "false" and (outcome.verdict == Verdict.PROVED or core_proves(left, relation, right)):
        return truth, outcome, f"proved, but false at {point}"
    if outcome.verdict == Verdict.REFUTED:
        point = {symbol: Fraction(outcome.counterexample.at[symbol.name]) for symbol in symbols}
        there = BRUTE["truth"](left, relation, right, point)
        if there and not _is_close(outcome.counterexample):
            return truth, outcome, f"refuted, but true at {point}"
        truth = "false" if there is False else truth
    if outcome.verdict == Verdict.UNDECIDED and "Error" in outcome.method:
        return truth, outcome, "the reason shows an exception"
    return truth, outcome, None


def _is_close(counterexample):
    """Whether the two values differ by less than brute force can see."""
    try:
        return abs(Fraction(counterexample.printed) - Fraction(counterexample.derived)) < 2e-11
    except ValueError:  # Complex values, whose real parts come first.
        return counterexample.printed[:12] == counterexample.derived[:12]


def run(count, number, report):
    seen = set()

    @seed(number)
    @settings(
        max_examples=count, deadline=None, database=None, phases=[Phase.generate], suppress_health_check=HealthCheck
    )
    @given(STATEMENTS())
    def one(statement):
        if statement not in seen:
            seen.add(statement)
            report(statement, *examined(*statement))

    one()


def test_no_verdict_contradicts_brute_force():
    counts = Counter()

    def report(statement, truth, outcome, fault):
        assert not fault, (statement, fault)
        counts[truth, outcome.verdict] += 1

    run(120, 0, report)
    assert counts["true", Verdict.PROVED] > 25
    assert counts["false", Verdict.REFUTED] > 25


if __name__ == "__main__":
    totals = Counter()

    def tally(statement, truth, outcome, fault):
        totals[truth, str(outcome.verdict), fault and "WRONG"] += 1
        if fault:
            print(statement, fault, flush=True)

    run(int(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0, tally)
    for (truth, verdict, fault), total in sorted(totals.items(), key=str):
        print(f"{total:7} {truth:8}{verdict:10}{fault or ''}")
