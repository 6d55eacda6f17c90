"""The limits and the bounds that the paper leaves out."""

from sympy import Eq, Expr, Limit, Piecewise, S

from derivations.calculus.analysis import limit, tidy
from derivations.calculus.typesetting import as_latex
from derivations.stage1.first_passage import characteristic, cycle_empties, cycle_outdates, r
from derivations.stage2 import closed_form
from derivations.symbols import BALANCED
from proofs_check.claims import EQUAL_RATES, Claim, Goal, section
from proofs_check.paper.notation import BY_ROOTS, SHORTAGE, SURPLUS, UP_TO_T, T, g, h, lam, mu, p, theta, x

_G, _H = cycle_outdates(theta), cycle_empties(theta)


def _chi(point: Expr) -> Expr:
    return characteristic().as_expr().subs(r, point)


def _at_equal_rates(id: str, passage: Expr, stated: Expr) -> Claim:
    return Claim(
        id=f"{id}.limit",
        title=f"At equal rates {id} is its two-sided limit, and solves the model set up with lam = mu",
        statement=rf"\lim_{{\mu \to \lambda}} {as_latex(passage)}",
        chain=() if stated == passage else (passage,),
        printed=stated,
        derived=Limit(passage, mu, lam, "+-"),
        cases=UP_TO_T,
        regimes=(EQUAL_RATES,),
        depends_on=(f"{id}.generator",),
    )


def _at_theta_zero(name: str, passage: Expr) -> Claim:
    def at_one() -> Expr:
        general = tidy(closed_form.in_busy_period(passage))
        return Piecewise(
            (limit(general.xreplace(BALANCED), closed_form.B, 1), Eq(lam, mu)), (general.subs(closed_form.B, 1), True)
        )

    return Claim(
        id=f"theta-zero.{name}",
        title="The transform tends to the solution of the undiscounted model",
        statement=rf"\lim_{{\theta \to 0}} {as_latex(passage)}",
        printed=passage.xreplace({theta: S.Zero}),
        derived=at_one,
        reading="The transform is written in B, and taken at B = 1. At theta = 0 that is one characteristic root or "
        "the other, and the transform is symmetric in the two.",
        appeals="a quotient of analytic functions is continuous where its denominator is not 0; l'Hopital's rule",
        cases=UP_TO_T,
    )


CLAIMS = section(
    "Beyond the paper: limits and bounds",
    _at_equal_rates("eq13", g(x, theta), g(x, theta)),
    _at_equal_rates("eq14", h(x, theta), h(x, theta)),
    _at_equal_rates("eq15", g(x, 0), (1 + lam * (T - x)) / (1 + lam * T)),
    _at_equal_rates("eq16", h(x, 0), lam * x / (1 + lam * T)),
    _at_theta_zero("hit-zero", g(x, theta)),
    _at_theta_zero("upcross", h(x, theta)),
    _at_theta_zero("cycle-outdates", _G),
    _at_theta_zero("cycle-empties", _H),
    Claim(
        id="roots-order",
        title="For theta > 0 the characteristic roots lie on either side of lam, and are positive",
        statement=r"\chi(0)\,\chi(\lambda)",
        reading="The monic quadratic is positive at 0 and negative at lam. These two values give mu and theta "
        "back, so the roots and lam can serve as coordinates.",
        printed=-(lam**2) * mu * theta,
        derived=lambda: _chi(S.Zero) * _chi(lam),
        proof=lambda printed: [
            Goal("the difference of the two sides", _chi(S.Zero) * _chi(lam) - printed),
            Goal("its value at 0", _chi(S.Zero), ">"),
            Goal("its value at lam", _chi(lam), "<"),
            Goal("its value at 0 over lam, less mu", _chi(S.Zero) / lam - mu),
            Goal("its value at lam over lam, plus theta", _chi(lam) / lam + theta),
        ],
        appeals="the intermediate value theorem",
        depends_on=("eq13.limit", "eq14.limit"),
    ),
    Claim(
        id="cycle-bounds",
        title="The cycles' weights are positive, and their geometric series have ratios below 1",
        parts=("cycle-bounds.discounted", "cycle-bounds.plain"),
    ),
    Claim(
        id="cycle-bounds.discounted",
        title="The first-passage transforms for theta > 0",
        statement=r"0 < G(\theta) < 1, \quad H(\theta) > 0, \quad \hat{g}_T(\theta) > 0, \quad \hat{h}_T(\theta) > 0",
        positive=lambda: [_G, 1 - _G, _H, g(T, theta), h(T, theta)],
        cases=BY_ROOTS,
        depends_on=("roots-order",),
    ),
    Claim(
        id="cycle-bounds.plain",
        title="The first-passage probabilities",
        statement=r"0 < p < 1, \quad \hat{g}_T(0) > 0, \quad \hat{h}_T(0) > 0",
        positive=lambda: [p, 1 - p, cycle_outdates(0), g(T, 0), h(T, 0)],
        cases=(SURPLUS, SHORTAGE, EQUAL_RATES),
    ),
)
