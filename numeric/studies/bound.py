"""The curve of mean age against loss that no policy can get below: that of LIFO, over all shelf-lives."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import count

from numeric import limits
from numeric.arithmetic.inputs import as_fraction, as_text
from numeric.arithmetic.result import Result
from numeric.bank.blood_bank import BloodBank
from numeric.running.progress import tracked

_DECADE = ("1", "1.25", "1.6", "2", "2.5", "3.2", "4", "5", "6.3", "8")


@dataclass(frozen=True)
class Bound:
    """No policy with at most this loss has a lower mean age."""

    setting: str
    """The shelf-life with which LIFO has these figures. A bank can reach them if its own is no shorter."""
    loss: Result
    mean_age: Result


def bound_curve(bank: BloodBank, digits: int) -> tuple[Bound, ...]:
    """From a tenth of the bank's shelf-life, until LIFO loses no more than the bank's FIFO or is past the limit."""
    lam, mu, gamma = map(as_fraction, bank._need("supply", "demand", "shelf_life"))
    lowest_loss, rows = bank.replace(threshold="fifo").loss(digits), []
    lives = (gamma * Fraction(10) ** power * Fraction(step) for power in count(-1) for step in _DECADE)
    for life in tracked("bounds", lives):
        if max(lam, mu) * life > limits.RATE_TIME:
            break
        lifo = bank.replace(shelf_life=life, threshold="lifo")
        rows.append(Bound(as_text(life), lifo.loss(digits), lifo.mean_age(digits)))
        if rows[-1].loss <= lowest_loss:
            break
    return tuple(rows)
