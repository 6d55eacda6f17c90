"""How fast a term grows, which decides whether a series converges absolutely.

A bound is one rate for each index. It says that the term is at most a polynomial in the indices times the
product of |rate|^index. The rate 0 stands for every positive rate, as it may under a factorial.
Where the term is continuous in another symbol, the bound holds locally uniformly in that symbol.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from typing import Any, TypeAlias

from sympy import Abs, Expr, Mul, S, Symbol, atan, cos, erf, expand, floor, gamma, log, oo, sin

from derivations.calculus.named import Named
from proofs_check.kernel.basis.failures import NARROW, StuckError
from proofs_check.kernel.basis.nodes import Total, counter, is_constant
from proofs_check.kernel.basis.scope import Scope
from proofs_check.kernel.basis.signs import NONNEGATIVE, NONZERO, POSITIVE, REAL, Sign
from proofs_check.kernel.terms.elementary import need_real
from proofs_check.kernel.terms.names import family, for_all_indices, in_general

Bound: TypeAlias = tuple[Expr, ...]

NOT_CONVERGENT = "a series with the ratio {} was not shown to converge throughout" + NARROW


def need_decay(term: Expr, indices: Sequence[Symbol], scope: Scope) -> None:
    """The term falls geometrically, so that its sum over all these indices converges absolutely.

    >>> need_decay(k**5 * (x / (1 + x)) ** k, [k], anywhere)
    """
    for rate in {rate for bound in bounds(term, indices, scope) for rate in bound}:
        _need_within_one(rate, POSITIVE, scope, NOT_CONVERGENT, rate)
        if not is_constant(rate):
            scope.proof.conditions["A series with the ratio {} converges, as that lies between -1 and 1.", rate] = None


def _need_within_one(rate: Expr, margin: Sign, scope: Scope, *why: Any) -> None:
    """1 - |rate| has this sign."""
    size = rate if scope.knows(rate, REAL) or not is_constant(rate) else Abs(rate)
    if not scope.knows(size, REAL):
        raise StuckError(*why)
    scope.need(1 - size, margin, *why)
    scope.need(1 + size, margin, *why)


def bounds(term: Expr, indices: Sequence[Symbol], scope: Scope) -> set[Bound]:
    """The term is at most a sum of terms, each within one of these bounds.

    >>> bounds(k * x**k * y**m / gamma(m + 1), [k, m], anywhere)
    {(x, 0)}
    """
    if term.free_symbols.isdisjoint(indices) or term.is_Symbol:
        return {_polynomial(indices)}
    if term.is_Add:
        return set().union(*(bounds(part, indices, scope) for part in term.args))
    factors = Mul.make_args(term)
    gammas = [f for f in factors if isinstance(f.as_base_exp()[0], gamma) and f.as_base_exp()[1].is_Integer]
    found = [_of_factor(factor, indices, scope) for factor in factors if factor not in gammas]
    return {_times(choice) for choice in product([_of_gammas(gammas, indices, scope)], *found)}


def _polynomial(indices: Sequence[object]) -> Bound:
    """The bound of a polynomial: every rate is 1."""
    return (S.One,) * len(indices)


def _times(choice: Sequence[Bound]) -> Bound:
    """The bound of a product."""
    return tuple(Mul(*rates) for rates in zip(*choice, strict=True))


def _unbounded(term: Expr) -> StuckError:
    """The failure for a term of no known kind."""
    return StuckError("the growth of {} was not bounded, so a series was not shown to converge", term)


def _slopes(linear: Expr, indices: Sequence[Symbol], owner: Expr) -> list[Expr]:
    """The coefficients of the indices in an expression that must be linear in them."""
    expanded = expand(linear)
    slopes = [expanded.coeff(index) for index in indices]
    rest = expand(expanded - sum(slope * index for slope, index in zip(slopes, indices, strict=True)))
    if any(part.free_symbols & set(indices) for part in (rest, *slopes)):
        raise _unbounded(owner)
    return slopes


def _of_factor(factor: Expr, indices: Sequence[Symbol], scope: Scope) -> set[Bound]:
    """One factor that is no gamma function."""
    if factor.free_symbols.isdisjoint(indices) or factor.is_Symbol or factor.is_Add:
        return bounds(factor, indices, scope)
    if factor.as_base_exp()[1] != 1:
        return _of_power(factor, indices, scope)
    if isinstance(factor, sin | cos | atan | erf) and scope.knows(factor.args[0], REAL):
        return {_polynomial(indices)}
    if isinstance(factor, log) and _is_polynomial_away_from_zero(factor.args[0], indices, scope):
        return {_polynomial(indices)}
    if isinstance(factor, floor):
        return {_polynomial(indices), *bounds(factor.args[0], indices, scope)}
    if isinstance(factor, Total):
        return _of_sum(factor, indices, scope)
    if isinstance(factor, Named):
        return _of_name(factor, indices, scope)
    raise _unbounded(factor)


def _of_power(power: Expr, indices: Sequence[Symbol], scope: Scope) -> set[Bound]:
    """b^(slope index) has the rate b^slope. A fixed power raises its base's rates, and keeps a polynomial bound."""
    base, exponent = power.as_base_exp()
    if base.free_symbols.isdisjoint(indices):
        slopes = _slopes(exponent, indices, power)
        if scope.knows(base, NONZERO) or all(scope.knows(slope, NONNEGATIVE) for slope in slopes):
            return {tuple(base**slope for slope in slopes)}
    elif exponent.is_Integer and exponent > 0:
        return {tuple(rate**exponent for rate in bound) for bound in bounds(base, indices, scope)}
    elif exponent.free_symbols.isdisjoint(indices) and _is_polynomial_away_from_zero(base, indices, scope):
        need_real(exponent, scope)
        return {_polynomial(indices)}
    raise _unbounded(power)


def _is_polynomial_away_from_zero(p: Expr, indices: Sequence[Symbol], scope: Scope) -> bool:
    """It never falls below its positive value at 0; or it has one index, and a leading coefficient that is fixed."""
    if not p.is_polynomial(*indices):
        return False
    if len(indices) == 1 and p.as_poly(*indices).LC().free_symbols.isdisjoint(scope.binders.variables):
        return True
    start = p.xreplace(dict.fromkeys(indices, S.Zero))
    return scope.knows(start, POSITIVE) and scope.knows(p - start, NONNEGATIVE)


def _of_gammas(powers: list[Expr], indices: Sequence[Symbol], scope: Scope) -> Bound:
    """By Stirling's formula, gamma(s j + c) grows as (s^s)^j (j!)^s, up to a polynomial.

    So gammas whose arguments differ by a constant cancel, and the net power of j! decides before any rate does.
    """
    net: dict[tuple[Expr, ...], int] = defaultdict(int)
    ending = set()
    for power in powers:
        (argument,), exponent = power.as_base_exp()[0].args, int(power.as_base_exp()[1])
        slopes = tuple(_slopes(argument, indices, power))
        if not all(slope.is_Rational for slope in slopes) or not scope.knows(argument, REAL):
            raise _unbounded(power)
        if exponent < 0 and argument.is_integer and all(slope <= 0 for slope in slopes):
            ending |= {place for place, slope in enumerate(slopes) if slope}  # From some index on, the term is 0.
        net[slopes] += exponent
    rates = []
    for place in range(len(indices)):
        own = {slopes: power for slopes, power in net.items() if slopes[place] and power}
        joint = {slopes: power for slopes, power in own.items() if sum(map(bool, slopes)) > 1}
        factorials = sum(slopes[place] * power for slopes, power in own.items())
        # A gamma of several indices is allowed only as 1/(i + j)!, which is at most 1/(i! j!).
        if any(power > 0 or min(slopes) < 0 for slopes, power in joint.items()):
            raise _unbounded(Mul(*powers))
        if place in ending or factorials < 0:
            rates.append(S.Zero)
        elif factorials == 0 and not joint:
            rates.append(Mul(*(abs(slopes[place]) ** (slopes[place] * power) for slopes, power in own.items())))
        else:
            raise StuckError("the terms of a series grow like {}, so it was not shown to converge", Mul(*powers))
    return tuple(rates)


def _of_sum(total: Total, indices: Sequence[Symbol], scope: Scope) -> set[Bound]:
    """The bounds of its terms. An inner series must converge, and any other sum has polynomially many terms."""
    index = counter()
    term, inner = total.term_at(index), scope.counting(index, total.last)
    if total.last != oo and total.last.free_symbols.isdisjoint(indices):
        return bounds(term, indices, inner)
    if total.last != oo and not total.last.is_polynomial(*indices):
        raise _unbounded(total)
    found, margin = bounds(term, [*indices, index], inner), POSITIVE if total.last == oo else NONNEGATIVE
    for *_, rate in found:
        _need_within_one(rate, margin, scope, "the growth of {} was not bounded", total)
    return {bound[:-1] for bound in found}


def _of_name(call: Named, indices: Sequence[Symbol], scope: Scope) -> set[Bound]:
    """From its rates in those of its arguments that move, which must be whole and linear in the indices."""
    moving = tuple(place for place, argument in enumerate(call.args) if argument.free_symbols & set(indices))
    if call.depth in moving or not all(call.generic()[0][place].is_integer for place in moving):
        raise _unbounded(call)

    def in_indices(rate: Expr, place: int) -> Bound:
        slopes = _slopes(call.args[place], indices, call)
        if min(slopes) >= 0:
            return tuple(rate**slope for slope in slopes)
        _need_within_one(rate, NONNEGATIVE, scope, "the growth of {} was not bounded", call)
        return _polynomial(indices)  # An argument that may fall is given no credit for decay.

    found = in_general(call.func, (), scope, _in_arguments, moving)
    if found is None or not all(is_constant(rate) for rates in found for rate in rates):
        found = _in_arguments(call, scope, moving)
    return {_times(list(map(in_indices, rates, moving))) for rates in found}


def _in_arguments(call: Named, scope: Scope, moving: tuple[int, ...]) -> set[Bound]:
    """The bounds of its definition. A recursion is shown to grow at most polynomially, by induction on its depth."""
    kin, scope = family(call, scope)
    key, polynomial = ("growth", moving, *kin), {_polynomial(moving)}

    def on_part(body: Expr, arguments: list[Expr], part: Scope) -> set[Bound]:
        """In a part, each moving argument is a constant, or its own counter plus a constant."""
        symbols = [next(iter(arguments[place].free_symbols), None) for place in moving]
        shifts = [arguments[p] - s for p, s in zip(moving, symbols, strict=True) if s is not None]
        live = [symbol for symbol in symbols if symbol is not None]
        others = {s for place, a in enumerate(arguments) if place not in moving for s in a.free_symbols}
        if not all(shift.is_Integer for shift in shifts) or len({*live} - others) < len(live):
            raise _unbounded(call)
        found = {tuple(S.Zero if s is None else b[live.index(s)] for s in symbols) for b in bounds(body, live, part)}
        for rate in {rate for bound in found for rate in bound} if call.depth is not None else ():
            _need_within_one(rate, NONNEGATIVE, part, "the growth of {} was not bounded", call)
        return found

    if key in scope.hypotheses:
        return polynomial
    if key not in scope.memory:
        inductive = scope if call.depth is None else scope.but(hypotheses={**scope.hypotheses, key: True})
        found = set().union(*for_all_indices(call, inductive, on_part))
        scope.memory[key] = found if call.depth is None else polynomial
    return set(scope.memory[key])
