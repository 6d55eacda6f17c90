"""Compare two sides at exact points. Only values with a proved error bound can refute a statement."""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

from flint import acb, arb, fmpq
from sympy import (
    Expr,
    Integral,
)

from numeric.arithmetic.inputs import as_text
from numeric.arithmetic.precision import working
from numeric.arithmetic.real import Real
from numeric.arithmetic.result import rounded
from numeric.errors import PrecisionError
from numeric.evaluation.point import Value, is_enclosed
from proofs_check.provers.core.scope import Scope
from proofs_check.provers.core.terms import (
    NEGATIVE,
    NONREAL,
    POSITIVE,
    REAL,
    ZERO,
    Sign,
)
from proofs_check.provers.samples import Sample
from proofs_check.provers.sure_values import is_admissible, sure_value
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
    is_sharp = all(is_enclosed(side, but_for_names=True) and not side.has(Integral) for side in (left, right))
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
            first, second = (sure_value(side, sample, scope) if doubts < 6 else None for side in (left, right))
            if first is not None and second is not None:
                if not _gap(first, second, sample.bits)[0] & wanted:
                    return replace(result, counterexample=counterexample(sample, first, second))
            elif _plainly_differ(a, b, digits) and all(is_admissible(side, sample, scope) for side in (left, right)):
                result.suspicion = result.suspicion or counterexample(sample, a, b)
            doubts += first is None or second is None
        elif found in wanted or (ZERO in wanted and digits >= needed):
            result.agreed += 1
            result.digits = result.digits if found in wanted else min(result.digits, digits)
    return result


def _plainly_differ(a: Value, b: Value, digits: int) -> bool:
    """Of two estimates: they part early, and by much more than their own errors."""
    return digits < ESTIMATED_AGREEMENT and acb(a - b).rel_accuracy_bits() > 20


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
