"""Random statements in the prover's whole language.

A pair is made by a rule of algebra that is applied with no regard for its side conditions, so that it is true
for some operands and subtly false for others. Only the brute force says which.
"""

import operator

import sympy as sp
from hypothesis import strategies as st
from sympy import (
    Abs,
    Derivative,
    Integral,
    Limit,
    Max,
    Min,
    Piecewise,
    Product,
    Rational,
    S,
    Sum,
    binomial,
    cos,
    exp,
    factorial,
    floor,
    gamma,
    log,
    oo,
    sin,
    sqrt,
)

from derivations.symbols import T, lam, mu, n, theta, x
from proofs_check.paper import notation as N

a, b = sp.symbols("a b", positive=True)
c = sp.Symbol("c", nonnegative=True)
y, t = sp.symbols("y t", real=True)
p, q = sp.symbols("p q", integer=True, nonnegative=True)
h, J, K = sp.symbols("h J K", integer=True)

HALF = S.Half
pick = st.sampled_from
whole = pick([p, p, q, h, p + 1, p - 1, p - q, p + q, 2 * p, 3 - p, h + 2, S(0), S(1), S(3), S(-2), p - 7, 20 - p])
leaves = pick([a, a, b, c, y, y, p, h, S(1), S(2), S(-1), HALF, Rational(-3, 2), S(7)])
ratios = pick(
    [
        a,
        y,
        c,
        -a,
        HALF,
        S(1),
        S(-1),
        S(2),
        S(0),
        a / (1 + a),
        -a / (a + b),
        a / b,
        exp(-a),
        exp(-c),
        1 / (p + 1),
        sp.I,
        a - 1,
    ]
)
rates = pick([a, y, c, a - b, a + b, S(1), S(-1), S(0), a - 1, p])
conditions = st.builds(
    lambda relation, u, v: relation(u, v), pick([sp.Lt, sp.Le, sp.Gt, sp.Ge, sp.Eq, sp.Ne]), leaves, leaves
)


def _grown(smaller):
    pairs = [operator.add, operator.sub, operator.mul, operator.truediv, Min, Max]
    singles = [Abs, exp, floor, sp.sign, sin, lambda u: u**2, lambda u: 1 - u, lambda u: u**p]
    return st.one_of(
        st.tuples(pick(pairs), smaller, smaller),
        st.tuples(pick(singles), smaller),
        st.tuples(st.just(lambda u, v, when: Piecewise((u, when), (v, True))), smaller, smaller, conditions),
    ).map(lambda call: _built(*call))


def _built(function, *arguments):
    try:
        found = function(*arguments)
    except (TypeError, ValueError, ZeroDivisionError):
        return a
    return a if found.has(S.NaN, S.ComplexInfinity) else found


reals = st.recursive(leaves, _grown, max_leaves=3)
numbers = st.one_of(reals, reals, reals, reals.map(lambda u: sp.I * u))
powers = pick([HALF, S(2), S(3), S(-1), Rational(1, 3), Rational(-1, 2), p, h, a, y, p - 1])
terms = pick(
    [
        S(1),
        J,
        J**2,
        2**J,
        a**J,
        y**J,
        (-1) ** J,
        1 / (J + a),
        1 / J,
        1 / (J - 2),
        Abs(J - 2),
        Min(J, p),
        binomial(p, J),
        factorial(J),
        1 / factorial(J),
        J / p,
        floor(J / 2),
        exp(y * J),
        log(J + a),
        c**J,
    ]
)
curves = pick(
    [
        t,
        t**2,
        exp(-a * t),
        t * exp(y * t),
        1 / t,
        1 / (t - 1),
        Abs(t - 1),
        Min(t, a),
        sqrt(t),
        log(t),
        sin(t),
        t**p,
        t**a,
        1 / (1 + t**2),
    ]
)


def at(f, value):
    return f.subs({J: value, t: value}, simultaneous=True)


def _chosen(n, k):
    return binomial(n, k, evaluate=False)


RULES = [
    (lambda u, v, w: ((u + v) * w, u * w + w * v + (u - v) ** 2 - u**2 + 2 * u * v - v**2), numbers, reals, reals),
    (lambda u, v: ((u**2 - v**2) / (u - v), u + v), reals, reals),
    (lambda u: (sqrt(sp.expand(u**2)), u), numbers),
    (lambda u: (sqrt(sp.expand(u**2)), Abs(u)), numbers),
    (lambda u: (sqrt(exp(2 * u)), exp(u)), numbers),
    (lambda u, v, e: (sp.expand(u * v) ** e, u**e * v**e), reals, reals, powers),
    (lambda u, e, f: ((u**e) ** f, u ** (e * f)), reals, powers, powers),
    (lambda u, e: (u * u ** (e - 1) + u**e * u, u**e * (1 + u)), reals, powers),
    (lambda u, v: (log(sp.expand(u * v)), log(u) + log(v)), reals, reals),
    (lambda u, e: (log(u**e), e * log(u)), reals, powers),
    (lambda u: (log(exp(u)), u), numbers),
    (lambda u, v: (exp(u + v), exp(u) * (sp.cosh(v) + sp.sinh(v))), numbers, numbers),
    (lambda u, v: (cos(u + v), cos(u) * cos(v) - sin(u) * sin(v)), reals, reals),
    (lambda u, v: (Abs(u + v), Abs(u) + Abs(v)), reals, reals),
    (lambda u, v: (2 * Max(u, v), u + v + Abs(u - v)), reals, reals),
    (lambda u, v, w: (w * Min(u, v), Min(u * w, v * w)), reals, reals, reals),
    (lambda u, v: (Piecewise((1, u < v), (0, True)), 1 - Piecewise((1, u > v), (0, True))), reals, reals),
    (lambda u, v: (sp.Heaviside(u - v), (1 + sp.sign(u - v)) / 2), reals, reals),
    (lambda u, v: (floor(u + v), floor(u) + floor(v)), reals, reals),
    (lambda n: (floor(n / 2) + floor((n + 1) / 2), n), whole),
    (lambda n, k: (_chosen(n + 1, k + 1), _chosen(n, k) + _chosen(n, k + 1)), whole | leaves, whole),
    (lambda n, k: (_chosen(n, k), _chosen(n, n - k)), whole, whole),
    (lambda n, k: (_chosen(n, k), factorial(n) / factorial(k) / factorial(n - k)), whole, whole),
    (lambda n, k: (k * _chosen(n, k), n * _chosen(n - 1, k - 1)), whole | leaves, whole),
    (lambda n, k: (_chosen(-n, k), (-1) ** k * _chosen(n + k - 1, k)), whole, whole),
    (lambda u, n: (sp.rf(u, n + 1), (u + n) * sp.rf(u, n)), leaves, whole),
    (lambda u: (gamma(u + 2), u * (u + 1) * gamma(u)), leaves | whole),
    (lambda f, m, n: (Sum(at(f, J + 1) - f, (J, m, n)), at(f, n + 1) - at(f, m)), terms, whole, whole),
    (lambda f, m, n: (Sum(f, (J, m, n + 1)), Sum(f, (J, m, n)) + at(f, n + 1)), terms, whole, whole),
    (lambda f, m, n, k: (Sum(f, (J, m, n)), Sum(f, (J, m, k)) + Sum(f, (J, k + 1, n))), terms, whole, whole, whole),
    (lambda f, m, n, k: (Sum(f, (J, m, n)), Sum(at(f, J - k), (J, m + k, n + k))), terms, whole, whole, whole),
    (lambda f, m, n: (Sum(f, (J, m, n)), Sum(at(f, n - J), (J, 0, n - m))), terms, whole, whole),
    (lambda f, m, n: (Sum(f, (J, m, K), (K, 0, n)), Sum((n - J + 1) * f, (J, m, n))), terms, whole, whole),
    (lambda u, m, n: (Sum(u, (J, m, n)), u * (n - m + 1)), reals, whole, whole),
    (lambda n: (Sum(1 / n, (J, 1, n)), S(1)), whole),
    (lambda r, m, n: (Sum(r**J, (J, m, n)), (r**m - r ** (n + 1)) / (1 - r)), ratios, whole, whole),
    (
        lambda r, n: (Sum(J * r ** (J - 1), (J, 1, n)) * (1 - r) ** 2, 1 - (n + 1) * r**n + n * r ** (n + 1)),
        ratios,
        whole,
    ),
    (lambda r, s, n: (Sum(_chosen(n, J) * r**J * s ** (n - J), (J, 0, n)), (r + s) ** n), ratios, ratios, whole),
    (lambda r, m, n: (Sum(_chosen(n, J) * r**J, (J, 0, m)), (1 + r) ** n), ratios, whole, whole),
    (lambda m, n, k: (Sum(_chosen(m, J) * _chosen(n, k - J), (J, 0, k)), _chosen(m + n, k)), whole, whole, whole),
    (lambda m, n, k: (Sum(_chosen(J, k), (J, m, n)), _chosen(n + 1, k + 1)), whole, whole, whole),
    (lambda r, m: (Sum(r**J, (J, m, oo)), r**m / (1 - r)), ratios, whole),
    (lambda r: (1 / Sum(r**J, (J, 0, oo)), 1 - r), ratios),
    (lambda r: (Sum(r**J - r ** (J + 1), (J, 0, oo)), S(1)), ratios),
    (lambda r, f: (Sum(r**J * f, (J, 3, oo)), r**3 * at(f, 3) + Sum(r**J * f, (J, 4, oo))), ratios, terms),
    (lambda r, n: (Sum(_chosen(J + n, J) * r**J, (J, 0, oo)), (1 - r) ** (-n - 1)), ratios, whole),
    (lambda r, m: (Sum(r ** (J - m) / factorial(J - m), (J, m, oo)), exp(r)), ratios, whole),
    (lambda r, m: (Sum(J * r**J / factorial(J), (J, m, oo)), r * exp(r)), ratios, whole),
    (lambda r: (Sum(r**J / J, (J, 1, oo)), -log(1 - r)), ratios),
    (lambda f, m, n: (Product(at(f, J + 1) / f, (J, m, n)), at(f, n + 1) / at(f, m)), terms, whole, whole),
    (lambda u, m, n: (Product(u, (J, m, n)), u ** (n - m + 1)), reals, whole, whole),
    (lambda u, n: (Product(u + J, (J, 0, n - 1)), gamma(u + n) / gamma(u)), leaves, whole),
    (lambda f, u: (Derivative(at(f, u * y), y), u * at(f.diff(t), u * y)), curves, leaves),
    (lambda f: (Derivative(at(f, a), a), at(f.diff(t), a)), curves),
    (lambda f, u, v: (Integral(f.diff(t), (t, u, v)), at(f, v) - at(f, u)), curves, leaves, leaves),
    (lambda r, n: (Integral(t**n * exp(-r * t), (t, 0, oo)), factorial(n) / r ** (n + 1)), rates, whole),
    (lambda r, u: (r * Integral(exp(-r * t), (t, 0, u)), 1 - exp(-r * u)), rates, leaves),
    (lambda u, v: (Integral(Abs(t), (t, u, v)), (v**2 - u**2) / 2), leaves, leaves),
    (lambda r, n: (Limit(t**n * exp(-r * t), t, oo), S(0)), rates, whole),
    (lambda r, s: (Limit((1 + r * t) / (1 + s * t), t, oo) * s, r), rates, rates),
    (lambda r, s: (Limit((exp(r * t) - 1) / (s * t + t**2), t, 0) * s, r), rates, rates),
    (lambda f, u: (Limit((f - at(f, u)) / (t - u), t, u), at(f.diff(t), u)), curves, leaves),
]

INEQUALITIES = [
    (lambda u: (exp(u), 1 + u), reals),
    (lambda u: (u, log(1 + u)), reals),
    (lambda u, v: (u**2 + v**2, 2 * u * v), reals, reals),
    (lambda u, v: (u + v, 2 * sqrt(u * v)), leaves, leaves),
    (lambda u, v: (Abs(u) + Abs(v), Abs(u + v)), reals, reals),
    (lambda u, n: ((1 + u) ** n, 1 + n * u), leaves, whole),
    (lambda u, e: (u**e, S(1)), reals, powers),
    (lambda u, v: (u, v), reals, reals),
    (lambda u: (u, sin(u)), reals),
    (lambda f, m, n: (Sum(f, (J, m, n)), S(0)), terms, whole, whole),
    (lambda f, n: (Sum(f, (J, 0, n + 1)), Sum(f, (J, 0, n))), terms, whole),
    (lambda n, k: (_chosen(n, k), S(0)), whole, whole),
]

DAMAGES = [
    *[lambda u: u] * 8,
    lambda u: u + Rational(1, 10**6),
    lambda u: u + Piecewise((1, sp.Eq(p, 0)), (0, True)),
    lambda u: u + Piecewise((1, sp.Eq(a, b)), (0, True)),
    lambda u: u + Max(a - 30, 0),
    lambda u: u + Min(y + 3, 0),
    lambda u: u + binomial(p, 9),
    lambda u: u.subs(p, p + 1),
    Abs,
]
SURROUNDINGS = [*[lambda u: u] * 6, lambda u: 1 / (u + 3), lambda u: u**2, lambda u: y * u + a, lambda u: p * u]


# SymPy takes the sign of a constant from two digits, and so may take the first four for 0. The last two are 0.
NEAR_ZERO = [
    10**13 * sp.sinh(sp.tanh(log(sp.tanh(15)))),
    sp.acosh(1 + Rational(1, 10**6)),
    log(1 + Rational(1, 10**6)),
    10**11 * (exp(sp.pi * sqrt(163)) - 262537412640768744),
    log(6) - log(2) - log(3),
    cos(1) ** 2 + sin(1) ** 2 - 1,
]
WITH_A_CONSTANT = [
    lambda u, e: (u + e, u),
    lambda u, e: (u * (1 + e), u),
    lambda u, e: (Abs(e * u), e * Abs(u)),
    lambda u, e: (exp(e * u), S(1)),
    lambda u, e: ((u + e) ** 2, u**2),
    lambda u, e: (Max(u, u + e * a), u),
    lambda u, e: (Sum(exp(e * J), (J, 0, p)), p + 1),
    lambda u, e: (Sum(exp(-e * J), (J, 0, oo)), 1 / (1 - exp(-e))),
    lambda u, e: (Limit((u + e * t) / (1 + t), t, oo), S(0)),
    lambda u, e: (Integral(u + e * t, (t, 0, 1)), u),
    lambda u, e: (Derivative(e * y + y**2, y), 2 * y),
]

chances = pick([N.q1, N.p, N.i_hat, N.z_hat, N.h_hat, N.g(x, 0), N.h(x, theta), N.PM(n), N.PL(n), N.F(x), N.qT, N.qL])
ABOUT_THE_MODEL = [
    (lambda u: (u, S(0)), chances),
    (lambda u: (S(1), u), chances),
    (lambda u: (u, u**2), chances),
    (lambda u: (Abs(1 - u), 1 - u), chances),
    (lambda u: (Sum(u**J, (J, 0, oo)) * (1 - u), S(1)), chances),
    (lambda u: (sp.sign(u), S(1)), chances),
    (lambda u, v: (u, u * v), chances, chances),
    (lambda u, v: (1 / u, v), chances, chances),
    (lambda: (N.q1, N.qT),),
    (lambda: (N.q1, 1 / (1 + lam * T)),),
    (lambda: (N.q1, (lam - mu) / (lam - mu * exp((mu - lam) * T))),),
    (lambda: (N.i_hat, lam / (lam + theta)),),
    (lambda: (N.g(x, 0) + N.h(x, 0), S(1)),),
    (lambda: (N.g(x, 0), N.g(x, theta)),),
    (lambda: (N.r_hat * (1 - (1 - N.p) * N.g_hat), N.p * N.h_hat),),
    (lambda: (N.PM(n + 1), (1 - N.p) * N.PM(n)),),
    (lambda: (Sum(N.PM(J), (J, 0, n)), 1 - (1 - N.p) ** (n + 1)),),
    (lambda: (N.B(x), N.F(x)),),
    (lambda: (N.gamma * N.qT, T * N.qT),),
]

ZERO = S.Zero
CASES = [
    *({a: value} for value in (b, S(1), b + c, 2 * b, 1 / (1 + b), b - 1, y, c, ZERO)),
    *({y: value} for value in (ZERO, -a, a - 1, S(1), h)),
    *({p: value} for value in (ZERO, q + 1, S(3), 2 * q, h, q - 2)),
    *({c: ZERO}, {c: a - b}, {h: -p}, {h: p - q}, {a: b, y: ZERO}),
    *({when: S.true} for when in (a < 1, a > b, a >= b, y > 0, y <= 0, p > q, p >= 2, h < 0, Abs(y) < 1, sp.Ne(a, b))),
    *({a: b + y, y < 0: S.true}, {a: 2 * b, a < 1: S.true}, {sp.Eq(a, b): S.true}, {a * y > 1: S.true}),
]
MODEL_CASES = [
    *({}, {}, {T: ZERO}, {theta: ZERO}, {x: ZERO}, {T: ZERO, theta: ZERO}, {x: T}, {T: N.gamma}, {n: ZERO}, {T: c}),
    *({mu: lam}, {lam: 3 * mu}, {mu: lam + a}, {lam < mu: S.true}, {mu: lam, theta: ZERO}, {N.gamma: T + c}),
]

_x, _n = sp.symbols("x n")
RENAMINGS = [
    ({a: x, p: n}, {}),
    ({a: T, b: theta}, {T: ZERO}),
    ({a: lam, b: mu}, {}),
    ({a: lam, b: mu}, {mu: lam}),
    ({a: _x, p: _n}, {}),
    ({a: _x}, {_x: ZERO}),
    ({a: _x}, {_x < 0: S.true}),
    ({y: _x}, {_x: -b}),
    ({J: p, t: a}, {}),
    ({J: h, t: y}, {}),
    ({J: h, t: y}, {a: y, p: h}),
    ({J: h, t: y}, {y: S(1), h: S(2)}),
    ({a: x, t: _x, p: n, J: _n}, {}),
    ({t: sp.Symbol("a", real=True), J: sp.Symbol("p", integer=True)}, {}),
]
"""To the paper's letters, to plain symbols with their names, and to bound symbols with the names of free ones."""


def _pair(draw, rules):
    rule, *operands = draw(pick(rules))
    return rule(*map(draw, operands))


def _in_general(draw):
    relation = draw(pick(["="] * 5 + [">=", ">"]))
    left, right = _pair(draw, RULES if relation == "=" else INEQUALITIES)
    damage, around = draw(pick(DAMAGES)), draw(pick(SURROUNDINGS))
    return around(left), relation, around(damage(right)), {}


def _in_a_case(draw):
    left, relation, right, _ = _in_general(draw)
    apt = [case for case in CASES if sp.Tuple(*case).free_symbols & (left - right).free_symbols]
    return left, relation, right, draw(pick(apt or CASES))


def _renamed(draw):
    left, relation, right, _ = _in_general(draw)
    apt = [(names, case) for names, case in RENAMINGS if sp.Tuple(left, right).has(*names)]
    names, case = draw(pick(apt or RENAMINGS))
    return left.xreplace(names), relation, right.xreplace(names), case


def _with_a_constant(draw):
    left, right = draw(pick(WITH_A_CONSTANT))(draw(leaves), draw(pick(NEAR_ZERO)))
    return left, draw(pick(["=", "=", ">=", ">"])), right, {}


def _about_the_model(draw):
    left, right = _pair(draw, ABOUT_THE_MODEL)
    apt = [case for case in MODEL_CASES if sp.Tuple(*case).free_symbols <= left.free_symbols | right.free_symbols]
    return left, draw(pick(["=", ">=", ">"])), right, draw(pick(apt))


KINDS = {
    "general": _in_general,
    "cases": _in_a_case,
    "letters": _renamed,
    "constants": _with_a_constant,
    "names": _about_the_model,
}


@st.composite
def statements(draw, kind):
    """(left, relation, right, case)."""
    try:
        return KINDS[kind](draw)
    except (TypeError, ValueError, ZeroDivisionError, RecursionError):
        return a, "=", b, {}
