"""The idle period's transform is supply / (supply + theta)."""

import json

import pandas
import pytest

from numeric import InputError, InputWarning, compare

pytestmark = pytest.mark.filterwarnings("error")

FRAME = pandas.DataFrame({"supply": [1, 1], "theta": [1, 3], "idle_lt": [0.5, 0.25]})
PAIRS = list(zip(FRAME.theta, FRAME.idle_lt, strict=True))
NESTED = [{"params": {"supply": 1, "theta": theta}, "idle_lt": value} for theta, value in PAIRS]
GROUPS = [{"run": {"inputs": {"lambda": 1, "theta": theta}}, "result": {"idleLt": value}} for theta, value in PAIRS]
OWN = FRAME[["theta", "idle_lt"]].to_dict("records")

SHAPES = {
    "by index": FRAME.to_json(orient="index"),
    "by columns": FRAME.to_json(),
    "nested": json.dumps(NESTED),
    "groups alone, a record a line": "\n".join(map(json.dumps, GROUPS)),
    "settings beside the list": json.dumps({"parameters": {"supply": 1, "theta": 9}, "loss": 7, "results": OWN}),
}


def thetas(source):
    grade = compare(source)
    assert grade.passed
    return [row.point["theta"] for row in grade.rows]


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "f.json").write_text(text if isinstance(text, str) else json.dumps(text))
        return tmp_path / "f.json"

    return save


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_of_json_reads_alike(shape, saved):
    assert thetas(saved(SHAPES[shape])) == ["1", "3"]


@pytest.mark.parametrize("table", [FRAME.to_dict("index"), NESTED, GROUPS, pandas.DataFrame(NESTED)], ids=range(4))
def test_so_does_every_shape_in_memory(table):
    assert thetas(table) == ["1", "3"]


@pytest.mark.parametrize("orient", ["index", "columns"])
def test_an_index_that_lost_its_name_is_noted(orient, saved):
    with pytest.warns(InputWarning, match="ignored the column 'index'"):
        compare(saved(FRAME.assign(initial_age=[2, 10]).set_index("initial_age").to_json(orient=orient)))


def test_a_records_own_column_beats_a_nested_one(saved):
    with pytest.warns(InputWarning, match="'guess.theta', 'seed'"):
        assert thetas(saved([{"lam": 1, "theta": 1, "idle_lt": 0.5, "guess": {"theta": 3, "seed": 1}}])) == ["1"]


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ([NESTED[0] | {"defaults": {"theta": 3}}], "two different values of 'theta'"),
        ({"data": NESTED, "parameters": {"batch": "2:1"}}, "'batch' comes after the list"),
    ],
    ids=range(2),
)
def test_an_input_in_doubt_is_not_passed_over(document, message, saved):
    with pytest.raises(InputError, match=message):
        compare(saved(document))
