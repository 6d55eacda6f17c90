"""The numeric side of a proof: evaluate both sides at exact points, in ball arithmetic."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from random import Random

from flint import acb, arb, fmpq
from sympy import Expr, S, Symbol, check_assumptions

from derivations.calculus.named import Named, names_beneath
from derivations.symbols import T, gamma, lam, mu, theta
from numeric.arithmetic.inputs import as_text
from numeric.arithmetic.precision import working
from numeric.arithmetic.real import Real
from numeric.arithmetic.result import rounded
from numeric.errors import PrecisionError
from numeric.evaluation.compiled import rational
from numeric.evaluation.point import Point, Value
from proofs_check.claims import Case
from proofs_check.results.verdicts import Counterexample

AGREEMENT = 40
"""Digits to which the two sides must be known to agree."""

_BITS = 200
_MODEL = (lam, mu, theta, gamma, T)
_PLAIN = ["2 1 1 3 1", "1 2 1/2 5 2", "13/11 17/19 23/7 37/13 5/9"]
# With so short a threshold, outdates are rare, and sums within recursions converge in a few terms.
_QUICK = ["1 2 9 3 1/1000", "17/7 11/13 29/3 37/13 1/1700"]
_QUICKEST = "1 2 9000 3 1/1000"
_FREE = [fmpq(1, 4), fmpq(1, 5), fmpq(2, 13)]


@dataclass(frozen=True)
class Sample:
    values: dict[Symbol, fmpq]
    bits: int
    shown: frozenset[Symbol]

    def __call__(self, expression: Expr) -> Value | None:
        """The value, or None where there is none."""
        point = _point(tuple(self.values[symbol] for symbol in _MODEL), self.bits)
        with working(self.bits), suppress(ArithmeticError, ValueError):
            value = point(expression, self.values)
            return value if isinstance(value, fmpq) or value.is_finite() else None
        return None

    def counterexample(self, printed: Value | None, derived: Value) -> Counterexample:
        order = [*_MODEL, *sorted(self.shown - set(_MODEL), key=str)]
        at = {symbol.name: as_text(self.values[symbol]) for symbol in order if symbol in self.shown}
        with working(self.bits):
            # Show the sides until they part. Two exact values may do so far beyond the working precision.
            digits, most = 12, self.bits + sum(v.height_bits() for v in (printed, derived) if isinstance(v, fmpq))
            while printed is not None and digits < most and _decimal(printed, digits) == _decimal(derived, digits):
                digits += 12
            return Counterexample(
                at, "undefined" if printed is None else _text(printed, digits), _text(derived, digits)
            )


def samples(expressions: list[Expr], case: Case, thorough: bool = False) -> Iterator[Sample]:
    """A few simple points of a case; or many, of all magnitudes and at higher precision."""
    names = {name for expression in expressions for name in names_beneath(expression)}
    bodies = [*expressions, *(name.generic()[1] for name in names)]
    shown = frozenset().union(*(e.free_symbols for e in expressions), *(b.free_symbols & set(_MODEL) for b in bodies))
    fixed = {old: S(new) for old, new in case.given.items() if isinstance(old, Symbol)}
    free = sorted(shown.union(*(new.free_symbols for new in fixed.values())) - {*fixed, *_MODEL}, key=str)
    indices = [symbol for symbol in free if symbol.is_integer]
    recursive = any(name.depth is not None for name in names)
    varying = [symbol for symbol in shown if symbol.is_integer and not fixed.get(symbol, symbol).is_Integer]
    random = Random(0)

    rows = [[fmpq(text) for text in row.split()] for row in (_QUICK if recursive else _PLAIN)]
    if thorough and recursive:
        rows.insert(0, [fmpq(text) for text in _QUICKEST.split()])
    elif thorough:
        rows += [[_scattered(random, size) for _ in _MODEL] for size in (1, 3) for _ in range(12)]
    for place, row in enumerate(rows):
        grid = list(product(range(3 if recursive else 9 if thorough else 4), repeat=len(indices)))
        if len(grid) > (room := 30 if thorough else 8):
            grid = [grid[0], *sorted(random.sample(grid[1:-1], room - 2)), grid[-1]]
        for whole in grid:
            values = dict(zip(_MODEL, row, strict=True))
            for order, symbol in enumerate(free):
                values[symbol] = _FREE[place] / (order + 1) if place < len(_FREE) else _scattered(random, 1)
            values |= {s: fmpq(n + bool(s.is_nonzero)) for s, n in zip(indices, whole, strict=True)}
            # A symbol that may be negative is so in every other row.
            values |= {s: -values[s] for s in free if s.is_nonpositive or (place % 2 and not s.is_nonnegative)}
            values |= {old: Point(values)(new) for old, new in fixed.items()}
            if not all(isinstance(value, fmpq) for value in values.values()):
                raise ValueError("a case must be rational in its symbols")
            too_deep = recursive and any(whole) and any(values[s] > 2 + thorough for s in varying)
            in_regime = values[lam] != values[mu] or case.sets_the_rates
            if in_regime and not too_deep and all(_admits(*pair) for pair in values.items()):
                yield Sample(values, _BITS * (1 if not thorough else 2 if recursive or place > 5 else 20), shown)


@lru_cache(maxsize=4096)
def _admits(symbol: Symbol, value: fmpq) -> bool:
    return bool(check_assumptions(rational(value), against=symbol))


def differ(a: Value, b: Value, bits: int) -> bool | None:
    """True if certainly, False if they agree to the required digits, None if the balls are too wide."""
    with working(bits):
        gap = a - b
        if isinstance(gap, fmpq):
            return bool(gap)
        if not gap.contains(0):
            return True
        return False if gap.rad() * 10**AGREEMENT < (1 if acb(b).contains(0) else abs(acb(b))) else None


def depends_on_rates(expressions: list[Expr]) -> bool:
    return any(expression.has(lam, mu, Named) for expression in expressions)


@lru_cache(maxsize=64)
def _point(model: tuple[fmpq, ...], bits: int) -> Point:
    return Point(dict(zip(_MODEL, model, strict=True)), estimating=True)


def _scattered(random: Random, decades: int) -> fmpq:
    return fmpq(random.randint(101, 997), 317) * fmpq(10) ** random.randint(-decades, decades)


def _text(value: Value, digits: int) -> str:
    return str(value) if isinstance(value, fmpq) and value.height_bits() < 40 else _decimal(value, digits)


def _decimal(value: Value, digits: int) -> str:
    with suppress(PrecisionError, TypeError):  # Too large for a decimal, or not real.
        if result := rounded((Real.of(value),), digits):
            return str(result)
    return str((value + arb(0)).str(digits))
