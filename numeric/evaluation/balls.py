"""Values that are exact for as long as they can be, and what it means to apply a function to them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from flint import acb, arb, fmpq

Value: TypeAlias = Any
"""An `fmpq` while the arithmetic is exact, an `arb` while it is real, and an `acb` from then on."""

NO_VALUE = acb(arb("nan"), arb("nan"))
"""The ball that holds everything: a pole, a point outside the domain, or too little precision."""


def everywhere(*_: acb) -> bool:
    return True


def nowhere(*_: acb) -> bool:
    return False


def off_negative_axis(z: acb) -> bool:
    """Whether the ball certainly misses the ray from 0 to minus infinity."""
    return bool(z.real > 0 or z.imag != 0)


def whole_number(z: acb) -> int | None:
    """The integer that the ball is exactly, if there is one."""
    found = z.unique_fmpz() if z.is_exact() else None
    return None if found is None else int(found)


def as_complex(value: Value) -> Any:
    """A value as an `acb`; the parameter lists of `hyper` and `meijerg`, item by item."""
    return [as_complex(item) for item in value] if isinstance(value, tuple | list) else acb(value)


def _leaves(values: Any) -> list[Value]:
    return [leaf for value in values for leaf in (_leaves(value) if isinstance(value, tuple | list) else [value])]


@dataclass(frozen=True)
class Function:
    """A function with SymPy's arguments and branches. Calling it encloses its values over the balls given."""

    on_complex: Callable[..., Value]
    off_cuts: Callable[..., bool] = everywhere
    """True only if the function is meromorphic on these complex balls."""
    on_rationals: Callable[..., fmpq | None] | None = None
    """The exact value, or None where it is not known to be rational."""
    on_reals: Callable[..., arb] | None = None
    """A faster route, which is not finite wherever the value may not be real."""
    enclosed: bool = True
    """False if the radius is only an estimate. No certificate or verdict may rest on such a ball."""

    @property
    def meromorphic(self) -> bool:
        """Whether it has no cut, so that a finite value on a ball shows that it is analytic there."""
        return self.off_cuts is everywhere

    def __call__(self, *arguments: Value) -> Value:
        kinds = set(map(type, arguments))
        if tuple in kinds or list in kinds:
            kinds = set(map(type, _leaves(arguments)))
        if self.on_rationals and kinds <= {fmpq} and (exact := self.on_rationals(*arguments)) is not None:
            return exact
        if acb in kinds:
            return self.on_complex(*map(as_complex, arguments))
        if self.on_reals and (real := self.on_reals(*map(arb, arguments))).is_finite():
            return real
        value = self.on_complex(*map(as_complex, arguments))
        return value.real if value.imag.is_zero() or not value.is_finite() else value

    def analytic(self, *arguments: Value) -> Value:
        """As a call, but finite only if the function is analytic on the balls, which is what `acb.integral` asks.

        Arguments of which none is an `acb` are taken for constants.
        """
        if acb in map(type, _leaves(arguments)) and not self.off_cuts(*map(as_complex, arguments)):
            return NO_VALUE
        return self(*arguments)
