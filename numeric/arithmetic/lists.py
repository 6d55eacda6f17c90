"""Arguments that may be one value, or a list or an array of values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Set
from typing import Any

from numeric.arithmetic.inputs import Gaussian
from numeric.errors import InputError
from numeric.running.progress import tracked


def each(function: Callable[..., Any], point: Mapping[str, Any]) -> Any:
    """Call a function on a point, or on each of many: lists go together, and a single value goes with them all."""
    lists = {name: list(value) for name, value in point.items() if _is_list(value)}
    if not lists:
        return function(**point)
    if len({len(values) for values in lists.values()}) > 1:
        raise InputError(f"{' and '.join(lists)} are lists of different lengths")
    points = [{**point, **dict(zip(lists, values, strict=True))} for values in zip(*lists.values(), strict=True)]
    return [each(function, single) for single in tracked("points", points)]


def _is_list(value: Any) -> bool:
    """A table is none, since it iterates over the names of its columns."""
    if isinstance(value, str | bytes | Gaussian | Mapping | Set) or hasattr(value, "columns"):
        return False
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0
