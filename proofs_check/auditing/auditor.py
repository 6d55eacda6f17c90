"""Run the audit: each claim in a worker process under a time limit, then the verdicts through the graph."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from sympy import true

from derivations.symbols import lam, mu
from numeric.arithmetic.inputs import as_float, positive
from numeric.errors import InputError, unknown
from numeric.running.workers import WorkerError, cores, from_both_ends
from proofs_check.auditing import own
from proofs_check.auditing.catalogue import CLAIMS, catalogue, find, foundations_first
from proofs_check.claims import EQUAL_RATES, GENERAL, Case, Claim
from proofs_check.paper.formulas import parse
from proofs_check.paper.subject import PAPER
from proofs_check.provers.identity import judge_identity
from proofs_check.results.outcomes import Audit, Display, Outcome
from proofs_check.results.verdicts import TIME_LIMIT, Finding, Verdict
from proofs_check.showing.display import display

Progress = Callable[[int, int], None]

REGIMES = {
    "equal": EQUAL_RATES,
    "unequal": GENERAL,
    "surplus": Case("lam > mu", {lam > mu: true}),
    "shortage": Case("lam < mu", {lam < mu: true}),
}


class _Variation(NamedTuple):
    """What the caller changes in a claim."""

    formula: str | None = None
    case: int = 1
    regime: str | None = None

    def of(self, claim: Claim) -> Claim:
        claim = claim if self.formula is None else _with_formula(claim, self.formula, self.case)
        return claim if self.regime is None else _in_regime(claim, self.regime)


def audit(
    ids: Iterable[str] = (),
    *,
    claims_file: str | PathLike[str] | None = None,
    formula: str | None = None,
    case: int = 1,
    regime: str | None = None,
    deep: bool = False,
    time_limit: float | str = TIME_LIMIT,
    progress: Progress | None = None,
) -> Audit:
    """Judge the named claims and their parts; with no names, all of them, or all those of `claims_file`.

    Built-in claims beneath the named ones keep their recorded verdicts, unless `deep` has them judged again.
    `formula` replaces the printed right-hand side of the one named claim, in its `case`-th case.
    `regime` restricts the named claims to the rates that are equal, unequal, in surplus or in shortage.
    """
    file = None if claims_file is None else Path(claims_file)
    claims, seconds = catalogue(file), as_float(positive("the time limit", time_limit), 10**6)
    ids = [ids] if isinstance(ids, str) else list(ids)
    named = [find(id, claims).id for id in ids] or [id for id in claims if not (file and id in CLAIMS)]
    if formula is None and case != 1:
        raise InputError("case chooses which part of a formula to replace, so it needs a formula")
    if formula is not None and len(named) != 1:
        raise InputError("a formula is judged against exactly one claim, such as eq24")
    if regime is not None and not (ids or file):
        raise InputError("a regime restricts the claims that are named, so name one, such as eq8")
    variations = dict.fromkeys(named, _Variation(formula, case, regime))
    claims = claims | {id: variation.of(claims[id]) for id, variation in variations.items()}

    order = foundations_first(named, claims)
    chosen = {id for id in order if deep or id in named or id not in CLAIMS}
    for id in reversed(order):
        chosen |= set(claims[id].parts) if id in chosen else set()
    tasks = [id for id in claims if id in chosen and not claims[id].parts]

    examined = {}
    arguments = {id: (id, file, variations.get(id, _Variation())) for id in sorted(tasks, key=_affinity)}
    for id, answer in from_both_ends(_examine, arguments, min(cores(), len(tasks), 8), seconds):
        failed = isinstance(answer, WorkerError)
        finding, shown = (Finding(Verdict.UNDECIDED, str(answer)), Display()) if failed else answer
        examined[id] = finding, shown or _displayed(claims[id], finding)
        if progress:
            progress(len(examined), len(tasks))

    claims = claims | {id: _using(claims[id], finding) for id, (finding, _) in examined.items()}
    verdicts = {id: claim.recorded for id, claim in claims.items()}
    outcomes = {}
    for id in (id for id in foundations_first(chosen, claims) if id in chosen):
        finding, shown = examined.get(id) or (_of_parts(claims[id], verdicts), Display())
        outcomes[id] = _outcome(claims[id], finding, shown, claims, verdicts)
        verdicts[id] = outcomes[id].verdict
    return Audit(tuple(outcomes[id] for id in claims if id in outcomes))


def judge(claim: Claim) -> Outcome:
    """Judge one claim here and now, with no time limit. What it rests on must be built in."""
    claim.check_shape()
    if claim.parts:
        raise InputError(f"{claim.id} is made of parts; use audit([{claim.id!r}])")
    foundations_first(claim.rests_on, CLAIMS)
    claim = claim if claim is CLAIMS.get(claim.id) else replace(claim, in_paper=False, source="")
    finding, shown = _examined(claim, CLAIMS)
    verdicts = {id: built_in.recorded for id, built_in in CLAIMS.items()}
    return _outcome(_using(claim, finding), finding, shown or _displayed(claim, finding), CLAIMS, verdicts)


def _affinity(id: str) -> int:
    """An order in which claims that need the same simulations, or the same derivations, are neighbours."""
    claim = CLAIMS.get(id)
    if claim is None or claim.recorded == Verdict.ASSUMED:
        return 0
    return 3 if claim.check else 1 if re.search(r"eq(11|18|30|41|42|51)", claim.source) else 2


def _with_formula(claim: Claim, formula: str, case: int) -> Claim:
    _need_a_formula(claim, "has no right-hand side to replace")
    if case not in range(1, len(claim.cases) + 1):
        labels = "; ".join(f"{number}: {its.label or 'always'}" for number, its in enumerate(claim.cases, 1))
        raise InputError(f"{claim.id} has no case {case}; its cases are {labels}")
    cases = claim.cases if claim.finite else (claim.cases[case - 1],)
    title = f"Your formula for: {claim.title}" + (f" (case {case}: {cases[0].label})" if cases != claim.cases else "")
    corrected = claim.right() if claim.id in CLAIMS else None
    mine = replace(claim, title=title, printed=parse(formula), corrected=corrected, chain=(), cases=cases)
    return replace(mine, erratum=None, reading="", slips=(), in_paper=False, source="", words="", by_definition="")


def _in_regime(claim: Claim, name: str) -> Claim:
    if name not in REGIMES:
        raise unknown("regime", name, REGIMES)
    _need_a_formula(claim, "has no formula to restrict to a regime")
    regime = REGIMES[name]
    if regime.label in [its.label for its in claim.regimes if len(claim.regimes) == 1]:
        return claim
    is_wider = claim.regimes == Claim.regimes or (claim.regimes == (GENERAL,) and regime != EQUAL_RATES)
    if not is_wider or any(case.sets_the_rates for case in claim.cases):
        raise InputError(f"{claim.id} is not stated for {regime.label} separately")
    return replace(claim, title=f"{claim.title} (for {regime.label})", regimes=(regime,))


def _need_a_formula(claim: Claim, lack: str) -> None:
    if claim.printed is None:
        parts = f"; try one of its parts: {', '.join(claim.parts)}" if claim.parts else ""
        raise InputError(f"{claim.id} {lack}{parts}")


@cache
def _catalogue(file: Path | None) -> dict[str, Claim]:
    """A worker lives for one audit, so it reads the file once."""
    return catalogue(file)


def _examine(id: str, file: Path | None, variation: _Variation) -> tuple[Finding, Display | None]:
    claims = _catalogue(file)
    return _examined(variation.of(claims[id]), claims)


def _examined(claim: Claim, claims: Mapping[str, Claim]) -> tuple[Finding, Display | None]:
    """A built-in claim is typeset later, and only if it is shown."""
    try:
        if claim.check:
            return claim.check(claim), Display()
        if claim is CLAIMS.get(claim.id):
            return judge_identity(claim, claims, PAPER), None
        if claim.positive:
            return judge_identity(replace(claim, proof=None), claims, PAPER), None
        finding, claim = own.judged(claim, claims)
        return finding, _displayed(claim, finding)
    except InputError as error:
        return Finding(Verdict.UNDECIDED, str(error)), Display()
    except Exception as error:
        why = f"its own check stopped: {error}" if claim.check else "it is in a form that the prover cannot work with"
        return Finding(Verdict.UNDECIDED, why), Display()


def _displayed(claim: Claim, finding: Finding) -> Display:
    return display(claim if finding.verdict == Verdict.REFUTED else replace(claim, corrected=None))


def _using(claim: Claim, finding: Finding) -> Claim:
    """With the claims that its proof drew on."""
    return replace(claim, depends_on=(*claim.depends_on, *finding.uses)) if finding.uses else claim


def _of_parts(claim: Claim, verdicts: Mapping[str, Verdict]) -> Finding:
    weakest = max((verdicts[part] for part in claim.parts), key=list(Verdict).index)
    return Finding(weakest, "its parts", tuple(f"{part} is {verdicts[part]}." for part in claim.parts))


def _outcome(
    claim: Claim, finding: Finding, shown: Display, claims: Mapping[str, Claim], verdicts: Mapping[str, Verdict]
) -> Outcome:
    """A claim is only as sure as what lies beneath it. A known erratum counts in its corrected form."""
    beneath = set(foundations_first(claim.rests_on, claims))
    shaky = [
        id
        for id in claims
        if id in beneath
        and verdicts[id] in (Verdict.UNDECIDED, Verdict.REFUTED)
        and (verdicts[id] == Verdict.UNDECIDED or not claims[id].erratum)
    ]
    if shaky and finding.verdict in (Verdict.PROVED, Verdict.CHECKED, Verdict.ASSUMED):
        finding = Finding(Verdict.UNDECIDED, f"it rests on {shaky[0]}, which is {verdicts[shaky[0]]}")
    erratum = claim.erratum if finding.verdict == Verdict.REFUTED else None
    needs_mending = finding.counterexample and not erratum and claim.relation == "="
    true_side = (shown.corrected or shown.derived or shown.left) if needs_mending else None
    mended = f"The right-hand side is {true_side.text}" if true_side else None
    return Outcome(
        **{name: getattr(claim, name) for name in ("id", "title", "place", "recorded", "statement", "in_paper")},
        **{name: getattr(claim, name) for name in ("assumptions", "reading", "appeals", "slips", "parts")},
        **{name: getattr(finding, name) for name in ("verdict", "method", "evidence", "counterexample", "conditions")},
        **{name: getattr(claim, name) for name in ("words", "by_definition", "source", "relation")},
        cases=tuple(case.label for case in claim.cases),
        depends_on=claim.rests_on,
        used_by=tuple(id for id, other in claims.items() if claim.id in other.rests_on),
        assumed_beneath=tuple(id for id in claims if id in beneath and verdicts[id] == Verdict.ASSUMED),
        checked_beneath=tuple(id for id in claims if id in beneath and verdicts[id] == Verdict.CHECKED),
        correction=erratum.correction if erratum else mended,
        consequence=erratum.consequence if erratum else None,
        unharmed=erratum.unharmed if erratum else (),
        severity=erratum.severity if erratum else None,
        display=shown,
    )
