import pytest
from mpmath import mp


@pytest.fixture
def assert_rounds():
    """A result is the correct rounding of a value that was found in another way, at ample precision."""

    def check(result, true):
        with mp.workdps(result.digits + 40):
            found, true = mp.mpmathify(result), mp.mpmathify(true)
            for part, exact in ((mp.re(found), mp.re(true)), (mp.im(found), mp.im(true))):
                half_unit = mp.mpf(10) ** (mp.floor(mp.log10(abs(part))) - result.digits + 1) / 2 if part else 0
                assert abs(part - exact) <= half_unit + abs(true) * mp.mpf(10) ** -(result.digits + 8), (result, true)

    return check
