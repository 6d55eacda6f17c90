import json
from fractions import Fraction

import pytest
from flint import fmpq
from scipy.integrate import quad

from numeric import QUANTITIES, BloodBank, InputError, evaluate
from numeric.arithmetic.precision import certify
from numeric.measures.batches.orders import Finite
from numeric.measures.batches.policy import BatchPolicy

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


@pytest.mark.parametrize("threshold", [0, 2, 5])
def test_the_laws_of_the_age_agree_with_each_other(threshold):
    bank = BloodBank("2.2", 2, 5, threshold, batch=LAW)
    mean, _ = quad(lambda age: age * float(bank.age_pdf(age)), 0, 5, points=[threshold])
    assert float(bank.mean_age()) == pytest.approx(mean, rel=1e-10)
    for level in ("1e-40", "0.3", "0.99"):
        assert bank.age_cdf(str(bank.age_quantile(level, 30)), 20) == Fraction(level)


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
