from dataclasses import replace

import pytest
from sympy import Rational

from derivations.symbols import R, T, lam, mu
from proofs_check.beyond.expansion import ORDER, comparisons, policies, reserve_rule, threshold_rule


@pytest.mark.parametrize(("name", "order"), [("FIFO", 8), ("LIFO", 5), ("threshold", 5), ("reserve", 5)])
def test_the_formulas_agree_with_the_rule_beyond_the_order_of_the_audit(name, order):
    found = list(comparisons(name, policies()[name], order))
    assert order > ORDER and found and all(instance.holds for instance in found)


def stage2_oldest_first(shelf, T):
    return max((age for age in shelf if age < T), default=max(shelf))


def reserve_youngest_first(shelf, R, T):
    return reserve_rule(shelf, R, T) if max(shelf) >= R else min(shelf)


def reserve_ignored(shelf, R, T):
    return threshold_rule(shelf, T)


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("FIFO", min),
        ("threshold", stage2_oldest_first),
        ("reserve", reserve_youngest_first),
        ("reserve with LIFO", reserve_ignored),
    ],
)
def test_a_wrong_rule_is_rejected(name, rule):
    outdate = next(comparisons(name, replace(policies()[name], rule=rule), ORDER))
    assert not outdate.holds


def test_a_formula_that_is_slightly_wrong_in_the_last_order_is_rejected():
    right = policies()["reserve"]
    slip = Rational(1, 10**60) * (lam * mu * R * T) ** (ORDER // 2)
    wrong = replace(right, outdate=right.outdate + slip, age_cdf=right.age_cdf + slip)
    assert not any(instance.holds for instance in comparisons("reserve", wrong, ORDER))
