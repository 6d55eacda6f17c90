"""Split a domain into parts that cover it, so that a sign which varied is settled in each."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from typing import TypeVar

from sympy import Dummy, Expr, S, Symbol, default_sort_key, expand, floor, gamma, log

from derivations.calculus.named import Named
from proofs_check.provers.core.normal_form import Field
from proofs_check.provers.core.scope import Scope
from proofs_check.provers.core.signs import logarithm_of_ratio
from proofs_check.provers.core.terms import (
    NEGATIVE,
    NONZERO,
    POSITIVE,
    REAL,
    ZERO,
    NoProofError,
    NoValueError,
    StuckError,
    Total,
    UndeterminedError,
    counter,
    declared,
)

_Result = TypeVar("_Result")
_MOST_PARTS = 96
_MOST_LISTED = 12
"""Up to so many values of an integer are taken one by one."""


def throughout(
    scope: Scope, attempt: Callable[[Scope], _Result], only: Collection[Symbol] | None = None
) -> list[_Result]:
    """The attempt's results on parts that cover the scope, which are split on `only` these symbols if any are given.

    A part of lower dimension on which the statement has no value is excused, and the ledger says so.
    """
    pending, results = [scope], []
    for tried in range(_MOST_PARTS):
        if not pending:
            break
        part = pending.pop()
        try:
            part.spend()
            if not part.is_empty():
                results.append(attempt(part))
        except UndeterminedError as error:
            unknowns = {s for symbol in only or () for s in part.given.get(symbol, symbol).free_symbols}
            may_split = only is None or error.quantity.free_symbols <= unknowns
            if not may_split or tried + len(pending) + 4 > _MOST_PARTS or not (parts := split(part, error)):
                raise _located(error.as_stuck(), part) from None
            pending += parts
        except NoValueError as error:
            if scope.strict or not part.thin or only is not None:
                raise _located(error, part) from None
            part.ledger.excused.append(part.given)
        except StuckError as error:
            raise _located(error, part) from None
    if pending:
        raise StuckError("it needs more cases than the prover will try")
    return results


def _located(error: NoProofError, part: Scope) -> NoProofError:
    error.given = error.given or dict(part.given)
    return error


def split(scope: Scope, error: UndeterminedError) -> list[Scope]:
    """By a substitution if there is one, since the normal form then sees the case; otherwise by adding a fact."""
    quantity = error.quantity
    if error.modulus:
        symbol = min(quantity.free_symbols, key=default_sort_key)
        if not symbol.is_integer:
            return []
        quotient = Dummy(f"part{len(scope.given) + 1}", integer=True, nonnegative=symbol.is_nonnegative or None)
        facts = scope.assuming([(symbol, declared(symbol))])
        return [substituted(facts, symbol, error.modulus * quotient + rest) for rest in range(error.modulus)]
    for culprit in culprits(quantity, scope):
        if parts := _by_substitution(culprit, scope, error.wanted in (ZERO, NONZERO)):
            return parts
    if quantity.has(Named, Total) or scope.facts.get(quantity) in (error.wanted, ~error.wanted):
        return []
    return [scope.assuming([(quantity, sign)]) for sign in (error.wanted, ~error.wanted)]


def culprits(quantity: Expr, scope: Scope) -> Iterator[Expr]:
    """The simplest quantities of unsettled sign on which this one's sign depends. Any choice would be sound."""
    if len(scope.sign(quantity)) <= 1:
        return
    parts: list[Expr] = []
    if quantity.is_Mul or quantity.is_Pow:
        parts = list(quantity.args)
    elif isinstance(quantity, log | gamma):
        parts = [quantity.args[0] - 1 if isinstance(quantity, log) else quantity.args[0]]
    elif quantity.is_Add and not (parts := [part for pair in logarithm_of_ratio(quantity, scope) for part in pair]):
        with suppress(StuckError):
            field = Field(scope)
            factors = [field.expression(factor) for factor, _ in field.fractions(quantity)[0].factors()[1]]
            yield from (factor for factor in factors if len(scope.sign(factor)) > 1)
            parts = field.wishes + sorted(quantity.free_symbols, key=default_sort_key) * (len(factors) == 1)
    else:
        yield from [quantity] * quantity.is_Symbol
    for part in parts:
        yield from culprits(part, scope)


def linear_root(p: Expr, symbol: Symbol, scope: Scope) -> Expr | None:
    """Where p is 0, if it is linear in the symbol and its slope is known not to vanish."""
    slope = expand(p).diff(symbol)
    if p.is_polynomial(symbol) and symbol not in slope.free_symbols and scope.knows(slope, NONZERO):
        return -p.xreplace({symbol: S.Zero}) / slope
    return None


def substituted(scope: Scope, symbol: Symbol, value: Expr) -> Scope:
    """The part of the scope in which the symbol has this form."""
    change = {symbol: S(value)}
    given = change | {old: new.xreplace(change) for old, new in scope.given.items()}
    facts = ((quantity.xreplace(change), sign) for quantity, sign in scope.facts.items())
    thin = scope.thin or not any(new.is_Dummy and new not in _symbols(scope) for new in S(value).free_symbols)
    return scope.but(given=given, facts={}, thin=thin).assuming(f for f in facts if f[0].is_finite is not False)


def _symbols(scope: Scope) -> set[Symbol]:
    return {symbol for value in scope.given.values() for symbol in value.free_symbols}


def _by_substitution(p: Expr, scope: Scope, zero_or_not: bool) -> list[Scope]:
    symbols = sorted(p.free_symbols, key=default_sort_key)
    if p.has(Named, Total):
        return []
    p = expand(p)
    if all(symbol.is_integer for symbol in symbols) and p.is_polynomial(*symbols):
        return _on_integers(p, symbols, scope)
    for symbol in (symbol for symbol in symbols if not symbol.is_integer):
        root = linear_root(p, symbol, scope)
        if root is not None and (parts := _around(symbol, root, scope, zero_or_not, p)):
            return parts
    return []


def _around(symbol: Symbol, root: Expr, scope: Scope, zero_or_not: bool, p: Expr) -> list[Scope]:
    """A continuous symbol is above a root, at it, or below it."""
    own, there, gap = declared(symbol), scope.sign(root), Dummy(f"gap{len(scope.given) + 1}", positive=True)
    if root == 0 and own in REAL:
        return [substituted(scope, symbol, {POSITIVE: gap, ZERO: 0, NEGATIVE: -gap}[sign]) for sign in own]
    if there in own and (zero_or_not or own not in REAL):
        return [substituted(scope, symbol, root), scope.assuming([(p, NONZERO)])] * (not scope.knows(p, NONZERO))
    if own == REAL and there in REAL:
        return [substituted(scope, symbol, root + step) for step in (gap, 0, -gap)]
    if own in REAL and own != POSITIVE:
        return _around(symbol, S.Zero, scope, zero_or_not, p)
    if own != POSITIVE or there != POSITIVE:
        return []
    slope, other = root.as_coeff_Mul()
    if other.is_Symbol and declared(other) == POSITIVE and not other.is_integer:
        below = substituted(scope, other, symbol / slope + gap)
    else:
        below = substituted(scope, symbol, root / (1 + gap))
    return [substituted(scope, symbol, root + gap), substituted(scope, symbol, root), below]


def _on_integers(p: Expr, symbols: list[Symbol], scope: Scope) -> list[Scope]:
    """Euclid's algorithm on the domain: of two counters, one is the other plus a new counter."""
    more = counter(f"more{len(scope.given) + 1}")
    for symbol in symbols:
        if (own := declared(symbol)) != ZERO | POSITIVE:
            return [substituted(scope, symbol, {POSITIVE: more + 1, ZERO: 0, NEGATIVE: -more - 1}[s]) for s in own]
    slopes = {symbol: p.diff(symbol) for symbol in symbols}
    if len(symbols) > 1 and not all(slope.is_Rational for slope in slopes.values()):
        return []
    rising = [symbol for symbol in symbols if slopes[symbol].is_positive]
    falling = [symbol for symbol in symbols if slopes[symbol].is_negative]
    if rising and falling:
        a, b = rising[0], falling[0]
        return [substituted(scope, a, b + more), substituted(scope, b, a + 1 + more)]
    symbol = symbols[0]
    if len(symbols) == 1 and slopes[symbol].is_number:
        cut = floor(-p.xreplace({symbol: S.Zero}) / slopes[symbol])
        if cut.is_Integer and cut > _MOST_LISTED:
            below = scope.assuming([(cut - symbol, POSITIVE)])
            return [substituted(scope, symbol, cut + 1 + more), substituted(scope, symbol, cut), below]
    return [substituted(scope, symbol, more + 1), substituted(scope, symbol, S.Zero)]
