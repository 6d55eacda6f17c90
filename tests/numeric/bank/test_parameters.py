import pickle
from fractions import Fraction

import pytest
from mpmath import mp

from numeric import BloodBank, InputError

BANK = BloodBank("2.04", 2, 10, 4)
LAW = "1:0.3,2:0.6,4:0.1"


def test_a_bank_is_a_value():
    assert (BANK.supply, BANK.initial_age, BloodBank(1).demand) == (Fraction(51, 25), 0, None)
    assert {BANK: "found"}[BloodBank(2.04, "2", 10, 4)] == "found"
    assert BANK.replace(threshold=7) == BloodBank("2.04", 2, 10, 7) != BANK == pickle.loads(pickle.dumps(BANK))
    assert BANK.replace(threshold="fifo").replace(shelf_life=20).threshold == 20
    assert BANK.replace(threshold=10).replace(shelf_life=20).threshold == 10
    with pytest.raises(AttributeError, match="replace"):
        BANK.supply = 3


def test_a_bank_with_batches_is_a_value():
    bank = BloodBank(2, 2, 40, 4, batch={4: "1/10", 1: 0.3, 2: 0.6})
    assert bank.batch == LAW and LAW in repr(bank)
    assert {bank, bank.replace(threshold=4), BloodBank(2, 2, 40, 4, batch=LAW)} == {bank}
    assert bank != bank.replace(batch=None) == BloodBank(2, 2, 40, 4)


@pytest.mark.parametrize(
    "bad", ["", "two", "nan", "inf", float("nan"), mp.inf, "1/0", "1,5", "1 5", "2**3", True, -1, 0]
)
def test_a_bad_rate_is_refused_by_name(bad):
    with pytest.raises(InputError, match="demand"):
        BloodBank(supply=1, demand=bad)
