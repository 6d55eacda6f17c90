"""`invert`: residues for a rational transform, and Bromwich's line for any other."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, TypeAlias, overload

from sympy import Expr, S, Tuple

from numeric.arithmetic.inputs import Number, nonnegative, significant_digits
from numeric.arithmetic.lists import each
from numeric.arithmetic.precision import DEFAULT_DIGITS, Outcome, steadily
from numeric.arithmetic.result import Result
from numeric.errors import InputError, InversionError, PrecisionError
from numeric.evaluation.compiled import rational
from numeric.inversion.analyticity import GrowthError
from numeric.inversion.bromwich import Problem, estimated_inverse
from numeric.inversion.delays import Delayed, by_size
from numeric.inversion.expressions import (
    UnorderedError,
    divisors,
    in_exponentials,
    read,
    singularities,
    size,
    special_calls,
)
from numeric.inversion.ranges import kinks, without_ranges
from numeric.inversion.rational import can_be_certified, certified_inverse
from numeric.inversion.sampling import of_expressions, of_function

_PLANNING_BITS = 128

Transform: TypeAlias = Expr | Callable[[Any], Any]


@overload
def invert(transform: Transform, at: Number, digits: int = ...) -> Result: ...  # type: ignore[overload-overlap]
@overload
def invert(transform: Transform, at: Iterable[Number], digits: int = ...) -> list[Result]: ...
def invert(transform: Transform, at: Any, digits: int = DEFAULT_DIGITS) -> Any:
    """The real function whose Laplace transform is given, at a time or a list of times; at a jump, its right limit.

    A SymPy expression in one variable may hold delays. A callable takes and returns mpmath numbers, and must be
    free of them. The result is certified if the transform is a rational expression, with or without delays.
    Otherwise its error is an estimate, and if no estimate can be trusted, `InversionError` says why.

    >>> from sympy import exp, sqrt, symbols
    >>> theta = symbols("theta")
    >>> invert(exp(-theta) / (theta * (theta + 1)), "1.5", digits=25)
    <0.3934693402873665763962005 +/- 5e-26, certified>
    >>> invert(1 / sqrt(theta**2 + 1), 100)
    <0.019985850304223122424 +/- 5e-22, estimated>
    """
    times, digits = each(lambda at: rational(nonnegative("at", at)), {"at": at}), significant_digits(digits)
    if not (isinstance(transform, Expr) or callable(transform)):
        raise InputError("the transform must be a SymPy expression or a function of one mpmath number")
    if isinstance(transform, Expr):
        at_time = partial(_invert_expression, _explained(partial(read, transform)), digits=digits)
    else:
        at_time = partial(_invert_function, transform, digits=digits)

    def inverse(time: Expr) -> Result:
        try:
            return _explained(partial(at_time, time))
        except InversionError as error:
            if time is times:
                raise
            raise InversionError(f"at time {time}: {error}") from error

    return each(inverse, {"time": times})


def _explained(compute: Callable[[], Outcome]) -> Outcome:
    """Whatever goes wrong in a user's transform becomes a refusal that names it."""
    try:
        return steadily(compute, _PLANNING_BITS)
    except (InputError, InversionError, Warning):
        raise
    except (PrecisionError, NotImplementedError) as error:
        raise InversionError(str(error)) from error
    except Exception as error:
        raise InversionError(f"the transform could not be evaluated: {type(error).__name__}: {error}") from error


def _invert_function(function: Callable[[Any], Any], time: Expr, digits: int) -> Result:
    if not time:
        raise InversionError("the value at time 0 is a limit, which needs a SymPy expression")
    problem = Problem(of_function(function, size(time)), list, [time], is_black_box=True)
    return estimated_inverse(problem, size(time), digits)


def _invert_expression(transform: Expr, time: Expr, digits: int) -> Result:
    try:
        return _invert_series(transform, time, digits)
    except UnorderedError:  # Only now, since the exponentials cancel where a hyperbolic function is small.
        return _invert_series(in_exponentials(transform), time, digits)


def _invert_series(transform: Expr, time: Expr, digits: int) -> Result:
    series = Delayed.of(transform, time)
    if can_be_certified(series) and (result := certified_inverse(series, time, digits)) is not None:
        return result
    try:
        return _on_a_line(series, time, digits)
    except GrowthError:  # What looked like a delay may only offset the growth of another factor.
        return _on_a_line(Delayed.whole(transform), time, digits)


def _on_a_line(series: Delayed, time: Expr, digits: int) -> Result:
    lags, ingredients = series.lags(time), series.ingredients()
    times = [time - lag for lag in lags]
    whole, ends = Tuple(*ingredients), kinks([*series.top.values()], [*series.loop.values()], time)
    smooth = without_ranges(ingredients) if ends else None
    problem = Problem(
        of_expressions(ingredients),
        series.expansion(lags),
        times,
        *singularities(whole),
        divisors=[of_expressions([1 / divisor]) for divisor in divisors(whole)],
        calls=[of_expressions([call]) for call in special_calls(whole)],
        kinks=list(ends),
        stand_in=of_expressions(smooth) if smooth else None,
    )
    longest = times[0] if times else S.Zero
    return estimated_inverse(problem, size(longest or min(series.top, key=by_size) or S.One), digits)
