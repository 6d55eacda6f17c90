"""The rules for a linear recursion reject a wrong hint, and a false statement of their own form."""

from dataclasses import replace

import pytest
from sympy import Piecewise, Rational, S, floor

from derivations.calculus.named import named
from proofs_check.kernel.rules.recursions import Contraction, EqualCoefficients
from proofs_check.search.examples import k, m, n, proves

HALF, TINY = S.Half, Rational(1, 10**60)


def recursion(start, step):
    """f(n, 0) = start(n), and f(n, k + 1) = step(n, f(., k))."""
    f = named("f", depth=1)(lambda n, k: Piecewise((start(n), k <= 0), (step(n, lambda at: f(at, k - 1)), True)))
    return f


def recurrence(first, ratio):
    """t(0) = first, and t(d) = ratio(d) t(d - 1)."""
    t = named("t", depth=0)(lambda d: Piecewise((first, d <= 0), (ratio(d) * t(d - 1), True)))
    return t


halving = recursion(lambda n: 1, lambda n, f: f(n + 1) / 2)  # 1 / 2^k
settling = recursion(lambda n: 2, lambda n, f: (1 + f(n + 1)) / 2)  # 1 + 1 / 2^k
tall = recursion(lambda n: 3, lambda n, f: f(n + 1) / 2)  # 3 / 2^k
swinging = recursion(lambda n: 1, lambda n, f: -f(n + 1) / 2)  # (-1/2)^k
growing = recursion(lambda n: 2**n, lambda n, f: f(n + 1) / 2)  # 2^n
parted = recursion(lambda n: 1 / (n + 1), lambda n, f: f(n) / 2)  # 1 / ((n + 1) 2^k)
squaring = recursion(lambda n: 1, lambda n, f: 2 * f(n) ** 2 - f(n))  # 1
leaving = recursion(lambda n: 1 / (n + 1) ** 2, lambda n, f: f(n - HALF) / 2)  # Its arguments leave their range.
fractional = named("f", depth=1)(
    lambda x, k: Piecewise((100 * (x - floor(x)), k <= 0), (fractional(x, k - 1) / 2, True))
)


def to_zero(name, **changes):
    return replace(Contraction(name, lambda n: 0, HALF, limit=0, mass=1), **changes)


def generated(name, **changes):
    """The hints for `halving`, whose generating function is 1 / (1 - z/2), divided by 2 to stay below 1."""
    rule = EqualCoefficients(name, HALF, S(0), S(1), lambda y: y, lambda y, a: 1 / (2 - y), lambda y: 1 / (2 - y))
    return replace(rule, **changes)


half = recursion(lambda n: HALF, lambda n, f: f(n + 1) / 2)  # 1 / 2^(k + 1)
halves = recurrence(HALF, lambda d: HALF)

TRUE = {
    "to 0": (halving(n, k), "<=", 1 / 2**k, to_zero(halving)),
    "to 1": (settling(n, k), ">=", 1, Contraction(settling, lambda n: 1, HALF, limit=1, mass=1)),
    "coefficients": (half(0, k), "=", halves(k), generated(half)),
}

FALSE = {
    "a bound that is just too low": (halving(n, k), "<=", (1 - TINY) / 2**k, to_zero(halving)),
    "a strict bound": (halving(n, k), "<", 1 / 2**k, to_zero(halving)),
    "the limit itself": (halving(n, k), "=", 0, to_zero(halving)),
    "too low a ratio": (halving(n, k), "<=", 1 / 3**k, to_zero(halving, ratio=Rational(1, 3))),
    "too low a mass": (2 * halving(n, k), "<=", 1 / 2**k, to_zero(halving)),
    "a mass of 0": (halving(n, k), "<=", 0, to_zero(halving, mass=0)),
    "another limit": (halving(n, k), ">=", 1, to_zero(halving, limit=1)),
    "a constant term": (halving(n, k) + 1, "<=", 1 / 2**k, to_zero(halving)),
    "a candidate that is no solution": (halving(n, k), ">=", 1, to_zero(halving, candidate=lambda n: 1, limit=1)),
    "a solution that is unbounded": (halving(n, k), ">=", 2**n, to_zero(halving, candidate=lambda n: 2**n, limit=2**n)),
    "a start that is too far off": (tall(n, k), "<=", 1 / 2**k, to_zero(tall)),
    "a start that is unbounded": (growing(n, k), "<=", 1 / 2**k, to_zero(growing)),
    "a negative weight in the step": (swinging(n, k), ">=", 0, to_zero(swinging)),
    "a negative weight in the average": (-halving(n, k), ">=", 0, to_zero(halving, mass=-1)),
    "weights that cancel": (parted(n, k) - parted(n + 1, k), "=", 0, to_zero(parted, mass=0)),
    "a step that is not linear": (squaring(n, k), "<=", 1 / 2**k, to_zero(squaring)),
    "an average that is not linear": (1 / halving(n, k), "<=", 1, to_zero(halving)),
    "two depths": (halving(n, k) + halving(n, m), "<=", 2 / 2**k, to_zero(halving, mass=2)),
    "another recursion": (tall(n, k), "<=", 1 / 2**k, to_zero(halving)),
    "an argument that is not whole": (fractional(HALF, k), "<=", 1 / 2**k, to_zero(fractional)),
    "a step that leaves the range": (leaving(n, k), "<=", 1 / 2**k, to_zero(leaving)),
    "coefficients: another first value": (half(0, k), "=", recurrence(HALF + TINY, lambda d: HALF)(k), generated(half)),
    "coefficients: another ratio": (half(0, k), "=", recurrence(HALF, lambda d: HALF + TINY)(k), generated(half)),
    "coefficients: a ratio that is right once": (
        half(0, k),
        "=",
        recurrence(HALF, lambda d: 1 / (d + 1))(k),
        generated(half),
    ),
    "coefficients: a multiple": (2 * half(0, k), "=", halves(k), generated(half)),
    "coefficients: a constant term": (half(0, k) + k, "=", halves(k), generated(half)),
    "coefficients: a weight that moves": ((k + 1) * half(0, k), "=", halves(k), generated(half)),
    "coefficients: another index": (half(0, k), "=", halves(m), generated(half)),
    "coefficients: an inequality": (half(0, k), "<", halves(k), generated(half)),
}

thirds = recurrence(HALF, lambda d: Rational(1, 3))
"""Its generating function is 3 / (6 - 2z)."""

HINTS_FOR_THIRDS = {
    "its own total": {"total": lambda y: 3 / (6 - 2 * y)},
    "its own candidate": {"total": lambda y: 3 / (6 - 2 * y), "candidate": lambda y, a: 3 / (6 - 2 * y)},
    "an empty interval": {"low": S(0), "high": S(0)},
    "a mark that stays at 0": {"mark": lambda y: S(0), "candidate": lambda y, a: HALF, "total": lambda y: HALF},
    "a mark that stays at 1": {"mark": lambda y: S(1), "candidate": lambda y, a: S(1), "total": lambda y: S(1)},
    "a solution that is unbounded": {
        "total": lambda y: 3 / (6 - 2 * y),
        "candidate": lambda y, a: 1 / (2 - y) + (3 / (6 - 2 * y) - 1 / (2 - y)) * (2 / y) ** a,
    },
}


@pytest.mark.parametrize("name", TRUE)
def test_a_true_statement_is_proved_from_the_right_hint(name):
    assert proves(*TRUE[name])


@pytest.mark.parametrize("name", FALSE)
def test_a_false_statement_has_no_proof(name):
    assert not proves(*FALSE[name])


@pytest.mark.parametrize("name", HINTS_FOR_THIRDS)
def test_no_hint_makes_two_different_sequences_equal(name):
    assert not proves(half(0, k), "=", thirds(k), generated(half, **HINTS_FOR_THIRDS[name]))


@pytest.mark.parametrize("wrong", [{"bound": Rational(1, 3)}, {"low": HALF}, {"high": S(2)}], ids=str)
def test_a_wrong_hint_does_not_prove_a_true_statement(wrong):
    assert not proves(half(0, k), "=", halves(k), generated(half, **wrong))
