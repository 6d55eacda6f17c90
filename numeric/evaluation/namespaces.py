"""Where lambdified code runs. It sees only the names that are given to it, and needs no SymPy."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from flint import acb_series, fmpq

from numeric.evaluation.functions import FUNCTIONS


def _from_table(name: str) -> Callable[..., Any]:
    """The table's function, for code that also passes Python's integers and power series."""

    def call(*arguments: Any) -> Any:
        if len(arguments) == 1 and isinstance(arguments[0], acb_series):
            return getattr(arguments[0], name)()
        return FUNCTIONS[name](*(fmpq(value) if isinstance(value, int) else value for value in arguments))

    return call


BALLS: dict[str, Any] = {"mpf": fmpq, **{name: _from_table(name) for name in FUNCTIONS}}
"""Arb's balls, or power series over them."""


def bound(source: str, namespace: Mapping[str, Any]) -> Callable[..., list[Any]]:
    """The one function that `compiled.source` wrote. Any name that the namespace lacks is an error."""
    defined: dict[str, Callable[..., list[Any]]] = {}
    exec(source, {**namespace, "__builtins__": {}}, defined)
    (function,) = defined.values()
    return function
