"""The value of a side at a point, of a kind that may refute a statement: in range, and with a proved error bound.

The one exception is a series of named quantities. Like the series in their definitions, it has terms of one
sign that end by falling geometrically, and it is cut off where they have died out.
"""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache

from flint import arb
from sympy import (
    Derivative,
    Dummy,
    Eq,
    Expr,
    Integral,
    Limit,
    Mul,
    Piecewise,
    Product,
    Rational,
    S,
    Subs,
    Sum,
    Symbol,
    oo,
    sign,
)

from derivations.calculus.named import Named
from numeric.evaluation.compiled import rational
from numeric.evaluation.point import Value, is_enclosed
from proofs_check.provers.core.normal_form import Field
from proofs_check.provers.core.scope import Ledger, Scope, Theory
from proofs_check.provers.core.sums import is_plainly_declared
from proofs_check.provers.core.terms import (
    NEGATIVE,
    NONNEGATIVE,
    POSITIVE,
    ZERO,
    NoProofError,
    Sign,
    StuckError,
    Total,
    UndeterminedError,
    counter,
    declared,
)
from proofs_check.provers.samples import Sample

_RATIO_TESTS = ((60, S.Half), (400, S.Half), (3000, Rational(9, 10)))
"""From this term on, no ratio of two terms is above this."""


def sure_value(side: Expr, sample: Sample, scope: Scope) -> Value | None:
    """What could only be estimated is first put in closed form by the core, at this point."""
    if _is_trusted(side):
        value = sample(_guarded(side, scope.theory))
        if not sample.point.work.estimated_integrals:
            return value
    with suppress(NoProofError):
        values = {symbol: rational(value) for symbol, value in sample.values.items()}
        closed, here = _reduced(side, sample, scope.but(given=values, facts={}, ledger=Ledger()))
        tails: dict[Symbol, Value] = {}
        return sample(_as_sums(closed, here, tails), tails) if _is_trusted(closed) else None
    return None


def is_admissible(side: Expr, sample: Sample, scope: Scope) -> bool:
    return sample(_guarded(side, scope.theory)) is not None


@lru_cache(maxsize=256)
def _is_trusted(expression: Expr) -> bool:
    def is_regular(node: Expr) -> bool:
        endless = [limit for limit in node.limits if limit.has(oo, -oo)] if isinstance(node, Sum) else []
        return bool(endless) and all(high == oo != -low and _is_of_names(node.function, j) for j, low, high in endless)

    return is_enclosed(expression.replace(is_regular, lambda series: series.function), but_for_names=True)


def _is_of_names(term: Expr, index: Symbol) -> bool:
    """It is a product of names, powers of the index and geometric factors, and so makes no pause."""

    def is_linear(part: Expr) -> bool:
        return bool(part.is_polynomial(index) and part.diff(index, 2) == 0)

    def is_regular(base: Expr, exponent: Expr) -> bool:
        if index not in base.free_symbols:
            return is_linear(exponent)
        return exponent.is_Integer and (base == index or (isinstance(base, Named) and all(map(is_linear, base.args))))

    moving = [factor.as_base_exp() for factor in Mul.make_args(term) if index in factor.free_symbols]
    return any(isinstance(base, Named) for base, _ in moving) and all(is_regular(*power) for power in moving)


def _reduced(side: Expr, sample: Sample, scope: Scope) -> tuple[Expr, Scope]:
    """A sign that the core cannot find is read from a ball."""
    while True:
        scope.spend(200)
        try:
            return scope.reduce(side, scope.given), scope
        except UndeterminedError as error:
            is_number = error.quantity.free_symbols <= sample.values.keys() and not error.quantity.has(Total)
            value = sample(error.quantity) if is_number and _is_trusted(error.quantity) else None
            if not isinstance(value, arb) or value.contains(0):
                raise
            scope = scope.assuming([(error.quantity, POSITIVE if value > 0 else NEGATIVE)])


def _as_sums(node: Expr, scope: Scope, tails: dict[Symbol, Value]) -> Expr:
    """With a bound on each series' tail, by the ratio test. A new symbol in `tails` stands for -1 to 1."""
    if not isinstance(node, Total):
        return node.func(*(_as_sums(part, scope, tails) for part in node.args)) if node.has(Total) else node
    if node.last != oo or _is_of_names(node.term, node.index):
        return Sum(_as_sums(node.term, scope, tails), (node.index, 0, node.last))
    index, field, rest = counter(), Field(scope), Dummy()
    for start, bound in _RATIO_TESTS if node.height == 1 and not node.free_symbols else ():
        here, following = (scope.strictly.reduce(node.term, {node.index: index + start + step}) for step in (0, 1))
        ratio = scope.strictly.reduce(field.factored(field.fractions(following / here)[0]))
        is_small = all(scope.knows(bound + side * ratio, NONNEGATIVE) for side in (1, -1))
        if is_small and field.is_zero(following - ratio * here):
            tails[rest] = arb(0, 1)
            return Sum(node.term, (node.index, 0, start - 1)) + rest * here.xreplace({index: S.Zero}) / (1 - bound)
    raise StuckError("no bound on a tail")


def _guarded(node: Expr, theory: Theory) -> Expr:
    """The same, but with no value where a name is out of range, or a bound symbol is outside its assumptions."""
    if not node.has(Named, Sum, Product, Integral, Subs) or isinstance(node, Limit | Derivative):
        return node
    if isinstance(node, Named):
        whole = [a for a, parameter in zip(node.args, node.generic()[0], strict=True) if parameter.is_integer]
        guards = (_guard(bound, NONNEGATIVE) for bound in theory.bounds(node) if not bound.is_nonnegative)
        return Mul(node, *guards) if all(argument.is_integer for argument in whole) else S.NaN
    if not isinstance(node, Sum | Product | Integral | Subs):
        return node.func(*(_guarded(argument, theory) for argument in node.args))
    is_whole, body = isinstance(node, Sum | Product), _guarded(node.args[0], theory)
    if not all(is_plainly_declared(variable, is_whole) for variable in node.variables):
        return S.NaN
    if isinstance(node, Subs):
        guards = (_guard(variable, declared(variable)) for variable in node.variables)
        return S.NaN if node.has(Named) else Subs(Mul(body, *guards), node.variables, node.point)
    for variable, *ends in node.limits:
        allowed = declared(variable) if is_whole else declared(variable) | ZERO
        places = [variable] if is_whole else [sign(end) if end in (oo, -oo) else end for end in ends]
        if not (allowed == NONNEGATIVE and ends[0].is_nonnegative and is_whole):
            body *= Mul(*(_guard(place, allowed) for place in places))
        body = node.func(body, (variable, *(_guarded(end, theory) for end in ends)))
    return body


@lru_cache(maxsize=1024)
def _guard(quantity: Expr, allowed: Sign) -> Expr:
    """1 if the sign is allowed. The substitution is left standing, so that SymPy cannot assume that it is."""
    x = Dummy(real=True)
    tests = {NEGATIVE: x < 0, ZERO: Eq(x, 0), POSITIVE: x > 0}
    barred = [(S.NaN, test) for own, test in tests.items() if own not in allowed]
    return Subs(Piecewise(*barred, (1, True)), x, quantity) if barred else S.One
