from fractions import Fraction

import pytest

from numeric import BloodBank, InputError, frontier


@pytest.mark.parametrize(
    ("supply", "demand", "cap", "batch"),
    [
        (2, 2, "0.04", None),
        (15, 15, "1/301", None),
        ("1.96", 2, "0.03", None),
        (1, 2, "0.50000000001", None),
        (30, 2, "1e-400", None),
        (2, 2, "0.0629", None),
        (2, 2, "0.06", "geometric:2.5"),
    ],
)
def test_the_loss_passes_the_cap_within_the_last_digit(supply, demand, cap, batch):
    bank = BloodBank(supply, demand, 40, batch=batch)
    found = bank.least_threshold(cap, digits=25)
    before, after = (
        bank.replace(threshold=Fraction(found.real) + sign * Fraction(found.error_bound)) for sign in (-1, 1)
    )
    assert found.certified and before.loss(60) > Fraction(cap) > after.loss(60)


def test_the_two_ends_are_exact():
    bank = BloodBank(2, 2, 40)
    lifo, fifo = bank.least_threshold("0.07"), bank.least_threshold("1/81")
    assert (lifo, fifo, lifo.error, fifo.error) == (0, 40, 0, 0)
    assert frontier(bank, max_loss="1/81", steps=2).best.setting == "40"


@pytest.mark.parametrize(("cap", "excess"), [(0, "0.012"), ("0.012345679", "1.2e-11")])
def test_a_cap_out_of_reach_gives_the_lowest_loss(cap, excess):
    """FIFO loses 1 / (1 + 80) here."""
    with pytest.raises(InputError, match=f"lowest possible loss is 0.0123457, under FIFO, and that is {excess} above"):
        BloodBank(2, 2, 40).least_threshold(cap)


def test_the_commands_say_so(cli):
    given = "--supply 2 --demand 2 --shelf-life 40"
    assert "lowest possible loss is 0.0123457" in cli(f"value least-threshold --at 0.01 {given}", status=2).stderr
    assert "lowest possible loss is 0.0123457" in cli(f"frontier --max-loss 0.01 --steps 1 {given}").stdout


def test_a_cap_is_a_probability():
    with pytest.raises(InputError, match="probability"):
        BloodBank(2, 2, 40).least_threshold(5)
