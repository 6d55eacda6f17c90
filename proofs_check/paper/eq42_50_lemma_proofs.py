"""The online appendix: the end of the proof of Proposition 4, that of Lemma 2, and Lemmas 3 to 5 with theirs."""

from collections.abc import Iterator
from itertools import product
from math import comb

from sympy import Expr, Sum, binomial, oo

from derivations.stage2.modified import carry, issued
from proofs_check.claims import Claim, cite, section
from proofs_check.instances import Instance, equal, on_instances
from proofs_check.paper.eq30_40_modified_systems import through_cycle
from proofs_check.paper.notation import (
    PL,
    PM,
    PN,
    T,
    Y,
    at_least,
    beta,
    c1,
    c2,
    d,
    exactly,
    g,
    h,
    i,
    j,
    l,
    lam,
    leaf,
    m,
    mu,
    n,
    nested,
    nu,
    omega,
    r_hat,
    r_m,
    theta,
    to_demand,
    to_supply,
    xi,
    z_hat,
    z_n,
)
from proofs_check.verdicts import Verdict

C = binomial
_LEMMA3 = Sum(C(nu + n - l + 1, omega), (l, 0, nu))
_EQ44 = Sum(C(nu + 1, omega + 1 - j) * C(n + 1, j), (j, 0, omega))
_EQ46 = Sum(to_demand**n * PN(n) * z_n(n) * C(n + 1, i), (n, 0, oo))
_EQ47 = Sum(to_demand ** (m + 1) * PM(m) * r_m(m) * C(m + 1, i), (m, 0, oo))
_lost = mu / (mu + lam)
_LETTERS = "v is read as nu, and kappa is written j."
_INNERMOST = (
    "The outer sums over j_0 to j_(i-1) are alike on both sides and are left out; omega stands for "
    "i - j_(i-1) - ... - j_1. Stacked fractions are binomial coefficients. At i = 0 there is no factor xi_0."
)


def _lemma3_by_counting() -> Iterator[Instance]:
    for ahead, added, order in product(range(13), repeat=3):
        left = sum(comb(ahead + added - lost + 1, order) for lost in range(ahead + 1))
        right = sum(comb(ahead + 1, order + 1 - t) * comb(added + 1, t) for t in range(order + 1))
        yield equal({"nu": ahead, "n": added, "omega": order}, right, left)


def _carried(depth: Expr, order: Expr) -> Expr:
    return carry(lambda ahead: nested(ahead, depth, order))


_PROPOSITION4 = section(
    "Online appendix: Proposition 4",
    Claim(
        id="eq42",
        title="The busy period is a first passage and, perhaps, a residual busy period",
        statement=r"\hat{z}(\theta)",
        printed=h(T, theta) + r_hat * g(T, theta),
        derived=z_hat,
        depends_on=("regeneration", "eq20"),
    ),
)

CLAIMS = _PROPOSITION4 + section(
    "Online appendix: Lemmas 2 to 5",
    Claim(
        id="eq43",
        title="The time to the demand that takes the unit",
        statement=r"E[e^{-\theta S} \mid L \ge \nu + 1]",
        printed=((lam + mu) / (mu + lam + theta)) ** (nu + 1),
        derived=issued(nu) / issued(nu).subs(theta, 0),
        depends_on=("idle-overshoot",),
    ),
    Claim(
        id="lemma2.tail",
        title="The chance that the unit is issued in an idle period",
        statement=r"\sum_{l=\nu+1}^\infty P(L=l)",
        chain=(1 - Sum(_lost**l * (lam / (mu + lam)), (l, 0, nu)),),
        printed=_lost ** (nu + 1),
        derived=Sum(PL(l), (l, nu + 1, oo)),
        depends_on=("eq25",),
    ),
    Claim(
        id="lemma2.product",
        title="Their product is the last term of (34)",
        words="The proof of Lemma 2, last sentence: this chance, times (43), gives the second term of (34).",
        printed=to_demand ** (nu + 1),
        derived=_lost ** (nu + 1) * ((lam + mu) / (mu + lam + theta)) ** (nu + 1),
        depends_on=("eq43", "lemma2.tail"),
    ),
    Claim(
        id="lemma3",
        title="Lemma 3: a sum of binomial coefficients",
        parts=("eq44", "eq45", "lemma3.base", "lemma3.step", "lemma3.vandermonde"),
    ),
    Claim(id="eq44", title="The identity of Lemma 3", printed=_EQ44, derived=_LEMMA3, reading=_LETTERS),
    Claim(
        id="eq45",
        title="The sum telescopes",
        printed=C(nu + n + 2, omega + 1) - C(n + 1, omega + 1),
        derived=_LEMMA3,
        reading=_LETTERS,
    ),
    Claim(
        id="lemma3.base",
        title="The base of the induction",
        printed=C(n + 2, omega + 1) - C(n + 1, omega + 1),
        derived=C(n + 1, omega),
    ),
    Claim(
        id="lemma3.step",
        title="The step of the induction",
        chain=(
            C(nu + n + 1, omega) + Sum(C(nu + n - l + 1, omega), (l, 1, nu)),
            C(nu + n + 1, omega) + Sum(C(nu + n - l, omega), (l, 0, nu - 1)),
            C(nu + n + 1, omega) + C(nu + n + 1, omega + 1) - C(n + 1, omega + 1),
        ),
        printed=C(nu + n + 2, omega + 1) - C(n + 1, omega + 1),
        derived=_LEMMA3,
        cases=(at_least(nu, 1),),
        reading=_LETTERS,
    ),
    Claim(
        id="lemma3.vandermonde",
        title="Vandermonde's convolution",
        chain=(Sum(C(nu + 1, omega + 1 - j) * C(n + 1, j), (j, 0, omega + 1)),),
        printed=_EQ44 + C(n + 1, omega + 1),
        derived=C(nu + n + 2, omega + 1),
        reading=_LETTERS,
    ),
    Claim(
        id="lemma3.enumerated",
        in_paper=False,
        title="Lemma 3 in integers",
        check=on_instances("Every nu, n and omega up to 12:", _lemma3_by_counting),
        expected=Verdict.CHECKED,
    ),
    Claim(id="lemma4", title="Lemma 4: the binomial moments", parts=("eq46", "eq47", "eq36", "eq37")),
    Claim(
        id="eq46",
        title="The moments of the busy period are the xi",
        printed=xi(i),
        derived=_EQ46,
        depends_on=("prop4", "lemma4.convergence"),
    ),
    Claim(
        id="eq47",
        title="The moments of the residual busy period are the beta",
        printed=beta(i),
        derived=_EQ47,
        depends_on=("prop3", "lemma4.convergence"),
        slips=("Its proof substitutes for P(M = l); it means P(M = m).",),
    ),
    Claim(
        id="lemma4.convergence",
        in_paper=False,
        title="The series of Lemma 4 converge, which its proof takes for granted",
        statement=r"0 < c_2(\theta) < 1",
        positive=lambda: [c2, 1 - c2],
        depends_on=("eq35",),
    ),
    Claim(
        id="lemma4.geometric",
        title="The left side of (47) in the abbreviations",
        printed=c1 * Sum(c2**m * C(m + 1, i), (m, 0, oo)),
        derived=_EQ47,
        reading="The stacked fraction is a binomial coefficient.",
        depends_on=("eq35",),
    ),
    Claim(
        id="lemma4.derivative",
        title="The geometric series, differentiated i times",
        chain=(Sum(C(m, i) * c2 ** (m - i), (m, 0, oo)),),
        printed=Sum(C(m, i) * c2 ** (m - i), (m, i, oo)),
        derived=1 / (1 - c2) ** (i + 1),
        reading="Every member is divided by i!, which turns m(m-1)...(m-i+1) into a binomial coefficient.",
        depends_on=("lemma4.convergence",),
    ),
    Claim(
        id="lemma4.shifted",
        title="The differentiated series, shifted",
        chain=(Sum(c2 ** (m - 1) * C(m, i), (m, i, oo)), Sum(c2**m * C(m + 1, i), (m, i - 1, oo))),
        printed=Sum(c2**m * C(m + 1, i), (m, 0, oo)),
        derived=c2 ** (i - 1) / (1 - c2) ** (i + 1),
        cases=(at_least(i, 1),),
        depends_on=("lemma4.convergence",),
    ),
    *(
        Claim(
            id=f"lemma4.enumerated-{name.__name__}",
            in_paper=False,
            title=f"Lemma 4's literal sum for {name.__name__}, one i at a time",
            printed=name(i),
            derived=left,
            cases=tuple(exactly(i, order) for order in range(6)),
            finite=True,
        )
        for name, left in ((xi, _EQ46), (beta, _EQ47))
    ),
    Claim(
        id="lemma5",
        title="Lemma 5: one more cycle adds one more sum",
        parts=("eq48", "eq49", "lemma5.last-sum", "eq50", "lemma5.innermost"),
    ),
    Claim(
        id="eq48",
        title="The identity of Lemma 5",
        printed=to_supply * Y(nu, i + 1),
        derived=through_cycle(Y(nu + n - l, i)),
        using=(cite("lemma5.nested"),),
        depends_on=("eq38",),
    ),
    Claim(
        id="eq49",
        title="The idle period's weights, taken out",
        printed=to_demand ** (nu + 1) * to_supply * Sum(to_demand**n * PN(n) * z_n(n) * _LEMMA3, (n, 0, oo)),
        derived=through_cycle(leaf(nu + n - l, omega)),
        reading=_INNERMOST,
        depends_on=("eq25", "eq26"),
    ),
    Claim(id="lemma5.last-sum", title="The last sum of (49) is that of Lemma 3", reading=_INNERMOST, parts=("eq44",)),
    Claim(
        id="eq50",
        title="Lemma 3, applied",
        printed=to_demand ** (nu + 1)
        * to_supply
        * Sum(to_demand**n * PN(n) * z_n(n) * C(n + 1, j) * C(nu + 1, omega + 1 - j), (n, 0, oo), (j, 0, omega)),
        derived=through_cycle(leaf(nu + n - l, omega)),
        reading=_INNERMOST,
        depends_on=("eq44",),
    ),
    Claim(
        id="lemma5.innermost",
        title="Lemma 4, applied: how one cycle acts on the innermost factor",
        printed=to_supply * Sum(xi(j) * to_demand ** (nu + 1) * C(nu + 1, omega + 1 - j), (j, 0, omega)),
        derived=carry(lambda ahead: leaf(ahead, omega)),
        reading=_INNERMOST,
        using=(cite("eq46", backwards=True),),
        depends_on=("prop5",),
    ),
    Claim(
        id="lemma5.nested",
        in_paper=False,
        title="The same under any number of outer sums",
        printed=to_supply * nested(nu, d + 1, omega),
        derived=_carried(d, omega),
        over=d,
        using=(cite("lemma5.innermost"),),
    ),
    Claim(
        id="lemma5.enumerated",
        in_paper=False,
        title="Lemma 5's literal sums, one nu and i at a time",
        printed=to_supply * Y(nu, i + 1),
        derived=through_cycle(Y(nu + n - l, i)),
        cases=tuple(exactly(nu, ahead) & exactly(i, sums) for ahead, sums in product((0, 2), range(3))),
        finite=True,
    ),
)
