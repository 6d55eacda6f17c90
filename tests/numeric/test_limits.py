import pytest

from numeric import InputError, evaluate


@pytest.mark.parametrize(
    ("name", "changed", "digits"),
    [
        ("outdate", {"supply": "1e999999999"}, 5),
        ("outdate", {"supply": "1e-999999999"}, 5),
        ("outdate", {"supply": "1" * 5000}, 5),
        ("outdate", {"supply": 10**100000}, 5),
        ("outdate", {}, 10_001),
        ("outdate", {"supply": 10**6}, 5),
        ("modified-lt", {"k": 10**6}, 5),
        ("mean-age-days", {"shelf_life": 10**5}, 5),
        ("busy-cdf", {"at": 10**5}, 5),
        ("modified-cdf", {"at": 3000, "k": 5000}, 5000),
    ],
    ids=range(10),
)
def test_input_past_a_limit_is_refused_with_the_limit(name, changed, digits):
    with pytest.raises(InputError, match="limit"):
        evaluate(name, {"supply": 2, "demand": 2, "shelf_life": 40, "threshold": 4, "theta": 1} | changed, digits)
