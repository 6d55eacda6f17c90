"""The commands for extending the research."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from numeric import BloodBank, InputError, progress
from proofs_check.cli.options import Batch, Demand, Digits, InitialAge, Json, MaxLoss, Risk, ShelfLife, Supply
from proofs_check.cli.terminal import as_record, print_if_illustration, print_json, print_table

if TYPE_CHECKING:
    from numeric.studies.tradeoff import Frontier
    from numeric.studies.tradeoff import Option as Policy

_FAMILIES = {
    "threshold": ("Threshold policies", "T"),
    "shortened": ("FIFO with a shortened shelf-life", "shelf-life"),
    "reserve": ("Reserve policies, with LIFO among the older units", "R"),
}


@progress()
def frontier(
    supply: Supply = None,
    demand: Demand = None,
    shelf_life: ShelfLife = None,
    initial_age: InitialAge = "0",
    risk: Risk = None,
    max_loss: MaxLoss = None,
    minimise: Annotated[
        str | None, Option(metavar="NAME", help="mean-age, mean-age-days, or risk if a curve is given.")
    ] = None,
    steps: Annotated[int, Option(metavar="N", help="Steps from 0 to the shelf-life.")] = 40,
    digits: Digits = 6,
    json: Json = False,
    batch: Batch = None,
) -> None:
    """Trade age and risk against loss, over thresholds and reserves, beside a bound that no policy can beat.

    \b
    Example:
      rbc-audit frontier --supply 2 --demand 2 --shelf-life 40 --initial-age 2 --risk ramp --max-loss 0.04
      rbc-audit frontier --supply 2 --demand 2 --shelf-life 40 --max-loss 0.05
    """
    from numeric.studies.tradeoff import frontier

    bank = BloodBank(supply, demand, shelf_life, None, initial_age, batch)
    found = frontier(bank, risk, max_loss, minimise, steps, digits)
    if json:
        print_json(_document(found))
        return
    columns = ["loss", "outdate", "mean_age", "mean_age_days"]
    _print_frontier(found, [*columns, "risk"] if risk else columns, max_loss)
    print_if_illustration(risk)


def _families(found: "Frontier") -> dict[str, tuple[Sequence["Policy"], "Policy | None"]]:
    return {
        "threshold": (found.thresholds, found.best),
        "shortened": (found.shortened, found.best_shortened),
        "reserve": (found.reserves, found.best_reserve),
    }


def _document(found: "Frontier") -> dict[str, Any]:
    document: dict[str, Any] = {"objective": found.objective}
    for name, (options, best) in _families(found).items():
        document[name] = {"rows": [as_record(option) for option in options], "best": best and as_record(best)}
    at_cap = {"least_mean_age": found.least_mean_age, "gap": found.gap}
    document["bound"] = {"rows": [as_record(row) for row in found.bound]}
    document["bound"] |= {name: None if figure is None else str(figure) for name, figure in at_cap.items()}
    document["omitted"] = found.omitted
    return document | ({"lowest_loss": str(found.shortfall.lowest_loss)} if found.shortfall else {})


def _print_frontier(found: "Frontier", columns: list[str], max_loss: str | None) -> None:
    headings = [name.replace("_", "-") for name in columns]
    summary: list[Sequence[object]] = []
    for family, (options, best) in _families(found).items():
        if not options:
            continue
        title, label = _FAMILIES[family]
        print(title)
        rows = (
            [o.setting, *(getattr(o, name) for name in columns), "" if o.efficient else "dominated"] for o in options
        )
        print_table((label, *headings, ""), rows)
        named = "none"
        if best:
            setting = f"{label} = {best.setting}" + (f", T = {best.threshold}" if hasattr(best, "threshold") else "")
            named = ", ".join([setting, *(f"{heading} {best.figure(heading)}" for heading in headings)])
            summary.append((family, setting, best.loss, best.figure(found.objective)))
        if max_loss is not None:
            print(f"Lowest {found.objective} found with loss <= {max_loss}: {named}")
        print()
    if found.bound:
        print("The bound: no policy with at most this loss has a lower mean age. LIFO has both, given this shelf-life.")
        print_table(("shelf-life", "loss", "mean-age"), [(row.setting, row.loss, row.mean_age) for row in found.bound])
        print()
    if found.least_mean_age is not None:
        summary.append(("bound", "no policy is below it", max_loss, found.least_mean_age))
    if summary:
        print_table((f"With loss <= {max_loss}", "best found", "loss", found.objective), summary)
    if found.gap is not None:
        print(f"The best policy found is at most {found.gap:g} above the bound.")
    if found.shortfall:
        print(f"No policy keeps the loss within the cap: {found.shortfall}.")
    for note in found.omitted:
        print(note)


def expression(
    name: Annotated[str | None, Argument(metavar="[NAME]", help="A derived result; omit it to list them.")] = None,
    latex: Annotated[bool, Option("--latex", help="Print LaTeX, not SymPy's syntax.")] = False,
    balanced: Annotated[bool, Option("--balanced", help="The form for supply equal to demand.")] = False,
    k: Annotated[int | None, Option("--k", metavar="N", help="Set the index k.")] = None,
) -> None:
    """Print a derived formula.

    \b
    Example:
      rbc-audit expression stage2-lt --latex
    """
    import derivations

    if name is None:
        print("\n".join(derivations.NAMES))
        return
    if name == "modified-lt" and not k:
        raise InputError("modified-lt is a recurrence; give --k, from 1, to have it written out")
    print((derivations.latex if latex else derivations.expression)(name, balanced=balanced, k=k))
