"""A user's own points: the rows of a table, or the axes of a TOML file, crossed."""

from __future__ import annotations

import hashlib
import tomllib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from math import prod
from os import PathLike
from pathlib import Path
from typing import Any

from flint import fmpq

from numeric import limits
from numeric.arithmetic.inputs import as_text, exact, positive
from numeric.errors import InputError, unknown
from numeric.files.headers import column_of, power_of
from numeric.files.readings import Source
from numeric.files.text import read_text
from numeric.reference.points import COLUMNS, Point, Progress, named, point_of, used_by
from numeric.reference.tables import Table, counted
from numeric.reference.values import NO_CURVE


@dataclass(frozen=True)
class Grid:
    """Points that can be run through more than once, and are never all in memory."""

    size: int
    rows: Callable[[], Iterable[Mapping[str, str]]]
    fingerprint: str
    """The same only for the same points."""

    def points(self, start: int = 0) -> Iterator[Point]:
        return map(point_of, islice(self.rows(), start, None))


@dataclass(frozen=True)
class _Range:
    start: fmpq
    step: fmpq
    count: int

    def __len__(self) -> int:
        return self.count

    def __iter__(self) -> Iterator[str]:
        return (as_text(self.start + self.step * place) for place in range(self.count))


_Axes = dict[str, list[str] | _Range]


def read_grid(
    source: Source,
    decimal: str | None = None,
    quantity: str | None = None,
    columns: str | Sequence[str] | None = None,
    progress: Progress | None = None,
    has_curve: bool = False,
) -> Grid:
    path = Path(source) if isinstance(source, str | PathLike) else None
    if path is None or path.suffix.lower() != ".toml":
        table = Table(path or source, False, decimal, quantity, columns, has_curve)
        # Every row is read before any work: to mend one later would change the grid, and so void the journal.
        size, fingerprint = _surveyed(row.cells for row in counted(table, progress))
        grid = Grid(size, lambda: (row.cells for row in table), fingerprint)
    elif columns is None:
        grid = _crossed(path, {} if quantity is None else {"quantity": quantity}, has_curve)
    else:
        raise InputError(f"{path} names its own axes, so leave out --columns")
    if not grid.size:
        raise InputError(f"{path or 'the table'}: the grid has no points")
    return grid


def listed(points: list[Point]) -> Grid:
    return Grid(len(points), lambda: points, _surveyed(points)[1])


def _surveyed(parts: Iterable[object]) -> tuple[int, str]:
    """How many they are, and their fingerprint."""
    count, digest = 0, hashlib.sha256()
    for part in parts:
        count += 1
        digest.update(ascii(part).encode())
    return count, digest.hexdigest()


def _crossed(path: Path, stated: dict[str, str], has_curve: bool) -> Grid:
    text = read_text(path)
    try:
        document = tomllib.loads(text, parse_float=lambda number: number.replace("_", ""))
        blocks = document.pop("grid", None) or document.pop("axes", None) or [{}]
        products = [
            axes
            for block in (blocks if isinstance(blocks, list) else [blocks])
            for axes in _products([*(document | block).items(), *stated.items()])
        ]
    except (ValueError, TypeError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None
    if not has_curve and any(axes["quantity"] == ["risk"] for axes in products):
        raise InputError(f"{path}: {NO_CURVE}")
    size = sum(prod(map(len, axes.values())) for axes in products)
    if size > limits.GRID_POINTS:
        raise InputError(f"{path}: {size} points are past the limit of {limits.GRID_POINTS}")
    return Grid(size, lambda: (row for axes in products for row in _rows(axes)), _surveyed(products)[1])


def _rows(axes: _Axes) -> Iterator[dict[str, str]]:
    """As `itertools.product` orders them; but that would first write out every axis."""
    if not axes:
        yield {}
        return
    *earlier, last = axes
    for row in _rows({name: axes[name] for name in earlier}):
        yield from (row | {last: value} for value in axes[last])


def _products(block: list[tuple[str, Any]]) -> Iterator[_Axes]:
    """For each quantity, the axes that it depends on."""
    axes: _Axes = {}
    for key, values in block:
        match = column_of("quantity" if key.lower() == "quantities" else key, COLUMNS)
        if not match or match[0] == "value":
            raise unknown("axis", key, set(COLUMNS) - {"value"})
        if power_of(key):
            raise InputError(f"the axis {key} must hold the numbers themselves, not percentages")
        if match[0] in axes:
            raise InputError(f"the axis {match[0]} is given twice")
        axes[match[0]] = _laws(values) if match[0] == "batch" else _axis(key, values)
    if "quantity" not in axes:
        raise InputError("the grid needs a quantity")
    for entry in map(named, axes["quantity"]):
        if missing := [name for name in entry.inputs if name not in axes and name != "initial_age"]:
            raise InputError(f"{entry.name} needs an axis for {' and '.join(missing)}")
        fifo = isinstance(thresholds := axes.get("threshold"), list) and "fifo" in map(str.lower, thresholds)
        yield {"quantity": [entry.name]} | {
            n: v
            for n, v in axes.items()
            if n in used_by(entry) or (fifo and "threshold" in entry.inputs and n == "shelf_life")
        }


def _laws(values: Any) -> list[str]:
    """A law is text, or a table from sizes to chances."""
    return [
        ",".join(f"{size}:{chance}" for size, chance in law.items()) or "{}" if isinstance(law, dict) else str(law)
        for law in (values if isinstance(values, list) else [values])
    ]


def _axis(key: str, values: Any) -> list[str] | _Range:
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
    return _Range(start, step, max(0, int(count)))
