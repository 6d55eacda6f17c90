"""Appendix A: the proofs of Theorems 1 and 2."""

from sympy import Expr, Min, Mul, Or, Piecewise, S, Sum, Symbol, exp, oo, symbols
from sympy.logic.boolalg import Boolean

from derivations.stage2.closed_form import busy_period, stage2_transform
from derivations.stage2.modified import modified_transform, remaining
from proofs_check.claims import Claim, Erratum, Relation, section
from proofs_check.kernel.rules.recursions import Contraction
from proofs_check.paper.assumptions import assumption
from proofs_check.paper.notation import T, gamma, iz, k, r_hat, theta, x
from proofs_check.verdicts import Severity

_sigma = Symbol("sigma", integer=True, positive=True)

# On one path: the sojourn with no shelf-life, the end of the k-th busy period, and what is left of the shelf-life.
_S, _U, _L = symbols("S U_k L", positive=True)
_LETTERS = "S is the sojourn in Stage 2 with no shelf-life."
_WITH_REST = f"{_LETTERS} L is gamma - T."

_MODIFIED = Piecewise((_S, _S < _U), (_U, True))
"""(31)."""


def _one_if(*conditions: Boolean) -> Expr:
    """The indicator that all of them hold."""
    return Mul(*(Piecewise((1, condition), (0, True)) for condition in conditions))


_C1, _C2 = _one_if(Or(_S <= _U, _L <= _U)), _one_if(_L <= _U, _U < _S)
_C3, _C4 = _one_if(_U < _L, _L <= _S), _one_if(_U < _S, _S < _L)
"""The four events as printed. The first has the truncated sojourn, min(S, L) <= U_k."""

_EARLY = _one_if(_MODIFIED <= x) - _one_if(_S <= x)
_CONTRACTS = Contraction(remaining, lambda nu: busy_period() ** (nu + 1), iz, limit=stage2_transform(), mass=r_hat)


CLAIMS = section(
    "Appendix A",
    Claim(
        id="eq41",
        title="On each path, the k-th system's sojourn is short either by an issue or by an early U_k",
        words="(41) is the expectation of this, with the first term split by the idle period of issue.",
        reading=f"{_LETTERS} The A_j are disjoint, and their union is the event that it ends before U_k.",
        derived=_one_if(_MODIFIED <= x),
        printed=_one_if(_S <= x, _S < _U) + _one_if(_U <= x, _S >= _U),
        depends_on=("eq31",),
    ),
    Claim(
        id="theorem1.sandwich",
        in_paper=False,
        title="The k-th system differs from the limit only when U_k is early",
        statement=r"0 \le \mathbf{1}_{\{\tilde{S}_{2,k} \le x\}} - \mathbf{1}_{\{\tilde{S}_2 \le x\}} \le "
        r"\mathbf{1}_{\{U_k \le x\}}",
        reading=_LETTERS,
        relations=lambda: [Relation(_EARLY, ">=", S.Zero), Relation(_EARLY, "<=", _one_if(_U <= x))],
        depends_on=("eq31",),
    ),
    Claim(
        id="theorem1.transform",
        in_paper=False,
        title="The transforms converge, geometrically",
        relations=lambda: [
            Relation(modified_transform(k), ">=", stage2_transform(), _CONTRACTS),
            Relation(modified_transform(k), "<=", stage2_transform() + r_hat * iz**k, _CONTRACTS),
            Relation(iz, ">", S.Zero),
            Relation(iz, "<", S.One),
        ],
        depends_on=("eq30", "tagged-unit", "prop3", "prop4", "prop5"),
    ),
    Claim(
        id="theorem1.cdf",
        in_paper=False,
        title="On each path, the gap between the two cdfs' events is at most the discount of U_k",
        statement=r"\mathbf{1}_{\{\tilde{S}_{2,k} \le x\}} - \mathbf{1}_{\{\tilde{S}_2 \le x\}} \le "
        r"\mathbf{1}_{\{U_k \le x\}} \le e^{\theta (x - U_k)}",
        reading=f"{_LETTERS} The right side has the mean exp(theta x) r (iz)^k; theorem1.limit takes that step.",
        relations=lambda: [
            Relation(_EARLY, "<=", _one_if(_U <= x)),
            Relation(_one_if(_U <= x), "<=", exp(theta * (x - _U))),
        ],
        depends_on=("eq41", "theorem1.sandwich", "theorem1.transform"),
    ),
    assumption(
        "theorem1.limit",
        "The probabilistic step of Theorem 1",
        "The two systems can be run on one path, and the periods that make up U_k are independent. So the means "
        "of the bounds on each path, which are proved, bound the difference of the two laws by a multiple of (iz)^k.",
        "modified-cdf stage2-cdf",
        "threshold",
        depends_on=("theorem1.cdf",),
    ),
    Claim(
        id="theorem2.cover",
        title="The four events cover the sample space",
        statement=r"C_{1,k} \cup C_{2,k} \cup C_{3,k} \cup C_{4,k} = \Omega",
        reading=_WITH_REST,
        relations=lambda: [Relation(_C1 + _C2 + _C3 + _C4, ">=", S.One)],
        slips=("C_1 is printed without the tilde on the sojourn, so it contains C_2; the proof holds either way.",),
    ),
    Claim(
        id="theorem2.agree",
        title="On the first two events the truncated sojourns agree",
        words="The proof of Theorem 2: on C_1 and C_2, the two truncated sojourns are equal.",
        statement=r"C_{1,k} \cup C_{2,k} \subseteq \{S_{2,k} = S_2\}",
        reading=_WITH_REST,
        relations=lambda: [Relation((_C1 + _C2) * (Min(_MODIFIED, _L) - Min(_S, _L)), "=", S.Zero)],
        depends_on=("eq32",),
    ),
    Claim(
        id="theorem2.early",
        title="The other two events need an early U_k",
        words="The proof of Theorem 2, second display: the chance of C_3 or C_4 is at most that of an early U_k.",
        statement=r"C_{3,k} \cup C_{4,k} \subseteq \{U_k \le \gamma - T\}",
        reading=_WITH_REST,
        relations=lambda: [Relation(event, "<=", _one_if(_U <= _L)) for event in (_C3, _C4)],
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
        title="The bounds on the probabilities of an early U_k are summable",
        reading="The k-th term is the mean of the bound of theorem1.cdf, at x = gamma - T.",
        derived=Sum(exp(theta * (gamma - T)) * r_hat * iz**k, (k, 1, oo)),
        printed=exp(theta * (gamma - T)) * r_hat * iz / (1 - iz),
        depends_on=("theorem1.cdf",),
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
