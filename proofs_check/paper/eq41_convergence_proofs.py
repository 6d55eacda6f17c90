"""Appendix A: the proofs of Theorems 1 and 2."""

from sympy import Sum, Symbol

from proofs_check.claims import Claim, Erratum, section
from proofs_check.paper.assumptions import assumption
from proofs_check.paper.notation import BY_ROOTS, iz, k
from proofs_check.provers.order import for_every_ordering
from proofs_check.results.verdicts import Severity

_sigma = Symbol("sigma", integer=True, positive=True)


def _modified(sojourn: int, end: int) -> int:
    """(31), as printed."""
    return sojourn * (sojourn < end) + end * (sojourn >= end)


def _events(sojourn: int, end: int, rest: int) -> tuple[bool, bool, bool, bool]:
    """C_1 to C_4 as printed; the first has the truncated sojourn."""
    return min(sojourn, rest) <= end, rest <= end < sojourn, end < rest <= sojourn, end < sojourn < rest


def _unchanged(sojourn: int, end: int, rest: int) -> bool:
    return min(_modified(sojourn, end), rest) == min(sojourn, rest)


CLAIMS = section(
    "Appendix A",
    Claim(
        id="eq41",
        title="The k-th system's cdf, by whether the unit is issued in time",
        statement=r"P(\tilde{S}_{2,k} \le x) = \sum_{j=1}^k P(\tilde{S}_2 \le x \mid A_j) P(A_j) + P(U_k \le x "
        r"\mid \bar{A}_k) P(\bar{A}_k)",
        reading="The A_j are disjoint, and their union is the event that the sojourn ends before U_k. The "
        "identity is checked for the events' indicators.",
        appeals="the law of total probability",
        check=for_every_ordering(
            lambda sojourn, end, x: (
                (_modified(sojourn, end) <= x) == (sojourn <= x and sojourn < end) + (end <= x and sojourn >= end)
            )
        ),
        depends_on=("eq31",),
    ),
    Claim(
        id="theorem1.sandwich",
        in_paper=False,
        title="The k-th system differs from the limit only when U_k is early",
        statement=r"0 \le \mathbf{1}_{\{\tilde{S}_{2,k} \le x\}} - \mathbf{1}_{\{\tilde{S}_2 \le x\}} \le "
        r"\mathbf{1}_{\{U_k \le x\}}",
        check=for_every_ordering(
            lambda sojourn, end, x: 0 <= (_modified(sojourn, end) <= x) - (sojourn <= x) <= (end <= x)
        ),
        depends_on=("eq31",),
    ),
    Claim(
        id="theorem1.transform",
        in_paper=False,
        title="The transforms converge, geometrically",
        statement=r"0 \le E[e^{-\theta \tilde{S}_{2,k}}] - E[e^{-\theta \tilde{S}_2}] \le \hat{r}(\theta) "
        r"(\hat{i}(\theta)\hat{z}(\theta))^k \to 0",
        reading="The sandwich, integrated against theta exp(-theta x), bounds the gap by the transform of U_k. What "
        "is left to prove is that the transform of an idle and a busy period lies between 0 and 1.",
        appeals="expectation keeps an inequality; the transform of a sum of independent times is the product of "
        "theirs; q^k tends to 0 for 0 < q < 1",
        positive=lambda: [iz, 1 - iz],
        cases=BY_ROOTS,
        depends_on=("theorem1.sandwich", "eq30", "tagged-unit", "roots-order", "prop3", "prop4", "prop5"),
    ),
    Claim(
        id="theorem1.cdf",
        in_paper=False,
        title="The cdfs converge, geometrically",
        statement=r"0 \le P(\tilde{S}_{2,k} \le x) - P(\tilde{S}_2 \le x) \le P(U_k \le x) \le e^{\theta x} "
        r"\hat{r}(\theta) (\hat{i}(\theta)\hat{z}(\theta))^k \to 0",
        reading="The first bounds are the sandwich's expectations, and the last is a multiple of theorem1.transform's.",
        parts=("theorem1.sandwich", "theorem1.transform"),
        depends_on=("eq41",),
        appeals="Markov's inequality, for exp(-theta U_k)",
    ),
    assumption(
        "theorem1.limit",
        "The probabilistic step of Theorem 1",
        "The two systems can be run on one path, on which they differ only if U_k is early. So the bounds on "
        "each path, whose algebra is proved, bound the difference of the two laws.",
        "modified-cdf stage2-cdf",
        "threshold",
        depends_on=("theorem1.cdf",),
    ),
    Claim(
        id="theorem2.cover",
        title="The four events cover the sample space",
        statement=r"C_{1,k} \cup C_{2,k} \cup C_{3,k} \cup C_{4,k} = \Omega",
        check=for_every_ordering(lambda sojourn, end, rest: any(_events(sojourn, end, rest))),
        slips=("C_1 is printed without the tilde on the sojourn, so it contains C_2; the proof holds either way.",),
    ),
    Claim(
        id="theorem2.agree",
        title="On the first two events the truncated sojourns agree",
        words="The proof of Theorem 2: on C_1 and C_2, the two truncated sojourns are equal.",
        statement=r"C_{1,k} \cup C_{2,k} \subseteq \{S_{2,k} = S_2\}",
        check=for_every_ordering(
            lambda sojourn, end, rest: _unchanged(sojourn, end, rest) or not any(_events(sojourn, end, rest)[:2])
        ),
        depends_on=("eq32",),
    ),
    Claim(
        id="theorem2.early",
        title="The other two events need an early U_k",
        words="The proof of Theorem 2, second display: the chance of C_3 or C_4 is at most that of an early U_k.",
        statement=r"C_{3,k} \cup C_{4,k} \subseteq \{U_k \le \gamma - T\}",
        check=for_every_ordering(lambda sojourn, end, rest: end <= rest or not any(_events(sojourn, end, rest)[2:])),
    ),
    Claim(
        id="theorem2.stopping",
        title="The sum of the tail probabilities of the stopping time is its mean",
        statement=r"\sum_{k=1}^\infty \mathbf{1}_{\{\sigma > k\}}",
        words="The proof of Theorem 2, last display: the sum of P(sigma > k) from k = 1 is E[sigma].",
        reading="That is the expectation of both sides here, which differ by 1 on every path.",
        printed=_sigma,
        corrected=_sigma - 1,
        derived=Sum(1, (k, 1, _sigma - 1)),
        erratum=Erratum(
            Severity.STATEMENT,
            "The sum from k = 1 of P(sigma > k) is E[sigma] - 1.",
            "None: the proof needs only that the sum is finite.",
            ("theorem2.summable",),
        ),
    ),
    Claim(
        id="theorem2.summable",
        in_paper=False,
        title="The probabilities of an early U_k are summable",
        statement=r"\sum_{k=1}^\infty P(U_k \le \gamma - T) \le e^{\theta(\gamma - T)} \hat{r} "
        r"\frac{\hat{i}\hat{z}}{1 - \hat{i}\hat{z}} < \infty",
        reading="It sums the bound of theorem1.cdf at x = gamma - T, whose ratio is below 1 by theorem1.transform.",
        parts=("theorem1.cdf",),
        appeals="the geometric series",
    ),
    assumption(
        "theorem2.limit",
        "The probabilistic step of Theorem 2",
        "The Borel-Cantelli lemma turns the summable probabilities of a difference into almost sure convergence.",
        "modified-cdf stage2-cdf",
        "threshold",
        depends_on=("theorem2.summable",),
    ),
)
