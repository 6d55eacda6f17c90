import csv
import json

import jsonschema
import pytest

from numeric import BloodBank, InputError, compare, write_reference
from numeric.reference.formats import SCHEMA

pytestmark = pytest.mark.filterwarnings("error")
AXES = 'supply = 2\ndemand = 2\nshelf_life = 40\nthreshold = "lifo"\nat = 0.05\n'
LAW = "1:0.3,2:0.6,4:0.1"
BATCH_AXES = 'quantity = ["outdate", "age-cdf"]\nsupply = 2.2\ndemand = 2\nshelf_life = 6\nthreshold = 2\nat = 3\n'


def written(tmp_path, grid, name="out.json"):
    (tmp_path / "grid.toml").write_text(AXES + grid)
    write_reference(tmp_path / name, tmp_path / "grid.toml", 14)
    text = (tmp_path / name).read_text()
    return json.loads(text) if name.endswith("json") else text


def test_only_a_file_with_a_reserve_has_the_third_format(tmp_path):
    schema = json.loads(SCHEMA.read_text(encoding="utf-8"))
    plain = written(tmp_path, 'quantity = "loss"')
    assert plain["format_version"] == 1 and plain == written(tmp_path, 'quantity = "loss"\nreserve = 0.0')
    assert "reserve" not in written(tmp_path, 'quantity = "loss"\nreserve = 0', "out.csv")
    document = written(tmp_path, 'quantity = "loss"\nreserve = [0, 7]\nbatch = ["none", "geometric:2"]')
    assert document["format_version"] == 3
    jsonschema.validate(document, schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(document | {"format_version": 2}, schema)


@pytest.mark.parametrize("name", ["out.csv", "out.json"])
def test_a_reserve_comes_back_through_the_grader(name, tmp_path):
    written(tmp_path, 'quantity = ["loss", "mean-age"]\nreserve = [0, 7]', name)
    grade = compare(tmp_path / name, 14)
    # From the formula for the reserve, evaluated apart from this code and checked by a simulation.
    expected = ["0.035194969542737", "6.2894632982464"]
    assert grade.passed and [row.value for row in grade.rows if row.point.get("reserve") == "7"] == expected


def test_a_quantity_that_knows_no_reserve_is_not_computed_without_it(tmp_path):
    (row,) = written(tmp_path, 'quantity = "stage2-cdf"\nreserve = 7')["values"]
    assert (row["value"], row["error"]) == (None, "stage2-cdf is not known under a reserve")
    with pytest.raises(InputError, match="value 1: stage2-cdf is not known under a reserve"):
        compare(tmp_path / "out.json")


def test_the_bound_is_crossed_with_no_policy(tmp_path):
    document = written(tmp_path, 'quantity = "least-mean-age"\nreserve = [0, 7]')
    (row,) = document["values"]
    assert (document["format_version"], round(float(row["value"]), 2)) == (1, 3.09)
    assert not row.keys() & {"reserve", "threshold", "shelf_life"}


def outdate(batch=None):
    return str(BloodBank("2.2", 2, 6, 2, batch=batch).outdate())


def document_of(tmp_path, grid, suffix):
    (tmp_path / "grid.toml").write_text(grid)
    write_reference(tmp_path / f"out.{suffix}", tmp_path / "grid.toml", 20)
    text = (tmp_path / f"out.{suffix}").read_text()
    return json.loads(text) if suffix == "json" else {"values": list(csv.DictReader(text.splitlines()))}


@pytest.mark.parametrize("suffix", ["csv", "json"])
def test_laws_are_an_axis_and_come_back_through_the_grader(tmp_path, suffix):
    grid = BATCH_AXES + 'batch = ["none", "Geometric: 5/2", {4 = 0.1, 1 = 0.3, 2 = "3/5"}]'
    rows = document_of(tmp_path, grid, suffix)["values"]
    expected = [(law, outdate(law)) for law in (None, "geometric:2.5", LAW)]
    assert [(row.get("batch") or None, row["value"]) for row in rows[:3]] == expected
    assert compare(tmp_path / f"out.{suffix}", 20).passed
    write_reference(tmp_path / f"again.{suffix}", tmp_path / f"out.{suffix}", 20)
    assert (tmp_path / f"again.{suffix}").read_bytes() == (tmp_path / f"out.{suffix}").read_bytes()


def test_only_a_file_with_batches_has_the_second_format(tmp_path):
    schema = json.loads(SCHEMA.read_text(encoding="utf-8"))
    assert document_of(tmp_path, BATCH_AXES + 'batch = "1:1"', "json") == document_of(tmp_path, BATCH_AXES, "json")
    assert document_of(tmp_path, BATCH_AXES, "json")["format_version"] == 1
    assert "batch" not in document_of(tmp_path, BATCH_AXES, "csv")["values"][0]
    document = document_of(tmp_path, BATCH_AXES + f'batch = "{LAW}"', "json")
    jsonschema.validate(document, schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(document | {"format_version": 1}, schema)


def test_a_quantity_of_single_units_gets_no_value_under_a_batch(tmp_path):
    (row,) = document_of(tmp_path, 'quantity = "idle-lt"\nsupply = 1\ntheta = 1\nbatch = "2:1"', "json")["values"]
    assert row["value"] is None and "single units only" in row["error"]
    with pytest.raises(InputError, match=r"row 1: idle-lt is known for single units only"):
        compare([{"supply": 1, "theta": 1, "batch": "2:1", "idle-lt": 0.5}])
