"""The paper's probabilities lie between 0 and 1, and its means in their ranges. Every later claim may use this."""

from sympy import Expr, S, Symbol, exp, oo

from derivations import measures
from derivations.stage1.fifo import fifo_age_cdf, fifo_loss, fifo_mean_age, fifo_outdate
from derivations.stage1.first_passage import cycle_empties, cycle_outdates
from derivations.stage2.time_domain import stage2_cdf, stage2_integral, stage2_partial_mean, stage2_pdf, walk_mass
from proofs_check.beyond.time_domain import IN_TIME, LIFE
from proofs_check.claims import Case, Claim, Relation, cite, section
from proofs_check.kernel.rules.calculus import Monotone, SameTransforms
from proofs_check.kernel.rules.comparison import BySignOf
from proofs_check.kernel.rules.restating import Via
from proofs_check.paper.notation import BY_ROOTS, UP_TO_T, T, g, gamma, h, iz, lam, mu, q1, theta, x, z_hat

_t = Symbol("t", positive=True)
_BY_RATES = BySignOf(lam - mu)
_G, _start = cycle_outdates(theta), Symbol("y", nonnegative=True)
_F, _M = stage2_cdf(x, LIFE), stage2_partial_mean(x, LIFE)
_ISSUED = stage2_cdf(gamma - T, T)
_MASSES = (S.One, mu / lam * exp((mu - lam) * LIFE))
"""The mass of the sojourn in Stage 2 is the smaller of these."""


def _between(low: Expr, quantity: Expr, high: Expr, strict: bool = True) -> list[Relation]:
    above = ">" if strict else ">="
    return [Relation(quantity, above, S(low)), Relation(S(high), above, quantity)]


def _time_left() -> Expr:
    """The shelf-life that the issued units had left, in each stage."""
    in_stage2 = (gamma - T) * _ISSUED - stage2_partial_mean(gamma - T, T)
    return (1 - q1) * (gamma - fifo_mean_age(T)) + q1 * in_stage2


CLAIMS = section(
    "Beyond the paper: ranges",
    Claim(
        id="ranges.periods",
        title="The transform of a busy period lies between 0 and 1, and with an idle period before it is below 1",
        reading="The second inequality is the third, with its denominator cleared.",
        relations=lambda: [
            Relation(z_hat, ">", S.Zero),
            Relation((1 - h(T, theta)) * (1 - _G), ">", g(T, theta) * cycle_empties(theta), BY_ROOTS),
            Relation(z_hat, "<", S.One, BY_ROOTS),
            Relation(iz, "<", S.One, BY_ROOTS),
        ],
    ),
    Claim(
        id="ranges.passages",
        title="The chances that W hits 0 first, and that it passes T first, lie between 0 and 1",
        relations=lambda: [*_between(0, g(x, 0), 1), *_between(0, h(x, 0), 1)],
        cases=UP_TO_T,
        by=_BY_RATES,
    ),
    Claim(
        id="ranges.fifo",
        title="Under FIFO with any shelf-life t, outdates and losses are possible and not certain",
        relations=lambda: [
            *_between(0, fifo_outdate(_t), 1),
            *_between(0, fifo_loss(_t), 1),
            *_between(0, fifo_mean_age(_t), _t),
        ],
        by=_BY_RATES,
    ),
    Claim(
        id="ranges.fifo-age",
        title="FIFO's age cdf lies between 0 and 1",
        relations=lambda: _between(0, fifo_age_cdf(x, _t), 1, strict=False),
        by=_BY_RATES,
    ),
    Claim(
        id="ranges.density",
        title="The density and the cdf of the sojourn in Stage 2 are positive",
        relations=lambda: [
            Relation(
                stage2_pdf(x, LIFE),
                ">",
                S.Zero,
                Via((walk_mass(x, 1, LIFE) + lam * LIFE * walk_mass(x, 2, LIFE)) / x, SameTransforms(x, power=1)),
            ),
            Relation(_F, ">", S.Zero),
        ],
        using=IN_TIME,
    ),
    Claim(
        id="ranges.stage2",
        title="The cdf of the sojourn in Stage 2 is below both 1 and c = (mu/lam) exp((mu - lam) T)",
        relations=lambda: [Relation(_F, "<", bound, Monotone(x, oo, start=S.Zero)) for bound in _MASSES],
        using=(cite("time-domain.density"), cite("ranges.density"), cite("time-domain.series")),
    ),
    Claim(
        id="ranges.stage2-moments",
        title="The sojourns in Stage 2 that are shorter than x have a mean between 0 and x",
        relations=lambda: [
            Relation(stage2_integral(x, LIFE), ">", S.Zero, Monotone(x, S.Zero)),
            Relation(_M, ">", S.Zero, Monotone(x, S.Zero)),
            Relation(x * _F, ">", _M, Monotone(x, S.Zero)),
        ],
        using=tuple(map(cite, ("time-domain.density", "time-domain.integral", "time-domain.moment", "ranges.density"))),
        depends_on=("ranges.stage2",),
    ),
    Claim(
        id="ranges.stage2-start",
        title="The bounds on that cdf hold from x = 0 on",
        relations=lambda: [
            Relation(stage2_cdf(_start, LIFE), ">=", S.Zero),
            *(Relation(stage2_cdf(_start, LIFE), "<", bound) for bound in _MASSES),
        ],
        by=BySignOf(_start),
        depends_on=("ranges.stage2", "at-once.cdf"),
    ),
    Claim(
        id="ranges.threshold",
        title="Under any threshold, outdates and losses are possible and not certain",
        relations=lambda: [
            *_between(0, measures.outdate(T), 1),
            Relation(measures.loss(T), ">", S.Zero, Via(lam / mu * q1 * (_MASSES[1].subs(LIFE, T) - _ISSUED))),
            Relation(measures.loss(T), "<", S.One),
        ],
        depends_on=("ranges.stage2-start",),
    ),
    Claim(
        id="ranges.mean-age",
        title="Under any threshold, the mean age is positive and below the shelf-life",
        relations=lambda: [
            Relation(measures.mean_age(T), ">", S.Zero),
            Relation(gamma, ">", measures.mean_age(T), Via(_time_left() / measures.issued_by(gamma, T))),
        ],
        cases=(Case("0 < T < gamma", {T < gamma: True}),),
        depends_on=("ranges.stage2-moments", "ranges.threshold"),
    ),
)
