"""No verdict on a random statement contradicts brute force, and the kernel alone proves no false one.

For a long run, with its counts: python tests/proofs_check/auditing/test_soundness.py COUNT [SEED [KIND ...]]
"""

import runpy
import sys
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, given, seed, settings
from sympy import Integral, S, oo

from derivations.calculus.named import Named
from numeric import InputError
from proofs_check import Claim, Verdict
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.auditing.judging import brief, judged
from proofs_check.auditing.stating import lemmas_for
from proofs_check.kernel.basis.failures import NoProofError
from proofs_check.kernel.prover import Prover
from proofs_check.kernel.rules.calculus import Monotone, SameTransforms
from proofs_check.kernel.rules.comparison import BySignOf, Induction
from proofs_check.kernel.rules.restating import Via
from proofs_check.paper.subject import THEORY
from proofs_check.search.guesses import SEARCH

RANDOM = runpy.run_path(str(Path(__file__).with_name("statements.py")))
BRUTE = runpy.run_path(str(Path(__file__).with_name("brute_force.py")))
SECONDS = 0.5
IN_THE_SUITE = {"general": 120, "cases": 30, "letters": 30, "constants": 20, "names": 20}


def hints(statement):
    """Every rule that can be tried with no insight."""
    yield from (None, Via(statement.left - statement.right))
    for symbol in sorted(statement.symbols, key=str)[:2]:
        yield BySignOf(1 / (symbol - 1))
        yield from [Induction(symbol)] if symbol.is_integer else [Monotone(symbol, 0), Monotone(symbol, oo)]
        yield SameTransforms(symbol)


def kernel_proves(task, with_hints):
    """With no numeric test before it, which would catch most false statements first."""
    (statement,) = task.stated.statements
    prover = Prover(THEORY, SEARCH, lemmas_for(task.claim, (statement,), CLAIMS))
    for rule in hints(statement) if with_hints else [None]:
        with suppress(NoProofError):
            return prover.prove(statement, rule, SECONDS)
    return None


def by_brute_force(left, relation, right, case):
    """Whether it is "true", "false" or "unknown", and the point at which it is false."""
    is_slow, truth = any(side.has(Integral, Named, oo) for side in (left, right)), "unknown"
    for point in BRUTE["points"](left, right, case, 12 if is_slow else 60):
        there = BRUTE["truth"](left, relation, right, point)
        if there is False:
            return "false", point
        truth = "true" if there else truth
    return truth, None


def examined(left, relation, right, case, with_hints):
    """What brute force finds, the verdict, and what is wrong with that, if anything."""
    truth, point = by_brute_force(left, relation, right, case)
    try:
        task = brief(Claim(id="random", title="", derived=left, printed=right, relation=relation, cases=[case]))
    except InputError:
        return truth, "refused", None
    finding = judged(task, SECONDS)
    if truth == "false" and (finding.verdict == Verdict.PROVED or kernel_proves(task, with_hints)):
        return truth, finding.verdict, f"proved, but false at {point}"
    if finding.verdict == Verdict.REFUTED:
        at = {name: BRUTE["value"](S(text, rational=True), {}) for name, text in finding.counterexample.at.items()}
        point = {symbol: at[symbol.name] for symbol in BRUTE["symbols_of"](left, right, case) if symbol.name in at}
        if not BRUTE["is_inside"](left, right, case, point):
            return truth, finding.verdict, f"refuted outside its domain, at {point}"
        # A symbol may have gone from the statement when the case set another to 0.
        there = BRUTE["truth"](left, relation, right, dict.fromkeys((left + right).free_symbols, Fraction(1)) | point)
        if there and not _is_close(finding.counterexample, relation):
            return truth, finding.verdict, f"refuted, but true at {point}"
        truth = "false" if there is False else truth
    if finding.verdict == Verdict.UNDECIDED and "Error" in finding.method:
        return truth, finding.verdict, "the reason shows an exception"
    return truth, finding.verdict, None


def _is_close(counterexample, relation):
    """Whether the two sides of an identity differ by less than brute force can see."""
    try:
        return relation == "=" and abs(Fraction(counterexample.printed) - Fraction(counterexample.derived)) < 2e-11
    except ValueError:  # Complex values, whose real parts come first.
        return counterexample.printed[:12] == counterexample.derived[:12]


def run(kind, count, number, report, with_hints=False):
    seen = set()

    @seed(number)
    @settings(
        max_examples=count, deadline=None, database=None, phases=[Phase.generate], suppress_health_check=HealthCheck
    )
    @given(RANDOM["statements"](kind))
    def one(statement):
        if (key := (*statement[:3], *statement[3].items())) not in seen:
            seen.add(key)
            report(statement, *examined(*statement, with_hints))

    one()


@pytest.mark.parametrize(("kind", "count"), IN_THE_SUITE.items())
def test_no_verdict_contradicts_brute_force(kind, count):
    counts = Counter()

    def report(statement, truth, verdict, fault):
        assert not fault, (statement, fault)
        counts[truth, verdict] += 1

    run(kind, count, 0, report)
    least = 25 if kind == "general" else 2
    assert counts["true", Verdict.PROVED] > least
    assert counts["false", Verdict.REFUTED] > least


if __name__ == "__main__":
    for kind in sys.argv[3:] or IN_THE_SUITE:
        totals = Counter()

        def tally(statement, truth, verdict, fault, totals=totals):
            totals[truth, str(verdict), fault and "WRONG"] += 1
            if fault:
                print(statement, fault, flush=True)

        count = int(sys.argv[1]) * IN_THE_SUITE[kind] // sum(IN_THE_SUITE.values())
        run(kind, count, int(sys.argv[2]) if sys.argv[2:] else 0, tally, with_hints=True)
        for (truth, verdict, fault), total in sorted(totals.items(), key=str):
            print(f"{kind:10}{total:7} {truth:8}{verdict:10}{fault or ''}", flush=True)
