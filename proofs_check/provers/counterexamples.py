"""Compare two sides at exact points. Only values with a proved error bound can refute a statement."""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

from flint import acb, arb, fmpq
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
    floor,
    gamma,
    oo,
    sign,
)

from derivations.calculus.named import Named
from numeric.arithmetic.inputs import as_text
from numeric.arithmetic.precision import working
from numeric.arithmetic.real import Real
from numeric.arithmetic.result import rounded
from numeric.errors import PrecisionError
from numeric.evaluation.compiled import rational
from numeric.evaluation.point import Value, is_enclosed
from proofs_check.provers.core.normal_form import Field
from proofs_check.provers.core.scope import Ledger, Scope, Theory
from proofs_check.provers.core.sums import is_plainly_declared
from proofs_check.provers.core.terms import (
    NEGATIVE,
    NONNEGATIVE,
    NONREAL,
    POSITIVE,
    REAL,
    ZERO,
    NoProofError,
    Sign,
    StuckError,
    Total,
    counter,
    declared,
)
from proofs_check.provers.samples import Sample
from proofs_check.results.verdicts import Counterexample

AGREEMENT = 40
"""Digits to which two sides must be known to agree."""

ESTIMATED_AGREEMENT = 12
"""The same, if one is a limit, a derivative, an integral or a series that is evaluated by extrapolation."""

_MOST_TERMS = 250_000
"""No further point is tried after so many terms of sums and integrals."""


@dataclass
class Comparison:
    """What the numbers say of left - right having the wanted sign."""

    agreed: int = 0
    digits: int = AGREEMENT
    counterexample: Counterexample | None = None
    suspicion: Counterexample | None = None
    """A point at which estimated values disagree."""

    @property
    def doubts(self) -> bool:
        return bool(self.counterexample or self.suspicion)

    def __add__(self, other: Comparison) -> Comparison:
        found, suspected = self.counterexample or other.counterexample, self.suspicion or other.suspicion
        return Comparison(self.agreed + other.agreed, min(self.digits, other.digits), found, suspected)


def compare(left: Expr, right: Expr, wanted: Sign, samples: Iterable[Sample], scope: Scope) -> Comparison:
    """It stops at the first counterexample. The scope is used to evaluate series and limits exactly."""
    result, doubts = Comparison(), 0
    is_sharp = all(_is_trusted(side) and not side.has(Integral) for side in (left, right))
    needed, terms = AGREEMENT if is_sharp else ESTIMATED_AGREEMENT, 0
    for sample in samples:
        if terms > _MOST_TERMS:
            break
        a, terms = sample(left), terms + sample.point.work.terms
        b, terms = None if a is None else sample(right), terms + sample.point.work.terms
        if a is None or b is None:
            continue
        found, digits = _gap(a, b, sample.bits)
        if not found & wanted:
            first, second = (_enclosed(side, sample, scope) if doubts < 6 else None for side in (left, right))
            if first is not None and second is not None:
                if not _gap(first, second, sample.bits)[0] & wanted:
                    return replace(result, counterexample=counterexample(sample, first, second))
            elif digits < ESTIMATED_AGREEMENT and all(
                sample(_guarded(side, scope.theory)) is not None for side in (left, right)
            ):
                result.suspicion, doubts = result.suspicion or counterexample(sample, a, b), doubts + 1
        elif found in wanted or (ZERO in wanted and digits >= needed):
            result.agreed += 1
            result.digits = result.digits if found in wanted else min(result.digits, digits)
    return result


def _gap(a: Value, b: Value, bits: int) -> tuple[Sign, int]:
    """The signs that a - b may have, and the digits to which the two are known to agree."""
    with working(bits):
        if isinstance(gap := a - b, fmpq):
            return POSITIVE if gap > 0 else NEGATIVE if gap else ZERO, 0
        gap = acb(gap)
        if not gap.imag.contains(0):
            return NONREAL, 0
        real = POSITIVE if gap.real > 0 else NEGATIVE if gap.real < 0 else ZERO if gap.real.is_zero() else REAL
        size = arb(1) if acb(b).contains(0) else acb(b).abs_lower()
        lost = (gap.abs_upper() / size).log() / math.log(10) if gap.abs_upper() > 0 else arb(-AGREEMENT)
        return real if gap.imag.is_zero() else real | NONREAL, int(min(max(-float(lost.mid()), 0), AGREEMENT))


def _is_trusted(expression: Expr) -> bool:
    """A name's own series have positive terms that fall at least geometrically, and are cut off where they die out."""
    return is_enclosed(expression, but_for_names=True)


def _enclosed(side: Expr, sample: Sample, scope: Scope) -> Value | None:
    """A value that may refute. What could only be estimated is first put in closed form, at this point."""
    if _is_trusted(side):
        value = sample(_guarded(side, scope.theory))
        if not sample.point.work.estimated_integrals:
            return value
    values = {symbol: rational(value) for symbol, value in sample.values.items()}
    here = scope.but(given=values, facts={}, ledger=Ledger())
    with suppress(NoProofError):
        tails: dict[Symbol, Value] = {}
        closed = _as_sums(here.reduce(side, values), here, tails)
        if _is_trusted(closed.replace(lambda node: isinstance(node, Sum), lambda total: total.function)):
            return sample(closed, tails)
    return None


def _as_sums(node: Expr, scope: Scope, tails: dict[Symbol, Value]) -> Expr:
    """With a bound on each series' tail, by the ratio test. A series of names is cut off as their own are."""
    if not isinstance(node, Total):
        return node.func(*(_as_sums(part, scope, tails) for part in node.args)) if node.has(Total) else node
    if node.last != oo or _is_of_names(node):
        return Sum(_as_sums(node.term, scope, tails), (node.index, 0, node.last))
    index, field, rest = counter(), Field(scope), Dummy()
    for start, bound in ((60, S.Half), (400, S.Half), (3000, Rational(9, 10))) if not node.has(Named) else ():
        here, following = (scope.strictly.reduce(node.term, {node.index: index + start + step}) for step in (0, 1))
        ratio = scope.strictly.reduce(field.factored(field.fractions(following / here)[0]))
        is_small = all(scope.knows(bound + side * ratio, NONNEGATIVE) for side in (1, -1))
        if is_small and node.height == 1 and not node.free_symbols and field.is_zero(following - ratio * here):
            tails[rest] = arb(0, 1)
            return Sum(node.term, (node.index, 0, start - 1)) + rest * here.xreplace({index: S.Zero}) / (1 - bound)
    raise StuckError("no bound on a tail")


def _is_of_names(series: Total) -> bool:
    """Its term is a product of names, powers of the index and geometric factors, and so makes no pause."""
    powers = [part.as_base_exp() for part in Mul.make_args(series.term) if series.index in part.free_symbols]
    is_regular = (
        exponent.is_Integer and (base == series.index or isinstance(base, Named | Total))
        if series.index in base.free_symbols
        else exponent.is_polynomial(series.index) and exponent.diff(series.index, 2) == 0
        for base, exponent in powers
    )
    return bool(series.term.has(Named) and not series.term.has(gamma, floor) and all(is_regular))


def _guarded(node: Expr, theory: Theory) -> Expr:
    """The same, but with no value where a name is out of range, or a bound symbol is outside its assumptions."""
    if not node.has(Named, Sum, Product, Integral, Subs) or isinstance(node, Limit | Derivative):
        return node
    if isinstance(node, Named):
        whole = [a for a, parameter in zip(node.args, node.generic()[0], strict=True) if parameter.is_integer]
        guards = (_guard(bound, NONNEGATIVE) for bound in theory.bounds(node))
        return Mul(node, *guards) if all(argument.is_integer for argument in whole) else S.NaN
    if not isinstance(node, Sum | Product | Integral | Subs):
        return node.func(*(_guarded(argument, theory) for argument in node.args))
    is_whole, body = isinstance(node, Sum | Product), _guarded(node.args[0], theory)
    if not all(is_plainly_declared(variable, is_whole) for variable in node.variables):
        return S.NaN
    if isinstance(node, Subs) and node.has(Named):
        return S.NaN
    if isinstance(node, Subs):
        return Subs(body * Mul(*(_guard(v, declared(v)) for v in node.variables)), node.variables, node.point)
    for variable, *ends in node.limits:
        places = [variable] if is_whole else [end if end.is_finite is not False else sign(end) for end in ends]
        body *= Mul(*(_guard(place, declared(variable) | (Sign(0) if is_whole else ZERO)) for place in places))
        body = node.func(body, (variable, *(_guarded(end, theory) for end in ends)))
    return body


def _guard(quantity: Expr, allowed: Sign) -> Expr:
    """1 if the sign is allowed. The substitution is left standing, so that SymPy cannot assume that it is."""
    x = Dummy(real=True)
    barred = [
        (S.NaN, test) for own, test in ((NEGATIVE, x < 0), (ZERO, Eq(x, 0)), (POSITIVE, x > 0)) if own not in allowed
    ]
    return Subs(Piecewise(*barred, (1, True)), x, quantity) if barred else S.One


def counterexample(sample: Sample, left: Value, right: Value | None) -> Counterexample:
    at = {symbol.name: as_text(sample.values[symbol]) for symbol in sample.shown}
    with working(sample.bits):
        # Show the sides until they part. Two exact values may do so far beyond the working precision.
        digits, most = 12, sample.bits + sum(v.height_bits() for v in (left, right) if isinstance(v, fmpq))
        while (
            right is not None and right != left and digits < most and _decimal(right, digits) == _decimal(left, digits)
        ):
            digits += 12
        return Counterexample(at, "undefined" if right is None else _text(right, digits), _text(left, digits))


def _text(value: Value, digits: int) -> str:
    return str(value) if isinstance(value, fmpq) and value.height_bits() < 40 else _decimal(value, digits)


def _decimal(value: Value, digits: int) -> str:
    with suppress(PrecisionError, TypeError):  # Too large for a decimal, or not real.
        if result := rounded((Real.of(value),), digits):
            return str(result)
    return str((value + arb(0)).str(digits))
