"""The search is not trusted: a wrong guess can lose a proof, but cannot make one."""

from dataclasses import replace

import pytest
from sympy import Abs, Eq, Integral, Piecewise, S, Sum, Symbol, atan, exp, factorial, log, oo, tan

from proofs_check.kernel.basis.failures import NoProofError
from proofs_check.kernel.basis.signs import POSITIVE
from proofs_check.kernel.basis.splitting import Around, AtCount, AtRoot, ByFact, ByOrder, ByRemainder, BySign
from proofs_check.kernel.basis.statements import Statement, Theory
from proofs_check.kernel.prover import Prover
from proofs_check.search.examples import k, m, n, x, y
from proofs_check.search.guesses import SEARCH

c, z, h = Symbol("c", nonnegative=True), Symbol("z"), Symbol("h", integer=True)


def proves(left, right, **guesses):
    try:
        Prover(Theory(), replace(SEARCH, **guesses)).prove(Statement(left, "=", S(right)))
    except NoProofError:
        return False
    return True


def only_where(condition):
    return Piecewise((1, condition), (0, True))


class Nowhere:
    def parts(self, scope):
        return [scope.assuming([(-x, POSITIVE)])]


@pytest.mark.parametrize(
    ("exception", "split"),
    [
        (x > 1, Nowhere()),
        (Eq(c, 0), ByFact(1 / (1 + 1 / c), POSITIVE)),
        (Eq(z**2, -1), BySign(z)),
        (Eq(x, 2), AtRoot(x, (x - 1) * (x - 2))),
        (Eq(x, 1), Around(x, 2 * x)),
        (x * c <= 0, Around(x, 1 / c)),
        (Eq(h, -1), ByOrder(h, m)),
        (Eq(h, -1), AtCount(h, 0)),
        (Eq(n, 1), AtCount(n, S.Half)),
        (Eq(x, S.Half), ByRemainder(x, 2)),
    ],
    ids=[
        *("a kind of its own", "a fact with no value", "a complex symbol", "two roots", "a point that moves"),
        *("a point with no value", "the order of integers", "a count below 0", "half a count", "a real remainder"),
    ],
)
def test_a_split_cannot_leave_out_the_point_at_which_a_statement_fails(exception, split):
    def splits(error, scope):
        yield from SEARCH.splits(error, scope) if scope.given or scope.facts else [split]

    assert not proves(only_where(exception), 0, splits=splits)


def test_the_right_guesses_make_proofs():
    assert proves(Sum(k, (k, 0, n)), n * (n + 1) / 2, certificate=lambda _, __, j, ___: (S.Zero, j * (j - 1) / 2))
    assert proves(Integral(x, (x, 1, 3)), 4, antiderivative=lambda _, t, __: t**2 / 2)


@pytest.mark.parametrize(
    ("left", "right", "certificate"),
    [
        (Sum(k, (k, 0, n)), (n + 1) ** 2 / 2, lambda j: (S.Zero, j**2 / 2)),
        (Sum(k, (k, 0, n)), 0, lambda j: (S.One, S.Zero)),
        (Sum(2**k, (k, 0, oo)), -1, lambda j: (S.Zero, 2**j)),
        (Sum((-1) ** k, (k, 0, oo)), S.Half, lambda j: (S.Zero, -((-1) ** j) / 2)),
    ],
    ids=["it does not telescope", "a multiple of nothing", "it grows", "it swings"],
)
def test_a_wrong_certificate_sums_nothing(left, right, certificate):
    assert not proves(left, right, certificate=lambda _, __, index, ___: certificate(index))


@pytest.mark.parametrize(
    ("left", "right", "primitive"),
    [
        (Integral(x, (x, 1, 3)), 8, lambda t: t**2),
        (Integral(1 / (x - 2) ** 2, (x, 1, 3)), -2, lambda t: -1 / (t - 2)),
        (Integral(x, (x, 1, 3)), 6, lambda t: t**2 / 2 + Abs(t - 2) / (t - 2)),
        (Integral(1, (x, 1, 3)), atan(tan(3)) - 1, lambda t: atan(tan(t))),
        (Integral(1 / (x - 2), (x, 1, 3)), -log(-1), lambda t: log(t - 2)),
    ],
    ids=["another slope", "a pole", "a jump", "a branch", "a cut"],
)
def test_a_wrong_antiderivative_integrates_nothing(left, right, primitive):
    assert not proves(left, right, antiderivative=lambda _, variable, __: primitive(variable))


def test_a_term_that_only_resembles_a_classical_one_is_not_taken_for_it():
    def as_exponential(piece, variable, high):
        return SEARCH.power_law(exp(-variable), variable, high)

    def as_its_series(pattern, u, z, term, index):
        return SEARCH.series_parameters(pattern, u, z, y**index / factorial(index), index)

    assert not proves(Integral(exp(-(x**3)), (x, 0, oo)), 1, power_law=as_exponential)
    assert not proves(Sum(y**k / factorial(k) ** 2, (k, 0, oo)), exp(y), series_parameters=as_its_series)


@pytest.mark.parametrize("shift", [-1, 0, 2, S.Half])
def test_two_sums_are_not_lined_up_at_a_wrong_shift(shift):
    assert not proves(Sum(1 / (k + 1), (k, 0, n)), Sum(1 / (k + 2), (k, 0, n)), shifts=lambda *_: [shift])
