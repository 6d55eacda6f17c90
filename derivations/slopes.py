"""The slopes in T, at a fixed shelf-life, as derivatives that are not worked out. `threshold.py` works them out."""

from sympy import Derivative, Expr

from derivations import measures
from derivations.calculus.named import named
from derivations.symbols import T, gamma


def in_threshold(measure: Expr) -> Expr:
    """The derivative in T."""
    return Derivative(measure, T, evaluate=False)


def mean_sojourn() -> Expr:
    """The mean time on the shelf: an issued unit's age, or the whole shelf-life."""
    return measures.mean_age(T) * measures.issued_by(gamma, T) + gamma * measures.outdate(T)


@named(r"\frac{d q^T}{dT}")
def outdate_slope() -> Expr:
    """The slope of the outdate probability."""
    return in_threshold(measures.outdate(T))


@named(r"\frac{d E[S^T]}{dT}")
def sojourn_slope() -> Expr:
    """The slope of the mean time on the shelf, outdates included."""
    return in_threshold(mean_sojourn())


SLOPES = (outdate_slope, sojourn_slope)
