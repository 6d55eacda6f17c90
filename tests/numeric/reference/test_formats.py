import json

import jsonschema
import pytest

from numeric import InputError, compare, write_reference
from numeric.reference.formats import SCHEMA

pytestmark = pytest.mark.filterwarnings("error")

AXES = 'supply = 2\ndemand = 2\nshelf_life = 40\nthreshold = "lifo"\nat = 0.05\n'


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
