"""The source files that the report carries with it, so that its links need neither a host nor a clone."""

from __future__ import annotations

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from proofs_check.results.outcomes import Audit
from proofs_check.results.verdicts import Origin
from proofs_check.showing.sources import line_of_claim, source_text


class Listing(NamedTuple):
    file: str
    blocks: list[tuple[list[str], str]]
    """The file's text, cut where links lead. Each piece comes after the anchors of its first line."""


def listings(audit: Audit) -> list[Listing]:
    """A user's own file is left out: a report may be passed on."""
    anchors: dict[str, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
    for outcome in (outcome for outcome in audit if outcome.origin != Origin.USER):
        anchors[outcome.source][line_of_claim(outcome.id, outcome.source)].append(f"source-{outcome.id}")
    return [_cut(file, by_line) for file, by_line in anchors.items()]


def _cut(file: str, anchors: dict[int, list[str]]) -> Listing:
    lines = source_text(file).splitlines(keepends=True)
    cuts = pairwise([*sorted({1, *anchors}), len(lines) + 1])
    return Listing(file, [(anchors[first], "".join(lines[first - 1 : end - 1])) for first, end in cuts])
