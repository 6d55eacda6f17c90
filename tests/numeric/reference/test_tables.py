import json

import pandas
import pandas as pd
import pytest

from numeric import BloodBank, InputError, InputWarning, compare, write_reference

pytestmark = pytest.mark.filterwarnings("error")
# FIFO at equal rates outdates and loses 1 / (1 + rate * shelf-life), and its mean age is half the shelf-life.
BANK = {"supply": 1, "demand": 1, "shelf_life": 3, "threshold": "fifo"}
WIDE = pandas.DataFrame([BANK | {"outdate": 0.25, "mean_age": 1.5}])
LAW = "1:0.3,2:0.6,4:0.1"
ROW = {"quantity": "outdate", "supply": 2.2, "demand": 2, "shelf_life": 6, "threshold": 2}


def swept(tmp_path, rows):
    write_reference(tmp_path / "out.json", rows, 20, quantity="outdate")
    return json.loads((tmp_path / "out.json").read_text())["values"]


@pytest.mark.parametrize("name", ["variable", "name"])
def test_a_melted_table_names_its_quantities(name):
    grade = compare(WIDE.melt(list(BANK), var_name=name))
    assert grade.passed and [row.point["quantity"] for row in grade.rows] == ["outdate", "mean-age"]
    for table in (WIDE, WIDE.melt(list(BANK), var_name="measure")):
        with pytest.warns(InputWarning, match=f"ignored the column '{name}'"):
            assert compare(table.assign(**{name: "first run"})).passed


@pytest.mark.parametrize(
    ("batch", "law"),
    [({1: 1 / 3, 2: 1 / 3, 3: 1 / 3}, "1:1/3,2:1/3,3:1/3"), ({"2": 1}, "2:1"), ({"geometric": 2.5}, "geometric:2.5")],
)
def test_a_batch_may_be_an_object(batch, law, tmp_path):
    rows = [BANK | {"batch": batch, "outdate": str(BloodBank(**BANK, batch=law).outdate())}]
    (tmp_path / "f.json").write_text(json.dumps(rows))
    for table in (rows, pandas.DataFrame(rows), tmp_path / "f.json"):
        assert [(row.point["batch"], row.passed) for row in compare(table).rows] == [(law, True)]


def test_an_object_that_is_no_law_is_refused_with_its_row():
    with pytest.raises(InputError, match=r"row 1.*add up to '0.9'"):
        compare([BANK | {"batch": {1: 0.4, 2: 0.5}, "outdate": 0.25}])


@pytest.mark.parametrize("header", ["batch size", "orderSizes"])
def test_a_grid_of_batch_sizes_is_refused_with_the_way_to_write_it(header, tmp_path):
    with pytest.raises(InputError, match=f"'{header}' holds '2'.*write 2:1"):
        swept(tmp_path, [BANK | {header: size} for size in (1, 2, 4)])
    assert not list(tmp_path.iterdir())


def test_a_grid_may_still_number_its_runs(tmp_path):
    with pytest.warns(InputWarning):
        assert len(swept(tmp_path, [BANK | {"batch": run} for run in (1, 2)])) == 2


def test_a_grids_own_tags_are_noted_and_ours_are_not(tmp_path):
    assert swept(tmp_path, [BANK | {"tags": "kink far-tail"}])[0]["tags"] == ["equal-rates"]
    with pytest.warns(InputWarning) as notes:
        swept(tmp_path, [BANK | {"tags": "kink baseline"}])
    assert "own tags, such as 'baseline', are not copied" in str(notes[0].message)


@pytest.mark.parametrize(("column", "note"), [({"reserve": "no"}, "ignored the column"), ({"R": 2}, "name it reserve")])
def test_a_column_that_was_never_a_reserve_is_still_passed_over(column, note):
    with pytest.warns(InputWarning) as notes:
        assert compare([BANK | column | {"outdate": 0.25}]).passed
    assert note in str(notes[0].message)


def test_a_near_miss_of_reserve_is_refused(tmp_path):
    with pytest.raises(InputError, match="did you mean 'reserve'"):
        swept(tmp_path, [BANK | {"reserv": 2}])


def outdate(batch=None):
    return str(BloodBank("2.2", 2, 6, 2, batch=batch).outdate())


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


def test_a_wide_table_skips_only_what_a_row_has_no_inputs_for(tmp_path):
    (tmp_path / "f.csv").write_text("λ,μ,γ,T,x,meanAge,age.cdf\n1,1,4,fifo,,2,\n1,1,4,fifo,1,,0.25\n")
    found = [(row.line, row.point["quantity"], row.passed) for row in compare(tmp_path / "f.csv").rows]
    assert found == [(2, "mean-age", True), (3, "mean-age", False), (3, "age-cdf", True)]
