"""A bank as a Python value: its parameters, lists, tables, refusals and progress."""

import pickle
import subprocess
import sys
from fractions import Fraction
from inspect import signature

import numpy
import pandas
import pytest
import sympy
from flint import acb

import derivations
import numeric
from numeric import QUANTITIES, BloodBank, InputError, evaluate, frontier
from numeric.arithmetic.precision import working
from numeric.evaluation.namespaces import BALLS, bound
from numeric.transforms import generating
from numeric.transforms.forms import chosen
from numeric.transforms.generated import FORMS

BANK = BloodBank("2.04", 2, 10, 4)


def test_a_bank_is_a_value():
    assert (BANK.supply, BANK.initial_age, BloodBank(1).demand) == (Fraction(51, 25), 0, None)
    assert {BANK: "found"}[BloodBank(2.04, "2", 10, 4)] == "found"
    assert BANK.replace(threshold=7) == BloodBank("2.04", 2, 10, 7) != BANK == pickle.loads(pickle.dumps(BANK))
    assert BANK.replace(threshold="fifo").replace(shelf_life=20).threshold == 20
    assert BANK.replace(threshold=10).replace(shelf_life=20).threshold == 10
    with pytest.raises(AttributeError, match="replace"):
        BANK.supply = 3


@pytest.mark.parametrize("kind", [list, tuple, iter, numpy.array, pandas.Series])
def test_many_points_give_a_list(kind):
    assert BANK.age_cdf(kind([1, 5.5]), digits=30) == [BANK.age_cdf(1, 30), BANK.age_cdf(5.5, 30)]
    assert BloodBank(1).idle_lt(theta=kind([1, 1 + 2j])) == [0.5, 0.25 - 0.25j]
    assert evaluate("idle-lt", {"supply": 1, "theta": kind([1, 3])}) == [0.5, 0.25]


def test_lists_go_together_and_keep_their_shape():
    bank = BloodBank(1, 1)
    assert bank.idle_given_lt([2, 6], [0, 1]) == [0.5, 1 / 16] and bank.idle_given_lt(2, range(2)) == [0.5, 0.25]
    assert bank.idle_lt(numpy.array([[1], [3]])) == [[0.5], [0.25]] and bank.idle_lt(numpy.array(1)) == 0.5
    assert bank.transform("idle")([1, 3]) == [0.5, 0.25]


@pytest.mark.parametrize(
    "points",
    [
        [(12, 0.5), (2, 0)],
        {2: 0, 12: "1/2"},
        numpy.array([[2, 0], [12, 0.5]]),
        pandas.DataFrame({"Age": [2, 12], "Risk": [0, 0.5]}),
        pandas.Series([0, 0.5], index=[2, 12]),
        [{"age": 2, "risk": 0}, {"age": 12, "risk": 0.5}],
    ],
    ids=range(6),
)
def test_a_risk_curve_may_be_points(points):
    found = BloodBank(2, 2, 10, "fifo", 2).risk(points)
    assert found == 0.275 and found.certified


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


@pytest.mark.parametrize(
    ("name", "changed", "digits", "advice"),
    [
        ("mean-age-days", {"supply": 1000, "demand": 1000, "shelf_life": 10_000}, 20, "lower the shelf-life"),
        ("age-quantile", {"supply": 250_000, "demand": 250_000, "threshold": 0, "at": 0.5}, 10_000, "lower the digits"),
        ("modified-cdf", {"at": 2000, "k": 3000}, 20, "lower k"),
    ],
)
def test_too_much_work_is_refused_with_the_input_to_lower(name, changed, digits, advice):
    with pytest.raises(InputError, match=f"the limit on work; {advice}"):
        evaluate(name, {"supply": 2, "demand": 2, "shelf_life": 40, "threshold": 4} | changed, digits)


@pytest.mark.parametrize("key", ["intial_age", "initial-age", "initialAge"])
def test_a_misspelt_input_is_not_taken_for_an_absent_one(key):
    row = {"supply": 2, "demand": 2, "shelf_life": 40, "threshold": "fifo", "batch_id": 7}
    assert evaluate("mean-age-days", pandas.Series(row | {"initial_age": 2})) == 22.5
    with pytest.raises(InputError, match="did you mean 'initial_age'"):
        evaluate("mean-age-days", row | {key: 2})


def test_a_quantile_in_stage_1_is_not_charged_for_a_search(monkeypatch):
    monkeypatch.setattr("numeric.limits.MEASURE_WORK", 1)
    assert BANK.age_cdf(BANK.age_quantile("0.9", 30), 9) == 0.9
    with pytest.raises(InputError, match="limit on work"):
        BANK.age_quantile("0.99")


def test_a_frontier_estimates_all_its_work_first():
    with pytest.raises(InputError, match="lower the shelf-life, the steps"):
        frontier(BloodBank(15, 15, 10_000))


def test_a_curve_that_is_mostly_flat_costs_only_its_slopes():
    assert 0.99 < BloodBank(1000, 1000, 10_000, "9999.5").risk("ramp") < 1


@pytest.mark.parametrize("k", [12, 25, 40, 3000])
def test_a_late_modified_system_is_bounded_by_the_unlimited_one(k):
    bank = BloodBank("2.5", 2, threshold=4)
    assert bank.modified_cdf(1, k) == bank.modified_cdf(1, min(k, 60), method="inversion")


def test_progress_shows_nested_loops_but_only_on_request(monkeypatch, capsys):
    clock = iter(range(10**6))
    monkeypatch.setattr("numeric.running.progress.monotonic", lambda: next(clock))
    frontier(BANK, steps=2)
    assert capsys.readouterr() == ("", "")
    with numeric.progress():
        frontier(BANK, steps=2)
    out, err = capsys.readouterr()
    assert not out and "thresholds: 1 of 3; days: " in err


def test_the_generated_code_is_what_the_derivations_give():
    """If not, run `make generated`. SymPy may order terms differently in each run, so the code is compared by value."""

    def values(forms, key):
        code = chosen(forms, key.split(", "))
        if code is None:
            return []
        function = bound(code, BALLS)
        point = [
            3 if name == "k" else acb(len(name), place + 1) / 7
            for place, name in enumerate(signature(function).parameters)
        ]
        return [acb(value) for value in function(*point)]

    derived = dict(generating.all_forms())
    assert derived.keys() == FORMS.keys()
    with working(400):
        for name, forms in derived.items():
            for key in {*forms, *FORMS[name]}:
                for fresh, stored in zip(values(forms, key), values(FORMS[name], key), strict=True):
                    assert abs(fresh - stored) < 1e-90, (name, key)


def test_no_quantity_loads_sympy():
    given = {"supply": 1, "demand": 2, "shelf_life": 3, "threshold": 1, "at": 0.6, "theta": 1, "k": 2}
    script = f"""import sys, numeric
print(len([numeric.evaluate(name, {given}, 20, m) for name in numeric.QUANTITIES for m in ("auto", "inversion")]))
print(numeric.BloodBank(2, 2, 42, "fifo").risk("linear", 2), {{"sympy", "mpmath"}} & set(sys.modules))"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed == f"{2 * len(QUANTITIES)}\n0.51 set()\n"
