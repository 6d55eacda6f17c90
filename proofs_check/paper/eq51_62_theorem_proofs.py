"""The online appendix: the proofs of Theorems 3 and 4, step by step."""

from sympy import Eq, Expr, Piecewise, Sum, oo

from derivations.stage2.modified import modified_transform, on_arrival, remaining, step
from proofs_check.claims import Claim, Erratum, cite, section
from proofs_check.paper.eq30_40_modified_systems import BY_RECURSION, theorem3, theorem3_terms, through_cycle
from proofs_check.paper.notation import (
    PL,
    PM,
    PN,
    X,
    Y,
    at_least,
    beta,
    d,
    i,
    i_l,
    iz,
    k,
    l,
    lam,
    mu,
    n,
    nested,
    nu,
    omega,
    phi,
    r_hat,
    r_m,
    theta,
    to_demand,
    to_supply,
    xi,
    z_n,
)
from proofs_check.verdicts import Severity

_issued = to_demand ** (nu + 1)
_K = (at_least(k, 1),)
_LEMMA5, _ARRIVAL = (cite("eq48"),), (cite("theorem4.arrival-y"),)
_advanced = step(lambda ahead: theorem3(ahead, k))
_carried_terms = through_cycle(theorem3_terms(nu + n - l, k))
_later_terms = Sum(Y(nu, i) * (1 - iz ** ((k + 1) - i)) * to_supply**i, (i, 1, (k + 1) - 1))
_weighted = PM(nu) * r_m(nu) * Y(nu, i) * (1 - iz ** (k - i)) * to_supply**i
_first_of_57 = Sum(_weighted, (nu, 0, oo), (i, 0, k - 1))


def _partial(periods: Expr, last: Expr) -> Expr:
    """F_k of the proof of Theorem 4."""
    return Sum(X(i, 1) * (1 - iz ** (periods - i)) * to_supply**i, (i, 1, last))


def _discounted(last: Expr) -> Expr:
    return Sum(X(i, 1) * iz ** (k - i) * to_supply**i, (i, 1, last))


def _arrived(depth: Expr, order: Expr) -> Expr:
    return on_arrival(lambda ahead: nested(ahead, depth, order))


CLAIMS = section(
    "Online appendix: Theorems 3 and 4",
    Claim(
        id="eq51",
        title="The first modified system",
        statement=r"\hat{\varphi}^1_{\nu,1}(\theta)",
        chain=(through_cycle(phi(nu + n - l, 2, 1)) + _issued,),
        printed=Sum(PL(l) * i_l(l) * Sum(PN(n) * z_n(n), (n, 0, oo)), (l, 0, nu)) + _issued,
        derived=remaining(nu, 1),
        depends_on=("eq34",),
    ),
    Claim(
        id="eq52",
        title="The idle periods that the unit outlasts",
        chain=(
            Sum(lam / (mu + lam) * (mu / (mu + lam)) ** l * ((lam + mu) / (lam + mu + theta)) ** (l + 1), (l, 0, nu)),
        ),
        printed=lam / (mu + lam) * (1 - _issued),
        corrected=lam / (lam + theta) * (1 - _issued),
        derived=Sum(PL(l) * i_l(l), (l, 0, nu)),
        depends_on=("eq25", "eq26"),
        erratum=Erratum(
            Severity.FORMULA,
            "The last factor in front is lam / (lam + theta), the transform of the idle period, not lam / (mu + lam).",
            "None: the next display and (56) use the right factor.",
            ("theorem3.base", "eq56", "theorem3"),
        ),
    ),
    Claim(
        id="theorem3.base",
        title="Theorem 3 for k = 1",
        statement=r"\hat{\varphi}^1_{\nu,1}(\theta)",
        chain=((1 - _issued) * iz + _issued, _issued * (1 - iz) + iz),
        printed=Y(nu, 0) * (1 - iz) + iz,
        derived=remaining(nu, 1),
        depends_on=("eq51", "eq24"),
    ),
    Claim(
        id="eq53",
        title="Lemma 2 in the next system",
        by_definition=BY_RECURSION,
        statement=r"\hat{\varphi}^{k+1}_{\nu,1}(\theta)",
        printed=through_cycle(phi(nu + n - l, 2, k + 1)) + _issued,
        derived=step(lambda ahead: remaining(ahead, k)),
        depends_on=("eq34",),
    ),
    Claim(
        id="eq54",
        title="The induction hypothesis, put in",
        statement=r"\hat{\varphi}^{k+1}_{\nu,1}(\theta)",
        chain=(through_cycle(theorem3(nu + n - l, k)) + _issued,),
        printed=_carried_terms + through_cycle(iz**k) + _issued,
        derived=step(lambda ahead: remaining(ahead, k)),
        using=(cite("eq39"), *_LEMMA5),
        cases=_K,
    ),
    Claim(
        id="eq55",
        title="The first term, by Lemma 5",
        chain=(
            Sum(through_cycle(Y(nu + n - l, i) * (1 - iz ** (k - i)) * to_supply**i), (i, 0, k - 1)),
            Sum(to_supply * Y(nu, i + 1) * (1 - iz ** (k - i)) * to_supply**i, (i, 0, k - 1)),
        ),
        printed=_later_terms,
        derived=_carried_terms,
        using=_LEMMA5,
        cases=_K,
    ),
    Claim(
        id="eq56",
        title="The second term",
        printed=(1 - _issued) * iz ** (k + 1),
        derived=through_cycle(iz**k),
        depends_on=("prop4", "prop5"),
    ),
    Claim(
        id="theorem3.step",
        title="The induction closes",
        statement=r"\hat{\varphi}^{k+1}_{\nu,1}(\theta)",
        chain=(
            _issued + _later_terms + (1 - _issued) * iz ** (k + 1),
            _issued * (1 - iz ** (k + 1)) + _later_terms + iz ** (k + 1),
        ),
        printed=theorem3(nu, k + 1),
        derived=_advanced,
        using=_LEMMA5,
        cases=_K,
    ),
    Claim(
        id="theorem4.arrival",
        in_paper=False,
        title="The residual busy period turns the sums of Y into those of X",
        printed=X(d + 1, omega),
        derived=_arrived(d, omega),
        over=d,
        using=(cite("eq47"),),
        depends_on=("eq38", "eq40"),
    ),
    Claim(
        id="theorem4.arrival-y",
        in_paper=False,
        title="The same for Y itself",
        printed=Piecewise((beta(0), Eq(i, 0)), (xi(0) * X(i, 1), True)),
        derived=_arrived(i, 0),
        using=(cite("theorem4.arrival"),),
        over=i,
    ),
    Claim(
        id="eq57",
        title="Theorem 3, put into (33)",
        statement=r"E[e^{-\theta \tilde{S}_{2,k}}]",
        chain=(Sum(PM(nu) * r_m(nu) * theorem3(nu, k), (nu, 0, oo)),),
        printed=_first_of_57 + Sum(PM(nu) * r_m(nu) * iz**k, (nu, 0, oo)),
        derived=modified_transform(k),
        using=(cite("eq39"), *_ARRIVAL),
        cases=_K,
        depends_on=("eq33",),
    ),
    Claim(
        id="eq58",
        title="The first term, by Lemma 4",
        reading="The bracketed nested sum, which ends in beta, is written X(i+1, 0). At i = 0 it has no factor xi_0.",
        chain=(
            Sum(PM(nu) * r_m(nu) * _issued * (1 - iz**k), (nu, 0, oo)) + Sum(_weighted, (nu, 0, oo), (i, 1, k - 1)),
        ),
        printed=(1 - iz**k) * beta(0) + Sum(X(i + 1, 0) * (1 - iz ** (k - i)) * to_supply**i, (i, 1, k - 1)),
        derived=Sum(_weighted, (i, 0, k - 1), (nu, 0, oo)),
        using=(cite("theorem4.arrival"),),
        cases=_K,
    ),
    Claim(
        id="eq59",
        title="The first term, in X",
        printed=(1 - iz**k) * beta(0) + xi(0) * _partial(k, k - 1),
        derived=_first_of_57,
        using=_ARRIVAL,
        cases=_K,
    ),
    Claim(
        id="eq60",
        title="The second term",
        printed=iz**k * r_hat,
        derived=Sum(PM(nu) * r_m(nu) * iz**k, (nu, 0, oo)),
        depends_on=("prop3",),
    ),
    Claim(
        id="eq61",
        title="The transform of the k-th system",
        statement=r"E[e^{-\theta \tilde{S}_{2,k}}]",
        printed=iz**k * r_hat + (1 - iz**k) * beta(0) + xi(0) * _partial(k, k - 1),
        derived=modified_transform(k),
        using=(cite("eq39"), *_ARRIVAL),
        cases=_K,
        depends_on=("eq33",),
    ),
    Claim(
        id="eq62",
        title="The same, with its sum split",
        statement=r"E[e^{-\theta \tilde{S}_{2,k}}]",
        printed=iz**k * r_hat
        + (1 - iz**k) * beta(0)
        + xi(0) * Sum(X(i, 1) * to_supply**i, (i, 1, k - 1))
        - xi(0) * _discounted(k - 1),
        derived=modified_transform(k),
        using=(cite("eq61"),),
        cases=_K,
    ),
    Claim(
        id="theorem4.increment",
        title="The increment of F_k",
        statement="F_{k+1} - F_k",
        chain=(X(k, 1) * (1 - iz) * to_supply**k + (1 - iz) * _discounted(k - 1),),
        printed=(1 - iz) * _discounted(k),
        derived=_partial(k + 1, k) - _partial(k, k - 1),
        cases=_K,
        depends_on=("eq40",),
    ),
    Claim(
        id="theorem4.last-term",
        in_paper=False,
        title="The closing inequality drops one term, which is positive",
        reading="The left side is the difference of the two sums that the paper compares.",
        printed=X(k, 1) * to_supply**k,
        derived=_discounted(k) - _discounted(k - 1),
        positive=lambda: [X(k, 1) * to_supply**k],
        cases=_K,
        depends_on=("eq40", "lemma4", "cycle-bounds"),
    ),
)
