"""Sections 5 and 5.1: the two stages, and the measures of the threshold policy."""

from sympy import Piecewise, S

from derivations import measures
from derivations.calculus.named import unfold
from derivations.stage2.closed_form import stage2_transform
from proofs_check.claims import Case, Claim, Erratum, cite, definition, section
from proofs_check.paper.notation import (
    A1,
    BELOW_GAMMA,
    EA1,
    ES2,
    PS1,
    PS2,
    SURPLUS,
    F,
    T,
    gamma,
    gap,
    gap2,
    intF,
    l1,
    lam,
    mu,
    q1,
    qT,
    slack,
    theta,
    x,
)
from proofs_check.provers.evidence import assumption
from proofs_check.results.verdicts import Severity

_rest = gamma - T
_SHARE1, _SHARE2 = (1 - q1) / (1 - qT), q1 * F(_rest) / (1 - qT)
_IN_STAGE2 = Case("T <= x < gamma", {x: T + slack, gamma: T + slack + gap})
_AGES = (
    _IN_STAGE2,
    Case("x < T", {T: x + gap, gamma: x + gap + gap2}),
    Case("x >= gamma", {gamma: T + gap, x: T + gap + slack}),
)
_BY_PARTS = (cite("time-domain.by-parts"),)

CLAIMS = (
    *section(
        "Section 5",
        assumption(
            "two-stages",
            "Stage 1 is a FIFO shelf with shelf-life T",
            "Stage 2 never affects Stage 1, so Proposition 2 holds for it with T in the place of gamma.",
            "transferred allocated-stage2 age-cdf",
            "threshold",
        ),
        definition(
            "eq27",
            "The time on the shelf, by stages",
            r"S^T = S_1 \mathbf{1}_{\{S_1 < T\}} + (T + S_2) \mathbf{1}_{\{S_1 = T\}}",
        ),
        assumption(
            "stage2-truncation",
            "The shelf-life only truncates the sojourn in Stage 2",
            "The units that go ahead of a unit in Stage 2 are younger, so none is outdated before it.",
            "outdate-given-stage2 stage2-cdf",
            "threshold",
            statement=r"S_2 = \min(\tilde{S}_2, \gamma - T)",
        ),
        Claim(
            id="stage2-load",
            in_paper=False,
            title="Stage 2 is overloaded exactly when supply exceeds demand",
            statement=r"\lambda q_1 - \mu \ell_1",
            reading="This turns the paper's condition for an improper law into lam > mu.",
            printed=lam - mu,
            derived=lam * q1 - mu * l1,
            depends_on=("two-stages", "eq8"),
        ),
        Claim(
            id="stage2-mass",
            title="The mass of the improper sojourn, which the paper states without proof",
            statement=r"P(\tilde{S}_2 < \infty)",
            printed=mu * l1 / (lam * q1),
            derived=lambda: unfold(stage2_transform()).subs(theta, 0),
            regimes=(SURPLUS,),
            depends_on=("stage2-load", "closed-form"),
        ),
    ),
    *section(
        "Section 5.1",
        Claim(
            id="eq28",
            title="Outdate probability of the threshold policy",
            statement="q^T",
            printed=q1 * (1 - F(_rest)),
            derived=qT,
            cases=BELOW_GAMMA,
            depends_on=("eq1", "eq27", "two-stages", "stage2-truncation", "eq8", "time-domain"),
        ),
        Claim(
            id="shares-sum",
            title="The two stages' shares and the outdate probability sum to 1",
            statement=r"P(\mathcal{S}_1) + P(\mathcal{S}_2) + q^T",
            reading="The shares are those displayed a few lines later, which (29) needs.",
            printed=S.One,
            corrected=1 + qT,
            derived=_SHARE1 + _SHARE2 + qT,
            cases=BELOW_GAMMA,
            erratum=Erratum(
                Severity.STATEMENT,
                "The displayed shares are conditional on a transfusion, so P(S1) + P(S2) = 1 without the outdates.",
                "None: (29) and the tables use the conditional shares.",
                ("stage1-share", "stage2-share", "eq29"),
            ),
        ),
        Claim(
            id="stage2-age",
            title="Age of the units issued from Stage 2",
            statement=r"P(A^T \le x \mid \mathcal{S}_2)",
            printed=F(x - T) / F(_rest),
            derived=(measures.age_cdf(x, T) - PS1) / PS2,
            cases=(_IN_STAGE2,),
            depends_on=("eq28",),
            slips=("The numerator sets the sojourn in the calligraphic S of the events.",),
        ),
        Claim(
            id="stage1-share",
            title="Share issued from Stage 1",
            statement=r"P(\mathcal{S}_1)",
            printed=_SHARE1,
            derived=PS1,
            cases=BELOW_GAMMA,
            depends_on=("eq28",),
        ),
        Claim(
            id="stage2-share",
            title="Share issued from Stage 2",
            statement=r"P(\mathcal{S}_2)",
            printed=_SHARE2,
            derived=PS2,
            cases=BELOW_GAMMA,
            depends_on=("eq28",),
        ),
        Claim(
            id="eq29",
            title="Age distribution of the threshold policy",
            statement="A^T(x)",
            printed=Piecewise((PS1 * A1(x), x < T), (PS1 + q1 / (1 - qT) * F(x - T), x < gamma), (1, x >= gamma)),
            derived=measures.age_cdf(x, T),
            cases=_AGES,
            depends_on=("eq2", "eq9", "eq28"),
        ),
        Claim(
            id="threshold-mean-age",
            title="Mean age of the threshold policy",
            statement="E[A^T]",
            printed=EA1 * PS1 + (T + ES2) * PS2,
            derived=measures.mean_age(T),
            cases=BELOW_GAMMA,
            depends_on=("eq10", "eq28"),
        ),
        Claim(
            id="stage2-mean-sojourn",
            title="Mean wait of the units issued from Stage 2",
            statement=r"E[S_2 \mid S_2 < \gamma - T]",
            printed=gamma - T - intF(_rest) / F(_rest),
            derived=ES2,
            cases=BELOW_GAMMA,
            using=_BY_PARTS,
            depends_on=("stage2-truncation",),
        ),
    ),
)
