"""Guess where to split a domain."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations
from typing import Any

from sympy import Expr, S, Symbol, default_sort_key, exp, expand, floor, gamma, log

from derivations.calculus.named import Named
from proofs_check.kernel.algebra.normal_form import Field
from proofs_check.kernel.algebra.term_signs import powers_of_ratio
from proofs_check.kernel.basis.failures import StuckError, UndeterminedError
from proofs_check.kernel.basis.nodes import Total
from proofs_check.kernel.basis.scope import Scope
from proofs_check.kernel.basis.signs import NONNEGATIVE, NONPOSITIVE, NONZERO, POSITIVE, REAL, ZERO, Condition, declared
from proofs_check.kernel.basis.splitting import (
    Around,
    AtCount,
    AtRoot,
    ByFact,
    ByOrder,
    ByRemainder,
    BySign,
    linear_root,
)

_MOST_LISTED = 12
"""Up to so many values of an integer are taken one by one."""

_MOST_COMPARISONS = 4
_MOST_SYMBOLS = 6


def splits(error: UndeterminedError, scope: Scope) -> Iterator[Any]:
    """A substitution for a critical factor if there is one, and otherwise the sign itself."""
    quantity = error.quantity
    if error.modulus:
        yield ByRemainder(min(quantity.free_symbols, key=default_sort_key), error.modulus)
        return
    if quantity in scope.facts:
        yield from _solving(quantity, scope)
    for factor in critical_factors(quantity, scope):
        if not factor.has(Named, Total):
            yield from _at_zeros(expand(factor), scope, error.wanted in (ZERO, NONZERO))
    if not quantity.has(Named, Total) and scope.facts.get(quantity) not in (error.wanted, ~error.wanted):
        yield ByFact(quantity, error.wanted)


def critical_factors(quantity: Expr, scope: Scope) -> Iterator[Expr]:
    """The simplest quantities of unsettled sign on which this one's sign depends."""
    if len(scope.sign(quantity)) <= 1:
        return
    parts: list[Expr] = []
    if quantity.is_Symbol:
        yield quantity
    elif quantity.is_Add and (meeting := _vanishing_differences(quantity, scope)):
        yield from meeting
    elif quantity.is_Mul or quantity.is_Pow:
        parts = list(quantity.args)
    elif isinstance(quantity, log | gamma):
        parts = [quantity.args[0] - 1 if isinstance(quantity, log) else quantity.args[0]]
    elif quantity.is_Add and not (parts := [part for b, e in powers_of_ratio(quantity, scope) for part in (e, b - 1)]):
        with suppress(StuckError):
            field = Field(scope)
            factors = [field.expression(factor) for factor, _ in field.fractions(quantity)[0].factors()[1]]
            yield from (factor for factor in factors if len(scope.sign(factor)) > 1)
            parts = list(field.unsettled)
            if len(factors) == 1:
                parts += sorted(quantity.free_symbols, key=default_sort_key)
    for part in parts:
        yield from critical_factors(part, scope)


def _vanishing_differences(quantity: Expr, scope: Scope) -> list[Expr]:
    """The x - y of unsettled sign at whose zero a sum of exponentials or logarithms is 0, as where rates meet."""
    symbols = sorted((s for s in quantity.free_symbols if not s.is_integer), key=default_sort_key)
    if not quantity.has(exp, log) or quantity.has(Named, Total) or len(symbols) > _MOST_SYMBOLS:
        return []
    pairs = ((x, y) for x, y in combinations(symbols, 2) if len(scope.sign(x - y)) > 1)
    return [x - y for x, y in pairs if quantity.xreplace({x: y}) in (0, S.NaN)]


def meetings(difference: Expr, scope: Scope) -> Iterator[Condition]:
    """That one symbol exceeds another, if the difference is 0 or 0/0 where they are equal."""
    if len(scope.given) < _MOST_COMPARISONS:
        yield from (Condition(gap, POSITIVE) for gap in _vanishing_differences(difference, scope))


def comparisons(difference: Expr, scope: Scope) -> Iterator[Condition]:
    """Each of the statement's own symbols against 0, against the others, and against 1."""
    if len(scope.given) >= len(scope.proof.theory.parameters) + _MOST_COMPARISONS or difference.has(Total):
        return
    symbols = sorted(difference.free_symbols, key=default_sort_key)
    own = [symbol for symbol in symbols if not symbol.is_Dummy]
    yield from (Condition(x, sign) for x in own for sign in (POSITIVE, ZERO))
    if own == symbols:
        yield from (Condition(x - y, POSITIVE) for x, y in combinations(symbols, 2) if x.is_integer == y.is_integer)
    yield from (Condition(x - 1, POSITIVE) for x in own)


def solvable_fact(difference: Expr, scope: Scope) -> Expr | None:
    """One that bears on the difference, and bounds a continuous symbol by a point in that symbol's range."""
    if difference.has(Total) or len(scope.given) >= _MOST_SYMBOLS:
        return None
    bearing = (fact for fact in scope.facts if fact.free_symbols & difference.free_symbols)
    return next((fact for fact in bearing if any(split.parts(scope) for split in _solving(fact, scope))), None)


def _solving(fact: Expr, scope: Scope) -> Iterator[Around]:
    """Around the point at which an inequality becomes an equation."""
    is_inequality = scope.facts[fact] in NONNEGATIVE or scope.facts[fact] in NONPOSITIVE
    if is_inequality and not fact.has(Named, Total):
        top = expand(fact.as_numer_denom()[0])
        for symbol in sorted(top.free_symbols, key=default_sort_key):
            if not symbol.is_integer and (root := linear_root(top, symbol, scope)) is not None:
                yield Around(symbol, root)


def _at_zeros(p: Expr, scope: Scope, zero_or_not: bool) -> Iterator[Any]:
    symbols = sorted(p.free_symbols, key=default_sort_key)
    if symbols and all(symbol.is_integer for symbol in symbols) and p.is_polynomial(*symbols):
        yield from _on_integers(p, symbols)
        return
    for symbol in (symbol for symbol in symbols if not symbol.is_integer):
        if (root := linear_root(p, symbol, scope)) is None:
            continue
        own = declared(symbol)
        if root == 0:
            yield BySign(symbol)
        if (zero_or_not or own not in REAL) and not scope.knows(p, NONZERO):
            yield AtRoot(symbol, p)
        yield Around(symbol, root)
        if own != POSITIVE:
            yield BySign(symbol)


def _on_integers(p: Expr, symbols: list[Symbol]) -> Iterator[Any]:
    yield from (BySign(symbol) for symbol in symbols if declared(symbol) != NONNEGATIVE)
    slopes = {symbol: p.diff(symbol) for symbol in symbols}
    if len(symbols) > 1 and not all(slope.is_Rational for slope in slopes.values()):
        return
    rising = [symbol for symbol in symbols if slopes[symbol].is_positive]
    falling = [symbol for symbol in symbols if slopes[symbol].is_negative]
    if rising and falling:
        yield ByOrder(rising[0], falling[0])
    symbol = symbols[0]
    if len(symbols) == 1 and slopes[symbol].is_number:
        cut = floor(-p.xreplace({symbol: S.Zero}) / slopes[symbol])
        if cut.is_Integer and cut > _MOST_LISTED:
            yield AtCount(symbol, int(cut))
    yield AtCount(symbol, 0)
