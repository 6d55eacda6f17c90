"""Theorem 4's own series as a function of theta: the paper's route, kept for comparison."""

from typing import Any

from flint import acb, arb, fmpq
from mpmath import mp

from numeric.arithmetic.precision import working
from numeric.errors import PrecisionError
from numeric.transforms.evaluators import Evaluator, series_terms
from numeric.transforms.transform import as_mpmath, exactly

_MOST_TERMS = 10**6
_GUARD_BITS, _TAIL_BITS = 64, 20


def series_transform(lam: fmpq, mu: fmpq, T: fmpq, theta: Any) -> Any:
    """Sum it until the terms fall below mpmath's precision. It is sure to converge only for Re theta >= 0."""
    with working(mp.prec + _GUARD_BITS):
        parts = Evaluator("modified-lt", lam, mu, T, k=1).parts(exactly(theta))
        total, negligible = acb(0), arb(2) ** -(mp.prec + _TAIL_BITS)
        for taken, term in enumerate(series_terms(parts)):
            total += term.mid()
            if abs(term.mid()) < abs(total) * negligible:
                return as_mpmath(total.mid(), mp.prec)
            if taken > _MOST_TERMS or not term.is_finite():
                break
    raise PrecisionError("Theorem 4's series does not converge at this theta, or too slowly")
