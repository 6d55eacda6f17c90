"""The parameters of a blood bank: exact, checked, and asked for only when a quantity needs them."""

from __future__ import annotations

from flint import fmpq

from numeric import limits
from numeric.arithmetic.inputs import Number, as_text, nonnegative, positive
from numeric.errors import InputError, quoted

NAMES = ("supply", "demand", "shelf_life", "threshold", "initial_age")


def spelled(name: str) -> str:
    """A parameter's name in a message, recognisable from Python, a file or the command line."""
    return f"{name} (--{name.replace('_', '-')})" if "_" in name else name


class Parameters:
    """Supply and demand rates, the shelf-life left on arrival, the threshold, and the age on arrival.

    The threshold is a time from 0 to the shelf-life, or "lifo" or "fifo" for those two ends.
    """

    def __init__(
        self,
        supply: Number | None = None,
        demand: Number | None = None,
        shelf_life: Number | None = None,
        threshold: Number | None = None,
        initial_age: Number = 0,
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
            if shelf_life is not None and values["threshold"] > values["shelf_life"]:
                raise InputError(
                    f"threshold must not exceed the shelf-life, but {quoted(threshold)} exceeds {quoted(shelf_life)}"
                )
        values["initial_age"] = nonnegative(spelled("initial_age"), initial_age)
        self._values = values

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{n}={as_text(v)!r}' for n, v in self._values.items())})"

    def _need(self, *names: str) -> list[fmpq]:
        if missing := [spelled(name) for name in names if name not in self._values]:
            raise InputError(f"this needs a value for {' and '.join(missing)}")
        return [self._values[name] for name in names]

    def _within_limit(self, time: fmpq) -> None:
        if max(self._need("supply", "demand")) * time > limits.RATE_TIME:
            raise InputError(f"the larger rate times the time is past the limit of {limits.RATE_TIME:.0e}")
