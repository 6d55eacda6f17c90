"""A certified root of an increasing function."""

from collections.abc import Callable

from flint import arb, ctx, fmpq

from numeric.arithmetic.real import UNKNOWN


def increasing_root(f: Callable[[fmpq], arb], slope: Callable[[fmpq], arb], end: fmpq) -> arb:
    """Enclose the root of f in (0, end), or return an unbounded ball if the precision is too low.

    Newton's method, with bisection whenever it stalls, only proposes the root. The enclosure
    rests on two certain signs, one on either side.
    """
    low, high, point, last_step = fmpq(0), end, end / 2, arb(end)
    for _ in range(ctx.prec + 200):
        value, derivative = f(point), slope(point)
        step = value / derivative
        if value.contains(0) or abs(step) < arb(point) * arb(2) ** (16 - ctx.prec):
            if not step.is_finite():
                break
            reach = (4 * abs(step) + arb(point) * arb(2) ** (16 - ctx.prec)).upper().fmpq()
            left, right = max(point - reach, fmpq(0)), min(point + reach, end)
            if f(left) < 0 < f(right):
                return arb(left).union(arb(right))
            break
        low, high = (point, high) if value < 0 else (low, point)
        guess = point - step
        if not (low < guess < high and 2 * abs(step) < last_step):
            guess = _middle(low, high, end)
        last_step = abs(guess - point)
        point = guess.mid().fmpq()
    return UNKNOWN.ball


def _middle(low: fmpq, high: fmpq, end: fmpq) -> arb:
    """Bisect the exponent while the bracket spans orders of magnitude: the root may be 1e-300."""
    if not low:
        return arb(high * high / end / 2)
    return arb(low * high).sqrt() if high > 4 * low else arb(low + high) / 2
