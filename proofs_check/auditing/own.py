"""Judge a claim that is not built in. It meets the same prover, and brings no goals of its own."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from sympy import Basic, Expr, Float, Product, S, Sum, Symbol, binomial, check_assumptions, factorial, false

from derivations.calculus.named import Named
from numeric.errors import InputError, quoted
from numeric.evaluation.point import without_floats
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.claims import Case, Claim
from proofs_check.paper.formulas import NAMES, parse
from proofs_check.paper.subject import PAPER
from proofs_check.provers.identity import Trial, judge_identity
from proofs_check.results.verdicts import Finding, Verdict


def judged(claim: Claim, claims: Mapping[str, Claim]) -> tuple[Finding, Claim]:
    """The finding, and the claim as it was read."""
    written = _as_expressions(claim)
    letters = _our_letters(written)
    claim = _changed(written, lambda expression: expression.xreplace(letters))
    if clash := _clash(claim):
        return Finding(Verdict.UNDECIDED, clash), claim
    finding = judge_identity(replace(claim, proof=None), claims, PAPER)
    if finding.verdict == Verdict.UNDECIDED:
        finding = _against_the_proved_side(claim, claims) or finding
    if finding.verdict == Verdict.PROVED and letters:
        finding = _with_doubt(finding, written, letters, claims)
    return finding, claim


def _as_expressions(claim: Claim) -> Claim:
    def read(value: Any) -> Expr:
        try:
            expression = parse(value) if isinstance(value, str) else S(value, strict=True)
        except (TypeError, ValueError) as error:
            raise (
                error if isinstance(error, InputError) else InputError(f"{quoted(repr(value))} is no formula")
            ) from None
        for number in expression.atoms(Float):
            if number._prec == 53 and len(Decimal(repr(float(number))).normalize().as_tuple().digits) > 14:
                raise InputError(f"the float {float(number)!r} looks rounded; write it exactly, as in Rational(1, 3)")
        return without_floats(expression)

    derived = claim.derived() if callable(claim.derived) and not isinstance(claim.derived, Basic) else claim.derived
    claim = _changed(replace(claim, derived=derived), read)
    for side in (claim.derived, claim.printed, *claim.chain):
        if not isinstance(side, Expr) or side.is_Matrix or not all(s.is_commutative for s in side.atoms(Symbol)):
            raise InputError("each side must be a number; for an inequality, give its two sides and a `relation`")
    return claim


def _changed(claim: Claim, change: Any) -> Claim:
    return replace(
        claim,
        printed=change(claim.printed),
        derived=change(claim.derived),
        corrected=None if claim.corrected is None else change(claim.corrected),
        chain=tuple(map(change, claim.chain)),
        over=claim.over and change(claim.over),
        cases=tuple(Case(c.label, {change(old): change(new) for old, new in c.given.items()}) for c in claim.cases),
    )


def _expressions(claim: Claim) -> list[Basic]:
    return [
        claim.printed,
        claim.left(),
        *claim.chain,
        *(S(e) for c in claim.cases for pair in c.given.items() for e in pair),
    ]


def _free(claim: Claim) -> set[Symbol]:
    """Those that a name hides count too, even under an integral or a limit."""
    calls = (call for expression in _expressions(claim) for call in expression.atoms(Named))
    return set().union(*(e.free_symbols for e in _expressions(claim)), *(call.hidden() for call in calls))


def _our_letters(claim: Claim) -> dict[Symbol, Symbol]:
    """A symbol with no assumptions at all, and the name of one of the paper's letters, is that letter,
    unless a case puts it outside that letter's range.
    """
    free = _free(claim)
    plain = {s for e in _expressions(claim) for s in e.atoms(Symbol) if s == Symbol(s.name)}
    ours = {symbol: own for symbol in plain if isinstance(own := NAMES.get(symbol.name), Symbol)}
    conditions = [condition for case in claim.cases for condition in case.conditions]
    barred = {s for c in conditions if c.xreplace(ours) == false for s in c.free_symbols}
    barred |= {
        s
        for c in claim.cases
        for s, value in c.values.items()
        if s in ours and check_assumptions(value, ours[s]) is False
    }
    is_used = {symbol: symbol in free or (own in free and not own.is_integer) for symbol, own in ours.items()}
    return {symbol: own for symbol, own in ours.items() if is_used[symbol] and symbol not in barred}


def _clash(claim: Claim) -> str | None:
    names = [symbol.name for symbol in _free(claim) if not symbol.is_Dummy]
    if twice := sorted(name for name in names if names.count(name) > 1):
        return f"two symbols with different assumptions are both called {twice[0]}; rename one, or import ours"
    return None


def _against_the_proved_side(claim: Claim, claims: Mapping[str, Claim]) -> Finding | None:
    """Another right-hand side for a built-in claim is right if it equals the one that is proved."""
    original = CLAIMS.get(claim.id)
    if not original or original.printed is None or original.check or original.relation != "=":
        return None
    regimes_fit = original.regimes in (claim.regimes, Claim.regimes)
    if claim.derived != original.left() or not regimes_fit or not all(case in original.cases for case in claim.cases):
        return None
    finding = judge_identity(replace(claim, derived=original.right(), proof=None, over=None), claims, PAPER)
    if finding.verdict == Verdict.UNDECIDED:
        return None
    if judge_identity(replace(original, printed=original.right()), claims, PAPER).verdict not in _SOUND:
        return None
    note = f"It was compared with the right-hand side that is proved for {original.id}."
    verdict = Verdict.CHECKED if original.finite and finding.verdict == Verdict.PROVED else finding.verdict
    return replace(finding, verdict=verdict, evidence=(note, *finding.evidence))


_SOUND = (Verdict.PROVED, Verdict.CHECKED)


def _with_doubt(
    finding: Finding, written: Claim, letters: dict[Symbol, Symbol], claims: Mapping[str, Claim]
) -> Finding:
    """If nothing ties a plain symbol to the paper's letter, the statement must not fail outside that letter's range."""
    sides = _expressions(written)
    counted = [limit for e in sides for node in e.atoms(Sum, Product) for limit in node.limits]
    counted += [call for e in sides for call in e.atoms(binomial, factorial, Named)]
    tied = {
        s: own
        for s, own in letters.items()
        if own in _free(written) or (own.is_integer and any(c.has(s) for c in counted))
    }
    names = ", ".join(sorted(symbol.name for symbol in letters))
    if tied != letters:
        wider = replace(_changed(written, lambda expression: expression.xreplace(tied)), proof=None)
        if found := Trial(wider, claims, PAPER).search():
            why = f"it holds where {names} lie in the ranges of the paper's letters, but fails"
            advice = "declare the assumptions of your symbols"
            return Finding(Verdict.UNDECIDED, f"{why} {found.told('right side', 'left side')}; {advice}")
    note = f"Symbols with no assumptions were read as the paper's letters, which are positive or whole: {names}."
    return replace(finding, evidence=(*finding.evidence, note))
