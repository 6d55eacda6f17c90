import pytest
from mpmath import mp

from numeric import BloodBank


def test_a_convergence_table_under_lifo_rounds_its_ties():
    table = BloodBank("0.3", "0.4", threshold=0).convergence("0.3", 10, 1)
    assert str(table.rows[8].bound) == "0.00195312"  # 2^-9
    assert BloodBank("0.1", "0.2", threshold=0).convergence("0.9", 2, 1).rows[0].by_recursion == 0.2  # 1/4
    assert table.consistent


@pytest.mark.parametrize("supply", ["1.5", "2", "2.5"])
def test_hundreds_of_modified_systems_agree_by_both_routes(supply, assert_rounds, transforms):
    table = BloodBank(supply, 2, threshold=1).convergence("0.25", 300, 30)
    assert table.consistent
    assert table.rows[-1].rate.real < table.bound_rate.real < 1
    with mp.workdps(60):
        true = transforms(mp.mpf(supply), mp.mpf(2), mp.mpf(1), mp.mpf("0.25"))
        assert_rounds(table.rows[0].by_recursion, true["modified"])
        assert_rounds(table.rows[0].gap, true["modified"] - true["stage2"])
