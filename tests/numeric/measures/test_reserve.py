"""Values under a reserve. tests/derivations/test_reserve.py ties them to the derived formulas."""

from fractions import Fraction

import pytest
from mpmath import mp

from numeric import QUANTITIES, BloodBank, InputError, evaluate

KNOWN = ("outdate", "loss", "mean-age", "mean-age-days", "age-cdf", "age-pdf", "age-quantile")
GIVEN = {"supply": 1, "demand": 2, "shelf_life": 3, "threshold": "1.5", "at": "0.6", "theta": 1, "k": 1}


def test_the_issuing_rule_of_two_hospitals():
    """These figures were computed apart from this code, and agree with a simulation."""
    for bank, loss, age in (
        (BloodBank(2, 2, 40, "lifo", reserve=7), "0.035194969542737", "6.2894632982464"),
        (BloodBank("2.3", 2, 10, 5, reserve=2), "0.028377487268464", "3.3116995178169"),
    ):
        assert (str(bank.loss(14)), str(bank.mean_age(14))) == (loss, age)


@pytest.mark.parametrize("supply", ["1.5", "2", "2.5"])
def test_density_cdf_quantile_and_means_are_one_law(supply):
    bank = BloodBank(supply, 2, 3, 2, initial_age=2, reserve="0.5")
    with mp.workdps(15):
        for age in (0.25, 1, 2.5):
            edges = [0, *(edge for edge in (0.5, 2) if edge < age), age]
            mass = mp.quad(lambda y: mp.mpf(bank.age_pdf(y, 15)), edges, method="gauss-legendre")
            assert abs(mass - mp.mpf(bank.age_cdf(age))) < 1e-12
            assert bank.age_quantile(bank.age_cdf(age, 40), 20) == age
        mean = mp.quad(lambda y: mp.mpf(1 - bank.age_cdf(y, 15)), [0, 0.5, 2, 3], method="gauss-legendre")
        assert abs(mean - mp.mpf(bank.mean_age())) < 1e-12
    assert abs(bank.mean_age_days() - (5 - sum(bank.age_cdf([1, 2])))) < 1e-18
    assert abs(bank.risk("linear") - bank.mean_age_days() / 42) < 1e-18
    assert bank.age_cdf([0, 3, 4]) == [0, 1, 1] and bank.age_pdf(4) == 0 and bank.age_quantile([0, 1]) == [0, 3]


@pytest.mark.parametrize("name", KNOWN)
def test_the_edges_of_the_family_are_the_papers_policies(name):
    def value(**changes):
        return str(evaluate(name, GIVEN | changes, 15))

    assert value(reserve=0) == value(reserve="1e-30") == value() != value(reserve=1)
    assert value(reserve=3) == value(reserve=1, threshold=3) == value(threshold="fifo")
    assert value(reserve=3 - Fraction(1, 10**30)) == value(threshold="fifo")
    assert value(reserve=2) == value(reserve=2, threshold="lifo") == value(reserve=2, threshold=2)
    assert value(reserve=1, batch="geometric:2") == value(reserve=1, supply="0.5", demand=1)


def test_inversion_gives_the_same_digits():
    bank = BloodBank("2.5", 2, 6, 3, reserve=1)
    for measure in (bank.loss, bank.outdate, bank.mean_age):
        assert measure(15, "inversion") == measure(15)


def test_a_value_within_a_hair_of_a_tie_is_rounded():
    """Outdates of some 1e-100000 take the mean age just below 1/8, and the loss just above it."""
    assert str(BloodBank(1, 9, 100_000, "lifo", reserve=1).mean_age(2)) == "0.12"
    assert str(BloodBank(700, 800, 10_000, "lifo", reserve=1).loss(2)) == "0.13"
    assert str(BloodBank(800, 700, 10_000, "lifo", reserve=1).outdate(2)) == "0.13"


def test_everything_else_is_refused_by_name():
    for name in QUANTITIES.keys() - {*KNOWN, "least-mean-age"}:
        with pytest.raises(InputError, match=f"{name} is not known under a reserve"):
            evaluate(name, GIVEN | {"reserve": 1})
    bank = BloodBank(1, 2, 3, 2, reserve=1)
    for call in (bank.convergence, bank.transferred, lambda: bank.transform("busy")):
        with pytest.raises(InputError, match="reserve"):
            call()
    finite = bank.replace(batch={1: "0.5", 2: "0.5"})
    for name, call in (("loss", finite.loss), ("risk", lambda: finite.risk("ramp"))):
        with pytest.raises(InputError, match=f"under a reserve, {name} .* finite law"):
            call()


def test_the_reserve_is_a_parameter_like_the_others():
    bank = BloodBank(2, 2, 40, 4, reserve="2.5")
    assert bank.replace(threshold=7).reserve == Fraction(5, 2) and eval(repr(bank)) == bank
    assert len({bank, bank.replace(reserve=0), BloodBank(2, 2, 40, 4)}) == 2
    for reserve, cause in ((41, "must not exceed the shelf-life"), (-1, "negative"), ("lifo", "number")):
        with pytest.raises(InputError, match=f"reserve.*{cause}"):
            bank.replace(reserve=reserve)


def test_the_command_takes_a_reserve(cli):
    given = "--supply 2 --demand 2 --shelf-life 40 --threshold lifo --reserve 7 --digits 5"
    assert cli(f"value loss {given}").stdout == "0.035195\n"
    assert cli(f"value risk --risk ramp {given}").stdout == f"{BloodBank(2, 2, 40, 0, reserve=7).risk('ramp', 5)}\n"
