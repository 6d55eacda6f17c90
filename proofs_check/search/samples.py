"""Exact points at which to evaluate a statement: a few plain ones, or many where a counterexample may hide."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, product
from random import Random

from flint import acb, fmpq
from sympy import (
    Derivative,
    Expr,
    Function,
    Integral,
    Limit,
    Pow,
    Product,
    Rational,
    S,
    Sum,
    Symbol,
    Tuple,
    binomial,
    check_assumptions,
    default_sort_key,
    log,
    oo,
)

from derivations.calculus.named import Named, always_evaluated, names_beneath
from numeric.arithmetic.precision import working
from numeric.evaluation.compiled import rational
from numeric.evaluation.constants import Constant, enclosure
from numeric.evaluation.point import Point, Value, breakpoints, is_enclosed
from proofs_check.kernel.basis.statements import Domain, Statement, Theory
from proofs_check.kernel.enclosures import sign_of_value

_BITS, _FEW_BITS = 200, 72
_MOST_TERMS = 120_000
_SMALL = [fmpq(1, 4), fmpq(1, 5), fmpq(2, 13)]
_ABOVE_1 = [fmpq(7, 2), fmpq(13, 3), fmpq(23, 4)]
_LARGE_INDICES = (13, 30, 64, 101, 257)
_DECADES, _FAR_DECADES = (-6, -3, 1, 2, 3), (-50, 50)
_LARGEST_LOGARITHM = 2_000
_LARGEST_EDGE = 10**12
_RANDOM_POINTS = 90
_MOST_PLAIN, _MOST_CONSTANTS, _MOST_EDGES = 12, 24, 24

Assignment = dict[Symbol, fmpq]


@dataclass(frozen=True)
class Rows:
    """Values for a theory's parameters, in rows."""

    usual: Sequence[str] = ("", "", "")
    for_recursions: Sequence[str] = ("", "")
    """The sums inside a recursion converge in a few terms here."""
    for_calculus: Sequence[str] = ("",)
    """A series that is differentiated or transformed does so here."""


@dataclass(frozen=True)
class Sample:
    """One point. It evaluates by estimates, so what it finds is a suspicion and no verdict."""

    free: Assignment
    values: dict[Symbol, Value]
    """With those that the domain sets, which may be irrational."""
    bits: int
    point: Point

    def __call__(self, expression: Expr) -> Value | None:
        """The value, or None where there is none to be had."""
        with working(self.bits), suppress(ArithmeticError, ValueError, TypeError, NotImplementedError, RecursionError):
            value = self.point(expression, self.values)
            return value if isinstance(value, fmpq) or value.is_finite() else None
        return None


def _point(parameters: dict[Symbol, Value], bits: int) -> Point:
    """At exact parameters, the values of the names are shared with other samples."""
    make = _shared_point if all(isinstance(value, fmpq) for value in parameters.values()) else _shared_point.__wrapped__
    return make(tuple(parameters.items()), bits)


@lru_cache(maxsize=64)
def _shared_point(parameters: tuple[tuple[Symbol, Value], ...], bits: int) -> Point:
    return Point(dict(parameters), estimating=True, terms=_MOST_TERMS)


class Samples:
    """The points of a statement in a domain, which is its own or a part of that."""

    def __init__(self, statement: Statement, domain: Domain, theory: Theory, rows: Rows) -> None:
        self.expressions, self.domain, self.parameters = (statement.left, statement.right), domain, theory.parameters
        calls = {call for side in self.expressions for call in always_evaluated(side)}
        ranges = (each for call in calls for each in theory.range_of(call) if not each.quantity.has(Named))
        self.conditions = list(dict.fromkeys([*domain.conditions, *ranges]))
        mentioned = Tuple(
            *self.expressions, *statement.cancelled, *domain.values.values(), *(q for q, _ in self.conditions)
        )
        self.free = sorted(mentioned.free_symbols - {*domain.values}, key=default_sort_key)
        self.indices = [s for s in statement.symbols if s.is_integer and not domain.values.get(s, s).is_Integer]
        names = {name for side in self.expressions for name in names_beneath(side)}
        self.is_recursive = any(name.depth is not None for name in names)
        bodies = [*self.expressions, *(name.generic()[1] for name in names)]
        operands = (node.args[0] for body in bodies for node in body.atoms(Derivative, Integral))
        self.is_dear = any(not is_enclosed(call) for operand in operands for call in operand.atoms(Named))
        self.has_series = any(not is_enclosed(call) for side in self.expressions for call in side.atoms(Named))
        chosen = rows.for_recursions if self.is_recursive else rows.for_calculus if self.is_dear else rows.usual
        self.rows = [dict(zip(self.parameters, map(fmpq, row.split()), strict=True)) for row in chosen]
        self.random = Random(0)

    def plain(self) -> list[Sample]:
        """Small values, in a few rows."""
        grid = self._grid(reach=3 if self.is_recursive else 4, room=3 if self.is_dear else 8)
        found = list(self._samples(grid, _FEW_BITS if self.is_dear else _BITS, deepest=2))
        return found or list(islice(self._samples(self._scattered(), _BITS, deepest=3), _MOST_PLAIN))

    def thorough(self) -> Iterator[Sample]:
        """More of them; then the edges, points at random, and a few at a far higher precision."""
        if self.has_series and not self.is_recursive:
            yield from self._samples(self._scattered(), _FEW_BITS)
        if any(side.has(Integral) for side in self.expressions):  # A small power makes an integrand singular.
            yield from self._samples(self._grid(reach=3, room=3, sizes=_ABOVE_1), _BITS, deepest=2)
        yield from self._samples(self._grid(reach=4 if self.is_recursive else 9, room=30), 2 * _BITS, deepest=3)
        if not self.is_recursive:
            yield from self._samples(self._at_edges(), 2 * _BITS)
            yield from self._samples(self._scattered(), 2 * _BITS)
            yield from self._samples(self._grid(reach=3, room=3), 20 * _BITS)

    def _samples(self, points: Iterator[Assignment], bits: int, deepest: int = 0) -> Iterator[Sample]:
        """Those in the domain. In a recursion, no index is raised above `deepest`."""
        seen = set()
        for point in points:
            if (key := str(point)) in seen or (values := self._completed(point, bits)) is None:
                continue
            seen.add(key)
            is_raised = any(values[s] for s in self.free if s.is_integer)
            if not (self.is_recursive and is_raised and any(values[s] > deepest for s in self.indices)):
                yield Sample(point, values, bits, _point({p: values[p] for p in self.parameters}, bits))

    def _completed(self, point: Assignment, bits: int = _BITS) -> dict[Symbol, Value] | None:
        """With the symbols that the domain sets; or None if the point is outside it."""
        with suppress(ArithmeticError, ValueError, TypeError, NotImplementedError), working(bits):
            free = Point(point, terms=_MOST_TERMS)
            values = point | {old: free(new) for old, new in self.domain.values.items()}
            here = Point(values, estimating=True, terms=_MOST_TERMS)
            is_allowed = all(self._allows(*pair) for pair in values.items())
            if is_allowed and all(sign_of_value(here(quantity)) in sign for quantity, sign in self.conditions):
                return values
        return None

    def _allows(self, symbol: Symbol, value: Value) -> bool:
        if isinstance(value, fmpq) and _admits(symbol, value):
            return True
        return not symbol.is_integer and sign_of_value(value) in self.domain.allowed(symbol)

    def _grid(self, reach: int, room: int, sizes: Sequence[fmpq] = _SMALL) -> Iterator[Assignment]:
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
                own = {symbol: sizes[place] / (order + 1) for order, symbol in enumerate(others)}
                own |= {s: fmpq(n + 1 if s.is_nonzero else n) for s, n in zip(indices, whole, strict=True)}
                yield row | {
                    s: -v if s.is_nonpositive or (place % 2 and not s.is_nonnegative) else v for s, v in own.items()
                }

    def _telling(self, symbol: Symbol) -> list[fmpq]:
        """0, 1, both sides of each constant in the statement, large values, and the negatives of all these."""
        constants = {
            abs(c) for e in (*self.expressions, *(q for q, _ in self.conditions)) for c in e.atoms(Rational)
        } | {S.One}
        sizes = [fmpq(int(c.p), int(c.q)) for c in sorted(constants)[:_MOST_CONSTANTS]]
        found = [value for size in (fmpq(0), *sizes) for value in _beside(size, symbol)]
        if symbol.is_integer:
            found += map(fmpq, _LARGE_INDICES)
        else:
            found += [fmpq(10) ** k for k in _DECADES]
            if all(is_enclosed(side) and not side.has(Integral) for side in self.expressions):
                found += [fmpq(10) ** k for k in _FAR_DECADES]
            if any(expression.has(log) for expression in self.expressions):  # Where a logarithm passes a constant.
                found += [
                    fmpq(3) ** (side * int(c.ceil())) for c in sizes if c < _LARGEST_LOGARITHM for side in (1, -1)
                ]
        return [value for value in dict.fromkeys([*found, *(-value for value in found)]) if _admits(symbol, value)]

    def _at_edges(self) -> Iterator[Assignment]:
        """One symbol at a time takes each telling value, and each value beside a change of formula."""
        edges = sorted(self._edges(), key=default_sort_key)[:_MOST_EDGES]
        starts = [point for point in self._grid(4, 3) if self._completed(point)][1::2][:3]
        starts = starts or list(islice(filter(self._completed, self._scattered()), 1))
        for start, symbol in product(starts, self.free):
            yield from (start | {symbol: value} for value in self._telling(symbol))
            for edge in edges:
                line = edge.xreplace({s: rational(value) for s, value in start.items() if s != symbol})
                yield from (start | {symbol: value} for root in _roots(line, symbol) for value in _beside(root, symbol))

    def _edges(self) -> set[Expr]:
        """Where a case ends, a range empties, a base changes sign or a binomial coefficient runs out."""
        found = {quantity for quantity, _ in self.conditions}
        for expression in self.expressions:
            ranges = [limit for node in expression.atoms(Sum, Product) for limit in node.limits if len(limit) == 3]
            own = breakpoints(expression) | {high - low + 1 for _, low, high in ranges if oo not in (high, -low)}
            own |= {power.base for power in expression.atoms(Pow)}
            own |= {call.args[0] - call.args[1] for call in expression.atoms(binomial)}
            own = {edge for edge in own if not edge.has(Sum, Product, Integral, Limit, Derivative)}
            found |= own | {edge.xreplace({index: end}) for edge in own for index, *ends in ranges for end in ends}
        placed = (edge.xreplace(self.domain.values) for edge in found)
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
            decades = (0, 1, 3)[3 * count // _RANDOM_POINTS]
            yield self.rows[0] | {symbol: drawn(symbol, decades) for symbol in self.free}


def _roots(function: Expr, symbol: Symbol) -> list[fmpq]:
    """Those of a rational function. One that is irrational is rounded, and so is an irrational constant."""
    constants = (part for part in function.atoms(Constant, Pow, Function) if part.is_number and not part.is_Rational)
    function = function.xreplace({part: _rounded(part) for part in constants})
    if function.free_symbols != {symbol} or not function.is_rational_function(symbol):
        return []
    top = function.as_numer_denom()[0].as_poly(symbol)
    if top is None or top.degree() > 12 or not (top.domain.is_ZZ or top.domain.is_QQ):
        return []
    roots = [*top.ground_roots(), *(low for (low, _), _ in top.intervals(eps=Rational(1, 10**6)))]
    return [fmpq(int(root.p), int(root.q)) for root in roots]


def _rounded(constant: Expr) -> Expr:
    """A fraction close to its real part, or the constant itself if it has no value."""
    ball = acb(enclosure(constant)).real
    return Rational(float(ball.mid())).limit_denominator() if abs(ball) < _LARGEST_EDGE else constant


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
