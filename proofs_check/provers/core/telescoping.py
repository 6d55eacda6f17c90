"""Sum a term by a certificate: it is a multiple of a classical series' term, plus a difference G(j + 1) - G(j).

The certificate is a proposal. It counts only if the normal form confirms it and every part of it has a value.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from sympy import Dummy, Expr, S, Symbol, cos, cosh, exp, expand, gamma, log, oo, sin, sinh, sqrt, zeta

from proofs_check.provers.core.growth import need_decay
from proofs_check.provers.core.limits import at_infinity
from proofs_check.provers.core.normal_form import Field
from proofs_check.provers.core.scope import Scope, Values
from proofs_check.provers.core.terms import (
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    POSITIVE,
    REAL,
    Sign,
    StuckError,
    UndeterminedError,
)
from proofs_check.provers.proposals.gosper import certificate, is_hypergeometric
from proofs_check.provers.proposals.matching import series_parameters

SumOver = Callable[[Callable[[Expr, Scope], Expr], Expr, Expr, Scope], Expr]

u, z, a, b, c = map(Dummy, "uzabc")


def _over(*counts: Expr) -> Expr:
    """1 over the product of their factorials, which is 0 if one is a negative integer."""
    return 1 / gamma(counts[0] + 1) * (_over(*counts[1:]) if counts[1:] else 1)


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
    Series(z**u * _over(u, u) * gamma(2 * u + 1), oo, 1 / sqrt(1 - 4 * z), ((1 - 16 * z**2, POSITIVE), (z, REAL))),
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


def closed_form(term: Expr, index: Symbol, last: Expr, scope: Scope, sum_over: SumOver) -> Expr | None:
    """The sum from 0 to `last`, or None if no certificate is found."""
    inner = scope.counting(index, last)
    if not is_hypergeometric(term, index):
        return None
    with suppress(StuckError):
        if (found := by_certificate(term, S.Zero, index, last, scope)) is not None:
            return found[1]
    for series, values, shift in _candidates(term, index, last, inner):
        with suppress(StuckError):
            standard = inner.strictly.reduce(series.term, {**values, u: index + shift})
            if (found := by_certificate(term, standard, index, last, scope)) is not None:
                return found[0] * _part_of(series, values, shift, last, scope.strictly, sum_over) + found[1]
    return None


def by_certificate(term: Expr, other: Expr, index: Symbol, last: Expr, scope: Scope) -> tuple[Expr, Expr] | None:
    """The m and r for which the sum of `term` is m times that of `other`, plus r. If `other` converges, so does it."""
    inner = scope.counting(index, last)
    if (proposal := certificate(term, other, index, inner)) is None:
        return None
    multiple, potential = proposal
    if index in multiple.free_symbols:
        return None
    try:
        multiple = scope.strictly.reduce(multiple)
        here, further = (inner.strictly.reduce(potential, {index: index + step}) for step in (0, 1))
    except UndeterminedError as error:
        if index in error.quantity.free_symbols:  # The certificate may have a pole inside the range.
            return None
        raise
    if not Field(inner).is_zero(term - multiple * other - (further - here)):
        return None
    end = _vanishing(here, index, inner) if last == oo else scope.strictly.reduce(potential, {index: last + 1})
    return multiple, end - scope.strictly.reduce(potential, {index: S.Zero})


def _vanishing(potential: Expr, index: Symbol, scope: Scope) -> Expr:
    """Its limit as the index grows, which is 0 if it falls geometrically."""
    if potential == 0:
        return potential
    if not potential.is_rational_function(index):
        with suppress(StuckError):
            need_decay(potential, [index], scope)
            return S.Zero
    return at_infinity(lambda far, there: there.reduce(potential, {index: far}), scope, whole=True)


def _candidates(term: Expr, index: Symbol, last: Expr, scope: Scope) -> Iterator[tuple[Series, Values, Expr]]:
    """The series that may match, and whose last terms the range reaches or all but reaches."""
    for series in SERIES:
        for values, shift in series_parameters(series.term, u, z, term, index, scope):
            end = series.last.xreplace(values)
            if any(index in value.free_symbols for value in (shift, *values.values())):
                continue
            if not expand(shift).is_integer or (end != oo and not expand(end).is_integer):
                continue
            missing = -oo if last == oo else expand(end - last - shift)
            if missing == -oo or missing.is_Integer or (missing != oo and scope.knows(missing, NONPOSITIVE)):
                yield series, values, shift


def _part_of(series: Series, values: Values, shift: Expr, last: Expr, scope: Scope, sum_over: SumOver) -> Expr:
    """The sum of its term over u from `shift` to `last + shift`.

    Wherever a term with u! below has a value, it is 0 for u < 0; and one with (a - u)! below is 0 for u > a.
    """
    if not series.term.has(gamma):
        scope.need(shift, NONNEGATIVE, "the series starts too early")
    end = oo if series.last == oo else scope.reduce(series.last, values)
    for quantity, sign in (*series.conditions, *([] if end == oo else [(series.last, NONNEGATIVE)])):
        why = "a series with the ratio {} was not shown to converge throughout; narrow the case", values.get(z, S.One)
        scope.need(scope.reduce(quantity, values), sign, *why)

    def term(place: Expr, there: Scope) -> Expr:
        return there.reduce(series.term, {**values, u: place})

    after = S.Zero if last == oo else sum_over(term, last + shift + 1, end, scope)
    return scope.reduce(series.total, values) - sum_over(term, S.Zero, shift - 1, scope) - after
