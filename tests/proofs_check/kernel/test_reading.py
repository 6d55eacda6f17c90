"""A statement is read once, with all of its domain, and with no letter captured."""

import pytest
from sympy import Abs, ImmutableMatrix, Integral, Limit, Product, S, Subs, Sum, Symbol, exp

from derivations.symbols import R, T, gamma, j, lam, mu, n, theta, x
from numeric import InputError
from proofs_check.kernel.basis.signs import NONNEGATIVE, POSITIVE, Condition
from proofs_check.kernel.reading import conditions_of, plain_letters, read
from proofs_check.paper.notation import PS2, g
from proofs_check.paper.subject import THEORY

plain, y = Symbol("x"), Symbol("y", real=True)


def statement(left, case=None, letters=None):
    return read((left, ">=", S.Zero), case or {}, THEORY, letters)


@pytest.mark.parametrize("case", [{}, {lam: 3 * mu}, {gamma: S(5)}, {T: 1 / mu}, {lam > mu: True}], ids=str)
def test_the_range_of_the_model_is_in_the_domain_whatever_the_case(case):
    assert Condition(gamma - T, NONNEGATIVE) in statement(PS2, case).domain.conditions
    assert Condition(T - x, NONNEGATIVE) in statement(g(x, theta), case).domain.conditions


def test_letters_alone_have_no_range():
    assert not statement(gamma - T).domain.conditions


@pytest.mark.parametrize(
    "bound",
    [
        Integral(plain * x, (plain, 0, 2)),
        Sum(plain * x, (plain, 0, 2)),
        Product(plain * x, (plain, 1, 2)),
        Limit(plain * x, plain, 2),
        Subs(plain * x, plain, 2),
    ],
    ids=lambda node: type(node).__name__,
)
def test_a_bound_symbol_does_not_capture_our_letter_of_the_same_name(bound):
    assert statement(bound, letters={plain: x}).symbols == {x}


def test_a_symbol_that_is_both_bound_and_free_stays_free_in_the_limits():
    assert statement(Integral(plain, (plain, 0, plain)), letters={plain: x}).symbols == {x}


@pytest.mark.parametrize("letter", [T, theta, x, R], ids=str)
def test_a_threshold_an_argument_a_time_and_a_reserve_may_be_0(letter):
    assert statement(exp(-letter), {letter: S.Zero}).domain.values == {letter: 0}


@pytest.mark.parametrize(
    ("left", "case", "message"),
    [
        (lam, {lam: S.Zero}, "rule out"),
        (T, {T: S(-1)}, "rule out"),
        (n, {n: S.Half}, "rule out"),
        (T, {T: T + 1}, "also replaces"),
        (T, {T: x, x: S(1)}, "also replaces"),
        (x + Symbol("x", real=True), {}, "both called x"),
        (PS2 + Symbol("mu", real=True), {}, "both called mu"),
        (Integral(PS2, (Symbol("T"), 0, 1)), {}, "import ours"),
        ((1 - 0.9) * x, {}, "looks rounded"),
        (ImmutableMatrix([x]), {}, "must be a number"),
        (x > 1, {}, "must be a number"),
        (j, {(j < 1) | (j > 2): True}, "one case for each"),
    ],
    ids=str,
)
def test_what_cannot_be_read_as_it_is_shown_is_refused(left, case, message):
    with pytest.raises(InputError, match=message):
        statement(left, case)


def test_a_bound_on_an_absolute_value_is_two_conditions_and_a_false_comparison_is_its_opposite():
    assert {*conditions_of({Abs(y) < 1: True})} == {Condition(1 - y, POSITIVE), Condition(1 + y, POSITIVE)}
    assert [*conditions_of({lam < mu: False})] == [Condition(lam - mu, NONNEGATIVE)]


def test_a_plain_symbol_is_our_letter_unless_it_is_bound_or_a_case_says_otherwise():
    assert plain_letters([plain + Symbol("u")], [], THEORY) == {plain: x}
    assert plain_letters([plain], [{plain: 0}], THEORY) == {plain: x}
    assert not plain_letters([Integral(plain, (plain, 0, 1))], [], THEORY)
    assert not plain_letters([plain], [{plain < 0: True}], THEORY)
    assert not plain_letters([plain], [{plain: -1}], THEORY)
