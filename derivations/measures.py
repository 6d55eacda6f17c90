"""The measures of the LIFO and threshold policies (Proposition 1 and section 5.1).

All of them come from the law of the time S that a unit spends on the shelf, through (1) to (3).
"""

from sympy import Expr, Piecewise, S

from derivations.calculus.named import named
from derivations.stage1.fifo import fifo_age_cdf, fifo_mean_age, fifo_outdate
from derivations.stage2.time_domain import stage2_cdf, stage2_partial_mean
from derivations.symbols import T, gamma, lam, mu


def _transferred(threshold: Expr) -> Expr:
    """Stage 1 is a FIFO shelf whose outdates move on. Under LIFO every unit moves on at once."""
    return S.One if threshold == 0 else fifo_outdate(threshold)


def issued_by(age: Expr, threshold: Expr) -> Expr:
    """Pr(S <= age), for an age from the threshold up to the shelf-life: issued in Stage 1, or since."""
    moves = _transferred(threshold)
    return 1 - moves + moves * stage2_cdf(age - threshold, threshold)


def outdate(threshold: Expr) -> Expr:
    """What has not been issued by the shelf-life."""
    return 1 - issued_by(gamma, threshold)


def loss(threshold: Expr) -> Expr:
    """Units are issued at the rate at which demands are met."""
    return 1 - lam * issued_by(gamma, threshold) / mu


def age_cdf(age: Expr, threshold: Expr) -> Expr:
    """The law of S, given that the unit is issued."""
    issued = issued_by(gamma, threshold)
    early = [] if threshold == 0 else [((1 - fifo_outdate(T)) * fifo_age_cdf(age, T) / issued, age < T)]
    return Piecewise(*early, (issued_by(age, threshold) / issued, age < gamma), (S.One, True))


def mean_age(threshold: Expr) -> Expr:
    """The first moment of S over the units issued in either stage, divided by their mass."""
    moves, rest = _transferred(threshold), gamma - threshold
    stage1 = (1 - moves) * fifo_mean_age(threshold)
    stage2 = moves * (threshold * stage2_cdf(rest, threshold) + stage2_partial_mean(rest, threshold))
    return (stage1 + stage2) / issued_by(gamma, threshold)


@named("q^T")
def threshold_outdate() -> Expr:
    """The outdate probability of the threshold policy."""
    return outdate(T)


@named("q^L")
def lifo_outdate() -> Expr:
    """The outdate probability of LIFO."""
    return outdate(S.Zero)


@named(r"P(\mathcal{S}_1)")
def stage1_share() -> Expr:
    """The share of the issued units that come from Stage 1."""
    return (1 - fifo_outdate(T)) / issued_by(gamma, T)


@named(r"P(\mathcal{S}_2)")
def stage2_share() -> Expr:
    """The share of the issued units that come from Stage 2."""
    return 1 - stage1_share()


@named(r"E[S_2 \mid S_2<\gamma-T]")
def stage2_mean_wait() -> Expr:
    """The mean time in Stage 2 of the units that are issued from it."""
    return stage2_partial_mean(gamma - T, T) / stage2_cdf(gamma - T, T)
