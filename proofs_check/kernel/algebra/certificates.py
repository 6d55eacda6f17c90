"""The sign of a polynomial in the normal form's variables, from the signs of the variables and from known facts.

Each method returns a set that holds every sign that occurs, so the intersection of their answers does too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, reduce
from itertools import combinations, permutations, product
from math import factorial
from typing import Any, NamedTuple

from flint import fmpq_mpoly
from sympy import Expr, cos, sin

from proofs_check.kernel.algebra.fractions import Fraction, coefficients, factorised, terms_of, used
from proofs_check.kernel.algebra.normal_form import Field
from proofs_check.kernel.basis.failures import StuckError
from proofs_check.kernel.basis.nodes import is_constant
from proofs_check.kernel.basis.scope import Scope
from proofs_check.kernel.basis.signs import (
    ANY,
    NEGATIVE,
    NO_SIGN,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    POSITIVE,
    REAL,
    ZERO,
    Sign,
    plus,
    raised,
    times,
)

# These limit the search, and so can only lose a proof.
_MOST_FACTS_USED = 4
_MOST_TRIES = 100
_SMALL, _TINY = 60, 12  # In terms.
_MOST_SQUARED, _MOST_SMOOTHED = 4, 3  # In variables.
_SMOOTHING = 24
_HIGHEST_EXPANDED = 8


class Fact(NamedTuple):
    """A term or a fraction, its sign, and the claim that proves it, if one does."""

    quantity: Any
    sign: Sign
    claim: str = ""


def certified_sign(quantity: Expr, facts: Iterable[Fact], scope: Scope, evident: Callable[[Expr], Sign]) -> Sign:
    """The signs of a reduced term. `evident` gives those of its parts that are not rational."""
    field, facts = Field(scope), list(facts)
    try:
        fraction, *known = field.fractions(quantity, *(fact.quantity for fact in facts))
    except StuckError:
        return ANY
    signs = _Signs(field, evident, [fact._replace(quantity=own) for fact, own in zip(facts, known, strict=True)])
    return _of_quotient(fraction, signs.of_polynomial)


def _of_quotient(fraction: Fraction, sign: Callable[[fmpq_mpoly], Sign]) -> Sign:
    """Where it has a value, its denominator is not 0."""
    return times(sign(fraction.top), sign(fraction.bottom) & NONZERO or ANY)


def _of_number(number: Any) -> Sign:
    """That of a rational that is not 0."""
    return POSITIVE if number > 0 else NEGATIVE


class _Signs:
    """The signs of the polynomials of one field."""

    def __init__(self, field: Field, evident: Callable[[Expr], Sign], facts: list[Fact]) -> None:
        self.field, self.evident, self.stated = field, evident, facts
        self._variables: dict[int, Sign] = {}
        self._tries = 0

    def of_polynomial(self, polynomial: fmpq_mpoly) -> Sign:
        """By its terms, or else as the product of its factors."""
        found = self._by_terms(polynomial)
        if len(found) == 1:
            return found
        if polynomial.total_degree() == 1:
            return self._of_factor(polynomial)
        constant, factors = factorised(polynomial)
        signs = (raised(self._of_factor(factor), power) for factor, power in factors)
        return found & reduce(times, signs, _of_number(constant))

    def _of_factor(self, factor: fmpq_mpoly) -> Sign:
        """Every method in turn. The later ones argue by order, and so are for a polynomial that is real."""
        self.field.scope.proof.spend(0)
        found = self._by_terms(factor)
        for method in (self._as_divisor, self._as_evident):
            if len(found) > 1:
                found &= method(factor)
        for certificate in (self._by_taylor, self._by_facts, self._by_norm, self._by_polya):
            if len(found) > 1 and found in REAL:
                found &= certificate(factor)
        return found

    def _of_variable(self, place: int) -> Sign:
        """That of what it stands for."""
        if place not in self._variables:
            self._variables[place] = self.evident(self.field.variables[place].meaning)
        return self._variables[place]

    def _of_terms(self, polynomial: fmpq_mpoly) -> Iterator[Sign]:
        """That of each term, as a product."""
        doubtful = [place for place in used(polynomial) if self._of_variable(place) != POSITIVE]
        if not doubtful:
            yield from map(_of_number, polynomial.coeffs())
            return
        for powers, coefficient in polynomial.terms():
            signs = (raised(self._variables[place], powers[place]) for place in doubtful if powers[place])
            yield reduce(times, signs, _of_number(coefficient))

    def _by_terms(self, polynomial: fmpq_mpoly) -> Sign:
        """As the sum of its terms."""
        return reduce(plus, set(self._of_terms(polynomial)), ZERO)

    def _as_evident(self, factor: fmpq_mpoly) -> Sign:
        """Arb gives the sign of a constant, and a difference of two powers may show its sign by its structure."""
        variables = [self.field.variables[place] for place in used(factor)]
        is_of_powers = len(factor) == 2 and any(variable.exponent is not None for variable in variables)
        if is_of_powers or all(is_constant(variable.meaning) for variable in variables):
            return self.evident(self.field.expression(factor))
        return ANY

    def _as_divisor(self, factor: fmpq_mpoly) -> Sign:
        """A factor of a quantity that is not zero is not zero."""
        own = (fact for fact in self.stated if fact.sign in NONZERO and not fact.claim)
        return NONZERO if any((fact.quantity.top % factor).is_zero() for fact in own) else ANY

    def _elementary_facts(self) -> Iterator[Fact]:
        """exp lies above its tangent at 0, log(a) - log(b) is at most a/b - 1, and sin and cos lie in [-1, 1]."""
        logarithms = [(Fraction(self.field.one), Fraction(self.field.one - 1))]  # log(1) = 0.
        for place, variable in list(self.field.variables.items()):
            own, exponent, argument = Fraction(self.field.ring.gen(place)), variable.exponent, variable.argument
            if exponent is not None and (found := _of_quotient(exponent, self._by_terms)) in REAL:
                yield Fact(own - 1 - exponent, POSITIVE if found in NONZERO else NONNEGATIVE)
                yield Fact(own - 1, found)
            elif argument is not None and _of_quotient(argument, self._by_terms) == POSITIVE:
                logarithms.append((argument, own))
            elif isinstance(variable.meaning, sin | cos) and self.field.scope.knows(variable.meaning.args[0], REAL):
                yield from (Fact(own + 1, NONNEGATIVE), Fact(own - 1, NONPOSITIVE))
        for (a, log_a), (b, log_b) in permutations(logarithms, 2):
            if a.constant is None or b.constant is None or 1 in (a.constant, b.constant):
                is_apart = _of_quotient(a - b, self._by_terms) in NONZERO
                yield Fact(a * b**-1 - 1 - log_a + log_b, POSITIVE if is_apart else NONNEGATIVE)

    @cached_property
    def _nonnegative(self) -> list[tuple[Fact, list[fmpq_mpoly]]]:
        """The facts as polynomials that are not negative, and some of their products, each with its terms."""
        found = []
        for fraction, sign, claim in (*self.stated, *self._elementary_facts()):
            above = times(sign, self._by_terms(fraction.bottom))
            if above in NONNEGATIVE:
                found.append(Fact(fraction.top, above, claim))
            if above in NONPOSITIVE:
                found.append(Fact(-fraction.top, times(above, NEGATIVE), claim))
        bounds = [fact for fact in found[: len(self.stated)] if not fact.claim and len(fact.quantity) == 2]
        for a, b in combinations(bounds, 2) if len(bounds) <= _MOST_SQUARED else ():
            if set(used(a.quantity)) & set(used(b.quantity)):  # As for a symbol between two bounds.
                found.append(
                    Fact(self.field.related(a.quantity * b.quantity, self.field.one).top, times(a.sign, b.sign))
                )
        return [(fact, terms_of(fact.quantity)) for fact in found if len(fact.quantity) <= _SMALL]

    def _by_facts(self, polynomial: fmpq_mpoly) -> Sign:
        """It, or its negative, is a combination of the facts and of squares, with terms that are not negative.

        >>> anywhere.sign(x**2 + y**2 - x * y)
        <Sign.POSITIVE: 4>
        """
        places = used(polynomial) if polynomial.total_degree() > 1 and len(polynomial) < _TINY else []
        bases = [self.field.one, *map(self.field.ring.gen, places[:_MOST_SQUARED])]
        squares = [(Fact((a - b) ** 2, NONNEGATIVE), [-2 * a * b]) for a, b in combinations(bases, 2)]
        facts = [*self._nonnegative, *squares]
        if len(polynomial) > _SMALL or not facts:
            return ANY
        found, self._tries = ANY, _MOST_TRIES
        for depth, side in product(range(1, _MOST_FACTS_USED + 1), (1, -1)):
            if found == ANY or (depth == 1 and len(found) > 1):
                found &= times(self._from_below(side * polynomial, facts, depth), _of_number(side))
        return found

    def _from_below(self, polynomial: fmpq_mpoly, facts: list[tuple[Fact, list[fmpq_mpoly]]], depth: int) -> Sign:
        """Subtract nonnegative multiples of facts, each to cancel a term that may be negative, until none is left."""
        signs = list(self._of_terms(polynomial))
        doubtful = [place for place, sign in enumerate(signs) if sign not in NONNEGATIVE]
        if not doubtful:
            return reduce(plus, signs, ZERO)
        if len(doubtful) > 3 * depth:  # A fact seldom cancels more than three terms.
            return ANY
        found, term = ANY, self.field.ring.term(polynomial.coefficient(doubtful[0]), polynomial.monomial(doubtful[0]))
        for fact, terms in facts:
            for multiple, remainder in (divmod(term, own) for own in terms):
                if self._tries and remainder.is_zero() and (scale := self._by_terms(multiple)) in NONNEGATIVE:
                    self._tries -= 1
                    rest = self._from_below(polynomial - multiple * fact.quantity, facts, depth - 1)
                    if rest in NONNEGATIVE:
                        if fact.claim:
                            self.field.scope.proof.claims[fact.claim] = None
                        found &= plus(rest, times(scale, fact.sign))
                        if found == POSITIVE:
                            return found
        return found

    def _by_taylor(self, polynomial: fmpq_mpoly) -> Sign:
        """For h > 0, exp(h) is a Taylor polynomial and a positive rest. The rest takes the place of the variable.

        >>> anywhere.sign(exp(x) - 1 - x - x**2 / 2)
        <Sign.POSITIVE: 4>
        """
        result, order = Fraction(polynomial), 2 if len(polynomial) > _SMALL else 4
        for place in used(polynomial):  # From the latest, since an exponent holds only earlier variables.
            h, degree = self.field.variables[place].exponent, polynomial.degrees()[place]
            if h is None or degree > _SMALL or self._of_variable(place) != POSITIVE:
                continue
            if _of_quotient(h, self._by_terms) == POSITIVE:
                powers = range(order + 1 if h.bottom.is_one() and degree <= _HIGHEST_EXPANDED else 1)
                result = result.at(place, sum((h.top**k / factorial(k) for k in powers), self.field.ring.gen(place)))
        return self._by_terms(result.top)

    def _by_norm(self, polynomial: fmpq_mpoly) -> Sign:
        """a + b sqrt(c) has the sign of whichever term has the larger square.

        >>> anywhere.sign(x + 1 - sqrt(x**2 + 1))
        <Sign.POSITIVE: 4>
        """
        for place, relation in reversed(self.field.relations) if len(polynomial) <= _SMALL else ():
            is_linear_in_a_root = relation.degrees()[place] == 2 and polynomial.degrees()[place] == 1
            if is_linear_in_a_root and (root := self._of_variable(place)) in NONNEGATIVE:
                a, b = coefficients(polynomial, place)
                first, second = self.of_polynomial(a), times(self.of_polynomial(b), root)
                squares = a * a - (b * self.field.ring.gen(place)) ** 2
                norm = self.of_polynomial(self.field.related(squares, self.field.one).top)
                tie = (first | ZERO) & (second | ZERO) if ZERO in norm else NO_SIGN
                larger = (first if POSITIVE in norm else NO_SIGN) | (second if NEGATIVE in norm else NO_SIGN)
                return plus(first, second) & (larger | tie)
        return ANY

    def _by_polya(self, polynomial: fmpq_mpoly) -> Sign:
        """Multiplying by a power of 1 + x + y + ... smooths the coefficients, as in Polya's theorem."""
        places = used(polynomial)
        if polynomial.total_degree() < 2 or len(places) > _MOST_SMOOTHED:
            return ANY
        if any(self._of_variable(place) not in NONNEGATIVE for place in places):
            return ANY
        positive = sum(map(self.field.ring.gen, places), self.field.one)
        return self._by_terms(polynomial * positive ** (_SMOOTHING // len(places)))
