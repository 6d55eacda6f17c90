"""Sections 2 and 3: the model, LIFO and FIFO."""

from sympy import Derivative, Eq, Expr, Integral, Limit, Min, Ne, Piecewise, S, Subs, Symbol, exp, oo, solve, sqrt

from derivations import measures
from derivations.calculus.named import unfold
from derivations.stage1.fifo import (
    fifo_age_cdf,
    fifo_loss,
    fifo_mean_age,
    fifo_outdate,
    outdating_density,
)
from derivations.stage2 import closed_form
from derivations.stage2.time_domain import stage2_pdf
from derivations.symbols import BALANCED
from proofs_check.claims import ALWAYS, EQUAL_RATES, Case, Claim, Erratum, cite, definition, section
from proofs_check.kernel.rules.comparison import BySignOf
from proofs_check.paper.assumptions import assumption
from proofs_check.paper.notation import (
    ON_EITHER_SIDE_OF_GAMMA,
    SHORTAGE,
    SURPLUS,
    B,
    T,
    f0,
    gamma,
    gap,
    intB,
    lam,
    mu,
    q1,
    qL,
    theta,
    x,
)
from proofs_check.verdicts import Severity

decay = exp(-(lam - mu) * gamma)

EQ7 = Piecewise((f0 * exp(-(lam - mu) * x), x < gamma), (f0 * exp(mu * gamma - lam * x), x >= gamma))
EQ7_F0 = Piecewise((lam * (lam - mu) / (lam - mu * decay), Ne(lam, mu)), (lam / (1 + lam * gamma), Eq(lam, mu)))
EQ8 = Piecewise(((lam - mu) / (lam - mu * decay), Ne(lam, mu)), (1 / (1 + lam * gamma), Eq(lam, mu)))
EQ9 = Piecewise(
    ((exp(-(lam - mu) * (gamma - x)) - decay) / (1 - decay), Ne(lam, mu) & (x < gamma)),
    (x / gamma, Eq(lam, mu) & (x < gamma)),
    (1, x >= gamma),
)
EQ10 = Piecewise(
    (((lam - mu) * gamma - (1 - decay)) / ((lam - mu) * (1 - decay)), Ne(lam, mu)), (gamma / 2, Eq(lam, mu))
)


def two_sided_limit(
    id: str, name: str, formula: Expr, cases: tuple[Case, ...] = (ALWAYS,), after: Expr = S.One
) -> Claim:
    """The printed form for lam = mu is the limit of the printed form for lam != mu."""
    return Claim(
        id=f"{id}.limit",
        in_paper=False,
        title=f"The form of {id} for equal rates is the two-sided limit of its general form",
        statement=rf"\lim_{{\mu \to \lambda}} {name}",
        printed=(formula * after).xreplace(BALANCED),
        derived=Limit(formula * after, mu, lam, "+-"),
        cases=cases[:1],
        regimes=(EQUAL_RATES,),
    )


def _growth(measure: Expr) -> Expr:
    """The derivative along a ray of fixed lam / mu, times mu."""
    ray = {lam: _scale * lam, mu: _scale * mu}
    return Subs(Derivative(unfold(measure).xreplace(ray), _scale), _scale, 1)


_scale = Symbol("s", positive=True)
_y = Symbol("y", positive=True)
_SHAPE = (EQ7.args[0].expr / f0).xreplace({x: _y})
"""The printed density below gamma, without the factor that cancels from a ratio."""
_ALONG_A_RAY = "At a fixed ratio, mu d/dmu is the derivative at s = 1 when both rates are multiplied by s."
_UNEQUAL = (SURPLUS, SHORTAGE)
_FROM_BUSY_PERIOD = "We define LIFO's measures from the truncated busy period, by (1) and (2), as the paper does."

CLAIMS = (
    *section(
        "Section 2",
        Claim(
            id="sojourn-density",
            title="The time on the shelf has a continuous density under any policy",
            statement=r"f_S(T^+)",
            words="Section 2, third paragraph: under any policy, the time on the shelf has a mass at gamma and a "
            "continuous density below it.",
            reading="Continuity is tested at age T under the threshold policy; the right-hand side is the left limit. "
            "If the words mean only that the law has a density below gamma, and so no other mass, they are true.",
            printed=mu * q1,
            corrected=mu * q1 * exp(-lam * T),
            derived=q1 * Limit(stage2_pdf(x, T), x, 0),
            using=(cite("time-domain.walk"),),
            depends_on=("sojourn-density.left", "closed-form", "time-domain.density"),
            erratum=Erratum(
                Severity.STATEMENT,
                "Under a threshold policy the density drops at age T by the factor exp(-lam T). The law below gamma "
                "is continuous, which may be all that is meant.",
                "None: no later step needs the density to be continuous.",
                ("eq29", "threshold-mean-age"),
            ),
        ),
        Claim(
            id="sojourn-density.left",
            in_paper=False,
            title="The density of the time on the shelf just below the threshold",
            statement=r"f_S(T^-)",
            printed=mu * q1,
            derived=lambda: Limit(Derivative((1 - q1) * fifo_age_cdf(x, T), x), x, T, "-"),
            depends_on=("two-stages", "eq9"),
        ),
        definition("eq1", "The outdate probability", r"q^\pi = P(S^\pi = \gamma)"),
        definition(
            "eq2",
            "The age of a transfused unit",
            r"A^\pi(x) = \begin{cases} P(S^\pi \le x \mid S^\pi < \gamma) = P(S^\pi \le x)/(1-q^\pi), & 0 \le x < "
            r"\gamma \\ 1, & x \ge \gamma \end{cases}",
        ),
        assumption(
            "eq3",
            "Conservation of units",
            "The long-run averages exist, so units are issued at the rate at which demands are met.",
            "outdate loss",
            statement=r"\lambda (1 - q^\pi) = \mu (1 - \ell^\pi)",
        ),
        Claim(
            id="eq3.equivalence",
            title="By (3), fewer outdates are fewer losses",
            words="Section 2, after (3): to minimise the outdate probability is to minimise the loss probability.",
            statement=r"\frac{d \ell}{d q} > 0",
            positive=lambda: [Derivative(solve(lam * (1 - x) - mu * (1 - gap), gap)[0], x)],
            cases=(Case("all rates"),),
            depends_on=("eq3",),
        ),
        Claim(
            id="eq3.fifo",
            in_paper=False,
            title="Conservation under FIFO, with the loss probability found from W alone",
            statement=r"\lambda (1 - q^F)",
            printed=mu * (1 - fifo_loss(gamma)),
            derived=lam * (1 - fifo_outdate(gamma)),
            depends_on=("outdating-process", "pasta"),
        ),
    ),
    *section(
        "Section 3.1",
        assumption(
            "lifo-sojourn",
            "Under LIFO the time on the shelf is a truncated M/M/1 busy period",
            "Only later donations go ahead of a unit, and none of them is outdated before it.",
            "outdate age-cdf mean-age stage2-cdf",
            "LIFO",
            statement=r"S^L = \min(\tilde{S}^L, \gamma)",
        ),
        Claim(
            id="lifo-transform",
            title="Transform of the busy period's cdf",
            chain=(closed_form.busy_period() / theta,),
            printed=2 * mu / (theta * (lam + mu + theta + sqrt((lam + mu + theta) ** 2 - 4 * lam * mu))),
            derived=Integral(exp(-theta * x) * B(x), (x, 0, oo)),
            using=(cite("time-domain.series"),),
            depends_on=("lifo-sojourn",),
        ),
        Claim(
            id="lifo-mass",
            title="The busy period is improper when supply exceeds demand",
            reading="The chance that it is finite is read as the limit of its transform at theta = 0.",
            statement=r"\lim_{\theta \to 0} E[e^{-\theta \tilde{S}^L}]",
            printed=mu / lam,
            derived=Limit(closed_form.busy_period(), theta, 0),
            regimes=(SURPLUS,),
            depends_on=("lifo-transform",),
        ),
        Claim(id="prop1", title="Proposition 1: the LIFO measures", parts=("eq4", "eq5", "eq6")),
        Claim(
            id="eq4",
            title="LIFO outdate probability",
            by_definition=_FROM_BUSY_PERIOD,
            statement="q^L",
            printed=1 - B(gamma),
            derived=qL,
            depends_on=("eq1", "lifo-transform", "closed-form.lifo", "time-domain.series"),
        ),
        Claim(
            id="eq5",
            title="LIFO age distribution",
            by_definition=_FROM_BUSY_PERIOD,
            statement="A^L(x)",
            printed=Piecewise((B(x) / (1 - qL), x < gamma), (1, x >= gamma)),
            derived=measures.age_cdf(x, S.Zero),
            cases=ON_EITHER_SIDE_OF_GAMMA,
            depends_on=("eq2", "eq4"),
        ),
        Claim(
            id="eq6",
            title="LIFO mean age",
            statement="E[A^L]",
            printed=gamma - intB(gamma) / (1 - qL),
            derived=measures.mean_age(S.Zero),
            using=(cite("time-domain.by-parts"),),
            depends_on=("eq5",),
        ),
    ),
    *section(
        "Section 3.2",
        assumption(
            "outdating-process",
            "The virtual outdating process W",
            "W is a strong Markov process that falls at unit speed and jumps by an Exp(lam) amount at each "
            "issue or outdate. It is the work in an M/M/1+D queue without its idle periods, and in the long run "
            "it crosses each level as often up as down.",
            "outdate loss transferred",
            "FIFO",
            reading="gamma - W is the oldest unit's age only while there is a unit, that is, while W <= gamma.",
        ),
        assumption(
            "pasta",
            "Demands see time averages",
            "A Poisson demand finds W in its stationary law.",
            "age-cdf mean-age loss",
            "FIFO",
        ),
        Claim(
            id="eq7",
            title="Stationary density of W",
            statement="f(x)",
            printed=EQ7,
            derived=outdating_density(x),
            cases=ON_EITHER_SIDE_OF_GAMMA,
            depends_on=("outdating-process", "eq7.balance", "eq7.mass"),
        ),
        Claim(
            id="eq7.f0",
            title="The density of W at 0",
            statement="f(0)",
            printed=EQ7_F0,
            derived=f0,
            depends_on=("eq7",),
        ),
        Claim(
            id="eq7.balance",
            in_paper=False,
            title="The derived density balances the crossings of each level",
            printed=outdating_density(x),
            derived=f0 * exp(-lam * x)
            + mu * Integral(outdating_density(_y) * exp(-lam * (x - _y)), (_y, 0, Min(x, gamma))),
            cases=ON_EITHER_SIDE_OF_GAMMA,
        ),
        Claim(
            id="eq7.mass",
            in_paper=False,
            title="The density of W has mass 1",
            by_definition="The derived density is divided by its mass. That it is the printed one is eq7.",
            printed=S.One,
            derived=Integral(outdating_density(x), (x, 0, oo)),
        ),
        two_sided_limit("eq7", "f(x)", EQ7_F0, after=exp(-(lam - mu) * x)),
        Claim(id="prop2", title="Proposition 2: the FIFO measures", parts=("eq8", "eq9", "eq10")),
        Claim(
            id="eq8",
            title="FIFO outdate probability",
            statement="q^F",
            printed=EQ8,
            derived=fifo_outdate(gamma),
            depends_on=("eq1", "eq7"),
        ),
        two_sided_limit("eq8", "q^F", EQ8),
        Claim(
            id="eq9",
            title="FIFO age distribution",
            statement="A^F(x)",
            printed=EQ9,
            derived=fifo_age_cdf(x, gamma),
            cases=ON_EITHER_SIDE_OF_GAMMA,
            depends_on=("eq2", "eq7", "pasta"),
            slips=("Its proof calls W the remaining age of a unit; it is the remaining shelf-life.",),
        ),
        two_sided_limit("eq9", "A^F(x)", EQ9, ON_EITHER_SIDE_OF_GAMMA),
        Claim(
            id="eq10",
            title="FIFO mean age",
            statement="E[A^F]",
            printed=EQ10,
            derived=fifo_mean_age(gamma),
            depends_on=("eq7", "pasta"),
        ),
        two_sided_limit("eq10", "E[A^F]", EQ10),
        Claim(
            id="prop2.rate",
            title="The rate f(0) of outdates, over that of donations, gives (8)",
            statement="q^F",
            printed=f0 / lam,
            derived=EQ8,
            depends_on=("outdating-process", "eq7.f0"),
        ),
        Claim(
            id="prop2.integrals",
            title="The ratio of two integrals of the printed density simplifies to (9)",
            statement=r"\frac{\int_{\gamma-x}^\gamma f(y)\,dy}{\int_0^\gamma f(y)\,dy}",
            printed=EQ9,
            derived=Integral(_SHAPE, (_y, gamma - x, gamma)) / Integral(_SHAPE, (_y, 0, gamma)),
            cases=ON_EITHER_SIDE_OF_GAMMA[:1],
            depends_on=("eq7",),
        ),
        Claim(
            id="corollary1",
            title="Corollary 1, which the paper does not prove",
            parts=("corollary1.availability", "corollary1.mean-age", "corollary1.shape", "corollary1.uniform"),
        ),
        Claim(
            id="corollary1.availability",
            title="At a fixed ratio, FIFO's outdate and loss probabilities fall strictly as demand grows",
            words="Corollary 1, part 1: both probabilities are strictly decreasing in mu.",
            reading=_ALONG_A_RAY,
            statement=r"\frac{d q^F}{d\mu} < 0, \quad \frac{d \ell^F}{d\mu} < 0",
            positive=lambda: [-_growth(fifo_outdate(gamma)), -_growth(fifo_loss(gamma))],
            by=BySignOf(lam - mu),
            depends_on=("eq8", "eq3.fifo"),
        ),
        Claim(
            id="corollary1.mean-age",
            title="At a fixed ratio, FIFO's mean age grows with demand if lam > mu, and falls if lam < mu",
            words="Corollary 1, part 2: as mu increases, the mean age increases or decreases.",
            reading=_ALONG_A_RAY,
            statement=r"(\lambda - \mu)\frac{d E[A^F]}{d\mu} > 0",
            positive=lambda: [(lam - mu) * _growth(fifo_mean_age(gamma))],
            cases=_UNEQUAL,
            depends_on=("eq10",),
        ),
        Claim(
            id="corollary1.shape",
            title="FIFO's age cdf is strictly convex if lam > mu, and strictly concave if lam < mu",
            words="Corollary 1, part 3: the distribution is strictly convex or strictly concave.",
            statement=r"(\lambda - \mu)\frac{d^2 A^F(x)}{dx^2} > 0",
            reading="On the interval from 0 to gamma; beyond it the cdf is constant.",
            positive=lambda: [(lam - mu) * Derivative(fifo_age_cdf(x, gamma), x, 2)],
            cases=tuple(regime & ON_EITHER_SIDE_OF_GAMMA[0] for regime in _UNEQUAL),
            depends_on=("eq9",),
        ),
        Claim(
            id="corollary1.uniform",
            title="FIFO's age is uniform if lam = mu",
            words="Corollary 1, part 3: the distribution is uniform at equal rates.",
            statement=r"\frac{d A^F(x)}{dx}",
            printed=1 / gamma,
            derived=lambda: Derivative(fifo_age_cdf(x, gamma), x),
            cases=ON_EITHER_SIDE_OF_GAMMA[:1],
            regimes=(EQUAL_RATES,),
            depends_on=("eq9",),
        ),
    ),
)
