"""What is true: the paper's mathematics, derived in SymPy from the model's dynamics. SymPy is loaded on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from derivations.errors import InputError

if TYPE_CHECKING:
    from derivations.results import NAMES, expression, latex
    from derivations.symbols import R, T, gamma, k, lam, mu, nu, theta, x

__all__ = ["NAMES", "InputError", "R", "T", "expression", "gamma", "k", "lam", "latex", "mu", "nu", "theta", "x"]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'derivations' has no attribute {name!r}")
    return getattr(
        import_module(f"derivations.{'results' if name in ('NAMES', 'expression', 'latex') else 'symbols'}"), name
    )


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
