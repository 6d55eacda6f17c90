"""The commands that write and grade reference files."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from proofs_check.cli.options import Digits, Json, Output
from proofs_check.cli.terminal import print_field, print_json, print_table, progress

DecimalMark = Annotated[str | None, Option(metavar="MARK", help="point or comma: settles a number such as 1,234.")]


def _schema(asked: bool) -> None:
    if asked:
        from numeric.reference.formats import SCHEMA

        print(SCHEMA.read_text(encoding="utf-8"), end="")
        raise Exit


def reference(
    output: Output,
    grid: Annotated[Path | None, Option(metavar="FILE", help="Your points: a table of rows, or TOML axes.")] = None,
    digits: Digits = 50,
    workers: Annotated[int | None, Option(metavar="N", help="Processes to use; all cores by default.")] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler.")] = None,
    decimal: DecimalMark = None,
    schema: Annotated[bool, Option("--schema", callback=_schema, is_eager=True, help="Print the JSON Schema.")] = False,
) -> None:
    """Write correctly rounded values as JSON or CSV.

    After an interruption, the same command resumes. A point that fails is written with its
    error, and makes the exit status 1.

    \b
    Example:
      rbc-audit reference --grid sweep.toml --digits 30 -o values.csv
    """
    from numeric.reference.points import described
    from numeric.reference.sweep import write_reference

    with progress("values") as advance:
        sweep = write_reference(
            output, grid, digits, workers=workers, scheduler=scheduler, decimal=decimal, progress=advance
        )
    for record in sweep.first_failures:
        print(f"failed: {described(record)}: {record['error']}", file=sys.stderr)
    resumed = f", {sweep.resumed} of them resumed from an interrupted run" if sweep.resumed else ""
    failed = f"; {sweep.failed} failed, and are listed there with their errors" if sweep.failed else ""
    print(f"Wrote {sweep.points - sweep.failed} values to {output}{resumed}{failed}.")
    raise Exit(1 if sweep.failed else 0)


def compare(
    file: Annotated[Path, Argument(metavar="FILE", help="Your results: CSV, xlsx, or a reference file in JSON.")],
    digits: Annotated[int, Option(metavar="N", help="Correct digits that every row must have.")] = 12,
    decimal: DecimalMark = None,
    json: Json = False,
) -> None:
    """Grade another implementation's results.

    The exit status is 1 if any row has too few correct digits, or is not a number.

    \b
    Example:
      rbc-audit compare results.csv --digits 10
    """
    from dataclasses import asdict

    from numeric.reference.grading import compare
    from numeric.reference.points import described

    with progress("rows") as advance:
        grade = compare(file, digits, decimal=decimal, progress=advance)
    if json:
        rows = [
            {**row.point, **{name: item for name, item in vars(row).items() if name != "point"}} for row in grade.rows
        ]
        summary = {
            "passed": grade.passed,
            "digits": digits,
            "failed": len(grade.failed),
            "by_quantity": list(grade.by_quantity()),
        }
        causes = [asdict(cause) for cause in grade.likely_causes()]
        print_json(
            summary | {"likely_causes": causes, "worst_lines": [row.line for row in grade.worst()], "rows": rows}
        )
    else:
        header = "quantity", "rows", "failed", "fewest digits", "median digits"
        print_table(header, (list(line.values()) for line in grade.by_quantity()))
        print("\nWorst rows")
        worst = ((r.line, r.correct_digits, r.relative_error or r.problem, described(r.point)) for r in grade.worst())
        print_table(("line", "digits", "relative error", "point"), worst)
        print()
        for cause in grade.likely_causes():
            print_field(
                "Likely cause:", f"{cause.tag} ({cause.failed} of its {cause.rows} rows fail): {cause.mistake}.", 0, 14
            )
        verdict = "PASSED: all" if grade.passed else f"FAILED: {len(grade.failed)} of"
        print(
            f"{verdict} {len(grade.rows)} rows have {'at least' if grade.passed else 'fewer than'} {digits} "
            f"correct digits."
        )
    raise Exit(0 if grade.passed else 1)
