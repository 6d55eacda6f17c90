"""The closed form of Theorem 4, and a three-term recurrence for the terms of its series.

Count each idle period that the unit outlasts with a factor z. Then Y**(nu + 1) solves the
recursion exactly when Y is a root of a quadratic. At z = 1 the bounded root is the transform
of the M/M/1 busy period, and as a power series in z it generates Theorem 4's terms.
"""

from functools import cache
from typing import NamedTuple

from sympy import Dummy, Expr, Piecewise, Poly, Symbol, exp, expand, factor, log, numer, powsimp, solve

from derivations.calculus.analysis import tidy
from derivations.calculus.named import in_letters, named, unfold
from derivations.calculus.sums import monomials
from derivations.stage1.first_passage import delta
from derivations.stage1.periods import busy_transform, idle_transform, marked, race, residual_weight
from derivations.stage2.modified import carry, closed, issued
from derivations.symbols import UNBALANCED, Given, lam, mu, n, nu, s, theta

Y, V, z = Symbol("Y"), Symbol("V"), Symbol("z")

B = Symbol("B", positive=True)
"""The busy-period transform, used as a variable: theta and delta are rational in it."""


@named(r"\hat{B}(\theta)")
def busy_period() -> Expr:
    """The M/M/1 busy period: demand comes first, or a donation does and two such periods follow."""
    square, linear, constant = _busy_equation().all_coeffs()
    discriminant_root = square * delta(theta) / lam  # The equation is a multiple of lam B^2 - s B + mu.
    return factor(2 * constant / (-linear + discriminant_root))


def in_busy_period(expression: Expr) -> Expr:
    """Unfold, and express theta and delta by B. This holds at lam = mu as well, for theta > 0."""
    return unfold(expression, UNBALANCED, keep=[delta]).xreplace(_busy_period_inverted())


@cache
def _busy_period_inverted() -> Given:
    """Solve the busy period's equation for theta, and its solution for delta."""
    (argument,) = solve(_busy_equation().as_expr(), theta)
    distance = Dummy()
    (root,) = solve(busy_period().definition().subs(delta(theta), distance) - B, distance)
    return {theta: factor(argument), delta(theta): factor(root.subs(theta, argument))}


@cache
def fixed_point_equation() -> Expr:
    """The quadratic in Y under which issued + z carry(Y**(nu + 1)) is Y**(nu + 1) again."""
    excess = issued(nu) + z * closed(carry(lambda ahead: Y ** (ahead + 1))) - Y ** (nu + 1)
    (excess,), named_again = in_letters(excess)
    along_y = sum(value for value, ratio, _ in monomials(excess, nu) if factor(ratio) == Y)
    return named_again(numer(factor(along_y / Y)))


@cache
def fixed_points() -> tuple[Expr, Expr]:
    """Both roots at z = 1: the one that is a function of B alone, and the other."""
    explicit = in_busy_period(fixed_point_equation().subs(z, 1))
    linear = [part for part in numer(tidy(explicit)).as_ordered_factors() if part.has(Y)]
    first, second = sorted((-part.subs(Y, 0) / part.diff(Y) for part in linear), key=lambda root: root.has(exp))
    return factor(first), second


def from_fixed_point(root: Expr) -> Expr:
    """The sojourn's transform, if root**(nu + 1) remains after the residual busy period."""
    return root * marked(residual_weight(n, theta), root)


@cache
def transform_in_busy_period() -> Expr:
    """The closed form, as a function of B."""
    explicit = in_busy_period(from_fixed_point(fixed_points()[0]))
    rational, exponential = powsimp(tidy(explicit)).as_independent(exp, as_Add=False)
    return rational * exp(factor(expand(log(exponential), force=True)))


@named(r"E[e^{-\theta \tilde{S}_2}]")
def stage2_transform() -> Expr:
    """The sojourn in Stage 2 with unlimited shelf-life: average the bounded fixed point over the residual period."""
    return transform_in_busy_period().subs(B, busy_period())


@named(r"W_{#1}(#2)", depth=1)
def outlasting(nu: Expr, d: Expr) -> Expr:
    """The part of the fixed point in which the unit outlasts d idle periods or more."""
    later = carry(lambda ahead: outlasting(ahead, d - 1), nu)
    return Piecewise((busy_period() ** (nu + 1), d <= 0), (later, True))


@named(r"\Delta_{#1}(#2)", depth=1)
def headroom(nu: Expr, d: Expr) -> Expr:
    """What that part lacks of the transform of d idle and busy periods, as a sum of positive terms."""
    later = (idle_transform() * busy_transform()) ** d * issued(nu) + carry(lambda ahead: headroom(ahead, d - 1), nu)
    return Piecewise((1 - busy_period() ** (nu + 1), d <= 0), (later, True))


class Recurrence(NamedTuple):
    """The terms of Theorem 4's series: two to start with, and a rule for the rest."""

    first: Expr
    second: Expr
    linear: Expr
    square: Expr

    def next(self, index: Expr, last: Expr, before: Expr) -> Expr:
        """Term `index` >= 2. The root S of D = 1 + linear z + square z^2 obeys 2 D S' = D' S."""
        return -((2 * index - 1) * self.linear * last + (2 * index - 4) * self.square * before) / (2 * index + 2)


@cache
def generating_equation() -> Expr:
    """The quadratic that V, the generating function of the terms in z, satisfies."""
    (average, fixed), named_again = in_letters(from_fixed_point(Y), fixed_point_equation())
    (root,) = solve(average - V, Y)
    return named_again(Poly(numer(factor(fixed.subs(Y, root))), V, z).primitive()[1].as_expr())


@cache
def recurrence() -> Recurrence:
    """V is (-b - S) / 2a with a proportional to z and b linear in z, so its terms are those of S, shifted."""
    (equation,), named_again = in_letters(generating_equation())
    (first,) = solve(equation.subs(z, 0), V)
    second = (-equation.diff(z) / equation.diff(V)).subs({z: 0, V: first})
    square, linear, constant = Poly(Poly(equation, V).discriminant(), z).all_coeffs()
    return Recurrence(*(named_again(factor(part)) for part in (first, second, linear / constant, square / constant)))


@named("t_{#1}", depth=0)
def term_by_recurrence(d: Expr) -> Expr:
    """A term of Theorem 4's series from the two before it."""
    rule = recurrence()
    later = rule.next(d, term_by_recurrence(d - 1), term_by_recurrence(d - 2))
    return Piecewise((rule.first, d <= 0), (rule.second, d <= 1), (later, True))


def _busy_equation() -> Poly:
    return Poly(expand(factor((race(mu, theta) + race(lam, theta) * B**2 - B) * s)), B)
