"""Stage 1 under orders of any law, by level crossing.

W is the time that the oldest unit has left in Stage 1. It falls at unit speed, and when a unit leaves it
jumps by the gap to the next donation. An order makes as many jumps as it has units, but stops once W is past T.
That does not change which levels up to T it crosses, so T enters only through the normalisation, and
everything below is a Laplace transform in the level, per unit rate of transfers to Stage 2.

All that matters of the orders is their rate, and `jump`: the transform G(gap) of a whole order's jump.
"""

from sympy import Dummy, Expr, exp, factor, solve

from derivations.batches.orders import Orders
from derivations.calculus.analysis import antiderivative
from derivations.symbols import lam, theta, x


def transformed(function: Expr) -> Expr:
    """The Laplace transform of an exponential polynomial in x, for theta so large that it converges."""
    return factor(-antiderivative(function * exp(-theta * x), x).subs(x, 0))


def gap() -> Expr:
    """The transform of the time between two donations."""
    return transformed(lam * exp(-lam * x))


def level_density(rate: Expr, jump: Expr) -> Expr:
    """W crosses a level downwards at the rate of its density. Upwards, it does so at a transfer or at an order."""
    density = Dummy("f")
    upcrossings = _exceeds(gap()) + rate * density * _exceeds(jump)
    (balanced,) = solve(upcrossings - density, density)
    return factor(balanced)


def scale_transform(rate: Expr, jump: Expr) -> Expr:
    """V(x) is the rate at which units leave Stage 1 with at most x left. So Pr(S > a) = V(T - a) / V(T).

    A transfer has nothing left. The units of an order have W plus 0, 1, ..., size - 1 gaps left, which is a
    geometric sum in the gap's transform.
    """
    issues = rate * level_density(rate, jump) * (1 - jump) / (1 - gap())
    return factor((1 + issues) / theta)


def scale_under(orders: Orders) -> Expr:
    """The transform of V under a given law."""
    return scale_transform(orders.rate(), orders.generating(gap()))


def _exceeds(transform: Expr) -> Expr:
    """From the transform of a jump, that of the chance that it exceeds x."""
    return (1 - transform) / theta
