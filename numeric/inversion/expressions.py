"""A researcher's SymPy transform, read: one variable, sums written out, cuts moved, singularities listed."""

from __future__ import annotations

import operator
from typing import Any

import sympy
from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly
from sympy import (
    Add,
    Ci,
    Derivative,
    Dummy,
    Expr,
    Function,
    I,
    Integral,
    Limit,
    Mul,
    Poly,
    Pow,
    Product,
    Si,
    Sum,
    atan,
    exp,
    expint,
    fraction,
    log,
    pi,
    together,
)
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from numeric import limits
from numeric.arithmetic.precision import rising, working
from numeric.errors import InputError, InversionError, quoted
from numeric.evaluation.constants import Constant, applied, as_typed, enclosure, opaque, substituted
from numeric.evaluation.point import Point, is_enclosed

z = Dummy("s")
"""The transform's variable, with none of the caller's assumptions."""

_UNDONE = (Sum, Product, Integral, Limit, Derivative)
_PLANNING_BITS = 100
_NOT_ANALYTIC = (
    *(sympy.Abs, sympy.re, sympy.im, sympy.arg, sympy.conjugate, sympy.sign, sympy.Min, sympy.Max),
    *(sympy.floor, sympy.ceiling, sympy.frac, sympy.Mod, sympy.Heaviside, sympy.Piecewise),
)


class UnorderedError(InversionError):
    """Two times or delays may be equal."""


def read(transform: Expr) -> Expr:
    """The function of z that agrees with the transform far along the positive axis."""
    if isinstance(transform, sympy.Lambda):
        transform = transform.expr
    if len(transform.free_symbols) > 1:
        listed = ", ".join(sorted(map(str, transform.free_symbols)))
        raise InputError(f"the transform must have one variable, but has {listed}; substitute numbers for the rest")
    transform = _written_out(as_typed(transform, _UNDONE))
    transform = transform.replace(lambda e: isinstance(e, Derivative), lambda e: e.doit(deep=False))
    _check_closed(transform)
    transform = opaque(transform)  # This seals the integrals, and with them the letters that they bind.
    transform = transform.xreplace(dict.fromkeys(transform.free_symbols, z))
    _check_degrees(transform)
    if is_rational(transform):
        return transform
    for call in transform.atoms(*_NOT_ANALYTIC):
        if call.has(z):
            raise InversionError(f"{type(call).__name__} is not analytic, as a Laplace transform must be")
    if transform.has(Si, Ci):
        transform = _without_sine_integrals(transform)
    transform = transform.replace(lambda e: isinstance(e, HyperbolicFunction), lambda e: e.rewrite(exp))
    transform = transform.replace(lambda e: e.is_Pow and e.exp.has(z), lambda e: exp(e.exp * applied(log, e.base)))
    return transform.replace(lambda e: isinstance(e, log) or (e.is_Pow and not e.exp.is_Integer), _cut_moved)


def in_exponentials(transform: Expr) -> Expr:
    """With each hyperbolic constant replaced by its definition, so that sinh(1) and (E - 1/E)/2 are written alike.

    The definition is that of a letter, so SymPy evaluates nothing, and what arises from it is sealed again.
    """
    letter = Dummy()
    for constant in sorted(transform.atoms(Constant), key=str):
        if isinstance(call := constant.expression, HyperbolicFunction):
            definition = substituted(call.func(letter).rewrite(exp), letter, call.args[0])
            transform = substituted(transform.xreplace({constant: letter}), letter, definition)
    return transform


def is_rational(expression: Expr) -> bool:
    """Whether it is made from z and constants by sums, products and whole powers."""
    if expression.is_Add or expression.is_Mul:
        return all(map(is_rational, expression.args))
    if expression.is_Pow and expression.exp.is_Integer:
        return is_rational(expression.base)
    return expression == z or not expression.has(z)


def degrees(function: Expr) -> tuple[int, int]:
    """Bounds on the degrees above and below the line, when a rational function is put over one denominator."""
    if function == z:
        return 1, 0
    if not function.has(z):
        return 0, 0
    if function.is_Pow:
        top, bottom = (abs(int(function.exp)) * degree for degree in degrees(function.base))
        return (top, bottom) if function.exp > 0 else (bottom, top)
    tops, bottoms = zip(*map(degrees, function.args), strict=True)
    return sum(tops) if function.is_Mul else sum(bottoms) + max(map(operator.sub, tops, bottoms)), sum(bottoms)


def constants(expression: Expr) -> set[Expr]:
    """The irrational numbers from which a rational function is made."""
    if expression.has(z):
        return {constant for part in expression.args for constant in constants(part)}
    return set() if expression.is_Rational else {expression}


def ball(constant: Expr) -> acb:
    if constant.is_Rational:
        return acb(fmpq(constant.p, constant.q))
    return acb(Point({}, estimating=not is_enclosed(constant))(constant))


def size(constant: Expr) -> arb:
    """A positive time or delay, for planning. Where it is a difference, it keeps its relative accuracy."""
    return (ball(constant) if constant.is_Rational else _sharp(constant)).real


def sign(constant: Expr) -> int:
    """Of a real constant, from its ball."""
    if constant.is_Rational:
        return int(sympy.sign(constant))
    if constant.expand() == 0:
        return 0
    return 1 if _sharp(constant).real > 0 else -1


def is_real(constant: Expr) -> bool:
    value = ball(constant)
    return value.is_finite() and value.imag.is_zero()


def is_positive(expression: Expr) -> bool:
    """Whether it is a constant that is certainly positive."""
    return not expression.has(z) and (value := acb(enclosure(expression))).imag.is_zero() and bool(value.real > 0)


def _sharp(constant: Expr) -> acb:
    """A ball that is far smaller than its distance from 0."""
    for bits in rising(2 * _PLANNING_BITS):
        with working(bits):
            if (value := ball(constant)).rel_accuracy_bits() >= _PLANNING_BITS and not value.is_zero():
                return value
    raise UnorderedError(f"{quoted(constant)}, a difference of times or delays, cannot be told from 0; simplify it")


def roots(polynomial: Poly) -> list[acb] | None:
    """Disjoint balls around all the roots; None if some are multiple, or too close for this precision."""
    exact = polynomial.all_coeffs()[::-1]
    if all(value.is_Rational for value in exact):
        counted: Any = fmpq_poly([fmpq(value.p, value.q) for value in exact]).complex_roots()
        return [root for root, _ in counted] if len(counted) == polynomial.degree() else None
    coefficients = [ball(value) for value in exact]
    if len(coefficients) == 3:
        c, b, a = coefficients
        width = (b * b - 4 * a * c).sqrt()
        pair = [(width - b) / (2 * a), (-width - b) / (2 * a)]
        return None if pair[0].overlaps(pair[1]) else pair
    if len(coefficients) == 2:
        root = -coefficients[0] / coefficients[1]
        return [root] if root.is_finite() else None
    if coefficients[-1].contains(0) or not all(value.is_finite() for value in coefficients):
        return None
    try:
        found: list[acb] = acb_poly(coefficients).roots(arb((1, -ctx.prec * 3 // 4)), 2 * ctx.prec)
    except ValueError:
        return None
    return found


def singularities(expression: Expr) -> tuple[list[acb], bool]:
    """Those that can be read off as the roots of polynomials, and whether there can be no others."""
    bases = _singular_bases(expression)
    readable = [base for base in bases if is_rational(base)]
    located = [_located(part) for base in readable for part in fraction(together(base)) if part.has(z)]
    complete = not special_calls(expression) and len(readable) == len(bases) and None not in located
    return [root for some in located for root in some or []], complete


def divisors(expression: Expr) -> list[Expr]:
    """The functions at whose zeros it may be singular, but for those whose zeros can be read off."""
    return sorted((base for base in _singular_bases(expression) if not is_rational(base)), key=Expr.sort_key)


def special_calls(expression: Expr) -> list[Expr]:
    calls = (call for call in expression.atoms(Function) if call.has(z) and not isinstance(call, exp | log))
    return sorted(calls, key=Expr.sort_key)


def _powers(expression: Expr) -> list[Pow]:
    return [power for power in expression.atoms(Pow) if power.base.has(z)]


def _singular_bases(expression: Expr) -> set[Expr]:
    """The functions at whose zeros and poles a quotient, a root, a logarithm or an arctangent is singular."""
    bases = {power.base for power in _powers(expression) if not (power.exp.is_Integer and power.exp > 0)}
    bases |= {call.args[0] for call in expression.atoms(log)}
    return bases | {1 + call.args[0] ** 2 for call in expression.atoms(atan)}


def _located(polynomial: Expr) -> list[acb] | None:
    simple = Poly(polynomial, z).sqf_part()
    for bits in 128, 1024, 8192:
        with working(bits):
            if (found := roots(simple)) is not None:
                return found
    return None


def _written_out(transform: Expr) -> Expr:
    """Write finite sums and products term by term, so that their poles and delays can be seen.

    A reversed range is empty, as it is everywhere in this project.
    """
    room = limits.INVERSION_TERMS

    def visit(node: Any) -> Any:
        nonlocal room
        if not node.has(Sum, Product):
            return node
        if not isinstance(node, Sum | Product):
            return node.func(*map(visit, node.args))
        *inner, (index, first, last) = node.limits
        count = last - first + 1
        if not count.is_Integer:
            return node
        body = node.func(node.function, *inner) if inner else node.function
        if (room := room - max(count, 0)) < 0:
            raise InputError(f"the transform's sums have more than the limit of {limits.INVERSION_TERMS} terms")
        terms = (visit(substituted(body, index, first + j, _UNDONE)) for j in range(count))
        return (Add if isinstance(node, Sum) else Mul)(*terms)

    return visit(transform)


def _check_closed(transform: Expr) -> None:
    """Of the operations that SymPy leaves undone, only an integral that Arb encloses may stay, as a constant."""
    for node in transform.atoms(Sum, Product, Integral, Limit):
        if not (isinstance(node, Integral) and not node.free_symbols and is_enclosed(node)):
            kind = "Integral or Limit" if isinstance(node, Integral | Limit) else "infinite Sum or Product"
            raise InversionError(f"the transform has an {kind}; give it in closed form, which doit() may find")


def _check_degrees(transform: Expr) -> None:
    if any(power.exp.is_Rational and abs(power.exp) > limits.INVERSION_POWER for power in _powers(transform)):
        raise InputError(f"the transform has a power past the limit of {limits.INVERSION_POWER}")
    if any(max(degrees(base)) > limits.INVERSION_DEGREE for base in _singular_bases(transform) if is_rational(base)):
        raise InputError(f"the transform needs the roots of a polynomial past degree {limits.INVERSION_DEGREE}")


def _without_sine_integrals(transform: Expr) -> Expr:
    """Si, Ci, sin and cos of a z each grow up a vertical line. Written with E1 and exp, the growth cancels exactly."""

    def rewritten(call: Expr) -> Expr:
        if not is_positive(call.args[0] / z):
            return call
        up, down = expint(1, I * call.args[0]), expint(1, -I * call.args[0])
        return {Si: pi / 2 + (up - down) / (2 * I), Ci: -(up + down) / 2}.get(call.func) or call.rewrite(exp)

    with_e1 = transform.replace(lambda e: isinstance(e, Si | Ci | sympy.sin | sympy.cos), rewritten)
    return with_e1.expand(log=False, power_base=False)


def _cut_moved(call: Expr) -> Expr:
    """Write p(z)**a as (z - c)**(n a) (p(z) / (z - c)**n)**a, whose cuts stay near the roots of p; so too log p."""
    base = call.args[0]
    if base == z or base.free_symbols != {z} or not is_rational(base):
        return call
    top, bottom = (Poly(part, z) for part in fraction(together(base)))
    order = top.degree() - bottom.degree()
    if abs(order) < 2 or not is_positive(top.LC() / bottom.LC()):
        return call
    sums_of_roots = (-sign * p.nth(p.degree() - 1) / p.LC() for sign, p in ((1, top), (-1, bottom)) if p.degree())
    shifted = z - sum(sums_of_roots) / order
    if isinstance(call, log):
        return order * log(shifted) + log(base / shifted**order)
    return shifted ** (order * call.exp) * (base / shifted**order) ** call.exp
