"""What the paper says, and the verdict on it. SymPy is loaded on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from proofs_check.auditor import audit, judge
    from proofs_check.claims import Case, Claim
    from proofs_check.outcomes import Audit, Outcome
    from proofs_check.verdicts import Verdict

__all__ = ["Audit", "Case", "Claim", "Outcome", "Verdict", "audit", "judge"]

_HOMES = {
    "auditor": ("audit", "judge"),
    "claims": ("Case", "Claim"),
    "outcomes": ("Audit", "Outcome"),
    "verdicts": ("Verdict",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"proofs_check.{module}"), name)
    raise AttributeError(f"module 'proofs_check' has no attribute {name!r}")
