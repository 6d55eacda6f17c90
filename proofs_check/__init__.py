"""What the paper says, and the verdict on it. SymPy is loaded on first use."""

from typing import TYPE_CHECKING

from derivations.imports import lazy, moved
from proofs_check.released import MOVED

if TYPE_CHECKING:
    from proofs_check.auditing.auditor import audit, judge
    from proofs_check.auditing.outcomes import Audit, Outcome
    from proofs_check.claims import Case, Claim
    from proofs_check.misprints import MISPRINTS
    from proofs_check.verdicts import Verdict

__all__ = ["MISPRINTS", "Audit", "Case", "Claim", "Outcome", "Verdict", "audit", "judge"]

__getattr__, __dir__ = lazy(
    __name__,
    {
        "proofs_check.auditing.auditor": ("audit", "judge"),
        "proofs_check.auditing.outcomes": ("Audit", "Outcome"),
        "proofs_check.claims": ("Case", "Claim"),
        "proofs_check.misprints": ("MISPRINTS",),
        "proofs_check.verdicts": ("Verdict",),
    },
)
moved(MOVED)
