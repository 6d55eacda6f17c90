"""Identities and inequalities from textbooks are proved, and each is refuted once it is slightly damaged."""

import pytest
from sympy import (
    Abs,
    Derivative,
    I,
    Integral,
    KroneckerDelta,
    Limit,
    Max,
    Min,
    Piecewise,
    Product,
    Rational,
    S,
    Sum,
    Symbol,
    beta,
    binomial,
    catalan,
    ceiling,
    cos,
    cosh,
    exp,
    factorial,
    ff,
    fibonacci,
    floor,
    gamma,
    harmonic,
    log,
    oo,
    pi,
    rf,
    sign,
    sin,
    sinh,
    sqrt,
    symbols,
    tanh,
)

from derivations.symbols import T, j, k, lam, m, mu, n, theta, x
from proofs_check import Case, Claim, Verdict, judge
from proofs_check.paper import notation as N

C, fac = binomial, factorial
a, b, y, t = symbols("a b y t", positive=True)
X, Y, Z = symbols("X Y Z", real=True)
K, z = Symbol("K", integer=True), Symbol("z")
q, rho, r = a / (1 + a), lam / mu, lam / (lam + mu)
STABLE = {"cases": (Case("stable", {lam < mu: True}),)}


def poisson(count, mean):
    return exp(-mean) * mean**count / fac(count)


def erlang(servers):
    return a**servers / fac(servers) / Sum(a**j / fac(j), (j, 0, servers))


IDENTITIES = {
    "arithmetic series": (Sum(k, (k, 1, n)), n * (n + 1) / 2),
    "cubes": (Sum(k**3, (k, 0, n)), Sum(k, (k, 0, n)) ** 2),
    "odd numbers": (Sum(2 * k - 1, (k, 1, n)), n**2),
    "a range that may be empty": (Sum(1, (j, n, 5)), Max(6 - n, 0)),
    "a triangle": (Sum(j * k, (j, 0, k), (k, 0, n)), n * (n + 1) * (n + 2) * (3 * n + 1) / 24),
    "alternating squares": (Sum((-1) ** k * k**2, (k, 0, n)), (-1) ** n * n * (n + 1) / 2),
    "finite geometric": (Sum(x**k, (k, 0, n)), (1 - x ** (n + 1)) / (1 - x)),
    "complex geometric": ((1 - z) * Sum(z**k, (k, 0, n)), 1 - z ** (n + 1)),
    "arithmetico-geometric": (Sum(k * 2**k, (k, 0, n)), (n - 1) * 2 ** (n + 1) + 2),
    "difference of powers": ((x - y) * Sum(x**k * y ** (n - k), (k, 0, n)), x ** (n + 1) - y ** (n + 1)),
    "telescoping": (Sum(1 / (k * (k + 1)), (k, 1, n)), n / (n + 1)),
    "telescoping series": (Sum(1 / (k * (k + 2)), (k, 1, oo)), Rational(3, 4)),
    "telescoping in pieces": (Sum(1 / k - 1 / (k + 1), (k, 1, oo)), 1),
    "telescoping logs": (Sum(log(1 + 1 / k), (k, 1, n)), log(n + 1)),
    "telescoping roots": (Sum(sqrt(k + 1) - sqrt(k), (k, 0, n)), sqrt(n + 1)),
    "k k!": (Sum(k * fac(k), (k, 0, n)), fac(n + 1) - 1),
    "k/(k+1)!": (Sum(k / fac(k + 1), (k, 1, n)), 1 - 1 / fac(n + 1)),
    "harmonic numbers": (Sum(1 / k, (k, 1, n)), harmonic(n)),
    "sum of harmonic numbers": (Sum(harmonic(k), (k, 1, n)), (n + 1) * harmonic(n) - n),
    "Basel": (Sum(1 / k**2, (k, 1, oo)), pi**2 / 6),
    "logarithm's series": (Sum(q**k / k, (k, 1, oo)), log(1 + a)),
    "cosh": (Sum(x ** (2 * k) / fac(2 * k), (k, 0, oo)), cosh(x)),
    "sin": (Sum((-1) ** k * x ** (2 * k + 1) / fac(2 * k + 1), (k, 0, oo)), sin(x)),
    "Fibonacci": (Sum(fibonacci(k), (k, 0, n)), fibonacci(n + 2) - 1),
    "Pascal": (C(n + 1, k + 1), C(n, k) + C(n, k + 1)),
    "Pascal downwards": (C(n, k - 1) + C(n, k), C(n + 1, k)),
    "symmetry": (C(n + k, k), C(n + k, n)),
    "absorption": (k * C(n, k), n * C(n - 1, k - 1)),
    "subsets of subsets": (C(n, m) * C(m, k), C(n, k) * C(n - k, m - k)),
    "negated top": (C(-n - 1, k), (-1) ** k * C(n + k, k)),
    "as factorials": (C(n + k, k), fac(n + k) / fac(n) / fac(k)),
    "binomial theorem": (Sum(C(n, k) * x**k * y ** (n - k), (k, 0, n)), (x + y) ** n),
    "binomial theorem, real": (Sum(C(n, k) * X**k * Y ** (n - k), (k, 0, n)), (X + Y) ** n),
    "row sum": (Sum(C(n, k), (k, 0, n)), 2**n),
    "alternating row": (Sum((-1) ** k * C(n, k), (k, 0, n)), KroneckerDelta(n, 0)),
    "partial alternating row": (Sum((-1) ** k * C(n + 1, k), (k, 0, m)), (-1) ** m * C(n, m)),
    "binomial mean": (Sum(k * C(n, k) * q**k * (1 - q) ** (n - k), (k, 0, n)), n * q),
    "binomial variance": (Sum((k - n * q) ** 2 * C(n, k) * q**k * (1 - q) ** (n - k), (k, 0, n)), n * q * (1 - q)),
    "row over k + 1": (Sum(C(n, k) / (k + 1), (k, 0, n)), (2 ** (n + 1) - 1) / (n + 1)),
    "hockey stick": (Sum(C(j, k), (j, 0, n)), C(n + 1, k + 1)),
    "parallel summation": (Sum(C(m + j, j), (j, 0, n)), C(m + n + 1, n)),
    "Vandermonde": (Sum(C(m, j) * C(n, k - j), (j, 0, k)), C(m + n, k)),
    "squares of a row": (Sum(C(n, k) ** 2, (k, 0, n)), C(2 * n, n)),
    "hypergeometric mean": (Sum(j * C(m + 1, j) * C(n, k - j), (j, 0, k)), (m + 1) * C(m + n, k - 1)),
    "upper convolution": (Sum(C(j + m, m) * C(n - j + k, k), (j, 0, n)), C(n + m + k + 1, n)),
    "central binomials": (Sum(C(2 * k, k) / 4**k, (k, 0, n)), (2 * n + 1) * C(2 * n, n) / 4**n),
    "central convolution": (Sum(C(2 * k, k) * C(2 * n - 2 * k, n - k), (k, 0, n)), 4**n),
    "alternating over x + k": (Sum((-1) ** k * C(n, k) / (x + k), (k, 0, n)), fac(n) / rf(x, n + 1)),
    "half a row": (Sum(C(2 * n + 1, k), (k, 0, n)), 4**n),
    "Catalan": (catalan(n), C(2 * n, n) - C(2 * n, n + 1)),
    "negative binomial": (Sum(C(k + m, k) * q**k, (k, 0, oo)), (1 + a) ** (m + 1)),
    "negative binomial mean": (Sum(k * C(k + m, k) * q**k * (1 - q) ** (m + 1), (k, 0, oo)), (m + 1) * a),
    "factorial ratio": (fac(n + 2) / fac(n), (n + 1) * (n + 2)),
    "gamma ratio": (gamma(x + 3) / gamma(x), x * (x + 1) * (x + 2)),
    "gamma at halves": (gamma(n + S.Half), fac(2 * n) * sqrt(pi) / (4**n * fac(n))),
    "rising factorial": (rf(x, n), gamma(x + n) / gamma(x)),
    "beta": (beta(a + 1, b), beta(a, b) * a / (a + b)),
    "product": (Product(k, (k, 1, n)), fac(n)),
    "telescoping product": (Product(1 - 1 / k**2, (k, 2, n + 1)), (n + 2) / (2 * n + 2)),
    "birth and death": (Product(lam / (k * mu), (k, 1, n)), rho**n / fac(n)),
    "Poisson mass": (Sum(poisson(k, lam), (k, 0, oo)), 1),
    "Poisson mean": (Sum(k * poisson(k, lam * T), (k, 0, oo)), lam * T),
    "Poisson third moment": (Sum((k - lam) ** 3 * poisson(k, lam), (k, 0, oo)), lam),
    "Poisson factorial moment": (Sum(ff(k, m) * poisson(k, lam), (k, 0, oo)), lam**m),
    "Poisson generating function": (Sum(z**k * poisson(k, lam), (k, 0, oo)), exp(lam * (z - 1))),
    "Poisson reciprocal": (Sum(poisson(k, lam) / (k + 1), (k, 0, oo)), (1 - exp(-lam)) / lam),
    "Poisson tail": (Sum(poisson(k, lam), (k, n + 1, oo)), 1 - Sum(poisson(k, lam), (k, 0, n))),
    "Poisson convolution": (Sum(poisson(k, lam) * poisson(n - k, mu), (k, 0, n)), poisson(n, lam + mu)),
    "Poisson thinning": (Sum(poisson(n, lam) * C(n, k) * q**k * (1 - q) ** (n - k), (n, k, oo)), poisson(k, lam * q)),
    "Poisson truncated mean": (Sum(k * poisson(k, lam), (k, 0, n + 1)), lam * Sum(poisson(k, lam), (k, 0, n))),
    "Erlang B": (erlang(n + 1), a * erlang(n) / (n + 1 + a * erlang(n))),
    "Erlang B, inverted": (1 / erlang(n + 1), 1 + (n + 1) / a / erlang(n)),
    "carried load": (Sum(k * a**k / fac(k), (k, 0, n)) / Sum(a**k / fac(k), (k, 0, n)), a * (1 - erlang(n))),
    "M/M/1 mean": (Sum(n * (1 - rho) * rho**n, (n, 0, oo)), lam / (mu - lam), STABLE),
    "M/M/1 tail": (Sum((1 - rho) * rho**n, (n, k, oo)), rho**k, STABLE),
    "M/M/1/K mass": (1, Sum((1 - rho) * rho**j / (1 - rho ** (k + 1)), (j, 0, k))),
    "M/M/1/K mean": (
        Sum(j * rho**j, (j, 0, k)) / Sum(rho**j, (j, 0, k)),
        rho / (1 - rho) - (k + 1) * rho ** (k + 1) / (1 - rho ** (k + 1)),
    ),
    "M/M/2": (
        1 / (1 + 2 * Sum((rho / 2) ** n, (n, 1, oo))),
        (2 * mu - lam) / (2 * mu + lam),
        {"cases": (Case("stable", {lam < 2 * mu: True}),)},
    ),
    "geometric second moment": (Sum(n**2 * r**n, (n, 0, oo)), r * (1 + r) / (1 - r) ** 3),
    "a double series": (Sum(r**n * q**k, (k, 0, n), (n, 0, oo)), 1 / ((1 - r) * (1 - r * q))),
    "a series that starts late": (Sum(C(n, 24) * r**n, (n, 0, oo)), r**24 / (1 - r) ** 25),
    "a series that pauses": (Sum(C(n - 1, 4) * r**n, (n, 0, oo)), 1 + r**5 / (1 - r) ** 5),
    "log of a product": (log(x * y**2 / 4), log(x) + 2 * log(y) - 2 * log(2)),
    "log of a square": (log(x**2 + 2 * x + 1), 2 * log(x + 1)),
    "log of a power": (log(rho**X), X * (log(lam) - log(mu))),
    "real powers": ((x * y + x) ** X, x**X * exp(X * log(1 + y))),
    "cube roots": ((x**3 + 3 * x**2 + 3 * x + 1) ** Rational(2, 3), (x + 1) ** 2),
    "conjugate roots": (1 / (sqrt(x + 1) + sqrt(x)), sqrt(x + 1) - sqrt(x)),
    "root of a square": (sqrt(lam**2 - 2 * lam * mu + mu**2), Abs(lam - mu)),
    "hyperbolic": (tanh(X), sinh(2 * X) / (1 + cosh(2 * X))),
    "addition theorem": (sin(X + Y), sin(X) * cos(Y) + cos(X) * sin(Y)),
    "Euler": (exp(I * X), cos(X) + I * sin(X)),
    "min plus max": (Min(X, Y) + Max(X, Y), X + Y),
    "max by Abs": (Max(lam, mu), (lam + mu + Abs(lam - mu)) / 2),
    "positive part": (Max(X, 0) - Max(-X, 0), X),
    "distributive": (Min(X, Max(Y, Z)), Max(Min(X, Y), Min(X, Z))),
    "truncation": (Min(x, T), x - Max(x - T, 0)),
    "by cases": (Piecewise((x, x < 1), (1, True)), Min(x, 1)),
    "sign": (sign(X) * X, Abs(X)),
    "Abs in a sum": (Sum(Abs(K), (K, -2, 2)), 6),
    "Abs in a long sum": (Sum(Abs(K), (K, -n, n)), n * (n + 1)),
    "Min in a sum": (Sum(Min(k, m), (k, 0, m + n)), m * (m + 1) / 2 + m * n),
    "Min in a series": (Sum(Min(k, m) * (1 - q) * q**k, (k, 0, oo)), a * (1 - q**m)),
    "halves": (floor(n / 2) + ceiling(n / 2), n),
    "derivative": (Derivative(x**2 * exp(-lam * x), x), (2 * x - lam * x**2) * exp(-lam * x)),
    "second derivative": (Derivative(lam / (lam + theta), theta, 2), 2 * lam / (lam + theta) ** 3),
    "forward equation": (Derivative(poisson(n + 1, lam * t), t), lam * (poisson(n, lam * t) - poisson(n + 1, lam * t))),
    "Erlang density": (Derivative(1 - Sum(poisson(k, lam * x), (k, 0, n)), x), lam * poisson(n, lam * x)),
    "derivative of a name": (N.q1.diff(T), -mu * exp((mu - lam) * T) * N.q1**2),
    "a name at 0": (N.i_hat.subs(theta, 0), 1),
    "limit at 0": (Limit((1 - exp(-lam * x)) / x, x, 0), lam),
    "limit of second order": (Limit((exp(x) - 1 - x) / x**2, x, 0), S.Half),
    "limit at infinity": (Limit(x**3 * exp(-lam * x) + (2 * x + 1) / (x + 3), x, oo), 2),
    "limit at equal rates": (Limit((lam - mu) / (lam - mu * exp((mu - lam) * T)), mu, lam), 1 / (1 + lam * T)),
    "compound interest": (Limit((1 + X / n) ** n, n, oo), exp(X)),
    "alternating null sequence": (Limit((-1) ** n / (n + 1), n, oo), 0),
    "x log x": (Limit(x * log(x) + sin(x) / x, x, 0), 1),
    "difference of roots": (Limit(sqrt(x**2 + x) - x, x, oo), S.Half),
    "exponential cdf": (Integral(lam * exp(-lam * t), (t, 0, x)), 1 - exp(-lam * x)),
    "exponential moments": (Integral(t**n * lam * exp(-lam * t), (t, 0, oo)), fac(n) / lam**n),
    "Laplace transform": (
        Integral(exp(-theta * t) * poisson(n, lam * t), (t, 0, oo)),
        lam**n / (lam + theta) ** (n + 1),
    ),
    "Erlang cdf": (Integral(lam * poisson(n, lam * t), (t, 0, x)), 1 - Sum(poisson(k, lam * x), (k, 0, n))),
    "convolution": (Integral(exp(-lam * t - mu * (x - t)), (t, 0, x)), (exp(-mu * x) - exp(-lam * x)) / (lam - mu)),
    "truncated mean": (Integral(Min(t, T) * lam * exp(-lam * t), (t, 0, oo)), (1 - exp(-lam * T)) / lam),
    "a race": (Integral(lam * mu * exp(-lam * t - mu * y), (t, 0, y), (y, 0, oo)), r),
    "damped wave": (Integral(exp(-a * t) * sin(b * t), (t, 0, oo)), b / (a**2 + b**2)),
    "Gauss": (Integral(exp(-(X**2) / 2), (X, -oo, oo)), sqrt(2 * pi)),
    "beta integral": (Integral(t**n * (1 - t) ** m, (t, 0, 1)), fac(n) * fac(m) / fac(n + m + 1)),
    "arctangent": (Integral(1 / (1 + t**2), (t, 0, oo)), pi / 2),
    "a symbolic power": (Integral(t**a, (t, 0, x)), x ** (a + 1) / (a + 1)),
    "Weibull mean": (Integral(exp(-(t**a)), (t, 0, oo)), gamma(1 + 1 / a)),
    "an integral under a derivative": (Derivative(Integral((x - t) * exp(-t), (t, 0, x)), x), 1 - exp(-x)),
    "the fundamental theorem": (Derivative(Integral(exp(-(t**3)), (t, 0, x)), x), exp(-(x**3))),
    "integral of log": (Integral(log(t), (t, 0, x)), x * log(x) - x),
}

INEQUALITIES = {
    "tangent of exp": (exp(X), ">=", 1 + X),
    "Taylor": (exp(x), ">", 1 + x + x**2 / 2),
    "alternating Taylor": (exp(-x), "<", 1 - x + x**2 / 2),
    "tangent of log": (log(1 + x), "<", x),
    "log from below": (log(1 + x), ">", x / (1 + x)),
    "log, second order": (log(1 + x), ">", x - x**2 / 2),
    "means": ((x + y) / 2, ">=", sqrt(x * y)),
    "reciprocal": (x + 1 / x, ">=", 2),
    "three squares": (X**2 + Y**2 + Z**2, ">=", X * Y + Y * Z + Z * X),
    "triangle": (Abs(X + Y), "<=", Abs(X) + Abs(Y)),
    "min and mean": (Min(x, y), "<=", (x + y) / 2),
    "sine": (sin(x), "<=", x),
    "cosh": (cosh(X), ">=", 1),
    "Bernoulli": ((1 + x) ** n, ">=", 1 + n * x),
    "powers of two": (2**n, ">", n),
    "squares' reciprocals": (Sum(1 / k**2, (k, 1, n + 1)), "<=", 2 - 1 / (n + 1)),
    "a partial exponential": (Sum(x**k / fac(k), (k, 0, n)), ">=", 1),
    "Erlang B is a chance": (erlang(n), "<=", 1),
    "Erlang B falls with the servers": (erlang(n + 1), "<", erlang(n)),
    "a transform": (N.i_hat, "<", 1),
    "the busy period's transform": (N.z_hat, "<", 1),
    "a chance": (N.p, "<", 1),
    "stable queues": (lam / (mu - lam), ">", rho, STABLE),
}


def verdict(derived, printed, more=None, relation="="):
    outcome = judge(
        Claim(id="mine", title="", derived=derived, printed=printed, relation=relation, **(more or {})), time_limit=None
    )
    return outcome.verdict, outcome.method


@pytest.mark.parametrize("name", IDENTITIES)
def test_an_identity_is_proved_and_a_damaged_one_refuted(name):
    derived, printed, *more = IDENTITIES[name]
    found, why = verdict(derived, printed, *more)
    assert found == Verdict.PROVED, why
    found, why = verdict(derived, printed + Rational(1, 10**8), *more)
    assert found == Verdict.REFUTED, why


@pytest.mark.parametrize("name", INEQUALITIES)
def test_an_inequality_is_proved_and_its_opposite_refuted(name):
    left, relation, right, *more = INEQUALITIES[name]
    found, why = verdict(left, right, *more, relation=relation)
    assert found == Verdict.PROVED, why
    opposite = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}[relation]
    found, why = verdict(left, right, *more, relation=opposite)
    assert found == Verdict.REFUTED, why
