"""The rule for an integral: Euler's integrals, and the fundamental theorem of calculus for a guessed antiderivative."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from sympy import Add, Dummy, Expr, Integral, Pow, S, Symbol, beta, exp, gamma, oo

from derivations.calculus.named import names_beneath
from proofs_check.kernel.algebra.normal_form import Field
from proofs_check.kernel.basis.failures import NARROW, StuckError, UndeterminedError
from proofs_check.kernel.basis.scope import Scope, reduction
from proofs_check.kernel.basis.signs import NONNEGATIVE, POSITIVE, REAL, ZERO
from proofs_check.kernel.basis.splitting import linear_root
from proofs_check.kernel.basis.statements import Values
from proofs_check.kernel.terms.analysis import approach
from proofs_check.kernel.terms.lemmas import about_calculus
from proofs_check.kernel.terms.open_sums import is_zero
from proofs_check.kernel.terms.ranges import Term, multiplied_out, opened
from proofs_check.kernel.terms.smoothness import derivative
from proofs_check.kernel.terms.transforms import as_transform

v, a, r, p = map(Dummy, "varp")


class Classical(NamedTuple):
    """An integral in v from 0, for positive parameters."""

    integrand: Expr
    high: Expr
    value: Expr


GAMMA = Classical(v ** (a - 1) * exp(-r * v**p), oo, gamma(a / p) / (p * r ** (a / p)))
BETA = Classical(v ** (a - 1) * (r - v) ** (p - 1), r, r ** (a + p - 1) * beta(a, p))


@reduction.register
def _integral(node: Integral, scope: Scope, values: Values) -> Expr:
    """Along the real line. The integrand must have a value throughout the open interval.

    >>> anywhere.reduce(Integral(x**n * exp(-y * x), (x, 0, oo)))
    y**(-n - 1)*gamma(n + 1)
    """
    has_lemma = any(about_calculus(name, scope) for name in names_beneath(node))
    if has_lemma and (transform := as_transform(node, scope.proof.theory.argument)) is not None:
        return scope.reduce(transform, values)
    term, low, high = opened(node, scope, values, whole=False)
    if not all(end in (oo, -oo) or scope.knows(end, REAL) for end in (low, high)):
        raise StuckError("the limits of {} were not shown to be real", node)
    return _integrated(term, low, high, scope)


def _integrated(term: Term, low: Expr, high: Expr, scope: Scope) -> Expr:
    """Where the integrand changes its form inside the interval, the interval is cut there."""
    scope.proof.spend(10)
    if low != -oo and high != oo and not scope.decide(high - low, POSITIVE):
        return S.Zero if scope.decide(high - low, ZERO) else -_integrated(term, high, low, scope)
    x = Dummy("x", **({"positive": True} if low != -oo and scope.knows(low, NONNEGATIVE) else {"real": True}))
    gaps = [gap for gap, end in ((x - low, low), (high - x, high)) if end not in (oo, -oo)]
    inside = scope.varying(x).assuming(((gap, POSITIVE) for gap in gaps), strict=True)
    try:
        return _of_one_formula(term(x, inside), x, low, high, scope, inside)
    except UndeterminedError as error:
        if x not in error.quantity.free_symbols:
            raise
        cut = _cut(error, x, gaps, scope, inside)
    return _integrated(term, low, cut, scope) + _integrated(term, cut, high, scope)


def _cut(error: UndeterminedError, x: Symbol, gaps: list[Expr], scope: Scope, inside: Scope) -> Expr:
    """A point inside the interval at which the sign may change. Any point inside would be sound."""
    for factor in scope.proof.search.critical_factors(error.quantity, inside):
        root = linear_root(factor, x, scope)
        if root is None or not scope.knows(root, REAL):
            continue
        if all(scope.decide(gap.xreplace({x: root}), POSITIVE) for gap in gaps):
            return root
    raise error.as_stuck()


def _of_one_formula(integrand: Expr, x: Symbol, low: Expr, high: Expr, scope: Scope, inside: Scope) -> Expr:
    """The integrand is a combination of Euler's, plus the derivative of a function that is smooth inside."""
    found, rest = [], {}
    for piece, coefficient in multiplied_out(integrand, x).items():
        with suppress(StuckError):
            if low == 0 and (value := _classical(piece, x, high, scope, inside)) is not None:
                found.append(coefficient * value)
                continue
        rest[piece] = coefficient
    if not rest:
        return Add(*found)
    remainder = Add(*(coefficient * piece for piece, coefficient in rest.items()))
    if (guess := scope.proof.search.antiderivative(rest, x, inside)) is not None:
        primitive = inside.reduce(guess)
        if is_zero(derivative(primitive, x, inside) - remainder, inside):
            return Add(*found) + _at_end(primitive, x, high, -1, scope) - _at_end(primitive, x, low, 1, scope)
    raise StuckError("no antiderivative of {} was found", remainder)


def _classical(piece: Expr, x: Symbol, high: Expr, scope: Scope, inside: Scope) -> Expr | None:
    """The integral from 0, if the piece is a multiple of one of Euler's integrands."""
    if (guess := scope.proof.search.power_law(piece, x, high)) is None:
        return None
    euler, multiple, values = GAMMA if high == oo else BETA, guess[0], dict(zip((a, r, p), guess[1:], strict=True))
    if any(x in part.free_symbols for part in guess) or euler.high.xreplace(values) != high:
        return None
    for parameter in values.values():
        scope.need(parameter, POSITIVE, "an integral converges only if {} is positive" + NARROW, parameter)
    if not Field(inside).is_zero(piece - multiple * inside.reduce(euler.integrand, {**values, v: x})):
        return None
    return multiple * scope.strictly.reduce(euler.value, values)


def _at_end(primitive: Expr, x: Symbol, end: Expr, side: int, scope: Scope) -> Expr:
    """Its limit. A smooth function is continuous at an end where it has a value, unless a power there is 0^0."""
    powers = primitive.atoms(Pow)
    if end not in (oo, -oo) and not any(all(x in part.free_symbols for part in own.args) for own in powers):
        with suppress(StuckError):
            return scope.strictly.reduce(primitive, {x: end})
    return approach(lambda place, far: far.reduce(primitive, {x: place}), end, side, scope)
