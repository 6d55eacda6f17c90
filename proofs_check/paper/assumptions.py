"""A probabilistic argument as a claim, with a simulation of the shelf for its evidence."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import Any

from numeric import BloodBank
from numeric.simulation.estimates import Estimate, simulate
from proofs_check.claims import Claim
from proofs_check.verdicts import Finding, Verdict

SHELVES = {
    "threshold, lam < mu": BloodBank("1.6", 2, 5, 1),
    "threshold, lam = mu": BloodBank(2, 2, 5, "1.5"),
    "threshold, lam > mu": BloodBank("2.5", 2, 6, 1),
    "FIFO": BloodBank("2.2", 2, 3, "fifo"),
    "LIFO": BloodBank("2.2", 2, 3, "lifo"),
}
_EVENTS = 200_000


def assumption(
    id: str, title: str, assumed: str, quantities: str, shelves: str | Mapping[str, BloodBank] = "", **more: Any
) -> Claim:
    """A probabilistic argument. Its evidence is that the quantities that follow from it match a simulation.

    That runs on the given banks, or on the usual ones whose names start with `shelves`.
    """
    if isinstance(shelves, str):
        shelves = {name: bank for name, bank in SHELVES.items() if name.startswith(shelves)}

    def check(_: Claim) -> Finding:
        evidence, agree = [], True
        for name, bank in shelves.items():
            estimates = [e for e in _simulated(bank) if e.quantity in quantities.split() and e.covers is not None]
            if estimates:
                agree &= all(e.covers for e in estimates)
                evidence.append(_summary(name, estimates))
        if not evidence or not agree:
            return Finding(Verdict.UNDECIDED, "the simulation does not support the assumption", tuple(evidence))
        return Finding(Verdict.ASSUMED, f"simulation of {quantities.replace(' ', ', ')}", tuple(evidence))

    return Claim(id=id, title=title, assumptions=assumed, check=check, expected=Verdict.ASSUMED, **more)


@cache
def _simulated(bank: BloodBank) -> list[Estimate]:
    return simulate(bank, _EVENTS)


def _summary(shelf: str, estimates: list[Estimate]) -> str:
    first = estimates[0]
    assert first.interval is not None
    point = "".join(f" {name} {value}" for name, value in first.point.items())
    return (
        f"{shelf}: {sum(bool(e.covers) for e in estimates)} of {len(estimates)} 99.9% intervals hold the exact value; "
        f"{first.quantity}{point} is {first.exact:.5f}, simulated {first.interval.mean:.5f} +/- "
        f"{first.interval.half_width:.5f}."
    )
