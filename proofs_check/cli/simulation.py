"""The command that simulates the shelf."""

from math import floor, log10
from typing import TYPE_CHECKING, Annotated

from typer import Option

from numeric import BloodBank, progress
from proofs_check.cli.options import Batch, Demand, InitialAge, Json, Reserve, Risk, ShelfLife, Supply, Threshold
from proofs_check.cli.terminal import print_if_illustration, print_json, print_table

if TYPE_CHECKING:
    from numeric.simulation.estimates import Estimate

_PLACES = 5


@progress()
def simulate(
    supply: Supply = None,
    demand: Demand = None,
    shelf_life: ShelfLife = None,
    threshold: Threshold = None,
    initial_age: InitialAge = "0",
    k: Annotated[int, Option("--k", metavar="N", help="The modified system to observe.")] = 2,
    events: Annotated[str, Option(metavar="N", help="Donated and demanded units to simulate.")] = "1000000",
    seed: Annotated[int, Option(metavar="N", help="The seed of the random numbers.")] = 1,
    json: Json = False,
    receipt_ages: Annotated[
        str | None, Option(metavar="LAW", help="Ages on arrival and their chances, such as 2:0.7,10:0.3.")
    ] = None,
    batch: Batch = None,
    reserve: Reserve = None,
    risk: Risk = None,
    at: Annotated[
        list[str] | None, Option(metavar="AGES", help="Where to estimate the cdf of the age, such as 7,14,21.")
    ] = None,
) -> None:
    """Simulate the shelf, beside the exact values.

    The intervals have 99.9% confidence each, so one run in some thirty misses a value by chance. A run that is too
    short for its shelf gives none, and says how many events would do.

    With --receipt-ages, every unit is outdated at the age --initial-age + --shelf-life, and the threshold and
    the reserve count from --initial-age too. A mix of ages has no exact values.

    \b
    Example:
      rbc-audit simulate --supply 2 --demand 2 --shelf-life 10 --threshold 2 --events 200000
      rbc-audit simulate --supply 2 --demand 2 --shelf-life 10 --threshold 2 --batch 1:0.3,2:0.6,4:0.1
      rbc-audit simulate --supply 2 --demand 2 --shelf-life 40 --threshold lifo --reserve 7 --risk ramp --at 7,14
      rbc-audit simulate --supply 2 --demand 2 --shelf-life 42 --threshold 14 --receipt-ages 2:0.7,10:0.3
    """
    from numeric.simulation.estimates import simulate

    bank = BloodBank(supply, demand, shelf_life, threshold, initial_age, batch, reserve)
    estimates = simulate(bank, events, seed, k, receipt_ages=receipt_ages, risk=risk, at=",".join(at) if at else None)
    if json:
        records = [
            {
                "quantity": e.quantity,
                **e.point,
                "exact": None if e.exact is None else str(e.exact),
                "covers": e.covers,
                **(vars(e.interval) if e.interval else {}),
            }
            for e in estimates
        ]
        print_json({"seed": seed, "events_needed": estimates[0].events_needed, "estimates": records})
        return
    print_table(("quantity", "", "exact", "simulated (99.9%)", "covered"), map(_row, estimates))
    print_if_illustration(risk)


def _row(estimate: "Estimate") -> tuple[object, ...]:
    point = " ".join(f"{name}={text}" for name, text in estimate.point.items())
    exact: object = estimate.exact
    if not estimate.has_formula:
        exact = "no formula"
    elif exact is None:
        exact = "past a limit" if estimate.settled else "not computed"
    if (found := estimate.interval) is None:
        return estimate.quantity, point, exact, "too few observations", ""
    if not found.settled:
        return estimate.quantity, point, exact, f"{found.mean:.{_PLACES}f} +/- ?", "not settled; run longer"
    verdict = {True: "yes", False: "NO", None: ""}[estimate.covers]
    # A half-width is shown to two digits at least, so that it never reads as 0.
    places = max(_PLACES, 1 - floor(log10(found.half_width))) if found.half_width else _PLACES
    return estimate.quantity, point, exact, f"{found.mean:.{places}f} +/- {found.half_width:.{places}f}", verdict
