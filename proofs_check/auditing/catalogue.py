"""The outline: every claim, in the paper's order, and a researcher's own after them."""

from __future__ import annotations

import re
import runpy
import sys
import traceback
from collections.abc import Iterable, Mapping
from contextlib import redirect_stdout
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from numeric.errors import InputError, unknown
from numeric.files.text import encodings
from proofs_check.beyond import (
    batches,
    closed_form,
    cross_checks,
    expansion,
    freshest,
    limits,
    ranges,
    reserve,
    threshold,
    time_domain,
)
from proofs_check.beyond.support import with_its_tests
from proofs_check.claims import Claim
from proofs_check.paper import (
    eq01_10_extreme_policies,
    eq11_17_first_passage,
    eq18_26_periods,
    eq27_29_threshold_measures,
    eq30_40_modified_systems,
    eq41_convergence_proofs,
    eq42_50_lemma_proofs,
    eq51_62_theorem_proofs,
    section6_numerical,
)

_OUTLINE = (
    eq01_10_extreme_policies,
    eq11_17_first_passage,
    eq18_26_periods,
    eq27_29_threshold_measures,
    eq30_40_modified_systems,
    section6_numerical,
    eq41_convergence_proofs,
    eq42_50_lemma_proofs,
    eq51_62_theorem_proofs,
    limits,
    closed_form,
    time_domain,
    ranges,
    cross_checks,
    threshold,
    batches,
    reserve,
    freshest,
    expansion,
)

CLAIMS: dict[str, Claim] = {
    claim.id: replace(with_its_tests(claim), source=module.__name__.replace(".", "/") + ".py")
    for module in _OUTLINE
    for claim in module.CLAIMS
}


_KINDS = {"": "eq", "equation": "eq", "eqn": "eq", "proposition": "prop", "thm": "theorem", "cor": "corollary"}


def catalogue(file: Path | None = None) -> dict[str, Claim]:
    """The built-in claims, and those in the list `CLAIMS` of a Python file, which is run."""
    claims = dict(CLAIMS)
    for claim in _own_claims(file) if file else ():
        if claim.id in claims:
            raise InputError(f"{file}: the id {claim.id!r} is taken")
        claim.check_shape()
        claims[claim.id] = replace(claim, place=claim.place or "Your claims", in_paper=False, source=str(file))
    foundations_first(claims, claims)
    return claims


def find(id: str, claims: Mapping[str, Claim]) -> Claim:
    """By its id, or as the paper calls it.

    >>> [find(name, CLAIMS).id for name in ("(14)", "Eq. 14", "Lemma 1", "Proposition 3", "Table 2")]
    ['eq14', 'eq14', 'lemma1', 'prop3', 'table2']
    """
    spelled = id.lower()
    if found := re.fullmatch(r"\s*([a-z]*)\.?\s*\(?(\d+)\)?(\.[a-z0-9-]+)?\s*", spelled):
        spelled = f"{_KINDS.get(found[1], found[1])}{found[2]}{found[3] or ''}"
    if id not in claims and spelled not in claims:
        raise unknown("claim", id, claims)
    return claims.get(id) or claims[spelled]


def foundations_first(ids: Iterable[str], claims: Mapping[str, Claim]) -> list[str]:
    """These claims and all beneath them, each after those that it rests on."""
    graph: dict[str, tuple[str, ...]] = {}
    pending = list(ids)
    while pending:
        if (id := pending.pop()) not in graph:
            if id not in claims:
                raise unknown("claim", id, claims)
            graph[id] = claims[id].rests_on
            pending += graph[id]
    try:
        return list(TopologicalSorter(graph).static_order())
    except CycleError as error:
        raise InputError(f"claims rest on each other in a circle: {', '.join(error.args[1])}") from None


def _own_claims(file: Path) -> list[Claim]:
    if not file.is_file():
        raise InputError(f"{file}: no such file")
    if (encoding := encodings(file)[0]).lower().startswith(("utf-16", "utf-32")):
        raise InputError(f"{file} is in {encoding.upper()}; save it as UTF-8, as Python needs")
    try:
        with redirect_stdout(sys.stderr):
            found = runpy.run_path(str(file)).get("CLAIMS")
    except (Exception, SystemExit) as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(file)]
        raise InputError(f"{file}{f', line {lines[-1]}' if lines else ''}: {type(error).__name__}: {error}") from None
    if not isinstance(found, list | tuple) or not found or not all(isinstance(claim, Claim) for claim in found):
        raise InputError(f"{file} must define CLAIMS, a list of proofs_check.Claim")
    return list(found)
