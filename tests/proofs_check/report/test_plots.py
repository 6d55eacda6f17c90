import pytest

from numeric import InputError
from proofs_check.report import plots


@pytest.fixture(autouse=True)
def coarse(monkeypatch):
    monkeypatch.setattr(plots, "_FRONTIER_STEPS", 4)
    monkeypatch.setattr(plots, "_PAIR_STEPS", 4)


def lines(**options):
    return {
        line.get_label(): line.get_xydata().tolist() for line in plots.frontier(shelf_life=10, **options).axes[0].lines
    }


def test_the_bound_is_drawn_for_the_mean_age_alone():
    drawn = lines(mark="0.1, 2.5")
    assert drawn["Reserve, with LIFO"][-1] == pytest.approx([1 / 21, 5], 1e-5)  # FIFO
    assert drawn["Your policy"] == [[0.1, 2.5]]
    assert any("Bound" in label for label in drawn) and not any("Bound" in label for label in lines(risk="linear"))


@pytest.mark.parametrize("mark", ["0.1", "3.9,0.05", "0.1,x", "0.1,2,3"])
def test_a_mark_is_a_loss_and_a_height(mark):
    with pytest.raises(InputError, match="mark"):
        plots.frontier(mark=mark)
