import csv
import json
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from random import Random

import jsonschema
import pytest
from distributed import LocalCluster

from numeric import QUANTITIES, InputError, compare, write_reference
from numeric.reference.computing import computed
from numeric.reference.curated import default_points
from numeric.reference.formats import SCHEMA
from numeric.reference.tags import MEANINGS

SHIPPED = Path(__file__).parents[2] / "reference"
GRID = """
quantity = ["outdate", "age-cdf"]
lambda = {from = 1.9, to = 2.1, step = 0.1}
demand = 2
shelf_life = 10
threshold = ["lifo", 0.5, 4, "fifo"]
at = {from = 1, to = 9, step = 1}
"""


def shipped():
    return json.loads((SHIPPED / "values.json").read_text(encoding="utf-8"))


def rows_of(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def grid(tmp_path):
    (tmp_path / "grid.toml").write_text(GRID)
    return tmp_path / "grid.toml"


def test_the_shipped_set_is_the_default_one_and_follows_its_schema():
    values = shipped()["values"]
    jsonschema.validate(shipped(), json.loads(SCHEMA.read_text(encoding="utf-8")))
    assert [
        {k: v for k, v in entry.items() if k not in ("value", "certified", "tags")} for entry in values
    ] == default_points()
    assert [row["value"].strip("()") for row in rows_of(SHIPPED / "values.csv")] == [entry["value"] for entry in values]
    assert {entry["quantity"] for entry in values} == set(QUANTITIES)
    assert {tag for entry in values for tag in entry["tags"]} == set(MEANINGS)
    assert sum(path.stat().st_size for path in SHIPPED.iterdir()) < 10**6


def test_a_sample_of_the_shipped_set_regenerates():
    sample = Random(3).sample(list(zip(default_points(), shipped()["values"], strict=True)), 90)
    assert list(computed([(point, 50) for point, _ in sample], len(sample))) == [entry for _, entry in sample]


def test_the_shipped_set_is_fair_to_doubles():
    for entry in shipped()["values"]:
        assert all(abs(Decimal(part).adjusted()) < 300 for part in [entry["value"]] if "j" not in part)
        supply = Fraction(entry["supply"])
        assert supply == Fraction(float(supply)) or supply / Fraction(entry["demand"]) in (
            Fraction("0.98"),
            Fraction("1.02"),
        )


def test_axes_are_crossed_exactly_and_only_where_they_matter(grid, tmp_path):
    assert write_reference(tmp_path / "out.csv", grid, 10).points == 3 * 4 * (1 + 9)
    wanted = {"quantity": "outdate", "supply": "2", "threshold": "fifo"}
    assert [row["value"] for row in rows_of(tmp_path / "out.csv") if wanted.items() <= row.items()] == ["0.04761904762"]


@pytest.mark.parametrize("suffix", ["csv", "json"])
def test_what_is_written_passes_its_own_grader_at_every_digit(grid, tmp_path, suffix):
    write_reference(tmp_path / f"out.{suffix}", grid, 30)
    assert compare(tmp_path / f"out.{suffix}", 30).passed
    assert not compare(tmp_path / f"out.{suffix}", 33).passed


def test_a_cluster_and_any_number_of_workers_write_the_same_bytes(grid, tmp_path):
    write_reference(tmp_path / "one.json", grid, workers=1)
    write_reference(tmp_path / "two.json", grid, workers=2)
    with LocalCluster(n_workers=2, threads_per_worker=2, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        write_reference(tmp_path / "dask.json", grid, scheduler=cluster.scheduler_address)
    assert len({(tmp_path / f"{name}.json").read_bytes() for name in ("one", "two", "dask")}) == 1


def test_an_interrupted_sweep_resumes_with_nothing_lost(grid, tmp_path):
    def interrupt(done, total):
        if done == 70:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_reference(tmp_path / "out.json", grid, progress=interrupt)
    (journal,) = tmp_path.glob("*.partial")
    with journal.open("ab") as file:
        file.write(b'{"quantity": "torn')
    assert write_reference(tmp_path / "out.json", grid, digits=20).resumed == 0
    assert write_reference(tmp_path / "out.json", grid).resumed == 70
    write_reference(tmp_path / "whole.json", grid)
    assert (tmp_path / "out.json").read_bytes() == (tmp_path / "whole.json").read_bytes()
    assert not journal.exists()


def test_a_failing_point_sinks_nothing_and_its_text_is_no_formula(tmp_path):
    (tmp_path / "grid.csv").write_text(
        'quantity,supply,theta\n=1+1,@A1,"x;=2"\nidle-lt,-2+A1,1\nidle-lt,1,-2+1j\nidle-lt,1,-3\n'
    )
    sweep = write_reference(tmp_path / "out.csv", tmp_path / "grid.csv", 2)
    rows = rows_of(tmp_path / "out.csv")
    assert (sweep.points, sweep.failed) == (4, 2)
    assert [row["value"] for row in rows] == ["", "", "(-0.50-0.50j)", "-0.50"]
    assert [rows[0]["quantity"], rows[0]["supply"], rows[0]["theta"], rows[1]["supply"]] == [
        "'=1+1",
        "'@A1",
        "x;'=2",
        "'-2+A1",
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("quantity = [", "grid.toml"),
        (GRID + "suply = 1", "did you mean 'supply'"),
        (GRID.replace("step = 1}", "step = 1e-9}"), "limit"),
    ],
    ids=range(3),
)
def test_a_bad_grid_is_refused_before_anything_is_written(grid, text, message):
    grid.write_text(text)
    with pytest.raises(InputError, match=message):
        write_reference(grid.with_name("out.csv"), grid)
    assert list(grid.parent.iterdir()) == [grid]


def test_a_later_format_is_refused(tmp_path):
    (tmp_path / "new.json").write_text(json.dumps({"format_version": 4, "values": []}))
    with pytest.raises(InputError, match="version 4"):
        compare(tmp_path / "new.json")


def test_correct_digits_are_counted_and_no_row_is_skipped(tmp_path):
    results = {"0.333333": 6, "0.333334": 5, "0.33": 2, "-0.333": 0, "0": 0, "1e-400": 0, "0.3333+0.001j": 2}
    results |= dict.fromkeys(["NaN", "Inf", "-inf", "", "NA", "#DIV/0!", "1e99999999999999999999"], 0)
    (tmp_path / "mine.csv").write_text("quantity,supply,theta,value\n" + "".join(f"idle-lt,1,2,{r}\n" for r in results))
    grade = compare(tmp_path / "mine.csv", 6)
    assert [row.correct_digits for row in grade.rows] == list(results.values())
    assert len(grade.failed) == len(results) - 1
    assert grade.rows[2].relative_error == "1.0e-2"
    assert [(cause.tag, cause.failed) for cause in grade.likely_causes()] == [("too-few-digits", 1)]
