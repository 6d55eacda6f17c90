"""Each rule of analysis rejects a wrong hint, and a false statement of its own form."""

from dataclasses import replace

import pytest
from sympy import Eq, Integral, Max, Piecewise, Rational, S, Sum, Symbol, atan, exp, factorial, floor, oo, sin

from derivations.symbols import lam
from proofs_check.kernel.basis.failures import NoProofError
from proofs_check.kernel.basis.signs import NONZERO, POSITIVE, Condition
from proofs_check.kernel.basis.statements import Domain, Statement
from proofs_check.kernel.prover import Prover
from proofs_check.kernel.rules.calculus import Monotone, SameTransforms, Squeeze, TermByTerm
from proofs_check.paper.notation import i_hat
from proofs_check.paper.subject import THEORY
from proofs_check.search.examples import SEARCH, k, n, proves, theta, x, y

TINY = Rational(1, 10**60)
real = Symbol("t", real=True)
harmonic = Sum(1 / (n + 1), (n, 0, oo))


def piece(x, n, i):
    return exp(-3 * x) * x ** (n + i) / (factorial(n) * factorial(i))


def passed_on(x, n, i):
    """On each diagonal, one piece gives 2 exp(-x) to the next. The diagonals keep their sums, and the rows do not."""
    gain = Piecewise((1, Eq(n, 1)), (0, True)) - Piecewise((1, Eq(n, 0) & (i > 0)), (0, True))
    return piece(x, n, i) + 2 * gain * exp(-x)


def integral(rate=2, decay=3, low=0, first=0):
    """From 0 and from 0, it is 1 / (decay - rate) if that is positive."""
    return Integral(exp(-decay * x) * Sum((rate * x) ** k / factorial(k), (k, first, oo)), (x, low, oo))


def geometric(ratio, first=0):
    return Sum(S(ratio) ** n, (n, first, oo))


def squeeze(ratio):
    """The hints that fit the formal sum 1 / (1 - ratio)."""
    return Squeeze(lambda k: S(ratio) ** k / (1 - ratio), lambda k: 0, 1 / S(1 - ratio), S(ratio))


HALVES = squeeze(S.Half)

TRUE = {
    "rising from 0": (atan(x), "<", x, Monotone(x, 0)),
    "falling to 0": (exp(-x), ">", 0, Monotone(x, oo)),
    "with a factor": (x * exp(-x), ">", 0, Monotone(x, 0, factor=exp(-x))),
    "transforms": ((x + 1) ** 2, "=", x**2 + 2 * x + 1, SameTransforms(x)),
    "term by term": (integral(), "=", 1, TermByTerm(piece)),
    "a squeeze": (geometric(S.Half), "=", 2, HALVES),
}

FALSE = {
    "monotone: it starts just below 0": (x, ">", TINY, Monotone(x, 0)),
    "monotone: it ends just below 0": (exp(-x), ">", TINY, Monotone(x, oo)),
    "monotone: it falls": (atan(x), ">", x, Monotone(x, 0)),
    "monotone: it rises to its limit": (-exp(-x), ">", 0, Monotone(x, oo)),
    "monotone: it turns": (x, ">", x**2, Monotone(x, 0)),
    "monotone: it is constant": ((x + 1) ** 2, ">", x**2 + 2 * x + 1, Monotone(x, 0)),
    "monotone: it jumps": (x, ">", Piecewise((0, x < 1), (5, True)), Monotone(x, 0)),
    "monotone: it jumps often": (x, ">", 2 * floor(x), Monotone(x, 0)),
    "monotone: it fails at one point": (x, ">", Piecewise((7, Eq(x, 7)), (0, True)), Monotone(x, 0)),
    "monotone: it has a pole": (1 / (1 - x), ">", 0, Monotone(x, 0)),
    "monotone: it starts from minus infinity": (1, ">", 1 / x, Monotone(x, 0)),
    "monotone: the end is not below it": (x, ">", 1, Monotone(x, 1)),
    "monotone: the end moves": (real, ">", 0, Monotone(real, real - 1)),
    "monotone: the variable is whole": (n, ">", 0, Monotone(n, 0)),
    "monotone: a negative factor": (-x, ">", 0, Monotone(x, 0, factor=S(-1))),
    "monotone: a factor that changes sign": (x * (1 - x), ">=", 0, Monotone(x, 0, factor=1 - x)),
    "monotone: an identity": (x, "=", 0, Monotone(x, 0)),
    "monotone: a divergent series on both sides": (harmonic + x, ">", harmonic, Monotone(x, 0)),
    "final value: it is negative": (1, ">=", x, Monotone(x, oo, start=S.Zero)),
    "final value: a path to 1": (5, ">", x, Monotone(x, oo, start=S.Zero, path=lambda small: 1 + small)),
    "final value: a path from below": (1, ">", x, Monotone(x, oo, start=S.Zero, path=lambda small: -small)),
    "final value: it holds theta": (2 / theta, ">", x, Monotone(x, oo, start=S.Zero)),
    "transforms: they differ": ((x + 1) ** 2, "=", x**2 + 2 * x + 1 + TINY, SameTransforms(x)),
    "transforms: they differ at one point": (Piecewise((1, Eq(x, 7)), (0, True)), "=", 0, SameTransforms(x)),
    "transforms: they differ before the start": (Max(x, 1), "=", x, SameTransforms(x, start=S.One)),
    "transforms: a side holds theta": (x * theta, "=", 1, SameTransforms(x)),
    "transforms: the variable is theta": (theta, "=", 1, SameTransforms(theta)),
    "transforms: an inequality": ((x + 1) ** 2, ">", x**2 + 2 * x + 1, SameTransforms(x)),
    "transforms: a divergent series on both sides": (harmonic + x, "=", harmonic + x, SameTransforms(x)),
    "term by term: another total": (integral(), "=", 1 + TINY, TermByTerm(piece)),
    "term by term: a strict bound": (integral(), "<", 1, TermByTerm(piece)),
    "term by term: the pieces of another series": (integral(rate=1), "=", 1, TermByTerm(piece)),
    "term by term: another integral": (integral(low=1), "=", 1, TermByTerm(piece)),
    "term by term: another first term": (integral(first=1), "=", 1, TermByTerm(piece)),
    "term by term: no pieces": (integral(), "=", 0, TermByTerm(lambda x, n, i: S.Zero)),
    "term by term: it diverges": (integral(decay=1), "=", -1, TermByTerm(lambda x, *at: exp(2 * x) * piece(x, *at))),
    "term by term: pieces of both signs": (integral(), "=", -1, TermByTerm(passed_on)),
    "squeeze: another sum": (geometric(S.Half), "=", 2 + TINY, HALVES),
    "squeeze: another first term": (geometric(S.Half, first=1), "=", 2, HALVES),
    "squeeze: a strict bound": (geometric(S.Half), "<", 2, HALVES),
    "squeeze: a remainder that stays": (geometric(S.Half), "=", 3, replace(HALVES, remainder=lambda k: 1 + 2 / 2**k)),
    "squeeze: a negative slack": (geometric(S.Half), "=", 3, Squeeze(lambda k: 1 + 2 / 2**k, lambda k: -1, 2, S.Half)),
    "squeeze: a negative remainder": (
        geometric(S.Half),
        "=",
        1,
        Squeeze(lambda k: 2 / 2**k - 1, lambda k: 1, 2, S.Half),
    ),
    "squeeze: the ratio 1": (
        geometric(S.Half),
        "=",
        3,
        Squeeze(lambda k: 1 + 2 / 2**k, lambda k: 2 - 2 / 2**k, 3, S.One),
    ),
    "squeeze: the ratio 2": (geometric(2), "=", -1, squeeze(2)),
    "squeeze: the ratio -1": (geometric(-1), "=", S.Half, squeeze(-1)),
    "squeeze: a ratio that may be large": (geometric(y), "=", 1 / (1 - y), squeeze(y)),
}


@pytest.mark.parametrize("name", TRUE)
def test_a_true_statement_is_proved_from_the_right_hint(name):
    assert proves(*TRUE[name])


@pytest.mark.parametrize("name", FALSE)
def test_a_false_statement_has_no_proof(name):
    assert not proves(*FALSE[name])


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("rising from 0", Monotone(x, oo)),
        ("rising from 0", Monotone(y, 0)),
        ("falling to 0", Monotone(x, 0)),
        ("with a factor", Monotone(x, 0)),
        ("transforms", SameTransforms(x, start=S.One)),
        ("term by term", TermByTerm(lambda x, n, i: piece(x, n, i) * (1 + sin(x)))),
        ("a squeeze", replace(HALVES, scale=1)),
        ("a squeeze", replace(HALVES, ratio=Rational(1, 3))),
    ],
    ids=range(8),
)
def test_a_wrong_hint_does_not_prove_a_true_statement(name, rule):
    assert not proves(*TRUE[name][:3], rule)


def where(quantity, sign):
    return Domain(conditions=(Condition(quantity, sign),))


over_theta = Integral(i_hat * exp(-3 * theta) * Sum((2 * theta) ** k / factorial(k), (k, 0, oo)), (theta, 0, oo))


@pytest.mark.parametrize(
    ("statement", "rule"),
    [
        (Statement(1 / (1 - x), ">", S.Zero, where(x - 1, NONZERO)), Monotone(x, 0)),
        (Statement(x * (x - 2), ">", S.Zero, where(x - 1, POSITIVE)), Monotone(x, 0)),
        (Statement(1 - x, ">", S.Half, where(1 - x, POSITIVE)), Monotone(x, oo)),
        (Statement(x, ">", y, Domain({y: 2 * x})), Monotone(x, y)),
        (Statement(x, "=", S.One, Domain({theta: S.One})), SameTransforms(x)),
        (Statement(x, "=", y, Domain({y: 1 / theta})), SameTransforms(x)),
        (
            Statement(over_theta, "=", lam / (lam + 1), Domain({theta: S.One})),
            TermByTerm(lambda *at: piece(*at) * lam / (lam + 1)),
        ),
    ],
    ids=[
        *("a hole on the way", "a domain that stops short", "an end outside it", "an end that moves with the case"),
        *("one value of theta", "a symbol that is tied to theta", "a case that sets the bound variable"),
    ],
)
def test_a_rule_does_not_take_the_case_to_hold_where_it_does_not(statement, rule):
    with pytest.raises(NoProofError):
        Prover(THEORY, SEARCH).prove(statement, rule)
