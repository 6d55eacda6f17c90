from derivations.calculus.series import coefficient
from derivations.symbols import i, u, x


def test_coefficients_are_those_of_the_taylor_series():
    function = (1 + u) ** 5 / ((1 - u) ** 3 * (2 - x * u))
    general, taylor = coefficient(function, u, i).subs(x, 3), function.subs(x, 3).series(u, 0, 7)
    assert [general.subs(i, place) for place in range(7)] == [taylor.coeff(u, place) for place in range(7)]
