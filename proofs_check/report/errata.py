"""The page of errata, generated from an audit: `python -m proofs_check.report.errata docs/errata.md`."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from numeric.files.atomic import replacing
from proofs_check.auditing.auditor import audit
from proofs_check.auditing.outcomes import Audit, Outcome
from proofs_check.paper.table_cells import Cell, Status, differing
from proofs_check.typesetting.typeset import RELATIONS
from proofs_check.verdicts import SERIOUS, Severity


def markdown(result: Audit) -> str:
    return "\n".join(_lines(result)) + "\n"


def _lines(result: Audit) -> Iterator[str]:
    yield "# Errata\n"
    yield "<!-- Generated from the audit by `make generated`. -->\n"
    yield 'These are the statements of "Allocation Policies in Blood Transfusion" that the audit refutes, most serious'
    yield "first. They are findings about a machine-extracted text; other editions may differ. A box marks the part"
    yield "that differs. `rbc-audit show ID` gives the details of each, and `rbc-audit check ID --formula F` judges"
    yield "your edition's version.\n"
    for severity, outcomes in result.serious_errata.items():
        yield f"## {SERIOUS[severity]}\n"
        if severity == Severity.TABLE:
            yield from _cells(cell for cell in differing() if cell.status == Status.WRONG)
        for outcome in outcomes:
            yield from _erratum(outcome)
    yield "## Minor: slips and roundings\n"
    for outcome in result.minor_errata:
        yield f"- `{outcome.id}`: {_escaped(outcome.title)}. {_escaped(outcome.correction or '')}"
    yield "\nThese are the other table cells that differ.\n"
    yield from _cells(cell for cell in differing() if cell.status != Status.WRONG)
    yield "## Slips of wording and notation\n"
    yield from (f"- `{outcome.id}`: {_escaped(slip)}" for outcome in result for slip in outcome.slips)
    yield "\n## All the verdicts\n"
    yield "`proved` is conditional on [what is assumed and trusted](mathematics.md). The audit judges:\n"
    yield from (f"- {sentence}." for sentence in result.headline)


def _erratum(outcome: Outcome) -> Iterator[str]:
    yield f"### `{outcome.id}`: {_escaped(outcome.title)}\n"
    yield f"{outcome.place}. {_escaped(outcome.reading)}".strip() + "\n"
    if outcome.words:
        yield f"Where the paper says it. {_escaped(outcome.words)}\n"
    shown = outcome.display
    if shown.left and shown.marked:
        for label, side in zip((outcome.label.capitalize(), "Corrected"), shown.marked, strict=True):
            yield f"{label}:\n\n```math\n{shown.left.latex} {RELATIONS[outcome.relation]} {side.latex}\n```\n"
    unharmed = f" Unharmed: {', '.join(f'`{id}`' for id in outcome.unharmed)}." if outcome.unharmed else ""
    yield f"- **Counterexample** {outcome.refutation}."
    yield f"- **Correction.** {_escaped(outcome.correction or '')}"
    yield f"- **Consequence.** {_escaped(outcome.consequence or '')}{unharmed}\n"


def _cells(cells: Iterable[Cell]) -> Iterator[str]:
    yield "| table | λ/μ | T | quantity | printed | computed | kind | |"
    yield "|---|---|---|---|---|---|---|---|"
    for c in cells:
        row = str(c.table), c.ratio, c.threshold, c.quantity, c.printed, c.short, c.status, c.note
        yield f"| {' | '.join(row)} |"
    yield ""


def _escaped(text: str) -> str:
    return re.sub(r"([_*\[<])", r"\\\1", text)


if __name__ == "__main__":
    page = markdown(audit())
    with replacing(Path(sys.argv[1])) as file:
        file.write(page.encode())
