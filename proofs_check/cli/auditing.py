"""The commands that judge the paper."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from numeric.errors import InputError, quoted
from proofs_check.cli.options import ClaimsFile, Formal, Ids, Json, OwnFormula, TimeLimit
from proofs_check.cli.pictures import report_writer
from proofs_check.cli.terminal import print_json, print_table, progress
from proofs_check.verdicts import TIME_LIMIT


class Regime(StrEnum):
    EQUAL = "equal"
    UNEQUAL = "unequal"
    SURPLUS = "surplus"
    SHORTAGE = "shortage"


def check(
    ids: Ids = None,
    json: Json = False,
    formula: OwnFormula = None,
    case: Annotated[int, Option(metavar="N", help="The case that --formula replaces, as `show` numbers them.")] = 1,
    regime: Annotated[
        Regime | None, Option(metavar="NAME", help="Only for rates that are equal, unequal, surplus or shortage.")
    ] = None,
    claims: ClaimsFile = None,
    deep: Annotated[bool, Option("--deep", help="Also judge again all that the named claims rest on.")] = False,
    time_limit: TimeLimit = TIME_LIMIT,
    report: Annotated[Path | None, Option(metavar="FILE", help="Also write the HTML report.")] = None,
    formal: Formal = False,
) -> None:
    """Run the audit, or the named claims.

    A known erratum is a result, not a failure. The exit status is 1 if a claim is undecided
    or its verdict is not the recorded one, and so if your formula is refuted.

    \b
    Examples:
      rbc-audit check lemma1 eq14
      rbc-audit check eq24 --formula "lam/(lam+theta)"
    """
    if formal and not report:
        raise InputError("--formal runs Coq for a report, so it needs --report; `rbc-audit formal` runs Coq alone")
    write_report = report and report_writer(report, formal)
    from proofs_check.auditing.auditor import audit
    from proofs_check.cli.summaries import print_audit

    with progress("checks") as advance:
        result = audit(
            ids or (),
            claims_file=claims,
            formula=formula,
            case=case,
            regime=regime and regime.value,
            deep=deep,
            time_limit=time_limit,
            progress=advance,
        )
    if json:
        print_json(result.as_json())
    else:
        print_audit(result)
    accepted = write_report(result) if write_report else True
    raise Exit(0 if result.passed and accepted else 1)


def show(
    id: Annotated[str, Argument(metavar="ID", help='A claim, such as eq14, "(14)" or "Lemma 1".')],
    latex: Annotated[bool, Option("--latex", help="Print the formulas as LaTeX.")] = False,
    claims: ClaimsFile = None,
    time_limit: TimeLimit = TIME_LIMIT,
    regime: Annotated[
        Regime | None, Option(metavar="NAME", help="Show the working for equal or for unequal rates only.")
    ] = None,
    steps: Annotated[bool, Option("--steps", help="Also define every quantity beneath the claim.")] = False,
) -> None:
    """Show one claim: its verdict, statement, evidence and working.

    \b
    Examples:
      rbc-audit show lemma1.g --regime unequal
      rbc-audit show eq52 --latex
    """
    from proofs_check.auditing.auditor import audit
    from proofs_check.auditing.catalogue import catalogue, find
    from proofs_check.cli.details import Details

    claim = find(id, catalogue(claims))
    result = audit([claim.id], claims_file=claims, time_limit=time_limit)
    details = Details(latex, steps, equal_rates=None if regime is None else regime == Regime.EQUAL)
    for place, shown in enumerate((claim.id, *claim.parts)):
        if place:
            print("\n")
        details.print(result[shown])
    raise Exit(0 if result.passed else 1)


def list_(
    words: Annotated[
        list[str] | None, Argument(metavar="[WORD]...", help="Only claims with these in their id, place or title.")
    ] = None,
    json: Json = False,
    claims: ClaimsFile = None,
) -> None:
    """List the ids of the claims, without judging them.

    \b
    Example:
      rbc-audit list busy period
    """
    from proofs_check.auditing.index import entries, stored

    if claims is None:
        known = stored()
    else:
        from proofs_check.auditing.catalogue import catalogue

        known = entries(catalogue(claims).values())
    found = [entry for entry in known if all(word.lower() in " ".join(entry).lower() for word in words or ())]
    if not found:
        raise InputError(f"no claim has {quoted(' '.join(words or ()))} in its id, place or title")
    if json:
        print_json({"claims": [entry._asdict() for entry in found]})
    else:
        print_table(("id", "title"), ((entry.id, f"{entry.title} ({entry.place})") for entry in found))


def tables(json: Json = False) -> None:
    """Recompute Tables 1 to 4, printed beside computed.

    \b
    Example:
      rbc-audit tables --json
    """
    from dataclasses import asdict

    from proofs_check.paper.table_cells import Status, blocks, cells, differing

    if json:
        print_json({"cells": [asdict(cell) for cell in cells()]})
        return
    for table, ratio, rows in blocks():
        print(f"Table {table.number}: mu = {table.demand}, lam/mu = {ratio}, initial age {table.initial_age}")
        marks = {Status.AGREES: "{0.printed}", Status.CONVENTION: "({0.printed})"}
        lines = (
            [label, *(marks.get(c.status, "{0.printed} -> {0.rounded}").format(c) for c in row)] for label, row in rows
        )
        print_table(("threshold", *table.thresholds), lines)
        print()
    print("A cell stands alone if the certified value rounds to it; otherwise it is printed -> computed.")
    print("Cells in parentheses are a convention: FIFO is shown as having no Stage 2.\n")
    print_table(
        ("table", "lam/mu", "T", "quantity", "printed", "computed", "kind", ""),
        ((c.table, c.ratio, c.threshold, c.quantity, c.printed, c.short, c.status, c.note) for c in differing()),
    )
    print(f"\n{len(cells())} cells: " + ", ".join(f"{sum(c.status == s for c in cells())} {s}" for s in Status))
