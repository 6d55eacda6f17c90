"""Evaluators of the derived transforms, mass functions and moments, over the whole complex plane.

The inputs are exact, so the removable singularities (lam = mu, theta = 0, a double root,
T = 0) are recognised exactly, and each gets the form that was derived for it. Near them, ball
arithmetic sees the cancellation and the precision rises.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, islice
from typing import Any

from flint import acb, arb, fmpq
from flint.utils.flint_exceptions import DomainError

from numeric.arithmetic.exact import Exact, IrrationalError
from numeric.arithmetic.inputs import Gaussian
from numeric.arithmetic.real import Complex, Real
from numeric.errors import InputError
from numeric.running.progress import tracked
from numeric.transforms.forms import Case, form

_ZERO = fmpq(0)
_FROM_ZERO = {"hit-zero-lt": 1, "upcross-lt": 0}
_FROM_ABOVE = {"hit-zero-lt": 0, "upcross-lt": 1}


def series_terms(parts: Sequence[Any]) -> Iterator[Any]:
    """The terms of Theorem 4's series, from the ingredients of `modified-lt`, in any arithmetic."""
    before, last, linear, square = parts[2:6]
    rule = form("next-term")
    for index in count(2):
        yield before
        before, (last,) = last, rule(index, last, before, linear, square)


def modified_values(parts: Sequence[Any]) -> Iterator[Any]:
    """(61) for k = 0, 1, 2, ...: what is issued within k idle periods, plus what is discarded."""
    issued, discarded, cycle = 0, parts[0], parts[1]
    for term in series_terms(parts):
        yield issued + discarded
        issued, discarded = issued + term, (discarded - term) * cycle


def modified_value(parts: Sequence[Any], k: int) -> Any:
    return next(islice(tracked("systems", modified_values(parts), k), k, None))


@dataclass(frozen=True)
class Evaluator:
    """One named result at fixed parameters, as a function of theta."""

    name: str
    lam: fmpq
    mu: fmpq
    T: fmpq = _ZERO
    x: fmpq = _ZERO
    k: int = 0

    @property
    def boundary_value(self) -> int | None:
        """A first passage from level 0, or from above T, is over at once."""
        if not self.x:
            return _FROM_ZERO.get(self.name)
        return _FROM_ABOVE.get(self.name) if self.x > self.T else None

    def __call__(self, theta: Gaussian) -> Complex:
        """Each part exactly if it is rational, and otherwise as a ball at the current precision."""
        real, imag = self._rational_parts(theta)
        if not theta.imag and self.name != "stage2-lt":
            imag = _ZERO  # Only the Stage 2 transform depends on the sign of the root, so the rest are real on the cut.
        ball = acb(0) if real is not None and imag is not None else self._combined(self.parts(theta))
        return Complex(Real.of(ball.real if real is None else real), Real.of(ball.imag if imag is None else imag))

    def parts(self, theta: Gaussian) -> list[acb]:
        """The ingredients as balls."""
        rates = [acb(value) for value in (self.lam, self.mu, self.T, self.x)]
        argument, square = acb(*theta), self._root_squared(theta)
        if not square.imag and square.real <= 0 and not theta.imag:
            root = acb(0, arb(-square.real).sqrt())  # On the cut: the limit from above.
        else:
            (root,) = form("root")(*rates[:2], argument)
        return [acb(part) for part in form(self.name, self._cases(theta))(*rates, argument, root, self.k)]

    def exact_parts(self, theta: Gaussian) -> list[Exact]:
        """The ingredients exactly, or an `IrrationalError`."""
        inputs = [*map(Exact.of, (self.lam, self.mu, self.T, self.x)), Exact.of(theta)]
        function = form(self.name, self._cases(theta), exact=True)
        return [Exact.of(part) for part in function(*inputs, self._exact_root(theta), self.k)]

    def _rational_parts(self, theta: Gaussian) -> tuple[fmpq | None, fmpq | None]:
        if self.boundary_value is not None:
            return fmpq(self.boundary_value), _ZERO
        try:
            plain, of_root = self._combined(self.exact_parts(theta)).coordinates()
        except IrrationalError:
            return None, None
        except ZeroDivisionError:
            raise InputError(f"theta is a pole of {self.name}") from None
        # The term in the root is real if its square is positive, and imaginary if its square is negative.
        square = _product(_product(of_root, of_root), self._root_squared(theta))
        if square.imag:
            return None, None
        return plain.real if square.real <= 0 else None, plain.imag if square.real >= 0 else None

    def _combined(self, parts: list[Any]) -> Any:
        return modified_value(parts, self.k) if self.name == "modified-lt" else parts[0]

    def _cases(self, theta: Gaussian) -> frozenset[Case]:
        holds = {
            Case.BALANCED: self.lam == self.mu,
            Case.NO_THRESHOLD: not self.T,
            Case.UNDISCOUNTED: not any(theta),
            Case.DOUBLE_ROOT: any(theta) and not any(self._root_squared(theta)),
            Case.NO_COUNT: not self.k,
            Case.BEYOND: self.x > self.T,
        }
        return frozenset(case for case in holds if holds[case])

    def _root_squared(self, theta: Gaussian) -> Gaussian:
        s = self.lam + self.mu + theta.real
        return Gaussian(s * s - theta.imag**2 - 4 * self.lam * self.mu, 2 * s * theta.imag)

    def _exact_root(self, theta: Gaussian) -> Exact:
        """Its branch keeps the root in the quadrant of lam + mu + theta."""
        square = self._root_squared(theta)
        try:
            size = (square.real**2 + square.imag**2).sqrt()
            real, imag = (((size + sign * square.real) / 2).sqrt() for sign in (1, -1))
        except DomainError:  # It is irrational.
            return Exact.root(square)
        real_sign, imag_sign = (-1 if part < 0 else 1 for part in (self.lam + self.mu + theta.real, theta.imag))
        return Exact.of(Gaussian(real_sign * real, imag_sign * imag))


def _product(a: Gaussian, b: Gaussian) -> Gaussian:
    return Gaussian(a.real * b.real - a.imag * b.imag, a.real * b.imag + a.imag * b.real)
