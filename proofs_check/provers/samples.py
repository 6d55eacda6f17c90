"""Exact points at which to evaluate a statement: a few plain ones, or many where a counterexample may hide."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from random import Random

from flint import fmpq
from sympy import (
    Derivative,
    Expr,
    Integral,
    Limit,
    Pow,
    Product,
    Rational,
    S,
    Sum,
    Symbol,
    binomial,
    check_assumptions,
    default_sort_key,
    oo,
)

from derivations.calculus.named import Named, names_beneath
from numeric.arithmetic.precision import working
from numeric.evaluation.compiled import rational
from numeric.evaluation.point import Point, Value, breakpoints
from proofs_check.claims import Case
from proofs_check.provers.subject import Subject

_BITS = 200
_MOST_TERMS = 120_000
_SMALL = [fmpq(1, 4), fmpq(1, 5), fmpq(2, 13)]
_LARGE_INDICES = (13, 30, 64, 101, 257)
_RANDOM_POINTS = 90

Assignment = dict[Symbol, fmpq]


@dataclass(frozen=True)
class Sample:
    values: Assignment
    bits: int
    shown: tuple[Symbol, ...]
    parameters: tuple[Symbol, ...]

    @property
    def point(self) -> Point:
        return _point(tuple((symbol, self.values[symbol]) for symbol in self.parameters), self.bits)

    def __call__(self, expression: Expr, more: dict[Symbol, Value] | None = None) -> Value | None:
        """The value, or None where there is none to be had."""
        with working(self.bits), suppress(ArithmeticError, ValueError, TypeError, NotImplementedError, RecursionError):
            value = self.point(expression, self.values | (more or {}))
            return value if isinstance(value, fmpq) or value.is_finite() else None
        return None


@lru_cache(maxsize=64)
def _point(parameters: tuple[tuple[Symbol, fmpq], ...], bits: int) -> Point:
    return Point(dict(parameters), estimating=True, terms=_MOST_TERMS)


class Domain:
    """The points of one case of a statement."""

    def __init__(self, expressions: Sequence[Expr], case: Case, subject: Subject) -> None:
        self.expressions, self.case, self.parameters = expressions, case, subject.theory.parameters
        written = set().union(*(expression.free_symbols for expression in expressions))
        others = sorted(written - {*self.parameters}, key=default_sort_key)
        self.shown = (*(symbol for symbol in self.parameters if symbol in written), *others)
        needed = written.union(*(e.free_symbols for e in (*case.values.values(), *case.conditions)))
        self.free = sorted(needed - {*case.values}, key=default_sort_key)
        names = {name for expression in expressions for name in names_beneath(expression)}
        self.is_recursive = any(name.depth is not None for name in names)
        rows = subject.quick_points if self.is_recursive else subject.points
        self.rows = [dict(zip(self.parameters, map(fmpq, row.split()), strict=True)) for row in rows]
        self.random = Random(0)
        calls = {call for expression in expressions for call in _unconditional_calls(expression)}
        bounds = {bound for call in calls for bound in subject.theory.bounds(call) if not bound.has(Named)}
        self.conditions = [*case.conditions, *(bound >= 0 for bound in bounds if bound.is_real)]

    def plain(self) -> list[Sample]:
        found = self._samples(self._grid(3 if self.is_recursive else 4, 8), _BITS, deepest=2)
        return list(found) or list(self._samples(self._scattered(), _BITS, deepest=3))[:12]

    def thorough(self) -> Iterator[Sample]:
        yield from self._samples(self._grid(4 if self.is_recursive else 9, 30), 2 * _BITS, deepest=3)
        if not self.is_recursive:
            yield from self._samples(self._at_edges(), 2 * _BITS)
            yield from self._samples(self._scattered(), 2 * _BITS)
            yield from self._samples(self._grid(3, 3), 20 * _BITS)

    def _samples(self, points: Iterator[Assignment], bits: int, deepest: int = 0) -> Iterator[Sample]:
        seen = set()
        for point in points:
            if (key := str(point)) in seen or (values := self._completed(point)) is None:
                continue
            seen.add(key)
            varying = [s for s in self.shown if s.is_integer and not self.case.values.get(s, s).is_Integer]
            is_raised = any(values[s] for s in self.free if s.is_integer)
            if not (self.is_recursive and is_raised and any(values[s] > deepest for s in varying)):
                yield Sample(values, bits, self.shown, self.parameters)

    def _completed(self, point: Assignment) -> Assignment | None:
        """With the symbols that the case sets; or None if the point is outside the case."""
        with suppress(ArithmeticError, ValueError, NotImplementedError), working(_BITS):
            values = point | {old: Point(point)(new) for old, new in self.case.values.items()}
            is_admissible = all(isinstance(value, fmpq) and _admits(s, value) for s, value in values.items())
            if is_admissible and all(Point(values)(condition) for condition in self.conditions):
                return values
        return None

    def _grid(self, reach: int, room: int) -> Iterator[Assignment]:
        """Small indices, at each row of parameters. A symbol that may be negative is so in every other row."""
        indices = [symbol for symbol in self.free if symbol.is_integer]
        others = [symbol for symbol in self.free if symbol not in (*indices, *self.parameters)]
        for place, row in enumerate(self.rows):
            if reach ** len(indices) <= 10_000:
                grid = list(product(range(reach), repeat=len(indices)))
            else:
                grid = sorted({tuple(self.random.randrange(reach) for _ in indices) for _ in range(room)})
            if len(grid) > room:
                grid = [grid[0], *sorted(self.random.sample(grid[1:-1], room - 2)), grid[-1]]
            for whole in grid:
                own = {symbol: _SMALL[place] / (order + 1) for order, symbol in enumerate(others)}
                own |= {s: fmpq(n + bool(s.is_nonzero)) for s, n in zip(indices, whole, strict=True)}
                yield row | {
                    s: -v if s.is_nonpositive or (place % 2 and not s.is_nonnegative) else v for s, v in own.items()
                }

    def _telling(self, symbol: Symbol) -> list[fmpq]:
        """0, 1, both sides of each constant in the statement, large values, and the negatives of all these."""
        constants = {abs(c) for e in (*self.expressions, *self.case.conditions) for c in e.atoms(Rational)} | {S.One}
        sizes = [fmpq(int(c.p), int(c.q)) for c in sorted(constants)[:24]]
        found = [value for size in (fmpq(0), *sizes) for value in _beside(size, symbol)]
        found += map(fmpq, _LARGE_INDICES) if symbol.is_integer else [fmpq(10) ** k for k in (-6, -3, 1, 2, 3)]
        return [value for value in dict.fromkeys([*found, *(-value for value in found)]) if _admits(symbol, value)]

    def _at_edges(self) -> Iterator[Assignment]:
        """One symbol at a time takes each telling value, and each value beside a change of formula."""
        edges = sorted(self._edges(), key=default_sort_key)[:24]
        starts = [point for point in self._grid(4, 3) if self._completed(point)][1::2][:3]
        for start, symbol in product(starts, self.free):
            yield from (start | {symbol: value} for value in self._telling(symbol))
            for edge in edges:
                line = edge.xreplace({s: rational(value) for s, value in start.items() if s != symbol})
                yield from (start | {symbol: value} for root in _roots(line, symbol) for value in _beside(root, symbol))

    def _edges(self) -> set[Expr]:
        """Where a case ends, a range empties, a base changes sign or a binomial coefficient runs out."""
        found: set[Expr] = set()
        for expression in (*self.expressions, *self.case.conditions):
            ranges = [limit for node in expression.atoms(Sum, Product) for limit in node.limits if len(limit) == 3]
            own = breakpoints(expression) | {high - low + 1 for _, low, high in ranges if oo not in (high, -low)}
            own |= {power.base for power in expression.atoms(Pow)}
            own |= {call.args[0] - call.args[1] for call in expression.atoms(binomial)}
            own = {edge for edge in own if not edge.has(Sum, Product, Integral, Limit, Derivative)}
            found |= own | {edge.xreplace({index: end}) for edge in own for index, *ends in ranges for end in ends}
        placed = (edge.xreplace(self.case.values) for edge in found)
        return {edge for edge in placed if edge.free_symbols and not edge.has(oo, -oo, S.NaN, S.ComplexInfinity)}

    def _scattered(self) -> Iterator[Assignment]:
        telling = {symbol: self._telling(symbol) for symbol in self.free}

        def drawn(symbol: Symbol, decades: int) -> fmpq:
            if telling[symbol] and self.random.random() < 0.3:
                return self.random.choice(telling[symbol])
            size = fmpq(self.random.randint(101, 997), 317) * fmpq(10) ** self.random.randint(-decades, decades)
            size = fmpq(self.random.randint(0, 4 + 5 * decades)) if symbol.is_integer else size
            return -size if _admits(symbol, -size) and (self.random.random() < 0.5 or symbol.is_nonpositive) else size

        for count in range(_RANDOM_POINTS):
            yield self.rows[0] | {symbol: drawn(symbol, (0, 1, 3)[3 * count // _RANDOM_POINTS]) for symbol in self.free}


def _unconditional_calls(node: Expr) -> set[Named]:
    """The names that are evaluated at every point, which must therefore be in range."""
    if node.is_Add or node.is_Mul or node.is_Pow:
        return set().union(*map(_unconditional_calls, node.args))
    return {node} if isinstance(node, Named) else set()


def _roots(function: Expr, symbol: Symbol) -> list[fmpq]:
    """Those of a rational function. One that is irrational is rounded."""
    if function.free_symbols != {symbol} or not function.is_rational_function(symbol):
        return []
    top = function.as_numer_denom()[0].as_poly(symbol)
    if top is None or top.degree() > 12 or not (top.domain.is_ZZ or top.domain.is_QQ):
        return []
    roots = [*top.ground_roots(), *(low for (low, _), _ in top.intervals(eps=Rational(1, 10**6)))]
    return [fmpq(int(root.p), int(root.q)) for root in roots]


def _beside(value: fmpq, symbol: Symbol) -> list[fmpq]:
    if symbol.is_integer:
        return [fmpq(value.floor() + step) for step in (0, -1, 1, 2)]
    return [
        value,
        *(value + side * step for step in (fmpq(1, 7), fmpq(1, 10**9)) for side in (-1, 1)),
        2 * value,
        value / 2,
    ]


@lru_cache(maxsize=16_384)
def _admits(symbol: Symbol, value: fmpq) -> bool:
    return bool(check_assumptions(rational(value), against=symbol))
