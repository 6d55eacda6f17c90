import pytest

from numeric import InputError, evaluate


def test_a_quantity_asks_only_for_what_it_needs():
    assert str(evaluate("idle-lt", {"supply": 1, "theta": 3}, 2)) == "0.25"
    assert str(evaluate("transferred", {"supply": 1, "demand": 1, "threshold": 3}, 2)) == "0.25"
    with pytest.raises(InputError, match="shelf_life"):
        evaluate("outdate", {"supply": 1, "demand": 1, "threshold": 3})
