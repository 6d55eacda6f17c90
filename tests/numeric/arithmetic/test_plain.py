"""Every operator against `fractions`, on operands that are chosen to meet at whole quotients and at ties."""

import math
import operator
import random
from decimal import Decimal
from fractions import Fraction

import pytest

from numeric import BloodBank, PlainNumber

DIGITS = 20
ONE = BloodBank(1, 1, 2, "fifo").mean_age()
COMPARISONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]
ARITHMETIC = [operator.add, operator.sub, operator.mul, operator.truediv, operator.floordiv, operator.mod]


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
