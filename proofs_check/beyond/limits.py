"""The limits and the bounds that the paper leaves out."""

from sympy import Expr, Limit, S

from derivations.calculus.typesetting import as_latex
from derivations.stage1.first_passage import characteristic, cycle_empties, cycle_outdates
from proofs_check.claims import EQUAL_RATES, Claim, section
from proofs_check.kernel.rules.comparison import BySignOf
from proofs_check.paper.notation import BY_ROOTS, UP_TO_T, T, alpha1, alpha2, g, h, lam, mu, p, theta, x

_G, _H = cycle_outdates(theta), cycle_empties(theta)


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
    return Claim(
        id=f"theta-zero.{name}",
        title="The transform tends to the solution of the undiscounted model",
        printed=passage.xreplace({theta: S.Zero}),
        derived=Limit(passage, theta, 0),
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
        reading="The roots are lam + alpha2 and lam + alpha1. With lam they can serve as coordinates.",
        printed=-(lam**2) * mu * theta,
        derived=lambda: characteristic().eval(0) * characteristic().eval(lam),
        statement=r"\chi(0)\,\chi(\lambda)",
        positive=lambda: [lam + alpha2, -alpha2, alpha1],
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
        positive=lambda: [_G, 1 - _G, _H, g(T, theta), h(T, theta)],
        by=BY_ROOTS,
        depends_on=("roots-order",),
    ),
    Claim(
        id="cycle-bounds.plain",
        title="The first-passage probabilities",
        positive=lambda: [p, 1 - p, cycle_outdates(0), 1 - cycle_outdates(0), g(T, 0), h(T, 0)],
        by=BySignOf(lam - mu),
    ),
)
