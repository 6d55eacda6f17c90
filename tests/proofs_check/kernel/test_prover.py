"""Only the prover makes a theorem or a refutation, and each stays about its own statement."""

from contextlib import suppress
from dataclasses import FrozenInstanceError, fields, replace
from types import SimpleNamespace

import pytest
import sympy
from flint import fmpq
from sympy import I, Piecewise, Rational, S, Sum, Symbol, oo, sqrt

from derivations.symbols import T, j, lam, mu, n, x
from proofs_check.kernel.basis.failures import ExhaustedError, NoProofError, StuckError
from proofs_check.kernel.basis.signs import POSITIVE, Condition
from proofs_check.kernel.basis.statements import Domain, Statement, Theory
from proofs_check.kernel.prover import Prover, Refutation, Theorem
from proofs_check.kernel.rules.goals import Rule
from proofs_check.kernel.rules.restating import Via
from proofs_check.search.examples import proves
from proofs_check.search.guesses import SEARCH

K, Y = Symbol("k", integer=True), Symbol("y", real=True)
TRUE, FALSE = Statement(x + 1 / x, ">=", S(2)), Statement(x + 1 / x, ">", S(2))


@pytest.fixture
def prover():
    return Prover(Theory(), SEARCH)


@pytest.fixture(params=[Theorem, Refutation], ids=lambda kind: kind.__name__)
def sealed(request, prover):
    return prover.prove(TRUE) if request.param is Theorem else prover.refute(FALSE, {x: fmpq(1)}, 64)


def test_a_theorem_and_a_refutation_hold_their_statements(prover):
    assert prover.prove(TRUE).statement == TRUE
    assert prover.refute(FALSE, {x: fmpq(1)}, 64).statement == FALSE


@pytest.mark.parametrize("seal", [None, object(), True], ids=["none", "an object", "true"])
def test_neither_can_be_made_outside_the_prover(sealed, seal):
    with pytest.raises(TypeError, match="only the kernel"):
        type(sealed)(seal, *(getattr(sealed, field.name) for field in fields(sealed)))


def test_neither_can_be_given_another_statement(sealed):
    other = Statement(S(1), "=", S(2))
    with pytest.raises(FrozenInstanceError):
        sealed.statement = other
    with pytest.raises(FrozenInstanceError):
        sealed.statement.relation = "<"
    with pytest.raises((TypeError, ValueError)):
        replace(sealed, statement=other)


def test_the_domain_of_a_theorem_cannot_be_widened_afterwards(prover):
    values = {x: S(1)}
    theorem = prover.prove(Statement(x, "=", S(1), Domain(values)))
    values.clear()
    with suppress(TypeError, AttributeError):
        theorem.statement.domain.values.clear()
    assert theorem.statement == Statement(x, "=", S(1), Domain({x: S(1)}))


def test_only_a_theorem_becomes_a_lemma(prover):
    forged = SimpleNamespace(statement=Statement(x, "=", S(1)), uses=(), theorems=())
    with pytest.raises((TypeError, NoProofError)):
        prover.knowing([forged])


@pytest.mark.parametrize(("base", "hints"), [(Rule, ()), (Via, (x,))], ids=["a new rule", "a changed rule"])
def test_a_rule_that_is_not_the_kernels_proves_nothing(prover, base, hints):
    class Lazy(base):
        def subgoals(self, statement, theory):
            return iter(())

    with pytest.raises(StuckError, match="not one of the kernel's"):
        prover.prove(FALSE, Lazy(*hints))
    with pytest.raises(StuckError, match="not one of the kernel's"):
        prover.prove(FALSE, Via(x, equal_by=Lazy(*hints)))


def test_what_was_proved_in_one_domain_is_not_remembered_for_another(prover):
    stable = Domain(conditions=(Condition(mu - lam, POSITIVE),))
    prover.prove(Statement(mu, ">", lam, stable), Via(mu - lam))
    with pytest.raises(NoProofError):
        prover.prove(Statement(mu, ">", lam), Via(mu - lam))


def test_a_proof_that_ran_out_of_time_leaves_the_prover_sound_and_able(prover):
    with pytest.raises(ExhaustedError):
        prover.prove(TRUE, seconds=-1)
    assert prover.prove(TRUE).statement == TRUE
    with pytest.raises(StuckError):
        prover.prove(FALSE)


@pytest.mark.parametrize(
    ("statement", "point"),
    [
        (TRUE, {x: 1}),
        (FALSE, {x: 2}),
        (FALSE, {}),
        (FALSE, {x: -1}),
        (Statement(x, ">", S(0)), {x: 0}),
        (Statement((2 * n - 1) ** 2, ">", S(0)), {n: fmpq(1, 2)}),
        (Statement(mu, ">", lam, Domain(conditions=(Condition(mu - lam, POSITIVE),))), {lam: 2, mu: 2}),
        (Statement(lam, ">", mu, Domain({lam: 2 * mu})), {lam: 1, mu: 3}),
        (Statement(T, ">", S(0), Domain({T: x - 1})), {x: fmpq(1, 2)}),
        (Statement(1 / (x - 1), "=", S(7)), {x: 1}),
        (Statement(x, "=", S(7), cancelled=(1 / (x - 1),)), {x: 1}),
        (Statement(sympy.sin(x) ** 2, "=", 1 - sympy.cos(x) ** 2), {x: 1}),
    ],
    ids=[
        *("true", "true there", "no point", "negative", "zero", "not whole", "outside the case", "against the case"),
        *("a value out of range", "a pole", "a cancelled pole", "balls that overlap"),
    ],
)
def test_a_point_refutes_only_if_it_is_in_the_domain_and_the_statement_fails_there(prover, statement, point):
    assert prover.refute(statement, {symbol: fmpq(value) for symbol, value in point.items()}, 64) is None


@pytest.mark.parametrize(
    ("derived", "printed"),
    [
        (Piecewise((sympy.log(Sum(1 / (2**j * (j**2 + 1)), (j, 0, oo))), sympy.Eq(n, 37)), (0, True)), 0),
        (Piecewise((5 + 1 / sympy.gamma(x / (x + 1) + 1 / (x + 1) - 1), sympy.Eq(n, 37)), (0, True)), 0),
        (sympy.Limit(sqrt(x**I) / x ** (I / 2), x, oo), 1),
        (sympy.Limit(sympy.log(x**I) / sympy.log(x), x, oo), I),
        (2 ** (Y * ((sqrt(-1 / Y) + 1) ** 2 - 1 - 2 * sqrt(-1 / Y))), 2),
        (sympy.Subs(sqrt(sympy.gamma(Y) ** 2), Y, 2 * K + Rational(3, 2)), -sympy.gamma(2 * K + Rational(3, 2))),
    ],
    ids=range(6),
)
def test_the_kernel_alone_proves_nothing_across_a_cut_or_a_pole(derived, printed):
    assert not proves(derived, "=", printed)
