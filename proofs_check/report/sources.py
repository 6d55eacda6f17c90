"""Where a built-in claim is stated, and proved in Coq, in the package's own files."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

from proofs_check.auditing.outcomes import Outcome
from proofs_check.formal import THEOREMS, Theorem
from proofs_check.verdicts import Origin

_ROOT = Path(__file__).parents[2]
_VARYING = re.compile(r"\{.*?\}|(?<=\.)$")
"""The part of a family's id that is filled in, or added after a dot."""


@cache
def source_text(file: str) -> str:
    """`file` is a path from the root of the repository, such as a claim's `source`."""
    return (_ROOT / file).read_text(encoding="utf-8")


def theorem_of(outcome: Outcome) -> Theorem | None:
    """Its Coq theorem. A formula that a user put in place of the printed one has none."""
    built_in = outcome.origin != Origin.USER and outcome.id in THEOREMS
    return THEOREMS[outcome.id] if built_in else None


def line_of_claim(id: str, file: str) -> int:
    """The line that gives the claim its id: literally, or by the pattern of a family. Failing that, its stem's."""
    text = source_text(file)
    for pattern in (r'\bid=f?"(\S+?)"', r'\b(?!cite)\w+\(\s*f?"(\S+?)"'):
        for found in sorted(re.finditer(pattern, text), key=lambda found: bool(_VARYING.search(found[1]))):
            fixed = _VARYING.split(found[1])
            if any(fixed) and re.fullmatch(".+".join(map(re.escape, fixed)), id):
                return 1 + text.count("\n", 0, found.end())
    stem = id.rpartition(".")[0]
    return line_of_claim(stem, file) if stem else 1
