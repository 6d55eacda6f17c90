"""Which claims have a working."""

from collections.abc import Callable
from functools import cache, partial

from proofs_check.auditing.outcomes import Outcome
from proofs_check.report.working import first_passage, lemmas, periods, theorems
from proofs_check.report.working.first_passage import EMPTY, OUTDATE
from proofs_check.report.working.moves import Route
from proofs_check.report.working.periods import BUSY, IDLE, RESIDUAL
from proofs_check.verdicts import Origin

WORKINGS: dict[str, Callable[[], list[Route]]] = {
    "eq13": partial(first_passage.transform, OUTDATE),
    "eq14": partial(first_passage.transform, EMPTY),
    "eq15": partial(first_passage.probability, OUTDATE),
    "eq16": partial(first_passage.probability, EMPTY),
    "lemma1.g": partial(first_passage.lemma1, OUTDATE),
    "lemma1.h": partial(first_passage.lemma1, EMPTY),
    "eq17": first_passage.eq17,
    "eq18": partial(periods.mass, RESIDUAL),
    "eq19": partial(periods.conditional, RESIDUAL),
    "eq20": partial(periods.transform, RESIDUAL),
    "eq21": partial(periods.mass, BUSY),
    "eq22": partial(periods.conditional, BUSY),
    "eq23": partial(periods.transform, BUSY),
    "eq24": partial(periods.transform, IDLE),
    "eq25": partial(periods.mass, IDLE),
    "eq26": partial(periods.conditional, IDLE),
    "eq39": theorems.theorem3,
    "theorem4": theorems.theorem4,
    "eq44": lemmas.lemma3,
    "eq46": partial(lemmas.lemma4, BUSY),
    "eq47": partial(lemmas.lemma4, RESIDUAL),
    "eq48": lemmas.lemma5,
}


def working(outcome: Outcome) -> list[Route]:
    """One route for each regime, or none: a working neither explains a user's formula nor overrules a failed check."""
    return _routes(outcome.id) if outcome.id in WORKINGS and outcome.origin != Origin.USER and outcome.passed else []


def conclusion(outcome: Outcome) -> str:
    return "That is the corrected form, not the printed one." if outcome.severity else "That is the printed form."


@cache
def _routes(id: str) -> list[Route]:
    return WORKINGS[id]()
