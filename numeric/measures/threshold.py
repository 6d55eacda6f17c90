"""The loss against a cap, and the least threshold that keeps within it.

The loss falls strictly as T goes from LIFO to FIFO (claim `monotone`). So it meets a cap at one threshold at most,
and every threshold above that one keeps within the cap.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from flint import arb, ctx, fmpq

from numeric.arithmetic.real import UNKNOWN, Real
from numeric.measures.roots import increasing_root


def exceeds(loss: Real, cap: fmpq) -> Real:
    """1 if the loss is certainly above the cap, and 0 if it certainly is not."""
    excess = (loss - cap).ball
    return Real.of(1) if excess > 0 else Real() if excess <= 0 else UNKNOWN


def least_threshold(loss: Callable[[fmpq], Real], gamma: fmpq, cap: fmpq) -> Real:
    """Enclose it, given that FIFO keeps within the cap."""
    room: Callable[[fmpq], Real] = cache(lambda T: Real(cap) - loss(T))
    under_lifo, under_fifo = room(fmpq(0)).ball, room(gamma).ball
    if under_fifo.is_zero():  # At equal rates FIFO's loss is rational, so it can be the cap itself.
        return Real(gamma)
    if under_lifo >= 0:
        return Real()
    if not under_lifo < 0:
        return UNKNOWN

    def slope(T: fmpq) -> arb:
        """A difference quotient will do: the slope only proposes the root."""
        step: fmpq = T / 2 ** (ctx.prec // 3)
        return ((room(T) - room(T - step)) / step).ball

    return Real.of(increasing_root(lambda T: room(T).ball, slope, gamma))
