"""The source files that the report carries with it, so that its links need neither a host nor a clone."""

from __future__ import annotations

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.auditing.outcomes import Audit
from proofs_check.formal.project import Project
from proofs_check.report.sources import line_of_claim, source_text, theorem_of
from proofs_check.verdicts import Origin


class Listing(NamedTuple):
    file: str
    blocks: list[tuple[list[str], str]]
    """The file's text, cut where links lead. Each piece comes after the anchors of its first line."""


def listings(audit: Audit) -> list[Listing]:
    """A user's own file is left out: a report may be passed on."""
    anchors: dict[str, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
    for outcome in (outcome for outcome in audit if outcome.origin != Origin.USER):
        anchors[outcome.source][line_of_claim(outcome.id, outcome.source)].append(f"source-{outcome.id}")
    return [_cut(file, source_text(file), by_line) for file, by_line in anchors.items()]


def coq_listings(audit: Audit) -> list[Listing]:
    """The project that `rbc-audit formal` writes for these claims. The two files that must be read come first."""
    claims = [CLAIMS[outcome.id] for outcome in audit if theorem_of(outcome)]
    if not claims:
        return []
    files = Project(claims).files
    anchors = {file: {1: [f"coq-{file}"]} for file in ("Model.v", "Statements.v", *files)}
    stated = files["Statements.v"]
    for claim in claims:
        anchors["Statements.v"][1 + stated.count("\n", 0, stated.index(f"(** {claim.id}. "))] = [f"coq-{claim.id}"]
    return [_cut(file, files[file], by_line) for file, by_line in anchors.items()]


def _cut(file: str, text: str, anchors: dict[int, list[str]]) -> Listing:
    lines = text.splitlines(keepends=True)
    cuts = pairwise([*sorted({1, *anchors}), len(lines) + 1])
    return Listing(file, [(anchors.get(first, []), "".join(lines[first - 1 : end - 1])) for first, end in cuts])
