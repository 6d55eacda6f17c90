"""What a higher threshold does: fewer outdates and losses, and older blood, though not when counted in days."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any

from sympy import Derivative, Eq, Expr, Piecewise, S, oo, symbols

from derivations import measures
from derivations.slopes import in_threshold, outdate_slope, sojourn_slope
from derivations.stage2.time_domain import walk_mass
from numeric import evaluate
from proofs_check.beyond.cross_checks import derived_value
from proofs_check.beyond.time_domain import IN_TIME, towards_zero
from proofs_check.claims import Case, Claim, Relation, cite, section
from proofs_check.instances import Instance, equal, on_instances
from proofs_check.kernel.rules.calculus import Monotone, SameTransforms
from proofs_check.kernel.rules.comparison import BySignOf
from proofs_check.kernel.rules.restating import Via
from proofs_check.paper.notation import T, gamma, gap, k, lam, mu, q1
from proofs_check.paper.table_cells import to_places
from proofs_check.verdicts import Verdict

_OUTDATE, _LOSS, _AGE = measures.outdate(T), measures.loss(T), measures.mean_age(T)
_INSIDE = (Case("0 < T < gamma", {T < gamma: True}),)
_ALONG = (cite("monotone.walk"), *IN_TIME)
_life, _t = symbols("L t", positive=True)

_SOJOURN_RISES = Monotone(
    gamma,
    end=oo,
    start=T,
    path=towards_zero,
    end_by=BySignOf(lam - mu),
    slope_by=Via(-outdate_slope(), SameTransforms(gamma, T, power=2)),
)
"""The derivative of E[S] in gamma is q. So as gamma grows, E[S]' falls, to a limit that is not negative."""


def _falls() -> Monotone:
    """With r = -q_1' > 0, the ratio -q' / r is 0 at T = 0, and its slope is a positive multiple of P(D = 1)."""
    r = -in_threshold(q1)
    rise = lam * mu * T * q1 * walk_mass(gamma - T, 1, T) / (r * (gamma - T))
    return Monotone(T, end=S.Zero, factor=r, slope_by=Via(rise), end_by=SameTransforms(gamma, power=1))


def _mass(place: Expr) -> Expr:
    return walk_mass(_life - _t, place, _t)


def _slopes_by_differences() -> Iterator[Instance]:
    """A central difference with the step 1e-15 is off by about 1e-30."""
    step, named = Fraction(1, 10**15), {"outdate": _OUTDATE, "loss": _LOSS, "mean-age": _AGE}
    for supply, (name, measure) in product(("3/2", "2", "5/2"), named.items()):
        given = {"supply": supply, "demand": 2, "shelf_life": 3}
        below, above = (_value(name, given, 2 + side * step) for side in (-1, 1))
        derived = derived_value(in_threshold(measure), {lam: supply, mu: "2", gamma: "3", T: "2"}, 25)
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


CLAIMS = section(
    "Beyond the paper: the threshold",
    Claim(
        id="monotone.walk",
        title="The slope of the walk's masses in the threshold t, at a fixed shelf-life L",
        derived=lambda: Derivative(_mass(k), _t),
        printed=Piecewise(
            (mu * _mass(0) - lam * _life / (_life - _t) * _mass(1), Eq(k, 0)), (mu * (_mass(k) - _mass(k - 1)), True)
        ),
        cases=(Case("t < L", {_life: _t + gap}),),
    ),
    Claim(
        id="monotone.outdate",
        title="The outdate probability falls strictly as the threshold rises, for all rates",
        relations=lambda: [Relation(outdate_slope(), "<", S.Zero, _falls())],
        cases=_INSIDE,
        using=_ALONG,
    ),
    Claim(
        id="monotone",
        title="The outdate and loss probabilities fall strictly as the threshold rises, for all rates",
        statement=r"\frac{d q^T}{dT} < 0, \quad \frac{d \ell^T}{dT} < 0",
        reading="The derivatives are at a fixed shelf-life.",
        relations=lambda: [
            Relation(outdate_slope(), "<", S.Zero),
            Relation(in_threshold(_LOSS), "<", S.Zero, Via(lam / mu * outdate_slope())),
        ],
        cases=_INSIDE,
        using=(cite("monotone.outdate"), cite("monotone.walk")),
        depends_on=("eq3", "eq28"),
    ),
    Claim(
        id="mean-age-monotone.sojourn",
        title="The mean time on the shelf, outdates included, rises strictly with the threshold",
        relations=lambda: [Relation(sojourn_slope(), ">", S.Zero, _SOJOURN_RISES)],
        cases=_INSIDE,
        using=(cite("monotone.outdate"), *_ALONG),
    ),
    Claim(
        id="mean-age-monotone",
        title="The mean age of the transfused units rises strictly with the threshold, for all rates",
        statement=r"\frac{d E[A^T]}{dT} > 0",
        reading="The age is not rounded to days. The mean time on the shelf is E[S] = (1 - q) E[A] + q gamma.",
        positive=lambda: [in_threshold(_AGE)],
        by=Via((sojourn_slope() - (gamma - _AGE) * outdate_slope()) / (1 - _OUTDATE)),
        cases=_INSIDE,
        using=tuple(map(cite, ("mean-age-monotone.sojourn", "monotone.outdate", "monotone.walk"))),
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
