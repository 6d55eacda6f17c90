"""Guess the values at which a pattern becomes a given term, from the arguments of their calls."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import islice
from typing import Any

from sympy import Dummy, Expr, Mul, S, Symbol, default_sort_key, expand, gamma, oo

from derivations.calculus.named import Named
from proofs_check.kernel.basis.nodes import Total

_Feature = tuple[Any, Expr]
"""A kind of place, and what stands there."""

_MOST_GUESSES = 8


def matches(pattern: Expr, term: Expr, unknowns: Collection[Symbol]) -> list[dict[Symbol, Expr]]:
    wanted, offered = _features(pattern), _features(term)
    if sorted(str(kind) for kind, _ in wanted) != sorted(str(kind) for kind, _ in offered):
        return []
    bound = {total.index for total in term.atoms(Total)}
    solutions = _solutions(wanted, offered, dict.fromkeys(unknowns), bound)
    return list({str(found): found for found in islice(solutions, _MOST_GUESSES)}.values())


def _features(term: Expr) -> list[_Feature]:
    if isinstance(term, Total):
        return [
            (("last", term.height, term.last == oo), S.Zero if term.last == oo else term.last),
            *_features(term.term),
        ]
    if isinstance(term, Named):
        return [((term.func, place), argument) for place, argument in enumerate(term.args)]
    base, exponent = term.as_base_exp()
    if isinstance(base, gamma) and exponent.is_Integer:
        return [(("gamma", exponent > 0), base.args[0])] * abs(int(exponent))
    return [feature for argument in term.args for feature in _features(argument)]


def _solutions(
    wanted: list[_Feature], offered: list[_Feature], values: dict[Symbol, Any], bound: set[Symbol]
) -> Iterator[dict[Symbol, Expr]]:
    """Pair the features off, each time solving for one unknown."""
    known = {symbol: value for symbol, value in values.items() if value is not None}
    if not wanted:
        if len(known) == len(values):
            yield known
        return
    opened = [[s for s in pattern.free_symbols if s in values and s not in known] for _, pattern in wanted]
    place = min(range(len(wanted)), key=lambda p: len(opened[p]))
    (kind, pattern), rest = wanted[place], wanted[:place] + wanted[place + 1 :]
    for feature in dict.fromkeys(feature for feature in offered if feature[0] == kind):
        gap, others = expand(pattern.xreplace(known) - feature[1]), list(offered)
        others.remove(feature)
        if not opened[place] and gap == 0:
            yield from _solutions(rest, others, values, bound)
        elif len(opened[place]) == 1 and (slope := gap.coeff(unknown := opened[place][0])).is_Rational and slope:
            value = expand(unknown - gap / slope)
            if not value.free_symbols & {*bound, unknown}:
                yield from _solutions(rest, others, values | {unknown: value}, bound)


def series_parameters(
    pattern: Expr, place: Symbol, ratio: Symbol, term: Expr, index: Symbol
) -> list[tuple[dict[Symbol, Expr], Expr]]:
    """Values for a classical series' parameters, and a shift of its index, that make it resemble the term."""
    powers = [factor.as_base_exp() for factor in Mul.make_args(term)]
    base = Mul(*(b ** e.coeff(index) for b, e in powers if index not in b.free_symbols and index in e.free_symbols))
    shift, unknowns = Dummy(), pattern.free_symbols - {place, ratio}
    if term.is_Add or (base != 1 and ratio not in pattern.free_symbols):
        return []
    if not pattern.has(gamma):
        orders = [-e for b, e in powers if index in b.free_symbols and not e.is_positive]
        if term.has(gamma) or not orders:
            return []
        return [({ratio: base} | dict.fromkeys(unknowns, max(orders, key=default_sort_key)), S.Zero)]
    offered = [feature for feature in _features(term) if index in feature[1].free_symbols]
    own = [(kind, argument) for kind, argument in _features(pattern) if place in argument.free_symbols]
    if len(own) != len(offered):
        return []
    wanted = [(kind, argument.xreplace({place: index + shift})) for kind, argument in own]
    found = islice(_solutions(wanted, offered, dict.fromkeys({shift, *unknowns}), {index}), _MOST_GUESSES)
    guesses = [({**values, ratio: base}, values[shift]) for values in found]
    return sorted(guesses, key=lambda guess: not guess[1].is_Integer)


def shifts(a: Total, b: Total) -> list[int]:
    """How many terms of a may come before those that resemble b's."""
    mine, theirs = ([f for f in _features(t.term) if isinstance(f[0][0], type)] for t in (a, b))
    if a.height != b.height or sorted(str(kind) for kind, _ in mine) != sorted(str(kind) for kind, _ in theirs):
        return []
    gaps = {expand(y - x) for kind, x in mine for other, y in theirs if kind == other and a.index in x.free_symbols}
    return sorted(int(gap) for gap in gaps if gap.is_Integer and 0 <= gap < 9) if gaps else [0, 1, 2]
