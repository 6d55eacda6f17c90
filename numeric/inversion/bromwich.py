"""Bromwich's integral on a vertical line, by the Euler algorithm of Abate and Whitt (1995).

With the step pi/T on the line Re z = c, the trapezoid rule gives f(t) + exp(-2cT) f(t + 2T) + ..., so c sets its
error. For t near T its terms nearly alternate, and a binomial average of the partial sums converges fast, once
the terms have passed every singularity. The average also discards the impulses at time 0.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from itertools import repeat

from flint import acb, arb, fmpq, fmpz
from sympy import Expr

from numeric import limits
from numeric.arithmetic.precision import bits_for, working
from numeric.arithmetic.real import plus_or_minus
from numeric.arithmetic.result import Result
from numeric.errors import InversionError
from numeric.inversion.analyticity import (
    Line,
    check_closely,
    check_growth,
    check_smoothness,
    cleared,
    guard_bits,
    log10,
)
from numeric.inversion.delays import Expansion
from numeric.inversion.expressions import ball, size
from numeric.inversion.sampling import Sampler
from numeric.inversion.settling import TIE_PLACES, converged
from numeric.running.progress import tracked

_FIRST_SCALE = fmpq(1637, 100)  # Over the time. No round number, at which a pole might lie.
_FEWEST_PLACES_TESTED, _MOST_PLACES_TESTED = 40, 100


@dataclass(frozen=True)
class Problem:
    """The sum over j of the inverse of c_j at times[j]. The times fall, and the last may be 0."""

    sample: Sampler
    expansion: Expansion
    times: list[Expr]
    singularities: Sequence[acb] = ()
    all_known: bool = False


def estimated_inverse(problem: Problem, unit: arb, digits: int) -> Result:
    """Find a line that passes the tests, and sum on it. `unit` is a time that is typical of the transform."""
    centre = _centre(problem)
    check_growth(problem.sample, centre, unit)
    jump = _initial_value(problem, digits) if problem.times and problem.times[-1] == 0 else arb(0)
    if any(problem.times):
        check_smoothness(problem.sample, centre, unit)
    elif jump.is_zero():
        return Result(Decimal(0), Decimal(0), digits, Decimal(0), False)
    else:
        return converged(lambda _: jump, log10(jump), digits)
    for attempt, scale in enumerate(_scales(problem, centre, unit, digits)):
        if attempt == 1:
            check_closely(problem.sample, centre, unit)
        if (result := _on_line(problem, centre, scale, jump, digits)) is not None:
            return result
    raise InversionError(
        "the transform has a singularity or a cut that no contour within the limit has on its left "
        f"(about {limits.INVERSION_REACH} from the origin, over the time), or it hides a delay"
    )


def _on_line(problem: Problem, centre: arb, scale: arb, jump: arb, digits: int) -> Result | None:
    """None if the line fails the test."""
    places = min(max(digits + 12, _FEWEST_PLACES_TESTED), _MOST_PLACES_TESTED)
    line = cleared(problem.sample, centre, scale, places)
    while line is not None:
        typical = _typical(problem, line)
        result = converged(partial(_total, problem, line, jump), typical, digits)
        # A small inverse can be changed by fainter singularities than the test has looked for.
        wanted = min(digits + 10 + int(typical) - result.real.adjusted(), _MOST_PLACES_TESTED)
        if wanted <= places:
            return result
        places, summed_past, line = wanted, line.height, cleared(problem.sample, centre, scale, wanted)
        if line is not None and line.height <= summed_past:
            return result
    return None


def _centre(problem: Problem) -> arb:
    """The rightmost singularity that is known. Like the scale, it affects the cost and not the value."""
    rightmost = max((root.real.mid() for root in problem.singularities), default=arb(0))
    return rightmost if problem.all_known or rightmost > 0 else arb(0)


def _scales(problem: Problem, centre: arb, time: arb, digits: int) -> Iterator[arb]:
    """From the least at which the known singularities lie below the line's height, up to the limit."""
    negligible = centre - 3 * (digits + limits.INVERSION_SPARE_DIGITS) / time
    heights = [abs(root.imag.mid()) / 2 for root in problem.singularities if root.real > negligible]
    scale, limit = max(value.mid() for value in [_FIRST_SCALE / time, *heights]), (limits.INVERSION_REACH / time).mid()
    if scale >= limit:
        raise InversionError(
            f"the transform is singular at a height of {(2 * scale).str(3, radius=False)}, which no contour within "
            f"the limit reaches: the height times the time must be below {2 * limits.INVERSION_REACH}"
        )
    while scale < limit:
        yield scale
        scale = (3 * scale).mid()
        if scale >= limit:
            yield limit


def _typical(problem: Problem, line: Line) -> float:
    """The decimal logarithm of the size that the inverse would have if nothing cancelled."""
    with working(64):
        values = problem.expansion(problem.sample(line.centre + line.scale * acb(1, 1)))
        sizes = (abs(c) * (line.centre * size(t)).exp() for c, t in zip(values, problem.times, strict=True) if t)
        return max(log10(line.scale * sum(sizes)), -1e17)


def _total(problem: Problem, line: Line, jump: arb, places: int) -> arb:
    """Times within a factor of 3/2 share their nodes."""
    sums, waiting = [jump], [(j, size(time)) for j, time in enumerate(problem.times) if time]
    while waiting:
        group = [j for j, time in waiting if not 3 * time < 2 * waiting[0][1]]
        sums.append(_euler(problem, line, group, places))
        del waiting[: len(group)]
    with working(bits_for(places) + max(part.bits() for part in sums)):
        return sum(sums, arb(0))


def _euler(problem: Problem, line: Line, group: list[int], places: int) -> arb:
    """The sum over one group of times, with an error of about 10**-places of the transform's size."""
    middle = (problem.times[group[0]] + problem.times[group[-1]]) / 2
    with working(64):
        half_period = size(middle)
        offset = (line.scale + places * math.log(10) / 2 / half_period).mid()
        lost = float(offset * size(problem.times[group[0]])) / math.log(10)  # To the factor exp(c t).
        plain = int(max(1.15 * (places + lost), float(line.height * half_period) / math.pi))
        averaged = int((1.15 if len(group) == 1 else 2.1) * (places + lost))
        guard = guard_bits(line.centre * half_period) + len(problem.times) + 20
    with working(bits_for(places + int(lost)) + guard):
        abscissa, step = line.centre + offset, arb.pi() / ball(middle).real
        phases = [ball(problem.times[j] / middle) for j in group]
        growths = [(abscissa * ball(problem.times[j])).exp() for j in group]
        total = arb(0)
        for k, weight in enumerate(tracked("nodes", _weights(plain, averaged), plain + averaged)):
            values = problem.expansion(problem.sample(acb(abscissa, k * step)))
            terms = (values[j] * g * (k * phase).exp_pi_i() for j, g, phase in zip(group, growths, phases, strict=True))
            total += weight * sum(terms, acb(0)).real
        return total * step / arb.pi()


def _weights(plain: int, averaged: int) -> Iterator[arb]:
    """The trapezoid rule's 1/2, 1, 1, ..., and then the upper tails of a binomial law."""
    yield arb(1) / 2
    yield from repeat(arb(1), plain - 1)
    tail, binomial = fmpz(2) ** averaged, fmpz(1)
    for k in range(averaged):
        tail, binomial = tail - binomial, binomial * (averaged - k) // (k + 1)
        yield arb((tail, -averaged))


def _initial_value(problem: Problem, digits: int) -> arb:
    """What the last term adds at the instant that its delay ends: the limit of z c(z), seen from very far out."""
    bits = bits_for(digits + 2 * TIE_PLACES)
    reach = max(8_192, 4 * bits)
    with working(bits):
        points = (acb(arb((1, n * reach))) for n in (1, 2))
        near, far = (point * problem.expansion(problem.sample(point))[-1] for point in points)
        if far.abs_upper() <= near.abs_lower() * arb((1, -reach // 256)):
            return arb(0)
        if abs(far - near) < abs(far) * arb((1, 30 - bits)):
            return arb(far.real) + plus_or_minus(abs(far - near))
    raise InversionError("at this time the inverse has an impulse, is unbounded, or nears its limit too slowly to tell")
