import subprocess
import sys

import pandas
import pytest
import sympy

import derivations
from numeric import QUANTITIES, BloodBank, InputError, evaluate, frontier

BANK = BloodBank("2.04", 2, 10, 4)


def test_tables_go_straight_into_pandas():
    found = frontier(BloodBank(2, 2, 10), [(0, 0), (10, 1)], steps=4)
    table = pandas.DataFrame(found)
    assert list(table.setting[table.family == "threshold"]) == [0, 2.5, 5, 7.5, 10]
    assert table.loss.min() == found.thresholds[-1].loss == pandas.DataFrame(found.thresholds).loss[4] == 0.047619
    steps = BANK.convergence(k=3)
    assert list(pandas.DataFrame(steps).sort_values("gap").k) == [3, 2, 1]


@pytest.mark.parametrize(
    "bad",
    [
        lambda: BANK.replace(treshold=1),
        lambda: BANK.replace(threshold=11),
        lambda: BloodBank([1, 2]),
        lambda: BANK.age_cdf(None),
        lambda: BANK.age_cdf([1, "x"]),
        lambda: BANK.age_cdf({1, 2}),
        lambda: BANK.age_cdf(pandas.DataFrame([5, 6])),
        lambda: BANK.hit_zero_lt([1, 2], [1, 2, 3]),
        lambda: BANK.busy_lt(sympy.Symbol("s")),
        lambda: BANK.outdate(digits=None),
        lambda: BANK.outdate(method=3),
        lambda: BANK.transform(3),
        lambda: BANK.transform("busy")("x"),
        lambda: BANK.risk(3),
        lambda: BANK.risk([1, 2]),
        lambda: BANK.risk(["00", "91"]),
        lambda: BANK.risk([(0, 0), (10, 2)]),
        lambda: BANK.risk(lambda age: 1 / (age - 3)),
        lambda: BANK.risk(lambda age: None),
        lambda: BANK.risk(lambda age: 1j),
        lambda: BANK.risk(sympy.I * sympy.Symbol("x")),
        lambda: evaluate(None, {}),
        lambda: evaluate("outdate", 3),
        lambda: frontier("bank"),
        lambda: frontier(BANK, minimise=3),
        lambda: derivations.expression("stage-two"),
        lambda: derivations.latex(["busy-lt"]),
        lambda: derivations.expression("xi", k=1.5),
        lambda: derivations.expression("xi", k=-1),
        lambda: derivations.expression("modified-lt", k=50),
        lambda: derivations.expression("idle-lt", supply=1),
        lambda: derivations.expression("idle-lt", lam="__import__('os')"),
        lambda: derivations.expression("idle-lt", lam=1, theta=-1),
        lambda: derivations.expression("idle-lt", balanced=True, lam=1, mu=2),
    ],
)
def test_bad_input_raises_input_error(bad):
    with pytest.raises(InputError):
        bad()


@pytest.mark.parametrize("key", ["intial_age", "initial-age", "initialAge"])
def test_a_misspelt_input_is_not_taken_for_an_absent_one(key):
    row = {"supply": 2, "demand": 2, "shelf_life": 40, "threshold": "fifo", "batch_id": 7}
    assert evaluate("mean-age-days", pandas.Series(row | {"initial_age": 2})) == 22.5
    with pytest.raises(InputError, match="did you mean 'initial_age'"):
        evaluate("mean-age-days", row | {key: 2})


def test_no_quantity_loads_sympy():
    given = {"supply": 1, "demand": 2, "shelf_life": 3, "threshold": 1, "at": 0.6, "theta": 1, "k": 2}
    script = f"""import sys, numeric
print(len([numeric.evaluate(name, {given}, 20, m) for name in numeric.QUANTITIES for m in ("auto", "inversion")]))
print(numeric.BloodBank(2, 2, 42, "fifo").risk("linear", 2), {{"sympy", "mpmath"}} & set(sys.modules))"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed == f"{2 * len(QUANTITIES)}\n0.51 set()\n"
