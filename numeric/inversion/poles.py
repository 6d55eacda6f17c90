"""Poles that are too faint to show on Bromwich's line, and that exp(p t) still makes large.

A pole is faint where the transform has faded on the way to it, or where it belongs to a small term. So a pole is
measured here against its own surroundings. The ratio F(z + d)/F(z) has no scale: each zero or pole of F gives it a
residue of about d, however small F is there.

With those of `analyticity`, the tests that a line must pass, and what each sees, are:

- the roots of an expression's polynomials: any root, however faint;
- Cauchy's theorem on the line: a singularity down to 1e-40 of the transform's size there, or twelve digits past those
  asked for, but never past 1e-100;
- the same for the ratio of each other divisor D in an expression: any zero of D, however small the term it divides;
- the same for the ratio of F, and then on further lines, where F fades by 25 digits within 1e13/t: a pole that is
  faint only because F is small there;
- changes of sign along the real axis, up to 1e19/t: a real pole of F, of 1/D, or of a special function in F;
- for a function, divided differences along the real axis, up to 8,000/t: a simple real pole down to about 1e-100 of a
  term that hides it.

A zero of a divisor counts as a pole even where the numerator cancels it, which costs p t / 2.3 digits.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import pairwise
from time import thread_time

from flint import acb, arb, fmpq

from numeric import limits
from numeric.arithmetic.precision import working
from numeric.errors import InversionError
from numeric.inversion.analyticity import Line, cleared, guard_bits, is_smooth_far_up, log10
from numeric.inversion.sampling import Sampler
from numeric.running.progress import tracked

_BITS = 160
_OCTAVES = 60  # From the first line to 2e19 over the time.
_HALVINGS_COMPARED = 10
_FAINT_NODES = 240
_FAINT_INTERVALS = 4  # From twice the line's scale to 8,000 over the time.
_AGREEMENT = fmpq(1, 10**8)
_RATIO_PLACES = 20
_FADED_DIGITS = 25
_FADING_OCTAVES = range(-6, 40)  # To 1e12 times the line's scale, over which 1/z**2 does not count as fading.
_MOST_LINES = 12


def rightmost_real_pole(samplers: Iterable[Sampler], centre: arb, scale: arb) -> arb:
    """The furthest pole beyond centre + scale at which one of these changes sign; failing that, the centre."""
    with working(_BITS + guard_bits(centre / scale)):
        points = [(centre + scale * arb(2) ** (arb(j) / 2)).mid() for j in range(2 * _OCTAVES)]
        found = [centre]
        for sample in samplers:
            rows = [sample(acb(point)) for point in points]
            for place, column in enumerate(zip(*rows, strict=True)):
                signed = [(x, sign) for x, value in zip(points, column, strict=True) if (sign := _sign(value))]
                changes = [(low, high) for (low, a), (high, b) in pairwise(signed) if a != b]
                poles = (_pole(_column(sample, place), *ends, scale) for ends in reversed(changes))
                found.append(next((pole for pole in poles if pole is not None), centre))
        return max(found)


def _column(sample: Sampler, place: int) -> Callable[[arb], acb]:
    return lambda x: sample(acb(x))[place]


def _sign(value: acb) -> int:
    """0 if it has none, or is not real."""
    if not abs(value.real) > abs(value.imag) * 2**64:
        return 0
    return 1 if value.real > 0 else -1


def _pole(function: Callable[[arb], acb], low: arb, high: arb, scale: arb) -> arb | None:
    """Bisect a change of sign. It is a pole if the function grows towards it, and otherwise a zero or a cut."""
    ends, sizes = [(low, function(low)), (high, function(high))], []
    for _ in range(guard_bits((high - low) / scale) + 3 * _HALVINGS_COMPARED):
        middle = ((ends[0][0] + ends[1][0]) / 2).mid()
        if not (value := function(middle)).is_finite():
            return middle
        ends[0 if _sign(value) == _sign(ends[0][1]) else 1] = middle, value
        sizes.append(min(end.abs_upper() for _, end in ends))
    return middle if sizes[-1] > 8 * sizes[-_HALVINGS_COMPARED] else None


def faint_real_pole(sample: Sampler, centre: arb, scale: arb) -> arb:
    """The furthest simple pole that a larger term hides, down to 1e-100 of that term; failing that, the centre.

    On an interval [x, 4x], the divided difference of F over n Chebyshev nodes damps what is singular at 0 or beyond by
    3**-n, but not a pole p inside. If p is all that remains, the differences of F, z F and z**2 F are as 1, p and p**2.
    """
    found, deadline = centre, thread_time() + limits.INVERSION_PATIENCE
    with working(2 * _FAINT_NODES + guard_bits(centre / scale)):
        places = [(5 + 3 * arb(fmpq(j, _FAINT_NODES)).cos_pi()) / 2 for j in range(_FAINT_NODES + 1)]
        for start in [(2 * scale * 4**j).mid() for j in range(_FAINT_INTERVALS)]:
            differences = [arb(0)] * 3
            for j, u in enumerate(tracked("real nodes", places)):
                if thread_time() > deadline:  # At this precision, mpmath's besselk takes a second for each node.
                    return found
                term = (-1) ** j * (2 if 0 < j < _FAINT_NODES else 1) * sample(acb(centre + start * u))[0].real
                differences = [total + term * u**k for k, total in enumerate(differences)]
            first, second, third = differences
            if 1 < (place := second / first) < 4 and abs(third / second - place) < _AGREEMENT:
                found = (centre + start * place).mid()
    return found


def ratios(sample: Sampler, scale: arb) -> Sampler:
    """F(z + d)/F(z), which is analytic just where F is analytic and has no zero."""
    step = (scale / 1024).mid()
    return lambda point: [a / b for a, b in zip(sample(point.mid() + step), sample(point), strict=True)]


def cleared_of_zeros(divisors: Iterable[Sampler], line: Line) -> Line | None:
    """The line, with the height that these need, if none of them has a zero on its right.

    A divisor that oscillates far up cannot be tested in this way, and is left to the test of the whole.
    """
    height = line.height
    for divisor in divisors:
        ratio = ratios(divisor, line.scale)
        if is_smooth_far_up(ratio, line.centre, line.scale):
            if (own := cleared(ratio, line.centre, line.scale, _RATIO_PLACES)) is None:
                return None
            height = max(height.mid(), own.height.mid())
    return Line(line.centre, line.scale, height)


def is_clear_where_faded(sample: Sampler, line: Line, places: int) -> bool:
    """Whether the transform has no pole out where it is too small for the test on this line to see one.

    If its ratio is analytic it has none. If not, that may be a zero's doing, so a line further out decides.
    """
    scale = line.scale
    for _ in range(_MOST_LINES):
        further = _before_fading(sample, line.centre, scale)
        if further is None or cleared(ratios(sample, scale), line.centre, scale, _RATIO_PLACES):
            return True
        if not cleared(sample, line.centre, further, places):
            return False
        scale = further
    raise InversionError("far to the right, where it is very small, the transform has a zero or a pole out of reach")


def _before_fading(sample: Sampler, centre: arb, scale: arb) -> arb | None:
    """The scale of a line short of which the transform keeps within 25 digits of its size here; None if all do."""
    with working(_BITS + guard_bits(centre / scale)):
        scales = [(scale + scale * arb((1, octave))).mid() for octave in _FADING_OCTAVES]
        here = sample(acb(centre + scale))
        for nearer, further in pairwise(scales):
            if any(log10(b / a) < -_FADED_DIGITS for a, b in zip(here, sample(acb(centre + further)), strict=True)):
                return nearer
    return None
