"""How long a shelf remembers, judged from the model. A series that drifts slowly enough looks settled, and is not.

Stage 1 issues its oldest unit first, so that unit's age, counted in donations, is a random walk between 0 and
N = supply * (the life of Stage 1). It drifts by d = supply - demand, and its variance grows at the rate
v = supply + demand * E[size^2] / E[size]. Brownian motion between two walls forgets at the rate

    d^2 / (2 v)  +  pi^2 v / (2 N^2),

which for a balanced shelf means on the order of N^2 events. Stage 2 is a stack: a unit's fate there depends only on
what comes during its life. A user's rule is taken to be as slow as FIFO.
"""

from __future__ import annotations

from dataclasses import dataclass
from math import ceil, log10, pi, sqrt

from numeric.simulation.intervals import SETTLED_MEMORIES
from numeric.simulation.shelf import Shelf

FEWEST_ORDERS = 1000
_WARM_UP_MEMORIES = 5


@dataclass(frozen=True)
class Settling:
    memory: float
    """The time over which the shelf's correlations last."""
    warm_up: float
    """The time after which the empty start no longer shows."""
    swing: float
    """The units by which the stock moves in one memory, and so the size of a spell of outdates or of shortage."""
    events: int
    """The donated and demanded units of a run that is long enough."""


def settling(shelf: Shelf) -> Settling:
    """
    >>> settling(Shelf(supply=50, demand=50, shelf_life=42, threshold=42)).events
    81000000
    """
    order = shelf.sizes.mean_square / shelf.sizes.mean if shelf.sizes else 1.0
    variance, drift = shelf.supply + shelf.demand * order, _least_drift(shelf)
    room = shelf.supply * shelf.stage1_life + order  # The walk overshoots its walls by about one order.
    balanced = 2 * (room / pi) * (room / pi / variance)
    memory = 1 / (drift * (drift / variance) / 2 + 1 / balanced) + shelf.shelf_life / 2

    # With a surplus the walk lives near its far wall, and must get there first. Allow twice the usual time.
    crossing = 2 / max(drift / room, 1 / balanced) if shelf.supply > shelf.demand else 0.0
    warm_up = crossing + shelf.shelf_life + _WARM_UP_MEMORIES * memory
    horizon = 2 * warm_up + SETTLED_MEMORIES * memory  # At most half of a run is thrown away.
    events = _rounded_up(max(horizon, FEWEST_ORDERS / shelf.order_rate) * (shelf.supply + shelf.demand))
    return Settling(memory, warm_up, sqrt(variance) * sqrt(memory), events)


def _least_drift(shelf: Shelf) -> float:
    """Units that come older may miss Stage 1, or leave it unused, so that a shelf with a surplus is balanced there."""
    surest_supply = shelf.supply * shelf.head_starts[min(shelf.head_starts)]
    return max(shelf.demand - shelf.supply, surest_supply - shelf.demand, 0.0)


def _rounded_up(events: float) -> int:
    """To two significant digits."""
    unit: int = 10 ** max(int(log10(events)) - 1, 0)
    return ceil(events / unit) * unit
