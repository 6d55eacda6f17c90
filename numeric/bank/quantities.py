"""The catalogue of quantities. The command line, the grids and the grader all go through it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache, partial, wraps
from inspect import signature
from typing import Any, Concatenate, Literal, ParamSpec, Protocol, TypeVar, cast, overload

from numeric.arithmetic.lists import each
from numeric.arithmetic.result import Result
from numeric.bank.parameters import NAMES, Parameters
from numeric.errors import InputError, unknown
from numeric.measures.batches.orders import Finite, Geometric, Orders

P = ParamSpec("P")
Bank = TypeVar("Bank", bound=Parameters)

POINT = ("at", "theta", "k")
INPUTS = (*NAMES, *POINT)
METHODS = ("auto", "inversion")

Batches = Literal["none", "geometric", "any"]


@dataclass(frozen=True)
class Quantity:
    name: str
    meaning: str
    parameters: tuple[str, ...]
    """The parameters of the bank that it depends on."""
    point: tuple[str, ...]
    """Which of `at`, `theta` and `k` it takes."""
    has_methods: bool
    batches: Batches = "none"
    """The laws of orders under which it is known."""
    reserves: bool = False
    """Whether it is known under a reserve, for single units and geometric orders."""

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.parameters + self.point

    def check_model(self, bank: Parameters) -> None:
        """Refuse a bank with a batch or a reserve under which this is not known."""
        if bank.reserve and not self.reserves:
            raise InputError(f"{self.name} is not known under a reserve")
        if bank.reserve and isinstance(bank._orders, Finite):
            raise InputError(
                f"under a reserve, {self.name} has a method for a geometric batch, but none for a finite law of sizes"
            )
        self.check_orders(bank._orders)

    def check_orders(self, orders: Orders | None) -> None:
        if orders is None or self.batches == "any" or (self.batches == "geometric" and isinstance(orders, Geometric)):
            return
        if self.batches == "geometric":
            raise InputError(f"{self.name} has a method for a geometric batch, but none for a finite law of sizes")
        raise InputError(f"{self.name} is known for single units only, and not under a batch")


QUANTITIES: dict[str, Quantity] = {}
"""Filled by the decorator below, as `numeric.bank.blood_bank` is imported."""


class Method(Protocol[P]):
    """The type of a quantity: one result for one point, and a list for many."""

    @overload
    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> Result: ...
    @overload
    def __call__(self, *args: Any, **kwargs: Any) -> list[Any]: ...


def quantity(
    *needs: str, batches: Batches = "none", reserves: bool = False
) -> Callable[[Callable[Concatenate[Bank, P], Result]], Method[P]]:
    """List a method of the bank in the catalogue, under its name with hyphens, and let it take lists."""

    def enter(method: Callable[Concatenate[Bank, P], Result]) -> Method[P]:
        name, form = method.__name__.replace("_", "-"), signature(method)
        point = tuple(argument for argument in form.parameters if argument in POINT)
        meaning = (method.__doc__ or "").split("\n")[0]
        QUANTITIES[name] = Quantity(name, meaning, needs, point, "method" in form.parameters, batches, reserves)

        @wraps(method)
        def checked(bank: Bank, /, *args: Any, **kwargs: Any) -> Any:
            QUANTITIES[name].check_model(bank)
            bank._need(*needs)
            given = form.bind(bank, *args, **kwargs).arguments
            values = {argument: given.pop(argument) for argument in point}
            return each(partial(method, **given), values)

        return cast("Method[P]", checked)

    return enter


def find(name: str) -> Quantity:
    """Look a quantity up, in any letter case and with hyphens, underscores or spaces."""
    key = "-".join(str(name).lower().replace("_", " ").split())
    if not key:
        raise InputError("the quantity is empty")
    if key not in QUANTITIES:
        raise unknown("quantity", str(name), QUANTITIES)
    return QUANTITIES[key]


@lru_cache(maxsize=256)
def resembled_input(key: str) -> str | None:
    """The input of which a key is a near miss, by the rule for a table's headers."""
    from numeric.files.headers import resembled

    return resembled(key, dict.fromkeys(INPUTS, ()))


def checked_method(method: str) -> str:
    if method not in METHODS:
        raise InputError(f"{unknown('method', str(method), METHODS)} (the methods are {' and '.join(METHODS)})")
    return method


def point_arguments(entry: Quantity, given: Mapping[str, Any]) -> dict[str, Any]:
    if missing := [name for name in entry.point if given.get(name) is None]:
        raise InputError(f"{entry.name} needs a value for {' and '.join(missing)}")
    return {name: given[name] for name in entry.point}
