"""Section 4, first half: the first-passage transforms and Lemma 1."""

from sympy import Derivative, Eq, Expr, Integral, Ne, Piecewise, S, Symbol, exp, sqrt

from derivations.stage1.first_passage import balanced_delta, cycle_empties, cycle_outdates, jump_density
from proofs_check.claims import EQUAL_RATES, Case, Claim, Erratum, Relation, definition, section
from proofs_check.paper.assumptions import assumption
from proofs_check.paper.eq01_10_extreme_policies import two_sided_limit
from proofs_check.paper.notation import UP_TO_T, T, alpha1, alpha2, g, g_hat, gap, h, h_hat, lam, mu, p, theta, x
from proofs_check.verdicts import Severity

_y = Symbol("y", positive=True)
_root = sqrt((lam + mu + theta) ** 2 - 4 * lam * mu)
_first, _second = (lam + alpha1) * exp(-alpha2 * T), (lam + alpha2) * exp(-alpha1 * T)
_top_of_14 = (exp(-alpha2 * x) - exp(-alpha1 * x)) * (lam + alpha1) * (lam + alpha2)
_ratio = lam / mu * exp(-(mu - lam) * T)
_delta = balanced_delta(theta)
_equal_rates = theta * (exp(T * _delta) - 1) + 2 * lam * (exp(T * _delta) - 1) + (exp(T * _delta) + 1) * _delta
_rest1, _rest2 = 1 - exp(-(lam + alpha1) * T), 1 - exp(-(lam + alpha2) * T)

EQ13 = (exp(-alpha1 * x) * _first - exp(-alpha2 * x) * _second) / (_first - _second)
EQ14_CORRECTED = _top_of_14 / (lam * (_first - _second))
LEMMA1_G = Piecewise(
    ((lam * exp(-alpha2 * T) * _rest1 - lam * exp(-alpha1 * T) * _rest2) / (_first - _second) / (1 - p), Ne(lam, mu)),
    (2 * lam * (exp(T * _delta) - 1) / _equal_rates / (1 - p), Eq(lam, mu)),
)
LEMMA1_H = Piecewise(
    ((exp(-lam * T) + ((lam + alpha1) * _rest2 - (lam + alpha2) * _rest1) / (_first - _second)) / p, Ne(lam, mu)),
    (2 * exp(T / 2 * (theta + _delta)) * _delta / _equal_rates / p, Eq(lam, mu)),
)
EQ17 = Piecewise(
    (exp(-lam * T) + ((1 - exp(-lam * T)) - lam / mu * (1 - exp(-mu * T))) / (1 - _ratio), Ne(lam, mu)),
    (1 / (1 + lam * T), Eq(lam, mu)),
)
_LEFT_TO_THE_READER = "The proof of Lemma 1, last sentence: computing the integrals gives the results."


def _solves_generator(id: str, passage: Expr, at_zero: int) -> Claim:
    """Put the derived solution back into the whole integro-differential equation and its condition at 0."""
    inside, above = passage.xreplace({x: _y}), 1 - at_zero
    after_jump = Integral(inside * jump_density(_y - x), (_y, x, T)) + above * exp(-lam * (T - x))
    return Claim(
        id=f"{id}.generator",
        in_paper=False,
        title=f"The derived form of {id} solves the equation of W's generator, and has the right value at 0",
        reading=f"Above T the function is {above}.",
        printed=passage.args[1] * passage,
        derived=lambda: -Derivative(passage, x) + mu * (after_jump - passage),
        relations=lambda: [Relation(passage.xreplace({x: S.Zero}), "=", S(at_zero))],
        cases=(Case("0 < x < T", {T: x + gap}),),
    )


CLAIMS = section(
    "Section 4",
    assumption(
        "first-passage",
        "First-passage transforms solve the generator's equation",
        "By Dynkin's formula, a bounded solution with the right boundary values is the transform.",
        "busy-outdates-pmf busy-cdf",
        "threshold",
        depends_on=("outdating-process",),
    ),
    definition("eq11", "W hits 0 first", r"\hat{g}_x(\theta) \equiv E_x[e^{-\theta\tau} \mathbf{1}_{\{W(\tau)=0\}}]"),
    definition("eq12", "W passes T first", r"\hat{h}_x(\theta) \equiv E_x[e^{-\theta\tau} \mathbf{1}_{\{W(\tau)>T\}}]"),
    Claim(
        id="alpha1",
        title="The larger exponent",
        statement=r"\alpha_1(\theta)",
        printed=(theta + mu - lam + _root) / 2,
        derived=alpha1,
    ),
    Claim(
        id="alpha2",
        title="The smaller exponent",
        statement=r"\alpha_2(\theta)",
        printed=(theta + mu - lam - _root) / 2,
        derived=alpha2,
    ),
    Claim(
        id="eq13",
        title="Transform of the time to hit 0",
        statement=r"\hat{g}_x(\theta)",
        printed=EQ13,
        derived=g(x, theta),
        cases=UP_TO_T,
        depends_on=("eq11", "first-passage", "eq13.generator", "alpha1", "alpha2"),
    ),
    _solves_generator("eq13", g(x, theta), 1),
    Claim(
        id="eq14",
        title="Transform of the time to pass T",
        statement=r"\hat{h}_x(\theta)",
        printed=_top_of_14 / (lam * (_first - (lam + alpha1) * exp(-alpha1 * T))),
        corrected=EQ14_CORRECTED,
        derived=h(x, theta),
        cases=UP_TO_T,
        depends_on=("eq12", "first-passage", "eq14.generator", "alpha1", "alpha2"),
        erratum=Erratum(
            Severity.FORMULA,
            "The second term of the denominator has the factor lam + alpha2, as in (13), not lam + alpha1.",
            "The paper's later formulas are right, since they follow from the corrected form. A program that "
            "takes h_T from (14) gets (22), (23), (36) and Theorem 4 wrong.",
            ("eq16", "lemma1", "prop4", "theorem4"),
        ),
    ),
    _solves_generator("eq14", h(x, theta), 0),
    Claim(
        id="eq15",
        title="Probability of hitting 0 first",
        statement=r"P_x(W(\tau)=0)",
        printed=(exp(-(mu - lam) * x) - _ratio) / (1 - _ratio),
        derived=g(x, 0),
        cases=UP_TO_T,
        depends_on=("first-passage", "eq15.generator"),
    ),
    _solves_generator("eq15", g(x, 0), 1),
    Claim(
        id="eq16",
        title="Probability of passing T first",
        statement=r"P_x(W(\tau)>T)",
        chain=(1 - g(x, 0),),
        printed=(1 - exp(-(mu - lam) * x)) / (1 - _ratio),
        derived=h(x, 0),
        cases=UP_TO_T,
        depends_on=("first-passage", "eq16.generator"),
    ),
    _solves_generator("eq16", h(x, 0), 0),
    Claim(
        id="lemma1", title="Lemma 1: one cycle after an outdate", parts=("lemma1.g", "lemma1.h", "lemma1.delta", "eq17")
    ),
    Claim(
        id="lemma1.g",
        title="Transform of a cycle that ends in an outdate",
        statement=r"\hat{g}(\theta)",
        printed=LEMMA1_G,
        derived=g_hat,
        depends_on=("eq13", "eq15"),
    ),
    two_sided_limit("lemma1.g", r"\hat{g}(\theta)", LEMMA1_G),
    Claim(
        id="lemma1.h",
        title="Transform of a cycle that empties Stage 1",
        statement=r"\hat{h}(\theta)",
        printed=LEMMA1_H,
        derived=h_hat,
        depends_on=("eq12", "first-passage", "eq14.generator", "eq16"),
    ),
    two_sided_limit("lemma1.h", r"\hat{h}(\theta)", LEMMA1_H),
    Claim(
        id="lemma1.delta",
        title="The root at equal rates",
        statement=r"\delta(\theta)",
        printed=sqrt(theta * (theta + 4 * lam)),
        derived=alpha1 - alpha2,
        regimes=(EQUAL_RATES,),
    ),
    Claim(
        id="eq17",
        title="Probability that a cycle empties Stage 1",
        statement="p",
        printed=EQ17,
        derived=p,
        depends_on=("eq16",),
    ),
    two_sided_limit("eq17", "p", EQ17),
    Claim(
        id="lemma1.integral-g",
        title="The integral that the proof leaves to the reader, of the printed (13)",
        words=_LEFT_TO_THE_READER,
        statement=r"\int_0^T \hat{g}_x(\theta) \lambda e^{-\lambda x} dx",
        printed=(1 - p) * g_hat,
        derived=Integral(EQ13 * lam * exp(-lam * x), (x, 0, T)),
        depends_on=("eq13",),
    ),
    Claim(
        id="lemma1.integral-h",
        title="The other integral, which needs the corrected (14)",
        words=_LEFT_TO_THE_READER,
        statement=r"\int_0^T \hat{h}_x(\theta) \lambda e^{-\lambda x} dx + e^{-\lambda T}",
        printed=p * h_hat,
        derived=Integral(EQ14_CORRECTED * lam * exp(-lam * x), (x, 0, T)) + exp(-lam * T),
        depends_on=("eq14",),
    ),
    Claim(
        id="lemma1.complement",
        title="A cycle ends in one way or the other",
        statement=r"P(W(\tau)=0) + P(W(\tau)>T)",
        printed=S.One,
        derived=cycle_outdates(0) + cycle_empties(0),
        depends_on=("eq15", "eq16"),
    ),
)
