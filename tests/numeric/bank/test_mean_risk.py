"""Ties and zeros at the edges, inputs that are not exact, and threads that meddle."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import sympy
from flint import arb
from mpmath import mp

from numeric import BloodBank, PrecisionError

FIFO = BloodBank(2, 2, 10, "fifo")  # Each of its ten days has the chance 1/10.


def test_a_risk_curve_may_return_balls(assert_rounds):
    found = FIFO.risk(lambda age: (-arb(int(age))).exp(), 60)
    with mp.workdps(80):
        assert_rounds(found, sum(mp.exp(-day) for day in range(1, 11)) / 10)
    assert found.certified
    with pytest.raises(PrecisionError, match="must shrink"):
        FIFO.risk(lambda age: arb("0.5 +/- 0.01"))


@pytest.mark.parametrize(
    ("curve", "scale", "known"),
    [
        (lambda age: 1 - math.exp(-age / 3), 3, 12),
        (lambda age: 1 - math.exp(-age / 10**9), 10**9, 4),
        (lambda age: 1 - numpy.exp(numpy.float32(-age / 3)), 3, 4),
        (lambda age: 1 - sympy.exp(-float(age) / 3), 3, 12),
        (lambda age: 1 - (Decimal(-int(age)) / 3).exp(), 3, 24),
    ],
)
def test_a_risk_curve_that_rounds_is_not_certified_and_its_error_covers_that(curve, scale, known):
    found = FIFO.risk(curve, 40)
    with mp.workdps(60):
        true = sum(1 - mp.exp(-mp.mpf(day) / scale) for day in range(1, 11)) / 10
        assert abs(mp.mpf(found) - true) < found.error < true / 10**known
    assert not found.certified and known <= found.digits < 28


def test_a_float_too_small_for_a_double_is_not_zero():
    assert FIFO.risk(sympy.Float("1e-400") * sympy.Symbol("x")) == Fraction("5.5e-400")
