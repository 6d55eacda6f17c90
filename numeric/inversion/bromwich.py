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
from numeric.inversion.poles import cleared_of_zeros, faint_real_pole, is_clear_where_faded, rightmost_real_pole
from numeric.inversion.sampling import Sampler
from numeric.inversion.settling import TIE_PLACES, converged
from numeric.running.progress import tracked

_FIRST_SCALE = fmpq(1637, 100)  # Over the time. No round number, at which a pole might lie.
_HEIGHT_IN_REACHES = 32
_MOST_NODES = 50_000  # For the average beside a kink.
_FEWEST_PLACES_TESTED, _MOST_PLACES_TESTED = 40, 100


@dataclass(frozen=True)
class Problem:
    """The sum over j of the inverse of c_j at times[j]. The times fall, and the last may be 0."""

    sample: Sampler
    expansion: Expansion
    times: list[Expr]
    singularities: Sequence[acb] = ()
    all_known: bool = False
    divisors: Sequence[Sampler] = ()
    """The reciprocals of the functions at whose zeros there may be further singularities."""
    calls: Sequence[Sampler] = ()
    """The special functions in it, which may have poles of their own."""
    is_black_box: bool = False
    """Whether it has no parts to look at, so that a small term can hide a pole."""
    kinks: Sequence[Expr] = ()
    """The times after 0 at which the inverse of a c_j may not be analytic."""
    stand_in: Sampler | None = None
    """Where there are kinks, a function that has none, and is singular wherever the transform is."""

    @property
    def tested(self) -> Sampler:
        return self.stand_in or self.sample

    @property
    def oscillates(self) -> bool:
        """Whether what is tested still holds the delays of its kinks."""
        return bool(self.kinks) and self.stand_in is None


def estimated_inverse(problem: Problem, unit: arb, digits: int) -> Result:
    """Find a line that passes the tests, and sum on it. `unit` is a time that is typical of the transform."""
    centre = _centre(problem)
    check_growth(problem.sample, centre, unit)
    jump = _initial_value(problem, digits) if problem.times and problem.times[-1] == 0 else arb(0)
    if not any(problem.times):
        if jump.is_zero():
            return Result(Decimal(0), Decimal(0), digits, Decimal(0), False)
        return converged(lambda _: jump, log10(jump), digits)
    if not problem.oscillates:
        check_smoothness(problem.tested, centre, unit)
    if not problem.all_known:
        centre = rightmost_real_pole([problem.tested, *problem.divisors, *problem.calls], centre, _FIRST_SCALE / unit)
    if problem.is_black_box:
        centre = faint_real_pole(problem.sample, centre, _FIRST_SCALE / unit)
    for attempt, scale in enumerate(_scales(problem, centre, unit, digits)):
        if attempt == 1 and not problem.oscillates:
            check_closely(problem.tested, centre, unit)
        if (result := _on_line(problem, centre, scale, jump, digits)) is not None:
            return result
    raise InversionError(
        "the transform has a singularity or a cut that no contour within the limit has on its left "
        f"(about {limits.INVERSION_REACH} from the origin, over the time), or it hides a delay"
    )


def _on_line(problem: Problem, centre: arb, scale: arb, jump: arb, digits: int) -> Result | None:
    """None if the line fails the test, or would have to be followed too far up."""
    places = _places_tested(digits)
    line = cleared(problem.tested, centre, scale, places)
    if line is not None and not problem.all_known:
        line = cleared_of_zeros(problem.divisors, line)
        if line is not None and not is_clear_where_faded(problem.tested, line, _FEWEST_PLACES_TESTED):
            return None
    while line is not None and line.height * size(problem.times[0]) < _HEIGHT_IN_REACHES * limits.INVERSION_REACH:
        typical = _typical(problem, line)
        result = converged(partial(_total, problem, line, jump), typical, digits)
        # A small inverse can be changed by fainter singularities than the test has looked for.
        wanted = min(digits + 10 + int(typical) - result.real.adjusted(), _MOST_PLACES_TESTED)
        if wanted <= places:
            return result
        places, summed_past, line = wanted, line.height, cleared(problem.tested, centre, scale, wanted)
        if line is not None and line.height <= summed_past:
            return result
    return None


def _places_tested(digits: int) -> int:
    return min(max(digits + 12, _FEWEST_PLACES_TESTED), _MOST_PLACES_TESTED)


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
    if problem.oscillates:  # The test passes only where exp(-z kink) has faded.
        scale = max(scale, (_places_tested(digits) * math.log(10) / min(size(k).mid() for k in problem.kinks)).mid())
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
    """Times within a factor of 3/2 share their nodes, unless there are kinks."""
    sums, waiting = [jump], [(j, size(time)) for j, time in enumerate(problem.times) if time]
    while waiting:
        group = [j for j, time in waiting if not 3 * time < 2 * waiting[0][1]]
        group = group[:1] if problem.kinks else group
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
        gap = _gap(problem.kinks, middle)
        guard = guard_bits(line.centre * half_period) + len(problem.times) + 20
    with working(bits_for(places + int(lost)) + guard):
        abscissa, step = line.centre + offset, arb.pi() / ball(middle).real
        phases = [ball(problem.times[j] / middle) for j in group]
        growths = [(abscissa * ball(problem.times[j])).exp() for j in group]
        total = arb(0)
        tail = _gaussian_tails(places + lost, gap) if problem.kinks else list(_binomial_tails(averaged))
        for k, weight in enumerate(tracked("nodes", [arb(1) / 2, *repeat(arb(1), plain - 1), *tail])):
            values = problem.expansion(problem.sample(acb(abscissa, k * step)))
            terms = (values[j] * g * (k * phase).exp_pi_i() for j, g, phase in zip(group, growths, phases, strict=True))
            total += weight * sum(terms, acb(0)).real
        return total * step / arb.pi()


def _gap(kinks: Sequence[Expr], time: Expr) -> float:
    """The distance to the nearest kink, over the time, or 1/2 if that is less."""
    return min([0.5, *(float(abs(ball(kink / time - 1)).mid()) for kink in kinks)])


def _gaussian_tails(digits: float, gap: float) -> list[arb]:
    """Weights that fall from 1 to 0 slowly enough to average out a kink, whose terms turn by pi gap at each step.

    The tails of a normal law with deviation s damp those terms by exp(-(s pi gap)**2 / 2).
    """
    deviations = math.sqrt(2 * digits * math.log(10))
    if 2 * deviations**2 > _MOST_NODES * math.pi * gap:
        raise InversionError(
            "this time is at or too near the end of a law's bounded range, or a sum of such ends, "
            "where the inverse has a kink that cannot be taken out"
        )
    deviation = deviations / (math.pi * gap)
    half, width = math.ceil(deviations * deviation), arb(deviation * math.sqrt(2))
    return [(k / width).erfc() / 2 for k in range(-half, half)]


def _binomial_tails(averaged: int) -> Iterator[arb]:
    """The weights of Euler's average, which follow the trapezoid rule's 1/2, 1, 1, ..."""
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
