"""First passage of W out of (0, T]: (11) to (17) and Lemma 1, from the generator of W.

W falls at unit speed. At each demand, and on hitting 0, it jumps up by an Exp(lam) amount.
Every transform is solved for four times over: with lam != mu and with lam = mu, each at
theta > 0 and at theta = 0.
"""

from collections.abc import Callable
from functools import cache

from sympy import Dummy, Eq, Expr, Matrix, Piecewise, Poly, Symbol, exp, expand, factor, numer, roots, sqrt

from derivations.calculus.analysis import antiderivative, gathered, integral, tidy, upright
from derivations.calculus.named import named
from derivations.symbols import T, lam, mu, theta, x

_y = Dummy("y", positive=True)
r = Symbol("r")

Integrator = Callable[[Expr, Symbol, Expr, Expr], Expr]
"""Takes an integrand, its variable and two limits. One that leaves the integral standing shows the working."""


def jump_density(size: Expr) -> Expr:
    """W jumps by the gap between two donations."""
    return lam * exp(-lam * size)


def generator(f: Expr, above: Expr, demand: Expr = mu, integrate: Integrator = integral) -> Expr:
    """The generator of W, applied to the function that is f(x) on (0, T] and `above` beyond T."""
    inside = integrate(f.subs(x, _y) * jump_density(_y - x), _y, x, T)
    return -f.diff(x) + demand * (inside + above * _jump_exceeds(T - x) - f)


def after_jump(f: Expr, above: int, integrate: Integrator = integral) -> Expr:
    """The mean of that function just after W has jumped from 0."""
    return integrate(f * jump_density(x), x, 0, T) + above * _jump_exceeds(T)


def boundary_conditions(modes: list[Expr], at_zero: int, above: int) -> tuple[Matrix, Matrix]:
    """The linear system for the weights of two eigenfunctions.

    The first row is the value at 0. The second says that the multiple of exp(lam x) vanishes which the jump
    integral leaves at its upper end.
    """
    leftover = [antiderivative(mode * jump_density(x), x).subs(x, T) for mode in modes]
    return Matrix([[mode.subs(x, 0) for mode in modes], leftover]), Matrix([at_zero, -above * _jump_exceeds(T)])


@cache
def characteristic(demand: Expr = mu) -> Poly:
    """The monic polynomial whose roots r make exp(-(r - lam) x) an eigenfunction, away from T."""
    mode = exp(-(r - lam) * x)
    from_inside = generator(mode, 0, demand) - theta * mode
    without_boundary = expand(from_inside / mode).replace(lambda e: isinstance(e, exp) and e.has(T), lambda _: 0)
    return Poly(numer(factor(without_boundary)), r).monic()


def exponents(polynomial: Poly, distance: Expr) -> tuple[Expr, Expr]:
    """The alpha = r - lam of both roots r, from the distance between them."""
    centre = -polynomial.all_coeffs()[1] / 2 - lam
    return centre + distance / 2, centre - distance / 2


def undiscounted_modes(demand: Expr) -> list[Expr]:
    """The two eigenfunctions at theta = 0. A double root brings a factor x."""
    found = roots(_at(characteristic(demand), 0))
    return [x**power * exp((lam - root) * x) for root in found for power in range(found[root])]


@named(r"\delta(#1)")
def delta(theta: Expr) -> Expr:
    """The distance between the characteristic roots, on the branch whose only cut is a real segment."""
    _, linear, product = _at(characteristic(), theta).all_coeffs()
    return -linear * sqrt(1 - 4 * product / (-linear) ** 2)


@named(r"\delta(#1)")
def balanced_delta(theta: Expr) -> Expr:
    """The distance between the characteristic roots of the model that is set up with lam = mu."""
    return sqrt(factor(_at(characteristic(lam), theta).discriminant()))


@named(r"\alpha_1(#1)")
def alpha1(theta: Expr) -> Expr:
    """The larger exponent of an eigenfunction exp(-alpha x)."""
    return exponents(_at(characteristic(), theta), delta(theta))[0]


@named(r"\alpha_2(#1)")
def alpha2(theta: Expr) -> Expr:
    """The smaller exponent of an eigenfunction exp(-alpha x)."""
    return exponents(_at(characteristic(), theta), delta(theta))[1]


@named(r"\hat{g}_{#1}(#2)")
def hit_zero(x: Expr, theta: Expr) -> Expr:
    """Solve generator(f) = theta f with f(0) = 1 and f = 0 above T: W hits 0 first, as in (11)."""
    return _in_each_regime(lambda solve: solve(1, 0), x, theta)


@named(r"\hat{h}_{#1}(#2)")
def upcross(x: Expr, theta: Expr) -> Expr:
    """Solve generator(f) = theta f with f(0) = 0 and f = 1 above T: W passes T first, as in (12)."""
    return _in_each_regime(lambda solve: solve(0, 1), x, theta)


@named(r"G(#1)")
def cycle_outdates(theta: Expr) -> Expr:
    """After an outdate, average over the jump: the transform of the time to the next, if Stage 1 lasts."""
    return _in_each_regime(lambda solve: after_jump(solve(1, 0), 0), x, theta)


@named(r"H(#1)")
def cycle_empties(theta: Expr) -> Expr:
    """After an outdate, average over the jump: the transform of the time until Stage 1 empties, if it does first."""
    return _in_each_regime(lambda solve: after_jump(solve(0, 1), 1), x, theta)


PASSAGES = (hit_zero, upcross, cycle_outdates, cycle_empties)
"""Everything else in the paper is a rational function of these four."""


def _jump_exceeds(size: Expr) -> Expr:
    return 1 - integral(jump_density(_y), _y, 0, size)


def _at(polynomial: Poly, argument: Expr) -> Poly:
    return Poly(polynomial.as_expr().subs(theta, argument), r)


def _solve(modes: list[Expr], at_zero: int, above: int) -> Expr:
    """The combination of two eigenfunctions that meets both boundary conditions."""
    system, values = boundary_conditions(modes, at_zero, above)
    weights = system.adjugate() * values
    return weights.dot(modes) / tidy(system.det(method="berkowitz"))


def _in_each_regime(answer: Callable[[Callable[[int, int], Expr]], Expr], level: Expr, argument: Expr) -> Expr:
    """Piece together `answer(solve)` from the four models."""

    def solved(modes: list[Expr]) -> Expr:
        return gathered(answer(lambda at_zero, above: _solve(modes, at_zero, above)))

    def undiscounted(demand: Expr) -> Expr:
        return solved(undiscounted_modes(demand))

    def discounted(*alphas: Expr) -> Expr:
        letters = Dummy("a"), Dummy("b")
        solution = solved([exp(letter * x) for letter in letters])
        solution = solution.xreplace({a: -alpha for a, alpha in zip(letters, alphas, strict=True)})
        return solution.replace(lambda part: part.is_Mul, upright)

    return Piecewise(
        (Piecewise((undiscounted(lam), Eq(lam, mu)), (undiscounted(mu), True)), Eq(argument, 0)),
        (discounted(*exponents(characteristic(lam), balanced_delta(theta))), Eq(lam, mu)),
        (discounted(alpha1(theta), alpha2(theta)), True),
    ).xreplace({x: level, theta: argument})
