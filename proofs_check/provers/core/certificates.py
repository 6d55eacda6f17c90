"""The sign of a polynomial in the normal form's variables, from those of the variables and from known facts."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, reduce
from itertools import combinations, product
from math import factorial
from typing import TYPE_CHECKING

from flint import fmpq_mpoly
from sympy import Expr, cos, floor, sin

from derivations.calculus.named import Named
from proofs_check.provers.core.fractions import Fraction, coefficients, terms_of, used
from proofs_check.provers.core.normal_form import Field
from proofs_check.provers.core.terms import (
    ANY,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    POSITIVE,
    REAL,
    ZERO,
    Sign,
    StuckError,
    plus,
    times,
)

if TYPE_CHECKING:
    from proofs_check.provers.core.scope import Scope

_Fact = tuple[fmpq_mpoly, list[fmpq_mpoly], Sign, str]
"""A polynomial that is not negative, the terms by which it may cancel another's, its sign, and what proves it."""

_MOST_FACTS_USED = 4
_MOST_TRIES = 100
_SMALL = 60
"""The most terms of a polynomial on which a search is spent."""


def certified_sign(quantity: Expr, scope: Scope, evident: Callable[[Expr, Scope], Sign]) -> Sign:
    facts = dict(_facts_about(quantity, scope))
    field = Field(scope)
    try:
        fraction, *known = field.fractions(quantity, *facts)
    except StuckError:
        return ANY
    signs = _Signs(field, evident, list(zip(known, facts.values(), strict=True)))
    return signs.of(fraction)


def _facts_about(quantity: Expr, scope: Scope) -> Iterator[tuple[Expr, tuple[Sign, str]]]:
    """Each with its sign, and the claim that proves it, if one does."""
    symbols = quantity.free_symbols
    for _ in range(2):
        symbols = symbols.union(*(fact.free_symbols for fact in scope.facts if fact.free_symbols & symbols))
    yield from ((fact, (sign, "")) for fact, sign in scope.facts.items() if fact.free_symbols & symbols)
    for call in quantity.atoms(floor):
        if scope.knows(call.args[0], REAL):
            yield from ((call.args[0] - call, (NONNEGATIVE, "")), (call + 1 - call.args[0], (POSITIVE, "")))
    if calls := quantity.atoms(Named):
        yield from ((fact, (POSITIVE, id)) for fact, id in proved_positive(scope).items() if fact.atoms(Named) <= calls)


def proved_positive(scope: Scope) -> dict[Expr, str]:
    """The theory's positive quantities in this part of the domain."""
    scope = scope.outside or scope
    if "positive" not in scope.memory:
        plain = scope.but(folded=scope.theory.basic, lemmas=(), strict=False)
        scope.memory["positive"] = {}
        scope.memory["positive"] = {
            plain.reduce(quantity, scope.given): id
            for id, listed in scope.theory.positive.items()
            for quantity in listed
        }
    return dict(scope.memory["positive"])


class _Signs:
    def __init__(
        self, field: Field, evident: Callable[[Expr, Scope], Sign], facts: list[tuple[Fraction, tuple[Sign, str]]]
    ) -> None:
        self.field, self.evident, self.stated = field, evident, facts
        self.variables: dict[int, Sign] = {}
        self._tries = 0

    def of(self, fraction: Fraction) -> Sign:
        return times(self._of_polynomial(fraction.top), self._of_polynomial(fraction.bottom) & NONZERO or ANY)

    def _variable(self, place: int) -> Sign:
        if place not in self.variables:
            self.variables[place] = self.evident(self.field.variables[place].meaning, self.field.scope)
        return self.variables[place]

    def _term_signs(self, polynomial: fmpq_mpoly) -> Iterator[Sign]:
        doubtful = [place for place in used(polynomial) if self._variable(place) != POSITIVE]
        if not doubtful:
            yield from (POSITIVE if coefficient > 0 else NEGATIVE for coefficient in polynomial.coeffs())
            return
        for powers, coefficient in polynomial.terms():
            signs = (_power(self.variables[place], powers[place]) for place in doubtful if powers[place])
            yield reduce(times, signs, POSITIVE if coefficient > 0 else NEGATIVE)

    def _by_terms(self, polynomial: fmpq_mpoly) -> Sign:
        return reduce(plus, set(self._term_signs(polynomial)), ZERO) if len(polynomial) else ZERO

    def _of_polynomial(self, polynomial: fmpq_mpoly) -> Sign:
        found = self._by_terms(polynomial)
        if len(found) == 1:
            return found
        if polynomial.total_degree() == 1:
            return self._of_factor(polynomial)
        constant, factors = polynomial.factor()
        signs = (_power(self._of_factor(factor), power) for factor, power in factors)
        return found & reduce(times, signs, POSITIVE if constant > 0 else NEGATIVE)

    def _of_factor(self, factor: fmpq_mpoly) -> Sign:
        found = self._by_terms(factor)
        for method in (
            self._as_stated,
            self._as_number,
            self._by_taylor,
            self._by_facts,
            self._by_norm,
            self._by_polya,
        ):
            if len(found) > 1 and (found in REAL or method in (self._as_stated, self._as_number)):
                found &= method(factor)
        return found

    def _as_number(self, factor: fmpq_mpoly) -> Sign:
        is_number = all(self.field.variables[place].meaning.is_number for place in used(factor))
        return self.evident(self.field.expression(factor), self.field.scope) if is_number else ANY

    def _as_stated(self, factor: fmpq_mpoly) -> Sign:
        """A factor of a quantity that is not zero is not zero."""
        divides = (sign in NONZERO and (fact.top % factor).is_zero() for fact, (sign, id) in self.stated if not id)
        return NONZERO if any(divides) else ANY

    @cached_property
    def _facts(self) -> list[_Fact]:
        """Those stated, and the tangent lines of exp and log."""
        facts = list(self.stated)
        for place, variable in list(self.field.variables.items()):
            own = Fraction(self.field.ring.gen(place))
            if variable.exponent is not None and (found := self._simply(variable.exponent)) in REAL:
                facts += [(own - 1 - variable.exponent, (NONNEGATIVE & ~(ZERO & ~found), "")), (own - 1, (found, ""))]
            elif variable.argument is not None and self._simply(variable.argument) == POSITIVE:
                gap = POSITIVE if self._simply(variable.argument - 1) in NONZERO else NONNEGATIVE
                facts += [(variable.argument - 1 - own, (gap, "")), (own - 1 + variable.argument**-1, (gap, ""))]
            elif isinstance(variable.meaning, sin | cos) and self.field.scope.knows(variable.meaning.args[0], REAL):
                facts += [(own + 1, (NONNEGATIVE, "")), (own - 1, (NONPOSITIVE, ""))]
        found_facts = []
        for fact, (sign, id) in facts:
            above = times(sign, self._by_terms(fact.bottom))
            found_facts += [(fact.top, above, id)] * (above in NONNEGATIVE)
            found_facts += [(-fact.top, times(above, NEGATIVE), id)] * (above in NONPOSITIVE)
        return [(fact, terms_of(fact), sign, id) for fact, sign, id in found_facts if len(fact) <= _SMALL]

    def _simply(self, fraction: Fraction) -> Sign:
        return times(self._by_terms(fraction.top), self._by_terms(fraction.bottom) & NONZERO or ANY)

    def _by_facts(self, polynomial: fmpq_mpoly) -> Sign:
        places = used(polynomial) if polynomial.total_degree() > 1 and len(polynomial) < 12 else []
        squares = [(a - b) ** 2 for a, b in combinations([self.field.one, *map(self.field.ring.gen, places[:4])], 2)]
        facts = [*self._facts, *((square, terms_of(square)[1:2], NONNEGATIVE, "") for square in squares)]
        if len(polynomial) > _SMALL or not facts:
            return ANY
        found, self._tries = ANY, _MOST_TRIES
        for depth, side in product(range(1, _MOST_FACTS_USED + 1), (1, -1)):
            if found == ANY or (depth == 1 and len(found) > 1):
                found &= times(self._from_below(side * polynomial, facts, depth), POSITIVE if side > 0 else NEGATIVE)
        return found

    def _from_below(self, polynomial: fmpq_mpoly, facts: list[_Fact], depth: int) -> Sign:
        """Subtract nonnegative multiples of facts, each to cancel a term that may be negative, until none is left."""
        signs = list(self._term_signs(polynomial))
        worst = next((place for place, sign in enumerate(signs) if sign not in NONNEGATIVE), None)
        if worst is None:
            return reduce(plus, signs, ZERO)
        if sum(sign not in NONNEGATIVE for sign in signs) > 3 * depth:
            return ANY
        found, term = ANY, self.field.ring.term(polynomial.coefficient(worst), polynomial.monomial(worst))
        for fact, terms, sign, id in facts:
            for multiple, remainder in (divmod(term, own) for own in terms):
                if self._tries and remainder.is_zero() and (scale := self._by_terms(multiple)) in NONNEGATIVE:
                    self._tries -= 1
                    rest = self._from_below(polynomial - multiple * fact, facts, depth - 1)
                    if rest in NONNEGATIVE:
                        self.field.scope.ledger.claims |= {id: None} if id else {}
                        found &= plus(rest, times(scale, sign))
                        if found == POSITIVE:
                            return found
        return found

    def _by_taylor(self, polynomial: fmpq_mpoly) -> Sign:
        """For h > 0, exp(h) is a Taylor polynomial and a positive rest. The rest takes the place of the variable."""
        result, order = Fraction(polynomial), 2 if len(polynomial) > _SMALL else 4
        for place in used(polynomial):  # From the latest, since an exponent holds only earlier variables.
            h = self.field.variables[place].exponent
            if h is not None and self._simply(h) == POSITIVE and self._variable(place) == POSITIVE:
                powers = range(order + 1 if h.bottom.is_one() and polynomial.degrees()[place] < 9 else 1)
                result = result.at(place, sum((h.top**k / factorial(k) for k in powers), self.field.ring.gen(place)))
        return self._by_terms(result.top)

    def _by_norm(self, polynomial: fmpq_mpoly) -> Sign:
        """a + b sqrt(c) has the sign of whichever term has the larger square."""
        for place, relation in reversed(self.field.relations):
            if (
                relation.degrees()[place] == 2
                and polynomial.degrees()[place] == 1
                and self._variable(place) == POSITIVE
            ):
                a, b = coefficients(polynomial, place)
                if len(polynomial) > _SMALL:
                    break
                first, second = self._of_polynomial(a), self._of_polynomial(b)
                norm = self._of_polynomial(
                    self.field.related(a * a - (b * self.field.ring.gen(place)) ** 2, self.field.one).top
                )
                tie = (first | ZERO) & (second | ZERO) if ZERO in norm else Sign(0)
                larger = (first if POSITIVE in norm else Sign(0)) | (second if NEGATIVE in norm else Sign(0))
                return plus(first, second) & (larger | tie)
        return ANY

    def _by_polya(self, polynomial: fmpq_mpoly) -> Sign:
        """Multiplying by a power of 1 + x + y + ... smooths the coefficients, as in Polya's theorem."""
        places = used(polynomial)
        if (
            polynomial.total_degree() < 2
            or len(places) > 3
            or any(self._variable(p) not in NONNEGATIVE for p in places)
        ):
            return ANY
        return self._by_terms(polynomial * sum(map(self.field.ring.gen, places), self.field.one) ** (24 // len(places)))


def _power(sign: Sign, exponent: int) -> Sign:
    if exponent == 1 or (exponent % 2 and sign in REAL):
        return sign
    return (sign & ZERO) | (Sign(0) if sign == ZERO else POSITIVE if sign in REAL else NONZERO)
