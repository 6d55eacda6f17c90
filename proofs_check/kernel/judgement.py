"""The only ways to earn a verdict. Whatever lies above the kernel can turn one into `undecided`, and no more."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from flint import arb, fmpq
from sympy import default_sort_key

from numeric.arithmetic.inputs import as_text
from numeric.arithmetic.precision import working
from numeric.arithmetic.real import Real
from numeric.arithmetic.result import rounded
from numeric.errors import PrecisionError
from numeric.evaluation.balls import Value
from proofs_check.kernel.basis.statements import Statement, Theory
from proofs_check.kernel.prover import Refutation, Theorem
from proofs_check.kernel.verdicts import Counterexample, Finding, Verdict

_DIGITS = 12
_SHORT_FRACTION = 40  # In bits.


def proved(statements: Sequence[Statement], theorems: Sequence[Theorem], finite: bool = False) -> Finding:
    """There is a statement, and each has its theorem. If they are a `finite` sample of the claim, it is checked."""
    held = {theorem.statement for theorem in theorems if type(theorem) is Theorem}
    if not statements or not held.issuperset(statements):
        return Finding(Verdict.UNDECIDED, "not every statement of it has a theorem")
    methods = [theorem.method for theorem in theorems]
    method = next((name for name in ("reduction", "induction") if name in methods), methods[-1])
    return Finding(
        Verdict.CHECKED if finite else Verdict.PROVED,
        "exact enumeration" if finite else method,
        uses=tuple(dict.fromkeys(id for theorem in theorems for id in theorem.uses)),
        appeals=tuple(dict.fromkeys(name for theorem in theorems for name in theorem.theorems)),
    )


def refuted(statements: Sequence[Statement], refutation: Refutation, theory: Theory) -> Finding:
    """One of the statements has a refutation."""
    if type(refutation) is not Refutation or refutation.statement not in statements:
        return Finding(Verdict.UNDECIDED, "the counterexample is to another statement")
    symbols = refutation.statement.symbols
    shown = [
        *(p for p in theory.parameters if p in symbols),
        *sorted(symbols - {*theory.parameters}, key=default_sort_key),
    ]
    values = {symbol.name: refutation.at[symbol] for symbol in shown}
    at = {name: as_text(fmpq(v.p, v.q)) if v.is_Rational else str(v) for name, v in values.items()}
    found = counterexample(at, refutation.left, refutation.right, refutation.bits)
    return Finding(Verdict.REFUTED, "an exact counterexample", counterexample=found, uses=refutation.uses)


def of_check(finding: Finding, is_built_in: bool) -> Finding:
    """A claim's own check proves nothing. It refutes only if it is one of ours, which compare certified values."""
    if finding.verdict == Verdict.PROVED:
        return replace(finding, verdict=Verdict.CHECKED, method=f"its own check ({finding.method})")
    if finding.verdict == Verdict.REFUTED and not is_built_in:
        where = f" {finding.counterexample}" if finding.counterexample else ""
        return Finding(
            Verdict.UNDECIDED, f"its own check fails{where}, which the kernel has not seen", finding.evidence
        )
    return finding


def of_parts(verdicts: Mapping[str, Verdict], own: Finding | None = None) -> Finding:
    """That of its weakest part, or of what it states itself if that is no surer."""
    weakest = max(verdicts.values(), key=list(Verdict).index)
    if own and list(Verdict).index(own.verdict) >= list(Verdict).index(weakest):
        return own
    return Finding(weakest, "its parts", tuple(f"{part} is {verdict}." for part, verdict in verdicts.items()))


def resting_on(finding: Finding, beneath: Mapping[str, Verdict]) -> Finding:
    """Each lemma that it used must be proved; and it is no pass if a claim beneath it is refuted or undecided."""
    unsound = [id for id in finding.uses if beneath.get(id) != Verdict.PROVED]
    if finding.verdict in (Verdict.PROVED, Verdict.CHECKED, Verdict.ASSUMED):
        unsound += [id for id, verdict in beneath.items() if verdict in (Verdict.REFUTED, Verdict.UNDECIDED)]
    if not unsound:
        return finding
    return Finding(Verdict.UNDECIDED, f"it rests on {unsound[0]}, which is {beneath.get(unsound[0], 'not proved')}")


def counterexample(at: dict[str, str], left: Value | None, right: Value | None, bits: int) -> Counterexample:
    """The two values as text, with digits until they part."""
    with working(bits):
        if left is None or right is None:
            return Counterexample(at, *("divergent" if v is None else _text(v, _DIGITS) for v in (right, left)))
        # Two exact values may part far beyond the working precision. Two that are equal never do.
        most = bits + sum(value.height_bits() for value in (left, right) if isinstance(value, fmpq))
        lengths = range(_DIGITS, most, _DIGITS) if left - right != 0 else ()
        digits = next((n for n in lengths if _decimal(left, n) != _decimal(right, n)), _DIGITS)
        return Counterexample(at, _text(right, digits), _text(left, digits))


def _text(value: Value, digits: int) -> str:
    """A short fraction is given exactly."""
    return str(value) if isinstance(value, fmpq) and value.height_bits() < _SHORT_FRACTION else _decimal(value, digits)


def _decimal(value: Value, digits: int) -> str:
    """Correctly rounded if it can be, and otherwise as a ball."""
    with suppress(PrecisionError, TypeError):  # Too large for a decimal, or not real.
        if result := rounded((Real.of(value),), digits):
            return str(result)
    return str((value + arb(0)).str(digits))
