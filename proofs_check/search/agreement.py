"""The numeric test: compare two sides at sample points, and take those at which they differ to the kernel."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from flint import acb, arb, fmpq
from sympy import Derivative, Integral, Tuple

from derivations.calculus.named import names_beneath
from numeric.arithmetic.precision import working
from numeric.evaluation.point import Value, is_enclosed
from proofs_check.kernel.basis.signs import ZERO, Sign
from proofs_check.kernel.basis.statements import Statement
from proofs_check.kernel.enclosures import sign_of_value
from proofs_check.kernel.judgement import counterexample
from proofs_check.kernel.prover import Refutation
from proofs_check.kernel.verdicts import Counterexample
from proofs_check.search.samples import Sample

AGREEMENT = 40
"""Digits to which two sides must be known to agree."""

ESTIMATED_AGREEMENT = 12
"""The same, if one is a limit, a derivative, an integral or a series that is evaluated by extrapolation."""

_ENOUGH_TERMS, _MOST_TERMS = 3_000, 250_000
"""After so many terms of sums and integrals no further point is tried: in a first test, and in a search."""

_MOST_FAILED_SUSPICIONS = 6
_SHARP_BITS = 20
_BITS_PER_DIGIT = 12
"""For each digit in which two sides agree. The bound on a series' tail is far wider than the working precision."""


@dataclass(frozen=True)
class Comparison:
    """What the numbers say of a statement."""

    points: frozenset[str] = frozenset()
    """Those at which it holds."""
    digits: int = AGREEMENT
    refutation: Refutation | None = None
    suspicion: Counterexample | None = None
    """A point at which estimates disagree, and the kernel found no enclosures."""

    @property
    def agreed(self) -> int:
        return len(self.points)

    def __add__(self, other: Comparison) -> Comparison:
        found, suspected = self.refutation or other.refutation, self.suspicion or other.suspicion
        return Comparison(self.points | other.points, min(self.digits, other.digits), found, suspected)


def compare(
    statement: Statement,
    samples: Iterable[Sample],
    refute: Callable[[Sample], Refutation | None],
    seconds: float | None = None,
    enough: float = math.inf,
) -> Comparison:
    """It stops at a refutation, or at `enough` agreements. Given seconds, it also tries where a side has no value."""
    left, right, wanted = statement.left, statement.right, statement.wanted
    is_sharp = all(is_enclosed(side, but_for_names=True) and not side.has(Integral) for side in (left, right))
    is_sharp &= not any(name.generic()[1].has(Derivative) for name in names_beneath(Tuple(left, right)))
    needed, deadline = AGREEMENT if is_sharp else ESTIMATED_AGREEMENT, time.process_time() + (seconds or math.inf)
    result, terms, failed = Comparison(), 0, 0
    for sample in samples:
        if terms > (_ENOUGH_TERMS if result.agreed and not seconds else _MOST_TERMS) or time.process_time() > deadline:
            break
        if result.agreed >= enough:
            break
        at = {symbol.name: str(sample.values[symbol]) for symbol in sorted(statement.symbols, key=str)}
        if any(sample(part) is None for part in statement.cancelled):
            continue
        a, terms = sample(left), terms + sample.point.work.terms
        b, terms = sample(right), terms + sample.point.work.terms
        if a is None or b is None:
            digits = 0
            is_suspect = bool(seconds) and (a is not None or b is not None)
        else:
            found, digits = _gap(a, b, sample.bits)
            holds = found in wanted and (is_sharp or _is_settled(a, b))
            if holds or (found & wanted and ZERO in wanted and digits >= needed):
                result += Comparison(frozenset({str(at)}), AGREEMENT if holds else digits)
                continue
            is_suspect = not found & wanted or bool(seconds)
        if is_suspect and failed < _MOST_FAILED_SUSPICIONS:
            bits = max(sample.bits, _BITS_PER_DIGIT * max(digits, ESTIMATED_AGREEMENT))
            if refutation := refute(replace(sample, bits=bits)):
                return replace(result, refutation=refutation)
            failed += 1
        part_early = a is not None and b is not None and not found & wanted and digits < ESTIMATED_AGREEMENT
        if part_early and _is_settled(a, b):
            result += Comparison(suspicion=counterexample(at, a, b, sample.bits))
    return result


def _is_settled(a: Value, b: Value) -> bool:
    """Of two estimates: their difference is known to several digits, which that of a divergent series is not."""
    return isinstance(a - b, fmpq) or acb(a - b).rel_accuracy_bits() > _SHARP_BITS


def _gap(a: Value, b: Value, bits: int) -> tuple[Sign, int]:
    """The signs that a - b may have, and the digits to which the two are known to agree."""
    with working(bits):
        if isinstance(gap := a - b, fmpq):
            return sign_of_value(gap), 0
        size, error = arb(1) if acb(b).contains(0) else acb(b).abs_lower(), acb(gap).abs_upper()
        lost = (error / size).log() / math.log(10) if error > 0 else arb(-AGREEMENT)
        return sign_of_value(gap), int(min(max(-float(lost.mid()), 0), AGREEMENT))
