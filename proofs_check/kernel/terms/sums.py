"""The rules for a sum and for a product. If the upper limit is below the lower, they are 0 and 1.

A sum's term is split into pieces. A piece is summed by a certificate or a lemma, or it stays as a `Total`.
"""

from __future__ import annotations

from collections import defaultdict

from sympy import Add, Expr, Mul, Product, S, Sum, Symbol, exp, expand, gamma, log, oo, rf

from proofs_check.kernel.algebra.normal_form import Field
from proofs_check.kernel.basis.failures import StuckError, UndeterminedError
from proofs_check.kernel.basis.nodes import Total, counter
from proofs_check.kernel.basis.scope import Scope, reduction
from proofs_check.kernel.basis.signs import NONNEGATIVE, NONZERO, POSITIVE
from proofs_check.kernel.basis.statements import Values
from proofs_check.kernel.terms.asymptotics import at_infinity
from proofs_check.kernel.terms.elementary import evaluated, power
from proofs_check.kernel.terms.growth import need_decay
from proofs_check.kernel.terms.lemmas import rewritten_sum
from proofs_check.kernel.terms.ranges import Term, multiplied_out, opened, over_range
from proofs_check.kernel.terms.telescoping import closed_form


@reduction.register
def _sum(node: Sum, scope: Scope, values: Values) -> Expr:
    """The outermost sum of a nest, whose term is the rest of the nest.

    >>> anywhere.reduce(Sum((x / (1 + x)) ** k, (k, 0, oo))).together()
    x + 1
    """
    return sum_over(*opened(node, scope, values), scope)


@reduction.register
def _total(node: Total, scope: Scope, values: Values) -> Expr:
    """With other values or fewer folded names, it may now have a closed form."""
    last = oo if node.last == oo else scope.reduce(node.last, values)
    return sum_over(lambda place, inner: inner.reduce(node.term, {**values, node.index: place}), S.Zero, last, scope)


def sum_over(term: Term, low: Expr, high: Expr, scope: Scope) -> Expr:
    """A range that has no lower end is turned round."""
    if low == -oo:
        middle = S.NegativeOne if high == oo else high
        above = sum_over(term, S.Zero, oo, scope) if high == oo else S.Zero
        return above + sum_over(lambda place, inner: term(-place, inner), -middle, oo, scope)
    return over_range(term, low, high, scope, Add, _summed)


def _summed(term: Expr, index: Symbol, last: Expr, scope: Scope) -> Expr:
    """A sum from 0 to `last` that has at least one term. A series is split only into pieces that each converge."""
    found, still_open = [], {}
    for piece, coefficient in _pieces(term, index, scope.counting(index, last)).items():
        if (value := _closed(piece, index, last, scope)) is not None:
            found.append(coefficient * value)
        else:
            still_open[piece] = coefficient
    rest = Add(*(coefficient * piece for piece, coefficient in still_open.items()))
    if len(still_open) > 1 and (value := closed_form(rest, index, last, scope)) is not None:
        return Add(*found, value)
    for piece in still_open if last == oo and not scope.convergent else ():
        need_decay(piece, [index], scope.counting(index, last))
    return Add(*found, *(coefficient * Total.of(piece, index, last) for piece, coefficient in still_open.items()))


def _pieces(term: Expr, index: Symbol, scope: Scope) -> dict[Expr, Expr]:
    """The term multiplied out, with all the geometric factors of a piece joined in one ratio^index."""
    grouped: dict[Expr, Expr] = defaultdict(lambda: S.Zero)
    for product, coefficient in multiplied_out(term, index).items():
        ratio, others = S.One, S.One
        for factor in Mul.make_args(product):
            first, step = _as_geometric(factor, index, scope) or (None, None)
            if first is None:
                others *= factor
            else:
                coefficient, ratio = coefficient * first, ratio * step
        grouped[ratio**index * others] += coefficient
    return {piece: coefficient for piece, coefficient in grouped.items() if coefficient != 0}


def _as_geometric(factor: Expr, index: Symbol, scope: Scope) -> tuple[Expr, Expr] | None:
    """b^(start + slope index) = b^start (b^slope)^index for a whole index, unless that divides by b = 0."""
    base, exponent = factor.as_base_exp()
    if index in base.free_symbols or index not in exponent.free_symbols:
        return None
    slope, start = expand(exponent).coeff(index), exponent.xreplace({index: S.Zero})
    if index in slope.free_symbols or expand(exponent - start - slope * index) != 0:
        return None
    if not (scope.knows(slope, NONNEGATIVE) and scope.knows(start, NONNEGATIVE)):
        scope.need(base, NONZERO, "{} may be zero, in the term of a sum", base)
    return base**start, base**slope


def _closed(piece: Expr, index: Symbol, last: Expr, scope: Scope) -> Expr | None:
    """By a certificate, by a lemma, or by a change of order."""
    if (value := closed_form(piece, index, last, scope)) is not None:
        return value
    if (value := rewritten_sum(Total.of(piece, index, last), scope)) is not None:
        return value
    try:
        return _exchanged(piece, index, last, scope)
    except StuckError:
        return None
    except UndeterminedError as error:
        if error.quantity.free_symbols & scope.binders.variables:  # No split can settle that.
            return None
        raise


def _exchanged(piece: Expr, index: Symbol, last: Expr, scope: Scope) -> Expr | None:
    """Change the order of two sums, if the outer one then closes, or is a series that moves inside a finite sum."""
    inner = next((f for f in Mul.make_args(piece) if isinstance(f, Total) and index not in f.last.free_symbols), None)
    if inner is None:
        return None
    other = counter()
    term = piece / inner * inner.term_at(other)
    if last == inner.last == oo:  # Fubini's theorem.
        need_decay(term, [index, other], scope)

    def summed_first(place: Expr, there: Scope) -> Expr:
        if last == oo and inner.last != oo:
            return sum_over(lambda step, within: within.reduce(term, {other: place, index: step}), S.Zero, last, there)
        within = there.counting(index, last)
        parts = _pieces(within.reduce(term, {other: place}), index, within)
        values = [_closed(part, index, last, there) for part in parts]
        if None in values or (last == oo and any(value.has(Total) for value in values)):  # type: ignore[union-attr]
            raise StuckError("the exchange does not help")
        return Add(*(coefficient * value for coefficient, value in zip(parts.values(), values, strict=True)))

    return sum_over(summed_first, S.Zero, inner.last, scope)


# Products.


@reduction.register
def _product(node: Product, scope: Scope, values: Values) -> Expr:
    """An infinite product is the limit of the finite ones.

    >>> anywhere.reduce(Product(2 * (k + 1), (k, 0, n)))
    2**(n + 1)*gamma(n + 2)
    """
    term, low, high = opened(node, scope, values)
    if low == -oo:
        raise StuckError("{} is outside the prover's language", node)
    if high == oo:
        return at_infinity(lambda X, far: over_range(term, low, low + X, far, Mul, _multiplied), scope, whole=True)
    return over_range(term, low, high, scope, Mul, _multiplied)


def _multiplied(factor: Expr, index: Symbol, last: Expr, scope: Scope) -> Expr:
    """Factor by factor. A linear one gives a rising factorial, and a positive one the exponential of a sum."""
    inner, count = scope.counting(index, last), last + 1
    base, exponent = factor.as_base_exp()
    if index not in factor.free_symbols:
        return power(factor, count, scope)
    if factor.is_Mul:
        return Mul(*(_multiplied(part, index, last, scope) for part in factor.args))
    if exponent.is_Integer and exponent != 1 and not isinstance(base, gamma):
        return _multiplied(base, index, last, scope) ** exponent
    if index not in base.free_symbols and (scope.knows(base, NONZERO) or inner.knows(exponent, NONNEGATIVE)):
        return power(base, _summed(exponent, index, last, scope), scope)
    slope = expand(factor).coeff(index)
    if factor.is_polynomial(index) and index not in expand(factor - slope * index).free_symbols | slope.free_symbols:
        scope.need(slope, NONZERO, "the factor {} may be constant", factor)
        return slope**count * scope.reduce(rf(factor.xreplace({index: S.Zero}) / slope, count, evaluate=False))
    field = Field(inner)
    if factor.is_Add and not (normal := field.factored(field.fractions(factor)[0])).is_Add:
        return _multiplied(normal, index, last, scope)
    inner.need(factor, POSITIVE, "the product of {} has no closed form", factor)
    return exp(_summed(evaluated(log, factor), index, last, scope))
