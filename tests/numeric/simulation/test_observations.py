import pickle
from collections import Counter

import pytest

from numeric import BloodBank, simulate
from numeric.simulation.observations import Periods, Units
from numeric.simulation.shelf import Shelf


@pytest.mark.parametrize("threshold", [0, 0.7, 6])
def test_the_tallies_do_not_depend_on_where_a_run_is_cut(threshold):
    shelf = Shelf(2.2, 2, 6, threshold)

    def tallied(ends):
        sums, observers = Counter(), [Units(shelf, None, {0.0: [1, 2, 3, 5, 8, 13]}), Periods(shelf, 2)]
        for seen in shelf.run(ends, seed=1):
            for name, point, tally in (row for observer in observers for row in observer(seen)):
                sums[f"{name} {point}"] += tally.total
                sums[f"{name} {point} observations"] += tally.observations
        return sums

    assert tallied(range(1, 301)) == pytest.approx(tallied([300]))


@pytest.mark.parametrize("supply", [2, 10])
def test_little_of_the_past_is_kept_even_in_a_busy_period_that_never_ends(supply):
    shelf = Shelf(supply, 2, 6, 2)
    periods = Periods(shelf, 2)
    for seen in shelf.run(range(50, 2001, 50), seed=1):
        list(periods(seen))
    assert len(pickle.dumps(periods)) < 2000


def test_the_atom_of_the_busy_period_survives_a_threshold_that_no_float_holds():
    _, at_threshold, _ = simulate(BloodBank(2, 2, 2, "0.1"), 10_000, quantities=["busy-cdf"])
    assert at_threshold.point == {"at": "0.1"} and at_threshold.covers
