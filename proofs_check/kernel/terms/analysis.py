"""The rules for a substitution, a derivative and a limit."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from sympy import Derivative, Dummy, Expr, Integral, Limit, S, Subs, Sum, Symbol, oo

from derivations.calculus.named import Named
from proofs_check.kernel.basis.failures import StuckError, UndeterminedError
from proofs_check.kernel.basis.nodes import At
from proofs_check.kernel.basis.scope import Scope, reduction
from proofs_check.kernel.basis.signs import ANY, NONNEGATIVE, NONZERO, POSITIVE, REAL, declared
from proofs_check.kernel.basis.statements import Values
from proofs_check.kernel.terms.asymptotics import at_infinity
from proofs_check.kernel.terms.open_sums import is_zero
from proofs_check.kernel.terms.ranges import Term, as_function, opened
from proofs_check.kernel.terms.smoothness import derivative, need_continuous


@reduction.register
def _substitution(node: Subs, scope: Scope, values: Values) -> Expr:
    """The body at the points, each of which must obey its variable's assumptions."""
    if any(call.hidden() & {*node.variables} for call in node.atoms(Named)):  # SymPy confuses two such nodes.
        raise StuckError("{} replaces a parameter that a name hides; use .subs() or a case instead", node)
    points = {variable: scope.reduce(point, values) for variable, point in zip(node.variables, node.point, strict=True)}
    for variable, point in points.items():
        as_function(variable, variable, bool(point.is_integer and variable.is_integer), node, values)(point, scope)
    return scope.reduce(node.expr, {**values, **points})


@reduction.register
def _at(node: At, scope: Scope, values: Values) -> Expr:
    """The term at one point, which must obey its variable's assumptions.

    >>> anywhere.reduce(At(x**2, x, y + 1))
    (y + 1)**2
    """
    term, variable, point = node.args
    point = scope.reduce(point, values)
    return as_function(term, variable, bool(point.is_integer and variable.is_integer), node, values)(point, scope)


@reduction.register
def _derivative(node: Derivative, scope: Scope, values: Values) -> Expr:
    """The body must be one formula on a neighbourhood of the point. That is differentiated, and taken at the point.

    >>> anywhere.reduce(Derivative(Abs(x - y) ** 3, x), {x: y + 1})
    3
    """
    *earlier, (variable, order) = node.variable_count
    if not (variable.is_Symbol and order.is_Integer):
        raise StuckError("{} is outside the prover's language", node)
    body = Derivative(node.expr, *earlier, evaluate=False) if earlier else node.expr
    if isinstance(body, Sum) and not any(limit.has(variable, oo, -oo) for limit in body.limits):
        return scope.reduce(Sum(Derivative(body.function, (variable, order), evaluate=False), *body.limits), values)
    if isinstance(body, Integral) and order == 1 and variable not in body.function.free_symbols:
        with suppress(StuckError):
            return _of_integral(body, variable, scope, values)
    centre, function = values.get(variable, variable), as_function(body, variable, False, node, values)
    if scope.knows(centre, POSITIVE):
        x = moved = Dummy(variable.name, positive=True)
    else:
        x = Dummy(variable.name, real=True)
        moved, centre = centre + x, S.Zero

    def differentiated(near: Scope) -> Expr:
        result = function(moved, near)
        for _ in range(order):
            result = derivative(result, x, near)
        return result

    return scope.reduce(_near(x, centre, differentiated, scope), {x: centre})


def _of_integral(integral: Integral, x: Symbol, scope: Scope, values: Values) -> Expr:
    """The fundamental theorem of calculus, for an integrand that is continuous wherever its variable may be.

    >>> anywhere.reduce(Derivative(Integral(exp(-(x**3)), (x, 0, 2 * y)), y))
    2*exp(-8*y**3)
    """
    term, *ends = opened(integral, scope, values, whole=False)
    if len(integral.limits) > 1 or any(end in (oo, -oo) or not scope.knows(end, REAL) for end in ends):
        raise StuckError("its ends must be real")
    variable, *written = integral.limits[0]
    u = Dummy("u", **({"nonnegative": True} if variable.is_nonnegative else {"real": True}))
    inside, found = scope.varying(u).strictly, S.Zero
    try:  # At 0 it need only be continuous, so a variable that was declared positive is let go there.
        integrand = inside.reduce(integral.function, {**values, variable: u})
        need_continuous(integrand, [u], inside)
    except UndeterminedError as error:
        raise error.as_stuck() from None
    for side, end, formula in zip((-1, 1), ends, written, strict=True):
        moves = x in formula.free_symbols
        if variable.is_nonnegative and not scope.knows(end, POSITIVE if moves else NONNEGATIVE):
            raise StuckError("an end may be outside its variable's range")
        if moves:
            found += side * term(end, scope) * scope.reduce(Derivative(formula, x, evaluate=False), values)
    if not variable.is_nonnegative and declared(variable) not in (REAL, ANY):
        raise StuckError("its variable does not range over the line")
    return found


def _near(x: Symbol, centre: Expr, attempt: Callable[[Scope], Expr], scope: Scope) -> Expr:
    """The result on a neighbourhood, in which a smooth quantity that is not 0 at the centre keeps its sign."""
    near = scope.varying(x)
    while True:
        scope.proof.spend(10)
        try:
            return attempt(near)
        except UndeterminedError as error:
            quantity = error.quantity
            if x not in quantity.free_symbols:
                raise
            if error.modulus or quantity in near.facts:
                raise error.as_stuck() from None
            _near(x, centre, partial(derivative, quantity, x), near)  # This shows that it is smooth.
            value = scope.strictly.reduce(quantity, {x: centre})
            scope.need(value, NONZERO, "a derivative is taken where {} is 0 and the formula changes", quantity)
            scope.decide(value, error.wanted)
            near = near.assuming([(quantity, scope.sign(value) if near.knows(quantity, REAL) else NONZERO)])


@reduction.register
def _limit(node: Limit, scope: Scope, values: Values) -> Expr:
    """SymPy's default direction is from above. A limit from both sides must be the same from each.

    >>> anywhere.reduce(Limit((exp(x * y) - 1) / x, x, 0))
    y
    """
    body, variable, point, direction = node.args
    point = point if point in (oo, -oo) else scope.reduce(point, values)
    whole = bool(variable.is_integer) and point in (oo, -oo)
    term = as_function(body, variable, whole, node, values)
    first, *others = (approach(term, point, {"+": 1, "-": -1}[side], scope, whole) for side in str(direction))
    if others and not is_zero(first - others[0], scope):
        raise StuckError("the two sides of {} were not shown to agree", node)
    return first


def approach(term: Term, point: Expr, side: int, scope: Scope, whole: bool = False) -> Expr:
    """The limit at a point from one side, or at an infinite end."""
    if point in (oo, -oo):
        return at_infinity(lambda X, far: term(X if point == oo else -X, far), scope, whole)
    return at_infinity(lambda X, far: term(point + side / X, far), scope)
