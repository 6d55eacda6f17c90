"""What the examples in the kernel's docstrings use: SymPy, a few letters, a scope, and `proves`."""

from flint import fmpq  # noqa: F401
from sympy import *  # noqa: F403
from sympy import Expr, S, symbols

from derivations.calculus.named import named  # noqa: F401
from proofs_check.kernel.basis.failures import NoProofError
from proofs_check.kernel.basis.scope import Proof, Scope
from proofs_check.kernel.basis.statements import Statement, Theory
from proofs_check.kernel.prover import Prover
from proofs_check.kernel.rules.goals import Rule
from proofs_check.search.guesses import SEARCH

x, y, theta = symbols("x y theta", positive=True)
k, m, n = symbols("k m n", integer=True, nonnegative=True)

anywhere = Scope(Proof(Theory(), SEARCH))
"""All that is known here is what the symbols' assumptions say."""


def proves(left: Expr, relation: str, right: Expr, by: Rule | None = None) -> bool:
    """Whether the kernel alone proves it, with no numeric test."""
    try:
        Prover(Theory(argument=theta), SEARCH).prove(Statement(S(left), relation, S(right)), by)
    except NoProofError:
        return False
    return True
