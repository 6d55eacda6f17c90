"""A second transcription of the paper's formulas, model-made without sight of the first."""

from sympy import Eq, Integer, Ne, Piecewise, Sum, binomial, exp, oo, sqrt

from proofs_check.paper.notation import (
    A1,
    EA1,
    ES2,
    PL,
    PM,
    PN,
    PS1,
    PS2,
    B,
    F,
    T,
    X,
    Y,
    alpha1,
    alpha2,
    beta,
    c1,
    c2,
    d,
    delta,
    f0,
    g,
    g_hat,
    gamma,
    h,
    h_hat,
    i,
    i_hat,
    i_l,
    intB,
    intF,
    j,
    k,
    l,
    lam,
    m,
    mu,
    n,
    nu,
    omega,
    p,
    phi,
    q1,
    qL,
    qT,
    r_hat,
    r_m,
    s,
    theta,
    w,
    x,
    xi,
    z_hat,
    z_n,
)

FORMULAS = {
    # Section 3.1
    "lifo-transform": 2 * mu / (theta * (lam + mu + theta + sqrt((lam + mu + theta) ** 2 - 4 * lam * mu))),
    "eq4": 1 - B(gamma),
    "eq5": Piecewise((B(x) / (1 - qL), (x >= 0) & (x < gamma)), (Integer(1), x >= gamma)),
    "eq6": gamma - intB(gamma) / (1 - qL),
    # Section 3.2
    "eq7": Piecewise(
        (f0 * exp(-(lam - mu) * x), (x > 0) & (x < gamma)),
        (f0 * exp(mu * gamma - lam * x), x >= gamma),
    ),
    "eq7.f0": Piecewise(
        (lam * (lam - mu) / (lam - mu * exp(-(lam - mu) * gamma)), Ne(lam, mu)),
        (lam / (1 + lam * gamma), Eq(lam, mu)),
    ),
    "eq8": Piecewise(
        ((lam - mu) / (lam - mu * exp(-(lam - mu) * gamma)), Ne(lam, mu)),
        (1 / (1 + lam * gamma), Eq(lam, mu)),
    ),
    "eq9": Piecewise(
        (
            (exp(-(lam - mu) * (gamma - x)) - exp(-(lam - mu) * gamma)) / (1 - exp(-(lam - mu) * gamma)),
            Ne(lam, mu) & (x >= 0) & (x < gamma),
        ),
        (x / gamma, Eq(lam, mu) & (x >= 0) & (x < gamma)),
        (Integer(1), x >= gamma),
    ),
    "eq10": Piecewise(
        (
            ((lam - mu) * gamma - (1 - exp(-(lam - mu) * gamma))) / ((lam - mu) * (1 - exp(-(lam - mu) * gamma))),
            Ne(lam, mu),
        ),
        (gamma / 2, Eq(lam, mu)),
    ),
    # Section 4
    "eq13": (
        exp(-alpha1 * x) * (lam + alpha1) * exp(-alpha2 * T) - exp(-alpha2 * x) * (lam + alpha2) * exp(-alpha1 * T)
    )
    / ((lam + alpha1) * exp(-alpha2 * T) - (lam + alpha2) * exp(-alpha1 * T)),
    "eq14": (exp(-alpha2 * x) - exp(-alpha1 * x))
    * (lam + alpha1)
    * (lam + alpha2)
    / (lam * ((lam + alpha1) * exp(-alpha2 * T) - (lam + alpha1) * exp(-alpha1 * T))),
    "alpha1": (theta + mu - lam + sqrt((lam + mu + theta) ** 2 - 4 * lam * mu)) / 2,
    "alpha2": (theta + mu - lam - sqrt((lam + mu + theta) ** 2 - 4 * lam * mu)) / 2,
    "eq15": (exp(-(mu - lam) * x) - (lam / mu) * exp(-(mu - lam) * T)) / (1 - (lam / mu) * exp(-(mu - lam) * T)),
    "eq16": (1 - exp(-(mu - lam) * x)) / (1 - (lam / mu) * exp(-(mu - lam) * T)),
    "lemma1.g": Piecewise(
        (
            (
                lam * exp(-alpha2 * T) * (1 - exp(-(lam + alpha1) * T))
                - lam * exp(-alpha1 * T) * (1 - exp(-(lam + alpha2) * T))
            )
            / ((lam + alpha1) * exp(-alpha2 * T) - (lam + alpha2) * exp(-alpha1 * T))
            / (1 - p),
            Ne(lam, mu),
        ),
        (
            2
            * lam
            * (exp(T * delta) - 1)
            / (theta * (exp(T * delta) - 1) + 2 * lam * (exp(T * delta) - 1) + (exp(T * delta) + 1) * delta)
            / (1 - p),
            Eq(lam, mu),
        ),
    ),
    "lemma1.h": Piecewise(
        (
            (
                exp(-lam * T)
                + ((lam + alpha1) * (1 - exp(-(lam + alpha2) * T)) - (lam + alpha2) * (1 - exp(-(lam + alpha1) * T)))
                / ((lam + alpha1) * exp(-alpha2 * T) - (lam + alpha2) * exp(-alpha1 * T))
            )
            / p,
            Ne(lam, mu),
        ),
        (
            2
            * exp((T / 2) * (theta + delta))
            * delta
            / (theta * (exp(T * delta) - 1) + 2 * lam * (exp(T * delta) - 1) + (exp(T * delta) + 1) * delta)
            / p,
            Eq(lam, mu),
        ),
    ),
    "eq17": Piecewise(
        (
            exp(-lam * T)
            + ((1 - exp(-lam * T)) - (lam / mu) * (1 - exp(-mu * T))) / (1 - (lam / mu) * exp(-(mu - lam) * T)),
            Ne(lam, mu),
        ),
        (1 / (1 + lam * T), Eq(lam, mu)),
    ),
    "eq18": (1 - p) ** m * p,
    "eq19": h_hat * g_hat**m,
    "eq20": p * h_hat / (1 - (1 - p) * g_hat),
    "eq21": Piecewise((h(T, 0), Eq(n, 0)), (g(T, 0) * p * (1 - p) ** (n - 1), n > 0)),
    "eq22": Piecewise(
        (h(T, theta) / h(T, 0), Eq(n, 0)),
        (g(T, theta) / g(T, 0) * h_hat * g_hat ** (n - 1), n > 0),
    ),
    "eq23": h(T, s) + p * h_hat * g(T, theta) / (1 - (1 - p) * g_hat),
    "eq24": lam / (lam + theta),
    "eq25": (mu / (mu + lam)) ** l * (lam / (mu + lam)),
    "eq26": ((lam + mu) / (lam + mu + theta)) ** (l + 1),
    # Section 5.1
    "eq28": q1 * (1 - F(gamma - T)),
    "stage1-share": (1 - q1) / (1 - qT),
    "stage2-share": q1 * F(gamma - T) / (1 - qT),
    "eq29": Piecewise(
        (PS1 * A1(x), x < T),
        (PS1 + q1 / (1 - qT) * F(x - T), (x >= T) & (x < gamma)),
        (Integer(1), x >= gamma),
    ),
    "threshold-mean-age": EA1 * PS1 + (T + ES2) * PS2,
    "stage2-mean-sojourn": gamma - T - intF(gamma - T) / F(gamma - T),
    # Section 5.2
    "eq33": Sum(PM(nu) * r_m(nu) * phi(nu, 1, k), (nu, 0, oo)),
    "eq34": Sum(PL(l) * PN(n) * i_l(l) * z_n(n) * phi(nu + n - l, i + 1, k), (n, 0, oo), (l, 0, nu))
    + (mu / (mu + lam + theta)) ** (nu + 1),
    "eq35.c1": h_hat * p * (mu / (lam + mu + theta)),
    "eq35.c2": (1 - p) * g_hat * (mu / (lam + mu + theta)),
    "eq36": Piecewise(
        (h(T, theta) + g(T, theta) * c1 / (1 - c2), Eq(i, 0)),
        (xi(0) + g(T, theta) * c1 / (1 - c2) ** 2, Eq(i, 1)),
        (g(T, theta) * c1 * c2 ** (i - 2) / (1 - c2) ** (i + 1), i >= 2),
    ),
    "eq37": Piecewise((c1 / (1 - c2), Eq(i, 0)), (c1 * c2 ** (i - 1) / (1 - c2) ** (i + 1), i >= 1)),
    "eq39": Sum(Y(nu, i) * (1 - (i_hat * z_hat) ** (k - i)) * (lam / (lam + mu + theta)) ** i, (i, 0, k - 1))
    + (i_hat * z_hat) ** k,
    "x-recursion": Sum(xi(i) * X(d - 1, w + 1 - i), (i, 0, w)),
    "theorem4": beta(0) + xi(0) * Sum(X(i, 1) * (lam / (lam + mu + theta)) ** i, (i, 1, oo)),
    # Online appendix
    "eq42": h(T, theta) + r_hat * g(T, theta),
    "eq43": ((lam + mu) / (mu + lam + theta)) ** (nu + 1),
    "eq44": Sum(binomial(nu + 1, omega + 1 - j) * binomial(n + 1, j), (j, 0, omega)),
    "eq45": binomial(nu + n + 2, omega + 1) - binomial(n + 1, omega + 1),
    "eq51": Sum(PL(l) * i_l(l) * Sum(PN(n) * z_n(n), (n, 0, oo)), (l, 0, nu)) + (mu / (mu + lam + theta)) ** (nu + 1),
    "eq52": (lam / (mu + lam)) * (1 - (mu / (mu + lam + theta)) ** (nu + 1)),
    "eq53": Sum(PL(l) * PN(n) * i_l(l) * z_n(n) * phi(nu + n - l, 2, k + 1), (n, 0, oo), (l, 0, nu))
    + (mu / (mu + lam + theta)) ** (nu + 1),
    "eq54": Sum(
        PL(l)
        * PN(n)
        * i_l(l)
        * z_n(n)
        * Sum(
            Y(nu + n - l, i) * (1 - (i_hat * z_hat) ** (k - i)) * (lam / (lam + mu + theta)) ** i,
            (i, 0, k - 1),
        ),
        (n, 0, oo),
        (l, 0, nu),
    )
    + Sum(PL(l) * PN(n) * i_l(l) * z_n(n) * (i_hat * z_hat) ** k, (n, 0, oo), (l, 0, nu))
    + (mu / (mu + lam + theta)) ** (nu + 1),
    "eq55": Sum(
        Y(nu, i) * (1 - (i_hat * z_hat) ** ((k + 1) - i)) * (lam / (lam + mu + theta)) ** i,
        (i, 1, (k + 1) - 1),
    ),
    "eq56": (1 - (mu / (mu + lam + theta)) ** (nu + 1)) * (i_hat * z_hat) ** (k + 1),
    "eq57": Sum(
        PM(nu) * r_m(nu) * Y(nu, i) * (1 - (i_hat * z_hat) ** (k - i)) * (lam / (lam + mu + theta)) ** i,
        (nu, 0, oo),
        (i, 0, k - 1),
    )
    + Sum(PM(nu) * r_m(nu) * (i_hat * z_hat) ** k, (nu, 0, oo)),
    "eq59": (1 - (i_hat * z_hat) ** k) * beta(0)
    + xi(0) * Sum(X(i, 1) * (1 - (i_hat * z_hat) ** (k - i)) * (lam / (lam + mu + theta)) ** i, (i, 1, k - 1)),
    "eq60": (i_hat * z_hat) ** k * r_hat,
    "eq61": (i_hat * z_hat) ** k * r_hat
    + (1 - (i_hat * z_hat) ** k) * beta(0)
    + xi(0) * Sum(X(i, 1) * (1 - (i_hat * z_hat) ** (k - i)) * (lam / (lam + mu + theta)) ** i, (i, 1, k - 1)),
    "eq62": (i_hat * z_hat) ** k * r_hat
    + (1 - (i_hat * z_hat) ** k) * beta(0)
    + xi(0) * Sum(X(i, 1) * (lam / (lam + mu + theta)) ** i, (i, 1, k - 1))
    - xi(0) * Sum(X(i, 1) * (i_hat * z_hat) ** (k - i) * (lam / (lam + mu + theta)) ** i, (i, 1, k - 1)),
}
