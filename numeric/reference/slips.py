"""The slips that any port of the formulas may make, and the values that they give."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from numeric.arithmetic.inputs import as_text
from numeric.errors import InputError, PrecisionError
from numeric.reference.digits import Written, written
from numeric.reference.points import CATALOGUE, Point, number
from numeric.reference.values import Curve, value_at

SLIPS = {
    "percentage": "the values are off by a factor of 100; only percentages need (%) in their header",
    "complement": "the values are 1 minus the true ones",
    "rates-exchanged": "the values are those with supply and demand exchanged",
    "whole-shelf-life": "the values are those with gamma where Stage 2 needs gamma - T, as in (28)",
}


def slipped(point: Point, true: Written, digits: int, curve: Curve | None) -> Iterator[tuple[str, Written]]:
    """Each slip that applies to a point, with its value. Those that need no new computation come first."""
    yield "percentage", true.scaled(2)
    yield "percentage", true.scaled(-2)
    if not true.parts[1] and 0 <= true.parts[0] <= 1:
        yield "complement", true.complement()
    for tag, mistaken in _mistaken_points(point):
        with suppress(InputError, PrecisionError):  # The quantity need not exist there.
            if value := written(str(value_at(mistaken, digits, curve)), digits):
                yield tag, value


def _mistaken_points(point: Point) -> Iterator[tuple[str, Point]]:
    if point.get("demand", point["supply"]) != point["supply"]:
        yield "rates-exchanged", point | {"supply": point["demand"], "demand": point["supply"]}
    if {"shelf_life", "threshold"}.issubset(CATALOGUE[point["quantity"]].inputs) and (T := number(point, "threshold")):
        # A unit that may stay for gamma in Stage 2 has the shelf-life gamma + T.
        longer = number(point, "shelf_life") + T
        yield "whole-shelf-life", point | {"shelf_life": as_text(longer), "threshold": as_text(T)}
