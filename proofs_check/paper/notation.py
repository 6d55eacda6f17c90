"""The paper's notation. A name means the derived quantity, so each claim tests one printed formula.

Only c1, c2, Y and X mean what is printed, because the paper introduces them by definition.
"""

from sympy import Expr, Piecewise, S, Sum, Symbol, binomial

from derivations import measures
from derivations.calculus.named import named
from derivations.stage1 import fifo, first_passage, periods
from derivations.stage2 import closed_form, modified, time_domain
from derivations.stage2.modified import beta, xi
from derivations.symbols import UNBALANCED, T, d, gamma, i, j, k, l, lam, m, mu, n, nu, omega, theta, w, x
from proofs_check.claims import Case
from proofs_check.kernel.rules.restating import Coordinates

__all__ = [
    "A1", "EA1", "ES2", "PL", "PM", "PN", "PS1", "PS2", "B", "F", "T", "X", "Y", "alpha1", "alpha2", "balanced_delta",
    "beta", "busy_period", "c1", "c2", "d", "delta", "f0", "g", "g_hat", "gamma", "h", "h_hat", "i", "i_hat", "i_l",
    "intB", "intF", "j", "k", "l", "lam", "m", "mu", "n", "nu", "omega", "p", "phi", "q1", "qL", "qT", "r_hat", "r_m",
    "s", "theta", "w", "x", "xi", "z_hat", "z_n",
]  # fmt: skip

s = Symbol("s", positive=True)
"""A letter that the paper prints in three places and never defines."""

alpha1, alpha2, delta = first_passage.alpha1(theta), first_passage.alpha2(theta), first_passage.delta(theta)
balanced_delta, busy_period = first_passage.balanced_delta(theta), closed_form.busy_period()
g, h = first_passage.hit_zero, first_passage.upcross
p, g_hat, h_hat = periods.empties_first(), periods.cycle_given_outdate(), periods.cycle_given_empty()
r_hat, z_hat, i_hat = periods.residual_transform(), periods.busy_transform(), periods.idle_transform()
PM, PN, PL = periods.residual_outdates, periods.busy_outdates, periods.idle_losses
r_m, z_n, i_l = periods.residual_given, periods.busy_given, periods.idle_given
qL, qT = measures.lifo_outdate(), measures.threshold_outdate()
PS1, PS2, ES2 = measures.stage1_share(), measures.stage2_share(), measures.stage2_mean_wait()
f0, q1, l1, EA1 = fifo.outdating_density(0), fifo.fifo_outdate(T), fifo.fifo_loss(T), fifo.fifo_mean_age(T)

# Shorthands for three expressions that recur. They print in full.
to_demand, to_supply, iz = mu / (lam + mu + theta), lam / (lam + mu + theta), i_hat * z_hat


@named("B(#1)")
def B(x: Expr) -> Expr:
    """The cdf of the M/M/1 busy period, which is the Stage 2 sojourn at threshold 0."""
    return time_domain.stage2_cdf(x, 0)


@named(r"\int_0^{#1} B(y)\,dy")
def intB(x: Expr) -> Expr:
    """The integral of that cdf."""
    return time_domain.stage2_integral(x, 0)


@named(r"P(\tilde{S}_2 \le #1)")
def F(x: Expr) -> Expr:
    """The cdf of the Stage 2 sojourn. It is continuous, so < and <= are alike."""
    return time_domain.stage2_cdf(x, T)


@named(r"\int_0^{#1} P(\tilde{S}_2 \le y)\,dy")
def intF(x: Expr) -> Expr:
    """The integral of that cdf."""
    return time_domain.stage2_integral(x, T)


def A1(age: Expr) -> Expr:
    return fifo.fifo_age_cdf(age, T)


@named(r"c_1(\theta)")
def _c1() -> Expr:
    """The first abbreviation of (35), as printed."""
    return h_hat * p * to_demand


@named(r"c_2(\theta)")
def _c2() -> Expr:
    """The second abbreviation of (35), as printed."""
    return (1 - p) * g_hat * to_demand


c1, c2 = _c1(), _c2()


@named(r"\hat{\varphi}^{#3}_{#1,#2}(\theta)")
def phi(nu: Expr, i: Expr, k: Expr) -> Expr:
    """At the i-th idle period of the k-th system, k - i + 1 idle periods are left."""
    return modified.remaining(nu, k - i + 1)


def leaf(ahead: Expr, order: Expr) -> Expr:
    """The innermost factor of (38)."""
    return to_demand ** (ahead + 1) * binomial(ahead + 1, order)


@named(r"Y_{#1}(#2;\, #3)", depth=1)
def nested(nu: Expr, d: Expr, omega: Expr) -> Expr:
    """The last d sums of (38), of which the outermost runs up to omega."""
    inner = Sum(xi(j) * nested(nu, d - 1, omega + 1 - j), (j, 0, omega))
    return Piecewise((leaf(nu, omega), d <= 0), (inner, True))


@named(r"Y_{#1}(#2)")
def Y(nu: Expr, d: Expr) -> Expr:
    """The nested sum (38), whose first sum runs from 0 to 0."""
    return nested(nu, d, 0)


@named("X(#1,#2)", depth=0)
def X(d: Expr, w: Expr) -> Expr:
    """The nested sum (40), here for w = 0 as well."""
    return Piecewise((beta(w), d <= 1), (Sum(xi(j) * X(d - 1, w + 1 - j), (j, 0, w)), True))


# New symbols with which the cases are written.
gap, gap2 = Symbol("a", positive=True), Symbol("b", positive=True)
slack = Symbol("c", nonnegative=True)
more, more2 = Symbol("t", integer=True, nonnegative=True), Symbol("t'", integer=True, nonnegative=True)


def at_least(index: Symbol, least: int) -> Case:
    return Case(f"{index} >= {least}", {index: more + least})


def exactly(index: Symbol, value: int) -> Case:
    return Case(f"{index} = {value}", {index: S(value)})


UP_TO_T = (Case("0 < x <= T", {T: x + slack}),)
BELOW_GAMMA = (Case("0 < T < gamma", {gamma: T + gap}),)
ON_EITHER_SIDE_OF_GAMMA = (Case("x < gamma", {gamma: x + gap}), Case("x >= gamma", {x: gamma + slack}))
SURPLUS = Case("lam > mu", {**UNBALANCED, lam: mu + gap2})
SHORTAGE = Case("lam < mu", {**UNBALANCED, mu: lam + gap2})

_r2 = Symbol("r_2", positive=True)
BY_ROOTS = Coordinates(
    forms=((lam, _r2 + gap2), (mu, _r2 * (_r2 + gap2 + gap) / (_r2 + gap2)), (theta, gap * gap2 / (_r2 + gap2))),
    inverse=((_r2, lam + alpha2), (gap, alpha1), (gap2, -alpha2)),
)
"""The rates and theta, from the characteristic roots r_2 < r_2 + b + a and from lam = r_2 + b, which lies between."""
