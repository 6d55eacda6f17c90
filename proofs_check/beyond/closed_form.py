"""The closed form of Theorem 4: the fixed point, why that root, and its equality with the series."""

from sympy import Eq, Expr, Piecewise, S, exp

from derivations.stage1.periods import busy_weight, marked
from derivations.stage2 import closed_form
from derivations.stage2.closed_form import (
    busy_period,
    headroom,
    outlasting,
    stage2_transform,
    term_by_recurrence,
)
from derivations.stage2.modified import (
    issued_after,
    limiting_series,
    modified_solved,
    modified_transform,
    on_arrival,
    remaining_solved,
    step,
    term,
)
from proofs_check.claims import Claim, cite, section
from proofs_check.kernel.rules.calculus import Squeeze
from proofs_check.kernel.rules.recursions import EqualCoefficients
from proofs_check.paper.eq30_40_modified_systems import theorem3
from proofs_check.paper.notation import (
    T,
    X,
    Y,
    at_least,
    beta,
    d,
    exactly,
    i,
    iz,
    k,
    lam,
    mu,
    n,
    nu,
    r_hat,
    theta,
    to_demand,
    to_supply,
    xi,
)

_B = busy_period()
CLOSED_FORM = _B * exp(-lam * T * (1 - _B))


def _power(ahead: Expr) -> Expr:
    return _B ** (ahead + 1)


def _roots_in_place() -> list[Expr]:
    bounded, other = (root.subs(closed_form.B, _B) for root in closed_form.fixed_points())
    return [bounded, 1 - bounded, other - 1]


_SQUEEZE = Squeeze(
    remainder=lambda k: on_arrival(lambda ahead: outlasting(ahead, k)),
    slack=lambda k: on_arrival(lambda ahead: headroom(ahead, k)),
    scale=r_hat,
    ratio=iz,
)

_GENERATED = EqualCoefficients(
    issued_after,
    bound=iz,
    low=to_demand,
    high=S.One,
    mark=lambda y: (y - to_demand) / (to_supply * y * marked(busy_weight(n, theta), y)),
    candidate=lambda y, ahead: y ** (ahead + 1),
    total=closed_form.from_fixed_point,
)
"""With each idle period that the unit outlasts marked by z, y^(nu + 1) solves the recursion if z is this mark."""

CLAIMS = section(
    "Beyond the paper: the closed form",
    Claim(
        id="closed-form",
        title="Theorem 4 has a closed form",
        statement=r"E[e^{-\theta \tilde{S}_2}] = \hat{B}(\theta)\, e^{-\lambda T (1 - \hat{B}(\theta))}, \quad "
        r"\hat{B}(\theta) = \frac{2\mu}{\lambda + \mu + \theta + \delta(\theta)}",
        parts=("closed-form.fixed-point", "closed-form.root", "closed-form.transform", "closed-form.series"),
        reading="The left side is the sum of Theorem 4's series. That the modified systems tend to it is "
        "theorem1.transform.",
        depends_on=("eq56",),
    ),
    Claim(
        id="closed-form.bounds",
        title="The busy-period transform lies above the chance that demand comes first, and below 1 and mu/lam",
        positive=lambda: [_B, _B - to_demand, 1 - _B, mu - lam * _B],
        depends_on=("roots-order",),
    ),
    Claim(
        id="closed-form.fixed-point",
        title="Powers of the busy-period transform solve Lemma 2's recursion with no last period",
        printed=_power(nu),
        derived=step(_power),
        depends_on=("lemma2",),
    ),
    Claim(
        id="closed-form.root",
        title="It is the right root: the other exceeds 1, and the factor of contraction is below 1",
        positive=lambda: [*_roots_in_place(), 1 - iz],
        depends_on=("roots-order", "cycle-bounds", "closed-form.bounds"),
    ),
    Claim(
        id="closed-form.transform",
        title="The fixed point, averaged over the residual busy period",
        chain=(stage2_transform(),),
        printed=CLOSED_FORM,
        derived=on_arrival(_power),
        depends_on=("prop3",),
    ),
    Claim(
        id="closed-form.series",
        title="The series sums to the closed form",
        printed=CLOSED_FORM,
        derived=limiting_series(term_by_recurrence),
        by=_SQUEEZE,
        using=(cite("series.recurrence", backwards=True), cite("series.remainder"), cite("series.headroom")),
        depends_on=("series.squeeze", "theorem1.transform", "closed-form.transform"),
    ),
    Claim(
        id="series.remainder",
        title="Each term of the series is what one more idle period takes from the fixed point's remainder",
        printed=outlasting(nu, d) - outlasting(nu, d + 1),
        derived=issued_after(nu, d),
        over=d,
        depends_on=("closed-form.fixed-point",),
    ),
    Claim(
        id="series.headroom",
        title="The remainder after d idle periods and its headroom make up (iz)^d",
        printed=iz**d - outlasting(nu, d),
        derived=headroom(nu, d),
        over=d,
    ),
    Claim(
        id="series.squeeze",
        title="The headroom is positive, so the remainder is below r (iz)^k",
        statement=r"0 < \textstyle\sum_\nu P(M=\nu)\,\hat{r}_\nu(\theta)\,\Delta_\nu(k)",
        positive=lambda: [on_arrival(lambda ahead: headroom(ahead, k))],
        depends_on=("closed-form.root",),
    ),
    Claim(
        id="closed-form.lifo",
        title="At threshold 0 the closed form is the M/M/1 busy period",
        statement=r"E[e^{-\theta \tilde{S}_2}]\big|_{T=0}",
        printed=_B,
        derived=lambda: stage2_transform().definition().subs(T, 0),
    ),
    Claim(
        id="series.outlasting",
        title="Y is the part of the transform in which the unit outlasts d idle periods",
        printed=to_supply**d * Y(nu, d),
        derived=issued_after(nu, d),
        over=d,
        using=(cite("eq48"),),
    ),
    Claim(
        id="series.unrolled",
        title="The recursion, unrolled by the derivation, is Theorem 3",
        printed=theorem3(nu, k),
        derived=lambda: remaining_solved(nu, k),
        using=(cite("series.outlasting"),),
        cases=(at_least(k, 1),),
    ),
    Claim(
        id="series.terms",
        title="A term of Theorem 4 is the transform over issue in one idle period",
        printed=Piecewise((beta(0), Eq(i, 0)), (xi(0) * X(i, 1) * to_supply**i, True)),
        derived=term(i),
        cases=(at_least(i, 1), exactly(i, 0)),
        using=(cite("series.outlasting"), cite("theorem4.arrival-y")),
    ),
    Claim(
        id="series.partial",
        title="The recursion, unrolled, gives the k-th system from those terms",
        printed=modified_transform(k),
        derived=lambda: modified_solved(k),
        using=(cite("eq61"), cite("series.terms")),
        cases=(at_least(k, 1),),
    ),
    Claim(
        id="series.recurrence",
        title="The terms obey a three-term recurrence, so k of them cost k steps",
        printed=term_by_recurrence(d),
        derived=term(d),
        by=_GENERATED,
        depends_on=("lemma2",),
    ),
)
