import pytest
from sympy import Eq, Piecewise, Rational, S, Sum, binomial, cancel, exp, factorial, oo

from derivations.calculus.named import named, unfold
from derivations.calculus.sums import summed
from derivations.symbols import i, j, k, l, n, x


@named("a_{#1}", depth=0)
def opaque(i):
    return 1 / (i**2 + 3)


def written_out(expression, values):
    """Add the terms one by one, innermost last, with no summation formula."""
    if not isinstance(expression, Sum):
        if expression.has(Sum):
            return expression.func(*(written_out(part, values) for part in expression.args))
        return unfold(expression.subs(values))
    *inner, (index, low, high) = expression.limits
    body = Sum(expression.function, *inner) if inner else expression.function
    places = range(low.subs(values), high.subs(values) + 1)
    return sum((written_out(body, values | {index: place}) for place in places), S.Zero)


@pytest.mark.parametrize(
    "total",
    [
        Sum(x**i, (i, 2, k)),
        Sum(i**2 * x ** (2 * i + 1), (i, 0, k - 1)),
        Sum(3, (i, 1, k)),
        Sum(opaque(i + 2) * x ** (k - i), (i, 1, k + 1)),
        Sum(opaque(i - 1) * (1 + x**i) ** 2, (i, 3, k - 1)),
        Sum(opaque(i + l) * x**l, (i, 0, k), (l, 1, k - 2)),
        Sum(opaque(i) * opaque(j), (j, 0, i), (i, 0, k)),
        Sum(opaque(i), (i, 0, k)) * Sum(x**i, (i, 1, k)),
        Sum(Piecewise((7, Eq(i, 0)), (5, Eq(i, 1)), (x**i, True)), (i, 0, k)),
    ],
    ids=str,
)
def test_the_normal_form_of_a_sum_has_the_value_of_its_terms(total):
    for last in (3, 6):
        values = {k: last, x: Rational(2, 7)}
        assert written_out(summed(total), values) == written_out(total, values)


def test_the_elementary_series():
    assert cancel(summed(Sum(n * x**n, (n, 0, oo))) - x / (1 - x) ** 2) == 0
    assert summed(Sum(x**n / factorial(n), (n, 0, oo))) == exp(x)
    assert summed(Sum(binomial(k, n) * x**n, (n, 0, oo))) == (1 + x) ** k
