"""Under FIFO at equal rates the time on the shelf is uniform: 1, 2, 3 or 4 days, so 3 to 6 with the initial age."""

import json

import jsonschema
import pytest
import sympy

from numeric import InputError, InputWarning, compare, write_reference
from numeric.reference.formats import SCHEMA

BANK = {"supply": 1, "demand": 1, "shelf_life": 4, "threshold": "fifo", "initial_age": 2}
POINTS = [(0, 0), (10, "0.1")]


@pytest.mark.parametrize(
    ("curve", "risk"), [("linear", "9/84"), (POINTS, "0.045"), (sympy.Symbol("age") ** 2 / 100, "0.215")], ids=range(3)
)
def test_risk_is_graded_under_its_curve(curve, risk):
    assert compare([BANK | {"risk": risk}], 30, risk=curve).passed
    assert not compare([BANK | {"quantity": "Risk", "value": risk}], risk="ramp").passed


def test_a_file_of_risks_records_its_curve(tmp_path):
    write_reference(tmp_path / "out.json", [BANK], 3, quantity="risk", risk=POINTS, workers=1)
    document = json.loads((tmp_path / "out.json").read_text())
    jsonschema.validate(document, json.loads(SCHEMA.read_text(encoding="utf-8")))
    assert (document["format_version"], document["risk_curve"]) == (3, "0:0,10:0.1")
    assert document["values"][0]["value"] == "0.0450"
    assert compare(tmp_path / "out.json", risk=POINTS).passed


def test_a_sweep_does_not_resume_under_another_curve(tmp_path):
    def interrupt(done, total):
        if done:
            raise KeyboardInterrupt

    sweep = {"output": tmp_path / "out.csv", "grid": [BANK, BANK], "quantity": "risk"}
    with pytest.raises(KeyboardInterrupt):
        write_reference(**sweep, risk=POINTS, progress=interrupt)
    assert [write_reference(**sweep, risk=curve).resumed for curve in ("linear", POINTS)] == [0, 1]


def test_risk_needs_a_curve_before_any_work(tmp_path):
    (tmp_path / "grid.toml").write_text("quantity = 'risk'\n" + "".join(f"{k} = {v!r}\n" for k, v in BANK.items()))
    for grid in (tmp_path / "grid.toml", [BANK | {"quantity": "risk"}], [BANK | {"risk": 0.1}]):
        with pytest.raises(InputError, match="give --risk"):
            write_reference(tmp_path / "out.csv", grid)
    with pytest.raises(InputError, match="not a function"):
        compare([BANK | {"risk": 0.1}], risk=lambda age: 0.1)


def test_without_a_curve_a_column_of_risks_is_still_passed_over():
    with pytest.warns(InputWarning) as notes:
        assert compare([BANK | {"risk": 0.1, "loss": 0.2}]).passed
    assert "give --risk" in str(notes[0].message)


def test_the_commands_take_the_curve_and_do_not_write_over_it(cli, tmp_path):
    (tmp_path / "curve.csv").write_text("age,risk\n0,0\n10,0.1\n")
    (tmp_path / "grid.json").write_text(json.dumps([BANK | {"quantity": "risk"}]))
    cli("reference --grid grid.json --risk curve.csv -o out.csv --digits 3")
    assert ",0.0450," in (tmp_path / "out.csv").read_text()
    cli("compare out.csv --risk curve.csv")
    with pytest.raises(InputError, match="overwrite the input"):
        write_reference(tmp_path / "curve.csv", tmp_path / "grid.json", risk=tmp_path / "curve.csv")
