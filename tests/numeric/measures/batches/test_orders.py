from fractions import Fraction
from random import Random

import numpy
import pandas
import pytest

from numeric import BloodBank, InputError
from numeric.measures.batches.orders import read_orders

COUNTED = pandas.Series([1, 2, 3]).value_counts(normalize=True)


@pytest.mark.parametrize(
    "law",
    [
        {1: 1 / 3, 2: 1 / 3, 3: 1 / 3},
        {1: 1 / 3, 2: "1/3", 3: Fraction(1, 3)},
        dict.fromkeys((1, 2, 3), numpy.float32(1 / 3)),
        COUNTED,
        COUNTED.to_dict(),
        COUNTED.astype("float32"),
    ],
    ids=range(6),
)
def test_floats_within_rounding_of_one_are_scaled(law):
    assert str(read_orders(law)) == "1:1/3,2:1/3,3:1/3"


def test_any_counts_divided_by_their_total_are_a_law_that_reads_back():
    random = Random(1)
    for _ in range(50):
        counts = {size: random.randint(1, 999) for size in range(1, random.randint(3, 40))}
        total = sum(counts.values())
        law = read_orders({size: count / total for size, count in counts.items()})
        assert sum(chance for _, chance in law.chances) == 1
        assert all(abs(float(chance) * total / counts[size] - 1) < 1e-15 for size, chance in law.chances)
        assert read_orders(str(law)) == law


@pytest.mark.parametrize(
    "law",
    [
        "1:0.3333333333333333,2:0.6666666666666666",
        {1: "0.3333333333333333", 2: "0.6666666666666666"},
        {1: 0.333333333333, 2: 0.666666666666},
        {1: 1e-20, 2: "1.00000000000000001"},
    ],
    ids=range(4),
)
def test_text_and_coarser_floats_must_add_up(law):
    with pytest.raises(InputError, match="add up to exactly 1"):
        read_orders(law)


def test_a_geometric_law_may_be_a_mapping():
    assert read_orders({"geometric": 2.5}) == read_orders("geometric:5/2")


@pytest.mark.parametrize("batch", ["1:1", {1: 1, 5: 0}, "geometric:1"])
def test_orders_of_one_are_no_batches(batch):
    bank = BloodBank(2, 2, 40, 4, batch=batch)
    assert bank == BloodBank(2, 2, 40, 4)
    assert str(bank.outdate(50)) == "0.059384556118125850039826722051523836900969022839238"


@pytest.mark.parametrize(
    ("batch", "cause"),
    [
        ("1:0.3,2:0.6", "add up to '0.9'"),
        ({1: 0.33, 2: 0.33, 3: 0.33}, "such as 1/3"),
        ("1:0.5,1.0:0.5", "lists 1 twice"),
        ("0:0.5,2:0.5", "at least 1"),
        ("1.5:1", "whole number"),
        ("1:1.5,2:-0.5", "negative"),
        ("1001:1", "limit"),
        ("geometric:0.5", "from 1"),
        ("geometric:x", "number"),
        ("poisson:2", "must be geometric:2.5, or"),
        ("", "must be geometric"),
        (2, "must be geometric"),
        ([0.5, 0.5], "must be geometric"),
    ],
)
def test_a_bad_law_is_refused(batch, cause):
    with pytest.raises(InputError, match=cause):
        BloodBank(batch=batch)
