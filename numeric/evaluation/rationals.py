"""Where a function of rationals is rational. Each rule returns None elsewhere, and for a value too long to keep."""

from __future__ import annotations

import math
from collections.abc import Callable

from flint import fmpq, fmpz

_LONGEST_BITS = 20_000
_MOST_FACTORS = 20_000

Rule = Callable[..., fmpq | None]


def only_at(point: int, value: int) -> Rule:
    """For a function such as exp, whose one known rational value is exp(0) = 1."""
    return lambda x: fmpq(value) if x == point else None


def _count(x: fmpq) -> int | None:
    return int(x.p) if x.q == 1 and 0 <= x.p <= _MOST_FACTORS else None


def power(base: fmpq, exponent: fmpq) -> fmpq | None:
    if base == 1 or not exponent:
        return fmpq(1)
    if not base:
        return base if exponent > 0 else None
    if exponent.q != 1:
        if base < 0 or exponent.q > base.height_bits():
            return None
        root = fmpq(base.p.root(int(exponent.q)), base.q.root(int(exponent.q)))
        return power(root, fmpq(exponent.p)) if root ** int(exponent.q) == base else None
    if base == -1:
        return base ** int(exponent.p % 2)
    return base ** int(exponent.p) if base.height_bits() * abs(exponent.p) <= _LONGEST_BITS else None


def factorial(x: fmpq) -> fmpq | None:
    return None if (n := _count(x)) is None else fmpq(math.factorial(n))


def double_factorial(x: fmpq) -> fmpq | None:
    return fmpq(1) if x == -1 else None if (n := _count(x)) is None else fmpq(math.prod(range(n, 0, -2)))


def rising(x: fmpq, count: fmpq) -> fmpq | None:
    if (n := _count(abs(count))) is None:
        return None
    if count < 0:
        inverse = rising(x + count, -count)
        return 1 / inverse if inverse else None
    return fmpq(math.prod(x.p + step * x.q for step in range(n)), x.q**n)


def binomial(top: fmpq, bottom: fmpq) -> fmpq | None:
    if bottom.q != 1:
        return None
    if bottom < 0 or (top.q == 1 and 0 <= top < bottom):
        return fmpq(0)
    if top.q == 1 and top >= 0:
        fewer = _count(min(bottom, top - bottom))
        return None if fewer is None else fmpq(math.comb(int(top.p), fewer))
    product = rising(top - bottom + 1, bottom)
    return None if product is None else product / math.factorial(int(bottom.p))


def beta(a: fmpq, b: fmpq) -> fmpq | None:
    for whole, other in (a, b), (b, a):
        if (top := factorial(whole - 1)) and (bottom := rising(other, whole)):
            return top / bottom
    return None


def harmonic(x: fmpq, order: fmpq | int = 1) -> fmpq | None:
    if (n := _count(x)) is None or order.denominator != 1 or n * abs(int(order)) > _MOST_FACTORS:
        return None
    return sum((fmpq(term) ** -int(order) for term in range(1, n + 1)), fmpq(0))


def catalan(x: fmpq) -> fmpq | None:
    return None if (n := _count(x)) is None else fmpq(math.comb(2 * n, n), n + 1)


def fibonacci(x: fmpq) -> fmpq | None:
    return None if (n := _count(x)) is None else fmpq(fmpz.fib_ui(n))  # type: ignore[arg-type]


def sign(x: fmpq) -> fmpq:
    if x == 0:
        return fmpq(0)
    return fmpq(1 if x > 0 else -1)


def heaviside(x: fmpq, at_zero: fmpq | None = None) -> fmpq:
    return at_zero if at_zero is not None and not x else (1 + sign(x)) / 2
