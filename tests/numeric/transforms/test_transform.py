from mpmath import mp

from derivations import theta as theta_symbol
from numeric import BloodBank


def test_an_evaluator_is_an_mpmath_function_with_its_expression(transforms):
    transform = BloodBank("2." + "0" * 39 + "1", 2, threshold=1).transform("busy-lt")
    with mp.workdps(200):
        true = transforms(2 + mp.mpf(10) ** -40, mp.mpf(2), mp.mpf(1), mp.mpf(2) ** -90)["busy"]
    with mp.workdps(60):
        assert abs(transform(mp.mpf(2) ** -90) - true) <= mp.eps
        assert abs(mp.mpf(transform.expression.subs(theta_symbol, 3).evalf(60)) - transform(3)) < 1e-58
