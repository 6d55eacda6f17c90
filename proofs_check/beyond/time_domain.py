"""The closed form in the time domain, the duality of supply and demand, and the moments."""

from collections.abc import Iterator
from typing import Any

from sympy import Eq, Expr, Limit, Piecewise, S, Sum, Symbol, exp, oo, true

from derivations import measures, moments
from derivations.calculus.named import named, unfold
from derivations.calculus.typesetting import as_latex
from derivations.stage2 import closed_form
from derivations.stage2.closed_form import in_busy_period, transform_in_busy_period
from derivations.stage2.time_domain import (
    forward_equation,
    free_walk,
    in_theta_derivative,
    stage2_cdf,
    stage2_integral,
    stage2_partial_mean,
    stage2_pdf,
    walk_mass,
    walk_transform,
    walk_weights,
)
from derivations.symbols import UNBALANCED
from proofs_check.claims import EQUAL_RATES, GENERAL, Case, Claim, Goal, cite, section
from proofs_check.paper.notation import BELOW_GAMMA, BY_ROOTS, SHORTAGE, F, T, gamma, k, l1, lam, mu, q1, theta, x

_b = closed_form.B
_life = Symbol("T", nonnegative=True)
"""A threshold that may be 0, which is LIFO."""
_BOUNDED = Case("B < 1 < mu / (lam B), by time-domain.decay", {_b < 1: true, lam * _b < mu: true})
_scale = mu / lam * exp((mu - lam) * T)
_drift, _growth = lam - mu, exp((lam - mu) * T)


def _exchanged(expression: Expr) -> Expr:
    return expression.xreplace({lam: mu, mu: lam})


@named(r"P(\tilde{D}_T(#1)=#2)")
def exchanged_mass(x: Expr, k: Expr) -> Expr:
    """The walk's mass with the two rates exchanged."""
    return _exchanged(walk_mass(x, k, T).definition())


def _cdf_transform() -> Expr:
    return transform_in_busy_period() / in_busy_period(theta)


def _walk(printed: Expr) -> Iterator[Goal]:
    right, left = free_walk()
    yield Goal("the forward equation to the right of 0", forward_equation(right, k + 1))
    yield Goal("the forward equation to the left of 0", forward_equation(left, -k - 1))
    yield Goal("the two halves at 0", right(0) - left(0))
    yield Goal(
        "the forward equation at 0", forward_equation(lambda place: (right if place >= 0 else left)(place), 0) - 1
    )
    yield Goal("the average over the Poisson start", printed - walk_transform(k))


def _outward_ratios() -> tuple[Expr, Expr]:
    right, left = free_walk()
    return right(1) / right(0), left(-1) / left(0)


def sums_back(label: str, series: Any, transform: Expr) -> Goal:
    """A series in the walk's masses, transformed term by term, is the transform that it was derived from."""
    termwise = series(x, T).definition().replace(walk_mass, lambda _, place, __: walk_transform(place))
    return Goal(f"the transform of the series for {label}", termwise - transform, case=_BOUNDED)


def _weights_sum_back(printed: Expr) -> Iterator[Goal]:
    density, argument = transform_in_busy_period(), in_busy_period(theta)
    yield sums_back("the cdf", stage2_cdf, printed)
    yield sums_back("the density", stage2_pdf, density)
    yield sums_back("the integral", stage2_integral, density / argument**2)
    yield sums_back("the partial mean", stage2_partial_mean, -in_theta_derivative(density) / argument)


def _by_parts(printed: Expr) -> Iterator[Goal]:
    cdf, argument = _cdf_transform(), in_busy_period(theta)
    transforms = {x * stage2_cdf(x, _life): -in_theta_derivative(cdf), stage2_integral(x, _life): cdf / argument}
    difference = printed.subs(transforms) + in_theta_derivative(transform_in_busy_period()) / argument
    yield Goal("the difference of the transforms", difference.xreplace({T: _life}))


def _moment(name: Any, general: Expr, balanced: Expr | None = None) -> Claim:
    return Claim(
        id="moments." + name.__name__.replace("_", "-"),
        title=name.__doc__.rstrip("."),
        statement=as_latex(name()),
        assumptions="Finite exactly when lam < mu." if balanced is None else "Finite for all rates.",
        printed=general if balanced is None else Piecewise((balanced, Eq(lam, mu)), (general, True)),
        derived=name(),
        appeals="the cumulants are the derivatives of the transform's logarithm at 0",
        regimes=(SHORTAGE,) if balanced is None else Claim.regimes,
        depends_on=("closed-form",) if balanced is None else ("prop3", "prop4"),
    )


CLAIMS = section(
    "Beyond the paper: the time domain",
    Claim(
        id="time-domain",
        title="The cdf of the sojourn in Stage 2 is a sum of two Poisson tails",
        statement=r"P(\tilde{S}_2 \le x)",
        reading="D(x) is P(mu x) - P(lam (x + T)) for independent Poisson variables, and the tilde has the rates "
        "exchanged.",
        printed=Sum(walk_mass(x, k, T), (k, 1, oo)) + _scale * Sum(exchanged_mass(x, k), (k, 2, oo)),
        derived=stage2_cdf(x, T),
        using=(cite("time-domain.exchange"),),
        depends_on=("closed-form", "time-domain.series"),
        appeals="a continuous function is determined by its Laplace transform",
    ),
    Claim(
        id="time-domain.series",
        title="The series in the walk's masses invert the closed form, with B for the busy-period transform",
        statement=r"\int_0^\infty e^{-\theta x} F_T(x)\,dx",
        printed=_b**2 * exp(-lam * T * (1 - _b)) / ((1 - _b) * (mu - lam * _b)),
        derived=_cdf_transform,
        proof=_weights_sum_back,
        depends_on=("time-domain.walk",),
        appeals="an absolutely convergent series may be transformed term by term",
    ),
    Claim(
        id="time-domain.walk",
        title="The transform of the walk's masses, with B for the busy-period transform",
        statement=r"\int_0^\infty e^{-\theta x} P(D(x) = k)\,dx",
        printed=_b ** (k + 1) * exp(-lam * T * (1 - _b)) / (mu - lam * _b**2),
        derived=lambda: walk_transform(k),
        proof=_walk,
        depends_on=("time-domain.decay",),
        appeals="Kolmogorov's forward equations have one bounded solution",
    ),
    Claim(
        id="time-domain.decay",
        title="The walk's transformed masses decay on both sides of 0",
        statement=r"0 < \hat{B}(\theta) < 1 < \frac{\mu}{\lambda \hat{B}(\theta)}",
        positive=lambda: [1 - ratio.subs(_b, closed_form.busy_period()) for ratio in _outward_ratios()],
        cases=BY_ROOTS,
        depends_on=("roots-order", "closed-form.bounds"),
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
        printed=x * stage2_cdf(x, _life) - stage2_integral(x, _life),
        derived=stage2_partial_mean(x, _life),
        proof=_by_parts,
        appeals="a continuous function is determined by its Laplace transform, and x f(x) has minus its derivative",
        depends_on=("time-domain.series",),
    ),
    Claim(
        id="duality",
        title="The loss probability is the outdate probability with the rates exchanged",
        statement=r"\ell^T(\lambda, \mu) = q^T(\mu, \lambda)",
        reading="Exchanging the rates divides the cdf by c (duality.cdf), and turns q_1 into l_1 (duality.stage1).",
        printed=l1 * (1 - F(gamma - T) / _scale),
        derived=measures.loss(T),
        cases=BELOW_GAMMA,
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
        title="At equal rates the sojourn's mean is infinite",
        reading="If lam > mu, the sojourn itself may be infinite: see stage2-mass.",
        statement=r"1 / E[\tilde{S}_2]",
        printed=S.Zero,
        derived=lambda: Limit(-1 / in_theta_derivative(transform_in_busy_period()), _b, 1, "-"),
        appeals="a mean is minus the limit of the transform's derivative at theta = 0, which is B = 1",
        regimes=(EQUAL_RATES,),
        depends_on=("closed-form", "stage2-mass"),
    ),
)
