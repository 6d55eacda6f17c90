"""The commands for extending the research."""

from typing import Annotated, Any

from typer import Argument, Option

from numeric import BloodBank, InputError, progress
from proofs_check.cli.options import Batch, Demand, Digits, InitialAge, Json, Risk, ShelfLife, Supply
from proofs_check.cli.terminal import as_record, print_json, print_table


@progress()
def frontier(
    supply: Supply = None,
    demand: Demand = None,
    shelf_life: ShelfLife = None,
    initial_age: InitialAge = "0",
    risk: Risk = None,
    max_loss: Annotated[
        str | None, Option(metavar="P", help="Find the best policy whose loss is at most this.")
    ] = None,
    minimise: Annotated[
        str | None, Option(metavar="NAME", help="mean-age, mean-age-days, or risk if a curve is given.")
    ] = None,
    steps: Annotated[int, Option(metavar="N", help="Steps from threshold 0 to the shelf-life.")] = 40,
    digits: Digits = 6,
    json: Json = False,
    batch: Batch = None,
) -> None:
    """Trade age and risk against loss, over all thresholds.

    \b
    Example:
      rbc-audit frontier --supply 2 --demand 2 --shelf-life 40 --initial-age 2 --risk ramp --max-loss 0.04
    """
    from numeric.bank.risk import ILLUSTRATIONS
    from numeric.studies.tradeoff import frontier

    bank = BloodBank(supply, demand, shelf_life, None, initial_age, batch)
    found = frontier(bank, risk, max_loss, minimise, steps, digits)
    families = {"threshold": (found.thresholds, found.best), "shortened": (found.shortened, found.best_shortened)}
    if json:
        document: dict[str, Any] = {"objective": found.objective}
        for name, (options, best) in families.items():
            document[name] = {"rows": [as_record(option) for option in options], "best": best and as_record(best)}
        print_json(document | ({"lowest_loss": str(found.shortfall.lowest_loss)} if found.shortfall else {}))
        return
    columns = ["loss", "outdate", "mean_age", "mean_age_days", *(["risk"] if risk else [])]
    for title, label, (options, best) in zip(
        ("Threshold policies", "FIFO with a shortened shelf-life"), ("T", "shelf-life"), families.values(), strict=True
    ):
        print(title)
        rows = (
            [o.setting, *(getattr(o, name) for name in columns), "" if o.efficient else "dominated"] for o in options
        )
        print_table((label, *(name.replace("_", "-") for name in columns), ""), rows)
        if max_loss is not None:
            figures = best and ", ".join(f"{name.replace('_', '-')} {getattr(best, name)}" for name in columns)
            print(
                f"Lowest {found.objective} found with loss <= {max_loss}: "
                f"{f'{label} = {best.setting}, {figures}' if best else 'none'}"
            )
        print()
    if found.shortfall:
        print(f"No policy keeps the loss within the cap: {found.shortfall}.")
    if risk in ILLUSTRATIONS:
        print(f"The {risk} curve is an illustration, not a clinical estimate.")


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
