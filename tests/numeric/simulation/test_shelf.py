from math import log
from random import Random

import pytest

from numeric.simulation.shelf import Shelf, Sizes, finite

LIFE, HORIZON = 6, 300


def preference(age, reserve, threshold):
    """The oldest in [R, T); then the youngest from max(R, T) on; then the oldest below R."""
    if age < reserve:
        return 2, -age
    return (0, -age) if age < threshold else (1, age)


def by_a_plain_list(shelf, seed):
    """The ages of the issued units, and the demands that were lost, from the same random numbers."""
    uniform, marks = Random(seed).random, Random(f"sizes and ages {seed}").random
    rate, now, births, ages, lost = shelf.supply + shelf.order_rate, 0, [], [], 0
    while (now := now - log(1 - uniform()) / rate) < HORIZON:
        births = [birth for birth in births if now - birth < LIFE]
        if uniform() * rate < shelf.supply:
            births.append(now - (finite(shelf.head_starts.items())(marks()) if len(shelf.head_starts) > 1 else 0))
            continue
        births.sort(key=lambda birth: preference(now - birth, shelf.reserve, shelf.threshold))
        size = shelf.sizes.draw(marks()) if shelf.sizes else 1
        ages += [now - birth for birth in births[:size]]
        lost += max(size - len(births), 0)
        del births[:size]
    return sorted(ages), lost


def simulated(shelf, seed):
    stretches = list(shelf.run([1, 2, 100, HORIZON], seed))
    ages = [age for seen in stretches for ages in seen.issued.values() for age in ages]
    return sorted(ages), sum(seen.lost for seen in stretches)


@pytest.mark.parametrize("threshold", [0, 2, 4, LIFE])
@pytest.mark.parametrize("reserve", [0, 2, 3, LIFE])
def test_it_issues_in_the_order_of_preference(threshold, reserve):
    for sizes in (None, Sizes(finite([(1, 0.5), (3, 0.5)]), 2, 5)):
        for head_starts in ({0.0: 1.0}, {0.0: 0.5, 2.0: 0.2, 3.5: 0.3}):
            shelf = Shelf(2.2, 2, LIFE, threshold, reserve, sizes=sizes, head_starts=head_starts)
            assert simulated(shelf, 4) == by_a_plain_list(shelf, 4)


def test_a_rule_meets_the_same_donations_and_orders():
    def rule(ages):
        return min(ages, key=lambda age: preference(age - 10, 1, 3))

    assert simulated(Shelf(2, 2, LIFE, 0, initial_age=10, rule=rule), 1) == simulated(Shelf(2, 2, LIFE, 3, 1), 1)
