"""A user's own points: the rows of a table, or the axes of a TOML file, crossed."""

from __future__ import annotations

import tomllib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from numeric import limits
from numeric.arithmetic.inputs import as_text, exact, positive
from numeric.bank.quantities import find
from numeric.errors import InputError, unknown
from numeric.files.text import column_of, read_text
from numeric.reference.points import COLUMNS, Point, point_of, read_rows


@dataclass(frozen=True)
class Grid:
    """Points that can be run through more than once, and are never all in memory."""

    size: int
    points: Callable[[], Iterator[Point]]


def read_grid(path: Path, decimal: str | None = None) -> Grid:
    if path.suffix.lower() == ".toml":
        grid = _crossed(path)
    else:

        def points() -> Iterator[Point]:
            return (point_of(row.cells) for row in read_rows(path, ("quantity",), decimal))

        grid = Grid(sum(1 for _ in read_rows(path, ("quantity",), decimal)), points)
    if not grid.size:
        raise InputError(f"{path}: the grid has no points")
    return grid


def _crossed(path: Path) -> Grid:
    text = read_text(path)
    try:
        document = tomllib.loads(text, parse_float=lambda number: number.replace("_", ""))
        blocks = document.pop("grid", None) or document.pop("axes", None) or [{}]
        products = [
            axes for block in (blocks if isinstance(blocks, list) else [blocks]) for axes in _products(document | block)
        ]
    except (ValueError, TypeError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None
    size = sum(prod(map(len, axes.values())) for axes in products)
    if size > limits.GRID_POINTS:
        raise InputError(f"{path}: {size} points are past the limit of {limits.GRID_POINTS}")

    def points() -> Iterator[Point]:
        return (point_of(dict(zip(axes, row, strict=True))) for axes in products for row in product(*axes.values()))

    return Grid(size, points)


def _products(block: dict[str, Any]) -> Iterator[dict[str, list[str]]]:
    """For each quantity, the axes that it depends on."""
    axes: dict[str, list[str]] = {}
    for key, values in block.items():
        match = column_of("quantity" if key.lower() == "quantities" else key, COLUMNS)
        if not match or match[0] == "value":
            raise unknown("axis", key, set(COLUMNS) - {"value"})
        if match[0] in axes:
            raise InputError(f"the axis {match[0]} is given twice")
        axes[match[0]] = _axis(key, values)
    if "quantity" not in axes:
        raise InputError("the grid needs a quantity")
    for entry in map(find, axes["quantity"]):
        if missing := [name for name in entry.inputs if name not in axes and name != "initial_age"]:
            raise InputError(f"{entry.name} needs an axis for {' and '.join(missing)}")
        fifo = "threshold" in entry.inputs and "fifo" in map(str.lower, axes["threshold"])
        yield {"quantity": [entry.name]} | {
            n: v for n, v in axes.items() if n in entry.inputs or (fifo and n == "shelf_life")
        }


def _axis(key: str, values: Any) -> list[str]:
    if not isinstance(values, dict):
        return [str(value) for value in (values if isinstance(values, list) else [values])]
    if values.keys() != {"from", "to", "step"}:
        raise InputError(f"the range of {key} must have exactly from, to and step")
    start, end, step = (
        exact(key, values["from"]),
        exact(key, values["to"]),
        positive(f"the step of {key}", values["step"]),
    )
    if (count := ((end - start) / step).floor() + 1) > limits.GRID_AXIS:
        raise InputError(f"the range of {key} is past the limit of {limits.GRID_AXIS} values")
    return [as_text(start + step * place) for place in range(count)]
