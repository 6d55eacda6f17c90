"""The closed form of Theorem 4: the fixed point, why that root, and its equality with the series."""

from collections.abc import Iterator

from sympy import Eq, Expr, Piecewise, Poly, Sum, Symbol, exp, solve, symbols, true

from derivations.stage2 import closed_form
from derivations.stage2.closed_form import (
    V,
    busy_period,
    headroom,
    outlasting,
    recurrence,
    stage2_transform,
    term_by_recurrence,
    z,
)
from derivations.stage2.modified import (
    carry,
    issued,
    issued_after,
    limiting_series,
    modified_solved,
    modified_transform,
    on_arrival,
    remaining_solved,
    step,
    term,
)
from proofs_check.claims import Case, Claim, Goal, cite, section
from proofs_check.paper.eq30_40_modified_systems import theorem3
from proofs_check.paper.notation import (
    BY_ROOTS,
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
    nu,
    r_hat,
    to_demand,
    to_supply,
    xi,
)

_B = busy_period()
_y = Symbol("y", positive=True)
_NEAR_FIXED_POINT = Case("mu/s < Y < 1", {closed_form.Y: _y, _y > to_demand: true, _y < 1: true})
CLOSED_FORM = _B * exp(-lam * T * (1 - _B))


def _power(ahead: Expr) -> Expr:
    return _B ** (ahead + 1)


def _roots_in_place() -> list[Expr]:
    bounded, other = (root.subs(closed_form.B, _B) for root in closed_form.fixed_points())
    return [bounded, 1 - bounded, other - 1]


def _squeezed(printed: Expr) -> Iterator[Goal]:
    """The series falls short of the closed form by a remainder that is positive and at most r (iz)^k."""
    partial = Sum(term_by_recurrence(i), (i, 0, k - 1))
    remainder, room = (on_arrival(lambda ahead, part=part: part(ahead, k)) for part in (outlasting, headroom))  # type: ignore[misc]
    yield Goal(
        "the first k terms of the series, plus the remainder, less the closed form",
        partial + remainder - printed,
        over=k,
    )
    yield Goal("the remainder", remainder, ">")
    yield Goal("the remainder and its headroom, less r (iz)^k", remainder + room - r_hat * iz**k)


def _generated(printed: Expr) -> Iterator[Goal]:
    """The series of the marked recursion is its only formal solution, so it is the quadratic's root."""
    root, rule, quadratic = closed_form.Y, recurrence(), closed_form.generating_equation()
    (mark,) = solve(closed_form.fixed_point_equation(), z)
    a, b, _ = Poly(quadratic, V).all_coeffs()
    discriminant = b.subs(z, 0) ** 2 * (1 + rule.linear * z + rule.square * z**2)
    start = quadratic.subs(V, rule.first + rule.second * z)
    last, before = symbols("t_1 t_2")
    yield Goal("the right-hand side is the recurrence", printed - term_by_recurrence(d))
    fixed, average = (f(lambda ahead: root ** (ahead + 1)) for f in (carry, on_arrival))
    yield Goal("the marked fixed point", issued(nu) + mark * fixed - root ** (nu + 1), case=_NEAR_FIXED_POINT)
    yield Goal("the generating function's quadratic", quadratic.subs({z: mark, V: average}), case=_NEAR_FIXED_POINT)
    yield Goal("its first term", start.subs(z, 0))
    yield Goal("its second term", start.diff(z).subs(z, 0))
    yield Goal("its discriminant D, the square of S = 2aV + b", (2 * a * V + b) ** 2 - 4 * a * quadratic - discriminant)
    yield Goal("a is proportional to z, and b is linear", (a - z * a.diff(z)) + V * b.diff(z, 2))
    terms = (1, rule.next(d, last, before)), (rule.linear, last), (rule.square, before)
    yield Goal(
        "the coefficient of z^d in 2 D S' - D' S",
        sum((2 * (d + 1 - lag) - lag) * c * t for lag, (c, t) in enumerate(terms)),
    )


CLAIMS = section(
    "Beyond the paper: the closed form",
    Claim(
        id="closed-form",
        title="Theorem 4 has a closed form",
        statement=r"E[e^{-\theta \tilde{S}_2}] = \hat{B}(\theta)\, e^{-\lambda T (1 - \hat{B}(\theta))}, \quad "
        r"\hat{B}(\theta) = \frac{2\mu}{\lambda + \mu + \theta + \delta(\theta)}",
        parts=("closed-form.fixed-point", "closed-form.root", "closed-form.transform", "closed-form.series"),
        reading="By (56), a step of Lemma 2's recursion contracts bounded sequences by the factor iz.",
        appeals="a contraction has one fixed point, and its iterates tend to it",
        depends_on=("eq56",),
    ),
    Claim(
        id="closed-form.bounds",
        title="The busy-period transform lies between the chance that demand comes first and 1",
        statement=r"\frac{\mu}{\lambda + \mu + \theta} < \hat{B}(\theta) < 1",
        positive=lambda: [_B, _B - to_demand, 1 - _B],
        cases=BY_ROOTS,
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
        statement=r"0 < \hat{B}(\theta) < 1 < \frac{\mu}{\lambda \hat{B}(\theta)}, \quad "
        r"\hat{i}(\theta)\hat{z}(\theta) < 1",
        positive=lambda: [*_roots_in_place(), 1 - iz],
        cases=BY_ROOTS,
        depends_on=("roots-order", "cycle-bounds"),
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
        proof=_squeezed,
        using=(cite("series.recurrence", backwards=True), cite("series.remainder"), cite("series.headroom")),
        depends_on=("series.squeeze", "theorem1.transform", "closed-form.transform"),
        appeals="a sequence between 0 and a multiple of q^k, with 0 < q < 1, tends to 0",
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
        proof=_generated,
        appeals="a recursion has one solution in formal power series, and equal series have equal coefficients",
        depends_on=("lemma2",),
    ),
)
