from collections import Counter
from decimal import ROUND_HALF_DOWN, ROUND_HALF_UP, Decimal

from proofs_check.paper.table_cells import Status, cells, differing


def test_a_differing_cell_shows_which_way_it_rounds():
    assert "0.1191496" in [cell.short for cell in differing()]
    for cell in differing():
        for rule in (ROUND_HALF_UP, ROUND_HALF_DOWN):
            assert Decimal(cell.short).quantize(Decimal(cell.printed), rule) == Decimal(cell.rounded)


def test_the_table_cells_are_sorted_by_tested_explanations():
    kinds = {(c.table, c.ratio, c.threshold, c.quantity): c.status for c in cells()}
    assert {place for place, status in kinds.items() if status == Status.WRONG} == {
        (3, "0.98", "7", "allocated-stage2"),
        (4, "1.02", "LIFO", "outdate-given-stage2"),
    }
    assert (
        kinds[3, "0.98", "FIFO", "mean-age-days"]
        == kinds[2, "0.98", "4", "outdate-given-stage2"]
        == Status.OTHER_DEFINITION
    )
    assert Counter(kinds.values())[Status.CONVENTION] == 3 * 10
