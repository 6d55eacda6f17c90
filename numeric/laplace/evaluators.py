"""Evaluators of the derived transforms and mass functions, over the whole complex plane.

The inputs are exact, so the removable singularities (lam = mu, theta = 0, a double root,
T = 0) are recognised exactly, and each gets the form that was derived for it. Near them, ball
arithmetic sees the cancellation and the precision rises.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import count, islice
from typing import Any, NamedTuple

from flint import acb, arb, ctx, fmpq
from sympy import QQ_I, Dummy, Expr, S

from derivations.calculus.analysis import limit, tidy
from derivations.calculus.named import unfold
from derivations.results import RESULTS
from derivations.stage1.first_passage import (
    PASSAGES,
    balanced_delta,
    cycle_empties,
    cycle_outdates,
    delta,
    hit_zero,
    upcross,
)
from derivations.stage1.periods import busy_transform, idle_transform, residual_transform
from derivations.stage2.closed_form import Recurrence, recurrence
from derivations.symbols import BALANCED, UNBALANCED, T, k, lam, mu, theta, x
from numeric.arithmetic.inputs import Gaussian
from numeric.errors import InputError
from numeric.evaluation.compiled import BALLS, GAUSSIAN, IrrationalError, compiled

_ROOT = Dummy("delta")
_COUNT = Dummy("k", integer=True, positive=True)
_ARGUMENTS = (lam, mu, T, x, theta, _ROOT, _COUNT)
_ZERO = fmpq(0)
_BOUNDARY = {"hit-zero-lt": (1, 0), "upcross-lt": (0, 1)}


def ingredients(name: str) -> list[Expr]:
    """The expressions that are compiled together under a name."""
    if name == "modified-lt":
        return [residual_transform(), idle_transform() * busy_transform(), *recurrence()]
    if name == "passages":
        return [hit_zero(T, theta), upcross(T, theta), cycle_outdates(theta), cycle_empties(theta)]
    return [RESULTS[name]()]


def series_terms(parts: Sequence[Any]) -> Iterator[Any]:
    """The terms of Theorem 4's series, from the ingredients of `modified-lt`, in any arithmetic."""
    rule = Recurrence(*parts[2:6])
    before, last = rule.first, rule.second
    for index in count(2):
        yield before
        before, last = last, rule.next(index, last, before)


def modified_values(parts: Sequence[Any]) -> Iterator[Any]:
    """(61) for k = 0, 1, 2, ...: what is issued within k idle periods, plus what is discarded."""
    issued, discarded, cycle = 0, parts[0], parts[1]
    for term in series_terms(parts):
        yield issued + discarded
        issued, discarded = issued + term, (discarded - term) * cycle


def nth(values: Iterator[Any], index: int) -> Any:
    return next(islice(values, index, None))


class _Regime(NamedTuple):
    balanced: bool
    undiscounted: bool
    double_root: bool
    no_threshold: bool
    no_count: bool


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
        return _BOUNDARY[self.name][self.x > 0] if self.name in _BOUNDARY and not 0 < self.x <= self.T else None

    def __call__(self, theta: Gaussian) -> Gaussian | acb:
        """The exact value if it is rational, and otherwise a ball at the current precision."""
        if self.boundary_value is not None:
            return Gaussian(fmpq(self.boundary_value), _ZERO)
        try:
            return self._exact(theta)
        except IrrationalError:
            value = acb(self._combined(self.parts(theta)))
        # Only the Stage 2 transform depends on the sign of the root, so the rest are real on the cut too.
        return value if theta.imag or self.name == "stage2-lt" else acb(value.real)

    def parts(self, theta: Gaussian) -> list[acb]:
        """The ingredients as balls."""
        rates = [acb(value) for value in (self.lam, self.mu, self.T, self.x)]
        argument, square = acb(*theta), self._root_squared(theta)
        if not square.imag and square.real <= 0 and not theta.imag:
            root = acb(0, arb(-square.real).sqrt())  # On the cut: the limit from above.
        else:
            (root,) = _root_function()(*rates[:2], argument)
        return [acb(part) for part in _functions(self.name, self._regime(theta))[0](*rates, argument, root, self.k)]

    def _exact(self, theta: Gaussian) -> Gaussian:
        rates = [QQ_I(value) for value in (self.lam, self.mu, self.T, self.x)]
        _, function, needs_root = _functions(self.name, self._regime(theta))
        if self.k * (1 + theta.real.height_bits() + theta.imag.height_bits()) > 4 * ctx.prec + 4000:
            raise IrrationalError  # Rational or not, it has too many digits to be a rounding tie.
        root = QQ_I(*self._exact_root(theta)) if needs_root else None
        try:
            value = QQ_I.convert(self._combined(list(map(QQ_I.convert, function(*rates, QQ_I(*theta), root, self.k)))))
        except ZeroDivisionError:
            raise InputError(f"theta is a pole of {self.name}") from None
        return Gaussian(*(fmpq(int(part.numerator), int(part.denominator)) for part in (value.x, value.y)))

    def _combined(self, parts: list[Any]) -> Any:
        return nth(modified_values(parts), self.k) if self.name == "modified-lt" else parts[0]

    def _regime(self, theta: Gaussian) -> _Regime:
        double_root = not any(self._root_squared(theta))
        return _Regime(self.lam == self.mu, not any(theta), double_root, not self.T, not self.k)

    def _root_squared(self, theta: Gaussian) -> Gaussian:
        s = self.lam + self.mu + theta.real
        return Gaussian(s * s - theta.imag**2 - 4 * self.lam * self.mu, 2 * s * theta.imag)

    def _exact_root(self, theta: Gaussian) -> Gaussian:
        """The root if it is rational. Its branch keeps it in the quadrant of lam + mu + theta."""
        square = self._root_squared(theta)
        size = _rational_sqrt(square.real**2 + square.imag**2)
        real, imag = (_rational_sqrt((size + sign * square.real) / 2) for sign in (1, -1))
        return Gaussian(-real if self.lam + self.mu + theta.real < 0 else real, -imag if theta.imag < 0 else imag)


def _rational_sqrt(square: fmpq) -> fmpq:
    root = fmpq(square.p.isqrt(), square.q.isqrt())
    if root * root != square:
        raise IrrationalError
    return root


@cache
def _root_function() -> Callable[..., list[Any]]:
    return compiled((lam, mu, theta), [delta(theta).definition()], BALLS)


@cache
def _functions(name: str, regime: _Regime) -> tuple[Callable[..., list[Any]], Callable[..., list[Any]], bool]:
    """A result in one regime: compiled for balls, compiled for exact numbers, and whether it has a root."""
    forms = [_specialised(part, regime) for part in ingredients(name)]
    if any(form.has(S.NaN, S.ComplexInfinity) for form in forms):
        raise InputError(f"{name} is undefined at threshold 0, where its condition has probability 0")
    needs_root = any(form.has(_ROOT) for form in forms)
    return compiled(_ARGUMENTS, forms, BALLS), compiled(_ARGUMENTS, forms, GAUSSIAN), needs_root


def _specialised(expression: Expr, regime: _Regime) -> Expr:
    given = (BALANCED if regime.balanced else UNBALANCED) | {k: S.Zero if regime.no_count else _COUNT}
    if regime.undiscounted:
        given[theta] = S.Zero
    roots = {name(given.get(theta, theta)): _ROOT for name in (delta, balanced_delta)}

    def explicit(part: Expr, keep: Sequence[Any] = ()) -> Expr:
        opened = unfold(part, given, keep=(delta, balanced_delta, *keep)).xreplace(roots)
        return opened.xreplace({T: S.Zero}) if regime.no_threshold and not opened.has(*PASSAGES) else opened

    def passage(call: Expr) -> Expr:
        form = tidy(explicit(call)) if regime.no_threshold else explicit(call)
        return limit(form, _ROOT, 0) if regime.double_root and form.has(_ROOT) else form

    layered = explicit(expression, PASSAGES)
    form = layered.xreplace({call: passage(call) for call in layered.atoms(*PASSAGES)})
    # At theta = 0 a total mass such as H / (1 - G) would otherwise cancel like exp((lam - mu) T).
    return tidy(form) if regime.undiscounted and not form.has(_COUNT, S.NaN, S.ComplexInfinity) else form
