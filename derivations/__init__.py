"""What is true: the paper's mathematics, derived in SymPy from the model's dynamics. SymPy is loaded on first use."""

from typing import TYPE_CHECKING

from derivations.errors import InputError
from derivations.imports import lazy

if TYPE_CHECKING:
    from derivations.results import NAMES, expression, latex
    from derivations.symbols import R, T, gamma, k, lam, mu, nu, theta, x

__all__ = ["NAMES", "InputError", "R", "T", "expression", "gamma", "k", "lam", "latex", "mu", "nu", "theta", "x"]

__getattr__, __dir__ = lazy(
    __name__,
    {
        "derivations.results": ("NAMES", "expression", "latex"),
        "derivations.symbols": ("R", "T", "gamma", "k", "lam", "mu", "nu", "theta", "x"),
    },
)
