"""What a caller may change in a claim: its right-hand side, or its regime of rates."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from derivations.symbols import lam, mu
from numeric.errors import InputError, unknown
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.claims import EQUAL_RATES, GENERAL, Case, Claim
from proofs_check.paper.formulas import parse

REGIMES = {
    "equal": EQUAL_RATES,
    "unequal": GENERAL,
    "surplus": Case("lam > mu", {lam > mu: True}),
    "shortage": Case("lam < mu", {lam < mu: True}),
}


class Variation(NamedTuple):
    """With no formula and no regime, it changes nothing."""

    formula: str | None = None
    case: int = 1
    regime: str | None = None

    def of(self, claim: Claim) -> Claim:
        claim = claim if self.formula is None else _with_formula(claim, self.formula, self.case)
        return claim if self.regime is None else _in_regime(claim, self.regime)


def _with_formula(claim: Claim, formula: str, case: int) -> Claim:
    """The formula stays text until the claim is read, so that nothing that was typed is lost."""
    _need_a_formula(claim, "has no right-hand side to replace")
    parse(formula)
    if case not in range(1, len(claim.cases) + 1):
        labels = "; ".join(f"{number}: {its.label or 'always'}" for number, its in enumerate(claim.cases, 1))
        raise InputError(f"{claim.id} has no case {case}; its cases are {labels}")
    cases = claim.cases if claim.finite else (claim.cases[case - 1],)
    title = f"Your formula for: {claim.title}" + (f" (case {case}: {cases[0].label})" if cases != claim.cases else "")
    corrected = claim.right() if claim.id in CLAIMS else None
    mine = replace(claim, title=title, printed=formula, corrected=corrected, chain=(), cases=cases)
    return replace(mine, erratum=None, reading="", slips=(), in_paper=False, source="", words="", by_definition="")


def _in_regime(claim: Claim, name: str) -> Claim:
    if name not in REGIMES:
        raise unknown("regime", name, REGIMES)
    _need_a_formula(claim, "has no formula to restrict to a regime")
    regime = REGIMES[name]
    if [regime.label] == [its.label for its in claim.regimes]:
        return claim
    is_wider = claim.regimes == Claim.regimes or (claim.regimes == (GENERAL,) and regime != EQUAL_RATES)
    if not is_wider or any(case.sets_the_rates for case in claim.cases):
        raise InputError(f"{claim.id} is not stated for {regime.label} separately")
    return replace(claim, title=f"{claim.title} (for {regime.label})", regimes=(regime,))


def _need_a_formula(claim: Claim, lack: str) -> None:
    if claim.printed is None:
        parts = f"; try one of its parts: {', '.join(claim.parts)}" if claim.parts else ""
        raise InputError(f"{claim.id} {lack}{parts}")
