"""The rules for a derivative, a limit, an integral and a product."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from sympy import (
    Add,
    Derivative,
    Dummy,
    Expr,
    Integral,
    Limit,
    Mul,
    Pow,
    Product,
    S,
    Subs,
    Sum,
    Symbol,
    beta,
    exp,
    expand,
    gamma,
    log,
    oo,
    rf,
)

from derivations.calculus.named import Named
from proofs_check.provers.core.derivatives import derivative
from proofs_check.provers.core.elementary import power
from proofs_check.provers.core.leftovers import is_zero
from proofs_check.provers.core.limits import at_infinity
from proofs_check.provers.core.normal_form import Field
from proofs_check.provers.core.scope import Scope, Values, rule
from proofs_check.provers.core.splitting import culprits, linear_root
from proofs_check.provers.core.sums import Term, is_plainly_declared, opened, over_range, summed
from proofs_check.provers.core.terms import (
    NONNEGATIVE,
    NONZERO,
    POSITIVE,
    REAL,
    ZERO,
    StuckError,
    UndeterminedError,
    declared,
)
from proofs_check.provers.proposals.integration import antiderivative, power_law


@rule.register
def _substitution(node: Subs, scope: Scope, values: Values) -> Expr:
    if any(call.hidden() & {*node.variables} for call in node.atoms(Named)):  # SymPy confuses two such nodes.
        raise StuckError("{} replaces a parameter that a name hides; use .subs() or a case instead", node)
    points = {variable: scope.reduce(point, values) for variable, point in zip(node.variables, node.point, strict=True)}
    for variable, point in points.items():
        _need_admissible(variable, point, scope, node, bool(point.is_integer and variable.is_integer))
    return scope.reduce(node.expr, {**values, **points})


def _need_admissible(variable: Symbol, value: Expr, scope: Scope, node: Expr, whole: bool = False) -> None:
    why = "{} goes outside the assumptions with which it was declared, in {}", variable, node
    if not is_plainly_declared(variable, whole):
        raise StuckError(*why)
    scope.need(value, declared(variable), *why)


@rule.register
def _derivative(node: Derivative, scope: Scope, values: Values) -> Expr:
    *earlier, (variable, order) = node.variable_count
    if not (variable.is_Symbol and order.is_Integer):
        raise StuckError("{} is outside the prover's language", node)
    body = Derivative(node.expr, *earlier, evaluate=False) if earlier else node.expr
    if isinstance(body, Sum) and not any(limit.has(variable, oo, -oo) for limit in body.limits):
        return scope.reduce(Sum(Derivative(body.function, (variable, order), evaluate=False), *body.limits), values)
    centre = values.get(variable, variable)
    x = Dummy(variable.name, **({"positive": True} if scope.knows(centre, POSITIVE) else {"real": True}))
    moved, at_centre = (x, centre) if x.is_positive else (centre + x, S.Zero)

    def differentiated(near: Scope) -> Expr:
        _need_admissible(variable, moved, near, node)
        result = near.reduce(body, {**values, variable: moved})
        for _ in range(order):
            result = derivative(result, x, near)
        return result

    return scope.reduce(_near(x, at_centre, differentiated, scope), {x: at_centre})


def _near(x: Symbol, centre: Expr, attempt: Callable[[Scope], Expr], scope: Scope) -> Expr:
    """The result on a neighbourhood, in which a smooth quantity that is not 0 at the centre keeps its sign."""
    near = scope.but(variables=scope.variables | {x})
    while True:
        scope.spend(10)
        try:
            return attempt(near)
        except UndeterminedError as error:
            quantity = error.quantity
            if x not in quantity.free_symbols:
                raise
            if error.modulus or quantity in near.facts:
                raise error.as_stuck() from None
            _near(x, centre, lambda there, quantity=quantity: derivative(quantity, x, there), near)  # type: ignore[misc]
            value = scope.strictly.reduce(quantity, {x: centre})
            scope.need(value, NONZERO, "a derivative is taken where {} is 0 and the formula changes", quantity)
            scope.decide(value, error.wanted)
            near = near.assuming([(quantity, scope.sign(value) if near.knows(quantity, REAL) else NONZERO)])


@rule.register
def _limit(node: Limit, scope: Scope, values: Values) -> Expr:
    body, variable, point, direction = node.args
    point = point if point in (oo, -oo) else scope.reduce(point, values)
    whole = bool(variable.is_integer) and point in (oo, -oo)

    def term(place: Expr, there: Scope) -> Expr:
        _need_admissible(variable, place, there, node, whole)
        return there.reduce(body, {**values, variable: place})

    # SymPy's default direction is from above. Where that leaves the variable's assumptions, the rule refuses.
    first, *others = (_approach(term, point, {"+": 1, "-": -1}[side], scope, whole) for side in str(direction))
    if others and not is_zero(first - others[0], scope):
        raise StuckError("the two sides of {} were not shown to agree", node)
    return first


def _approach(term: Term, point: Expr, side: int, scope: Scope, whole: bool = False) -> Expr:
    if point in (oo, -oo):
        return at_infinity(lambda X, far: term(X if point == oo else -X, far), scope, whole)
    return at_infinity(lambda X, far: term(point + side / X, far), scope)


# Integrals.

v, a, r, p = map(Dummy, "varp")


class Classical(NamedTuple):
    """An integral in v from 0, for positive parameters."""

    integrand: Expr
    high: Expr
    value: Expr


EULER = (
    Classical(v ** (a - 1) * exp(-r * v**p), oo, gamma(a / p) / (p * r ** (a / p))),
    Classical(v ** (a - 1) * (r - v) ** (p - 1), r, r ** (a + p - 1) * beta(a, p)),
)


@rule.register
def _integral(node: Integral, scope: Scope, values: Values) -> Expr:
    term, low, high = opened(node, scope, values, whole=False)
    if not all(end in (oo, -oo) or scope.knows(end, REAL) for end in (low, high)):
        raise StuckError("the limits of {} were not shown to be real", node)
    return _integrated(term, low, high, scope)


def _integrated(term: Term, low: Expr, high: Expr, scope: Scope) -> Expr:
    """Where the integrand changes its form inside the interval, the interval is cut there."""
    scope.spend(10)
    if low != -oo and high != oo and not scope.decide(high - low, POSITIVE):
        return S.Zero if scope.decide(high - low, ZERO) else -_integrated(term, high, low, scope)
    x = Dummy("x", **({"positive": True} if low != -oo and scope.knows(low, NONNEGATIVE) else {"real": True}))
    gaps = [gap for gap, end in ((x - low, low), (high - x, high)) if end not in (oo, -oo)]
    inside = scope.assuming(((gap, POSITIVE) for gap in gaps), variables=scope.variables | {x}, strict=True)
    try:
        return _by_certificate(term(x, inside), x, low, high, scope, inside)
    except UndeterminedError as error:
        if x not in error.quantity.free_symbols:
            raise
        cut = _cut(error, x, gaps, scope, inside)
    return _integrated(term, low, cut, scope) + _integrated(term, cut, high, scope)


def _cut(error: UndeterminedError, x: Symbol, gaps: list[Expr], scope: Scope, inside: Scope) -> Expr:
    for culprit in culprits(error.quantity, inside):
        root = linear_root(culprit, x, scope)
        if root is None or not scope.knows(root, REAL):
            continue
        if all(scope.decide(gap.xreplace({x: root}), POSITIVE) for gap in gaps):
            return root
    raise error.as_stuck()


def _by_certificate(integrand: Expr, x: Symbol, low: Expr, high: Expr, scope: Scope, inside: Scope) -> Expr:
    """The integrand is a combination of Euler's, plus the derivative of a function that is smooth inside."""
    found, rest = [], []
    for piece in Add.make_args(expand(integrand, power_exp=False, log=False)):
        with suppress(StuckError):
            if low == 0 and (value := _classical(piece, x, high, scope, inside)) is not None:
                found.append(value)
                continue
        rest.append(piece)
    if found and not rest:
        return Add(*found)
    remainder = Add(*rest) if found else integrand
    if (proposal := antiderivative(remainder, x, inside)) is not None:
        primitive = inside.reduce(proposal)
        if is_zero(derivative(primitive, x, inside) - remainder, inside):
            return Add(*found) + _at_end(primitive, x, high, -1, scope) - _at_end(primitive, x, low, 1, scope)
    raise StuckError("no antiderivative of {} was found", remainder)


def _classical(piece: Expr, x: Symbol, high: Expr, scope: Scope, inside: Scope) -> Expr | None:
    if (proposal := power_law(piece, x, high)) is None:
        return None
    euler, multiple, values = EULER[high != oo], proposal[0], dict(zip((a, r, p), proposal[1:], strict=True))
    if any(x in part.free_symbols for part in proposal) or euler.high.xreplace(values) != high:
        return None
    for parameter in values.values():
        scope.need(parameter, POSITIVE, "an integral converges only if {} is positive; narrow the case", parameter)
    if not Field(inside).is_zero(piece - multiple * inside.reduce(euler.integrand, {**values, v: x})):
        return None
    return multiple * scope.strictly.reduce(euler.value, values)


def _at_end(primitive: Expr, x: Symbol, end: Expr, side: int, scope: Scope) -> Expr:
    """A smooth function is continuous at an end where it has a value, unless a power there is 0^0."""
    powers = primitive.atoms(Pow)
    if end not in (oo, -oo) and not any(all(x in part.free_symbols for part in own.args) for own in powers):
        with suppress(StuckError):
            return scope.strictly.reduce(primitive, {x: end})
    return _approach(lambda place, far: far.reduce(primitive, {x: place}), end, side, scope)


# Products. One whose upper limit is below its lower is 1.


@rule.register
def _product(node: Product, scope: Scope, values: Values) -> Expr:
    term, low, high = opened(node, scope, values)
    if low == -oo:
        raise StuckError("{} is outside the prover's language", node)
    if high == oo:
        return at_infinity(lambda X, far: over_range(term, low, low + X, far, Mul, _multiplied), scope, whole=True)
    return over_range(term, low, high, scope, Mul, _multiplied)


def _multiplied(factor: Expr, index: Symbol, last: Expr, scope: Scope) -> Expr:
    inner, count = scope.counting(index, last), last + 1
    base, exponent = factor.as_base_exp()
    if index not in factor.free_symbols:
        return power(factor, count, scope)
    if factor.is_Mul:
        return Mul(*(_multiplied(part, index, last, scope) for part in factor.args))
    if exponent.is_Integer and exponent != 1 and not isinstance(base, gamma):
        return _multiplied(base, index, last, scope) ** exponent
    if index not in base.free_symbols and (scope.knows(base, NONZERO) or inner.knows(exponent, NONNEGATIVE)):
        return power(base, summed(exponent, index, last, scope), scope)
    slope = expand(factor).coeff(index)
    if factor.is_polynomial(index) and index not in expand(factor - slope * index).free_symbols | slope.free_symbols:
        scope.need(slope, NONZERO, "the factor {} may be constant", factor)
        return slope**count * scope.reduce(rf(factor.xreplace({index: S.Zero}) / slope, count, evaluate=False))
    field = Field(inner)
    if factor.is_Add and not (normal := field.factored(field.fractions(factor)[0])).is_Add:
        return _multiplied(normal, index, last, scope)
    inner.need(factor, POSITIVE, "the product of {} has no closed form", factor)
    return exp(summed(log(factor), index, last, scope))
