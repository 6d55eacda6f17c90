import json
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import arb, ctx, fmpq
from scipy.integrate import quad
from scipy.linalg import expm
from scipy.stats import poisson

from numeric import QUANTITIES, BloodBank, InputError, evaluate, frontier, simulate
from numeric.arithmetic.precision import certify, working
from numeric.measures.batches.orders import Finite, read_orders
from numeric.measures.batches.poisson import PoissonMean
from numeric.measures.batches.policy import BatchPolicy
from numeric.measures.batches.stage2 import Walk

LAW = "1:0.3,2:0.6,4:0.1"
MEASURES = {
    "outdate": (),
    "loss": (),
    "transferred": (),
    "allocated_stage2": (),
    "outdate_given_stage2": (),
    "mean_age": (),
    "age_cdf": (fmpq(7, 4),),
    "age_pdf": (fmpq(7, 4),),
    "age_quantile": (fmpq(9, 10),),
}


@pytest.mark.parametrize("threshold", [0, 1, 2, 3])
@pytest.mark.parametrize("supply", ["1/5", "2", "2000000000001/1000000000000", "9"])
def test_the_walk_gives_the_released_values_for_orders_of_one(supply, threshold):
    ones = Finite(((1, fmpq(1)),))  # As a bank would read it, it would never reach the walk.
    bank, rates = BloodBank(supply, 2, 3, threshold), (fmpq(supply), fmpq(2), fmpq(3), fmpq(threshold))
    for name, point in MEASURES.items():
        found = certify(lambda: getattr(BatchPolicy(*rates, ones), name)(*point), 30)  # noqa: B023
        assert str(found) == str(getattr(bank, name)(*point, digits=30)), name


@pytest.mark.parametrize("batch", ["1:1", {1: 1, 5: 0}, "geometric:1"])
def test_orders_of_one_are_no_batches(batch):
    bank = BloodBank(2, 2, 40, 4, batch=batch)
    assert bank == BloodBank(2, 2, 40, 4)
    assert str(bank.outdate(50)) == "0.059384556118125850039826722051523836900969022839238"


@pytest.mark.parametrize("supply", ["1.5", "2", "2.5"])
def test_a_truncated_geometric_law_approaches_the_theorem(supply):
    def truncated(size):
        return {n: Fraction(1, 2 ** min(n, size - 1)) for n in range(1, size + 1)}

    theorem = BloodBank(supply, 2, 5, 2, batch="geometric:2")
    assert theorem.outdate(40) == BloodBank(Fraction(supply) / 2, 1, 5, 2).outdate(40)
    gaps = [abs(theorem.replace(batch=truncated(size)).outdate(40) - theorem.outdate(40)) for size in (5, 20, 100)]
    assert 1e-1 > gaps[0] > 1e-4 > gaps[1] > 1e-25 > gaps[2]
    long = theorem.replace(batch=truncated(100))
    for name in (name for name, entry in QUANTITIES.items() if entry.batches == "any"):
        method, point = name.replace("-", "_"), ["0.9"] * len(QUANTITIES[name].point)
        assert getattr(long, method)(*point) == getattr(theorem, method)(*point), name
    assert long.risk("linear") == theorem.risk("linear")


@pytest.mark.parametrize(
    ("supply", "threshold", "batch"), [(3, 1.5, {1: 0.3, 2: 0.6, 4: 0.1}), (1, 0, {3: 1}), (2, 4, {2: 0.5, 7: 0.5})]
)
def test_stage2_agrees_with_a_matrix_exponential(supply, threshold, batch):
    size, rate = 90, 2 / sum(n * p for n, p in batch.items())
    generator = supply * np.eye(size, k=1) - (supply + rate) * np.eye(size)
    generator += sum(rate * p * np.eye(size, k=-n) for n, p in batch.items())
    start, bank = poisson.pmf(range(size), supply * threshold), BloodBank(supply, 2, threshold=threshold, batch=batch)
    for x in (0.25, 6, 2):
        masses = start @ expm(generator * x)
        assert float(bank.stage2_survival(x)) == pytest.approx(masses.sum(), rel=1e-11)
        assert float(bank.stage2_pdf(x)) == pytest.approx(-(masses @ generator).sum(), rel=1e-9)


@pytest.mark.parametrize("supply", [1, 2, 3])
def test_stage1_agrees_with_inversion_of_its_transform(supply):
    with mpmath.workdps(50):

        def transform(s):
            z = supply / (supply + s)
            return 1 / (s - 2 * (10 - 3 * z - 6 * z**2 - z**4) / 19)

        expected = mpmath.nstr(1 / mpmath.invertlaplace(transform, 3), 30, strip_zeros=False)
    assert str(BloodBank(supply, 2, threshold=3, batch=LAW).transferred(30)) == expected


@pytest.mark.parametrize("threshold", [0, 2, 5])
def test_the_laws_of_the_age_agree_with_each_other(threshold):
    bank = BloodBank("2.2", 2, 5, threshold, batch=LAW)
    mean, _ = quad(lambda age: age * float(bank.age_pdf(age)), 0, 5, points=[threshold])
    assert float(bank.mean_age()) == pytest.approx(mean, rel=1e-10)
    for level in ("1e-40", "0.3", "0.99"):
        assert bank.age_cdf(str(bank.age_quantile(level, 30)), 20) == Fraction(level)


@pytest.mark.parametrize(
    ("supply", "threshold", "batch"),
    [("2.2", 2, LAW), ("1.8", "lifo", "3:1"), (2, "fifo", LAW), (2, 1, "geometric:2.5")],
)
def test_the_simulator_agrees(supply, threshold, batch):
    bank = BloodBank(supply, 2, 6, threshold, 2, batch=batch)
    estimates = simulate(bank, 100_000)
    assert len(estimates) >= 9 and all(estimate.covers for estimate in estimates)
    assert abs(estimates[0].mean - float(bank.replace(batch=None).outdate())) > estimates[0].half_width


def test_rational_values_are_exact_even_at_a_rounding_tie():
    lifo = BloodBank(1, "0.25", 3, "lifo", batch="2:1")
    fifo = lifo.replace(threshold="fifo")
    assert str(lifo.stage2_pdf(0, digits=2)) == "0.12"  # The rate of orders is 1/8.
    exact = [lifo.transferred(), lifo.allocated_stage2(), fifo.outdate_given_stage2(), fifo.age_cdf(3)]
    assert exact == [1] * 4 and not any(result.error for result in exact)
    assert fifo.allocated_stage2() == fifo.age_cdf(0) == lifo.stage2_cdf(0) == lifo.age_pdf(4) == 0
    assert str(fifo.risk(lambda age: Fraction(1, 8), digits=2)) == "0.12"


def test_tiny_values_keep_their_digits():
    ones = Finite(((1, fmpq(1)),))
    for supply, demand, name in [(1, 9, "outdate"), (9, 1, "loss")]:
        rates = [fmpq(value) for value in (supply, demand, 40, 20)]
        found = certify(lambda: getattr(BatchPolicy(*rates, ones), name)(), 20)  # noqa: B023
        assert found == getattr(BloodBank(supply, demand, 40, 20), name)() < 1e-90


@pytest.mark.parametrize("terms", [1, 12, 25])
def test_a_poisson_mean_that_is_cut_short_still_holds_the_truth(terms):
    """With c_n = (n+1)^2 2^n, the largest that the bound allows, the mean at a is (1 + 6a + 4a^2) exp(a)."""
    with working(100):
        found = PoissonMean((arb((n + 1) ** 2 * 2**n) for n in range(terms)), fmpq(2))(fmpq(3))
        assert not found.is_finite() if terms == 1 else found.contains(55 * arb(3).exp()) and found.rad() < 200


def test_a_coarse_walk_holds_the_fine_one(monkeypatch):
    def values():
        walk = Walk(fmpq(3), fmpq(2), fmpq(2), read_orders(LAW))
        return [function(fmpq(x)).ball for x in (1, 9) for function in (walk.cdf, walk.pdf, walk.integral)]

    with working(200):
        fine = values()
        monkeypatch.setattr("numeric.measures.batches.stage2._SPARE_BITS", 14 - ctx.prec)
        assert all(wide.contains(narrow) and 1e-4 < wide.rad() < 9 for wide, narrow in zip(values(), fine, strict=True))


@pytest.mark.parametrize("batch", [LAW, "geometric:2.5"])
def test_what_is_not_known_under_batches_is_refused(batch):
    given = {"supply": 1, "demand": 2, "shelf_life": 3, "threshold": "0.5", "at": "0.6", "theta": 1, "k": 1}
    answered = set()
    for name in QUANTITIES:
        try:
            assert evaluate(name, {**given, "batch": batch}) != evaluate(name, given), name
            answered.add(name)
        except InputError as error:
            assert f"{name} " in str(error) and "batch" in str(error)
    known = {name.replace("_", "-") for name in MEASURES} | {"mean-age-days", "stage2-age-cdf"}
    known |= {"stage2-cdf", "stage2-survival", "stage2-pdf"}
    by_theorem = {"stage2-lt", "stage2-mean", "stage2-variance", "least-threshold", "least-mean-age"}
    assert answered == (known if batch == LAW else known | by_theorem)
    bank = BloodBank(1, 2, 3, 1, batch=batch)
    for call in (bank.convergence, lambda: bank.transform("busy")):
        with pytest.raises(InputError, match="batch"):
            call()


def test_inversion_serves_geometric_orders_only():
    bank = BloodBank(1, 2, 3, 1, batch="geometric:2")
    assert bank.outdate(method="inversion") == bank.outdate()
    assert bank.transform("stage2")(1) == BloodBank("0.5", 1, 3, 1).transform("stage2")(1)
    for call in (
        lambda at: at.outdate(method="inversion"),
        lambda at: at.stage2_cdf(1, method="inversion"),
        lambda at: at.transform("stage2"),
    ):
        with pytest.raises(InputError, match="finite"):
            call(bank.replace(batch=LAW))


def test_a_bank_with_batches_is_a_value():
    bank = BloodBank(2, 2, 40, 4, batch={4: "1/10", 1: 0.3, 2: 0.6})
    assert bank.batch == LAW and LAW in repr(bank)
    assert {bank, bank.replace(threshold=4), BloodBank(2, 2, 40, 4, batch=LAW)} == {bank}
    assert bank != bank.replace(batch=None) == BloodBank(2, 2, 40, 4)


def test_the_frontier_keeps_the_batches():
    bank = BloodBank(2, 2, 4, batch=LAW)
    found = frontier(bank, steps=2)
    assert found.thresholds[1].loss == bank.replace(threshold=2).loss(6)
    assert found.shortened[0].loss == bank.replace(shelf_life=2, threshold=2).loss(6)


@pytest.mark.parametrize(
    ("batch", "cause"),
    [
        ("1:0.3,2:0.6", "add up to '0.9'"),
        ({1: 0.33, 2: 0.33, 3: 0.33}, "such as 1/3"),
        ("1:0.5,1.0:0.5", "lists 1 twice"),
        ("0:0.5,2:0.5", "at least 1"),
        ("1.5:1", "whole number"),
        ("1:1.5,2:-0.5", "negative"),
        ("1001:1", "limit"),
        ("geometric:0.5", "from 1"),
        ("geometric:x", "number"),
        ("poisson:2", "must be geometric:2.5, or"),
        ("", "must be geometric"),
        (2, "must be geometric"),
        ([0.5, 0.5], "must be geometric"),
    ],
)
def test_a_bad_law_is_refused(batch, cause):
    with pytest.raises(InputError, match=cause):
        BloodBank(batch=batch)


def test_too_much_work_is_refused_at_once():
    large = BloodBank(10**5, 10**5, 40, 4, batch=LAW)
    for call in (
        large.outdate,
        large.mean_age_days,
        large.replace(supply=4000, demand=400).loss,
        lambda: frontier(large.replace(supply=500, demand=500), steps=2000),
    ):
        with pytest.raises(InputError, match="limit on work"):
            call()
    with pytest.raises(InputError, match="1000 orders"):
        simulate(BloodBank(2, 2, 4, 1, batch="geometric:500"), 10_000)


def test_long_strides_of_the_walk_give_the_released_value():
    found = certify(lambda: BatchPolicy(*map(fmpq, (1000, 1001, 40, 1)), Finite(((1, fmpq(1)),))).outdate(), 15)
    assert found == BloodBank(1000, 1001, 40, 1).outdate(15)


def test_the_commands_take_a_batch(cli):
    bank, given = BloodBank(2, 2, 6, 2, batch=LAW), f"--supply 2 --demand 2 --shelf-life 6 --batch {LAW}"
    value = json.loads(cli(f"value risk --risk linear --threshold 2 --json {given}").stdout)
    assert (value["batch"], value["value"]) == (LAW, str(bank.risk("linear")))
    assert str(bank.loss(6)) in cli(f"frontier --steps 3 {given}").stdout
    assert str(bank.loss(10)) in cli(f"simulate --threshold 2 --events 20000 {given}").stdout
    assert "single units only" in cli(f"value busy-mean --threshold 2 {given}", status=2).stderr
