"""The kernel alone rejects every built-in claim once a side is damaged, or once a hint is taken away.

No numeric test stands in front of it here. The suite damages each relation in one of its cases, and leaves out what is
slow. `make test-long` damages every case of every claim, and takes away every hint.
"""

import os
from dataclasses import MISSING, fields, replace

import pytest
from sympy import Eq, Piecewise, Rational, Tuple

from proofs_check import Verdict
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.auditing.stating import lemmas_for, stated
from proofs_check.kernel.basis.failures import ExhaustedError, NoProofError
from proofs_check.kernel.prover import Prover
from proofs_check.kernel.rules.calculus import Monotone, SameTransforms, Squeeze, TermByTerm
from proofs_check.kernel.rules.goals import Rule
from proofs_check.kernel.rules.recursions import Contraction, EqualCoefficients
from proofs_check.paper.subject import THEORY
from proofs_check.search.guesses import SEARCH

LONG = bool(os.environ.get("RBC_AUDIT_LONG"))
TINY = Rational(1, 10**60)
STATED = [claim for claim in CLAIMS.values() if claim.states_relations and not claim.check]
PROVED = [claim for claim in STATED if claim.recorded == Verdict.PROVED]
HINTED = [c for c in PROVED if c.by or c.over or c.using or (c.relations and any(each.by for each in c.listed()))]
SLOW = {
    *("theorem1.transform", "batch-geometric.wait", "sojourn-density", "cycle-bounds.discounted", "lemma5.nested"),
    *("monotone", "monotone.walk", "monotone.outdate", "mean-age-monotone", "mean-age-monotone.sojourn"),
    *("time-domain.forward", "time-domain.integral", "time-domain.moment", "time-domain.by-parts"),
    *("ranges.periods", "ranges.threshold", "ranges.mean-age"),
}
"""To reject these takes three times as long as to reject all the others."""

WITH_SHORTCUTS = {
    *("corollary1.availability", "eq39", "x-recursion", "eq54", "theorem4.arrival", "theorem4.arrival-y", "eq57"),
    *("cycle-bounds.discounted", "cycle-bounds.plain", "series.remainder", "series.headroom", "series.outlasting"),
    *("time-domain", "time-domain.series", "time-domain.density", "time-domain.integral", "time-domain.moment"),
    *("time-domain.by-parts", "ranges.passages", "ranges.fifo", "ranges.fifo-age", "ranges.density", "ranges.stage2"),
    *("ranges.stage2-moments", "ranges.stage2-start", "monotone", "monotone.outdate", "mean-age-monotone"),
    *("at-once.cdf", "at-once.partial-mean"),
    *("reserve-fifo.outdate", "reserve-fifo.loss", "reserve-fifo.age-cdf", "reserve-fifo.mean-age"),
}
"""The kernel finds their proofs without one of their hints too, such as the index of an induction or a citation."""

only_if_long = pytest.mark.skipif(not LONG, reason="it is slow, and `make test-long` runs it")


def prover_for(claim, statements):
    return Prover(THEORY, SEARCH, lemmas_for(claim, statements, CLAIMS))


def at_one_value(statement):
    """A condition that holds where one of its free symbols has one odd value."""
    symbol = max(Tuple(*statement.symbols).xreplace(statement.domain.values).free_symbols, key=str)
    return Eq(symbol, 3 if symbol.is_integer else Rational(1009, 10007))


def damaged(statement):
    """With each side in turn made wrong by 1e-60: everywhere in an identity, and at one value in an inequality."""
    left, right = statement.left, statement.right
    if statement.relation == "=":
        yield replace(statement, left=left + TINY)
        yield replace(statement, right=right + TINY)
        return
    excess, there = TINY if "<" in statement.relation else -TINY, at_one_value(statement)
    yield replace(statement, left=Piecewise((right + excess, there), (left, True)))
    yield replace(statement, right=Piecewise((left - excess, there), (right, True)))


@pytest.mark.parametrize(
    "claim", [pytest.param(claim, id=claim.id, marks=only_if_long if claim.id in SLOW else ()) for claim in STATED]
)
def test_a_claim_with_either_side_damaged_has_no_proof(claim):
    """An erratum is damaged in its corrected form."""
    read = stated(replace(claim, printed=claim.corrected, chain=()) if claim.corrected is not None else claim)
    prover, seen = prover_for(claim, read.statements), set()
    for statement, rule in zip(read.statements, read.rules, strict=True):
        if LONG or (statement.left, statement.right) not in seen:
            seen.add((statement.left, statement.right))
            for false in damaged(statement):
                with pytest.raises(NoProofError) as failure:
                    prover.prove(false, rule, 20)
                # It is rejected for a reason, and not for lack of time. With a recursion on both sides, it may be that.
                assert failure.type is not ExhaustedError or claim.id == "theorem1.transform"


def with_less(rule):
    """The rule with each optional field in turn left at its default, in the rules within it too."""
    for field in fields(rule):
        hint = getattr(rule, field.name)
        if field.default is not MISSING and hint != field.default:
            yield f"{type(rule).__name__}.{field.name}", replace(rule, **{field.name: field.default})
        for name, less in with_less(hint) if isinstance(hint, Rule) else ():
            yield name, replace(rule, **{field.name: less})


def without_a_hint(claim):
    """The hint's name, the claim that gives the lemmas, and the statements with what is left of their rules."""
    read = stated(claim)
    pairs = list(zip(read.statements, read.rules, strict=True))
    for cited in claim.using:
        yield f"cite({cited.id})", replace(claim, using=tuple(c for c in claim.using if c is not cited)), pairs
    for rule in {id(rule): rule for rule in read.rules if rule}.values():
        for name, less in ((type(rule).__name__, None), *with_less(rule)):
            yield name, claim, [(statement, less) for statement, own in pairs if own is rule]


def test_a_statement_that_rests_on_a_textbook_theorem_has_no_proof_without_its_rule():
    dropped = set()
    for claim in HINTED:
        read = stated(claim)
        for statement, rule in zip(read.statements, read.rules, strict=True):
            if rule and rule.theorem:
                dropped.add(type(rule))
                with pytest.raises(NoProofError):
                    prover_for(claim, read.statements).prove(statement, None, 4 if LONG else 0.5)
    assert dropped == {Monotone, SameTransforms, TermByTerm, Squeeze, Contraction, EqualCoefficients}


@only_if_long
@pytest.mark.parametrize("claim", [c for c in HINTED if c.id not in WITH_SHORTCUTS], ids=lambda claim: claim.id)
def test_a_claim_needs_each_of_its_hints(claim):
    statements, needless = stated(claim).statements, []
    for name, citing, goals in without_a_hint(claim):
        prover = prover_for(citing, statements)
        try:
            for statement, rule in goals:
                prover.prove(statement, rule, 4)
        except NoProofError:
            continue
        needless.append(name)
    assert not needless
