"""A derived transform as an mpmath function."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from flint import acb, arb, fmpq
from mpmath import libmp, mp
from sympy import Expr, S

import derivations
from numeric import limits
from numeric.arithmetic.inputs import Gaussian, exact_complex, significant_digits
from numeric.arithmetic.lists import each
from numeric.arithmetic.plain import of_mpmath
from numeric.arithmetic.precision import LOCK, rising, steadily
from numeric.errors import InputError, PrecisionError
from numeric.evaluation.compiled import rational
from numeric.transforms.evaluators import Evaluator

_GUARD_BITS = 30
_ROUNDING_BITS = 4
"""A ball must be right to so many bits more than are asked for, so that its midpoint rounds to within one unit."""


@dataclass(frozen=True)
class Transform:
    """Call it on theta to get an mpf or mpc, good to mpmath's current precision.

    It can be handed to `mpmath.quad`, `diff` or `invertlaplace` like any of mpmath's own functions.
    """

    _evaluator: Evaluator

    @property
    def expression(self) -> Expr:
        """The transform in SymPy, as a function of `derivations.theta` alone."""
        at = self._evaluator
        if at.boundary_value is not None:
            return S(at.boundary_value)
        if self._too_long():
            raise InputError(f"modified-lt is written out only up to the limit of k = {limits.EXPRESSION_K}")
        general = derivations.expression(at.name, balanced=at.lam == at.mu, k=at.k)
        letters = derivations.lam, derivations.mu, derivations.T, derivations.x
        return general.xreplace(dict(zip(letters, map(rational, (at.lam, at.mu, at.T, at.x)), strict=True)))

    def __call__(self, theta: Any, digits: int | None = None) -> Any:
        return each(lambda theta: self._value(theta, digits), {"theta": theta})

    def _value(self, theta: Any, digits: int | None) -> Any:
        with LOCK:
            goal = mp.prec if digits is None else libmp.dps_to_prec(significant_digits(digits))
        argument = exactly(theta)
        for bits in rising(goal + _GUARD_BITS):
            ball = steadily(lambda: acb(*(part.ball for part in self._evaluator(argument))), bits)
            if ball.is_zero() or (ball.is_finite() and ball.rel_accuracy_bits() > goal + _ROUNDING_BITS):
                return as_mpmath(ball, goal)
        raise PrecisionError(f"{self._evaluator.name} has a pole or a zero too near this theta")

    def _too_long(self) -> bool:
        return self._evaluator.name == "modified-lt" and self._evaluator.k > limits.EXPRESSION_K

    def _repr_latex_(self) -> str | None:
        at = self._evaluator
        if self._too_long() or at.boundary_value is not None:
            return None
        return f"${derivations.latex(at.name, balanced=at.lam == at.mu, k=at.k)}$"


def exactly(theta: Any) -> Gaussian:
    """mpmath's own numbers are exact in binary, and may be longer than a typed number."""
    raw: Any = of_mpmath(theta) and (getattr(theta, "_mpc_", None) or (theta._mpf_, libmp.fzero))
    # A negative count of bits marks infinity or NaN. Those, and huge exponents, are refused as any input is.
    if not raw or any(bits < 0 or abs(exponent) > 10**6 for _, _, exponent, bits in raw):
        return exact_complex("theta", theta)
    return Gaussian(*(fmpq(*map(int, libmp.to_rational(part))) for part in raw))


def as_mpmath(ball: acb, bits: int) -> Any:
    real, imag = _raw(ball.real, bits), _raw(ball.imag, bits)
    return mp.make_mpf(real) if ball.imag.is_zero() else mp.make_mpc((real, imag))


def _raw(ball: arb, bits: int) -> Any:
    mantissa, exponent = (arb(0) if ball.contains(0) else ball.mid()).man_exp()
    return libmp.from_man_exp(int(mantissa), int(exponent), bits, "n")
