"""Section 4, second half: Propositions 3, 4 and 5, with the steps of their proofs."""

from sympy import Eq, Expr, Piecewise, S, Sum, Symbol, oo

from derivations.stage1.first_passage import cycle_outdates
from derivations.stage1.periods import residual_weight
from proofs_check.claims import Claim, Erratum, section
from proofs_check.paper.assumptions import assumption
from proofs_check.paper.notation import (
    PL,
    PM,
    PN,
    T,
    at_least,
    exactly,
    g,
    g_hat,
    h,
    h_hat,
    i_hat,
    i_l,
    l,
    lam,
    m,
    mu,
    n,
    p,
    r_hat,
    r_m,
    s,
    theta,
    z_hat,
    z_n,
)
from proofs_check.verdicts import Severity

EQ18, EQ19, EQ20 = (1 - p) ** m * p, h_hat * g_hat**m, p * h_hat / (1 - (1 - p) * g_hat)
EQ21 = Piecewise((h(T, 0), Eq(n, 0)), (g(T, 0) * p * (1 - p) ** (n - 1), n > 0))
EQ22 = Piecewise((h(T, theta) / h(T, 0), Eq(n, 0)), (g(T, theta) / g(T, 0) * h_hat * g_hat ** (n - 1), n > 0))
_after_outdate = p * h_hat * g(T, theta) / (1 - (1 - p) * g_hat)
EQ24, EQ25 = lam / (lam + theta), (mu / (mu + lam)) ** l * (lam / (mu + lam))
EQ26 = ((lam + mu) / (lam + mu + theta)) ** (l + 1)

_COUNTS = (at_least(n, 1), exactly(n, 0))
_GEOMETRIC = ("cycle-bounds",)
_BY_CYCLES = "We define a period's law by its cycles, as the paper's proof does. The argument is regeneration."


def _totals(id: str, index: Symbol, mass: Expr, conditional: Expr, transform: Expr) -> tuple[Claim, Claim]:
    """A proposition's printed parts fit together."""
    return (
        Claim(
            id=f"{id}.mass",
            in_paper=False,
            title="The printed masses sum to 1",
            printed=S.One,
            derived=Sum(mass, (index, 0, oo)),
            depends_on=_GEOMETRIC,
        ),
        Claim(
            id=f"{id}.total",
            in_paper=False,
            title="The printed conditional transforms, weighted by the masses, sum to the transform",
            printed=transform,
            derived=Sum(mass * conditional, (index, 0, oo)),
            depends_on=_GEOMETRIC,
        ),
    )


def _stray_s(
    id: str, where: str, statement: str, printed: Expr, derived: Expr, unharmed: str, words: str = ""
) -> Claim:
    return Claim(
        id=id,
        title=f"The letter s in {where}",
        statement=statement,
        reading="s is defined nowhere, so here it is taken for an independent variable.",
        words=words,
        printed=printed,
        corrected=printed.subs(s, theta),
        derived=derived,
        erratum=Erratum(Severity.SLIP, "Read theta for s.", "None.", (unharmed,)),
    )


CLAIMS = section(
    "Section 4",
    assumption(
        "regeneration",
        "W starts afresh at each outdate",
        "By the strong Markov property, the cycles between outdates are independent and alike.",
        "residual-outdates-pmf residual-cdf busy-outdates-pmf",
        "threshold",
        depends_on=("outdating-process",),
    ),
    Claim(
        id="prop3",
        title="Proposition 3: the residual busy period",
        parts=("eq18", "eq19", "eq20", "prop3.mass", "prop3.total"),
    ),
    Claim(
        id="eq18",
        title="Outdates in a residual busy period",
        by_definition=_BY_CYCLES,
        statement="P(M=m)",
        printed=EQ18,
        derived=PM(m),
        depends_on=("regeneration", "eq17", "lemma1.complement"),
    ),
    Claim(
        id="eq19",
        title="Transform of R, given its outdates",
        by_definition=_BY_CYCLES,
        statement=r"\hat{r}_m(\theta)",
        printed=EQ19,
        derived=r_m(m),
        depends_on=("regeneration", "lemma1"),
    ),
    Claim(
        id="eq20",
        title="Transform of the residual busy period",
        statement=r"\hat{r}(\theta)",
        chain=(Sum(PM(m) * r_m(m), (m, 0, oo)), Sum((1 - p) ** m * p * h_hat * g_hat**m, (m, 0, oo))),
        printed=EQ20,
        derived=r_hat,
        depends_on=("eq18", "eq19", *_GEOMETRIC),
        slips=("Its proof calls R the busy period; it is the residual busy period.",),
    ),
    *_totals("prop3", m, EQ18, EQ19, EQ20),
    Claim(
        id="prop3.cycle",
        title="The proof of Proposition 3 calls p the chance of hitting 0 before passing T",
        words="The proof of Proposition 3: the chance that a cycle hits 0 before it passes T is said to be p.",
        statement=r"P(W(\tau)=0)",
        printed=p,
        corrected=1 - p,
        derived=cycle_outdates(0),
        erratum=Erratum(
            Severity.STATEMENT,
            "That chance is 1 - p; p is the chance of passing T first.",
            "None: the next sentence uses p rightly.",
            ("prop3",),
        ),
    ),
    _stray_s(
        "prop3.symbol",
        "the proof of Proposition 3",
        r"\hat{r}_m(\theta)",
        residual_weight(m, s) / residual_weight(m, 0),
        r_m(m),
        "prop3",
        "The proof of Proposition 3, first display: r_m(theta) is defined as E[exp(-s R) | M = m].",
    ),
    Claim(
        id="prop4", title="Proposition 4: the busy period", parts=("eq21", "eq22", "eq23", "prop4.mass", "prop4.total")
    ),
    Claim(
        id="eq21",
        title="Outdates in a busy period",
        by_definition=_BY_CYCLES,
        statement="P(N=n)",
        printed=EQ21,
        derived=PN(n),
        cases=_COUNTS,
        depends_on=("eq15", "eq16", "eq18"),
    ),
    Claim(
        id="eq22",
        title="Transform of Z, given its outdates",
        by_definition=_BY_CYCLES,
        statement=r"\hat{z}_n(\theta)",
        printed=EQ22,
        derived=z_n(n),
        cases=_COUNTS,
        depends_on=("eq13", "eq14.generator", "eq19"),
    ),
    Claim(
        id="eq23",
        title="Transform of the busy period",
        statement=r"\hat{z}(\theta)",
        reading="The printed h_T(s) is read as h_T(theta); claim eq23.symbol takes it literally.",
        printed=h(T, theta) + _after_outdate,
        derived=z_hat,
        depends_on=("eq21", "eq22", *_GEOMETRIC),
    ),
    _stray_s("eq23.symbol", "(23)", r"\hat{z}(\theta)", h(T, s) + _after_outdate, z_hat, "prop4"),
    *_totals("prop4", n, EQ21, EQ22, h(T, theta) + _after_outdate),
    Claim(
        id="prop4.count",
        title="After the first outdate, the rest are those of a residual busy period",
        by_definition=_BY_CYCLES,
        statement="P(N=n)",
        printed=g(T, 0) * PM(n - 1),
        derived=PN(n),
        cases=_COUNTS[:1],
        depends_on=("regeneration",),
    ),
    Claim(
        id="prop4.length",
        title="After the first outdate, the rest of the time is a residual busy period",
        by_definition=_BY_CYCLES,
        statement=r"\hat{z}_n(\theta)",
        printed=g(T, theta) / g(T, 0) * r_m(n - 1),
        derived=z_n(n),
        cases=_COUNTS[:1],
        depends_on=("regeneration",),
    ),
    _stray_s(
        "prop4.symbol",
        "the proof of Proposition 4",
        r"E_T[e^{-\theta\tau} \mid W(\tau)=0]",
        g(T, s) / g(T, 0),
        g(T, theta) / g(T, 0),
        "prop4",
        "The proof of Proposition 4, third display: z_n(theta) has the factor E_T[exp(-s tau) | W(tau) = 0].",
    ),
    assumption(
        "idle-overshoot",
        "An idle period is the wait for the next donation",
        "W overshoots T by an Exp(lam) amount, whatever came before, and demands go on independently.",
        "idle-lt idle-losses-pmf",
        depends_on=("outdating-process",),
    ),
    Claim(
        id="prop5", title="Proposition 5: the idle period", parts=("eq24", "eq25", "eq26", "prop5.mass", "prop5.total")
    ),
    Claim(
        id="eq24",
        title="Transform of the idle period",
        statement=r"\hat{i}(\theta)",
        printed=EQ24,
        derived=i_hat,
        depends_on=("idle-overshoot",),
    ),
    Claim(
        id="eq25",
        title="Demands lost in an idle period",
        statement="P(L=l)",
        printed=EQ25,
        derived=PL(l),
        depends_on=("idle-overshoot",),
    ),
    Claim(
        id="eq26",
        title="Transform of I, given its lost demands",
        statement=r"\hat{i}_l(\theta)",
        printed=EQ26,
        derived=i_l(l),
        depends_on=("idle-overshoot",),
    ),
    *_totals("prop5", l, EQ25, EQ26, EQ24),
)
