"""Gosper's algorithm, with one free multiple as in Zeilberger's: term = m other + G(j + 1) - G(j).

See Petkovsek, Wilf and Zeilberger, "A = B", chapters 5 and 6.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from flint import fmpq_mpoly, fmpq_poly
from sympy import Add, Expr, Mul, S, Symbol, expand, gamma

from derivations.calculus.named import Named
from proofs_check.kernel.algebra.fractions import Fraction, coefficients, used
from proofs_check.kernel.algebra.normal_form import Field
from proofs_check.kernel.basis.failures import StuckError
from proofs_check.kernel.basis.nodes import Total
from proofs_check.kernel.basis.scope import Scope
from proofs_check.kernel.basis.signs import ZERO

_HIGHEST_DEGREE = 40


def _is_hypergeometric(term: Expr, index: Symbol) -> bool:
    """Whether it may be."""
    parts = term.atoms(Named, Total)
    return not any(index in part.free_symbols for part in parts)


def certificate(term: Expr, other: Expr, index: Symbol, scope: Scope) -> tuple[Expr, Expr] | None:
    """The multiple m and the potential G."""
    if other == 0 and (potential := _of_geometric(term, index, scope)) is not None:
        return S.Zero, potential
    if other == 0 and _falls_too_fast(term, index):
        return None
    with suppress(StuckError):
        field = Field(scope)

        def depends(fraction: Fraction, but: int | None = None) -> bool:
            places = {*used(fraction.top), *used(fraction.bottom)} - {but}
            return any(index in field.variables[p].meaning.free_symbols for p in places)

        if other != 0:
            j, here, beside = field.fractions(index, term, other)
            if here.top.is_zero() or beside.top.is_zero() or depends(beside / here, j.place):
                return None
            if not depends(beside / here):
                return _absorbed(field.factored(here / beside)), S.Zero
        if not _is_hypergeometric(term, index):
            return None
        # With the neighbouring terms in the field, its gammas are high enough to cancel the poles of G.
        shifted = [term.xreplace({index: index + step}) for step in (1, 2, -1, -2)[: 4 if term.has(gamma) else 1]]
        j, here, beside, following, *_ = field.fractions(index, term, other, *shifted)
        if here.top.is_zero() or (place := j.place) is None:
            return S.Zero, S.Zero
        ratio, relative = following / here, beside / here
        if not depends(ratio, place) and not depends(relative, place) and (found := _solved(ratio, relative, place)):
            return _absorbed(field.factored(found[0])), _absorbed(field.factored(found[1] * here))
    return None


def _falls_too_fast(term: Expr, index: Symbol) -> bool:
    """With only factorials below and a polynomial of a lower degree above, Gosper's equation has no solution."""
    order = S.Zero
    for base, power in (factor.as_base_exp() for factor in Mul.make_args(term)):
        if (
            isinstance(base, gamma)
            and power.is_Integer
            and power < 0
            and (slope := base.args[0].coeff(index)).is_Integer
        ):
            order += abs(slope) * power
            if slope < 0:
                return False
        elif base == index and power.is_Integer and power > 0:
            order += power
        elif index in base.free_symbols:
            return False
    return bool(order < 0)


def _absorbed(product: Expr) -> Expr:
    """With linear factors taken back into gammas, which removes the poles that only seem to be there."""
    powers = dict(product.as_powers_dict())
    for call, own in ((base, power) for base, power in powers.items() if isinstance(base, gamma) and abs(power) == 1):
        (z,) = call.args
        for base, power in powers.items():
            for linear, step in ((z - 1, -1), (z, 1)):
                scale = linear.as_content_primitive()[0] / base.as_content_primitive()[0]
                is_alike = (sign for sign in (scale, -scale) if expand(linear - sign * base) == 0)
                if power.is_Integer and power * own * step > 0 and (multiple := next(is_alike, None)):
                    rest = powers | {call: 0, base: power - own * step}
                    return _absorbed(
                        Mul(*(b**e for b, e in rest.items()), gamma(z + step) ** own, multiple ** (-own * step))
                    )
    return product


def _of_geometric(term: Expr, index: Symbol, scope: Scope) -> Expr | None:
    """For j^p ratio^j, from Newton's forward differences."""
    powers = [factor.as_base_exp() for factor in Mul.make_args(term)]
    ratio = Mul(*(b ** e.coeff(index) for b, e in powers if index in e.free_symbols))
    polynomial = Mul(*(b**e for b, e in powers if index not in e.free_symbols))
    order = S.Zero if polynomial == 1 else polynomial.as_base_exp()[1]
    if ratio == 1 or index in ratio.free_symbols or polynomial != index**order or not (order.is_Integer and order >= 0):
        return None
    if scope.knows(ratio - 1, ZERO):
        return None
    difference, terms = fmpq_poly([0, 1]) ** int(order), []
    for step in range(order + 1):
        written = Add(*(int(c.p) * index**power for power, c in enumerate(difference.coeffs())))
        terms.append(written * ratio**step / (1 - ratio) ** (step + 1))
        difference = difference(fmpq_poly([1, 1])) - difference
    return -(ratio**index) * Add(*terms)


def _solved(ratio: Fraction, relative: Fraction, place: int) -> tuple[Fraction, Fraction] | None:
    """The m, and G over the term. With h = term / D, the ratio of h is (a / b) c(j + 1) / c(j), and
    a(j) x(j + 1) - b(j - 1) x(j) = c(j) D(j) (1 - m relative) has a polynomial solution x if any G exists.
    """
    j, D = ratio.top.context().gen(place), relative.bottom

    def shifted(polynomial: fmpq_mpoly, step: int) -> fmpq_mpoly:
        return Fraction(polynomial).at(place, j + step).top

    a, b, c = _separated(ratio * Fraction.of(D, shifted(D, 1)), place)
    before = shifted(b, -1)
    bound = max(_degrees(a, before, max((c * D).degrees()[place], (c * relative.top).degrees()[place]), place))
    columns = [a * (j + 1) ** power - before * j**power for power in range(bound + 1)]
    solution = _linear_solution([*columns, c * relative.top], c * D, place) if bound <= _HIGHEST_DEGREE else None
    if solution is None:
        return None
    x = sum((value * Fraction(j**power) for power, value in enumerate(solution[:-1])), Fraction(0 * j))
    return solution[-1], x * Fraction.of(before, c * D)


def _separated(ratio: Fraction, place: int) -> tuple[fmpq_mpoly, fmpq_mpoly, fmpq_mpoly]:
    """Gosper's form: no factor of a(j) divides b(j + h) for a whole h."""
    a, b, c, j = ratio.top, ratio.bottom, ratio.top**0, ratio.top.context().gen(place)
    above, below = ([coefficients(f, place) for f, _ in part.factor()[1]] for part in (a, b))
    pairs = ((f, g) for f in above for g in below if len(f) == len(g) > 1)
    gaps = (((Fraction.of(f[-2], f[-1]) - Fraction.of(g[-2], g[-1])) / (len(f) - 1)).constant for f, g in pairs)
    for h in sorted({int(gap.p) for gap in gaps if gap is not None and gap.q == 1 and 0 < gap < _HIGHEST_DEGREE}):
        common = a.gcd(Fraction(b).at(place, j + h).top)
        if common.degrees()[place] > 0:
            copies = [Fraction(common).at(place, j - step).top for step in range(1, h + 1)]
            a, b = a / common, b / copies[-1]
            for copy in copies:
                c *= copy
    return a, b, c


def _degrees(a: fmpq_mpoly, b: fmpq_mpoly, target: int, place: int) -> Iterator[int]:
    """The degrees that x may have."""
    first, second = coefficients(a, place), coefficients(b, place)
    yield max(0, target - max(len(first), len(second)) + 2)
    if len(first) == len(second) > 1 and first[-1] == second[-1]:
        special = Fraction.of(second[-2] - first[-2], first[-1]).constant
        yield from [int(special.p)] if special is not None and special.q == 1 else []


def _linear_solution(columns: list[fmpq_mpoly], target: fmpq_mpoly, place: int) -> list[Fraction] | None:
    """A combination of the columns that is the target, by elimination. A free weight is 0."""
    zero = Fraction(0 * target)
    lists = [list(map(Fraction, coefficients(column, place))) for column in (*columns, target)]
    rows = [[own[power] if power < len(own) else zero for own in lists] for power in range(max(map(len, lists)))]
    pivots: dict[int, list[Fraction]] = {}
    for column in range(len(columns)):
        if pivot := next((row for row in reversed(rows) if not row[column].top.is_zero()), None):
            rows.remove(pivot)
            pivot = [entry / pivot[column] for entry in pivot]
            for row in (*rows, *pivots.values()):
                row[:] = [entry - own * row[column] for entry, own in zip(row, pivot, strict=True)]
            pivots[column] = pivot
    if any(not row[-1].top.is_zero() for row in rows):
        return None
    return [pivots[column][-1] if column in pivots else zero for column in range(len(columns))]
