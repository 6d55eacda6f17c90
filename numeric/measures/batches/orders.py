"""The law of an order's size, as an exact value. `str` gives the text that reads back as it."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from numbers import Rational, Real
from typing import Any, TypeAlias, TypeVar

from flint import fmpq

from numeric import limits
from numeric.arithmetic.inputs import as_text, exact, nonnegative, whole
from numeric.errors import InputError, quoted

Outcome = TypeVar("Outcome", int, fmpq)


@dataclass(frozen=True)
class Geometric:
    """Each unit of an order is its last with the chance 1 / mean."""

    mean: fmpq

    def __str__(self) -> str:
        return f"geometric:{as_text(self.mean)}"


@dataclass(frozen=True)
class Finite:
    """Sizes in ascending order, each with its chance."""

    chances: tuple[tuple[int, fmpq], ...]

    def __str__(self) -> str:
        return ",".join(f"{size}:{as_text(chance)}" for size, chance in self.chances)

    @cached_property
    def mean(self) -> fmpq:
        return sum((size * chance for size, chance in self.chances), fmpq(0))

    @property
    def square(self) -> fmpq:
        """The mean of the size's square."""
        return sum((size * size * chance for size, chance in self.chances), fmpq(0))

    @property
    def largest(self) -> int:
        return self.chances[-1][0]

    def descending(self) -> list[fmpq]:
        """The chances of the sizes from the largest down to 1."""
        chances = dict(self.chances)
        return [chances.get(size, fmpq(0)) for size in range(self.largest, 0, -1)]

    def tails(self) -> list[fmpq]:
        """The chances that an order has at least so many units, from the largest size down to 1."""
        return list(accumulate(self.descending()))


Orders: TypeAlias = Geometric | Finite
Batch: TypeAlias = str | Mapping[Any, Any] | Orders
"""What users may give as a law of orders."""


def read_orders(batch: Batch | None) -> Orders | None:
    """The law that `batch` denotes. It is None if every order is one unit, however that was written.

    >>> print(read_orders({4: "1/10", 1: 0.3, 2: 0.6}), read_orders("Geometric: 5/2"), read_orders("1:1"))
    1:0.3,2:0.6,4:0.1 geometric:2.5 None
    """
    if batch is None or isinstance(batch, Orders):
        return batch
    if isinstance(batch, Mapping) and [str(key).lower() for key in batch] == ["geometric"]:
        batch = f"geometric:{next(iter(batch.values()))}"
    if isinstance(batch, str) and (named := re.fullmatch(r"\s*geometric\s*:(.*)", batch, re.I | re.S)):
        mean = exact("the mean of a geometric batch", named[1].strip())
        if not 1 <= mean <= limits.ORDER_SIZE:
            raise InputError(
                f"the mean of a geometric batch must be from 1 to the limit of {limits.ORDER_SIZE}, "
                f"but is {quoted(named[1].strip())}"
            )
        return None if mean == 1 else Geometric(mean)
    law = Finite(read_law("batch", batch, _size, "geometric:2.5, or sizes and chances such as 1:0.3,2:0.6,4:0.1"))
    return None if law.largest == 1 else law


def read_law(name: str, law: Any, outcome: Callable[[Any], Outcome], form: str) -> tuple[tuple[Outcome, fmpq], ...]:
    """The possible outcomes and their chances, in ascending order, from a mapping or from `1:0.3,2:0.7`.

    Floats that add up to 1 but for their rounding are scaled so that they do. Any other chance is taken exactly.

    >>> read_law("batch", {1: 1 / 3, 2: 1 / 3, 3: "1/3"}, int, "a law")
    ((1, 1/3), (2, 1/3), (3, 1/3))
    """
    pairs: list[Any] = []
    if isinstance(law, str):
        pairs = [entry.split(":") for entry in re.split(r"[,;]", law.strip().removeprefix("{").removesuffix("}"))]
    elif hasattr(law, "items"):
        pairs = list(law.items())
    if not pairs or any(len(pair) != 2 for pair in pairs) or str(pairs[0][0]).strip().isalpha():
        raise InputError(f"{name} must be {form}, but is {quoted(law)}")
    chances: dict[Outcome, fmpq] = {}
    roundings: dict[Outcome, fmpq] = {}
    for given, chance in pairs:
        if (value := outcome(given)) in chances:
            raise InputError(f"{name} lists {as_text(fmpq(value))} twice")
        chances[value] = nonnegative(f"a chance in {name}", chance)
        if isinstance(chance, Real) and not isinstance(chance, Rational):
            roundings[value] = _last_bit(chance, law)
    total, floats = sum(chances.values(), fmpq(0)), sum((chances[value] for value in roundings), fmpq(0))
    # A sum of n floats, a division by it and each float's decimal leave an error of at most n + 1 last bits.
    if floats and abs(total - 1) <= (len(roundings) + 1) * max(roundings.values()) * floats:
        chances |= {value: chances[value] * (1 - (total - 1) / floats) for value in roundings}
    elif total != 1:
        raise InputError(
            f"the chances in {name} must add up to exactly 1, but add up to {quoted(as_text(total))}; "
            "a chance may be a fraction such as 1/3"
        )
    return tuple((value, chances[value]) for value in sorted(chances) if chances[value])


def _last_bit(chance: Any, law: Any) -> fmpq:
    """Relative to the float. A Series of pandas hands out its single floats as doubles, so its own type counts too."""
    single = any(str(getattr(holder, "dtype", "")).lower() == "float32" for holder in (chance, law))
    return fmpq(1, 2**23 if single else 2**52)


def _size(given: Any) -> int:
    return whole("a size in batch", given, 1, limits.ORDER_SIZE)
