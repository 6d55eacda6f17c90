"""The commands that compute."""

from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from numeric import QUANTITIES, BloodBank, InputError, evaluate, progress
from numeric.arithmetic.precision import DEFAULT_DIGITS
from proofs_check.cli.options import (
    Batch,
    Demand,
    Digits,
    InitialAge,
    Json,
    Reserve,
    Risk,
    ShelfLife,
    Supply,
    Threshold,
)
from proofs_check.cli.terminal import as_record, print_json, print_table

if TYPE_CHECKING:
    from numeric.transforms.convergence import Convergence


@progress()
def value(
    quantity: Annotated[str, Argument(metavar="QUANTITY", help=f"One of: {', '.join(QUANTITIES)}, risk.")],
    supply: Supply = None,
    demand: Demand = None,
    shelf_life: ShelfLife = None,
    threshold: Threshold = None,
    initial_age: InitialAge = "0",
    at: Annotated[
        str | None,
        Option(metavar="X", help="A time, an age or a level; for a quantile or a cap on loss, a probability."),
    ] = None,
    theta: Annotated[str | None, Option(metavar="Z", help="A transform's argument, such as 0.5 or 1+2j.")] = None,
    k: Annotated[str | None, Option("--k", metavar="N", help="The index of a modified system, or a count.")] = None,
    risk: Risk = None,
    digits: Digits = DEFAULT_DIGITS,
    method: Annotated[str, Option(metavar="NAME", help="auto, or inversion for the Laplace route.")] = "auto",
    json: Json = False,
    batch: Batch = None,
    reserve: Reserve = None,
) -> None:
    """Print one quantity, correctly rounded.

    \b
    Example:
      rbc-audit value outdate --supply 2 --demand 2 --shelf-life 40 --threshold 4 --digits 50
      rbc-audit value loss --supply 2 --demand 2 --shelf-life 40 --threshold 4 --batch geometric:2.5
      rbc-audit value mean-age --supply 2 --demand 2 --shelf-life 40 --threshold lifo --reserve 7
    """
    given = {"supply": supply, "demand": demand, "shelf_life": shelf_life, "threshold": threshold}
    given |= {"initial_age": initial_age, "at": at, "theta": theta, "k": k, "batch": batch, "reserve": reserve}
    if quantity.lower() != "risk":
        result = evaluate(quantity, given, digits, method)
    elif risk is None:
        raise InputError("risk needs a curve: give --risk FILE, linear or ramp")
    else:
        bank = BloodBank(supply, demand, shelf_life, threshold, initial_age, batch, reserve)
        result = bank.risk(risk, digits, method)
    if json:
        inputs = {name: text for name, text in (given | {"risk": risk}).items() if text is not None}
        figures = {
            "value": str(result),
            "digits": digits,
            "error": f"{result.error_bound:g}",
            "certified": result.certified,
        }
        print_json({"quantity": quantity, **inputs, **figures})
    else:
        print(result)


@progress()
def converge(
    supply: Supply = None,
    demand: Demand = None,
    threshold: Threshold = None,
    shelf_life: ShelfLife = None,
    theta: Annotated[str, Option(metavar="Z", help="The transform's argument, real and positive.")] = "1",
    k: Annotated[int, Option("--k", metavar="N", help="The last system.")] = 20,
    digits: Digits = DEFAULT_DIGITS,
    json: Json = False,
) -> None:
    """Show the k-th modified system tending to Theorem 4.

    With no rates, it shows one system in each regime: supply below, at and above demand.

    \b
    Example:
      rbc-audit converge --supply 2 --demand 2 --threshold 1 --theta 0.5 --k 200
    """
    examples = supply is None and demand is None
    if examples:
        banks = [BloodBank(rate, 2, shelf_life, threshold or 1) for rate in ("1.5", "2", "2.5")]
    else:
        banks = [BloodBank(supply, demand, shelf_life, threshold)]
    tables = [bank.convergence(theta, k, digits) for bank in banks]
    if json:
        documents = list(map(_document, tables))
        print_json({"systems": documents} if examples else documents[0])
    else:
        for bank, table in zip(banks, tables, strict=True):
            print(f"{bank}, theta = {theta}")
            _print_convergence(table)
    raise Exit(0 if all(table.consistent for table in tables) else 1)


def _document(table: "Convergence") -> dict[str, Any]:
    rows = [as_record(row) | {"k": row.k} for row in table.rows]
    return {
        "limit": str(table.limit),
        "bound_rate": str(table.bound_rate),
        "consistent": table.consistent,
        "rows": rows,
    }


def _print_convergence(table: "Convergence") -> None:
    header = "k", "Lemma 2's recursion", "equation (61)", "gap", "bound", "gap / last gap"
    rows = [list(as_record(row).values()) for row in table.rows]
    print_table(header, [*rows, ("limit", table.limit, table.limit, "", "", "")])
    finding = "The routes agree, and every gap is within its bound." if table.consistent else "THE CHECK FAILED."
    print(f"The bound falls by {table.bound_rate} a step. {finding}\n")
