import mpmath
import pytest

from numeric import BloodBank

LAW = "1:0.3,2:0.6,4:0.1"


@pytest.mark.parametrize("supply", [1, 2, 3])
def test_stage1_agrees_with_inversion_of_its_transform(supply):
    with mpmath.workdps(50):

        def transform(s):
            z = supply / (supply + s)
            return 1 / (s - 2 * (10 - 3 * z - 6 * z**2 - z**4) / 19)

        expected = mpmath.nstr(1 / mpmath.invertlaplace(transform, 3), 30, strip_zeros=False)
    assert str(BloodBank(supply, 2, threshold=3, batch=LAW).transferred(30)) == expected
