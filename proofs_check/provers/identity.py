"""Judge the claim that a printed formula equals a derived one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from sympy import Abs, Expr, S

from derivations.calculus.analysis import limit
from derivations.calculus.named import unfold
from derivations.symbols import UNBALANCED, lam, mu
from proofs_check.claims import ALWAYS, EQUAL_RATES, Case, Claim, Goal
from proofs_check.provers.reduction import vanishes
from proofs_check.provers.samples import AGREEMENT, depends_on_rates, differ, samples
from proofs_check.verdicts import Counterexample, Finding, Verdict


@dataclass(frozen=True)
class _Instance:
    """One member of the printed chain, in one case."""

    member: Expr
    case: Case


def judge_identity(claim: Claim, catalogue: Mapping[str, Claim]) -> Finding:
    """Refuted only by a counterexample; proved only if every goal vanishes and the numbers agree."""
    finding = _judge(claim, catalogue)
    if finding.verdict != Verdict.REFUTED or claim.corrected is None:
        return finding
    mended = _judge(replace(claim, printed=claim.corrected), catalogue)
    if mended.verdict not in (Verdict.PROVED, Verdict.CHECKED):
        return Finding(Verdict.UNDECIDED, f"the formula is false, but its correction is {mended.verdict}")
    return replace(finding, evidence=(f"The correction is {mended.verdict}, by {mended.method}.", *mended.evidence))


def _judge(claim: Claim, catalogue: Mapping[str, Claim]) -> Finding:
    derived, members = claim.left(), [*map(S, claim.chain), S(claim.printed)]
    regimes = claim.regimes if depends_on_rates([derived, *members]) else (ALWAYS,)
    instances, notes, points = [], [], 0
    for regime, case, member in ((r, c, m) for r in regimes for c in claim.cases for m in members):
        instance = _Instance(member, regime & case)
        agreed, found = _compare(instance, derived)
        if not agreed and not found and regime == EQUAL_RATES and not member.has(Abs):
            instance = _Instance(limit(unfold(member, UNBALANCED), mu, lam), instance.case)
            notes.append("The formula is 0/0 at lam = mu, so there its two-sided limit was judged.")
            agreed, found = _compare(instance, derived)
        if found:
            return Finding(Verdict.REFUTED, "an exact counterexample", counterexample=found)
        instances.append((instance, agreed))
        points += agreed

    cited = [_identity(catalogue[c.id], c.given) for c in claim.using]
    labels = []
    for instance, agreed in instances:
        goals = list(_goals(claim, instance.member, derived))
        labels += [goal.label for goal in goals]
        try:
            stuck = next(
                (
                    g.label
                    for g in goals
                    if not vanishes(g.residual, instance.case.given, [*g.hypotheses, *cited], claim.over)
                ),
                None,
            )
        except (ValueError, ZeroDivisionError) as error:
            stuck = str(error)
        if stuck or not agreed:
            if found := _compare(instance, derived, thorough=True)[1]:
                return Finding(Verdict.REFUTED, "an exact counterexample", counterexample=found)
            why = f"not reduced to zero: {stuck}" if stuck else "it could not be evaluated at any sample point"
            return Finding(Verdict.UNDECIDED, f"no counterexample, but {why}", (instance.case.label or "always",))

    method = f"generating functions in {claim.over}" if claim.over else "reduction" if claim.proof else "normal form"
    evidence = [f"Reduced to zero: {label}." for label in dict.fromkeys(labels)]
    for title, cases in (("Regimes", regimes), ("Cases", claim.cases)):
        evidence += [f"{title}: {'; '.join(case.label for case in cases)}."] if cases[0].label else []
    evidence += [*dict.fromkeys(notes), f"Both sides agree to {AGREEMENT} digits or more at {points} exact points."]
    if claim.finite:
        return Finding(Verdict.CHECKED, "exact enumeration", tuple(evidence))
    return Finding(Verdict.PROVED, method, tuple(evidence))


def _goals(claim: Claim, member: Expr, derived: Expr) -> Iterator[Goal]:
    if claim.proof:
        yield from claim.proof(member)
    else:
        yield Goal("the difference of the two sides", member - derived)


def _identity(claim: Claim, given: dict[Expr, Expr]) -> tuple[Expr, Expr]:
    return claim.left().xreplace(given), claim.right().xreplace(given)


def _compare(instance: _Instance, derived: Expr, thorough: bool = False) -> tuple[int, Counterexample | None]:
    """How many samples agree, and the first that certainly does not."""
    agreed = 0
    for sample in samples([instance.member, derived], instance.case, thorough):
        if (true := sample(derived)) is None:
            continue
        value = sample(instance.member)
        if value is None:
            if thorough and unfold(instance.member, instance.case.given).has(S.ComplexInfinity, S.NaN):
                return agreed, sample.counterexample(None, true)
        elif different := differ(value, true, sample.bits):
            return agreed, sample.counterexample(value, true)
        else:
            agreed += different is False
    return agreed, None
