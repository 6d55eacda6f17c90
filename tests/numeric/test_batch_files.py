import csv
import json

import jsonschema
import pandas as pd
import pytest

from numeric import BloodBank, InputError, InputWarning, compare, write_reference
from numeric.reference.formats import SCHEMA

LAW = "1:0.3,2:0.6,4:0.1"
AXES = 'quantity = ["outdate", "age-cdf"]\nsupply = 2.2\ndemand = 2\nshelf_life = 6\nthreshold = 2\nat = 3\n'
ROW = {"quantity": "outdate", "supply": 2.2, "demand": 2, "shelf_life": 6, "threshold": 2}


def outdate(batch=None):
    return str(BloodBank("2.2", 2, 6, 2, batch=batch).outdate())


def written(tmp_path, grid, suffix):
    (tmp_path / "grid.toml").write_text(grid)
    write_reference(tmp_path / f"out.{suffix}", tmp_path / "grid.toml", 20)
    text = (tmp_path / f"out.{suffix}").read_text()
    return json.loads(text) if suffix == "json" else {"values": list(csv.DictReader(text.splitlines()))}


@pytest.mark.parametrize("suffix", ["csv", "json"])
def test_laws_are_an_axis_and_come_back_through_the_grader(tmp_path, suffix):
    grid = AXES + 'batch = ["none", "Geometric: 5/2", {4 = 0.1, 1 = 0.3, 2 = "3/5"}]'
    rows = written(tmp_path, grid, suffix)["values"]
    expected = [(law, outdate(law)) for law in (None, "geometric:2.5", LAW)]
    assert [(row.get("batch") or None, row["value"]) for row in rows[:3]] == expected
    assert compare(tmp_path / f"out.{suffix}", 20).passed
    write_reference(tmp_path / f"again.{suffix}", tmp_path / f"out.{suffix}", 20)
    assert (tmp_path / f"again.{suffix}").read_bytes() == (tmp_path / f"out.{suffix}").read_bytes()


def test_only_a_file_with_batches_has_the_second_format(tmp_path):
    schema = json.loads(SCHEMA.read_text(encoding="utf-8"))
    assert written(tmp_path, AXES + 'batch = "1:1"', "json") == written(tmp_path, AXES, "json")
    assert written(tmp_path, AXES, "json")["format_version"] == 1
    assert "batch" not in written(tmp_path, AXES, "csv")["values"][0]
    document = written(tmp_path, AXES + f'batch = "{LAW}"', "json")
    jsonschema.validate(document, schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(document | {"format_version": 1}, schema)


def test_a_quantity_of_single_units_gets_no_value_under_a_batch(tmp_path):
    (row,) = written(tmp_path, 'quantity = "idle-lt"\nsupply = 1\ntheta = 1\nbatch = "2:1"', "json")["values"]
    assert row["value"] is None and "single units only" in row["error"]
    with pytest.raises(InputError, match=r"row 1: idle-lt is known for single units only"):
        compare([{"supply": 1, "theta": 1, "batch": "2:1", "idle-lt": 0.5}])


@pytest.mark.parametrize("header", ["batch", "Batch size", "order_sizes"])
def test_a_program_that_ignores_the_batch_fails(header):
    rows = [ROW | {header: law, "value": value} for law in (LAW, None) for value in (outdate(LAW), outdate())]
    for table in (rows, pd.DataFrame(rows)):
        assert [row.passed for row in compare(table).rows] == [True, False, False, True]


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        ("batch", LAW, "cells under a header"),
        ("batch", "2:1:1", "batch must be"),
        ("btach", "2:1", "did you mean 'batch'"),
    ],
)
def test_a_law_that_is_in_doubt_is_refused(tmp_path, header, cell, cause):
    row = ROW | {header: cell, "value": outdate()}
    (tmp_path / "in.csv").write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}\n")
    with pytest.raises(InputError, match=cause):
        compare(tmp_path / "in.csv")


@pytest.mark.parametrize("header", ["match", "batch_id"])
def test_a_column_that_only_looks_like_it_is_still_passed_over(header):
    with pytest.warns(InputWarning, match=header):
        assert compare([ROW | {header: 7, "value": outdate()}]).passed
