import numpy
import pytest
from sympy import exp
from sympy.abc import s

from numeric import InputError, InversionError, invert


@pytest.mark.parametrize("transform", [1 / s**2, lambda z: 1 / z**2])
@pytest.mark.parametrize("times", [[1, "1/2", 2.5], numpy.array([1, 0.5, 2.5])])
def test_a_list_of_times_gives_a_list(transform, times):
    assert invert(transform, times) == [1, 0.5, 2.5]


def test_a_refusal_names_its_time():
    with pytest.raises(InversionError, match=r"at time 2: .*impulse"):
        invert(exp(-2 * s), range(1, 4))
    with pytest.raises(InputError, match="negative"):
        invert(1 / s, [1, -1])
