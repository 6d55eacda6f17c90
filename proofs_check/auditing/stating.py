"""What a claim states, and which other claims it may use, in the kernel's terms."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby, product
from typing import Any

from sympy import Expr, Product, S, Sum, Symbol, Tuple, binomial, factorial

from derivations.calculus.named import Named, names_beneath
from numeric.errors import InputError, quoted
from proofs_check.auditing.catalogue import foundations_first
from proofs_check.claims import ALWAYS, CLAIMABLE, Case, Citation, Claim, Relation
from proofs_check.kernel.basis.statements import Lemma, Statement, Values
from proofs_check.kernel.reading import lemma_of, plain_letters, read
from proofs_check.kernel.rules.comparison import Induction
from proofs_check.kernel.rules.goals import Rule
from proofs_check.kernel.verdicts import Verdict
from proofs_check.paper.formulas import with_cancelled
from proofs_check.paper.subject import LEMMAS, THEORY


@dataclass(frozen=True)
class Stated:
    """A claim as it was read."""

    statements: tuple[Statement, ...]
    """Each of its relations in each of its cases. With two sides, the printed one comes last."""
    rules: tuple[Rule | None, ...]
    """One for each statement."""
    letters: Values
    """The symbols with no assumptions that were taken for the paper's."""
    tied: Values
    """Those of them that must be meant so, since the paper's letter occurs too or since they count something."""


def stated(claim: Claim, letters: Values | None = None) -> Stated:
    """Read it. `letters` says which plain symbols are the paper's, if that is not to be found out."""
    relations = _relations(claim)
    sides = [_as_expression(side)[0] for relation in relations for side in (relation.left, relation.right)]
    own = list(map(_without_text, claim.cases))
    if letters is None:
        letters = plain_letters(sides, [case.given for case in own], THEORY)
    has_rates = any(regime.symbols & Tuple(*sides).xreplace(letters).free_symbols for regime in claim.regimes)
    cases = [
        regime & case
        for case in own
        for regime in (
            claim.regimes if has_rates and claim.regimes != Claim.regimes and not case.sets_the_rates else (ALWAYS,)
        )
    ]
    rule = claim.by() if callable(claim.by) else claim.by
    if rule is None and claim.over is not None:
        rule = Induction(letters.get(claim.over, claim.over))
    pairs = list(product(relations, cases))
    statements = tuple(_read(relation, case, letters) for relation, case in pairs)
    return Stated(statements, tuple(relation.by or rule for relation, _ in pairs), letters, _tied(letters, sides, own))


def as_read(claim: Claim, letters: Values) -> Claim:
    """The claim with the sides that were read, for showing."""
    statements = stated(replace(claim, cases=(ALWAYS,), regimes=(ALWAYS,), by=None), letters).statements
    if claim.printed is None or claim.derived is None:
        relations = [Relation(each.left, each.relation, each.right) for each in statements]
        return replace(claim, positive=None, relations=lambda: relations)
    *chain, printed = (each.right for each in statements[-1 - len(claim.chain) :])
    corrected = None if claim.corrected is None else _as_expression(claim.corrected)[0]
    return replace(claim, derived=statements[-1].left, chain=tuple(chain), printed=printed, corrected=corrected)


def _relations(claim: Claim) -> list[Relation]:
    """A side may still be text."""
    found = claim.listed()
    if claim.printed is not None and claim.derived is not None:
        found += [Relation(claim.as_derived(), claim.relation, member) for member in (*claim.chain, claim.printed)]
    if not found or any(relation.relation not in CLAIMABLE for relation in found):
        raise InputError("it must state something, with =, <, <=, > or >=")
    return found


def _without_text(case: Case) -> Case:
    return Case(case.label, {old: _as_expression(new)[0] for old, new in case.given.items()})


def _tied(letters: Values, sides: list[Expr], cases: list[Case]) -> Values:
    written = Tuple(*sides)
    counts = [
        *(limit for node in written.atoms(Sum, Product) for limit in node.limits),
        *written.atoms(binomial, factorial, Named),
    ]
    present = written.free_symbols.union(*(case.symbols for case in cases), *(c.hidden() for c in written.atoms(Named)))
    return {
        symbol: letter
        for symbol, letter in letters.items()
        if letter in present or (letter.is_integer and any(count.has(symbol) for count in counts))
    }


def _read(relation: Relation, case: Case, letters: Values) -> Statement:
    """Text is read with 0 for the letters that the case sets to 0, so that SymPy cannot take them to be positive."""
    zeros = tuple(
        letters.get(symbol, symbol) for symbol, value in case.given.items() if isinstance(symbol, Symbol) and value == 0
    )
    (left, first), (right, second) = (_as_expression(side, zeros) for side in (relation.left, relation.right))
    return read((left, relation.relation, right), case.given, THEORY, letters, (*first, *second), case.label)


def _as_expression(side: Any, zeros: tuple[Symbol, ...] = ()) -> tuple[Expr, tuple[Expr, ...]]:
    """With the parts that were typed and have cancelled."""
    if isinstance(side, str):
        return with_cancelled(side, zeros)
    try:
        return S(side, strict=True), ()
    except (TypeError, ValueError):
        raise InputError(f"{quoted(repr(side))} is no formula") from None


def lemmas_for(claim: Claim, statements: tuple[Statement, ...], claims: Mapping[str, Claim]) -> list[Lemma]:
    """Those of the paper's general lemmas that speak of its names, and the claims that it cites.

    A general lemma is withheld from every claim that it rests on, and so are those after it.
    """
    cited = [lemma for citation in claim.using for lemma in _cited(citation, claims[citation.id])]
    spoken: list[Statement | Lemma] = [*statements, *cited]
    sides = Tuple(*(side for each in spoken for side in (each.left, each.right)))
    names, general = set(names_beneath(sides)), list[Lemma]()
    for id, solved_for in LEMMAS.items() if names else ():
        if claim.id in foundations_first([id], claims):
            break
        if names & _names(_Key(claims[id])):
            general += _as_lemmas(_Key(claims[id]), solved_for)
    return [*general, *cited]


def _cited(citation: Citation, source: Claim) -> list[Lemma]:
    """A claim with a chain is cited as the identity of its two ends."""
    if not source.states_relations or source.check or source.recorded != Verdict.PROVED:
        raise InputError(f"it cites {source.id}, which is not an identity that is proved, nor an inequality")
    return _as_lemmas(_Key(source), "its right side" if citation.backwards else None)


@dataclass(frozen=True, eq=False)
class _Key:
    """A claim, as a key of a cache. Its cases have no hash."""

    claim: Claim

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Key) and other.claim is self.claim

    def __hash__(self) -> int:
        return id(self.claim)


@lru_cache(maxsize=256)
def _names(key: _Key) -> set[Any]:
    """Those that it shows, which takes no derivation."""
    sides = (side for relation in _relations(key.claim) for side in (relation.left, relation.right))
    return {call.func for side in sides for call in S(side).atoms(Named)}


@lru_cache(maxsize=256)
def _as_lemmas(key: _Key, solved_for: Expr | str | None) -> list[Lemma]:
    """One for each of its relations."""
    statements = stated(replace(key.claim, chain=(), by=None)).statements
    return list(_by_relation(key.claim.id, statements, solved_for))


def _by_relation(id: str, statements: tuple[Statement, ...], solved_for: Expr | str | None) -> Iterator[Lemma]:
    for (_, _, right), group in groupby(statements, lambda each: (each.left, each.relation, each.right)):
        if isinstance(solved_for, str) and not isinstance(right, Named):
            raise InputError(f"it cites {id} backwards, which needs a name on its right")
        yield lemma_of(id, list(group), THEORY, right if isinstance(solved_for, str) else solved_for)
