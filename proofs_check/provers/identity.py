"""Judge the claim that a printed formula equals a derived one."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import product

from sympy import Abs, Expr, S, Sum

from derivations.calculus.analysis import limit
from derivations.calculus.named import unfold
from derivations.symbols import BALANCED, UNBALANCED, lam, mu
from proofs_check.claims import ALWAYS, Case, Claim, Goal
from proofs_check.provers.domains import in_closed_form, objection
from proofs_check.provers.reduction import vanishes
from proofs_check.provers.samples import AGREEMENT, depends_on_rates, differ, samples
from proofs_check.results.verdicts import Counterexample, Finding, Verdict


def judge_identity(claim: Claim, catalogue: Mapping[str, Claim], foreign: Collection[Expr] = ()) -> Finding:
    """Refuted only by a counterexample; proved only if every goal vanishes and the numbers agree.

    The sides in `foreign` are a user's, so their ranges and their convergence are not taken for granted.
    """
    finding = _judge(claim, catalogue, foreign)
    if finding.verdict != Verdict.REFUTED or claim.corrected is None:
        return finding
    mended = _judge(replace(claim, printed=claim.corrected), catalogue)
    if mended.verdict not in (Verdict.PROVED, Verdict.CHECKED):
        return Finding(Verdict.UNDECIDED, f"the formula is false, but its correction is {mended.verdict}")
    return replace(finding, evidence=(f"The correction is {mended.verdict}, by {mended.method}.", *mended.evidence))


def first_unproved(claim: Claim, member: Expr, case: Case, catalogue: Mapping[str, Claim]) -> str | None:
    """The exact half of a proof: the first goal that is not reduced to zero, or None if all are."""
    sources = [(catalogue[citation.id], citation.given) for citation in claim.using]
    cited = [(source.left().xreplace(given), source.right().xreplace(given)) for source, given in sources]
    for goal in _goals(claim, member):
        try:
            if not vanishes(goal.residual, case.given, [*goal.hypotheses, *cited], claim.over):
                return goal.label
        except (ValueError, ZeroDivisionError) as error:
            return f"{goal.label} ({error})"
    return None


def _judge(claim: Claim, catalogue: Mapping[str, Claim], foreign: Collection[Expr] = ()) -> Finding:
    derived, members = claim.left(), [*map(S, claim.chain), S(claim.printed)]
    regimes = claim.regimes if depends_on_rates([derived, *members]) else (ALWAYS,)
    cases = [regime & case for case in claim.cases for regime in ((ALWAYS,) if case.sets_the_rates else regimes)]
    for side, case in product(foreign, cases):
        if why := objection(side, case):
            return Finding(Verdict.UNDECIDED, why, tuple(filter(None, [case.label])))

    tested, notes = [], []
    for case, member in product(cases, members):
        left = derived
        agreed, found = _compare(member, left, case, foreign)
        if not agreed and not found and (lam - mu).xreplace(case.given) == 0:
            member, left = _continued(member), _continued(derived)
            notes = ["The formula is 0/0 at lam = mu, so there its two-sided limit was judged."]
            agreed, found = _compare(member, left, case, foreign)
        if found:
            return Finding(Verdict.REFUTED, "an exact counterexample", counterexample=found)
        tested.append((member, left, case, agreed))

    for member, left, case, agreed in tested:
        stuck = first_unproved(replace(claim, derived=left), member, case, catalogue)
        if stuck and foreign and claim.proof:  # Another form of the right-hand side may need no induction.
            claim = replace(claim, proof=None)
            stuck = first_unproved(replace(claim, derived=left), member, case, catalogue)
        if stuck or not agreed:
            if found := _compare(member, left, case, foreign, thorough=True)[1]:
                return Finding(Verdict.REFUTED, "an exact counterexample", counterexample=found)
            why = f"{stuck} was not reduced to zero" if stuck else "its numbers could not be confirmed"
            return Finding(Verdict.UNDECIDED, f"no counterexample, but {why}", tuple(filter(None, [case.label])))

    evidence = [f"Reduced to zero: {goal.label}." for goal in _goals(claim, members[-1])]
    evidence += [f"Cases: {'; '.join(case.label for case in cases)}."] if cases[0].label else []
    evidence += ["It holds wherever both sides have a value; a point where one is 0/0 is not examined."] * bool(foreign)
    points = sum(agreed for *_, agreed in tested)
    evidence += [*notes, f"Both sides agree to {AGREEMENT} digits or more at {points} exact points."]
    if claim.finite:
        return Finding(Verdict.CHECKED, "exact enumeration", tuple(evidence))
    method = f"generating functions in {claim.over}" if claim.over else "reduction" if claim.proof else "normal form"
    return Finding(Verdict.PROVED, method, tuple(evidence))


def _continued(side: Expr) -> Expr:
    """A side that has no value at lam = mu is replaced by its limit, provided that it is analytic there."""
    if side.has(Abs, Sum) or not unfold(side, BALANCED).has(S.NaN, S.ComplexInfinity):
        return side
    return limit(unfold(side, UNBALANCED), mu, lam)


def _goals(claim: Claim, member: Expr) -> list[Goal]:
    return (
        list(claim.proof(member)) if claim.proof else [Goal("the difference of the two sides", member - claim.left())]
    )


def _compare(
    member: Expr, derived: Expr, case: Case, foreign: Collection[Expr], thorough: bool = False
) -> tuple[int, Counterexample | None]:
    """How many samples agree, and the first that certainly does not."""
    agreed = 0
    for sample in samples([member, derived], case, thorough):
        if (true := sample(derived)) is None:
            continue
        if (value := sample(member)) is None:
            if thorough and unfold(member, case.given).has(S.ComplexInfinity, S.NaN):
                return agreed, sample.counterexample(None, true)
            continue
        different = differ(value, true, sample.bits)
        if different and foreign:  # The cut-off of a stranger's series may be at fault, so sum it exactly.
            sides = [in_closed_form(side) if side in foreign else side for side in (member, derived)]
            value, true = (None if side is None else sample(side) for side in sides)
            different = None if value is None or true is None else differ(value, true, sample.bits) or None
        if different:
            return agreed, sample.counterexample(value, true)
        agreed += different is False
    return agreed, None
