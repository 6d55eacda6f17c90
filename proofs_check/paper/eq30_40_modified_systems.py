"""Section 5.2: the modified systems, and the statements of Theorems 1 to 4."""

from sympy import Eq, Expr, Piecewise, Sum, binomial, oo, symbols

from derivations.stage1.periods import busy_weight
from derivations.stage2.closed_form import stage2_transform
from derivations.stage2.modified import closed, modified_transform, remaining, step
from proofs_check.claims import Case, Claim, Erratum, cite, definition, section
from proofs_check.paper.assumptions import assumption
from proofs_check.paper.notation import (
    PL,
    PM,
    PN,
    T,
    X,
    Y,
    at_least,
    beta,
    c1,
    c2,
    d,
    exactly,
    g,
    g_hat,
    h,
    i,
    i_l,
    iz,
    j,
    k,
    l,
    leaf,
    more,
    more2,
    n,
    nu,
    p,
    phi,
    r_hat,
    r_m,
    theta,
    to_demand,
    to_supply,
    w,
    xi,
    z_hat,
    z_n,
)
from proofs_check.verdicts import Severity, Verdict


def through_cycle(summand: Expr) -> Expr:
    """The double sum that recurs from (34) to (56)."""
    return Sum(PL(l) * PN(n) * i_l(l) * z_n(n) * summand, (n, 0, oo), (l, 0, nu))


def theorem3_terms(ahead: Expr, periods: Expr) -> Expr:
    return Sum(Y(ahead, i) * (1 - iz ** (periods - i)) * to_supply**i, (i, 0, periods - 1))


def theorem3(ahead: Expr, periods: Expr) -> Expr:
    return theorem3_terms(ahead, periods) + iz**periods


_J = symbols("j_0:8", integer=True, nonnegative=True)
_DEEPEST = 5


def literal_y(sums: int) -> Expr:
    """(38) with its dots written out."""
    body = to_demand ** (nu + 1) * binomial(nu + 1, sums - sum(_J[1:sums]))
    for t in reversed(range(sums)):
        body = Sum(xi(_J[t]) * body, (_J[t], 0, t - sum(_J[1:t])))
    return body


def literal_x(depth: int) -> Expr:
    """(40) with its dots written out."""
    body = beta(w + (depth - 1) - sum(_J[1:depth]))
    for t in reversed(range(1, depth)):
        body = Sum(xi(_J[t]) * body, (_J[t], 0, w + (t - 1) - sum(_J[1:t])))
    return body


def _covering_busy_period() -> Expr:
    """A unit is more likely to arrive in a busy period with more outdates."""
    return closed(Sum(n * busy_weight(n, theta), (n, 0, oo))) / closed(Sum(n * busy_weight(n, 0), (n, 0, oo)))


def _general_term(id: str, upper: Expr) -> Claim:
    """A nested sum is a recursion if each upper limit is the one before, plus 1, less its index."""
    return Claim(
        id=f"{id}.limits",
        in_paper=False,
        title=f"The upper limits of {id} obey the recursion by which it is evaluated, at any depth",
        statement=r"\text{limit}_t + 1 - j_t",
        reading="t is the place of a sum, and J the total of the indices before it.",
        printed=upper.subs({_PLACE: _PLACE + 1, _USED: _USED + j}, simultaneous=True),
        derived=upper + 1 - j,
    )


_PLACE, _USED = symbols("t J", integer=True, nonnegative=True)
_xi0 = h(T, theta) + g(T, theta) * c1 / (1 - c2)
_BINOMIAL = "The stacked fraction is a binomial coefficient."
_UNROLLED = "It is one or two steps of the recursion by which we define Y."
BY_RECURSION = "We define the remaining sojourn by this step, in the periods' weights. The argument is tagged-unit."

CLAIMS = section(
    "Section 5.2",
    assumption(
        "tagged-unit",
        "What a unit meets in Stage 2",
        "After its residual busy period come independent idle and busy periods of Stage 1. Given the number of "
        "units ahead when an idle period starts, the unit's future does not depend on the past.",
        "modified-cdf stage2-cdf",
        "threshold",
        depends_on=("regeneration", "idle-overshoot", "two-stages"),
    ),
    Claim(
        id="first-busy-period",
        title="The busy period in which the unit arrives is distributed as any other",
        words="Section 5.2, first paragraph: Z_0, Z_1, ... are independent copies of Z, where Z_0 is the busy "
        "period in which the unit reaches Stage 2.",
        statement=r"E[e^{-\theta Z_0}]",
        printed=z_hat,
        corrected=p * g(T, theta) * r_hat / (g(T, 0) * (1 - (1 - p) * g_hat)),
        derived=_covering_busy_period,
        depends_on=("prop4",),
        erratum=Erratum(
            Severity.STATEMENT,
            "Z_0 holds at least one outdate, and is biased by their number. Only Z_1, Z_2, ... are copies of Z.",
            "None: (30) uses the residual period R and not Z_0.",
            ("theorem3", "theorem4"),
        ),
    ),
    definition(
        "eq30",
        "The end of the k-th busy period",
        r"U_k = R + \sum_{i=1}^k I_i + \sum_{i=1}^k Z_i",
        slips=("The increments after it are printed as X_i = I + Z, for I_i + Z_i.",),
    ),
    definition(
        "eq31",
        "The sojourn in the k-th modified system",
        r"\tilde{S}_{2,k} = \tilde{S}_2 \mathbf{1}_{\{\tilde{S}_2 < U_k\}} + U_k \mathbf{1}_{\{\tilde{S}_2 \ge U_k\}}",
        depends_on=("eq30",),
    ),
    Claim(
        id="theorem1",
        title="Theorem 1: the modified systems converge in law",
        parts=("theorem1.transform", "theorem1.cdf", "theorem1.limit"),
        expected=Verdict.ASSUMED,
    ),
    definition(
        "eq32", "The truncated sojourn", r"S_{2,k} \equiv \min(\tilde{S}_{2,k}, \gamma - T)", depends_on=("eq31",)
    ),
    Claim(
        id="theorem2",
        title="Theorem 2: the truncated sojourns converge almost surely",
        statement=r"P(S_{2,k} \to S_2) = 1",
        parts=("theorem2.cover", "theorem2.agree", "theorem2.early", "theorem2.summable", "theorem2.limit"),
        expected=Verdict.ASSUMED,
        depends_on=("eq32",),
    ),
    Claim(
        id="eq33",
        title="Transform of the sojourn in the k-th system",
        by_definition="We define the k-th system's transform by this average. The argument is tagged-unit.",
        statement=r"E[e^{-\theta \tilde{S}_{2,k}}]",
        printed=Sum(PM(nu) * r_m(nu) * phi(nu, 1, k), (nu, 0, oo)),
        derived=modified_transform(k),
        cases=(at_least(k, 1),),
        depends_on=("eq31", "tagged-unit", "prop3"),
    ),
    Claim(id="lemma2", title="Lemma 2: the recursion over idle periods", parts=("eq34", "eq43", "lemma2.tail")),
    Claim(
        id="eq34",
        title="One idle period and one busy period",
        by_definition=BY_RECURSION,
        statement=r"\hat{\varphi}^k_{\nu,i}(\theta)",
        printed=through_cycle(phi(nu + n - l, i + 1, k)) + to_demand ** (nu + 1),
        derived=step(lambda ahead: remaining(ahead, k - i)),
        cases=(Case("1 <= i <= k", {i: more + 1, k: more + 1 + more2}),),
        depends_on=("tagged-unit", "prop4", "prop5"),
        slips=("Its proof calls the busy period after the i-th idle period the (i+1)-st; by (30) it is the i-th.",),
    ),
    definition(
        "eq35",
        "Two abbreviations",
        r"c_1(\theta) \equiv \hat{h}(\theta) p \frac{\mu}{\lambda+\mu+\theta}, \quad "
        r"c_2(\theta) \equiv (1-p)\hat{g}(\theta) \frac{\mu}{\lambda+\mu+\theta}",
    ),
    Claim(
        id="eq36",
        title="The binomial moments of the busy period",
        statement=r"\xi_i(\theta)",
        reading="Printed as a definition; checked against the moments that Lemma 4 says they are.",
        printed=Piecewise(
            (_xi0, Eq(i, 0)),
            (xi(0) + g(T, theta) * c1 / (1 - c2) ** 2, Eq(i, 1)),
            (g(T, theta) * c1 * c2 ** (i - 2) / (1 - c2) ** (i + 1), i >= 2),
        ),
        derived=xi(i),
        cases=(at_least(i, 2), exactly(i, 0), exactly(i, 1)),
        depends_on=("eq35", "prop4"),
    ),
    Claim(
        id="eq37",
        title="The binomial moments of the residual busy period",
        statement=r"\beta_i(\theta)",
        reading="Printed as a definition; checked against the moments that Lemma 4 says they are.",
        printed=Piecewise((c1 / (1 - c2), Eq(i, 0)), (c1 * c2 ** (i - 1) / (1 - c2) ** (i + 1), i >= 1)),
        derived=beta(i),
        cases=(at_least(i, 1), exactly(i, 0)),
        depends_on=("eq35", "prop3"),
    ),
    Claim(
        id="eq36.reference",
        title="The text takes h_T and g_T in (36) from (15) and (16)",
        words="Section 5.2, after (37): h_T(theta) and g_T(theta) are said to be given in (15) and (16), in that "
        "order.",
        statement=r"\xi_0(\theta)",
        printed=g(T, 0) + h(T, 0) * c1 / (1 - c2),
        corrected=_xi0,
        derived=xi(0),
        erratum=Erratum(
            Severity.SLIP,
            "They are (14), once corrected, and (13). Equations (15) and (16) give g and h, in that order, at "
            "theta = 0.",
            "None, once the right equations are used.",
            ("eq36", "lemma4"),
        ),
    ),
    definition(
        "eq38",
        "The nested sum Y",
        r"Y_\nu(d) \equiv \sum_{j_0=0}^{0} \xi_{j_0} \sum_{j_1=0}^{1} \xi_{j_1} \cdots "
        r"\sum_{j_{d-1}=0}^{(d-1)-j_{d-2}-\cdots-j_1} \xi_{j_{d-1}} "
        r"\left(\frac{\mu}{\lambda+\mu+\theta}\right)^{\nu+1} \binom{\nu+1}{d-j_{d-1}-\cdots-j_1}",
        reading=_BINOMIAL,
        depends_on=("eq38.limits",),
    ),
    _general_term("eq38", _PLACE - _USED),
    Claim(
        id="eq38.literal",
        title="The literal nested sums of (38), with free symbols for the xi",
        words="(38) and the lines after it, which say how many sums its dots stand for.",
        statement=r"Y_\nu(d)",
        printed=Piecewise(*((literal_y(sums), Eq(d, sums)) for sums in range(_DEEPEST + 1))),
        derived=Y(nu, d),
        cases=tuple(exactly(d, sums) for sums in range(_DEEPEST + 1)),
        finite=True,
    ),
    Claim(
        id="eq38.none",
        title="Y with no sum",
        by_definition=_UNROLLED,
        statement=r"Y_\nu(0)",
        chain=(leaf(nu, 0),),
        printed=to_demand ** (nu + 1),
        derived=Y(nu, 0),
        reading=_BINOMIAL,
    ),
    Claim(
        id="eq38.one",
        title="Y with one sum",
        by_definition=_UNROLLED,
        statement=r"Y_\nu(1)",
        printed=xi(0) * to_demand ** (nu + 1) * (nu + 1),
        derived=Y(nu, 1),
        reading=_BINOMIAL,
    ),
    Claim(id="theorem3", title="Theorem 3: the remaining sojourn in the k-th system", parts=("eq39",)),
    Claim(
        id="eq39",
        title="The solution of Lemma 2's recursion",
        statement=r"\hat{\varphi}^k_{\nu,1}(\theta)",
        printed=theorem3(nu, k),
        derived=remaining(nu, k),
        over=k,
        using=(cite("eq48"),),
        depends_on=("lemma2", "eq38"),
        slips=("Its proof prints 'No assume' for 'Now assume'.",),
    ),
    definition(
        "eq40",
        "The nested sum X",
        r"X(d,w) \equiv \sum_{j_1=0}^{w} \xi_{j_1} \sum_{j_2=0}^{w+1-j_1} \xi_{j_2} \cdots "
        r"\sum_{j_{d-1}=0}^{w+(d-2)-j_{d-2}-\cdots-j_1} \xi_{j_{d-1}} \beta_{w+(d-1)-j_{d-1}-\cdots-j_1}",
        depends_on=("eq40.limits",),
    ),
    _general_term("eq40", w + (_PLACE - 1) - _USED),
    Claim(
        id="eq40.literal",
        title="The literal nested sums of (40), with free symbols for the xi and beta",
        words="(40) and the line after it, which says how many sums its dots stand for.",
        statement="X(d,w)",
        printed=Piecewise(*((literal_x(depth), Eq(d, depth)) for depth in range(1, _DEEPEST + 1))),
        derived=X(d, w),
        cases=tuple(exactly(d, depth) & exactly(w, width) for depth in range(1, _DEEPEST + 1) for width in (1, 2)),
        finite=True,
    ),
    Claim(
        id="x-recursion",
        title="The recursion for X",
        statement="X(d,w)",
        printed=Sum(xi(i) * X(d - 1, w + 1 - i), (i, 0, w)),
        derived=X(d, w),
        cases=(at_least(d, 2),),
        over=d,
        by_definition="X is defined here by this recursion. That it is the nested sum (40) is eq40.limits and "
        "eq40.literal.",
        depends_on=("eq40",),
    ),
    Claim(
        id="theorem4",
        title="Theorem 4: the transform of the sojourn in Stage 2",
        statement=r"E[e^{-\theta \tilde{S}_2}]",
        assumptions="theta > 0.",
        printed=beta(0) + xi(0) * Sum(X(i, 1) * to_supply**i, (i, 1, oo)),
        derived=stage2_transform(),
        using=(cite("series.recurrence", backwards=True), cite("series.terms"), cite("closed-form.series")),
        depends_on=("eq40", "eq61", "theorem1.transform", "closed-form"),
    ),
)
