"""What a higher threshold does: fewer outdates and losses, and older blood, though not when counted in days."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any

from sympy import Derivative, Expr, Limit, S

from derivations import measures
from derivations.stage2.closed_form import B, busy_period, in_busy_period
from derivations.stage2.time_domain import in_theta_derivative, walk_mass, walk_transform
from derivations.threshold import cdf_slope, partial_mean_slope, slope, slope_of_transform, transformed, transforms
from numeric import evaluate
from proofs_check.beyond.cross_checks import derived_value
from proofs_check.beyond.time_domain import sums_back
from proofs_check.claims import EQUAL_RATES, Claim, Goal, section
from proofs_check.paper.notation import BELOW_GAMMA, SHORTAGE, SURPLUS, T, gamma, lam, mu, q1, theta
from proofs_check.paper.table_cells import to_places
from proofs_check.provers.evidence import Instance, equal, on_instances
from proofs_check.results.verdicts import Verdict

_OUTDATE, _LOSS, _AGE = measures.outdate(T), measures.loss(T), measures.mean_age(T)
_SOJOURN = _AGE * measures.issued_by(gamma, T) + gamma * _OUTDATE
"""The mean time on the shelf, outdates included."""


def _outdates_fall(_: Expr) -> Iterator[Goal]:
    """With r = -q_1' > 0, the ratio W = q' / r is 0 at T = 0 and falls. So q' is negative, and l' with it."""
    relief = -Derivative(q1, T)
    ratio = transformed(slope(_OUTDATE)) / relief
    yield sums_back("the slope of the cdf", cdf_slope, transforms()[cdf_slope])
    yield Goal("r = -q_1'", relief, ">")
    yield Goal("the transform of W = q' / r, as T tends to 0", Limit(ratio, T, 0))
    yield Goal(
        "the transform of x W' + lam mu T q_1 P(D = 1) / r",
        -in_theta_derivative(slope_of_transform(ratio)) + lam * mu * T * q1 * walk_transform(1) / relief,
    )
    yield from (Goal(f"q_1, for {regime.label}", q1, ">", regime) for regime in (SHORTAGE, EQUAL_RATES, SURPLUS))
    yield Goal("P(D = 1)", walk_mass(gamma - T, 1, T), ">")
    yield Goal("mu l' - lam q'", mu * slope(_LOSS) - lam * slope(_OUTDATE))


def _age_rises(_: Expr) -> Iterator[Goal]:
    """As gamma grows, E[S]' falls to a limit that is not negative. So it is positive, and then so is E[A]'."""
    outdate, sojourn = slope(_OUTDATE), slope(_SOJOURN)
    growth = in_busy_period(theta) * transformed(sojourn)
    yield sums_back("the slope of the partial mean", partial_mean_slope, transforms()[partial_mean_slope])
    yield Goal("the transform of x (dE[S]'/dgamma - q')", in_theta_derivative(growth - transformed(outdate)))
    for regime, last in ((SHORTAGE, S.One), (EQUAL_RATES, S.One), (SURPLUS, mu / lam)):
        where = f"for {regime.label}"
        yield Goal(f"B - {last} as theta tends to 0, {where}", Limit(busy_period(), theta, 0) - last, case=regime)
        yield Goal(f"E[S]' as gamma tends to infinity, {where}", Limit(growth, B, last, "-"), ">=", regime)
    yield Goal(
        "(1 - q) E[A]' - E[S]' + (gamma - E[A]) q'", (1 - _OUTDATE) * slope(_AGE) - sojourn + (gamma - _AGE) * outdate
    )


def _slopes_by_differences() -> Iterator[Instance]:
    """A central difference with the step 1e-15 is off by about 1e-30."""
    step, named = Fraction(1, 10**15), {"outdate": _OUTDATE, "loss": _LOSS, "mean-age": _AGE}
    for supply, (name, measure) in product(("3/2", "2", "5/2"), named.items()):
        given = {"supply": supply, "demand": 2, "shelf_life": 3}
        below, above = (_value(name, given, 2 + side * step) for side in (-1, 1))
        derived = derived_value(slope(measure), {lam: supply, mu: "2", gamma: "3", T: "2"}, 25)
        stated = Fraction(str(derived))
        quotient = (above - below) / (2 * step)
        yield Instance(
            {"quantity": name, **given}, derived, float(quotient), abs(quotient / stated - 1) < Fraction(1, 10**24)
        )


def _value(name: str, given: dict[str, Any], threshold: object) -> Fraction:
    return Fraction(str(evaluate(name, given | {"threshold": threshold}, 50)))


def _lifo_against_one_day() -> Iterator[Instance]:
    given = {"supply": 15, "demand": 15, "shelf_life": 40, "initial_age": 0}
    days, loss, age = ([_value(name, given, T) for T in (1, "lifo")] for name in ("mean-age-days", "loss", "mean-age"))
    yield equal({"quantity": "EA at T = 1 and under LIFO"}, ["1.49", "1.74"], [to_places(d, "0.00") for d in days])
    yield equal({"quantity": "E[A] at T = 1 and under LIFO"}, ["0.99", "0.91"], [to_places(a, "0.00") for a in age])
    yield Instance({"quantity": "loss at T = 1"}, f"below {float(loss[1])}", float(loss[0]), loss[0] < loss[1])


_LAPLACE = (
    "a continuous function is determined by its Laplace transform, which may be taken term by term and "
    "differentiated under the integral"
)

CLAIMS = section(
    "Beyond the paper: the threshold",
    Claim(
        id="monotone",
        title="The outdate and loss probabilities fall strictly as the threshold rises, for all rates",
        statement=r"\frac{d q^T}{dT} < 0, \quad \frac{d \ell^T}{dT} < 0",
        reading="A prime is d/dT at a fixed shelf-life, transforms are over x = gamma - T, and D is the walk of "
        "time-domain. Both measures are continuous at T = 0 and T = gamma, so the fall runs from LIFO to FIFO.",
        positive=lambda: [-slope(_OUTDATE), -slope(_LOSS)],
        cases=BELOW_GAMMA,
        proof=_outdates_fall,
        appeals=f"the mean value theorem; {_LAPLACE}",
        depends_on=("eq3", "eq28", "time-domain.walk"),
    ),
    Claim(
        id="mean-age-monotone",
        title="The mean age of the transfused units rises strictly with the threshold, for all rates",
        statement=r"\frac{d E[A^T]}{dT} > 0",
        reading="The age is not rounded to days. E[S] = (1 - q) E[A] + q gamma is the mean time on the shelf, and "
        "the other letters are those of monotone.",
        positive=lambda: [slope(_AGE)],
        cases=BELOW_GAMMA,
        proof=_age_rises,
        appeals="the mean value theorem; the final value theorem, for a monotone function; a mean of ages below "
        f"gamma is below gamma; {_LAPLACE}",
        depends_on=("monotone", "threshold-mean-age"),
    ),
    Claim(
        id="monotone.differences",
        title="The derived slopes in T are those of the certified measures",
        check=on_instances(
            "At mu = 2, lam = 3/2, 2 and 5/2, gamma = 3 and T = 2, difference quotients of the outdate probability, "
            "the loss and the mean age give the same 24 digits:",
            _slopes_by_differences,
        ),
        depends_on=("monotone", "mean-age-monotone"),
        expected=Verdict.CHECKED,
    ),
    Claim(
        id="lifo-not-freshest",
        title="By the paper's mean age in whole days, LIFO is not the freshest policy",
        statement=r"\mathrm{EA}(T=1) < \mathrm{EA}(\mathrm{LIFO}), \quad \ell^{T=1} < \ell^L, \quad "
        r"E[A^{T=1}] > E[A^L]",
        reading="At lam = mu = 15 and gamma = 40, T = 1 has a lower EA than LIFO, 1.49 against 1.74 days on the "
        "shelf, and a lower loss. The cause is that EA rounds each age up to days, so a unit issued within minutes "
        "counts as much as one issued within a day. Unrounded, LIFO is fresher: 0.91 against 0.99.",
        check=on_instances("In certified values,", _lifo_against_one_day),
        depends_on=("days-mean", "prop1", "eq29", "certified-measures"),
        expected=Verdict.CHECKED,
    ),
)
