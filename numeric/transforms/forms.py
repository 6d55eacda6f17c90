"""The generated form of a derived result that holds at given inputs, as a function in a chosen arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from enum import StrEnum
from functools import cache
from typing import Any

from numeric.arithmetic.exact import Exact
from numeric.errors import InputError
from numeric.evaluation.namespaces import BALLS, bound
from numeric.transforms.generated import FORMS

_EXACT: dict[str, Any] = {"mpf": Exact.of, "exp": lambda power: Exact.of(power).exp()}


class Case(StrEnum):
    """The special inputs, at which a general formula may be 0/0 or may not apply."""

    BALANCED = "lam = mu"
    NO_THRESHOLD = "T = 0"
    UNDISCOUNTED = "theta = 0"
    DOUBLE_ROOT = "delta = 0"
    """At a theta other than 0."""
    NO_COUNT = "k = 0"
    BEYOND = "x > T"


def chosen(forms: Mapping[str, str | None], cases: Collection[Case]) -> str | None:
    """The forms go from general to special, so take the last whose conditions all hold."""
    return next(forms[key] for key in reversed(list(forms)) if not key or set(key.split(", ")) <= set(cases))


@cache
def form(name: str, cases: frozenset[Case] = frozenset(), exact: bool = False) -> Callable[..., list[Any]]:
    """It works on Arb's complex balls and power series, or with `exact` on `Exact` numbers."""
    code = chosen(FORMS[name], cases)
    if code is None:
        raise InputError(f"{name} is undefined at threshold 0, where its condition has probability 0")
    return bound(code, _EXACT if exact else BALLS)
