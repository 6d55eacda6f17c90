"""The closed form in the time domain, the duality of supply and demand, and the moments."""

from typing import Any

from sympy import Derivative, Eq, Expr, Integral, Limit, Min, Piecewise, S, Sum, Symbol, exp, oo

from derivations import measures, moments
from derivations.calculus.named import named, unfold
from derivations.calculus.typesetting import as_latex
from derivations.stage2 import closed_form
from derivations.stage2.closed_form import in_busy_period, transform_in_busy_period
from derivations.stage2.time_domain import (
    free_walk,
    poisson,
    stage2_cdf,
    stage2_integral,
    stage2_partial_mean,
    stage2_pdf,
    walk_mass,
    walk_weights,
)
from derivations.symbols import UNBALANCED
from proofs_check.claims import EQUAL_RATES, GENERAL, Claim, cite, section
from proofs_check.kernel.rules.calculus import SameTransforms, TermByTerm
from proofs_check.paper.notation import BELOW_GAMMA, SHORTAGE, F, T, gamma, k, l1, lam, mu, q1, theta, x

LIFE = Symbol("T", nonnegative=True)
"""A threshold that may be 0, which is LIFO."""

IN_TIME = tuple(cite(f"time-domain.{id}") for id in ("walk", "argument", "busy-slope", "forward"))
"""What the kernel needs to know of the walk's masses, to transform a series of them and to differentiate it."""

_B = closed_form.busy_period()
_CLOSED_FORM = _B * exp(-lam * LIFE * (1 - _B))
_scale = mu / lam * exp((mu - lam) * T)
_drift, _growth = lam - mu, exp((lam - mu) * T)


def towards_zero(small: Symbol) -> Expr:
    """A theta that tends to 0 with this number, and at which the busy-period transform is rational in it."""
    B = Min(1, mu / lam) / (1 + small)
    return (1 - B) * (mu - lam * B) / B


def _exchanged(expression: Expr) -> Expr:
    return expression.xreplace({lam: mu, mu: lam})


@named(r"P(\tilde{D}_T(#1)=#2)")
def exchanged_mass(x: Expr, k: Expr) -> Expr:
    """The walk's mass with the two rates exchanged."""
    return _exchanged(walk_mass(x, k, T).definition())


def _cdf_transform() -> Expr:
    return transform_in_busy_period() / in_busy_period(theta)


def _exchanged_outdate() -> Expr:
    explicit = unfold(measures.outdate(T), keep=[walk_mass])
    return _exchanged(explicit).replace(walk_mass, lambda x, k, _: exchanged_mass(x, k))


def _outward_ratios() -> tuple[Expr, Expr]:
    right, left = free_walk()
    return right(1) / right(0), left(-1) / left(0)


def _path(x: Symbol, start: Expr, donations: Expr) -> Expr:
    """The discounted chance that the walk starts so far down, and is at k after so many more donations."""
    demands = k + start + donations
    return exp(-theta * x) * poisson(start, lam * LIFE) * poisson(donations, lam * x) * poisson(demands, mu * x)


def _slope(id: str, title: str, function: Expr, slope: Expr) -> Claim:
    return Claim(
        id=f"time-domain.{id}",
        title=title,
        derived=lambda: Derivative(function, x),
        printed=slope,
        by=SameTransforms(x, power=1),
        using=IN_TIME,
    )


def _moment(name: Any, general: Expr, balanced: Expr | None = None) -> Claim:
    return Claim(
        id="moments." + name.__name__.replace("_", "-"),
        title=name.__doc__.rstrip("."),
        statement=as_latex(name()),
        assumptions="Finite exactly when lam < mu." if balanced is None else "Finite for all rates.",
        printed=general if balanced is None else Piecewise((balanced, Eq(lam, mu)), (general, True)),
        derived=name(),
        reading="The left side is the formula that is derived from the transform's logarithm at theta = 0.",
        regimes=(SHORTAGE,) if balanced is None else Claim.regimes,
        depends_on=("closed-form",) if balanced is None else ("prop3", "prop4"),
    )


CLAIMS = section(
    "Beyond the paper: the time domain",
    Claim(
        id="time-domain",
        title="The cdf of the sojourn in Stage 2 is a sum of two Poisson tails",
        reading="F is the function whose transform is the closed form over theta, by time-domain.series. D(x) is "
        "P(mu x) - P(lam (x + T)) for independent Poisson variables, and the tilde has the rates exchanged.",
        printed=Sum(walk_mass(x, k, T), (k, 1, oo)) + _scale * Sum(exchanged_mass(x, k), (k, 2, oo)),
        derived=stage2_cdf(x, T),
        using=(cite("time-domain.exchange"),),
        depends_on=("closed-form", "time-domain.series"),
    ),
    Claim(
        id="time-domain.series",
        title="The series in the walk's masses has the closed form over theta for its transform",
        printed=_CLOSED_FORM / theta,
        derived=Integral(exp(-theta * x) * stage2_cdf(x, LIFE), (x, 0, oo)),
        using=IN_TIME[:2],
    ),
    Claim(
        id="time-domain.walk",
        title="The transform of the walk's masses",
        printed=_B**k * _CLOSED_FORM / (mu - lam * _B**2),
        derived=Integral(exp(-theta * x) * walk_mass(x, k, LIFE), (x, 0, oo)),
        by=TermByTerm(_path),
        depends_on=("time-domain.decay",),
    ),
    Claim(
        id="time-domain.argument",
        title="The argument of the transform is rational in the busy-period transform",
        printed=(1 - _B) * (mu - lam * _B) / _B,
        derived=theta,
    ),
    Claim(
        id="time-domain.busy-slope",
        title="So is the derivative of the busy-period transform",
        printed=-(_B**2) / (mu - lam * _B**2),
        derived=lambda: Derivative(_B, theta),
    ),
    Claim(
        id="time-domain.forward",
        title="The derivative of the walk's masses in time",
        printed=(k / x - lam - mu) * walk_mass(x, k, LIFE) + lam * (2 + LIFE / x) * walk_mass(x, k + 1, LIFE),
        derived=Derivative(walk_mass(x, k, LIFE), x),
    ),
    _slope("density", "The density is the derivative of the cdf", stage2_cdf(x, LIFE), stage2_pdf(x, LIFE)),
    _slope("integral", "The cdf is the derivative of its integral", stage2_integral(x, LIFE), stage2_cdf(x, LIFE)),
    _slope("moment", "The derivative of the partial mean", stage2_partial_mean(x, LIFE), x * stage2_pdf(x, LIFE)),
    Claim(
        id="time-domain.decay",
        title="The walk's transformed masses decay on both sides of 0",
        positive=lambda: [1 - ratio.subs(closed_form.B, _B) for ratio in _outward_ratios()],
        depends_on=("closed-form.bounds",),
    ),
    Claim(
        id="time-domain.exchange",
        title="Exchanging the rates tilts the walk's masses",
        printed=(lam / mu) ** (k - 1) * walk_mass(x, k, T) / _scale,
        derived=exchanged_mass(x, k),
    ),
    Claim(
        id="time-domain.by-parts",
        title="The partial mean, by parts",
        printed=x * stage2_cdf(x, LIFE) - stage2_integral(x, LIFE),
        derived=stage2_partial_mean(x, LIFE),
        by=SameTransforms(x),
        using=IN_TIME[:3],
        depends_on=("time-domain.series",),
    ),
    Claim(
        id="duality",
        title="The loss probability is the outdate probability with the rates exchanged",
        statement=r"q^T(\mu, \lambda)",
        reading="The middle form is the loss probability. Exchanging the rates divides the cdf by c (duality.cdf), "
        "and turns q_1 into l_1 (duality.stage1).",
        chain=(measures.loss(T),),
        printed=l1 * (1 - F(gamma - T) / _scale),
        derived=_exchanged_outdate,
        cases=BELOW_GAMMA,
        using=(cite("time-domain.exchange"),),
        depends_on=("eq3", "eq28", "duality.cdf", "duality.stage1"),
    ),
    Claim(
        id="duality.cdf",
        title="Exchanging the rates divides the cdf by c = (mu/lam) exp((mu - lam) T)",
        statement=r"c\,F(x;\mu,\lambda)",
        printed=stage2_cdf(x, T),
        derived=lambda: (
            _scale
            * Sum(_exchanged(unfold(walk_weights(_cdf_transform()), UNBALANCED)) * exchanged_mass(x, k), (k, 0, oo))
        ),
        using=(cite("time-domain.exchange"),),
        depends_on=("time-domain",),
    ),
    Claim(
        id="duality.stage1",
        title="Exchanging the rates turns Stage 1's outdates into its losses",
        statement=r"q_1(\mu, \lambda)",
        printed=l1,
        derived=lambda: _exchanged(unfold(q1, UNBALANCED)),
        regimes=(GENERAL,),
        depends_on=("eq8", "eq3.fifo"),
    ),
    _moment(moments.residual_mean, lam * (_growth - 1 - _drift * T) / _drift**2, lam * T**2 / 2),
    _moment(
        moments.residual_variance,
        lam
        * (lam * _growth**2 + (4 * mu - 2 * T * (lam**2 - mu**2)) * _growth - lam - 4 * mu - 2 * mu * T * _drift)
        / _drift**4,
        lam * T**3 * (lam * T + 2) / 6,
    ),
    _moment(moments.busy_mean, (_growth - 1) / _drift, T),
    _moment(
        moments.busy_variance, (lam + mu) * (_growth**2 - 2 * _drift * T * _growth - 1) / _drift**3, 2 * lam * T**3 / 3
    ),
    _moment(moments.stage2_mean, (1 + lam * T) / (mu - lam)),
    _moment(moments.stage2_variance, (lam + mu + 2 * lam * mu * T) / (mu - lam) ** 3),
    Claim(
        id="moments.infinite",
        title="At equal rates the sojourn's transform has an infinite slope at 0",
        reading="That slope is minus the mean. If lam > mu, the sojourn itself may be infinite: see stage2-mass.",
        printed=S.Zero,
        derived=lambda: Limit(-1 / Derivative(closed_form.stage2_transform(), theta), theta, 0),
        regimes=(EQUAL_RATES,),
        depends_on=("closed-form", "stage2-mass"),
    ),
)
