"""The value at a point. That of `risk` takes a curve besides, which is one for all the points of a table."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from numeric.arithmetic.inputs import as_text
from numeric.arithmetic.result import Result
from numeric.bank.blood_bank import RISK, check_inputs, evaluate
from numeric.bank.risk import Polyline, RiskCurve, resolved
from numeric.errors import InputError
from numeric.reference.points import Point

NO_CURVE = "risk needs a curve: give --risk FILE, linear or ramp"


@dataclass(frozen=True)
class Curve:
    """A risk curve that has been read, and can be sent to a worker."""

    function: Any
    text: str
    """An illustration's name, `age:risk` for each point, or a formula. It tells the curve from any other."""


def curve_of(risk: RiskCurve | None) -> Curve | None:
    if risk is None:
        return None
    function = resolved(risk)
    if isinstance(function, Polyline):
        points = zip(function.ages, function.risks, strict=True)
        return Curve(function, ",".join(f"{as_text(age)}:{as_text(chance)}" for age, chance in points))
    if isinstance(function, str) or hasattr(function, "as_coeff_Mul"):
        return Curve(function, str(function))
    raise InputError(
        "reference values need a risk curve whose own values are certain: "
        "a name, a file, points or a SymPy expression, and not a function"
    )


def check_point(point: Point) -> None:
    check_inputs(RISK if point["quantity"] == RISK.name else point["quantity"], point)


def value_at(point: Point, digits: int, curve: Curve | None) -> Result:
    if point["quantity"] != RISK.name:
        return evaluate(point["quantity"], point, digits)
    if curve is None:
        raise InputError(NO_CURVE)
    _, bank, _ = check_inputs(RISK, point)
    return bank.risk(curve.function, digits)
