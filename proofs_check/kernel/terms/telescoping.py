"""Sum a term by a certificate: it is a multiple of a classical series' term, plus a difference G(j + 1) - G(j).

The certificate is a guess. It counts only if the normal form confirms it and every part of it has a value.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from sympy import Dummy, Expr, Mul, S, Sum, Symbol, cos, cosh, exp, expand, gamma, log, oo, sin, sinh, sqrt, zeta

from derivations.calculus.named import Named
from proofs_check.kernel.algebra.normal_form import Field
from proofs_check.kernel.basis.failures import StuckError, UndeterminedError
from proofs_check.kernel.basis.nodes import Total
from proofs_check.kernel.basis.scope import Scope
from proofs_check.kernel.basis.signs import NEGATIVE, NONNEGATIVE, NONPOSITIVE, NONZERO, POSITIVE, Sign
from proofs_check.kernel.basis.statements import Values
from proofs_check.kernel.terms.asymptotics import at_infinity
from proofs_check.kernel.terms.growth import NOT_CONVERGENT, need_decay

u, z, a, b, c = map(Dummy, "uzabc")


def _over(*counts: Expr) -> Expr:
    """1 over the product of their factorials, which is 0 if one is a negative integer."""
    return Mul(*(1 / gamma(count + 1) for count in counts))


class Series(NamedTuple):
    """The sum of `term` over u from 0 to `last` is `total`, under the conditions."""

    term: Expr
    last: Expr
    total: Expr
    conditions: tuple[tuple[Expr, Sign], ...] = ()


_INSIDE = (1 - z, POSITIVE), (1 + z, POSITIVE)

SERIES = (
    # The exponential series, and its even and odd parts.
    Series(z**u * _over(u), oo, exp(z)),
    Series(z**u * _over(2 * u), oo, cosh(sqrt(z)), ((z, NONNEGATIVE),)),
    Series(z**u * _over(2 * u), oo, cos(sqrt(-z)), ((z, NEGATIVE),)),
    Series(z**u * _over(2 * u + 1), oo, sinh(sqrt(z)) / sqrt(z), ((z, POSITIVE),)),
    Series(z**u * _over(2 * u + 1), oo, sin(sqrt(-z)) / sqrt(-z), ((z, NEGATIVE),)),
    # The binomial theorem, and Newton's series for other powers.
    Series(z**u * _over(u, a - u), a, (1 + z) ** a * _over(a)),
    Series(z**u * _over(u, a - u), oo, (1 + z) ** a * _over(a), (*_INSIDE, (a + 1, POSITIVE))),
    Series(z**u * _over(u) * gamma(a + u), oo, gamma(a) * (1 - z) ** -a, (*_INSIDE, (a, POSITIVE))),
    # The binomials near the centre: (5.72) in Graham, Knuth and Patashnik, "Concrete Mathematics".
    Series(
        z**u * _over(u, u + a) * gamma(2 * u + a + 1),
        oo,
        (2 / (1 + sqrt(1 - 4 * z))) ** a / sqrt(1 - 4 * z),
        ((1 - 4 * z, POSITIVE), (1 + 4 * z, POSITIVE), (a, NONNEGATIVE)),
    ),
    # The convolutions of Vandermonde and of Chu.
    Series(
        _over(u, a - u, b - u, c + u),
        a,
        gamma(a + b + c + 1) * _over(a, b, a + c, b + c),
        ((a + b + c + 1, POSITIVE),),
    ),
    Series(
        _over(u, a - u) * gamma(b + u) * gamma(c + a - u),
        a,
        gamma(b) * gamma(c) * gamma(a + b + c) * _over(a, b + c - 1),
        ((b, POSITIVE), (c, POSITIVE)),
    ),
    # The logarithm, and the zeta function.
    Series(z**u / (u + 1), oo, -log(1 - z) / z, ((1 - z, POSITIVE), (1 + z, NONNEGATIVE), (z, NONZERO))),
    Series((u + 1) ** -a, oo, zeta(a), ((a - 1, POSITIVE),)),
)


def closed_form(term: Expr, index: Symbol, last: Expr, scope: Scope) -> Expr | None:
    """The sum from 0 to `last`, or None if no certificate is found.

    >>> closed_form(k * x**k / gamma(k + 1), k, oo, anywhere)
    x*exp(x)
    """
    if any(index in part.free_symbols for part in term.atoms(Named, Total)):
        return None
    with suppress(StuckError):
        if (found := by_certificate(term, S.Zero, index, last, scope)) is not None:
            return found[1]
    inner = scope.counting(index, last)
    for series, values, shift in _candidates(term, index, last, inner):
        with suppress(StuckError):
            standard = inner.strictly.reduce(series.term, {**values, u: index + shift})
            if (found := by_certificate(term, standard, index, last, scope)) is not None:
                return found[0] * _part_of(series, values, shift, last, scope.strictly) + found[1]
    return None


def by_certificate(term: Expr, other: Expr, index: Symbol, last: Expr, scope: Scope) -> tuple[Expr, Expr] | None:
    """The m and r for which the sum of `term` is m times that of `other`, plus r. If `other` converges, so does it.

    It checks that term = m other + G(j + 1) - G(j) at every index. Then r is G at the end less G at the start.
    """
    inner = scope.counting(index, last)
    if (guess := scope.proof.search.certificate(term, other, index, inner)) is None or index in guess[0].free_symbols:
        return None
    multiple, G = guess
    try:
        multiple = scope.strictly.reduce(multiple)
        here, further = (inner.strictly.reduce(G, {index: index + step}) for step in (0, 1))
    except UndeterminedError as error:
        if index in error.quantity.free_symbols:  # The certificate may have a pole inside the range.
            return None
        raise
    if not Field(inner).is_zero(term - multiple * other - (further - here)):
        return None
    end = _at_infinity(here, index, inner) if last == oo else scope.strictly.reduce(G, {index: last + 1})
    return multiple, end - scope.strictly.reduce(G, {index: S.Zero})


def _at_infinity(G: Expr, index: Symbol, scope: Scope) -> Expr:
    """Its limit as the index grows, which is 0 if it falls geometrically."""
    if G == 0:
        return G
    if not G.is_rational_function(index):
        with suppress(StuckError):
            need_decay(G, [index], scope)
            return S.Zero
    return at_infinity(lambda X, far: far.reduce(G, {index: X}), scope, whole=True)


def _candidates(term: Expr, index: Symbol, last: Expr, scope: Scope) -> Iterator[tuple[Series, Values, Expr]]:
    """The series that may match at a whole shift, and whose last terms the range reaches or all but reaches."""
    for series in SERIES:
        for values, shift in scope.proof.search.series_parameters(series.term, u, z, term, index):
            end = series.last.xreplace(values)
            if any(index in value.free_symbols for value in (shift, *values.values())):
                continue
            if not expand(shift).is_integer or (end != oo and not expand(end).is_integer):
                continue
            missing = -oo if last == oo else expand(end - last - shift)
            if missing == -oo or missing.is_Integer or (missing != oo and scope.knows(missing, NONPOSITIVE)):
                yield series, values, shift


def _part_of(series: Series, values: Values, shift: Expr, last: Expr, scope: Scope) -> Expr:
    """The sum of its term over u from `shift` to `last + shift`: the total, less what comes before and after.

    Wherever a term with u! below has a value, it is 0 for u < 0; and one with (a - u)! below is 0 for u > a.
    """
    if not series.term.has(gamma):
        scope.need(shift, NONNEGATIVE, "the series starts too early")
    conditions = series.conditions if series.last == oo else (*series.conditions, (series.last, NONNEGATIVE))
    for quantity, sign in conditions:
        scope.need(scope.reduce(quantity, values), sign, NOT_CONVERGENT, values.get(z, S.One))
    before = scope.reduce(Sum(series.term, (u, 0, shift - 1)), values)
    after = S.Zero if last == oo else scope.reduce(Sum(series.term, (u, last + shift + 1, series.last)), values)
    return scope.reduce(series.total, values) - before - after
