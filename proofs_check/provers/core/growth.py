"""How fast a term grows, which decides whether a series converges absolutely.

A bound is one rate for each index. It says that the term is at most a polynomial in the indices times the
product of |rate|^index. The rate 0 stands for every positive rate, as it may under a factorial.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from typing import Any, TypeAlias

from sympy import Abs, Expr, Mul, S, Symbol, atan, cos, erf, expand, floor, gamma, log, oo, sin

from derivations.calculus.named import Named
from proofs_check.provers.core.names import family, for_all_indices
from proofs_check.provers.core.scope import Scope
from proofs_check.provers.core.terms import NONNEGATIVE, NONZERO, POSITIVE, REAL, Sign, StuckError, Total, counter

Bound: TypeAlias = tuple[Expr, ...]


def need_decay(term: Expr, indices: Sequence[Symbol], scope: Scope) -> None:
    """The term falls geometrically, so that its sum over all these indices converges absolutely."""
    for rate in {rate for bound in bounds(term, indices, scope) for rate in bound}:
        why = "a series with the ratio {} was not shown to converge throughout; narrow the case", rate
        need_within_one(rate, POSITIVE, scope, *why)
        if not rate.is_number:
            scope.ledger.conditions["A series with the ratio {} converges, as that lies between -1 and 1.", rate] = None


def need_within_one(rate: Expr, margin: Sign, scope: Scope, *why: Any) -> None:
    size = Abs(rate) if rate.is_number else rate
    if not scope.knows(size, REAL):
        raise StuckError(*why)
    scope.need(1 - size, margin, *why)
    scope.need(1 + size, margin, *why)


def bounds(term: Expr, indices: Sequence[Symbol], scope: Scope) -> set[Bound]:
    """The term is at most a sum of terms, each within one of these bounds."""
    if not term.free_symbols & set(indices) or term.is_Symbol:
        return {_tame(indices)}
    if term.is_Add:
        return set().union(*(bounds(part, indices, scope) for part in term.args))
    factors = Mul.make_args(term)
    gammas = [f for f in factors if isinstance(f.as_base_exp()[0], gamma) and f.as_base_exp()[1].is_Integer]
    found = [_of_factor(factor, indices, scope) for factor in factors if factor not in gammas]
    return {_times(choice) for choice in product([_of_gammas(gammas, indices, scope)], *found)}


def _tame(indices: Sequence[object]) -> Bound:
    return (S.One,) * len(indices)


def _times(choice: Sequence[Bound]) -> Bound:
    return tuple(Mul(*rates) for rates in zip(*choice, strict=True))


def _unknown(term: Expr) -> StuckError:
    return StuckError("the growth of {} was not bounded, so a series was not shown to converge", term)


def _slopes(linear: Expr, indices: Sequence[Symbol], owner: Expr) -> list[Expr]:
    expanded = expand(linear)
    slopes = [expanded.coeff(index) for index in indices]
    rest = expand(expanded - sum(slope * index for slope, index in zip(slopes, indices, strict=True)))
    if any(part.free_symbols & set(indices) for part in (rest, *slopes)):
        raise _unknown(owner)
    return slopes


def _of_factor(factor: Expr, indices: Sequence[Symbol], scope: Scope) -> set[Bound]:
    base, exponent = factor.as_base_exp()
    if not factor.free_symbols & set(indices) or factor.is_Symbol or factor.is_Add:
        return bounds(factor, indices, scope)
    if not base.free_symbols & set(indices):
        slopes = _slopes(exponent, indices, factor)
        if not scope.knows(base, NONZERO) and not all(scope.knows(slope, NONNEGATIVE) for slope in slopes):
            raise _unknown(factor)
        return {tuple(base**slope for slope in slopes)}
    if exponent != 1 and not exponent.free_symbols & set(indices):
        if exponent.is_Integer and exponent > 0:
            return {tuple(rate**exponent for rate in bound) for bound in bounds(base, indices, scope)}
        if _is_polynomial_away_from_zero(base, indices, scope) and scope.knows(exponent, REAL):
            return {_tame(indices)}
    elif (isinstance(factor, sin | cos | atan | erf) and scope.knows(factor.args[0], REAL)) or (
        isinstance(factor, log) and _is_polynomial_away_from_zero(factor.args[0], indices, scope)
    ):
        return {_tame(indices)}
    elif isinstance(factor, floor):
        return {_tame(indices), *bounds(factor.args[0], indices, scope)}
    elif isinstance(factor, Total):
        return _of_sum(factor, indices, scope)
    elif isinstance(factor, Named):
        return _of_name(factor, indices, scope)
    raise _unknown(factor)


def _is_polynomial_away_from_zero(p: Expr, indices: Sequence[Symbol], scope: Scope) -> bool:
    """It never falls below its positive value at 0; or there is one index, and so has finitely many zeros."""
    if not p.is_polynomial(*indices):
        return False
    start = p.xreplace(dict.fromkeys(indices, S.Zero))
    return len(indices) == 1 or (scope.knows(start, POSITIVE) and scope.knows(p - start, NONNEGATIVE))


def _of_gammas(powers: list[Expr], indices: Sequence[Symbol], scope: Scope) -> Bound:
    """By Stirling's formula. Gammas whose arguments differ by a constant cancel, up to a power of that argument."""
    net: dict[tuple[Expr, ...], int] = defaultdict(int)
    ends = set()
    for power in powers:
        (argument,), exponent = power.as_base_exp()[0].args, int(power.as_base_exp()[1])
        slopes = tuple(_slopes(argument, indices, power))
        if not all(slope.is_Rational for slope in slopes) or not scope.knows(argument, REAL):
            raise _unknown(power)
        if exponent < 0 and argument.is_integer and all(slope <= 0 for slope in slopes):
            ends |= {place for place, slope in enumerate(slopes) if slope}  # From some index on, the term is 0.
        net[slopes] += exponent
    rates = []
    for place in range(len(indices)):
        own = {slopes: power for slopes, power in net.items() if slopes[place] and power}
        mixed = [s for s, power in own.items() if sum(map(bool, s)) > 1 and (power > 0 or min(s) < 0)]
        excess = sum(slopes[place] * power for slopes, power in own.items())
        if mixed or (place not in ends and excess > 0):
            raise StuckError("the terms of a series grow like {}, so it was not shown to converge", Mul(*powers))
        stirling = Mul(*(abs(slopes[place]) ** (slopes[place] * power) for slopes, power in own.items()))
        is_joint = any(sum(map(bool, slopes)) > 1 for slopes in own)
        if is_joint and excess == 0 and place not in ends:
            raise _unknown(Mul(*powers))
        rates.append(S.Zero if place in ends or excess < 0 else stirling)
    return tuple(rates)


def _of_sum(total: Total, indices: Sequence[Symbol], scope: Scope) -> set[Bound]:
    index = counter()
    term, inner = total.term.xreplace({total.index: index}), scope.counting(index, total.last)
    if total.last != oo and not total.last.free_symbols & set(indices):
        return bounds(term, indices, inner)
    if total.last != oo and not total.last.is_polynomial(*indices):
        raise _unknown(total)
    found = bounds(term, [*indices, index], inner)
    for *_, rate in found:  # An endless sum must converge. Any other has polynomially many terms.
        margin = POSITIVE if total.last == oo else NONNEGATIVE
        need_within_one(rate, margin, scope, "the growth of {} was not bounded", total)
    return {bound[:-1] for bound in found}


def _of_name(call: Named, indices: Sequence[Symbol], scope: Scope) -> set[Bound]:
    moving = tuple(place for place, argument in enumerate(call.args) if argument.free_symbols & set(indices))
    if call.depth in moving or not all(call.generic()[0][place].is_integer for place in moving):
        raise _unknown(call)
    slopes = [_slopes(call.args[place], indices, call) for place in moving]
    found = set()
    for rates in _in_arguments(call, moving, scope):
        for rate, own in zip(rates, slopes, strict=True):
            if min(own) < 0:  # An argument that may fall is given no credit for decay.
                need_within_one(rate, NONNEGATIVE, scope, "the growth of {} was not bounded", call)
        powers = (tuple(r**s if min(own) >= 0 else S.One for s in own) for r, own in zip(rates, slopes, strict=True))
        found.add(_times(list(powers)))
    return found


def _in_arguments(call: Named, moving: tuple[int, ...], scope: Scope) -> set[Bound]:
    """The bounds of its definition. A recursion is shown to be tame, by induction on its depth."""
    kin, scope = family(call, scope)
    key, tame = ("growth", moving, *kin), {_tame(moving)}

    def on_part(body: Expr, arguments: list[Expr], part: Scope) -> set[Bound]:
        symbols = [next(iter(arguments[place].free_symbols), None) for place in moving]
        shifts = [arguments[p] - s for p, s in zip(moving, symbols, strict=True) if s is not None]
        live = [symbol for symbol in symbols if symbol is not None]
        others = {s for place, a in enumerate(arguments) if place not in moving for s in a.free_symbols}
        if not all(shift.is_Integer for shift in shifts) or len({*live} - others) < len(live):
            raise _unknown(call)
        found = {tuple(S.Zero if s is None else b[live.index(s)] for s in symbols) for b in bounds(body, live, part)}
        for rate in {rate for bound in found for rate in bound} if call.depth is not None else ():
            need_within_one(rate, NONNEGATIVE, part, "the growth of {} was not bounded", call)
        return found

    if key in scope.presumed:
        return tame
    if key not in scope.memory:
        hopeful = scope if call.depth is None else scope.but(presumed={**scope.presumed, key: True})
        found = set().union(*for_all_indices(call, hopeful, on_part))
        scope.memory[key] = found if call.depth is None else tame
    return set(scope.memory[key])
