"""Risk curves J: the probability of an adverse outcome, by the age of the unit in days.

The paper gives no values for its Figure 6. The two curves here are illustrations on a scale
from 0 to 1, not clinical estimates.
"""

from __future__ import annotations

import os
import sys
from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from flint import fmpq

from numeric.arithmetic.inputs import as_text, exact, nonnegative
from numeric.arithmetic.plain import of_mpmath
from numeric.errors import InputError, quoted

RiskCurve: TypeAlias = "str | PathLike[str] | Iterable[Any] | Callable[[Any], Any]"

ILLUSTRATIONS: dict[str, Callable[[fmpq], fmpq]] = {
    "linear": lambda age: min(age / 42, fmpq(1)),
    "ramp": lambda age: min(max((age - 14) / 14, fmpq(0)), fmpq(1)),
}


@dataclass(frozen=True)
class Polyline:
    """Straight lines between given points. It is not extended beyond them."""

    ages: list[fmpq]
    risks: list[fmpq]

    def __call__(self, age: Any) -> fmpq:
        age = exact("age", age)
        if not self.ages[0] <= age <= self.ages[-1]:
            raise InputError(
                f"the risk curve covers ages {as_text(self.ages[0])} to {as_text(self.ages[-1])}, but is needed "
                f"at {as_text(age)}"
            )
        right = min(bisect_right(self.ages, age), len(self.ages) - 1)
        (a, b), (low, high) = self.ages[right - 1 : right + 1], self.risks[right - 1 : right + 1]
        return fmpq(low + (high - low) * (age - a) / (b - a))


@dataclass(frozen=True)
class _Function:
    """A user's function. It gets the age as a `Fraction`, or as a float if, like NumPy's, it can take none."""

    function: Callable[[Any], Any]

    def __call__(self, age: Fraction) -> Any:
        try:
            value = self.function(age)
        except InputError:
            raise
        except (AttributeError, TypeError, ValueError):
            return self._in_floats(age)
        return _as_float(value) if of_mpmath(value) else value

    def _in_floats(self, age: Fraction) -> Any:
        """The age is rounded, so the value is never taken to be exact."""
        try:
            return _as_float(self.function(float(age)))
        except InputError:
            raise
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
            raise InputError(f"the risk curve fails at age {as_text(exact('age', age))}: {error}") from error


def _as_float(value: Any) -> Any:
    """mpmath's further digits are dropped, since a float in the function would make them wrong and leave no trace."""
    value = value[()] if getattr(value, "ndim", None) == 0 else value
    if getattr(value, "imag", 0):
        raise InputError(f"the risk curve must return a real number, but returned {quoted(value)}")
    if of_mpmath(value) and value.context.prec < sys.float_info.mant_dig:
        raise InputError("the risk curve computes in mpmath with fewer than 15 digits; raise mp.dps")
    is_numpy_float = hasattr(value, "dtype") and value.dtype.kind == "f"  # It may be shorter than a double.
    return value if is_numpy_float else float(value)


def read_curve(path: Path) -> Polyline:
    """A table with the columns `age` and `risk`."""
    from numeric.files.sheets import read_sheet

    columns = {"age": ("age", "days", "day", "x"), "risk": ("risk", "j", "probability", "value")}
    rows = read_sheet(path, columns, required=("age", "risk"), numbers=("age", "risk"), time_unit="day")
    return _through(((row.cells["age"], row.cells["risk"], row.blamed()) for row in rows), f"{path}: ")


def from_points(points: Any) -> Polyline:
    """Pairs of age and risk, a mapping from age to risk, or a table with the columns `age` and `risk`."""
    if hasattr(points, "keys"):
        names = {str(key).lower(): key for key in points.keys()}  # noqa: SIM118 (a pandas Series iterates over values)
        is_table = {"age", "risk"} <= names.keys()
        if hasattr(points, "columns") and not is_table:
            raise InputError("a risk curve's table must have the columns age and risk")
        points = zip(points[names["age"]], points[names["risk"]], strict=True) if is_table else points.items()
    try:
        pairs = [(point["age"], point["risk"]) if isinstance(point, Mapping) else point for point in points]
        return _through([(age, risk, nullcontext()) for age, risk in map(_not_text, pairs)])
    except InputError:
        raise
    except (TypeError, ValueError, KeyError):
        raise InputError("a risk curve's points must be (age, risk) pairs, such as [(0, 0), (42, 0.1)]") from None


def _not_text(pair: Any) -> Any:
    return () if isinstance(pair, str | bytes) else pair


def _through(given: Iterable[tuple[Any, Any, AbstractContextManager[Any]]], source: str = "") -> Polyline:
    """Each point comes with the context that says where a fault in it lies."""
    points: dict[fmpq, fmpq] = {}
    for typed_age, typed_risk, blamed in given:
        with blamed:
            age, risk = nonnegative("age", typed_age), nonnegative("risk", typed_risk)
            if risk > 1:
                raise InputError(f"risk must be a probability, but is {quoted(typed_risk)}")
            if points.setdefault(age, risk) != risk:
                raise InputError(f"age {as_text(age)} has two different risks")
    if len(points) < 2:
        raise InputError(f"{source}a risk curve needs at least two points")
    return Polyline(sorted(points), [points[age] for age in sorted(points)])


def resolved(curve: RiskCurve) -> Any:
    """Read a curve, so that a file is read, and a warning is given, only once."""
    if isinstance(curve, str | PathLike):
        if curve in ILLUSTRATIONS:
            return curve
        if not os.path.exists(curve):  # noqa: PTH110 (it is False, not an error, for a name that no file can have)
            raise InputError(f"the risk curve {quoted(curve)} is not a file, nor one of {', '.join(ILLUSTRATIONS)}")
        return read_curve(Path(curve))
    if isinstance(curve, Polyline | _Function | type):
        return curve
    if hasattr(curve, "free_symbols"):
        from sympy import Basic, Sum

        from numeric.evaluation.constants import as_typed

        if isinstance(curve, Basic) and not isinstance(curve, Iterable):
            return as_typed(curve, keep=(Sum,))
    elif callable(curve):
        return _Function(curve)
    return from_points(curve) if isinstance(curve, Iterable) else curve
