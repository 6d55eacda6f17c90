"""The commands that draw. They need the `report` extra."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit

from numeric.errors import optional
from proofs_check.cli.options import Batch, ClaimsFile, Demand, Output, Risk, Supply, TimeLimit
from proofs_check.cli.terminal import progress
from proofs_check.results.verdicts import TIME_LIMIT


def report_writer(path: Path) -> Callable[[Any], None]:
    """Check at once that a report can be written, so that no audit is run in vain."""
    from numeric.files.atomic import check_writable, replacing

    page = optional("proofs_check.report.page", "report")
    check_writable(path)

    def write(audit: Any) -> None:
        html = page.render(audit)
        with replacing(path) as file:
            file.write(html.encode())
        sys.stdout.flush()
        print(f"The report is in {path}", file=sys.stderr)

    return write


def report(output: Output = Path("report.html"), claims: ClaimsFile = None, time_limit: TimeLimit = TIME_LIMIT) -> None:
    """Run the audit and write one self-contained HTML page.

    \b
    Example:
      rbc-audit report -o report.html
    """
    write = report_writer(output)
    from proofs_check.auditing.auditor import audit
    from proofs_check.auditing.catalogue import catalogue

    with progress("checks") as advance:
        result = audit(list(catalogue(claims)), claims_file=claims, time_limit=time_limit, progress=advance)
    write(result)
    raise Exit(0 if result.passed else 1)


def plot(
    name: Annotated[str, Argument(metavar="NAME", help="figure4, figure5, figure7, convergence, ages or batches.")],
    output: Output,
    supply: Supply = None,
    demand: Demand = None,
    risk: Risk = None,
    batch: Batch = None,
) -> None:
    """Draw one plot as PNG, SVG or PDF.

    Every plot but figure5 takes --demand; convergence and ages take --supply, figure7 takes --risk, and batches
    takes --batch.

    \b
    Example:
      rbc-audit plot figure7 --risk ramp -o figure7.pdf
    """
    given = {"supply": supply, "demand": demand, "risk": risk, "batch": batch}
    optional("proofs_check.report.plots", "report").save(
        name, output, {k: v for k, v in given.items() if v is not None}
    )
