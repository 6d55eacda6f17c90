"""Limits, by leading terms. Every limit is written as one in a variable X that grows without bound.

The leading term of f is a coefficient c and a scale S for which f = S (c + o(1)). A scale is the powers
(g, r, p, q) of gamma(X)^g exp(X)^r X^p log(X)^q. The coefficient may be 0, which says only that f = o(S).
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

from sympy import Add, Dummy, Expr, Pow, S, Symbol, atan, cos, erf, exp, expand, gamma, log, pi, sin

from proofs_check.provers.core.derivatives import derivative
from proofs_check.provers.core.normal_form import Field
from proofs_check.provers.core.scope import Scope
from proofs_check.provers.core.terms import (
    NONREAL,
    NONZERO,
    POSITIVE,
    REAL,
    ZERO,
    StuckError,
    UndeterminedError,
)

Scale = tuple[Expr, ...]
_CONSTANT, _EXPONENTIAL, _LINEAR, _LOGARITHMIC = (
    tuple(map(S, powers)) for powers in ((0, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1))
)
_MOST_ORDERS = 8


class Leading(NamedTuple):
    coefficient: Expr
    scale: Scale = _CONSTANT

    def __mul__(self, other: Leading) -> Leading:  # type: ignore[override]
        powers = tuple(a + b for a, b in zip(self.scale, other.scale, strict=True))
        return Leading(self.coefficient * other.coefficient, powers)


def at_infinity(function: Callable[[Symbol, Scope], Expr], scope: Scope, whole: bool = False) -> Expr:
    """The finite limit of a function of X. A sign that it asks about is taken from the leading term."""
    X = Dummy("far", positive=True, integer=whole or None)
    far = scope.but(variables=scope.variables | {X})
    while True:
        scope.spend(20)
        try:
            return _Asymptotics(X, far).limit(function(X, far))
        except UndeterminedError as error:
            if X not in error.quantity.free_symbols:
                raise
            if error.modulus or error.quantity in far.facts:
                raise error.as_stuck() from None
            coefficient = _Asymptotics(X, far).exactly(error.quantity).coefficient
            if not far.knows(error.quantity, REAL):
                far = far.assuming([(error.quantity, NONZERO)])
            else:
                scope.decide(coefficient, error.wanted)
                far = far.assuming([(error.quantity, scope.sign(coefficient) & ~NONREAL)])


class _Asymptotics:
    def __init__(self, X: Symbol, scope: Scope, orders: int = _MOST_ORDERS) -> None:
        self.X, self.scope, self.orders = X, scope, orders

    def limit(self, f: Expr) -> Expr:
        coefficient, scale = self._first(f) if self.X in f.free_symbols else Leading(f)
        if self._compare(scale, _CONSTANT) > 0:
            coefficient, scale = self.leading(f)
        if (order := self._compare(scale, _CONSTANT)) > 0:
            self.scope.decide(coefficient, NONZERO)
            raise StuckError("a limit, a series or an integral was not shown to be finite")
        return coefficient if order == 0 else S.Zero

    def exactly(self, f: Expr) -> Leading:
        found = self.leading(f)
        self.scope.need(found.coefficient, NONZERO, "the leading term of {} was not found", f)
        return found

    def leading(self, f: Expr) -> Leading:
        if self.X not in f.free_symbols:
            return Leading(f)
        found = self._first(f)
        if (
            self.orders
            and not (f.is_Mul or f.is_Pow or self._oscillates(f))
            and Field(self.scope).is_zero(found.coefficient)
        ):
            with suppress(StuckError):
                return self._after_cancellation(f, found.scale)
        return found

    def _oscillates(self, f: Expr) -> bool:
        waves = (wave for wave in f.atoms(sin, cos) if self.X in wave.free_symbols)
        return any(self._compare(self.leading(wave.args[0]).scale, _CONSTANT) > 0 for wave in waves)

    def _after_cancellation(self, f: Expr, scale: Scale) -> Leading:
        """h = f/S tends to 0, so by l'Hopital's rule its leading term is the integral of that of h'."""
        self.scope.spend(4)
        deeper = _Asymptotics(self.X, self.scope, self.orders - 1)
        field = Field(self.scope)
        if (fraction := field.fractions(f)[0]).top.is_zero():
            return Leading(S.Zero, tuple(power - 1 for power in scale))
        if scale != _CONSTANT and self.orders == _MOST_ORDERS and (normal := field.factored(fraction)) != f:
            return deeper.leading(normal)
        _, r, p, q = scale
        slope = derivative(f * exp(-r * self.X) * self.X**-p * log(self.X) ** -q, self.X, self.scope)
        c, (g, r, p, q) = deeper.leading(field.factored(field.fractions(slope)[0]) if slope != 0 else slope)
        if scale[0] != 0 or g != 0 or self._compare((g, r, p + 1), _CONSTANT[:3]) >= 0:
            raise StuckError("l'Hopital's rule does not apply")
        small = Leading(c / (p + 1), (g, r, p + 1, q)) if self.scope.knows(r, ZERO) else Leading(c / r, (g, r, p, q))
        return small * Leading(S.One, scale)

    def _compare(self, a: Scale, b: Scale) -> int:
        for first, second in zip(a, b, strict=True):
            if not self.scope.knows(first - second, REAL):
                raise StuckError("a limit has the power {}, which was not shown to be real", first - second)
            if not self.scope.decide(first - second, ZERO):
                return 1 if self.scope.decide(first - second, POSITIVE) else -1
        return 0

    def _first(self, f: Expr) -> Leading:
        if f == self.X:
            return Leading(S.One, _LINEAR)
        if f.is_Mul:
            product = Leading(S.One)
            for factor in self._merged(f):
                product *= self.leading(factor)
            return product
        if f.is_Add:
            terms = list(map(self.leading, f.args))
            largest = terms[0].scale
            for term in terms:
                largest = term.scale if self._compare(term.scale, largest) > 0 else largest
            return Leading(Add(*(c for c, scale in terms if self._compare(scale, largest) == 0)), largest)
        if isinstance(f, Pow):
            return self._of_power(f.base, f.exp)
        if isinstance(f, exp):
            return self._of_exponential(f.args[0])
        if isinstance(f, log):
            return self._of_logarithm(f.args[0])
        if isinstance(f, gamma) and self.X not in (shift := expand(f.args[0] - self.X)).free_symbols:
            return Leading(S.One, (S.One, S.Zero, shift, S.Zero))
        if isinstance(f, sin | cos | atan | erf) and self.scope.knows(f.args[0], REAL):
            return self._of_bounded(f)
        raise StuckError("the prover cannot find the limit of {}", f)

    def _merged(self, product: Expr) -> list[Expr]:
        """Its factors, with those that are exponentials of X joined in one."""
        exponents, others = [], []
        for factor in product.args:
            base, exponent = factor.as_base_exp()
            if self.X in exponent.free_symbols and self.scope.knows(base, POSITIVE):
                exponents.append(exponent * log(base))
            else:
                others.append(factor)
        return [*others, exp(Add(*exponents), evaluate=False)] if exponents else others

    def _of_power(self, base: Expr, exponent: Expr) -> Leading:
        why = "the prover cannot find the limit of {}", base**exponent
        if self.X in exponent.free_symbols:
            if self.X not in base.free_symbols and exponent.is_integer and not self.scope.decide(base, POSITIVE):
                self.scope.need(-base, POSITIVE, *why)  # The sign alternates, which is o(log X).
                return self._of_exponential(exponent * log(-base)) * Leading(S.Zero, _LOGARITHMIC)
            self.scope.need(base, POSITIVE, *why)
            return self._of_exponential(exponent * log(base))
        coefficient, scale = self.leading(base) if exponent.is_Integer and exponent > 0 else self.exactly(base)
        if not exponent.is_integer:
            self._need_positive(Leading(coefficient, scale), *why)
        return Leading(coefficient**exponent, tuple(power * exponent for power in scale))

    def _need_positive(self, term: Leading, *why: Any) -> None:
        """Otherwise a root or a logarithm might cross its cut."""
        self.scope.need(term.coefficient, POSITIVE, *why)
        if not all(self.scope.knows(power, REAL) for power in term.scale):
            raise StuckError(*why)

    def _of_exponential(self, g: Expr) -> Leading:
        coefficient, scale = self.leading(g)
        if self._compare(scale, _CONSTANT) <= 0:
            return Leading(exp(self.limit(g)))
        if not self.scope.knows(g, REAL):
            raise StuckError("the prover cannot find the limit of {}", exp(g))
        self.scope.need(coefficient, NONZERO, "the prover cannot find the limit of {}", exp(g))
        for size, growth, own in ((self.X, _LINEAR, _EXPONENTIAL), (log(self.X), _LOGARITHMIC, _LINEAR)):
            if self._compare(scale, growth) == 0:
                self.scope.spend(4)
                rest = self._of_exponential(expand(g - coefficient * size, log=False))
                return rest * Leading(S.One, tuple(coefficient * power for power in own))
        self.scope.need(-coefficient, POSITIVE, "{} was not shown to stay finite", exp(g))
        # It is o(exp(-X)); or o(X^-p) for every p, of which one large p is recorded; or just o(1).
        if self._compare(scale, _LINEAR) > 0:
            return Leading(S.Zero, tuple(-power for power in _EXPONENTIAL))
        if self._compare(scale, _LOGARITHMIC) > 0:
            return Leading(S.Zero, tuple(-64 * power for power in _LINEAR))
        return Leading(S.Zero)

    def _of_logarithm(self, f: Expr) -> Leading:
        coefficient, (g, r, p, q) = found = self.exactly(f)
        self._need_positive(found, "the prover cannot find the limit of {}", log(f))
        for power, scale in ((g, (0, 0, 1, 1)), (r, _LINEAR), (p, _LOGARITHMIC)):
            if not self.scope.decide(power, ZERO):
                return Leading(power, tuple(map(S, scale)))
        return Leading(log(coefficient)) if self.scope.decide(q, ZERO) else Leading(S.Zero, _LOGARITHMIC)

    def _of_bounded(self, f: Expr) -> Leading:
        coefficient, scale = self.leading(f.args[0])
        if self._compare(scale, _CONSTANT) <= 0:
            return Leading(f.func(self.limit(f.args[0])))
        if isinstance(f, sin | cos) or not self.scope.decide(coefficient, NONZERO):
            return Leading(S.Zero, _LOGARITHMIC)
        height = pi / 2 if isinstance(f, atan) else S.One
        return Leading(height if self.scope.decide(coefficient, POSITIVE) else -height)
