"""`make bench`: whether a simulation's settled intervals hold the exact values, and its speed and memory.

Most runs have just the events that `simulate` asks for, which is where a settled interval is most likely to miss.
"""

import sys
import warnings
from collections import Counter
from functools import cache
from itertools import count
from time import process_time
from typing import NamedTuple

import ciw
from run import in_a_new_process

from numeric import BloodBank, evaluate, simulate
from numeric.errors import InputWarning
from numeric.simulation.estimates import DEFAULT_EVENTS

LAW = "1:0.3,2:0.6,4:0.1"
MOST_MISSES, FEWEST_SETTLED = 0.01, 0.95


class Case(NamedTuple):
    bank: BloodBank
    runs: int
    rule: object = None
    """A user's rule that is the bank's own policy, so that the exact values are known."""
    events: int | None = None


def threshold_of_4(ages):
    return max((age for age in ages if age < 4), default=ages[0])


GROUPS = {
    "large and balanced, at the default length": [
        Case(BloodBank(50, 50, 42, "fifo"), 3, events=DEFAULT_EVENTS),
        Case(BloodBank(50, 50, 42, 14), 2, events=DEFAULT_EVENTS),
        Case(BloodBank(15, 15, 40, "fifo", batch=LAW), 2, events=DEFAULT_EVENTS),
        Case(BloodBank(15, 15, 40, "fifo"), 1, max, DEFAULT_EVENTS),
    ],
    "large and balanced": [
        Case(BloodBank(50, 50, 42, "fifo"), 1),
        Case(BloodBank(15, 15, 40, "fifo"), 2),
        Case(BloodBank(50, 50, 5, "fifo"), 6),
        Case(BloodBank(50, 50, 42, 4), 6),
        Case(BloodBank(50, 50, 42, "lifo"), 6),
    ],
    "large and unbalanced": [
        Case(BloodBank(55, 50, 42, "fifo"), 6),
        Case(BloodBank(48, 50, 42, "fifo"), 6),
        Case(BloodBank("15.5", 15, 21, "fifo"), 6),
        Case(BloodBank(14, 15, 21, 7), 10),
    ],
    "batches": [
        Case(BloodBank(2, 2, 40, "fifo", batch=LAW), 12),
        Case(BloodBank(15, 15, 40, 4, batch=LAW), 6),
        Case(BloodBank(15, 15, 21, "fifo", batch="geometric:4"), 6),
        Case(BloodBank(4, 5, 21, 7, batch="1:0.95,20:0.05"), 12),
    ],
    "reserves": [
        Case(BloodBank(2, 2, 40, "lifo", reserve=7), 12),
        Case(BloodBank("2.3", 2, 10, 5, reserve=2), 12),
        Case(BloodBank(15, 15, 40, 12, reserve=5, batch="geometric:2"), 4),
    ],
    "rules": [
        Case(BloodBank(2, 2, 40, "fifo"), 16, max),
        Case(BloodBank(5, 5, 42, "fifo", batch=LAW), 3, max),
        Case(BloodBank("2.2", 2, 40, "lifo"), 10, min),
        Case(BloodBank(2, 2, 40, 4), 10, threshold_of_4),
    ],
    "small": [
        Case(BloodBank(supply, 2, life, threshold), 10)
        for supply in ("1.6", 2, "2.5")
        for life, threshold in ((5, 1), (40, 4), (40, "fifo"))
    ],
    "small, at the default length": [
        Case(BloodBank(2, 2, 40, threshold), 3, events=DEFAULT_EVENTS) for threshold in ("lifo", 4, "fifo")
    ],
}


@cache
def exact(bank, quantity, at):
    names = ("supply", "demand", "shelf_life", "threshold", "batch")
    return (
        bank.risk("ramp")
        if quantity == "risk"
        else evaluate(quantity, {n: getattr(bank, n) for n in names} | {"at": at})
    )


def outcomes(case, seeds):
    bank, runs, rule, events = case
    if events is None:
        shortest = max(25 * bank.shelf_life * (bank.supply + bank.demand), 10_000)
        events = simulate(bank, int(shortest), rule=rule, quantities=["loss"])[0].events_needed
    for _ in range(runs):
        for row in simulate(bank, events, next(seeds), rule=rule, risk="ramp"):
            if row.settled:
                value = exact(bank, row.quantity, row.point.get("at")) if rule else row.exact
                yield "held" if abs(float(value) - row.mean) <= row.half_width else "missed"
            elif row.interval:
                yield "unsettled"


def coverage():
    print(f"Settled 99.9% intervals that miss the exact value (target {MOST_MISSES:.0%} at most)")
    seeds, found = count(1), {}
    for group, cases in GROUPS.items():
        found[group] = Counter(outcome for case in cases for outcome in outcomes(case, seeds))
        print(f"  {group}: {summary(sum(case.runs for case in cases), found[group])}", flush=True)
    total = sum(found.values(), Counter())
    print(f"  all: {summary(next(seeds) - 1, total)}")
    small = [counts for group, counts in found.items() if group.startswith("small")]
    if total["missed"] > MOST_MISSES * (total["held"] + total["missed"]):
        sys.exit("Too many settled intervals miss.")
    if any(counts["unsettled"] > (1 - FEWEST_SETTLED) * counts.total() for counts in small):
        sys.exit("Too few small shelves settle.")


def summary(runs, counts):
    settled = counts["held"] + counts["missed"]
    return f"{runs} runs, {settled} of {counts.total()} intervals settled, {counts['missed']} missed"


def processor_time(function):
    start = process_time()
    function()
    return process_time() - start


def against_ciw(events=200_000):
    def with_ciw():
        ciw.seed(1)
        network = ciw.create_network(
            arrival_distributions=[ciw.dists.Exponential(2)],
            service_distributions=[ciw.dists.Exponential(2)],
            number_of_servers=[1],
            reneging_time_distributions=[ciw.dists.Deterministic(10)],
        )
        queue = ciw.Simulation(network)
        queue.simulate_until_max_time(events / 4)
        return queue.get_all_records()

    bank, theirs = BloodBank(2, 2, 10, "fifo"), min(processor_time(with_ciw) for _ in range(2))
    print(f"{events} events of a FIFO queue with reneging; Ciw takes {theirs:.1f} s")
    for label, names in (("outdate, loss and mean-age (target 17)", "outdate loss mean-age"), ("every row", None)):
        ours = min(processor_time(lambda names=names: simulate(bank, events, quantities=names)) for _ in range(3))
        print(f"  {label}: {ours:.2f} s, with the exact values; ratio {theirs / ours:.0f}")


def memory():
    print("Time and memory as the events grow, with every row")
    for events in (10**5, 10**6, 10**7):
        call = f"simulate(BloodBank(2, 2, 40, 4), {events})"
        seconds, megabytes = in_a_new_process(["from numeric import BloodBank, simulate", call])
        print(f"  {events:.0e} events: {seconds:4.1f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    warnings.simplefilter("ignore", InputWarning)
    for benchmark in (against_ciw, memory, coverage):
        benchmark()
        sys.stdout.flush()
