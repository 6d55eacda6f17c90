"""A cause is named only if it was tested. The faulty programs here are typed from the paper, in doubles."""

import json
from cmath import exp, sqrt
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy
import pandas
import pytest

from numeric import BloodBank, InputError, compare
from proofs_check import MISPRINTS

FIFO = {"quantity": "outdate", "demand": 2, "shelf_life": 40, "threshold": "fifo"}


def causes(rows, digits=12):
    return {cause.tag: cause.failed for cause in compare(rows, digits, suspects=MISPRINTS).likely_causes()}


def fifo_outdate(lam):
    return FIFO | {"supply": lam, "value": (lam - 2) / (lam - 2 * exp(80 - 40 * lam).real) if lam != 2 else "nan"}


def program(name, lam, mu, T, theta, k, eq14=False, eq52=False):
    """(13), (14), Lemma 1 and (23); then Lemma 2's recursion on a long queue, which is slow but needs no theorem."""
    s = lam + mu + theta
    a1, a2 = ((theta + mu - lam + sign * sqrt(s * s - 4 * lam * mu)) / 2 for sign in (1, -1))
    first, second = (lam + a1) * exp(-a2 * T), (lam + a2) * exp(-a1 * T)
    g = (exp(-a1 * T) * first - exp(-a2 * T) * second) / (first - second)
    h = (exp(-a2 * T) - exp(-a1 * T)) * (lam + a1) * (lam + a2) / lam
    h /= first - (lam + a1) * exp(-a1 * T) if eq14 else first - second
    rest1, rest2 = 1 - exp(-(lam + a1) * T), 1 - exp(-(lam + a2) * T)
    G = lam * (exp(-a2 * T) * rest1 - exp(-a1 * T) * rest2) / (first - second)
    H = exp(-lam * T) + ((lam + a1) * rest2 - (lam + a2) * rest1) / (first - second)
    if name in ("upcross-lt", "busy-lt"):
        return h + (g * H / (1 - G) if name == "busy-lt" else 0)
    n = numpy.arange(80)
    busy, issued = numpy.append(h, g * H * G ** n[:-1]), (mu / s) ** (n + 1)
    remaining = numpy.ones(80)
    if eq52:  # The first step is (52) itself.
        remaining, k = issued + lam / (lam + mu) * (1 - issued) * busy.sum(), k - 1
    for _ in range(k if name == "modified-lt" else 80):
        after_busy = [busy[: 80 - ahead] @ remaining[ahead:] for ahead in n]
        remaining = issued + numpy.convolve(lam / s * (mu / s) ** n, after_busy)[:80]
    return H * G**n @ remaining


def results(name, theta, k=1, **misprints):
    point = {"quantity": name, "supply": 2.5, "demand": 2, "threshold": 1, "at": 1, "theta": theta, "k": k}
    return [point | {"value": program(name, 2.5, 2, 1, theta, k, **misprints)}]


@pytest.mark.parametrize("value", ["0.059384556", "0.0593845", "5.93846e-2", "5.93845546E-02"])
def test_a_right_but_short_value_is_called_short(value):
    assert causes([FIFO | {"supply": 2, "threshold": 4, "value": value}]) == {"too-few-digits": 1}


def test_a_wrong_short_value_is_not():
    assert causes([FIFO | {"supply": 2, "threshold": 4, "value": "0.0596"}]) == {}


def test_a_hard_case_is_blamed_only_if_the_rows_without_it_pass():
    hard, easy = [fifo_outdate(2), fifo_outdate(2 + 2**-30)], [fifo_outdate(2.25), fifo_outdate(3)]
    assert causes(hard + easy) == {"equal-rates": 1, "near-equal-rates": 1}
    assert causes(hard) == {}
    assert causes([*hard, *easy, fifo_outdate(4) | {"value": 0.7}]) == {}
    assert causes([*hard, {"quantity": "idle-lt", "supply": 1, "theta": 1, "value": 0.5}]) == {}


@pytest.mark.parametrize("theta", [1, 0.5 + 2j])
@pytest.mark.parametrize("name", ["upcross-lt", "busy-lt", "modified-lt", "stage2-lt"])
def test_equation_14_is_blamed_for_its_own_value_and_no_other(name, theta):
    assert compare(results(name, theta, 3), 10).passed
    (row,) = results(name, theta, 3, eq14=True)
    assert causes([row]) == {"misprint-eq14": 1}
    assert causes([row | {"value": row["value"] * 1.001}]) == {}
    assert not list(compare([row]).likely_causes())


def test_equation_52_is_blamed_alone_or_with_14():
    assert causes(results("modified-lt", 1, eq52=True)) == {"misprint-eq52": 1}
    assert causes(results("modified-lt", 1, eq14=True, eq52=True)) == {"misprint-eq14-and-eq52": 1}


def test_equation_22_may_take_its_denominator_from_either_formula():
    (row,) = results("upcross-lt", 1, k=0, eq14=True)
    totals = [program("upcross-lt", 2.5, 2, 1, 0, 0, eq14=copied) for copied in (False, True)]
    rows = [row | {"quantity": "busy-given-lt", "value": row["value"] / total} for total in totals]
    assert causes([*rows, row | {"quantity": "busy-outdates-pmf", "value": totals[1]}]) == {"misprint-eq14": 3}


@pytest.mark.parametrize("odd", [{"threshold": 0}, {"theta": 0, "supply": 2}, {"theta": -0.5, "supply": 0.5}])
def test_a_misprint_that_is_undefined_at_a_point_is_not_blamed(odd):
    point = {"supply": 1, "demand": 2, "threshold": 1, "theta": 1, "k": 0, "at": 0, **odd}
    assert causes([point | {"busy-lt": 7.25, "stage2-lt": 7.25, "busy-given-lt": 7.25}]) == {}


@pytest.mark.parametrize("digits", [250, 2000])
def test_an_exact_fraction_has_every_digit(digits):
    rows = [{"supply": 1, "theta": theta, "idle-lt": value} for theta, value in ((2, "1/3"), ("2+3j", "1/6-1/6j"))]
    assert compare(rows, digits).passed
    assert not compare([rows[0] | {"idle-lt": Fraction(1, 3) + Fraction(1, 10**240)}], digits).passed


def test_a_table_in_memory_is_graded_and_comes_back_as_one():
    frame = pandas.DataFrame({"supply": [1.125, 1], "theta": [1.125, 2], "idleLt": [0.5, 0.3]})
    for table in (frame, frame.set_index("supply"), frame.to_dict("records"), frame.to_dict("list")):
        found = pandas.DataFrame(compare(table))
        assert list(found.passed) == [True, False]
        assert (list(found.supply), list(found.relative_error)) == (["1.125", "1"], [0, 0.1])
    with pytest.raises(InputError, match="the table, row 2: supply"):
        compare(frame.assign(supply=[1, -1]))
    with pytest.raises(InputError, match="list of dicts"):
        compare([1, 2])


def test_numbers_in_memory_keep_their_digits():
    with mpmath.workdps(45):
        third = mpmath.mpf(1) / 3
    values = third, BloodBank(1).idle_lt(2, 45), Fraction(1, 3)
    assert compare([{"supply": 1, "theta": 2, "idle-lt": value} for value in values], 40).passed


def test_the_command_shows_both_values_and_tells_text_from_error(cli, tmp_path):
    def run(rows, *options, status):
        Path(tmp_path, "f.csv").write_text("supply,theta,idle-lt,note\n" + rows)
        return cli("compare", "f.csv", *options, status=status)

    done = run("1,1,0.5,\n", status=0)
    assert "Worst" not in done.stdout and "note: f.csv: ignored the column 'note'" in done.stderr
    rows = "1,1,0.5,\n1,2,0.3433,\n1,2,a third,\n"
    printed = run(rows, status=1).stdout
    assert "yours      0.3433\n  reference  0.3333333333" in printed
    assert "1 of 3 rows have fewer than 12 correct digits; 1 of 3 rows have a result that cannot be read." in printed
    document = json.loads(run(rows, "--json", status=1).stdout)
    assert (document["failed"], document["worst_lines"], len(document["rows"])) == (2, [4, 3], 3)
    assert document["by_quantity"][0]["median_digits"] == 1
