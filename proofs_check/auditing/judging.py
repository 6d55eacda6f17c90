"""The finding on one claim by itself, before the verdicts of the claims beneath it are known."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from derivations.ranges import model_range
from numeric.errors import InputError
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.auditing.stating import Stated, lemmas_for, stated
from proofs_check.auditing.trial import Trial
from proofs_check.claims import Claim
from proofs_check.kernel import judgement
from proofs_check.kernel.prover import Prover
from proofs_check.kernel.verdicts import Finding, Verdict
from proofs_check.paper.formulas import plain
from proofs_check.paper.subject import THEORY
from proofs_check.search.guesses import SEARCH

_SOUND = (Verdict.PROVED, Verdict.CHECKED)
_READ_AS_OURS = "Symbols with no assumptions were read as the paper's letters, which are positive or whole"
UNFORESEEN = "it is in a form that the prover cannot work with"


@dataclass(frozen=True)
class Brief:
    """A claim, read and ready for the kernel. It holds none of the claim's functions, so a worker can be sent it."""

    claim: Claim
    """With only its id, its citations and whether it is finite."""
    stated: Stated
    corrected: Stated | None
    """The same with the correction for its right side, if it has one."""
    wider: Stated | None
    """The same with fewer plain symbols taken for the paper's letters, if nothing ties some to them."""
    ranges: tuple[str, ...]
    """What its domain takes from the model."""


def brief(claim: Claim) -> Brief:
    """Read a claim that states relations."""
    read = stated(claim)
    corrected = None if claim.corrected is None else stated(replace(claim, printed=claim.corrected))
    wider = None if read.tied == read.letters else stated(claim, read.tied)
    gaps = dict.fromkeys(gap for each in read.statements for gap in model_range([each.left, each.right]))
    ranges = tuple(f"The model's range is part of the domain: {plain(gap)} >= 0." for gap in gaps)
    return Brief(Claim(id=claim.id, title="", using=claim.using, finite=claim.finite), read, corrected, wider, ranges)


def checked(claim: Claim) -> Finding:
    """By its own `check`."""
    assert claim.check
    try:
        finding = claim.check(claim)
    except Exception as error:
        return Finding(Verdict.UNDECIDED, f"its own check stopped: {error}")
    if not isinstance(finding, Finding):
        return Finding(Verdict.UNDECIDED, "its own check must return a Finding, from proofs_check.verdicts")
    is_built_in = claim.id in CLAIMS and claim.check is CLAIMS[claim.id].check
    return judgement.of_check(replace(finding, appeals=(claim.appeals,) if claim.appeals else ()), is_built_in)


def judged(task: Brief, seconds: float = math.inf, claims: Mapping[str, Claim] = CLAIMS) -> Finding:
    """By the kernel. A proof may take these seconds of processor time."""
    try:
        return _judged(task, claims, seconds)
    except InputError as error:
        return Finding(Verdict.UNDECIDED, str(error))
    except Exception:
        return Finding(Verdict.UNDECIDED, UNFORESEEN)


def _judged(task: Brief, claims: Mapping[str, Claim], seconds: float) -> Finding:
    def trial(read: Stated, prover: Prover | None = None) -> Trial:
        prover = prover or Prover(THEORY, SEARCH, lemmas_for(task.claim, read.statements, claims))
        return Trial(read, prover, seconds, task.claim.finite)

    finding = trial(task.stated).finding()
    if finding.verdict == Verdict.UNDECIDED and (knowing := _with_the_proved_side(task, claims)):
        again = trial(replace(task.stated, rules=(None,) * len(task.stated.rules)), knowing).finding()
        note = f"It was compared with the right-hand side that is proved for {task.claim.id}."
        finding = finding if again.verdict == Verdict.UNDECIDED else replace(again, evidence=(note, *again.evidence))
    if finding.verdict == Verdict.REFUTED and task.corrected:
        return _with_correction(finding, trial(task.corrected).finding())
    if finding.verdict in _SOUND and task.wider and (refutation := trial(task.wider).refutation()):
        found = judgement.refuted(task.wider.statements, refutation, THEORY).counterexample
        names, told = _names(task.stated), found and found.told("right side", "left side")
        why = f"it holds where {names} lie in the ranges of the paper's letters, but fails {told}"
        return Finding(Verdict.UNDECIDED, f"{why}; declare the assumptions of your symbols")
    notes = list(task.ranges)
    if names := _names(task.stated):
        notes.append(f"{_READ_AS_OURS}: {names}.")
    return replace(finding, evidence=(*finding.evidence, *notes)) if finding.verdict in _SOUND else finding


def _names(read: Stated) -> str:
    return ", ".join(sorted(symbol.name for symbol in read.letters))


def _with_correction(finding: Finding, mended: Finding) -> Finding:
    """An erratum counts only with a correction that holds."""
    if mended.verdict not in _SOUND:
        return Finding(Verdict.UNDECIDED, f"the formula is false, but its correction is {mended.verdict}")
    evidence = (f"The correction is {mended.verdict}, by {mended.method}.", *mended.evidence)
    uses = tuple(dict.fromkeys((*finding.uses, *mended.uses)))
    return replace(finding, evidence=evidence, conditions=mended.conditions, uses=uses, appeals=mended.appeals)


def _with_the_proved_side(task: Brief, claims: Mapping[str, Claim]) -> Prover | None:
    """For another right-hand side of a built-in identity: a prover that knows the identity, once it has proved it."""
    original = CLAIMS.get(task.claim.id)
    if not original or original.printed is None or original.check or original.relation != "=":
        return None
    read = stated(replace(original, printed=original.right(), chain=()))
    mine, theirs = task.stated.statements[-1], read.statements[-1]
    if mine.left != theirs.left or mine.right == theirs.right:
        return None
    prover = Prover(THEORY, SEARCH, lemmas_for(original, read.statements, claims))
    trial = Trial(read, prover)
    is_proved = trial.finding().verdict in _SOUND
    return prover.knowing([each for each in trial.theorems if each.statement in read.statements]) if is_proved else None
