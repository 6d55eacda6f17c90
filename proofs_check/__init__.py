"""What the paper says, and the verdict on it. SymPy is loaded on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from proofs_check.auditing.auditor import audit, judge
    from proofs_check.claims import Case, Claim
    from proofs_check.misprints import MISPRINTS
    from proofs_check.results.outcomes import Audit, Outcome
    from proofs_check.results.verdicts import Verdict

__all__ = ["MISPRINTS", "Audit", "Case", "Claim", "Outcome", "Verdict", "audit", "judge"]

_LAZY = {
    "MISPRINTS": "misprints",
    "audit": "auditing.auditor",
    "judge": "auditing.auditor",
    "Case": "claims",
    "Claim": "claims",
    "Audit": "results.outcomes",
    "Outcome": "results.outcomes",
    "Verdict": "results.verdicts",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'proofs_check' has no attribute {name!r}")
    return getattr(import_module(f"proofs_check.{_LAZY[name]}"), name)
