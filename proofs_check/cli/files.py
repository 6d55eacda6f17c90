"""The commands that write and grade reference files."""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from proofs_check.cli.options import Digits, Json, Output, Risk
from proofs_check.cli.terminal import print_field, print_table, progress

if TYPE_CHECKING:
    from typing import IO

    from numeric.reference.grades import Cause, GradedRow, Tally

_CAUSE = "Likely cause:"

DecimalMark = Annotated[str | None, Option(metavar="MARK", help="point or comma: settles a number such as 1,234.")]
QuantityName = Annotated[str | None, Option(metavar="NAME", help="The quantity, if the file does not name it.")]
ColumnNames = Annotated[str | None, Option(metavar="A,B,...", help="The columns of a file that has no header.")]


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
    quantity: QuantityName = None,
    columns: ColumnNames = None,
    schema: Annotated[bool, Option("--schema", callback=_schema, is_eager=True, help="Print the JSON Schema.")] = False,
    risk: Risk = None,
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

    try:
        with progress("values") as advance:
            sweep = write_reference(
                output,
                grid,
                digits,
                workers=workers,
                scheduler=scheduler,
                decimal=decimal,
                progress=advance,
                quantity=quantity,
                columns=columns,
                risk=risk,
            )
    except KeyboardInterrupt:
        print("\nInterrupted. The finished values are kept, and the same command resumes.", file=sys.stderr)
        raise Exit(130) from None
    for record in sweep.first_failures:
        print(f"failed: {described(record)}: {record['error']}", file=sys.stderr)
    resumed = f", {sweep.resumed} of them resumed from an interrupted run" if sweep.resumed else ""
    failed = f"; {sweep.failed} failed, and are listed there with their errors" if sweep.failed else ""
    written = sweep.points - sweep.failed
    print(f"Wrote {written} {'value' if written == 1 else 'values'} to {output}{resumed}{failed}.")
    raise Exit(1 if sweep.failed else 0)


def compare(
    file: Annotated[Path, Argument(metavar="FILE", help="Your results: a table as text, xlsx or JSON.")],
    digits: Annotated[int, Option(metavar="N", help="Correct digits that every row must have.")] = 12,
    decimal: DecimalMark = None,
    quantity: QuantityName = None,
    columns: ColumnNames = None,
    json: Json = False,
    risk: Risk = None,
) -> None:
    """Grade another implementation's results.

    The exit status is 1 if any row has too few correct digits, or is not a number.

    \b
    Example:
      rbc-audit compare results.csv --digits 10
    """
    from tempfile import TemporaryFile

    from numeric.arithmetic.inputs import significant_digits
    from numeric.reference.grades import Tally
    from numeric.reference.grading import Grader
    from numeric.reference.tables import Table
    from numeric.reference.values import curve_of
    from proofs_check.misprints import MISPRINTS

    digits, curve = significant_digits(digits), curve_of(risk)
    table = Table(file, True, decimal, quantity, columns, bool(curve))
    # The rows of a large file would not fit in memory, and in JSON they come after their summary.
    with TemporaryFile("w+", encoding="ascii") as spool:
        with progress("rows") as advance:
            rows = Grader(table, digits, MISPRINTS, curve).rows(advance)
            tally = Tally(_spooled(rows, spool) if json else rows)
        causes = list(tally.likely_causes(digits, {suspect.tag: suspect.mistake for suspect in MISPRINTS}))
        if json:
            _print_as_json(tally, causes, digits, spool)
        else:
            _print_grade(tally, causes, digits, table.counted_in)
    raise Exit(1 if tally.failed else 0)


def _spooled(rows: Iterable["GradedRow"], spool: "IO[str]") -> Iterator["GradedRow"]:
    from numeric.files.listing import as_line

    for row in rows:
        print(as_line(row.as_record()), file=spool)
        yield row


def _print_as_json(tally: "Tally", causes: list["Cause"], digits: int, spool: "IO[str]") -> None:
    from numeric.files.listing import write_listing

    summary = {
        "passed": not tally.failed,
        "digits": digits,
        "failed": tally.failed,
        "by_quantity": list(tally.by_quantity()),
        "likely_causes": [vars(cause) for cause in causes],
        "worst_lines": [row.line for row in tally.worst],
    }
    spool.seek(0)
    write_listing(sys.stdout, summary, "rows", map(str.rstrip, spool))


def _print_grade(tally: "Tally", causes: list["Cause"], digits: int, counted_in: str) -> None:
    from numeric.reference.grades import NO_REFERENCE, UNREADABLE
    from numeric.reference.points import described, printable

    header = "quantity", "rows", "failed", "fewest digits", "median digits"
    print_table(header, (list(line.values()) for line in tally.by_quantity()))
    if not tally.failed:
        rows = "the 1 row has" if tally.rows == 1 else f"all {tally.rows} rows have"
        print(f"\nPASSED: {rows} at least {digits} correct digits.")
        return
    print("\nWorst rows")
    for row in tally.worst:
        finding = row.problem or f"{row.correct_digits} correct digits, relative error {row.relative_error}"
        print(f"{counted_in} {row.line}: {described(row.point)}: {finding}")
        print(f"  yours      {printable(row.value)}".rstrip())
        if row.reference:
            print(f"  reference  {row.reference}")
    print()
    for cause in causes:
        mistake = f"{cause.tag} ({cause.failed} of {cause.rows} rows): {cause.mistake}."
        print_field(_CAUSE, mistake, indent=0, room=len(_CAUSE) + 1)
    unreadable, ungraded = tally.diagnosed(UNREADABLE), tally.diagnosed(NO_REFERENCE)
    counts = {
        f"have fewer than {digits} correct digits": tally.failed - unreadable - ungraded,
        "have a result that cannot be read": unreadable,
        "have no reference value": ungraded,
    }
    print(f"FAILED: {'; '.join(f'{n} of {tally.rows} rows {what}' for what, n in counts.items() if n)}.")
