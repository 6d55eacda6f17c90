"""Every operator against `fractions`, on operands that are chosen to meet at whole quotients and at ties."""

import math
import operator
import pickle
import random
from decimal import ROUND_DOWN, Decimal, Inexact, localcontext
from fractions import Fraction

import numpy
import pandas
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp
from scipy.optimize import brentq, minimize_scalar, newton

from numeric import BloodBank, PlainNumber, Result

DIGITS = 20
ONE = BloodBank(1, 1, 2, "fifo").mean_age()
COMPARISONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]
ARITHMETIC = [operator.add, operator.sub, operator.mul, operator.truediv, operator.floordiv, operator.mod]
Q = BloodBank(2, 2, 40, 4).outdate(50)
TENTH = BloodBank(1, 1, 9, "fifo").outdate()
TWENTY = BloodBank(2, 2, 40, "fifo").mean_age()
COMPLEX = BloodBank(1).idle_lt("1+2j")


def number(value):
    return PlainNumber(Decimal(value), Decimal(0), DIGITS)


def exactly(value):
    return Fraction(str(value))


def pairs(count=300):
    draw = random.Random(17)
    for _ in range(count):
        ours = number(f"{draw.randint(-30, 30) or 1}e{draw.choice([-30, -2, -1, 0, 0, 1, 30])}")
        part = exactly(ours) / draw.choice([-7, -6, -1, 1, 3, 6, 49, 3**70])
        whole = draw.randint(-9, 9) or 1
        others = [part, 1 / part, part + Fraction(1, 10**1200), whole, whole / 10, Decimal(whole) / 8, number(whole)]
        other = draw.choice(others)
        yield from [(ours, other), (other, ours)]


def assert_close(found, true):
    assert type(found) is PlainNumber and abs(exactly(found) - true) <= abs(true) / 10 ** (DIGITS + 4)


@pytest.mark.parametrize("operation", ARITHMETIC)
def test_arithmetic_agrees_with_fractions(operation):
    for a, b in pairs():
        assert_close(operation(a, b), operation(exactly(a), exactly(b)))


def test_comparisons_and_floors_are_exact():
    for a, b in pairs():
        assert [test(a, b) for test in COMPARISONS] == [test(exactly(a), exactly(b)) for test in COMPARISONS]
        if abs(quotient := exactly(a) // exactly(b)) < 10**1000:
            assert divmod(a, b) == (quotient, a % b)


def test_functions_of_one_number_agree_with_fractions():
    for ours, _ in list(pairs())[::2]:
        for function in (operator.neg, operator.pos, abs, round, math.floor, math.ceil, math.trunc, bool, hash, float):
            assert function(ours) == function(exactly(ours))
        assert round(ours, 1) == round(exactly(ours), 1)


def test_powers_agree_with_fractions():
    draw = random.Random(17)
    for base, _ in pairs(100):
        power = draw.randint(-3, 3)
        assert_close(base ** number(power), exactly(base) ** power)
    assert_close(Fraction(1, 9) ** number("0.5"), Fraction(1, 3))
    assert_close(number("0.125") ** Fraction(2, 3), Fraction(1, 4))


def test_an_exact_one_meets_fractions_exactly():
    assert (ONE // Fraction(1, 6), ONE % Fraction(1, 6)) == (6, 0)
    assert_close(Fraction(1, 3) ** ONE, Fraction(1, 3))


def test_a_quotient_too_long_to_hold_is_refused():
    with pytest.raises(OverflowError):
        number("1e2000000") % 7


@pytest.mark.parametrize("kind", [int, float, Fraction, Decimal, complex, mp.mpf, numpy.float64, numpy.int32])
def test_a_result_equals_and_hashes_as_the_number_it_prints(kind):
    assert TWENTY == kind(20) and kind(20) == TWENTY and TWENTY != kind(21) and kind(21) != TWENTY
    assert {kind(20): "found"}[TWENTY] == "found"
    if kind is not complex:
        assert kind(19) < TWENTY <= kind(20) and kind(21) > TWENTY >= kind(20)


def test_a_float_is_the_decimal_that_it_shows():
    assert TENTH == 0.1 == TENTH and not TENTH < 0.1 and TENTH == numpy.float32(0.1)
    assert round(Q, 3) == 0.059 and Q != float(Q)
    assert -math.inf < Q < math.inf and not (Q < math.nan or Q >= math.nan or Q == math.nan)
    assert Q + math.inf == math.inf


def test_zero_is_false_and_text_is_no_number():
    assert not BloodBank(2, 2, 40, "fifo").allocated_stage2() and Q and COMPLEX
    assert TWENTY != "20"
    for undefined in (lambda: Q + "1", lambda: COMPLEX < 1, lambda: float(COMPLEX)):
        with pytest.raises(TypeError):
            undefined()
    with pytest.raises(ZeroDivisionError):
        Q / 0


@given(
    st.sampled_from([operator.add, operator.sub, operator.mul, operator.truediv, operator.floordiv, operator.mod]),
    st.one_of(st.integers(1, 10**60), st.fractions(Fraction(1, 7), 99), st.decimals("0.01", 99, places=70)),
)
def test_arithmetic_keeps_the_digits_in_any_context(operation, other):
    with mp.workdps(3), localcontext(prec=2, rounding=ROUND_DOWN, traps=[Inexact]):
        found = operation(Q, other), operation(other, Q)
    expected = operation(Fraction(str(Q)), Fraction(other)), operation(Fraction(other), Fraction(str(Q)))
    for number, true in zip(found, expected, strict=True):
        assert type(number) is PlainNumber and not hasattr(number, "certified")
        assert abs(Fraction(str(number)) - true) <= abs(true) / 10**53


def test_sums_are_exact_and_stay_so():
    tiny = BloodBank(1, 3, 40, 4).outdate(30)
    assert 1 - (1 - tiny) == tiny < 1e-12
    assert sum([Q, tiny, -Q]) == tiny and 3 * Q == sum([Q] * 3) == abs(-3 * Q)
    assert 1 - BloodBank(1, 10**5, 40, 4).outdate() == 1


def test_powers_and_complex_numbers():
    assert COMPLEX == 0.25 - 0.25j and hash(COMPLEX) == hash(0.25 - 0.25j)
    assert 1 / COMPLEX == 2 + 2j and COMPLEX * COMPLEX.conjugate() == 0.125 and COMPLEX**2 == -0.125j
    assert TENTH**-2 == 100 and 2**TWENTY == 2**20 and f"{COMPLEX:.1e}" == "2.5e-1-2.5e-1j"
    root, size, with_mpf = Q**0.5, abs(COMPLEX), Q * mp.mpf(3)
    with mp.workdps(70):
        assert abs(mp.mpf(root) - mp.sqrt(mp.mpf(str(Q)))) < 1e-54
        assert abs(mp.mpf(size) - mp.sqrt(2) / 4) < 1e-24
        assert isinstance(with_mpf, mp.mpf) and abs(with_mpf - 3 * mp.mpf(str(Q))) < 1e-54


def test_rounding_and_conversion():
    assert (round(Q), math.floor(-Q), math.ceil(Q), int(TWENTY)) == (0, -1, 1, 20)
    with localcontext(prec=2, rounding=ROUND_DOWN):
        assert [str(round(Q, 6)), f"{Q:.3}", f"{Q:.2%}"] == ["0.059385", "0.0594", "5.94%"]
    assert str(sympy.sympify(Q)) == str(Q) == str(round(Q, 99)) and Q < sympy.Float(1)
    assert divmod(TWENTY, 3) == (6, 2)
    copy = pickle.loads(pickle.dumps(Q))
    assert isinstance(copy, Result) and repr(copy) == repr(Q)


def test_numpy_pandas_and_scipy_take_results():
    assert list(pandas.Series([TWENTY, Q, TENTH]).sort_values().index) == [1, 2, 0]
    table = pandas.DataFrame([Q, TENTH], columns=["q"])
    assert table.q.sum() == Q + TENTH and list(table.q < TENTH) == [True, False]
    assert numpy.float64(1) - Q == 1 - Q and list(numpy.arange(2) * Q) == [0, Q]
    assert numpy.isclose(0.0593845561, Q) and Q == pytest.approx(0.0593845561)
    assert numpy.log(Q) == pytest.approx(math.log(Q))
    assert list(numpy.log10(table.q)) == [pytest.approx(math.log10(Q)), -1] and (0 * Q).log() == -math.inf
    assert abs(numpy.exp(numpy.log(table.q) / 2) - numpy.sqrt(table.q))[0] < 1e-30

    def excess(life):  # FIFO loses 1 / (1 + 2 life).
        return BloodBank(2, 2, life, "fifo").loss() - 0.07

    assert [brentq(excess, 1, 40), newton(excess, 5.0)] == pytest.approx([93 / 14] * 2)
    assert minimize_scalar(lambda life: excess(life) ** 2, bounds=(1, 40)).x == pytest.approx(93 / 14, abs=1e-3)
