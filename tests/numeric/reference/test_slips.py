"""The faulty programs are typed from the paper, in doubles."""

from math import exp

import pandas
import pytest

from numeric import BloodBank, compare

FIFO = {"demand": 2, "shelf_life": 4, "threshold": "fifo"}


def causes(rows, digits=12):
    return {cause.tag: cause.failed for cause in compare(rows, digits).likely_causes()}


def outdate(lam, mu=2, gamma=4):
    return (lam - mu) / (lam - mu * exp((mu - lam) * gamma))


@pytest.mark.parametrize(
    ("tag", "program"),
    [
        ("rates-exchanged", lambda lam: outdate(2, lam)),
        ("percentage", lambda lam: 100 * outdate(lam)),
        ("percentage", lambda lam: outdate(lam) / 100),
        ("complement", lambda lam: 1 - outdate(lam)),
    ],
)
def test_a_slip_is_blamed_for_its_own_value_and_no_other(tag, program):
    rows = [FIFO | {"supply": lam, "outdate": program(lam)} for lam in (1.5, 2.5)]
    assert causes(rows) == causes([row | {"outdate": f"{row['outdate']:.4g}"} for row in rows]) == {tag: 2}
    assert causes([row | {"outdate": row["outdate"] * 1.001} for row in rows]) == {}


def test_gamma_in_place_of_gamma_minus_the_threshold():
    bank = BloodBank(2.5, 2, 4, 1)
    as_in_28 = [float(bank.transferred()) * float(bank.stage2_survival(time)) for time in (4 - 1, 4)]
    right, wrong = ([FIFO | {"supply": 2.5, "threshold": 1, "outdate": value}] for value in as_in_28)
    assert compare(right).passed and causes(wrong) == {"whole-shelf-life": 1}


def test_a_slip_that_gives_no_value_or_a_bare_0_or_1_is_not_blamed():
    assert causes([{"supply": 1, "demand": 2, "threshold": 1, "stage2-mean": 7.25}]) == {}
    assert causes([FIFO | {"supply": 2, "at": at, "age-cdf": value} for at, value in ((0, 1), (4, 0))]) == {}


TAIL = [FIFO | {"supply": lam, "shelf_life": 40, "outdate": outdate(lam, gamma=40)} for lam in (1.25, 2.25, 2.5)]


@pytest.mark.parametrize(
    "write",
    [
        lambda frame: frame.to_json(),
        lambda frame: frame.to_csv(float_format="%.8f"),
        lambda frame: frame.round(7).to_csv(),
    ],
)
def test_a_value_that_its_writer_rounded_to_0_is_short(write, tmp_path):
    (tmp_path / "results").write_text(write(pandas.DataFrame(TAIL)))
    assert causes(tmp_path / "results", 5) == {"too-few-digits": 1}


@pytest.mark.parametrize("zero", [0.0, "0.000000e+00", "0.000000000000000000"])
def test_a_0_among_full_doubles_is_the_far_tail(zero):
    assert causes([TAIL[0] | {"outdate": zero}, *TAIL[1:]]) == {"far-tail": 1}
