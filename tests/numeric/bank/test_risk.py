"""Under FIFO at equal rates the age is uniform, so a risk is the curve's plain mean over the days."""

import warnings

import numpy
import pandas
import pytest
import sympy
from mpmath import mp
from scipy.interpolate import interp1d
from sympy.abc import a

from numeric import (
    BloodBank,
    InputError,
    InputWarning,
    frontier,
)
from numeric.bank.risk import read_curve

BANK = BloodBank(2, 2, 10, "fifo")
AGED = BloodBank(2, 2, 10, "fifo", initial_age=2)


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


@pytest.mark.parametrize(
    "points",
    [
        [(12, 0.5), (2, 0)],
        {2: 0, 12: "1/2"},
        numpy.array([[2, 0], [12, 0.5]]),
        pandas.DataFrame({"Age": [2, 12], "Risk": [0, 0.5]}),
        pandas.Series([0, 0.5], index=[2, 12]),
        [{"age": 2, "risk": 0}, {"age": 12, "risk": 0.5}],
    ],
    ids=range(6),
)
def test_a_risk_curve_may_be_points(points):
    found = BloodBank(2, 2, 10, "fifo", 2).risk(points)
    assert found == 0.275 and found.certified


@pytest.mark.parametrize("header", ["age,risk (%)", "age,Risk %", "days,risk_percent", "age,risk\ndays,%"])
def test_a_risk_curve_may_be_in_percent(header, tmp_path):
    (tmp_path / "risk.csv").write_text(f"{header}\n0,0.5\n40,1\n")
    assert list(map(str, read_curve(tmp_path / "risk.csv").risks)) == ["1/200", "1/100"]


def test_no_row_of_numbers_is_taken_for_units(tmp_path):
    (tmp_path / "risk.csv").write_text("age,risk\n1,1%\n2,1\n3,1\n")
    assert len(read_curve(tmp_path / "risk.csv").ages) == 3


def test_under_fifo_at_equal_rates_risk_is_the_mean_over_days(assert_rounds):
    age = sympy.Symbol("age")
    with mp.workdps(70):
        assert_rounds(AGED.risk(sympy.exp(-0.1 * age), 50), sum(mp.exp(-mp.mpf(day) / 10) for day in range(3, 13)) / 10)
        assert_rounds(AGED.risk("linear", 50), mp.mpf(75) / 420)
    assert AGED.risk("ramp").real == 0


def test_a_curve_from_a_file_is_interpolated_and_never_extended(tmp_path):
    path = tmp_path / "curve.csv"
    path.write_text("Age;Risk\n12;0,5\n2;0\n")
    assert str(AGED.risk(path, 3)) == "0.275"
    path.write_text("age,risk\n0,0\n11,1\n")
    with pytest.raises(InputError, match="needed at 12"):
        AGED.risk(path)


def test_a_risk_curve_that_hinges_on_a_tiny_difference_gets_more_precision():
    tiny = sympy.exp(sympy.Symbol("age") / 10**30) - 1
    assert str(AGED.risk(1 - sympy.exp(-tiny), 5)) == str(AGED.risk(sympy.Max(0, tiny), 5)) == "7.5000e-30"
    assert AGED.risk(sympy.Piecewise((1, tiny > 0), (0, True)), 5).real == 1
