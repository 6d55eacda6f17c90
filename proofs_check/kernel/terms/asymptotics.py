"""Limits, by leading terms. Every limit is written as one in a variable X that grows without bound.

The leading term of f is a coefficient c and a scale S for which f = S (c + o(1)). A scale is the powers
(g, r, p, q) of gamma(X)^g exp(X)^r X^p log(X)^q. The coefficient may be 0, which says only that f = o(S).
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

from sympy import Add, Dummy, Expr, Pow, S, Symbol, atan, cos, erf, exp, expand, gamma, log, oo, pi, sin

from derivations.calculus.named import Named
from proofs_check.kernel.algebra.normal_form import Field
from proofs_check.kernel.basis.failures import StuckError, UndeterminedError
from proofs_check.kernel.basis.nodes import Total, counter
from proofs_check.kernel.basis.scope import Scope
from proofs_check.kernel.basis.signs import NONNEGATIVE, NONREAL, NONZERO, POSITIVE, REAL, ZERO
from proofs_check.kernel.terms.elementary import evaluated
from proofs_check.kernel.terms.smoothness import derivative, need_continuous

Scale = tuple[Expr, ...]


def _scale(g: int = 0, r: int = 0, p: int = 0, q: int = 0) -> Scale:
    """gamma(X)^g exp(X)^r X^p log(X)^q."""
    return S(g), S(r), S(p), S(q)


_CONSTANT, _EXPONENTIAL, _LINEAR, _LOGARITHMIC = _scale(), _scale(r=1), _scale(p=1), _scale(q=1)
_MOST_ORDERS = 8
_ANY_POWER = 64
_NO_LIMIT = "the prover cannot find the limit of {}"


class Leading(NamedTuple):
    """f = scale (coefficient + o(1))."""

    coefficient: Expr
    scale: Scale = _CONSTANT

    def times(self, other: Leading) -> Leading:
        """That of a product."""
        powers = tuple(a + b for a, b in zip(self.scale, other.scale, strict=True))
        return Leading(self.coefficient * other.coefficient, powers)


def at_infinity(function: Callable[[Symbol, Scope], Expr], scope: Scope, whole: bool = False) -> Expr:
    """The finite limit of a function of X. A sign that it asks about is, from some X on, that of the leading term.

    >>> at_infinity(lambda X, far: far.reduce(Max(X, 7) * (exp(y / X) - 1)), anywhere)
    y
    """
    X = Dummy("far", positive=True, integer=whole or None)
    far = scope.varying(X)
    while True:
        scope.proof.spend(20)
        try:
            return _Asymptotics(X, far).limit(function(X, far))
        except UndeterminedError as error:
            if X not in error.quantity.free_symbols:
                raise
            if error.modulus or error.quantity in far.facts:
                raise error.as_stuck() from None
            coefficient = _Asymptotics(X, far).exactly(error.quantity).coefficient
            if far.knows(error.quantity, REAL):
                scope.decide(coefficient, error.wanted)
                far = far.assuming([(error.quantity, scope.sign(coefficient) & ~NONREAL)])
            else:
                far = far.assuming([(error.quantity, NONZERO)])


class _Asymptotics:
    """Leading terms in X. Where they cancel, l'Hopital's rule is applied up to `orders` times."""

    def __init__(self, X: Symbol, scope: Scope, orders: int = _MOST_ORDERS) -> None:
        self.X, self.scope, self.orders = X, scope, orders
        self._known: dict[Expr, Leading] = {}

    def limit(self, f: Expr) -> Expr:
        """The coefficient if the scale is constant, and 0 if it falls."""
        coefficient, scale = self._first(f) if self.X in f.free_symbols else Leading(f)
        if self._compare(scale, _CONSTANT) > 0:
            coefficient, scale = self.leading(f)
        if (order := self._compare(scale, _CONSTANT)) > 0:
            self.scope.decide(coefficient, NONZERO)  # It may be finite in a part, which then gets its own verdict.
            raise StuckError("a limit, a series or an integral was not shown to be finite")
        return coefficient if order == 0 else S.Zero

    def exactly(self, f: Expr) -> Leading:
        """With a coefficient that is not 0."""
        found = self.leading(f)
        self.scope.need(found.coefficient, NONZERO, "the leading term of {} was not found", f)
        return found

    def leading(self, f: Expr) -> Leading:
        """As exact as it can be made."""
        if self.X not in f.free_symbols:
            return Leading(f)
        if f not in self._known:
            found = self._first(f)
            may_cancel = self.orders and not (f.is_Mul or f.is_Pow or f.has(Named, Total) or self._oscillates(f))
            if may_cancel and Field(self.scope).is_zero(found.coefficient):
                with suppress(StuckError):
                    found = self._after_cancellation(f, found.scale)
            self._known[f] = found
        return self._known[f]

    def _oscillates(self, f: Expr) -> bool:
        """Whether it has a sine or a cosine of something that grows."""
        waves = (wave for wave in f.atoms(sin, cos) if self.X in wave.free_symbols)
        return any(self._compare(self.leading(wave.args[0]).scale, _CONSTANT) > 0 for wave in waves)

    def _after_cancellation(self, f: Expr, scale: Scale) -> Leading:
        """h = f/S tends to 0, so by l'Hopital's rule its leading term is the integral of that of h'."""
        self.scope.proof.spend(4)
        deeper, field = _Asymptotics(self.X, self.scope, self.orders - 1), Field(self.scope)
        if (fraction := field.fractions(f)[0]).top.is_zero():
            return Leading(S.Zero, tuple(power - 1 for power in scale))
        if scale != _CONSTANT and self.orders == _MOST_ORDERS and (normal := field.factored(fraction)) != f:
            return deeper.leading(normal)
        _, r, p, q = scale
        slope = derivative(f * exp(-r * self.X) * self.X**-p * log(self.X) ** -q, self.X, self.scope)
        c, (g, r, p, q) = deeper.leading(field.factored(field.fractions(slope)[0]))
        if scale[0] != 0 or g != 0 or self._compare((g, r, p + 1), _CONSTANT[:3]) >= 0:
            raise StuckError("l'Hopital's rule does not apply")
        self.scope.proof.theorems["l'Hopital's rule"] = None
        small = Leading(c / (p + 1), (g, r, p + 1, q)) if self.scope.knows(r, ZERO) else Leading(c / r, (g, r, p, q))
        return small.times(Leading(S.One, scale))

    def _compare(self, a: Scale, b: Scale) -> int:
        """1, 0 or -1, as the first grows faster, alike or slower. The first power that differs decides."""
        for first, second in zip(a, b, strict=True):
            if not self.scope.knows(first - second, REAL):
                raise StuckError("a limit has the power {}, which was not shown to be real", first - second)
            if not self.scope.decide(first - second, ZERO):
                return 1 if self.scope.decide(first - second, POSITIVE) else -1
        return 0

    def _first(self, f: Expr) -> Leading:
        """From those of its parts, with no regard for cancellation."""
        if f == self.X:
            return Leading(S.One, _LINEAR)
        if f.is_Mul:
            product = Leading(S.One)
            for factor in self._merged(f):
                product = product.times(self.leading(factor))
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
            return Leading(S.One, (S.One, S.Zero, shift, S.Zero))  # gamma(X + a) / gamma(X) is about X^a.
        if isinstance(f, sin | cos | atan | erf) and self.scope.knows(f.args[0], REAL):
            return self._of_bounded(f)
        if isinstance(f, Total) and f.last != oo and self.X not in f.last.free_symbols and not f.has(Named):
            return self._of_finite_sum(f)
        if isinstance(f, Named | Total):
            return Leading(self._by_continuity(f))
        raise StuckError(_NO_LIMIT, f)

    def _merged(self, product: Expr) -> list[Expr]:
        """Its factors, with those that are exponentials of X joined in one."""
        exponents, others = [], []
        for factor in product.args:
            base, exponent = factor.as_base_exp()
            if self.X in exponent.free_symbols and self.scope.knows(base, POSITIVE):
                exponents.append(exponent * evaluated(log, base))
            else:
                others.append(factor)
        return [*others, exp(Add(*exponents), evaluate=False)] if exponents else others

    def _of_power(self, base: Expr, exponent: Expr) -> Leading:
        """b^e is exp(e log b) if e moves. Otherwise the coefficient and the scale are raised to it."""
        why = _NO_LIMIT, base**exponent
        if self.X in exponent.free_symbols:
            if self.X not in base.free_symbols and exponent.is_integer and not self.scope.decide(base, POSITIVE):
                self.scope.need(-base, POSITIVE, *why)  # The sign alternates, which is o(log X).
                return self._of_exponential(exponent * evaluated(log, -base)).times(Leading(S.Zero, _LOGARITHMIC))
            self.scope.need(base, POSITIVE, *why)
            return self._of_exponential(exponent * evaluated(log, base))
        coefficient, scale = self.leading(base) if exponent.is_Integer and exponent > 0 else self.exactly(base)
        if not exponent.is_integer:
            self._need_positive(Leading(coefficient, scale), *why)
        return Leading(evaluated(Pow, coefficient, exponent), tuple(power * exponent for power in scale))

    def _need_positive(self, term: Leading, *why: Any) -> None:
        """Otherwise a root or a logarithm might cross its cut."""
        self.scope.need(term.coefficient, POSITIVE, *why)
        if not all(self.scope.knows(power, REAL) for power in term.scale):
            raise StuckError(*why)

    def _of_exponential(self, g: Expr) -> Leading:
        """exp(g). A multiple of X or of log(X) in g moves into the scale. Any other growth must be downwards."""
        coefficient, scale = self.leading(g)
        if self._compare(scale, _CONSTANT) <= 0:
            return Leading(evaluated(exp, self.limit(g)))
        if not self.scope.knows(g, REAL):
            raise StuckError(_NO_LIMIT, exp(g))
        self.scope.need(coefficient, NONZERO, _NO_LIMIT, exp(g))
        for size, growth, own in ((self.X, _LINEAR, _EXPONENTIAL), (log(self.X), _LOGARITHMIC, _LINEAR)):
            if self._compare(scale, growth) == 0:
                self.scope.proof.spend(4)
                rest = self._of_exponential(expand(g - coefficient * size, log=False))
                return rest.times(Leading(S.One, tuple(coefficient * power for power in own)))
        self.scope.need(-coefficient, POSITIVE, "{} was not shown to stay finite", exp(g))
        if self._compare(scale, _LINEAR) > 0:
            return Leading(S.Zero, _scale(r=-1))
        if self._compare(scale, _LOGARITHMIC) > 0:  # It is o(X^-p) for every p, of which one is recorded.
            return Leading(S.Zero, _scale(p=-_ANY_POWER))
        return Leading(S.Zero)

    def _of_logarithm(self, f: Expr) -> Leading:
        """log(f) is about g X log(X) + r X + p log(X) + q log(log(X)) + log(c)."""
        coefficient, (g, r, p, q) = found = self.exactly(f)
        self._need_positive(found, _NO_LIMIT, log(f))
        for power, scale in ((g, _scale(p=1, q=1)), (r, _LINEAR), (p, _LOGARITHMIC)):
            if not self.scope.decide(power, ZERO):
                return Leading(power, scale)
        return Leading(evaluated(log, coefficient)) if self.scope.decide(q, ZERO) else Leading(S.Zero, _LOGARITHMIC)

    def _of_bounded(self, f: Expr) -> Leading:
        """sin, cos, atan and erf are continuous and bounded, and the last two have limits at both ends."""
        coefficient, scale = self.leading(f.args[0])
        if self._compare(scale, _CONSTANT) <= 0:
            return Leading(evaluated(f.func, self.limit(f.args[0])))
        if isinstance(f, sin | cos) or not self.scope.decide(coefficient, NONZERO):
            return Leading(S.Zero, _LOGARITHMIC)
        height = pi / 2 if isinstance(f, atan) else S.One
        return Leading(height if self.scope.decide(coefficient, POSITIVE) else -height)

    def _of_finite_sum(self, total: Total) -> Leading:
        """If the j-th term is of the order X^p(j), and the last is the highest, the sum is o(X^(p(last) + 1))."""
        j = counter()
        inner = self.scope.counting(j, total.last)
        try:
            _, (g, r, p, _) = _Asymptotics(self.X, inner, self.orders).leading(total.term_at(j))
        except UndeterminedError as error:
            raise (error.as_stuck() if j in error.quantity.free_symbols else error) from None
        highest = p.xreplace({j: total.last})
        if j in g.free_symbols | r.free_symbols or not inner.knows(highest - p, NONNEGATIVE):
            raise StuckError(_NO_LIMIT, total)
        return Leading(S.Zero, (g, r, highest + 1, S.Zero))

    def _by_continuity(self, f: Expr) -> Expr:
        """A name, or a sum of names, that is continuous for all arguments from 0 on, at its arguments' limits."""
        calls = f.atoms(Named)
        moving = {a: Dummy(nonnegative=True) for call in calls for a in call.args if self.X in a.free_symbols}
        general = f.xreplace({call: call.func(*(moving.get(a, a) for a in call.args)) for call in calls})
        if self.X in general.free_symbols or any(a.is_integer or not a.free_symbols <= f.free_symbols for a in moving):
            raise StuckError(_NO_LIMIT, f)
        need_continuous(general, list(moving.values()), self.scope.varying(*moving.values()))
        return self.scope.reduce(general, {letter: self.limit(argument) for argument, letter in moving.items()})
