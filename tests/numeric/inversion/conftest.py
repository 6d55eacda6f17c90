import pytest
from mpmath import mp

from numeric import invert


@pytest.fixture
def check(assert_rounds):
    """Invert, compare with an inverse that is known in closed form, and return the result."""

    def inverted(transform, at, inverse, digits=25):
        result = invert(transform, at, digits)
        with mp.workdps(digits + 50):
            assert_rounds(result, inverse(mp.mpf(at)))
        return result

    return inverted
