"""Sections 5 and 5.1: the two stages, and the measures of the threshold policy."""

from sympy import Limit, Piecewise, S

from derivations import measures
from derivations.stage2.closed_form import stage2_transform
from proofs_check.claims import Case, Claim, Erratum, cite, definition, section
from proofs_check.paper.assumptions import assumption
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
from proofs_check.verdicts import Severity

_rest = gamma - T
_SHARE1, _SHARE2 = (1 - q1) / (1 - qT), q1 * F(_rest) / (1 - qT)
_IN_STAGE2 = Case("T <= x < gamma", {x: T + slack, gamma: T + slack + gap})
_AGES = (
    _IN_STAGE2,
    Case("x < T", {T: x + gap, gamma: x + gap + gap2}),
    Case("x >= gamma", {gamma: T + gap, x: T + gap + slack}),
)
_BY_PARTS = (cite("time-domain.by-parts"),)
_GIVEN_ISSUE = "It is a share of the transfused units; see shares-sum."
_FROM_27 = "We define the threshold policy's measures from the law of (27), by (1) and (2), as the paper does."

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
            reading="The chance that the sojourn is finite is read as the limit of its transform at theta = 0.",
            statement=r"\lim_{\theta \to 0} E[e^{-\theta \tilde{S}_2}]",
            printed=mu * l1 / (lam * q1),
            derived=Limit(stage2_transform(), theta, 0),
            regimes=(SURPLUS,),
            depends_on=("stage2-load", "closed-form"),
        ),
    ),
    *section(
        "Section 5.1",
        Claim(
            id="eq28",
            title="Outdate probability of the threshold policy",
            by_definition=_FROM_27,
            statement="q^T",
            printed=q1 * (1 - F(_rest)),
            derived=qT,
            cases=BELOW_GAMMA,
            depends_on=("eq1", "eq27", "two-stages", "stage2-truncation", "eq8", "time-domain"),
        ),
        Claim(
            id="shares-sum",
            title="The displayed shares of the stages are the chances of the events S1 and S2",
            words="Section 5.1, after (28): S1 and S2 are the events that a unit is issued from each stage, and "
            "P(S1) + P(S2) + q = 1. A display a few lines later gives P(S1) and P(S2).",
            statement=r"\frac{1 - q_1}{1 - q^T} + \frac{q_1 P(\tilde{S}_2 < \gamma - T)}{1 - q^T} + q^T",
            reading="The sum is true of the events as they are defined. Here the displayed shares are put into it.",
            printed=S.One,
            corrected=1 + qT,
            derived=_SHARE1 + _SHARE2 + qT,
            cases=BELOW_GAMMA,
            erratum=Erratum(
                Severity.STATEMENT,
                "The sum is right, but the display drops 'given a transfusion': its values are P(S1 | S < gamma) and "
                "P(S2 | S < gamma), which sum to 1 without the outdates.",
                "None: (29) and the tables use the conditional shares.",
                ("stage1-share", "stage2-share", "eq29"),
            ),
        ),
        Claim(
            id="stage2-age",
            title="Age of the units issued from Stage 2",
            by_definition=_FROM_27,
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
            by_definition=_FROM_27,
            reading=_GIVEN_ISSUE,
            statement=r"P(\mathcal{S}_1)",
            printed=_SHARE1,
            derived=PS1,
            cases=BELOW_GAMMA,
            depends_on=("eq28",),
        ),
        Claim(
            id="stage2-share",
            title="Share issued from Stage 2",
            by_definition=_FROM_27,
            reading=_GIVEN_ISSUE,
            statement=r"P(\mathcal{S}_2)",
            printed=_SHARE2,
            derived=PS2,
            cases=BELOW_GAMMA,
            depends_on=("eq28",),
        ),
        Claim(
            id="eq29",
            title="Age distribution of the threshold policy",
            by_definition=_FROM_27,
            statement="A^T(x)",
            printed=Piecewise((PS1 * A1(x), x < T), (PS1 + q1 / (1 - qT) * F(x - T), x < gamma), (1, x >= gamma)),
            derived=measures.age_cdf(x, T),
            cases=_AGES,
            depends_on=("eq2", "eq9", "eq28"),
        ),
        Claim(
            id="threshold-mean-age",
            title="Mean age of the threshold policy",
            by_definition=_FROM_27,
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
            depends_on=("stage2-truncation", "time-domain"),
        ),
    ),
)
