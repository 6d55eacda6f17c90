"""What was released keeps working. The files in `stored/` never change.

`batches.*` and `results.pickle` were written by commit 0f3c2f4, and `names.txt` lists its modules, each with its public
functions and classes. The rest were written or read by 9704b9f.
"""

import csv
import json
import pickle
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pandas
import pytest

import derivations
from numeric import QUANTITIES, BloodBank, InputError, InputWarning, compare, frontier, write_reference
from numeric.measures.batches.orders import Finite
from proofs_check.auditing.catalogue import catalogue

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*ignored the column '(note|time)'")

STORED = Path(__file__).with_name("stored")
WITHDRAWN = {
    "numeric.simulation.observations": ["of_units", "of_periods"],
    "numeric.simulation.shelf": ["History", "run"],
}
"""They held the whole of a run in memory, which a simulation does not do."""


def test_every_module_function_and_class_is_found_under_its_path():
    lacking = {}
    for line in (STORED / "names.txt").read_text(encoding="utf-8").splitlines():
        path, *names = line.split()
        module = import_module(path)
        if absent := [name for name in names if not hasattr(module, name)]:
            lacking[path] = absent
    assert lacking == WITHDRAWN
    assert import_module("numeric.batches.orders").Finite is Finite


def test_the_functions_that_remain_for_their_callers_still_work():
    from numeric.laplace.inversion import invert

    from numeric.files.records import records_of_columns
    from numeric.reference.grading import graded
    from numeric.reference.points import Table

    columns = {"supply": [1, 1], "theta": [1, 3], "idle-lt": [0.5, 0.3]}
    rows = list(records_of_columns(columns))
    assert rows == pandas.DataFrame(columns).to_dict("records")
    assert [row.passed for row in graded(Table(rows, True), 12, (), None)] == [True, False]
    assert str(invert(transform=1 / derivations.theta**2, at="0.25", digits=3)) == "0.250"


def test_an_old_path_is_not_loaded_until_it_is_asked_for():
    script = "import sys, numeric; print(set(numeric.MOVED) & set(sys.modules), numeric.certified.policy.Policy)"
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed == "set() <class 'numeric.measures.policy.Policy'>\n"


@pytest.fixture(scope="module")
def pickled():
    return pickle.loads((STORED / "results.pickle").read_bytes())


def test_pickled_banks_and_values_are_those_of_today(pickled):
    bank = BloodBank(2, 2, 10, 4)
    for name, batch in {"bank": None, "finite": "1:0.5,3:0.5", "geometric": "geometric:2"}.items():
        fresh = bank.replace(batch=batch)
        assert (pickled[name], repr(pickled[name]), pickled[name].loss()) == (fresh, repr(fresh), fresh.loss())
    assert (repr(pickled["result"]), pickled["sum"]) == (repr(bank.outdate()), 1 - bank.outdate())
    assert pickled["transform"](1) == bank.transform("busy")(1)
    assert pickled["expression"].dummy_eq(derivations.expression("stage2-cdf"))
    assert (pickled["quantity"].inputs, pickled["quantity"].reserves) == (QUANTITIES["outdate"].inputs, False)
    assert (type(pickled["error"]), type(pickled["warning"])) == (InputError, InputWarning)


def test_pickled_tables_open_whole(pickled):
    bank = BloodBank(2, 2, 10, 4)
    assert pickled["convergence"] == bank.convergence(k=2)
    for name, cap in {"frontier": "0.001", "best": "0.1"}.items():
        old, fresh = pickled[name], frontier(bank, max_loss=cap, steps=1)
        assert (old.all_rows(), old.best, old.shortfall, old.gap) == (list(fresh), fresh.best, fresh.shortfall, None)
    table = pandas.DataFrame(pickled["estimates"])
    assert table.settled.all() and table.covers.all() and table.exact[0] == bank.loss(10)
    assert pickled["grade"] == compare([{"supply": 1, "theta": 2, "idle-lt": 0.3}])
    assert (pickled["sweep"].points, pickled["sweep"].failed) == (1, 0)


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
