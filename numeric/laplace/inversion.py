"""`invert`: the inverse Laplace transform of a researcher's own function, with an error estimate.

Bromwich's integral is moved onto the hyperbola z = scale (1 + sin(iu - pi/4)) and summed by the
trapezoid rule. A singularity left outside the contour would be missed in silence, so the scale
first grows until Cauchy's formula, over the whole contour, reproduces the transform to its
right. The sum is then repeated on other contours and precisions until two of them agree.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import count
from typing import Any

from flint import arb, fmpq
from mpmath import mp
from mpmath.ctx_mp import MPContext
from sympy import Expr, lambdify

from numeric import limits
from numeric.arithmetic.inputs import Number, nonnegative, significant_digits
from numeric.arithmetic.precision import DEFAULT_DIGITS, LOCK, bits_for, working
from numeric.arithmetic.real import Real, plus_or_minus
from numeric.arithmetic.result import Result, rounded
from numeric.errors import InputError, InversionError
from numeric.evaluation.compiled import rational
from numeric.laplace.delays import Delayed, z

Vector = Callable[[Any], list[Any]]


def invert(transform: Expr | Callable[[Any], Any], at: Number, digits: int = DEFAULT_DIGITS) -> Result:
    """The real function whose Laplace transform is given, at one time; at a jump, its right limit.

    A SymPy expression in one variable may hold delays. A callable takes and returns mpmath
    numbers, and must be free of them. The result is not certified: its error is an estimate.
    If no estimate can be trusted, `InversionError` says why.

    >>> from sympy import exp, symbols
    >>> theta = symbols("theta")
    >>> print(invert(exp(-theta) / (theta * (theta + 1)), "1.5", digits=25))
    0.3934693402873665763962005
    """
    time, digits = nonnegative("at", at), significant_digits(digits)
    with LOCK, mp.workprec(53):
        try:
            if isinstance(transform, Expr):
                return _invert_expression(Delayed.of(transform), rational(time), digits)
            if not callable(transform):
                raise InputError("the transform must be a SymPy expression or a function of one mpmath number")
            if not time:
                raise InversionError("the value at time 0 is a limit, which needs a SymPy expression")
            return _converged(_Problem(mp, lambda point: [_call(transform, point)], list, [rational(time)]), digits)
        except (InputError, InversionError):
            raise
        except Exception as error:
            raise InversionError(f"the transform could not be evaluated: {type(error).__name__}: {error}") from error


def _call(transform: Callable[[Any], Any], point: Any) -> Any:
    bits, value = mp.prec, transform(point)
    if isinstance(value, float | complex):
        raise InversionError("the function returns machine floats; compute it with mpmath")
    if mp.prec != bits:
        raise InversionError("mpmath's precision was changed while the function ran")
    return mp.convert(value)


def _invert_expression(transform: Delayed, time: Expr, digits: int) -> Result:
    delays = transform.delays(time)
    context = MPContext()  # Private, so that no other thread's precision can reach it.
    names = {name: getattr(context, name) for name in dir(context) if not name.startswith("_")}
    function = lambdify(z, transform.ingredients(), [names, "mpmath"], cse=True, docstring_limit=0)
    jump = context.zero
    if delays and delays[-1] == time:
        expansion = transform.expansion(delays)
        jump = _initial_value(context, lambda point: expansion(function(point))[-1], digits + 60)
        delays.pop()
    if transform.has_ended(time) or (not delays and not jump):
        return Result(Decimal(0), Decimal(0), digits, Decimal(0), certified=False)
    roots = transform.singularities()
    all_known = all(part.is_rational_function(z) for part in transform.ingredients())
    centre = max((root.real for root in roots), default=0) if all_known else 0
    times = [time - lag for lag in delays]
    return _converged(_Problem(context, function, transform.expansion(delays), times, jump, roots, centre), digits)


def _initial_value(context: Any, coefficient: Callable[[Any], Any], places: int) -> Any:
    """What a term adds at the instant that its delay ends: the limit of z F(z), seen from very far out."""
    with context.workdps(16 * places):
        near, far = (point * coefficient(point) for point in (context.mpf(10) ** (n * places) for n in (3, 6)))
        if abs(far) <= abs(near) * context.mpf(10) ** (-places // 4):
            return context.zero
        if abs(far - near) <= abs(far) * context.mpf(10) ** -places:
            return context.re(far)
    raise InversionError("the inverse has an impulse at this time, or a limit that could not be established")


@dataclass(frozen=True)
class _Problem:
    """The sum over j of the inverse of coefficient j at times[j], plus a jump known to 60 spare digits."""

    context: Any
    ingredients: Vector
    coefficients: Vector
    times: list[Expr]
    jump: Any = 0
    singularities: Sequence[complex] = ()
    centre: float = 0
    """Where the contour is centred. Like the scale, it affects the cost and not the value."""


def _converged(problem: _Problem, digits: int) -> Result:
    """Sum on ever finer contours, until the disagreement of the last two no longer affects the rounding."""
    context, centre = problem.context, problem.centre
    longest = context.mpf(problem.times[0].evalf(20)) if problem.times else context.one
    reach = max([4 / longest, *(7 * (root.real - centre + abs(root.imag)) for root in problem.singularities)])
    scale = (
        _enclosing_scale(context, lambda z: problem.ingredients(z + centre), reach, longest, digits)
        if problem.times
        else 0
    )
    previous, spare = None, 10
    for attempt in count():
        places = digits + spare
        wider = max(scale, places / longest / 3) * (1 + context.mpf(attempt % 2) / 8)
        with context.workdps(places + int(wider * longest / 7) + 10):
            total, noise = _bromwich(problem, wider, places) if problem.times else (0, 0)
            total += context.mpf(problem.jump)
            noise += abs(problem.jump) * context.mpf(10) ** -(digits + 60)
            known = int(context.log10(abs(total) / (noise + context.eps * abs(total)))) if total else 0
        with working(bits_for(places)):
            sign, mantissa, exponent, _ = total._mpf_
            current = arb(int(mantissa)) * (-1) ** sign * arb(2) ** exponent
            if previous is not None and known > digits:
                ball = Real.of(current + plus_or_minus(10 * abs(current - previous)))
                if result := rounded((ball,), digits):
                    return _estimated(result)
                if closer := rounded((ball,), digits + 40):  # A tie, as far as can be seen.
                    tie = _estimated(rounded((Real(fmpq(*closer.real.as_integer_ratio())),), digits))
                    error = Decimal((0, (6,), int(tie.real.as_tuple().exponent) - 1))
                    return Result(tie.real, tie.imag, digits, error, False)
            previous = current
        if known <= digits and spare >= limits.INVERSION_SPARE_DIGITS:
            raise InversionError(f"the inverse cannot be told from 0 at the limit of {spare} extra digits")
        if attempt > 16:
            break
        spare = min(3 * spare, limits.INVERSION_SPARE_DIGITS) if known < 3 else spare + max(digits - known, 0) + 20
    raise InversionError("different contours give different values; the transform is not analytic between them")


def _estimated(result: Result | None) -> Result:
    assert result is not None, "an exact number always rounds"
    return Result(result.real, result.imag, result.digits, result.error_bound, False)


def _hyperbola(context: Any, scale: Any, u: Any) -> tuple[Any, Any]:
    """A point of the contour, and dz/du over i."""
    grow, size = context.exp(u), scale / context.sqrt(8)
    cosh, sinh = size * (grow + 1 / grow), size * (grow - 1 / grow)
    return context.mpc(scale - cosh, sinh), context.mpc(cosh, sinh)


def _bromwich(problem: _Problem, scale: Any, places: int) -> tuple[Any, Any]:
    """The trapezoid rule, its step halved until it has settled; and the rounding noise of its terms."""
    context = problem.context
    times = [context.mpf(time.evalf(context.dps)) for time in problem.times]

    def term(u: Any) -> Any:
        point, speed = _hyperbola(context, scale, u)
        point += problem.centre
        values = problem.coefficients(problem.ingredients(point))
        return speed * context.fsum(value * context.exp(point * t) for value, t in zip(values, times, strict=True))

    step = context.one / 4
    terms = [term(context.zero) / 2]
    end = context.acosh(2 + 4 * places / (scale * times[-1]))
    while (len(terms) - 1) * step < end or abs(terms[-1]) > context.eps * max(map(abs, terms)):
        terms.append(term(len(terms) * step))
    intervals, total = len(terms) - 1, context.fsum(terms).real * step
    # Halving the step doubles the correct digits, so three quarters of them are enough to see.
    largest = max(map(abs, terms))
    tolerance = largest * context.mpf(10) ** (-context.dps * 3 // 4)
    while step * context.dps > 1 / 64:
        step /= 2
        refined = total / 2 + step * context.fsum(term((2 * j + 1) * step).real for j in range(intervals))
        if abs(refined - total) <= tolerance:
            return refined / context.pi, largest * context.eps * 10**6
        intervals, total = 2 * intervals, refined
    raise InversionError("the sum does not settle: the transform is not analytic along the contour, or is noisy")


def _enclosing_scale(context: Any, function: Vector, scale: Any, time: Any, digits: int) -> Any:
    """The first scale, of a geometric sequence, whose contour has every singularity on its left."""
    while scale * time <= limits.INVERSION_REACH:
        if all(_cauchy_holds(context, function, scale, places) for places in (8, min(max(digits, 30), 60) + 15)):
            return scale
        scale *= 3
    advice = "; as a SymPy expression, its delays and square roots would be handled" if context is mp else ""
    raise InversionError(
        "the transform has a singularity or a cut that no contour within the limit encloses, "
        f"or it grows to the left, as a delay does{advice}"
    )


def _cauchy_holds(context: Any, function: Vector, scale: Any, places: int) -> bool:
    """Halve the step while that helps: a pole of high order inside needs it, and one outside is not hidden by it."""
    with context.workdps(2 * places + 20):
        before, step = context.inf, context.one / (places + 4)
        for _ in range(8):
            miss = _cauchy_miss(context, function, context.mpf(scale), step, places)
            if miss <= context.mpf(10) ** -places:
                return True
            if miss == context.inf or abs(miss - before) < miss / 100 or (places > 8 and miss > before / 1000):
                break
            before, step = miss, step / 2
    return False


def _cauchy_miss(context: Any, function: Vector, scale: Any, step: Any, places: int) -> Any:
    """By how much the contour integral of F(z) (1/(z - a) - 1/(z - b)) misses F(b) - F(a), relative to its terms."""
    a, b = 2 * scale, 3 * scale
    at_a, at_b = function(a), function(b)
    if any(abs(context.im(value)) > abs(value) * context.sqrt(context.eps) for value in at_a):
        raise InversionError("the transform is not real on the real axis; invert its two parts separately")
    sums, sizes = [context.zero] * len(at_a), [abs(value) for value in at_a]
    negligible, quiet = context.mpf(10) ** -(places + 3), 0
    for j in range(int(2.4 * (places + 10) / step)):
        point, speed = _hyperbola(context, scale, j * step)
        weight = speed * (a - b) / ((point - a) * (point - b)) * (1 if j else 0.5)
        terms = [weight * value for value in function(point)]
        if j * step < 2:
            sizes = [max(size, abs(term)) for size, term in zip(sizes, terms, strict=True)]
        elif any(not abs(term) <= size * 10**12 for size, term in zip(sizes, terms, strict=True)):
            return context.inf
        sums = [total + term.real for total, term in zip(sums, terms, strict=True)]
        quiet = quiet + 1 if all(abs(term) <= size * negligible for size, term in zip(sizes, terms, strict=True)) else 0
        if quiet * step > 1:
            break
    misses = (total * step / context.pi - right + left for total, left, right in zip(sums, at_a, at_b, strict=True))
    return max((abs(miss) / size for miss, size in zip(misses, sizes, strict=True) if size), default=0)
