"""Cover a domain by parts, so that a sign which varied is settled in each.

The search chooses a split. Each kind of split below returns parts that cover the scope, or none if it cannot.
A part is a substitution where it can be, since the normal form then sees it.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import NamedTuple, TypeVar

from sympy import Dummy, Expr, S, Symbol, expand

from proofs_check.kernel.basis.failures import NoProofError, NoValueError, StuckError, UndeterminedError
from proofs_check.kernel.basis.scope import Scope
from proofs_check.kernel.basis.signs import NEGATIVE, NONNEGATIVE, NONZERO, POSITIVE, REAL, ZERO, Sign, declared

_Result = TypeVar("_Result")
_MOST_PARTS = 96


def throughout(
    scope: Scope, attempt: Callable[[Scope], _Result], only: Collection[Symbol] | None = None
) -> list[_Result]:
    """The attempt's results on parts that cover the scope, which are split on `only` these symbols if any are given.

    Nothing is claimed on a boundary on which a side has no value, and the proof records it.

    >>> throughout(anywhere, lambda part: part.reduce(Max(n, 1), part.given))
    [1, _more1 + 1]
    """
    pending, results, tried = [scope], [], 0
    while pending:
        part, tried = pending.pop(), tried + 1
        try:
            scope.proof.spend()
            if not part.is_empty():
                results.append(attempt(part))
        except UndeterminedError as error:
            unknowns = {s for symbol in only or () for s in part.given.get(symbol, symbol).free_symbols}
            may_split = tried + len(pending) < _MOST_PARTS and (only is None or error.quantity.free_symbols <= unknowns)
            if not (may_split and (parts := _split(part, error))):
                raise _located(error.as_stuck(), part) from None
            pending += parts
        except NoValueError as error:
            if scope.strict or only is not None or _codimension(part) == _codimension(scope):
                raise _located(error, part) from None
            scope.proof.undefined.append(part.given)
        except StuckError as error:
            raise _located(error, part) from None
    return results


def _split(scope: Scope, error: UndeterminedError) -> list[Scope]:
    """The parts of the first split that the search proposes and that applies."""
    for split in scope.proof.search.splits(error, scope):
        if type(split) in _KINDS and all(_has_value(field, scope) for field in split) and (parts := split.parts(scope)):
            return list(parts)
    return []


def _has_value(term: object, scope: Scope) -> bool:
    """A split at a term would leave out the points at which that has no value. A count or a sign always has one."""
    return scope.has_value(term) if isinstance(term, Expr) else isinstance(term, int | Sign)


def _located(error: NoProofError, part: Scope) -> NoProofError:
    """The failure, with the part in which it first happened."""
    error.given, error.meanings = error.given or dict(part.given), part.proof.meanings
    return error


def _codimension(scope: Scope) -> int:
    """How many more symbols were given a value than were brought in."""
    symbols = set(scope.given).union(*(value.free_symbols for value in scope.given.values()))
    return len(scope.given) - len(symbols & scope.proof.meanings.keys())


def substituted(scope: Scope, symbol: Symbol, value: Expr) -> Scope:
    """The part of the scope in which the symbol has this form. A fact that this makes evident is dropped."""
    change = {symbol: S(value)}
    given = change | {old: new.xreplace(change) for old, new in scope.given.items()}
    facts = ((quantity.xreplace(change), sign) for quantity, sign in scope.facts.items())
    bare = scope.but(given=given, facts={})
    doubtful = (fact for fact in facts if fact[0].is_finite is not False and not bare.knows(*fact))
    return bare.assuming((quantity, sign & bare.sign(quantity)) for quantity, sign in doubtful)


def linear_root(p: Expr, symbol: Symbol, scope: Scope) -> Expr | None:
    """Where p is 0, if it is linear in the symbol and its slope is known not to vanish.

    >>> linear_root(x * y - 1, x, anywhere)
    1/y
    """
    slope = expand(p).diff(symbol)
    if not p.is_polynomial(symbol) or symbol in slope.free_symbols or not scope.knows(slope, NONZERO):
        return None
    root = -p.xreplace({symbol: S.Zero}) / slope
    return root if scope.has_value(root) else None


def _gap(meaning: Expr, scope: Scope) -> Dummy:
    """A new positive symbol."""
    symbol = Dummy(f"gap{len(scope.given) + 1}", positive=True)
    scope.proof.meanings[symbol] = meaning
    return symbol


def _count(meaning: Expr, scope: Scope, nonnegative: bool | None = True) -> Dummy:
    """A new whole number."""
    symbol = Dummy(f"more{len(scope.given) + 1}", integer=True, nonnegative=nonnegative)
    scope.proof.meanings[symbol] = meaning
    return symbol


def _is_counter(symbol: Symbol) -> bool:
    """Whether it ranges over 0, 1, 2, ..."""
    return bool(symbol.is_integer) and declared(symbol) == NONNEGATIVE


class ByFact(NamedTuple):
    """A quantity has one of these signs, or it has not."""

    quantity: Expr
    signs: Sign

    def parts(self, scope: Scope) -> list[Scope]:
        return [scope.assuming([(self.quantity, sign)]) for sign in (self.signs, ~self.signs)]


class BySign(NamedTuple):
    """A real symbol is negative, 0 or positive, as far as its assumptions allow."""

    symbol: Symbol

    def parts(self, scope: Scope) -> list[Scope]:
        x = self.symbol
        if x.is_integer:
            forms = {POSITIVE: _count(x - 1, scope) + 1, ZERO: S.Zero, NEGATIVE: -_count(-x - 1, scope) - 1}
        else:
            forms = {POSITIVE: _gap(x, scope), ZERO: S.Zero, NEGATIVE: -_gap(-x, scope)}
        return [substituted(scope, x, forms[sign]) for sign in declared(x)] if declared(x) in REAL else []


class AtRoot(NamedTuple):
    """A continuous symbol is at the root of a polynomial that is linear in it, or the polynomial is not 0."""

    symbol: Symbol
    polynomial: Expr

    def parts(self, scope: Scope) -> list[Scope]:
        root = linear_root(self.polynomial, self.symbol, scope)
        if root is None or self.symbol.is_integer or not scope.knows(root, declared(self.symbol)):
            return []
        return [substituted(scope, self.symbol, root), scope.assuming([(self.polynomial, NONZERO)])]


class Around(NamedTuple):
    """A continuous symbol is above a point, at it, or below it. Both are positive, or both are any real."""

    symbol: Symbol
    point: Expr

    def parts(self, scope: Scope) -> list[Scope]:
        x, point = self
        if x.is_integer or x in point.free_symbols or declared(x) not in (REAL, POSITIVE):
            return []
        if not scope.knows(point, declared(x)):
            return []
        slope, y = point.as_coeff_Mul()
        if declared(x) == REAL:
            below = substituted(scope, x, point - _gap(point - x, scope))
        elif y.is_Symbol and declared(y) == POSITIVE and not y.is_integer:  # x < slope y, solved for y.
            below = substituted(scope, y, x / slope + _gap(y - x / slope, scope))
        else:
            below = substituted(scope, x, point / (1 + _gap(point / x - 1, scope)))
        return [substituted(scope, x, point + _gap(x - point, scope)), substituted(scope, x, point), below]


class ByOrder(NamedTuple):
    """Of two counters, a = b + t or b = a + 1 + t for a new counter t. This is a step of Euclid's algorithm."""

    a: Symbol
    b: Symbol

    def parts(self, scope: Scope) -> list[Scope]:
        a, b = self
        if a == b or not (_is_counter(a) and _is_counter(b)):
            return []
        return [
            substituted(scope, a, b + _count(a - b, scope)),
            substituted(scope, b, a + 1 + _count(b - a - 1, scope)),
        ]


class AtCount(NamedTuple):
    """A counter is above a whole number, at it, or below it."""

    symbol: Symbol
    count: int  # type: ignore[assignment]

    def parts(self, scope: Scope) -> list[Scope]:
        n, count = self
        if not _is_counter(n) or type(count) is not int or count < 0:
            return []
        parts = [substituted(scope, n, count + 1 + _count(n - count - 1, scope)), substituted(scope, n, S(count))]
        return [*parts, scope.assuming([(count - n, POSITIVE)])] if count else parts


class ByRemainder(NamedTuple):
    """An integer leaves one of the remainders."""

    symbol: Symbol
    modulus: int

    def parts(self, scope: Scope) -> list[Scope]:
        n, modulus = self
        within = scope.assuming([(n, declared(n))])
        quotients = (_count((n - rest) / modulus, scope, n.is_nonnegative or None) for rest in range(modulus))
        return [substituted(within, n, modulus * q + rest) for rest, q in enumerate(quotients)] if n.is_integer else []


_KINDS = (ByFact, BySign, AtRoot, Around, ByOrder, AtCount, ByRemainder)
