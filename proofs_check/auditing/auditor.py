"""Run the audit: each claim in a worker process under a time limit, then the verdicts through the graph."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache, partial
from os import PathLike
from pathlib import Path

from numeric.arithmetic.inputs import as_float, positive
from numeric.errors import InputError
from numeric.running.workers import WorkerError, cores, from_both_ends
from proofs_check.auditing import judging, limiting
from proofs_check.auditing.catalogue import CLAIMS, catalogue, find, foundations_first
from proofs_check.auditing.concluding import concluded
from proofs_check.auditing.outcomes import Audit, Outcome
from proofs_check.auditing.stating import as_read
from proofs_check.auditing.variations import REGIMES, Variation
from proofs_check.claims import Claim
from proofs_check.typesetting.display import display
from proofs_check.typesetting.typeset import Display
from proofs_check.verdicts import TIME_LIMIT, Finding, Verdict

__all__ = ["REGIMES", "audit", "judge"]

Progress = Callable[[int, int], None]

_MOST_WORKERS = 8
_LONGEST_LIMIT = 10**6
_SHARE_FOR_A_PROOF, _SHORTEST_PROOF = 1 / 30, 4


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
    claims, seconds, variation = catalogue(file), _seconds(time_limit), Variation(formula, case, regime)
    named = _named([ids] if isinstance(ids, str) else list(ids), claims, file, variation)
    claims = claims | {id: variation.of(claims[id]) for id in named}
    chosen = _chosen(named, claims, deep)

    # Neighbours share their derivations, and the checks need few. So those are taken from the other end.
    tasks = [id for id in claims if id in chosen and (claims[id].check or claims[id].states_relations)]
    tasks.sort(key=lambda id: bool(claims[id].check))
    arguments = {id: (id, file, variation if id in named else Variation(), seconds) for id in tasks}
    examined = {}
    for id, answer in from_both_ends(_examine, arguments, min(cores(), len(tasks), _MOST_WORKERS), seconds):
        finding, shown = (_undecided(answer), Display()) if isinstance(answer, WorkerError) else answer
        examined[id] = finding, shown or _displayed(claims[id], finding)
        if progress:
            progress(len(examined), len(tasks))
    return Audit(concluded(chosen, claims, examined))


def judge(claim: Claim, time_limit: float | str | None = TIME_LIMIT) -> Outcome:
    """Judge one claim, which is undecided after `time_limit` seconds. What it rests on must be built in.

    The work is done in another process, which can be stopped. With no limit, it is done in this one.
    """
    claim.check_shape()
    if claim.parts:
        raise InputError(f"{claim.id} is made of parts; use audit([{claim.id!r}])")
    foundations_first(claim.rests_on, CLAIMS)
    claim = claim if claim is CLAIMS.get(claim.id) else replace(claim, in_paper=False, source="")
    seconds = None if time_limit is None else _seconds(time_limit)
    run = partial(limiting.within, seconds)
    finding, shown = _examined(claim, CLAIMS, seconds or float(TIME_LIMIT), run)
    (outcome,) = concluded(
        {claim.id}, CLAIMS | {claim.id: claim}, {claim.id: (finding, shown or _displayed(claim, finding))}
    )
    return outcome


def _seconds(time_limit: float | str) -> float:
    return as_float(positive("the time limit", time_limit), _LONGEST_LIMIT)


def _named(ids: list[str], claims: Mapping[str, Claim], file: Path | None, variation: Variation) -> list[str]:
    """The claims that were asked for, which must suit the variation."""
    named = [find(id, claims).id for id in ids] or [id for id in claims if not (file and id in CLAIMS)]
    if variation.formula is None and variation.case != 1:
        raise InputError("case chooses which part of a formula to replace, so it needs a formula")
    if variation.formula is not None and len(named) != 1:
        raise InputError("a formula is judged against exactly one claim, such as eq24")
    if variation.regime is not None and not (ids or file):
        raise InputError("a regime restricts the claims that are named, so name one, such as eq8")
    return named


def _chosen(named: list[str], claims: Mapping[str, Claim], deep: bool) -> set[str]:
    """With their parts, and with what lies beneath them and has no recorded verdict that is trusted."""
    order = foundations_first(named, claims)
    chosen = {id for id in order if deep or id in named or id not in CLAIMS}
    for id in reversed(order):
        if id in chosen:
            chosen.update(claims[id].parts)
    return chosen


@cache
def _catalogue(file: Path | None) -> dict[str, Claim]:
    """A worker lives for one audit, so it reads the file once."""
    return catalogue(file)


def _examine(id: str, file: Path | None, variation: Variation, seconds: float) -> tuple[Finding, Display | None]:
    """One task of a worker."""
    claims = _catalogue(file)
    return _examined(variation.of(claims[id]), claims, seconds, partial(limiting.within, None))


def _examined(
    claim: Claim, claims: Mapping[str, Claim], seconds: float, run: Callable[..., Finding]
) -> tuple[Finding, Display | None]:
    """`run` calls a function within the time limit. A built-in claim is typeset later, and only if it is shown."""
    is_built_in = claim is CLAIMS.get(claim.id)
    try:
        if claim.check:
            return run(judging.checked, claim), Display()
        brief = judging.brief(claim)
        effort = math.inf if claim.id in CLAIMS else _for_a_proof(seconds)
        finding = run(judging.judged, brief, effort, *([] if claims is CLAIMS else [claims]))
        return finding, None if is_built_in else _displayed(as_read(claim, brief.stated.letters), finding)
    except (InputError, WorkerError) as error:
        return _undecided(error), Display()
    except Exception:  # A claim's own functions, and SymPy, can fail in any way.
        return _undecided(judging.UNFORESEEN), Display()


def _for_a_proof(time_limit: float) -> float:
    """The seconds after which a user's statement is given up. That leaves time to seek a counterexample."""
    return min(max(time_limit * _SHARE_FOR_A_PROOF, _SHORTEST_PROOF), time_limit / 2)


def _undecided(reason: object) -> Finding:
    return Finding(Verdict.UNDECIDED, str(reason))


def _displayed(claim: Claim, finding: Finding) -> Display:
    return display(claim if finding.verdict == Verdict.REFUTED else replace(claim, corrected=None))
