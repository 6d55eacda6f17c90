"""The command that simulates the shelf."""

from typing import Annotated

from typer import Option

from numeric import BloodBank
from proofs_check.cli.options import Batch, Demand, InitialAge, Json, ShelfLife, Supply, Threshold
from proofs_check.cli.terminal import print_json, print_table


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
) -> None:
    """Simulate the shelf, beside the exact values.

    The intervals have 99.9% confidence each, so one run in some thirty misses a value by chance.

    With --receipt-ages, every unit is outdated at the age --initial-age + --shelf-life, and passes the threshold
    at --initial-age + --threshold. A mix of ages has no exact values.

    \b
    Example:
      rbc-audit simulate --supply 2 --demand 2 --shelf-life 10 --threshold 2 --events 200000
      rbc-audit simulate --supply 2 --demand 2 --shelf-life 10 --threshold 2 --batch 1:0.3,2:0.6,4:0.1
      rbc-audit simulate --supply 2 --demand 2 --shelf-life 42 --threshold 14 --receipt-ages 2:0.7,10:0.3
    """
    from numeric.simulation.estimates import simulate

    bank = BloodBank(supply, demand, shelf_life, threshold, initial_age, batch)
    estimates = simulate(bank, events, seed, k, receipt_ages=receipt_ages)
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
        print_json({"seed": seed, "estimates": records})
        return
    rows = []
    for estimate in estimates:
        point, found = " ".join(f"{name}={text}" for name, text in estimate.point.items()), estimate.interval
        simulated = f"{found.mean:.5f} +/- {found.half_width:.5f}" if found else "too few observations"
        unsettled = "still correlated; run longer" if found and not found.settled else ""
        verdict = {True: "yes", False: "NO", None: unsettled}[estimate.covers]
        missing = "past a limit" if estimate.has_formula else "no formula"
        exact = missing if estimate.exact is None else estimate.exact
        rows.append((estimate.quantity, point, exact, simulated, verdict))
    print_table(("quantity", "", "exact", "simulated (99.9%)", "covered"), rows)
