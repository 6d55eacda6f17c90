"""Run the audit: each claim in a worker process under a time limit, then the verdicts through the graph."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path

from sympy import Expr, S, Symbol, check_assumptions

from numeric.arithmetic.inputs import as_float, positive
from numeric.errors import InputError
from numeric.evaluation.point import without_floats
from numeric.running.workers import WorkerError, Workers, cores, in_order
from proofs_check.auditing.catalogue import CLAIMS, catalogue, find, foundations_first
from proofs_check.claims import Case, Claim
from proofs_check.paper.formulas import NAMES, parse
from proofs_check.provers.identity import judge_identity
from proofs_check.report.display import display
from proofs_check.results.outcomes import Audit, Display, Outcome
from proofs_check.results.verdicts import TIME_LIMIT, Finding, Verdict

Progress = Callable[[int, int], None]


def audit(
    ids: Iterable[str] = (),
    *,
    claims_file: str | PathLike[str] | None = None,
    formula: str | None = None,
    case: int = 1,
    deep: bool = False,
    time_limit: float | str = TIME_LIMIT,
    progress: Progress | None = None,
) -> Audit:
    """Judge the named claims and their parts; with no names, all of them, or all those of `claims_file`.

    Built-in claims beneath the named ones keep their recorded verdicts, unless `deep` has them judged again.
    `formula` replaces the printed right-hand side of the one named claim, in its `case`-th case.
    """
    file = None if claims_file is None else Path(claims_file)
    claims, seconds = catalogue(file), as_float(positive("the time limit", time_limit), 10**6)
    ids = [ids] if isinstance(ids, str) else ids
    named = [find(id, claims).id for id in ids] or [id for id in claims if not (file and id in CLAIMS)]
    if formula is None and case != 1:
        raise InputError("case chooses which part of a formula to replace, so it needs a formula")
    if formula is not None:
        if len(named) != 1:
            raise InputError("a formula is judged against exactly one claim, such as eq24")
        claims = claims | {named[0]: _with_formula(claims[named[0]], formula, case)}

    order = foundations_first(named, claims)
    chosen = {id for id in order if deep or id in named or id not in CLAIMS}
    for id in reversed(order):
        chosen |= set(claims[id].parts) if id in chosen else set()
    tasks = [id for id in claims if id in chosen and not claims[id].parts]

    examined: dict[str, tuple[Finding, Display]] = {}
    with Workers(min(cores(), len(tasks), 8), seconds) as workers:

        def submit(id: str) -> object:
            return workers.submit(_examine, id, file, formula if id in named else None, case)

        for id, answer in in_order(submit, tasks, len(tasks)):
            failed = isinstance(answer, WorkerError)
            examined[id] = (Finding(Verdict.UNDECIDED, str(answer)), Display()) if failed else answer
            if progress:
                progress(len(examined), len(tasks))

    verdicts = {id: claims[id].recorded for id in order}
    outcomes = {}
    for id in (id for id in order if id in chosen):
        finding, shown = examined.get(id) or (_of_parts(claims[id], verdicts), Display())
        outcomes[id] = _outcome(claims[id], finding, shown, claims, verdicts)
        verdicts[id] = outcomes[id].verdict
    return Audit(tuple(outcomes[id] for id in claims if id in outcomes))


def judge(claim: Claim) -> Outcome:
    """Judge one claim here and now, with no time limit. What it rests on must be built in."""
    claim.check_shape()
    if claim.parts:
        raise InputError(f"{claim.id} is made of parts; use audit([{claim.id!r}])")
    finding, shown = _examined(claim, CLAIMS)
    return _outcome(claim, finding, shown, CLAIMS, {id: built_in.recorded for id, built_in in CLAIMS.items()})


def _with_formula(claim: Claim, formula: str, case: int) -> Claim:
    if claim.printed is None:
        parts = f"; try one of its parts: {', '.join(claim.parts)}" if claim.parts else ""
        raise InputError(f"{claim.id} has no right-hand side to replace{parts}")
    if case not in range(1, len(claim.cases) + 1):
        labels = "; ".join(f"{number}: {own.label or 'always'}" for number, own in enumerate(claim.cases, 1))
        raise InputError(f"{claim.id} has no case {case}; its cases are {labels}")
    cases = claim.cases if claim.finite else (claim.cases[case - 1],)
    title = f"Your formula for: {claim.title}" + (f" (for {cases[0].label})" if cases != claim.cases else "")
    mine = replace(claim, title=title, printed=parse(formula), corrected=claim.right(), chain=(), cases=cases)
    return replace(mine, erratum=None, reading="", slips=())


def _examine(id: str, file: Path | None, formula: str | None, case: int) -> tuple[Finding, Display]:
    claims = catalogue(file)
    return _examined(claims[id] if formula is None else _with_formula(claims[id], formula, case), claims)


def _examined(claim: Claim, claims: Mapping[str, Claim]) -> tuple[Finding, Display]:
    try:
        if claim.check:
            return claim.check(claim), Display()
        original = CLAIMS.get(claim.id)
        if claim is not original:
            claim = _in_our_letters(claim)
        known = (
            (original.printed, original.left(), *original.chain) if original and original.printed is not None else ()
        )
        vetted = known if original and all(case in original.cases for case in claim.cases) else ()
        foreign = [side for side in (S(claim.printed), claim.left(), *claim.chain) if side not in vetted]
        finding = judge_identity(claim, claims, foreign)
        return finding, display(claim if finding.verdict == Verdict.REFUTED else replace(claim, corrected=None))
    except Exception as error:
        return Finding(Verdict.UNDECIDED, f"its check failed with {type(error).__name__}: {error}"), Display()


def _in_our_letters(claim: Claim) -> Claim:
    """A researcher's own Symbol("lam") means the supply rate, unless its assumptions say otherwise."""

    def ours(expression: Expr | str) -> Expr:
        expression = parse(expression) if isinstance(expression, str) else without_floats(S(expression, strict=True))
        alike = {symbol: NAMES.get(symbol.name) for symbol in expression.atoms(Symbol)}
        return expression.xreplace(
            {s: own for s, own in alike.items() if isinstance(own, Symbol) and check_assumptions(own, against=s)}
        )

    return replace(
        claim,
        printed=ours(claim.printed),
        derived=ours(claim.derived if isinstance(claim.derived, str) else claim.left()),
        chain=tuple(map(ours, claim.chain)),
        cases=tuple(
            Case(case.label, {ours(old): ours(new) for old, new in case.given.items()}) for case in claim.cases
        ),
    )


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
    true_side = shown.corrected or shown.derived or shown.left
    mended = f"The right-hand side is {true_side.text}" if finding.counterexample and true_side else None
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
