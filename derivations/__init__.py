"""What is true: the paper's mathematics, derived in SymPy from the model's dynamics."""

from derivations.results import NAMES, expression, latex
from derivations.symbols import T, gamma, k, lam, mu, nu, theta, x

__all__ = ["NAMES", "T", "expression", "gamma", "k", "lam", "latex", "mu", "nu", "theta", "x"]
