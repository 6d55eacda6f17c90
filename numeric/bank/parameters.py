"""The parameters of a blood bank: exact, checked, and asked for only when a quantity needs them."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, Never, Self

from flint import fmpq

from numeric import limits
from numeric.arithmetic.inputs import Number, as_fraction, as_text, nonnegative, positive
from numeric.errors import InputError, quoted, unknown
from numeric.measures.batches.orders import Batch, Orders, read_orders

NAMES = ("supply", "demand", "shelf_life", "threshold", "initial_age", "batch", "reserve")


def spelled(name: str) -> str:
    """A parameter's name in a message, recognisable from Python, a file or the command line."""
    return f"{name} (--{name.replace('_', '-')})" if "_" in name else name


class _Parameter:
    """An attribute that reads as a `Fraction`, or as None if it was not given."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, bank: Parameters | None, owner: type) -> Fraction | None:
        value = None if bank is None else bank._values.get(self._name)
        return None if value is None else as_fraction(value)

    def __set__(self, bank: Parameters, value: Never) -> None:
        raise AttributeError(f"a bank does not change; use bank.replace({self._name}=...)")


class Parameters:
    """Supply and demand rates, the shelf-life left on arrival, the threshold, and the age on arrival.

    The threshold is a time from 0 to the shelf-life, or "lifo" or "fifo" for those two ends.

    `batch` is the law of an order's size: "geometric:2.5", "1:0.3,2:0.6,4:0.1" or {1: 0.3, 2: 0.6, 4: 0.1}.
    The demand still counts units.

    The units younger than `reserve` are kept back: one is issued, the oldest first, only when nothing older is left.
    The older units follow the threshold, which is still an age on the shelf; at or below the reserve it means LIFO.
    """

    supply = _Parameter()
    demand = _Parameter()
    shelf_life = _Parameter()
    threshold = _Parameter()
    initial_age = _Parameter()
    reserve = _Parameter()

    _fifo = False
    _orders: Orders | None = None

    def __init__(
        self,
        supply: Number | None = None,
        demand: Number | None = None,
        shelf_life: Number | None = None,
        threshold: Number | None = None,
        initial_age: Number = 0,
        batch: Batch | None = None,
        reserve: Number | None = 0,
    ) -> None:
        rates = {"supply": supply, "demand": demand, "shelf_life": shelf_life}
        values = {name: positive(spelled(name), value) for name, value in rates.items() if value is not None}
        policy = threshold.strip().lower() if isinstance(threshold, str) else None
        if policy == "fifo":
            if shelf_life is None:
                raise InputError(f"threshold fifo needs {spelled('shelf_life')}")
            values["threshold"] = values["shelf_life"]
        elif threshold is not None:
            if policy and policy.isalpha() and policy != "lifo":
                raise InputError(f"threshold must be a number, lifo or fifo, but is {quoted(threshold)}")
            values["threshold"] = nonnegative("threshold", 0 if policy == "lifo" else threshold)
        values["reserve"] = nonnegative("reserve", 0 if reserve is None else reserve)
        for name, given in (("threshold", threshold), ("reserve", reserve)):
            if shelf_life is not None and name in values and values[name] > values["shelf_life"]:
                raise InputError(
                    f"{name} must not exceed the shelf-life, but {quoted(given)} exceeds {quoted(shelf_life)}"
                )
        values["initial_age"] = nonnegative(spelled("initial_age"), initial_age)
        self._values, self._fifo, self._orders = values, policy == "fifo", read_orders(batch)

    @property
    def batch(self) -> str | None:
        """The law of an order's size, as text; None if every order is one unit."""
        return None if self._orders is None else str(self._orders)

    def replace(self, **changes: Any) -> Self:
        """A bank like this one but for the changes. A threshold that was given as "fifo" follows the shelf-life."""
        for name in changes.keys() - NAMES:
            raise unknown("parameter", name, NAMES)
        kept: dict[str, Any] = {**self._values, "batch": self._orders} | ({"threshold": "fifo"} if self._fifo else {})
        return type(self)(**kept | changes)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle may be older than the reserve."""
        vars(self).update(state, _values={**state["_values"], "reserve": state["_values"].get("reserve", fmpq(0))})

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Parameters):
            return NotImplemented
        return (self._values, self._orders) == (other._values, other._orders)

    def __hash__(self) -> int:
        return hash(tuple(getattr(self, name) for name in NAMES))

    def __repr__(self) -> str:
        given = {name: as_text(value) for name, value in self._values.items()} | {"batch": self.batch}
        if not self.reserve:
            del given["reserve"]
        return f"{type(self).__name__}({', '.join(f'{name}={text!r}' for name, text in given.items() if text)})"

    def _need(self, *names: str) -> list[fmpq]:
        if missing := [spelled(name) for name in names if name not in self._values]:
            raise InputError(f"this needs a value for {' and '.join(missing)}")
        return [self._values[name] for name in names]

    def _within_limit(self, time: fmpq) -> None:
        if max(self._need("supply", "demand")) * time > limits.RATE_TIME:
            raise InputError(f"the larger rate times the time is past the limit of {limits.RATE_TIME:.0e}")
