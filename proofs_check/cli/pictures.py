"""The commands that draw. They need the `report` extra."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

import numeric
from numeric.errors import InputError, optional
from proofs_check.cli.options import (
    Batch,
    ClaimsFile,
    Demand,
    Formal,
    MaxLoss,
    Output,
    Risk,
    ShelfLife,
    Supply,
    TimeLimit,
)
from proofs_check.cli.terminal import progress
from proofs_check.verdicts import TIME_LIMIT


def report_writer(path: Path, formal: bool = False) -> Callable[[Any], bool]:
    """Check at once that a report can be written, so that no audit is run in vain.

    The function that writes it says whether Coq, if it was run, accepted everything.
    """
    from numeric.files.atomic import check_writable, replacing

    check_writable(path)
    page = optional("proofs_check.report.page", "report")
    from proofs_check.formal import missing, verify
    from proofs_check.report.sources import theorem_of

    if formal and (lack := missing()):
        raise InputError(lack)

    def write(audit: Any) -> bool:
        verification = None
        if formal and (ids := [outcome.id for outcome in audit if theorem_of(outcome)]):
            with progress("Coq files") as advance:
                verification = verify(ids, progress=advance)
        with progress("pages") as advance:
            advance(0, 1)
            html = page.render(audit, verification)
        with replacing(path) as file:
            file.write(html.encode())
        sys.stdout.flush()
        print(f"The report is in {path}", file=sys.stderr)
        if rejected := verification and verification.rejected:
            print(f"Coq rejected {', '.join(rejected)}", file=sys.stderr)
        return not rejected

    return write


def report(
    output: Output = Path("report.html"),
    claims: ClaimsFile = None,
    time_limit: TimeLimit = TIME_LIMIT,
    formal: Formal = False,
) -> None:
    """Run the audit and write one self-contained HTML page.

    \b
    Example:
      rbc-audit report -o report.html
    """
    write = report_writer(output, formal)
    from proofs_check.auditing.auditor import audit
    from proofs_check.auditing.catalogue import catalogue

    with progress("checks") as advance:
        result = audit(list(catalogue(claims)), claims_file=claims, time_limit=time_limit, progress=advance)
    accepted = write(result)
    raise Exit(0 if result.passed and accepted else 1)


@numeric.progress()
def plot(
    name: Annotated[
        str, Argument(metavar="NAME", help="figure4, figure5, figure7, convergence, ages, batches or frontier.")
    ],
    output: Output,
    supply: Supply = None,
    demand: Demand = None,
    risk: Risk = None,
    batch: Batch = None,
    shelf_life: ShelfLife = None,
    initial_age: Annotated[str | None, Option(metavar="TIME", help="The age on arrival, for a risk; it is 2.")] = None,
    max_loss: MaxLoss = None,
    mark: Annotated[
        str | None, Option(metavar="LOSS,Y", help="Mark your own policy: its loss, and its mean age or risk.")
    ] = None,
) -> None:
    """Draw one plot as PNG, SVG or PDF.

    Every plot but figure5 takes --demand; convergence and ages take --supply, figure7 takes --risk, and batches
    takes --batch. frontier takes them all, and is drawn for a demand of 2 and a shelf-life of 40 unless told.

    \b
    Example:
      rbc-audit plot figure7 --risk ramp -o figure7.pdf
      rbc-audit plot frontier --max-loss 0.05 -o frontier.png
    """
    given = {"supply": supply, "demand": demand, "risk": risk, "batch": batch, "shelf_life": shelf_life}
    given |= {"initial_age": initial_age, "max_loss": max_loss, "mark": mark}
    plots = optional("proofs_check.report.plots", "report")
    plots.save(name, output, {option: text for option, text in given.items() if text is not None})
