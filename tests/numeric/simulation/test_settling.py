import numpy as np
import pytest
from scipy.linalg import eigvalsh_tridiagonal

from numeric.simulation.settling import settling
from numeric.simulation.shelf import Shelf


@pytest.mark.parametrize("supply", [45, 49.5, 50, 50.5, 55])
def test_the_memory_is_the_relaxation_time_of_a_queue_with_as_much_room(supply):
    demand, life = 50, 10
    room = round(supply * life)
    leaving = np.array([supply, *[supply + demand] * (room - 1), demand])
    gap = eigvalsh_tridiagonal(leaving, np.full(room, (supply * demand) ** 0.5))[1]
    assert settling(Shelf(supply, demand, life, life)).memory - life / 2 == pytest.approx(1 / gap, rel=0.01)


def test_a_surplus_is_given_time_to_fill_the_shelf():
    assert settling(Shelf(550, 500, 42, 42)).warm_up > 550 * 42 / 50


def test_only_the_part_of_the_shelf_that_is_fifo_is_slow():
    def events(**policy):
        return settling(Shelf(50, 50, 42, **policy)).events

    assert events(threshold=0) < events(threshold=4) == events(threshold=0, reserve=4) < events(threshold=42) / 50
    assert events(threshold=0, rule=min) == events(threshold=42)


def test_a_shelf_with_a_surplus_of_old_units_may_be_balanced_in_stage_1():
    mixed = Shelf(100, 50, 42, 14, head_starts={0.0: 0.5, 20.0: 0.5})
    assert settling(mixed).memory >= settling(Shelf(50, 50, 42, 14)).memory
