"""What a proof of a claim may start from: its case, the claims that it cites, and the subject's lemmas."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from sympy import Expr, Symbol, default_sort_key

from derivations.calculus.named import Named
from proofs_check.claims import ALWAYS, Case, Citation, Claim
from proofs_check.provers.core.scope import Lemma, Scope
from proofs_check.provers.core.terms import RELATIONS, ZERO, Sign, StuckError, declared
from proofs_check.provers.subject import Subject
from proofs_check.results.verdicts import Verdict


def premises(claim: Claim, claims: Mapping[str, Claim], subject: Subject) -> Scope:
    """A lemma of the subject is withheld from every claim that it rests on, and so are those after it."""
    positive, lemmas = {}, []
    for id, name in subject.lemmas.items():
        if claim.id in _beneath(id, claims):
            break
        source = claims[id]
        if source.positive:
            positive[id] = tuple(source.positive())
        else:
            lemmas.append(Lemma(id, name, source.right() - (source.left() - name)))
    lemmas += [_cited(citation, claims[citation.id], subject) for citation in claim.using]
    return Scope(replace(subject.theory, positive=positive), lemmas=tuple(lemmas))


def _beneath(id: str, claims: Mapping[str, Claim]) -> set[str]:
    found, pending = set(), [id]
    while pending:
        if (id := pending.pop()) not in found:
            found.add(id)
            pending += claims[id].rests_on
    return found


def _cited(citation: Citation, source: Claim, subject: Subject) -> Lemma:
    is_general = source.regimes in (Claim.regimes, (ALWAYS,)) and source.recorded == Verdict.PROVED
    if source.printed is None or source.check or source.relation != "=" or not is_general:
        raise StuckError(f"it cites {source.id}, which is not an identity that is proved for all rates")
    left, right = (source.right(), source.left()) if citation.backwards else (source.left(), source.right())
    variables = sorted((left - right).free_symbols - {*subject.theory.parameters}, key=default_sort_key)
    if not isinstance(left, Named) and citation.backwards:
        raise StuckError(f"it cites {source.id} backwards, which needs a name on its right")
    return Lemma(source.id, left, right, tuple(variables), tuple(_as_conditions(source, variables)))


def _as_conditions(source: Claim, variables: list[Symbol]) -> Iterator[tuple[tuple[Expr, Sign], ...]]:
    """Those of its cases that each set a variable to a constant, or to a constant plus a new symbol of its kind."""
    for case in source.cases:
        conditions, used = [], set(variables)
        for symbol, value in case.values.items():
            constant, rest = value.as_coeff_Add()
            is_new = rest.is_Symbol and rest not in used and rest.is_integer == symbol.is_integer
            if symbol not in variables or not (rest == 0 or (is_new and (constant.is_Integer or not rest.is_integer))):
                break
            conditions.append((symbol - constant, declared(rest) if is_new else ZERO))
            used.add(rest)
        else:
            yield from [tuple(conditions)] * (not case.conditions)


def within(case: Case, scope: Scope) -> Scope:
    """A case reaches only the points at which its values obey their symbols' assumptions."""
    if any(value.free_symbols & case.values.keys() for value in case.values.values()):
        raise StuckError("a case must not use a symbol that it also replaces")
    given = {symbol: scope.reduce(value) for symbol, value in case.values.items()}
    facts = [(value, declared(s)) for s, value in given.items() if not scope.knows(value, declared(s))]
    for symbol, value in given.items():
        if symbol.is_integer and not value.is_integer:
            raise StuckError("a case sets the integer {} to {}", symbol, value)
    scope = scope.assuming(facts, given=given)
    for condition in case.conditions:
        scope = scope.assuming([(scope.reduce(condition.lhs - condition.rhs, given), RELATIONS[condition.rel_op])])
    return scope
