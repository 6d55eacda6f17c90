"""The main claims as theorems of Coq, which accepts them or not whatever the audit's own kernel says."""

from proofs_check.formal.checking import Verification, missing, verify
from proofs_check.formal.theorems import THEOREMS, Theorem

__all__ = ["THEOREMS", "Theorem", "Verification", "missing", "verify"]
