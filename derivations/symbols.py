"""The paper's letters, and the two regimes of the rates."""

from typing import TypeAlias

from sympy import Basic, Eq, Ne, Symbol, false, symbols, true

lam, mu = symbols("lam mu", positive=True)
"""The rates of supply and of demand."""

gamma, T = symbols("gamma T", positive=True)
"""The shelf-life and the threshold."""

R = Symbol("R", positive=True)
"""The age below which units are kept in reserve. It is always an argument, and so is not among `PARAMETERS`."""

theta, x = symbols("theta x", positive=True)
"""The argument of a transform, and a time, age or level."""

PARAMETERS = (lam, mu, theta, gamma, T)
"""What a named quantity may depend on without showing it."""

nu, n, m, l, i, j, k, d, w, omega = symbols("nu n m l i j k d w omega", integer=True, nonnegative=True)

u = Symbol("u", positive=True)
"""The variable of a generating function."""

s = lam + mu + theta

Given: TypeAlias = dict[Basic, Basic]
"""A regime or a case, as the substitution that puts a formula into it."""

UNBALANCED: Given = {Eq(lam, mu): false, Ne(lam, mu): true}
BALANCED: Given = {mu: lam}
