"""Risk curves J: the probability of an adverse outcome, by the age of the unit in days.

The paper gives no values for its Figure 6. The two curves here are illustrations on a scale
from 0 to 1, not clinical estimates.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from flint import arb, fmpq

from numeric.arithmetic.inputs import as_fraction, as_text, exact, nonnegative
from numeric.arithmetic.real import UNKNOWN, Real
from numeric.errors import InputError, PrecisionError, quoted

RiskCurve: TypeAlias = "str | PathLike[str] | Callable[[Any], Any]"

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


def read_curve(path: Path) -> Polyline:
    """A table with the columns `age` and `risk`."""
    from numeric.files.sheets import read_sheet

    columns = {"age": ("age", "days", "day", "x"), "risk": ("risk", "j", "probability", "value")}
    points: dict[fmpq, fmpq] = {}
    for row in read_sheet(path, columns, required=("age", "risk"), numbers=("age", "risk")):
        with row.blamed():
            age, risk = nonnegative("age", row.cells["age"]), nonnegative("risk", row.cells["risk"])
            if risk > 1:
                raise InputError(f"risk must be a probability, but is {quoted(row.cells['risk'])}")
            if points.setdefault(age, risk) != risk:
                raise InputError(f"age {as_text(age)} has two different risks")
    if len(points) < 2:
        raise InputError(f"{path}: a risk curve needs at least two points")
    return Polyline(sorted(points), [points[age] for age in sorted(points)])


def resolved(curve: RiskCurve) -> Any:
    """Read a curve that is given as a file, so that it is read only once."""
    if isinstance(curve, str | PathLike) and curve not in ILLUSTRATIONS:
        if not Path(curve).exists():
            raise InputError(f"the risk curve {quoted(curve)} is not a file, nor one of {', '.join(ILLUSTRATIONS)}")
        return read_curve(Path(curve))
    return curve


def as_function(curve: RiskCurve) -> Callable[[fmpq], Real]:
    """J as a function of an exact age, at the current precision."""
    function = resolved(curve)
    if isinstance(function, str):
        return lambda age: Real(ILLUSTRATIONS[function](age))
    if hasattr(function, "free_symbols"):
        if len(function.free_symbols) > 1:
            raise InputError("a risk curve in SymPy must have one variable, the age")
        return lambda age: _from_sympy(function, age)
    if not callable(function):
        raise InputError("the risk curve must be a name, a file, a SymPy expression or a function")
    return lambda age: _enclosed(function(as_fraction(age)))


def _enclosed(value: Any) -> Real:
    if hasattr(value, "free_symbols"):
        return _from_sympy(value, fmpq(0))
    if hasattr(value, "_mpf_"):
        raise InputError(
            "the risk curve returned an mpf, whose error is unknown; return SymPy, an arb or an exact number"
        )
    return Real.of(value if isinstance(value, arb) else exact("the risk curve's value", value))


def _from_sympy(expression: Any, age: fmpq) -> Real:
    from sympy import Sum, oo

    from numeric.evaluation.point import Point, without_floats

    if expression.has(oo) and expression.has(Sum):
        raise InputError("the risk curve has an infinite sum, whose value cannot be certified")
    try:
        return Real.of(Point(dict.fromkeys(expression.free_symbols, age))(without_floats(expression)))
    except PrecisionError:
        return UNKNOWN
    except (NotImplementedError, ValueError, TypeError, ZeroDivisionError) as error:
        raise InputError(f"the risk curve cannot be evaluated at age {as_text(age)}: {error}") from None
