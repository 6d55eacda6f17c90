"""Section 6.2's comparison: a threshold T against FIFO with the shelf-life cut to T, in hospitals of three sizes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import cast

from numeric.arithmetic.plain import PlainNumber
from numeric.arithmetic.result import Result
from numeric.bank.blood_bank import BloodBank

DEMANDS = (2, 7, 15)
"""Those of the paper's Tables 3, 2 and 1. Supply equals demand here, so the loss equals the outdate probability."""

THRESHOLDS = (4, 7)
EXAMPLES = ("1:0.3,2:0.6,4:0.1", "geometric:2.5")
"""Two laws of orders. They are illustrations, not data."""

_LIFE, _DIGITS = 40, 10


@dataclass(frozen=True)
class Comparison:
    shortened: Result
    """The outdate probability of FIFO with the shelf-life cut to T."""
    threshold: Result
    """That of the threshold policy."""
    shortened_age: Result
    threshold_age: Result

    @property
    def saving(self) -> PlainNumber:
        return cast("PlainNumber", self.shortened - self.threshold)

    @property
    def added_age(self) -> PlainNumber:
        return cast("PlainNumber", self.threshold_age - self.shortened_age)


@cache
def compared(demand: int, threshold: int, batch: str | None) -> Comparison:
    policy = BloodBank(demand, demand, _LIFE, threshold, batch=batch)
    banks = policy.replace(shelf_life=threshold), policy
    return Comparison(*(bank.outdate(_DIGITS) for bank in banks), *(bank.mean_age(_DIGITS) for bank in banks))
