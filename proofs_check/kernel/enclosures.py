"""The value of a side at one point, in a ball that is proved to hold it. No estimate is ever used."""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache

from flint import acb, arb, ctx, fmpq
from sympy import (
    Abs,
    Add,
    Dummy,
    Eq,
    Expr,
    Integral,
    Mul,
    Piecewise,
    Product,
    Rational,
    S,
    Subs,
    Sum,
    Symbol,
    oo,
    sign,
)

from derivations.calculus.named import Named
from numeric.evaluation.point import Point, Value, is_enclosed
from proofs_check.kernel.algebra.normal_form import Field
from proofs_check.kernel.algebra.term_signs import sign_of_ball
from proofs_check.kernel.basis.failures import StuckError, UndeterminedError
from proofs_check.kernel.basis.nodes import Total, counter
from proofs_check.kernel.basis.scope import Scope
from proofs_check.kernel.basis.signs import NEGATIVE, NONNEGATIVE, NONZERO, POSITIVE, ZERO, Sign, declared
from proofs_check.kernel.basis.statements import Theory
from proofs_check.kernel.terms.asymptotics import at_infinity
from proofs_check.kernel.terms.ranges import is_plainly_declared, opened

_MOST_TERMS, _LARGEST_BOX = 120_000, 10_000
_RATIO_TESTS = ((1, S.Half), (2, S.Half), (6, S.Half), (75, Rational(9, 10)))
"""From so many times the first length on, no ratio of two terms is above this."""
_BITS_PER_TERM = 5
_PAST_ZEROS = 32
"""The ratio of two terms is found from this index on, since the first terms may be 0."""


def sign_of_value(value: Value) -> Sign:
    """The signs of the numbers that a rational or a ball may be."""
    if isinstance(value, fmpq):
        return POSITIVE if value > 0 else NEGATIVE if value else ZERO
    return sign_of_ball(acb(value))


class Enclosures:
    """Values at the point to which a scope is narrowed, at the working precision. A failure is a `StuckError`."""

    def __init__(self, scope: Scope) -> None:
        self._point = Point({}, terms=_MOST_TERMS)
        self._point.values = {symbol: self._evaluated(value) for symbol, value in scope.given.items()}
        names = (name for name in scope.proof.theory.basic if name.depth is None)
        self.scope = scope.unfolded(folded=frozenset(names))

    def __call__(self, side: Expr) -> Value:
        """Literally, if that has an error bound. If it has none or a wide one, by way of the rules."""
        literal = None
        if is_enclosed(side):
            with suppress(StuckError):
                literal = self._evaluated(_guarded(side, self.scope.proof.theory))
        if literal is None:
            return self._by_the_rules(side)
        if side.has(Integral) and _is_wide(literal):  # Arb's integral is so at a kink.
            with suppress(StuckError):
                return self._by_the_rules(side)
        return literal

    def _by_the_rules(self, side: Expr) -> Value:
        """It is reduced, and each series that is left is cut off."""
        errors: dict[Symbol, Value] = {}
        return self._evaluated(self._with_finite_sums(self.reduced(side), errors), errors)

    def _evaluated(self, expression: Expr, more: dict[Symbol, Value] | None = None) -> Value:
        """By the ball arithmetic, which refuses whatever it could only estimate."""
        with suppress(ArithmeticError, ValueError, TypeError, NotImplementedError, RecursionError):
            value = self._point(expression, more)
            if isinstance(value, fmpq) or value.is_finite():
                return value
        raise StuckError("{} was not enclosed", expression)

    def reduced(self, side: Expr) -> Expr:
        """A sign that the rules cannot find is read from a ball."""
        while True:
            self.scope.proof.spend(100)
            try:
                return self.scope.reduce(side, self.scope.given)
            except UndeterminedError as error:
                if not error.quantity.free_symbols <= self.scope.given.keys() or error.quantity in self.scope.facts:
                    raise error.as_stuck() from None
                found = sign_of_value(self._evaluated(error.quantity))
                self.scope = self.scope.assuming([(error.quantity, found)])

    def _with_finite_sums(self, node: Expr, errors: dict[Symbol, Value]) -> Expr:
        """A reduced term in SymPy's sums. A new symbol in `errors` stands for a number between -1 and 1."""
        if not isinstance(node, Total):
            return node.func(*(self._with_finite_sums(a, errors) for a in node.args)) if node.has(Total) else node
        if node.last != oo:
            return Sum(self._with_finite_sums(node.term, errors), (node.index, 0, node.last))
        term, indices = _as_one_series(node)
        if node.free_symbols - self.scope.given.keys() or term.has(Total):
            raise StuckError("no bound on the tail of {} was found", node)
        for multiple, ratio in _RATIO_TESTS:
            length = multiple * ctx.prec // _BITS_PER_TERM
            if length ** len(indices) <= _LARGEST_BOX and all(
                self._falls(term, index, length, ratio) for index in indices
            ):
                errors[error := Dummy()] = arb(0, 1)
                return _cut_off(term, indices, length, ratio, error)
        raise StuckError("no bound on the tail of {} was found", node)

    def _falls(self, term: Expr, index: Symbol, length: int, bound: Expr) -> bool:
        """Whether from this index on, each term is the one before times a real ratio of at most this size."""
        scope, field, start = self.scope.strictly, Field(self.scope), min(length, _PAST_ZEROS)
        with suppress(UndeterminedError):
            here, following = (scope.reduce(term, {index: index + start + step}) for step in (0, 1))
            ratio = scope.reduce(field.factored(field.fractions(following / here)[0]))
            later = scope.reduce(ratio, {index: index + length - start})
            is_small = all(scope.knows(bound + side * later, NONNEGATIVE) for side in (1, -1))
            return is_small and field.is_zero(following - ratio * here)
        return False

    def diverges(self, side: Expr) -> bool:
        """Whether the side is a + b S, where b is not 0 and the series or the integral S is shown to diverge."""
        parts = [part for term in Add.make_args(side) for part in Mul.make_args(term)]
        endless = [part for part in parts if isinstance(part, Sum | Integral) and part.limits[-1][-1] == oo]
        with suppress(StuckError, UndeterminedError):
            if len(endless) == 1:
                linear = side.xreplace({endless[0]: (unknown := Dummy())})
                a, b = linear.xreplace({unknown: S.Zero}), linear.diff(unknown)
                if not b.has(unknown) and self(a) is not None and sign_of_value(self(b)) in NONZERO:
                    return _diverges(endless[0], self.scope)
        return False


def _is_wide(value: Value) -> bool:
    """Whether it has lost half of the working precision."""
    return not isinstance(value, fmpq) and value.rel_accuracy_bits() < ctx.prec // 2


def _as_one_series(series: Total) -> tuple[Expr, list[Symbol]]:
    """A series whose term is a multiple of another series, as one term in several indices."""
    index = counter()
    term = series.term_at(index)
    for factor in Mul.make_args(term):
        if isinstance(factor, Total) and factor.last == oo:
            inner, others = _as_one_series(factor)
            return term / factor * inner, [index, *others]
    return term, [index]


def _cut_off(term: Expr, indices: list[Symbol], length: int, ratio: Expr, error: Symbol) -> Expr:
    """The sum over the box of indices up to `length`, and a bound on the rest.

    A term outside is at most ratio^distance times the nearest term on a face of the box. So those that are nearest to
    one such term add up to at most (1 - ratio)^-n times it, for n indices.
    """
    box, faces = [(index, 0, length) for index in indices], []
    for index in indices:
        face, others = Abs(term.xreplace({index: length}), evaluate=False), [side for side in box if side[0] != index]
        faces.append(Sum(face, *others) if others else face)
    return Sum(term, *box) + error * Add(*faces) / (1 - ratio) ** len(indices)


def _diverges(node: Sum | Integral, scope: Scope) -> bool:
    """Its terms do not tend to 0; or they have one sign and are at least a multiple of 1/X. Each by a finite limit."""
    whole = isinstance(node, Sum)
    term, low, _ = opened(node, scope, scope.given, whole)

    def of_one_sign(X: Symbol, far: Scope) -> Expr:
        value = term(X, far.strictly)
        far.need(value, POSITIVE if far.decide(value, POSITIVE) else NEGATIVE, "its terms may change their sign")
        return 1 / (X * value)

    def not_small(X: Symbol, far: Scope) -> Expr:
        value = term(X, far.strictly)
        far.need(value, NONZERO, "its terms may be 0")
        return 1 / value

    for reciprocal in (of_one_sign, not_small) if whole else (of_one_sign,):
        with suppress(StuckError):
            at_infinity(reciprocal, scope, whole)
            return bool(low != -oo)
    return False


def _guarded(node: Expr, theory: Theory) -> Expr:
    """The same, but with no value where a name is out of range, or a bound symbol is outside its assumptions."""
    if not node.has(Named, Sum, Product, Integral, Subs):
        return node
    if isinstance(node, Named):
        call = node.func(*(_guarded(argument, theory) for argument in node.args))
        whole = [a for a, place in zip(node.args, node.generic()[0], strict=True) if place.is_integer]
        guards = (_guard(*condition) for condition in theory.range_of(node))
        return Mul(call, *guards) if all(argument.is_integer for argument in whole) else S.NaN
    if not isinstance(node, Sum | Product | Integral | Subs):
        return node.func(*(_guarded(argument, theory) for argument in node.args))
    is_whole, body = isinstance(node, Sum | Product), _guarded(node.args[0], theory)
    if not all(is_plainly_declared(variable, is_whole) for variable in node.variables):
        return S.NaN
    if isinstance(node, Subs):
        guards = (_guard(variable, declared(variable)) for variable in node.variables)
        return S.NaN if node.has(Named) else Subs(Mul(body, *guards), node.variables, node.point)
    for variable, *ends in node.limits:
        if not is_whole:  # The inside of the interval must be allowed. Its ends may be 0.
            guards = (_guard(sign(end) if end in (oo, -oo) else end, declared(variable) | ZERO) for end in ends)
            body = Mul(*guards) * node.func(body, (variable, *(_guarded(end, theory) for end in ends)))
            continue
        if not (declared(variable) == NONNEGATIVE and ends[0].is_nonnegative):
            body *= _guard(variable, declared(variable))
        body = node.func(body, (variable, *(_guarded(end, theory) for end in ends)))
    return body


@lru_cache(maxsize=1024)
def _guard(quantity: Expr, allowed: Sign) -> Expr:
    """1 if the sign is allowed. The substitution is left standing, so that SymPy cannot assume that it is."""
    x = Dummy(real=True)
    tests = {NEGATIVE: x < 0, ZERO: Eq(x, 0), POSITIVE: x > 0}
    barred = [(S.NaN, test) for own, test in tests.items() if own not in allowed]
    return Subs(Piecewise(*barred, (1, True)), x, quantity) if barred else S.One
