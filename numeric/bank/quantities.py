"""The catalogue of quantities. The command line, the grids and the grader all go through it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import wraps
from inspect import signature
from typing import Any, Concatenate, ParamSpec, TypeVar

from numeric.arithmetic.result import Result
from numeric.bank import parameters
from numeric.errors import InputError, unknown

P = ParamSpec("P")
Bank = TypeVar("Bank", bound=parameters.Parameters)

POINT = ("at", "theta", "k")
INPUTS = (*parameters.NAMES, *POINT)
METHODS = ("auto", "inversion")


@dataclass(frozen=True)
class Quantity:
    name: str
    meaning: str
    parameters: tuple[str, ...]
    """The parameters of the bank that it depends on."""
    point: tuple[str, ...]
    """Which of `at`, `theta` and `k` it takes."""
    has_methods: bool

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.parameters + self.point


QUANTITIES: dict[str, Quantity] = {}
"""Filled by the decorator below, as `numeric.bank.blood_bank` is imported."""


def quantity(*needs: str) -> Callable[[Callable[Concatenate[Bank, P], Result]], Callable[Concatenate[Bank, P], Result]]:
    """List a method of the bank in the catalogue, under its name with hyphens."""

    def enter(method: Callable[Concatenate[Bank, P], Result]) -> Callable[Concatenate[Bank, P], Result]:
        name, arguments = method.__name__.replace("_", "-"), signature(method).parameters
        point = tuple(argument for argument in arguments if argument in POINT)
        QUANTITIES[name] = Quantity(name, (method.__doc__ or "").split("\n")[0], needs, point, "method" in arguments)

        @wraps(method)
        def checked(bank: Bank, /, *args: P.args, **kwargs: P.kwargs) -> Result:
            bank._need(*needs)
            return method(bank, *args, **kwargs)

        return checked

    return enter


def find(name: str) -> Quantity:
    """Look a quantity up, in any letter case and with hyphens, underscores or spaces."""
    key = "-".join(name.lower().replace("_", " ").split())
    if not key:
        raise InputError("the quantity is empty")
    if key not in QUANTITIES:
        raise unknown("quantity", name, QUANTITIES)
    return QUANTITIES[key]


def checked_method(method: str) -> str:
    if method not in METHODS:
        raise InputError(f"{unknown('method', str(method), METHODS)} (the methods are {' and '.join(METHODS)})")
    return method


def point_arguments(entry: Quantity, given: Mapping[str, Any]) -> dict[str, Any]:
    if missing := [name for name in entry.point if given.get(name) is None]:
        raise InputError(f"{entry.name} needs a value for {' and '.join(missing)}")
    return {name: given[name] for name in entry.point}
