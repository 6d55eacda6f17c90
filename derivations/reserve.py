"""The measures of a policy that keeps the units younger than R in reserve, by cutting time in two.

A unit of the reserve is issued, the oldest first, only when nothing older is on the shelf. The older units follow the
threshold T. While there is one, no demand reaches the reserve, so units cross the age R as a Poisson stream: these are
the busy periods of a threshold shelf with shelf-life gamma - R. Cut them out, and what remains is a FIFO shelf with
shelf-life R, each of whose outdates starts one of them.

The argument `life` is that shelf-life R, from 0 to gamma.
"""

from collections.abc import Callable

from sympy import Dummy, Expr, Piecewise, S, cancel, collect, solve

from derivations import measures
from derivations.calculus.named import in_letters, named
from derivations.stage1.fifo import fifo_age_cdf, fifo_age_per_demand, fifo_loss, fifo_outdate
from derivations.symbols import T, gamma, lam

# The older units, as a shelf of their own


def _older(measure: Callable[[Expr], Expr], life: Expr) -> Expr:
    """A threshold policy's measure, with its clock started at the reserve's age. Up to that age, T means LIFO."""
    later = {gamma: gamma - life, T: T - life}
    return Piecewise((measure(S.Zero).xreplace(later), life >= T), (measure(T).xreplace(later), True))


@named(r"\ell_2(#1)")
def older_loss(life: Expr) -> Expr:
    """The loss of the older units' shelf, if it had the whole supply. That is the share of time that it is empty."""
    return _older(measures.loss, life)


@named("q_2(#1)")
def older_outdate(life: Expr) -> Expr:
    """The chance that a unit that has left the reserve by age is outdated."""
    return _older(measures.outdate, life)


@named("A_2(#1, #2)")
def older_age_cdf(x: Expr, life: Expr) -> Expr:
    """The cdf of the time since a unit left the reserve by age, given that it is issued."""
    return _older(lambda threshold: measures.age_cdf(x, threshold), life)


@named("M_2(#1)")
def older_age_per_demand(life: Expr) -> Expr:
    """The mean of that time over all the demands on the older units' shelf, a lost one counting as 0."""
    return _older(lambda threshold: (1 - measures.loss(threshold)) * measures.mean_age(threshold), life)


# The two together


@named("e(#1)")
def older_empty(life: Expr) -> Expr:
    """The share of time with no older unit. The rest is busy periods, one for each outdate of the cut FIFO shelf."""
    empty, busy_period = Dummy(), Dummy()
    (q1, l2), named_again = in_letters(fifo_outdate(life), older_loss(life))
    alone = l2 * lam * busy_period - (1 - l2)  # On a shelf of its own, every donation that finds it empty starts one.
    behind_reserve = empty * lam * q1 * busy_period - (1 - empty)
    (solution,) = solve([alone, behind_reserve], [empty, busy_period], dict=True)
    return named_again(l2 / collect(cancel(l2 / solution[empty]), q1))


@named(r"\ell^R(#1)")
def reserve_loss(life: Expr) -> Expr:
    """A demand is lost if it finds no older unit, and then finds the FIFO shelf empty too."""
    return older_empty(life) * fifo_loss(life)


@named("p^R(#1)")
def leaves_reserve(life: Expr) -> Expr:
    """The chance that a unit leaves the reserve by age: as an outdate of the FIFO shelf, or in a busy period."""
    empty = older_empty(life)
    return empty * fifo_outdate(life) + 1 - empty


@named("q^R(#1)")
def reserve_outdate(life: Expr) -> Expr:
    """A unit leaves the reserve by age, and is then outdated."""
    return leaves_reserve(life) * older_outdate(life)


@named("s^R(#1)")
def reserve_share(life: Expr) -> Expr:
    """The share of the issued units that come from the reserve."""
    return older_empty(life) * (1 - fifo_loss(life)) / (1 - reserve_loss(life))


@named("s_2(#1)")
def older_share(life: Expr) -> Expr:
    """The share of the issued units that are older: every demand that finds one takes one."""
    return (1 - older_empty(life)) / (1 - reserve_loss(life))


@named("A^R(#1, #2)")
def reserve_age_cdf(x: Expr, life: Expr) -> Expr:
    """The age is that of the FIFO shelf, or the reserve's age plus a time among the older units."""
    young = reserve_share(life) * fifo_age_cdf(x, life)
    return Piecewise((young, x < life), (reserve_share(life) + older_share(life) * older_age_cdf(x - life, life), True))


@named("E[A^R(#1)]")
def reserve_mean_age(life: Expr) -> Expr:
    """The mean age over all demands, a lost one counting as 0, divided by the share that is met.

    The older units' shelf gets only a part of the supply, and so gives that part of what it would alone.
    """
    young = older_empty(life) * fifo_age_per_demand(life)
    older = leaves_reserve(life) * (life * (1 - older_loss(life)) + older_age_per_demand(life))
    return (young + older) / (1 - reserve_loss(life))
