"""Scoped precision, and the loop that raises it until a result is correctly rounded."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from threading import RLock
from typing import TypeAlias, TypeVar, cast

from flint import acb, arb, ctx, fmpq

from numeric.arithmetic.inputs import Gaussian, significant_digits
from numeric.arithmetic.real import Complex, Real
from numeric.arithmetic.result import Result, rounded
from numeric.errors import DisturbedError, PrecisionError

DEFAULT_DIGITS = 20

Enclosure: TypeAlias = Real | fmpq | arb | acb | Gaussian | Complex
Outcome = TypeVar("Outcome")

LOCK = RLock()
"""Held while flint's or mpmath's global precision is ours: each has one for all threads."""

_SPARE_BITS = 40_000  # Enough to outlast the cancellation that the longest inputs can cause.
_ATTEMPTS = 12


@contextmanager
def working(bits: int, series_terms: int | None = None) -> Iterator[None]:
    """Set flint's precision, and put the caller's back afterwards.

    Code that does not take our lock can still change it meanwhile. Then neither a value nor an error is to be trusted.
    """
    settings = {"prec": bits, "cap": series_terms} if series_terms else {"prec": bits}

    def check() -> None:
        if any(getattr(ctx, name) != value for name, value in settings.items()):
            raise DisturbedError

    with LOCK:
        saved = {name: getattr(ctx, name) for name in settings}
        try:
            for name, value in settings.items():
                setattr(ctx, name, value)
            yield
        except Exception:
            check()
            raise
        else:
            check()
        finally:
            for name, value in saved.items():
                setattr(ctx, name, value)


def steadily(compute: Callable[[], Outcome], bits: int, series_terms: int | None = None) -> Outcome:
    """Compute at a precision, and start again if another thread disturbs it."""
    for _ in range(_ATTEMPTS):
        with suppress(DisturbedError), working(bits, series_terms):
            return compute()
    raise DisturbedError


def bits_for(digits: int) -> int:
    return digits * 10 // 3 + 40


def rising(bits: int) -> Iterator[int]:
    """Working precisions to try in turn."""
    ceiling, extra = 2 * bits + _SPARE_BITS, 0
    while bits + extra <= ceiling:
        yield bits + extra
        extra = 2 * extra + 96


def parts_of(value: Enclosure) -> tuple[Real, ...]:
    """The real part, and the imaginary part if there may be one."""
    if isinstance(value, acb | Gaussian | Complex):
        return Real.of(value.real), Real.of(value.imag)
    return (Real.of(value),)


def certify(compute: Callable[[], Enclosure], digits: int) -> Result:
    """Correctly round the number that `compute` encloses at whatever precision is current."""
    return certify_all(lambda: [compute()], digits)[0]


def certify_all(compute: Callable[[], Iterable[Enclosure]], digits: int) -> list[Result]:
    """Round several numbers that are cheaper to compute together."""
    digits = significant_digits(digits)
    for bits in rising(bits_for(digits)):
        results = steadily(lambda: [rounded(parts_of(value), digits) for value in compute()], bits)
        if None not in results:
            return cast("list[Result]", results)
    raise PrecisionError(
        f"the value cannot be rounded to {digits} digits: at the limit of {bits} bits "
        "it still cannot be told from zero, a pole or a rounding tie"
    )
