"""How a measure changes with the threshold T, at a fixed shelf-life."""

from sympy import Derivative, Expr

from derivations import measures
from derivations.calculus.named import named
from derivations.symbols import T, gamma


def slope(measure: Expr) -> Expr:
    """The derivative in T."""
    return Derivative(measure, T, evaluate=False)


def mean_sojourn() -> Expr:
    """The mean time on the shelf: an issued unit's age, or the whole shelf-life."""
    return measures.mean_age(T) * measures.issued_by(gamma, T) + gamma * measures.outdate(T)


@named(r"\frac{d q^T}{dT}")
def outdate_slope() -> Expr:
    """The slope of the outdate probability."""
    return slope(measures.outdate(T))


@named(r"\frac{d E[S^T]}{dT}")
def sojourn_slope() -> Expr:
    """The slope of the mean time on the shelf, outdates included."""
    return slope(mean_sojourn())


SLOPES = (outdate_slope, sojourn_slope)
