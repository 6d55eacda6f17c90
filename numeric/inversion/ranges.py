"""Transforms of laws on a bounded range, such as the beta and the arcsine law.

Such a transform holds a delay, the range's width, that cannot be taken out: the inverse is singular as it nears the
range's end from the left, so it is no sum of two causal parts. It is inverted whole, away from those kinks.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import product

from sympy import Add, Dummy, Expr, Function, Poly, Rational, S, Shi, Tuple, besseli, beta, erfi, exp, hyper

from numeric import limits
from numeric.errors import InputError
from numeric.inversion.expressions import is_positive, sign, z


@dataclass(frozen=True)
class Range:
    """A function of `rising` = a z + b, with a > 0, whose inverse lives on an interval and is analytic inside it."""

    start: Expr
    width: Expr
    rising: Expr


def range_of(call: Expr) -> Range | None:
    if isinstance(call, erfi):
        argument = call.args[0] ** 2
    elif isinstance(call, besseli | Shi) or _is_kummers(call):
        argument = call.args[-1]
    else:
        return None
    slope = argument.diff(z)
    if any(parameter.has(z) for parameter in call.args[:-1]):
        return None
    if is_positive(slope):
        return Range(-slope, 2 * slope if isinstance(call, besseli | Shi) else slope, argument)
    return Range(S.Zero, -slope, -argument) if _is_kummers(call) and is_positive(-slope) else None


def _is_kummers(call: Expr) -> bool:
    return isinstance(call, hyper) and len(call.ap) == len(call.bq) == 1


def written_by_parts(call: Expr) -> Expr:
    """Kummer's M(a, b, x) is the mean of exp(x u) under a beta law. If its density is a polynomial, integrate."""
    if not (_is_kummers(call) and call.has(z)):
        return call
    (a,), (b,), x = call.args
    if not (a.is_Integer and b.is_Integer and 0 < a < b <= limits.INVERSION_DEGREE):
        return call
    u = Dummy()
    derivative, terms = Poly(u ** (a - 1) * (1 - u) ** (b - a - 1) / beta(a, b - a).rewrite("gamma"), u), []
    for order in range(1, b):
        terms.append((derivative(0) - derivative(1) * exp(x)) / (-x) ** order)
        derivative = derivative.diff()
    return Add(*terms)


def ranges(expressions: Iterable[Expr]) -> dict[Expr, Range]:
    calls = sorted(Tuple(*expressions).atoms(Function), key=Expr.sort_key)
    return {call: found for call in calls if call.has(z) and (found := range_of(call))}


def kinks(top: Sequence[Expr], loop: Sequence[Expr], time: Expr) -> set[Expr]:
    """The times at which the inverse of a term of top / (1 - loop) may not be analytic, as far as they matter now."""
    found = ranges([*top, *loop])
    horizon = 2 * time + Add(*(span.width for span in found.values()))

    def sums(first: set[Expr], second: set[Expr]) -> set[Expr]:
        within = {a + b for a, b in product(first, second) if sign(horizon - a - b) >= 0}
        if len(within) > limits.DELAYS:
            raise InputError(f"more than the limit of {limits.DELAYS} ends of a range fit into this time")
        return within

    def repeated(steps: set[Expr], most: int = limits.DELAYS) -> set[Expr]:
        reached = {S.Zero}
        for _ in range(most):
            before, reached = reached, sums(reached, steps)
            if reached == before:
                break
        return reached

    def among(nodes: Iterable[Expr]) -> set[Expr]:
        return {S.Zero}.union(*map(of, nodes))

    def of(node: Expr) -> set[Expr]:
        if node in found:
            return {S.Zero, found[node].width}
        if node.is_Add or not node.has(*found):
            return among(node.args)
        if node.is_Mul:
            return reduce(sums, map(of, node.args))
        return repeated(of(node.base), int(node.exp)) if _is_whole_power(node) else repeated(among(node.args))

    return sums(among(top), repeated(among(loop))) - {S.Zero} if found else set()


def without_ranges(expressions: Sequence[Expr]) -> list[Expr] | None:
    """Functions that are singular wherever these are, but do not oscillate; None unless the ranges are only factors."""
    found = ranges(expressions)

    def is_polynomial(node: Expr) -> bool:
        is_plain = node.is_Add or node.is_Mul or _is_whole_power(node)
        return node in found or not node.has(*found) or (is_plain and all(map(is_polynomial, node.args)))

    if not all(map(is_polynomial, expressions)):
        return None
    # Each stand-in has a power of its own, so that no two cancel.
    stand_ins = {
        call: exp(-span.start * z) / span.rising ** Rational(1, root)
        for root, (call, span) in enumerate(found.items(), 2)
    }
    return [expression.xreplace(stand_ins) for expression in expressions]


def _is_whole_power(node: Expr) -> bool:
    return bool(node.is_Pow and node.exp.is_Integer and node.exp > 0)
