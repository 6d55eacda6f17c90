"""A certified root of an increasing function."""

from collections.abc import Callable

from flint import arb, ctx, fmpq

from numeric.arithmetic.real import UNKNOWN
from numeric.running.progress import tracked


def increasing_root(f: Callable[[fmpq], arb], slope: Callable[[fmpq], arb], end: fmpq) -> arb:
    """Enclose the root of f in (0, end), or return an unbounded ball if the precision is too low.

    Newton's method, with bisection whenever it stalls, only proposes the root. The enclosure
    rests on two certain signs, one on either side.
    """
    low, high, point, last_step = fmpq(0), end, end / 2, arb(end)
    for _ in tracked("Newton steps", iter(range(ctx.prec + 200))):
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
        point = _shortened(guess, last_step)
    return UNKNOWN.ball


def _shortened(guess: arb, step: arb) -> fmpq:
    """Keep only the bits that the next step can get right: f is much cheaper at a short rational."""
    right = guess.mid() + arb(0, (step * step / guess).abs_upper() * arb(2) ** -40)
    mantissa, exponent = guess.mid().man_exp()
    surplus = max(0, int(mantissa.bit_length()) - max(64, right.rel_accuracy_bits()))
    return fmpq(mantissa >> surplus) * fmpq(2) ** int(exponent + surplus)


def _middle(low: fmpq, high: fmpq, end: fmpq) -> arb:
    """Bisect the exponent while the bracket spans orders of magnitude: the root may be 1e-300."""
    if not low:
        return arb(high * high / end / 2)
    return arb(low * high).sqrt() if high > 4 * low else arb(low + high) / 2
