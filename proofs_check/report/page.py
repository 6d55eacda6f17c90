"""The report: one HTML page that needs no network."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Callable
from itertools import groupby
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from numeric import BloodBank, frontier
from numeric.reference.formats import versions
from numeric.running.progress import tracked
from numeric.running.workers import Workers, cores
from numeric.studies import hospitals
from proofs_check.auditing.outcomes import BEYOND, Audit, counted
from proofs_check.formal import Verification
from proofs_check.paper.table_cells import Status, blocks, cells, differing
from proofs_check.report import graph, plots
from proofs_check.report.listings import coq_listings, listings
from proofs_check.report.mathml import greek, mathml
from proofs_check.report.sources import theorem_of
from proofs_check.report.working.outline import conclusion, working
from proofs_check.typesetting.lettering import in_latex
from proofs_check.typesetting.typeset import RELATIONS
from proofs_check.verdicts import MEANINGS, SERIOUS, WHOSE, Verdict

_ALSO_BEYOND = ("eq15.limit", "eq16.limit", "theorem1.transform")
_CAP = "0.05"
"""The cap on the loss in the section on the best policy."""


def render(audit: Audit, verification: Verification | None = None) -> str:
    """Only a claim that `verification` accepts is marked as accepted by Coq."""
    with Workers(min(cores(), len(plots.PLOTS))) as workers:
        options = {"frontier": {"max_loss": _CAP}}
        drawings = {name: workers.submit(plots.drawn, name, "svg", options.get(name)) for name in plots.PLOTS}

        def figure(name: str) -> tuple[str | None, str]:
            """The template asks for the figures late, so they are drawn while the formulas are set."""
            return plots.PLOTS[name].__doc__, b64encode(drawings[name].result()).decode()

        return _filled(audit, figure, verification)


def _environment() -> Environment:
    """With what the templates need of any audit."""
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"math": mathml, "greek": greek, "latex": in_latex}
    environment.globals |= {"WIDTH": graph.WIDTH, "RELATIONS": RELATIONS, "SERIOUS": SERIOUS}
    environment.globals |= {"working": working, "conclusion": conclusion, "counted": counted, "tracked": tracked}
    return environment


def _filled(audit: Audit, figure: Callable[[str], tuple[str | None, str]], verification: Verification | None) -> str:
    ids = {outcome.id for outcome in audit}
    worked = [outcome.id for outcome in tracked("workings", audit.outcomes) if working(outcome)]
    steps = {step.name: step for outcome in tracked("formulas", audit.outcomes) for step in outcome.display.steps}
    theorems = {outcome.id: theorem for outcome in audit if (theorem := theorem_of(outcome))}
    environment = _environment()
    environment.globals |= {"ids": ids, "worked": worked, "theorems": theorems, "coq": verification}  # For macros too.
    moments = [outcome.id for outcome in audit if outcome.id.startswith("moments.") and "-" in outcome.id]
    return environment.get_template("report.html").render(
        audit=audit,
        meanings=MEANINGS,
        WHOSE=WHOSE,
        results=[outcome for outcome in audit if outcome.is_main_result],
        failures=[outcome for outcome in audit if not outcome.passed],
        sections=[(place, list(group)) for place, group in groupby(audit, lambda outcome: outcome.place)],
        steps=list(steps.values()),
        overview=graph.layout(audit, lambda outcome: outcome.is_main_result or outcome.verdict == Verdict.ASSUMED),
        whole=graph.layout(audit, lambda _: True),
        blocks=list(blocks()),
        differing=differing(),
        tally={status: sum(cell.status == status for cell in cells()) for status in Status},
        beyond=[audit[id] for id in (*BEYOND, *_ALSO_BEYOND, *moments) if id in ids],
        figure=figure,
        figures=[name for name in plots.PLOTS if name != "frontier"],
        cap=_CAP,
        choice=frontier(BloodBank(2, 2, 40), max_loss=_CAP, steps=10),
        hospitals=hospitals,
        listings=listings(audit),
        coq_listings=coq_listings(audit),
        versions=versions(),
    )
