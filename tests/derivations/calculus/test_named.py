from sympy import Sum

from derivations.calculus.named import named, unfold
from derivations.calculus.sums import summed
from derivations.symbols import i


def test_unfolding_does_not_capture_an_argument():
    @named("b_{#1}")
    def partial(k):
        return Sum(i * k, (i, 0, 2))

    assert summed(unfold(partial(i))) == 3 * i
