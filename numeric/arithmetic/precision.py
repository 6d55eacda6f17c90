"""Scoped precision, and the loop that raises it until a result is correctly rounded."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from threading import RLock
from typing import TypeAlias, cast

from flint import acb, arb, ctx

from numeric.arithmetic.inputs import Gaussian, significant_digits
from numeric.arithmetic.real import Real
from numeric.arithmetic.result import Result, rounded
from numeric.errors import PrecisionError

DEFAULT_DIGITS = 20

Enclosure: TypeAlias = Real | arb | acb | Gaussian

LOCK = RLock()
"""Held while flint's or mpmath's global precision is ours: each has one for all threads."""

_SPARE_BITS = 40_000  # Enough to outlast the cancellation that the longest inputs can cause.


@contextmanager
def working(bits: int, series_terms: int | None = None) -> Iterator[None]:
    """Set flint's precision, and put the caller's back afterwards."""
    with LOCK:
        saved = ctx.prec, ctx.cap
        try:
            ctx.prec, ctx.cap = bits, series_terms or ctx.cap
            yield
        finally:
            ctx.prec, ctx.cap = saved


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
    return (Real.of(value.real), Real.of(value.imag)) if isinstance(value, acb | Gaussian) else (Real.of(value),)


def certify(compute: Callable[[], Enclosure], digits: int) -> Result:
    """Correctly round the number that `compute` encloses at whatever precision is current."""
    return certify_all(lambda: [compute()], digits)[0]


def certify_all(compute: Callable[[], Iterable[Enclosure]], digits: int) -> list[Result]:
    """Round several numbers that are cheaper to compute together."""
    digits = significant_digits(digits)
    for bits in rising(bits_for(digits)):
        with working(bits):
            results = [rounded(parts_of(value), digits) for value in compute()]
        if None not in results:
            return cast("list[Result]", results)
    raise PrecisionError(
        f"the value cannot be rounded to {digits} digits: at the limit of {bits} bits "
        "it still cannot be told from zero, a pole or a rounding tie"
    )
