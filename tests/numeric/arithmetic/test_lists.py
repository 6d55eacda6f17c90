import numpy
import pandas
import pytest

from numeric import BloodBank, evaluate

BANK = BloodBank("2.04", 2, 10, 4)


@pytest.mark.parametrize("kind", [list, tuple, iter, numpy.array, pandas.Series])
def test_many_points_give_a_list(kind):
    assert BANK.age_cdf(kind([1, 5.5]), digits=30) == [BANK.age_cdf(1, 30), BANK.age_cdf(5.5, 30)]
    assert BloodBank(1).idle_lt(theta=kind([1, 1 + 2j])) == [0.5, 0.25 - 0.25j]
    assert evaluate("idle-lt", {"supply": 1, "theta": kind([1, 3])}) == [0.5, 0.25]


def test_lists_go_together_and_keep_their_shape():
    bank = BloodBank(1, 1)
    assert bank.idle_given_lt([2, 6], [0, 1]) == [0.5, 1 / 16] and bank.idle_given_lt(2, range(2)) == [0.5, 0.25]
    assert bank.idle_lt(numpy.array([[1], [3]])) == [[0.5], [0.25]] and bank.idle_lt(numpy.array(1)) == 0.5
    assert bank.transform("idle")([1, 3]) == [0.5, 0.25]
