"""A rational normal form. Each part that is not rational becomes a variable, and FLINT does the algebra.

Only true relations between the parts are used, and none brings in a denominator that could vanish.
So a zero numerator proves an identity wherever the expression has a value. Any other proves nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from math import lcm
from operator import add, mul
from typing import Any, TypeVar

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx
from sympy import Add, Expr, I, Mul, Rational, S, cos, exp, gamma, log, sin

from numeric.evaluation.constants import Constant
from proofs_check.kernel.algebra.fractions import Fraction, constant_term, terms_of, used
from proofs_check.kernel.basis.failures import NoValueError, StuckError
from proofs_check.kernel.basis.nodes import Total, is_constant
from proofs_check.kernel.basis.scope import Scope
from proofs_check.kernel.basis.signs import NEGATIVE, NONZERO, POSITIVE, REAL

_Result = TypeVar("_Result")

_HIGHEST_POWER = 2_000
_HIGHEST_MULTIPLE = 120
_FURTHEST_SHIFT = 64
_FIRST_VARIABLES, _MOST_VARIABLES = 12, 96
_LONGEST_FACTORED = 120  # In bits.


@dataclass(frozen=True)
class Variable:
    """What one of the ring's variables stands for."""

    meaning: Expr
    exponent: Fraction | None = None
    """It is the exponential of this."""
    argument: Fraction | None = None
    """It is the logarithm of this."""


class _RestartError(Exception):
    """The ring is too small, or a variable too coarse, as exp(x) is for exp(x/2). Conversion starts again."""


class Field:
    """One field of rational functions, whose variables are handed out as expressions are converted.

    >>> Field(anywhere).is_zero(sin(x) ** 2 - (1 - cos(2 * x)) / 2)
    True
    >>> Field(anywhere).is_zero(sqrt(x**2 - 2 * x * y + y**2) - (x - y))
    False
    """

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.unsettled: list[Expr] = []
        """Quantities whose signs, had they been known, would have allowed more relations."""
        self._denominators: dict[Expr, int] = {}
        self._shifts: dict[Expr, int] = {}
        self._room = _FIRST_VARIABLES  # FLINT is much faster in few variables.
        self._start()

    def _start(self) -> None:
        """With no variables."""
        self.ring = fmpq_mpoly_ctx.get(("v", self._room), "lex")
        self.one = self.ring.constant(1)
        self.variables: dict[int, Variable] = {}
        self.relations: list[tuple[int, fmpq_mpoly]] = []
        """Polynomials that are 0, each with the variable that it makes algebraic."""
        self._places: dict[Any, int] = {}
        self._known: dict[Expr, Fraction] = {}

    # There and back.

    def compute(self, calculation: Callable[[], _Result]) -> _Result:
        """The result of a calculation that calls `convert`. Fractions from different calculations must not be mixed."""
        while True:
            self.scope.proof.spend(0)
            try:
                return calculation()
            except _RestartError:
                self._start()

    def fractions(self, *expressions: Expr) -> list[Fraction]:
        """Reduced terms, as elements of the field."""
        return self.compute(lambda: list(map(self.convert, expressions)))

    def is_zero(self, expression: Expr) -> bool:
        """Whether it is shown to be 0."""
        return bool(self.fractions(expression)[0].top.is_zero())

    def expression(self, polynomial: fmpq_mpoly) -> Expr:
        """What a polynomial stands for."""
        places = used(polynomial)
        return Add(
            *(
                Mul(Rational(int(c.p), int(c.q)), *(self.variables[p].meaning ** int(powers[p]) for p in places))
                for powers, c in polynomial.terms()
            )
        )

    def quotient(self, fraction: Fraction) -> Expr:
        """What a fraction stands for."""
        return self.expression(fraction.top) / self.expression(fraction.bottom)

    def factored(self, fraction: Fraction) -> Expr:
        """The same, as a product."""
        constant, factors = fraction.factors()
        return Rational(int(constant.p), int(constant.q)) * Mul(*(self.expression(f) ** power for f, power in factors))

    def related(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> Fraction:
        """A quotient, modulo the relations."""
        for _, relation in reversed(self.relations):
            top, bottom = top % relation, bottom % relation
        return Fraction.of(top, bottom)

    def convert(self, node: Expr) -> Fraction:
        """One term, within a calculation."""
        if (found := self._known.get(node)) is None:
            found = self._by_kind(node)
            found = self._known[node] = self.related(found.top, found.bottom) if self.relations else found
        return found

    def _by_kind(self, node: Expr) -> Fraction:
        """Of a kind that has no rule, all that is used is that equal arguments give equal values."""
        if node.is_Rational:
            return Fraction(self.ring.constant(fmpq(node.p, node.q)))
        if node.is_Add or node.is_Mul:
            return reduce(add if node.is_Add else mul, map(self.convert, node.args))
        if isinstance(node, Constant):
            return self._of_constant(node)
        if node == I:
            return self._root(I, Fraction(-self.one))
        if node == S.Exp1 or isinstance(node, exp):
            return self.exponential(self.convert(node.as_base_exp()[1]))
        if isinstance(node, sin | cos):  # By Euler's formula.
            turn = self.convert(I) * self.convert(node.args[0])
            forth, back = self.exponential(turn), self.exponential(-turn)
            return (forth + back if isinstance(node, cos) else (back - forth) * self.convert(I)) / 2
        base, exponent = node.as_base_exp()
        if isinstance(base, gamma) and exponent.is_Integer:
            return self._reciprocal_gamma(self.convert(base.args[0])) ** -int(exponent)
        if isinstance(node, log):
            return self.logarithm(self.convert(node.args[0]))
        if node.is_Pow and (power := self._power(*node.args)) is not None:
            return power
        if node.is_Atom or isinstance(node, Total):
            return self._variable(Variable(node))
        key = node.func, *(str(self.convert(a)) if isinstance(a, Expr) else a for a in node.args)
        return self._variable(Variable(node), key)

    def _of_constant(self, constant: Constant) -> Fraction:
        """The relations of an elementary constant are used. Any other is a variable."""
        if isinstance(constant.expression, Add | Mul | exp | log | sin | cos | gamma) or constant.expression.is_Pow:
            return self.convert(constant.expression)
        return self._variable(Variable(constant))

    def _variable(self, variable: Variable, key: Any = None) -> Fraction:
        """The variable for this key. A later one ranks higher, so that a root's power leads its relation."""
        key = key or variable.meaning
        if key not in self._places:
            if len(self._places) == _MOST_VARIABLES:
                raise StuckError(f"it has more than {_MOST_VARIABLES} independent parts")
            if len(self._places) == self._room:
                self._room *= 2
                raise _RestartError
            place = self._places[key] = self.ring.nvars() - 1 - len(self._places)
            self.variables[place] = variable
        return Fraction(self.ring.gen(self._places[key]))

    def _root(self, meaning: Expr, power: Fraction, order: int = 2, exponent: Fraction | None = None) -> Fraction:
        """A variable whose `order`-th power is a known polynomial."""
        is_new, root = meaning not in self._places, self._variable(Variable(meaning, exponent))
        if is_new:
            self.relations.append((self._places[meaning], root.top**order - power.top))
        return root

    # Powers and logarithms.

    def _power(self, base: Expr, exponent: Expr) -> Fraction | None:
        """b^e = exp(e log b). None if b may be 0 and that matters."""
        below, above = self.convert(base), self.convert(exponent)
        if (constant := above.constant) is not None and constant.q == 1:
            return below ** int(constant.p) if abs(constant) <= _HIGHEST_POWER else None
        terms = [self.expression(term) for term in terms_of(above.top)]
        is_whole = above.bottom.is_one() and all(term.is_integer for term in terms)
        # A base may be 0 only if the power splits into powers of it that all have a value there.
        may_vanish = constant is not None or (is_whole and all(term.is_nonnegative for term in terms))
        if below.top.is_zero() or not (may_vanish or self.scope.knows(base, NONZERO)):
            self.unsettled.append(base)
            return None
        return self.exponential(above * (self._some_logarithm(below) if is_whole else self.logarithm(below)))

    def _by_sign(self, fraction: Fraction) -> tuple[list[tuple[fmpq_mpoly, int]], Fraction]:
        """Its factors that are known to be positive, with their powers, and the rest."""
        constant, factors = fraction.factors()
        positive = [(self.one * prime, power) for prime, power in _primes(abs(constant))]
        rest = Fraction(self.one if constant > 0 else -self.one)
        for factor, power in factors:
            found = self.scope.sign(self.expression(factor))
            if found == POSITIVE:
                positive.append((factor, power))
            elif found == NEGATIVE:
                positive.append((-factor, power))
                rest *= (-1) ** (power % 2)
            else:
                rest *= Fraction(factor) ** power
        return positive, rest

    def logarithm(self, fraction: Fraction) -> Fraction:
        """The principal one. log(p z) = log(p) + log(z) if p is positive, whatever z is."""
        if fraction.top.is_zero():
            raise NoValueError("it takes the logarithm of zero")
        factors, rest = self._by_sign(fraction)
        self.unsettled += [self.expression(factor) for factor, _ in rest.factors()[1]]
        return self._logarithms(factors) + self._log_variable(rest)

    def _some_logarithm(self, fraction: Fraction) -> Fraction:
        """One that is right up to a multiple of 2 pi i, which a whole exponent does not notice."""
        factors, rest = self._by_sign(fraction)
        unit, others = rest.factors()
        return self._logarithms([*factors, *others, (self.ring.constant(unit), 1)])

    def _logarithms(self, factors: Iterable[tuple[fmpq_mpoly, int]]) -> Fraction:
        """The sum of each factor's logarithm times its power."""
        return sum((self._log_variable(Fraction(factor)) * power for factor, power in factors), Fraction(self.one - 1))

    def _log_variable(self, argument: Fraction) -> Fraction:
        """log(1) = 0, and log(exp(x)) = x for real x. Any other logarithm is a variable."""
        if argument.constant == 1:
            return Fraction(self.one - 1)
        exponent = None if argument.place is None else self.variables[argument.place].exponent
        if exponent is not None and self.scope.knows(self.quotient(exponent), REAL):
            return exponent
        meaning = log(self.quotient(argument), evaluate=False)
        if argument.constant is None and is_constant(meaning):
            meaning = Constant(meaning)
        return self._variable(Variable(meaning, argument=argument))

    # Exponentials.

    def exponential(self, exponent: Fraction) -> Fraction:
        """exp(a + b) = exp(a) exp(b), so there is one variable for each monomial of an exponent."""
        exponent = self._without_roots_below(self.related(exponent.top, exponent.bottom))
        quotient, remainder = divmod(exponent.top, exponent.bottom)
        parts = [(term, self.one) for term in terms_of(quotient)]
        parts += [(term, exponent.bottom) for term in terms_of(remainder)]
        factors = (self._of_monomial(Fraction.of(t / t.coeffs()[0], below), t.coeffs()[0]) for t, below in parts)
        return reduce(mul, factors, Fraction(self.one))

    def _without_roots_below(self, fraction: Fraction) -> Fraction:
        """Multiply above and below by a conjugate, provided that the new denominator cannot vanish."""
        for place, relation in reversed(self.relations):
            if place in used(fraction.bottom) and relation.degrees()[place] == 2:
                conjugate = Fraction(fraction.bottom).at(place, -self.ring.gen(place)).top
                if self.scope.knows(self.expression(self.related(fraction.bottom * conjugate, self.one).top), NONZERO):
                    fraction = self.related(fraction.top * conjugate, fraction.bottom * conjugate)
        return fraction

    def _of_monomial(self, monomial: Fraction, multiple: fmpq) -> Fraction:
        """exp(multiple * monomial), as a whole power of the variable exp(monomial / q)."""
        meaning = self.quotient(monomial)
        q = self._denominators.setdefault(meaning, int(multiple.q))
        if q % multiple.q:
            self._denominators[meaning] = lcm(q, int(multiple.q))
            raise _RestartError
        power = int((multiple * q).p)
        logs = [self.variables[p] for p in used(monomial.top) if self.variables[p].argument is not None]
        if abs(power) > (_HIGHEST_POWER if logs else _HIGHEST_MULTIPLE):
            whole = Variable(exp(meaning * Rational(abs(power), q), evaluate=False), monomial * abs(power) / q)
            return self._variable(whole) ** (1 if power > 0 else -1)
        if len(logs) == 1 and logs[0].argument is not None:
            return self._of_base(logs[0].argument, meaning / logs[0].meaning / q, monomial / q, power)
        if I in Mul.make_args(meaning):
            angle, unit = meaning / I / q, self.convert(I)
            cosine = self._variable(Variable(cos(angle, evaluate=False)))
            sine = self._root(sin(angle, evaluate=False), Fraction(self.one) - cosine**2)
            return (cosine + unit * sine * (1 if power > 0 else -1)) ** abs(power)
        return self._variable(Variable(exp(meaning / q), monomial / q)) ** power

    def _of_base(self, base: Fraction, step: Expr, exponent: Fraction, power: int) -> Fraction:
        """A whole power of base^step, where exp(exponent) is base^step."""
        written = self.quotient(base)
        meaning = written**step
        if step.is_Rational and step.p == 1 < step.q and base.bottom.is_one():
            whole, part = divmod(power, int(step.q))
            return base**whole * self._root(meaning, base, step.q, exponent) ** part
        if step == 1:
            return base**power
        if base.constant == -1 and step.is_integer:
            return self._root(meaning, Fraction(self.one)) ** (power % 2)
        return self._variable(Variable(meaning, exponent), ("power", written, step)) ** power

    def _reciprocal_gamma(self, argument: Fraction) -> Fraction:
        """1/gamma(z) = z/gamma(z + 1) holds for every z, so arguments are raised to the highest that occurs."""
        offset = constant_term(argument.top // argument.bottom)
        shift = int(offset.floor()) if abs(offset) < _FURTHEST_SHIFT else 0
        base = self.quotient(argument - shift)
        highest = self._shifts.setdefault(base, shift)
        if shift > highest:
            self._shifts[base] = shift
            raise _RestartError
        variable = self._variable(Variable(1 / gamma(base + highest)), ("gamma", base))
        if argument.constant is not None and argument.constant.q <= 2:  # SymPy knows these.
            return self.convert(1 / gamma(base + shift))
        for step in range(highest - shift):
            variable *= argument + step
        return variable


def _primes(number: fmpq) -> list[tuple[Any, int]]:
    """Its prime factors with their powers. A long integer is left whole: factoring it could take for ever."""

    def split(whole: Any) -> Any:
        return whole.factor() if whole.bit_length() < _LONGEST_FACTORED else [(whole, 1)]

    pairs = ((number.p, 1), (number.q, -1))
    return [(prime, sign * int(power)) for whole, sign in pairs for prime, power in split(whole)]
