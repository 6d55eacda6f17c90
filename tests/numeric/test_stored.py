"""The files in `stored/` were written or read by commit 9704b9f, and `batches.*` by 0f3c2f4. They never change."""

import csv
import json
from pathlib import Path

import pytest

from numeric import BloodBank, InputError, InputWarning, compare, write_reference
from proofs_check.auditing.catalogue import catalogue

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*ignored the column '(note|time)'")

STORED = Path(__file__).with_name("stored")


def content(path):
    text = path.read_text(encoding="utf-8")
    rows = json.loads(text)["values"] if path.suffix == ".json" else csv.DictReader(text.splitlines())
    return [{name: cell for name, cell in row.items() if cell and name not in ("tags", "error")} for row in rows]


@pytest.mark.parametrize(
    ("name", "rows"), [("crossed.csv", 12), ("crossed.json", 12), ("batches.csv", 6), ("batches.json", 6)]
)
def test_reference_values_pass_at_every_digit(name, rows):
    grade = compare(STORED / name, 20)
    assert (grade.passed, len(grade.rows)) == (True, rows)


@pytest.mark.parametrize(
    ("grid", "output"),
    [
        ("grid.toml", "crossed.csv"),
        ("grid.csv", "listed.json"),
        ("listed.csv",) * 2,
        ("listed.json",) * 2,
        ("batches.toml", "batches.json"),
        ("batches.json", "batches.csv"),
    ],
)
def test_grids_give_the_values_that_they_gave(grid, output, tmp_path):
    write_reference(tmp_path / output, STORED / grid, 20)
    assert content(tmp_path / output) == content(STORED / output)
    heads = [path.read_text(encoding="utf-8").splitlines()[:3] for path in (tmp_path / output, STORED / output)]
    assert heads[0] == heads[1]  # The columns, or the format's version.


@pytest.mark.parametrize("header", ["batch", "Batch size", "batch_id"])
def test_a_column_that_numbers_the_runs_is_still_ignored(header, tmp_path):
    path = tmp_path / "runs.csv"
    rows = f"{header},time,quantity,supply,demand,threshold,value\n" + "{},12:30,transferred,1,1,1,0.5\n" * 2
    path.write_text(rows.format(1, 2))
    with pytest.warns(InputWarning) as notes:
        assert compare(path).passed
    assert f"ignored the columns '{header}', 'time'" in str(notes[-1].message)
    assert ("one unit" in str(notes[0].message)) == (header != "batch_id")
    for law in ("2:1", "Geometric(2)"):  # One law, however spelt, makes it a column of laws or a slip for one.
        path.write_text(rows.format(1, law))
        with pytest.raises(InputError, match="batch"):
            compare(path)


def test_a_risk_curve_gives_the_risk_that_it_gave():
    assert str(BloodBank(2, 2, 40, 4).risk(STORED / "risk.csv")) == "0.021335545420921896408"


def test_a_claims_file_opens_whole():
    assert {"busy-share", "a-guess"} <= set(catalogue(STORED / "claims.py"))
