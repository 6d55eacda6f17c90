"""The page of errata, generated from an audit: `python -m proofs_check.report.errata docs/errata.md`."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from numeric.files.atomic import replacing
from proofs_check.auditing.auditor import audit
from proofs_check.paper.table_cells import differing
from proofs_check.results.outcomes import Audit, Outcome


def markdown(result: Audit) -> str:
    return "\n".join(_lines(result)) + "\n"


def _lines(result: Audit) -> Iterator[str]:
    yield "# Errata\n"
    yield "<!-- Generated from the audit by `make generated`. -->\n"
    yield 'These are the statements of "Allocation Policies in Blood Transfusion" that the audit refutes, most serious'
    yield "first. They are findings about a machine-extracted text; other editions may differ. `rbc-audit show ID`"
    yield "gives the details of each, and `rbc-audit check ID --formula F` judges your edition's version.\n"
    for outcome in result.errata:
        yield from _erratum(outcome)
    yield "## The table cells that differ\n"
    yield "| table | λ/μ | T | quantity | printed | computed | kind | |"
    yield "|---|---|---|---|---|---|---|---|"
    for c in differing():
        row = str(c.table), c.ratio, c.threshold, c.quantity, c.printed, c.short, c.status, c.note
        yield f"| {' | '.join(row)} |"
    yield "\n## Slips of wording and notation\n"
    yield from (f"- `{outcome.id}`: {_escaped(slip)}" for outcome in result for slip in outcome.slips)


def _erratum(outcome: Outcome) -> Iterator[str]:
    yield f"## `{outcome.id}`: {_escaped(outcome.title)}\n"
    yield f"{outcome.place}; {outcome.severity}. {_escaped(outcome.reading)}".strip() + "\n"
    shown = outcome.display
    if shown.left and shown.corrected:
        for label, side in (("Printed", shown.printed[-1]), ("Corrected", shown.corrected)):
            yield f"{label}:\n\n```math\n{shown.left.latex} = {side.latex}\n```\n"
    unharmed = f" Unharmed: {', '.join(f'`{id}`' for id in outcome.unharmed)}." if outcome.unharmed else ""
    yield f"- **Counterexample** {outcome.counterexample}."
    yield f"- **Correction.** {_escaped(outcome.correction or '')}"
    yield f"- **Consequence.** {_escaped(outcome.consequence or '')}{unharmed}\n"


def _escaped(text: str) -> str:
    return re.sub(r"([_*\[<])", r"\\\1", text)


if __name__ == "__main__":
    page = markdown(audit())
    with replacing(Path(sys.argv[1])) as file:
        file.write(page.encode())
