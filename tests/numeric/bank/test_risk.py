"""Under FIFO at equal rates the age is uniform, so a risk is the curve's plain mean over the days."""

import warnings

import numpy
import pytest
import sympy
from mpmath import mp
from scipy.interpolate import interp1d
from sympy.abc import a

from numeric import BloodBank, InputError, InputWarning, frontier

BANK = BloodBank(2, 2, 10, "fifo")


def mean(curve):
    return sum(curve(mp.mpf(day)) for day in range(1, 11)) / 10


@pytest.mark.parametrize(
    ("curve", "true"),
    [
        (lambda age: numpy.exp(-age / 7), lambda age: mp.exp(-age / 7)),
        (lambda age: mp.exp(-age / 7), lambda age: mp.exp(-age / 7)),
        (lambda age: 1 - mp.exp(-age / 10**6), lambda age: -mp.expm1(-age / 10**6)),
        (lambda age: mp.mpf(age) / 30, lambda age: age / 30),
        (lambda age: int(numpy.exp(age) > 100), lambda age: int(age > 4)),
        (interp1d([0, 30], [0, 1]), lambda age: age / 30),
    ],
)
def test_a_function_of_a_library_gets_an_honest_error_and_no_certificate(curve, true):
    result = BANK.risk(curve, 30)
    with mp.workdps(40):
        assert not result.certified and abs(mp.mpf(str(result)) - mean(true)) <= result.error < 1e-13


@pytest.mark.parametrize(
    ("curve", "cause"),
    [(interp1d([0, 5], [0, 1]), "fails at age 6"), (lambda age: mp.sqrt(-age), "real number")],
)
def test_a_function_that_fails_is_refused(curve, cause):
    with pytest.raises(InputError, match=cause):
        BANK.risk(curve)


def test_few_digits_in_mpmath_do_not_pass_for_many():
    with mp.workdps(5), pytest.raises(InputError, match=r"mp\.dps"):
        BANK.risk(lambda age: mp.exp(-age))


def test_a_float_that_sympy_rounded_is_named_once_at_the_callers_line():
    curve = 1 / (1 + sympy.exp(-0.2 * (a - 21.3)))
    for call in (BANK.risk, lambda curve: frontier(BANK, risk=curve, steps=2)):
        with pytest.warns(InputWarning, match="70.8099834542") as caught:
            call(curve)
        assert [warning.filename for warning in caught] == [__file__]


def test_typed_floats_and_small_constants_are_certified_in_silence(assert_rounds):
    curve = sympy.Lambda(a, 0.1 * a * sympy.acosh(1 + sympy.Rational(1, 10**6)))
    with warnings.catch_warnings(action="error"), mp.workdps(60):
        assert_rounds(BANK.risk(curve), mean(lambda age: age / 10 * mp.acosh(1 + mp.mpf(10) ** -6)))
