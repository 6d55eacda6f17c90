import csv

import openpyxl
import pandas
import pytest

from numeric import BloodBank, compare, write_reference

pytestmark = pytest.mark.filterwarnings("error")

# Under FIFO at equal rates the time on the shelf is uniform, so the mean in whole days is 2.5 plus the initial age.
FIFO = {"demand": 2, "supply": 2, "shelf_life": 4, "threshold": "fifo"}


def test_a_grid_keeps_the_batch_of_each_row_of_a_merge(tmp_path):
    rows = [FIFO | {"batch": law, "threshold": T} for law in ("geometric:2", "2:1") for T in (1, 2, 3)]
    pandas.DataFrame(rows).set_index(["batch", "threshold"]).to_excel(tmp_path / "grid.xlsx")
    write_reference(tmp_path / "out.csv", tmp_path / "grid.xlsx", 20, quantity="outdate")
    found = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
    assert [row["value"] for row in found] == [str(BloodBank(**row).outdate(20)) for row in rows]


def test_results_keep_a_merged_initial_age(tmp_path):
    rows = [
        FIFO | {"initial_age": age, "supply": r, "demand": r, "mean_age_days": age + 2.5}
        for age in (2, 10)
        for r in (1, 3)
    ]
    pandas.DataFrame(rows).set_index(["shelf_life", "initial_age", "supply"]).to_excel(tmp_path / "f.xlsx")
    grade = compare(tmp_path / "f.xlsx")
    assert grade.passed and [row.point["initial_age"] for row in grade.rows] == ["2", "2", "10", "10"]


def test_merges_are_filled_across_too_but_not_in_a_title_or_header(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Results"],
        ["idle-lt", "supply", "theta"],
        [None, "per day", "per day"],
        [0.5, 3],
        [0.5],
        [0.25, 1, 3],
    ):
        book.active.append(row)
    for merged in ("A1:C1", "A2:A3", "B4:C5"):
        book.active.merge_cells(merged)
    book.save(tmp_path / "f.xlsx")
    grade = compare(tmp_path / "f.xlsx")
    assert grade.passed and [row.point["theta"] for row in grade.rows] == ["3", "3", "3"]
