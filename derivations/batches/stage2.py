"""Stage 2 under orders of any law, as a walk.

When a unit reaches age T, the units that came after it are all still there, and they go first. So do all
later donations. The count of units ahead thus rises by 1 at a donation and falls by the size of an order,
and the unit is issued by the first order that is larger than the count.
"""

from sympy import Expr, S, Sum, oo

from derivations.batches.orders import Orders
from derivations.calculus.sums import summed
from derivations.stage2.modified import Remaining
from derivations.stage2.time_domain import poisson
from derivations.symbols import T, j, lam, n, theta


def generator(f: Remaining, ahead: Expr, orders: Orders) -> Expr:
    """The walk's generator, on a function that is 0 once the unit is issued."""
    donation = lam * (f(ahead + 1) - f(ahead))
    order = orders.rate() * (orders.expected(f(ahead - j), up_to=ahead) - f(ahead))
    return donation + order


def first_step(f: Remaining, ahead: Expr, orders: Orders) -> Expr:
    """Zero for every count if f is the transform of the time until issue. Only one bounded f does that."""
    issuing = orders.rate() * (1 - orders.expected(S.One, up_to=ahead))
    return generator(f, ahead, orders) + issuing - theta * f(ahead)


def on_transfer(f: Remaining) -> Expr:
    """The mean of f over the count that a unit finds ahead of it at age T."""
    return summed(Sum(poisson(n, lam * T) * f(n), (n, 0, oo)))
