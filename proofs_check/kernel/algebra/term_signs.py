"""The signs that a reduced term can take: by its structure, and failing that by a certificate."""

from __future__ import annotations

from collections import defaultdict
from functools import reduce, singledispatch

from flint import acb
from sympy import Add, Expr, I, Mul, Pow, S, Symbol, atan, cos, erf, exp, floor, gamma, log, sin, zeta

from numeric.evaluation.constants import enclosure
from proofs_check.kernel.algebra.certificates import Fact, certified_sign
from proofs_check.kernel.algebra.facts import facts_about
from proofs_check.kernel.basis.nodes import Total, counter, is_constant
from proofs_check.kernel.basis.scope import Scope, possible_signs
from proofs_check.kernel.basis.signs import (
    ANY,
    NEGATIVE,
    NO_SIGN,
    NONNEGATIVE,
    NONREAL,
    NONZERO,
    POSITIVE,
    REAL,
    ZERO,
    Sign,
    declared,
    plus,
    times,
)


@possible_signs.register
def _of_term(quantity: Expr, scope: Scope) -> Sign:
    """Each method gives a set that holds every sign that occurs, so their intersection does too."""
    found = _evident(quantity, scope)
    if len(found) > 1 and (quantity.is_Add or scope.facts or (quantity.is_Mul and NONREAL in found)):
        facts = list(facts_about(quantity, scope))
        found &= as_stated(quantity, facts, scope)
        if len(found) > 1:
            found &= certified_sign(quantity, facts, scope, lambda part: _evident(part, scope))
    return found


def as_stated(quantity: Expr, facts: list[Fact], scope: Scope) -> Sign:
    """By the facts about this very term, or about its negative."""
    found = ANY
    for fact in facts:
        if fact.quantity in (quantity, -quantity):
            found &= fact.sign if fact.quantity == quantity else times(fact.sign, NEGATIVE)
            if fact.claim:
                scope.proof.claims[fact.claim] = None
    return found


def _evident(quantity: Expr, scope: Scope) -> Sign:
    """By its structure, by a fact about this very term, or by Arb. SymPy is never asked for a constant's sign."""
    if quantity.is_Rational:
        return POSITIVE if quantity.p > 0 else NEGATIVE if quantity.p else ZERO
    found = by_structure(quantity, scope) & scope.facts.get(quantity, ANY)
    if len(found) > 1 and is_constant(quantity):
        found &= sign_of_ball(acb(enclosure(quantity)))
    return found


def sign_of_ball(ball: acb) -> Sign:
    """The signs of the numbers in it."""
    if not ball.is_finite():
        return ANY
    if not ball.imag.contains(0):
        return NONREAL
    real = POSITIVE if ball.real > 0 else NEGATIVE if ball.real < 0 else ZERO if ball.real.is_zero() else REAL
    return real if ball.imag.is_zero() else real | NONREAL


@singledispatch
def by_structure(node: Expr, scope: Scope) -> Sign:
    """From the signs of its parts. A kind of term with no rule may have any sign."""
    return NONREAL if node == I else ANY


@by_structure.register
def _of_symbol(symbol: Symbol, scope: Scope) -> Sign:
    """As it was declared."""
    return declared(symbol)


@by_structure.register
def _of_product(product: Mul, scope: Scope) -> Sign:
    """The product of its factors' signs."""
    return reduce(times, map(scope.sign, product.args))


@by_structure.register
def _of_sum(total: Add, scope: Scope) -> Sign:
    """The sum of its terms' signs. But a - b, for positive a and b, has the sign of log(a / b).

    >>> anywhere.sign((1 + x) ** y - 1)
    <Sign.POSITIVE: 4>
    """
    found = reduce(plus, map(scope.sign, total.args))
    if powers := powers_of_ratio(total, scope):
        for grouping in (powers, _by_exponent(powers)):  # For real e, e log(b) has the sign of e (b - 1).
            if len(found) > 1 and all(scope.knows(e, REAL) for _, e in grouping):
                found &= reduce(plus, (times(scope.sign(e), scope.sign(b - 1)) for b, e in grouping))
    return found


def powers_of_ratio(difference: Expr, scope: Scope) -> list[tuple[Expr, Expr]]:
    """For a - b with a, b > 0, the positive bases and real exponents of a/b; or none, as if all exponents are whole."""
    is_difference = difference.is_Add and len(difference.args) == 2
    by_sign = {scope.sign(term): term for term in difference.args} if is_difference else {}
    if by_sign.keys() != {POSITIVE, NEGATIVE}:
        return []
    powers = [part.as_base_exp() for part in Mul.make_args(-by_sign[POSITIVE] / by_sign[NEGATIVE])]
    if all(exponent.is_Integer for _, exponent in powers):
        return []
    return powers if all(scope.knows(b, POSITIVE) and scope.knows(e, REAL) for b, e in powers) else []


def _by_exponent(powers: list[tuple[Expr, Expr]]) -> list[tuple[Expr, Expr]]:
    """The same product, with one base for each term of an exponent: a^(n + 1) / b^n is a (a/b)^n."""
    bases: dict[Expr, Expr] = defaultdict(lambda: S.One)
    for base, exponent in powers:
        for term, multiple in exponent.as_coefficients_dict().items():
            bases[term] *= base**multiple
    return [(base, term) for term, base in bases.items()]


@by_structure.register
def _of_total(total: Total, scope: Scope) -> Sign:
    """That of its terms. If none is negative and the first is positive, so is the sum."""
    index = counter()
    terms = scope.counting(index, total.last).sign(total.term_at(index))
    if terms == NONNEGATIVE and scope.knows(total.term_at(S.Zero), POSITIVE):
        return POSITIVE
    return plus(terms, terms)


@by_structure.register
def _of_power(power: Pow, scope: Scope) -> Sign:
    """The principal power, with 0^0 = 1. The reciprocal of the gamma function is 0 at its poles."""
    base, exponent = power.args
    if isinstance(base, gamma) and not scope.knows(exponent, NONNEGATIVE) and not scope.knows(base.args[0], POSITIVE):
        if not (exponent.is_integer and scope.knows(base.args[0], REAL)):
            return ANY
        return NONNEGATIVE if base.args[0].is_integer else REAL
    below, above = scope.sign(base), scope.sign(exponent)
    if above not in REAL:
        return NONZERO if below in NONZERO else ANY
    found = NONZERO if NONREAL in below else NO_SIGN
    if POSITIVE in below or (ZERO in below and ZERO in above):
        found |= POSITIVE
    if ZERO in below and POSITIVE in above:
        found |= ZERO
    if NEGATIVE in below:
        whole = POSITIVE if exponent.is_even else NEGATIVE if exponent.is_odd else POSITIVE | NEGATIVE
        found |= whole if exponent.is_integer else NONZERO
    return found or ANY


@by_structure.register(exp)
@by_structure.register(gamma)
def _of_zero_free(call: Expr, scope: Scope) -> Sign:
    """Neither is ever 0. On the real line exp is positive, and so is gamma to the right of its poles."""
    (argument,) = call.args
    if not scope.knows(argument, REAL):
        return NONZERO
    is_positive = isinstance(call, exp) or argument.is_integer or scope.knows(argument, NONNEGATIVE)
    return POSITIVE if is_positive else POSITIVE | NEGATIVE


@by_structure.register
def _of_logarithm(call: log, scope: Scope) -> Sign:
    """log(a) has the sign of a - 1."""
    return scope.sign(call.args[0] - 1) if scope.knows(call.args[0], NONNEGATIVE) else ANY


@by_structure.register
def _of_floor(call: floor, scope: Scope) -> Sign:
    """That of its argument, but for 0 on [0, 1)."""
    found = scope.sign(call.args[0])
    if found not in REAL:
        return ANY
    if scope.knows(call.args[0] - 1, NONNEGATIVE):
        return POSITIVE
    return found | ZERO if POSITIVE in found else found


@by_structure.register(atan)
@by_structure.register(erf)
@by_structure.register(sin)
@by_structure.register(cos)
@by_structure.register(zeta)
def _of_real_function(call: Expr, scope: Scope) -> Sign:
    """They are real on the real line, where atan and erf have the sign of their argument."""
    found = scope.sign(call.args[0])
    if found not in REAL or len(call.args) > 1:
        return ANY
    return found if isinstance(call, atan | erf) else REAL
