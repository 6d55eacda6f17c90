"""A rational normal form for expressions with exponentials, square roots and symbolic powers.

Each such part becomes a variable of a field of rational functions, and FLINT does the algebra.
The only relations used are true ones (exp(a + b) = exp(a) exp(b), sqrt(p)^2 = p, and
(a b)^n = a^n b^n for integer n), so a zero numerator proves an identity wherever the expression
is defined. A nonzero numerator proves nothing: a refutation needs a counterexample.
"""

from __future__ import annotations

from collections.abc import Hashable
from functools import reduce
from itertools import repeat
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx
from sympy import Expr, S, Symbol, binomial, exp, expand, expand_func
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from derivations.calculus.named import Named

_VARIABLES = 64
_RING = fmpq_mpoly_ctx.get(("v", _VARIABLES), "lex")
_ONE = _RING.constant(1)
_HIGHEST_POWER = 400


class Fraction(NamedTuple):
    top: fmpq_mpoly
    bottom: fmpq_mpoly = _ONE


def _reduced(top: fmpq_mpoly, bottom: fmpq_mpoly) -> Fraction:
    if bottom.is_zero():
        raise ZeroDivisionError("the expression divides by zero")
    common = top.gcd(bottom) * bottom.leading_coefficient()
    return Fraction(top / common, bottom / common)


def _sum(a: Fraction, b: Fraction) -> Fraction:
    common = a.bottom.gcd(b.bottom)
    return _reduced(a.top * (b.bottom / common) + b.top * (a.bottom / common), a.bottom * (b.bottom / common))


def _product(a: Fraction, b: Fraction) -> Fraction:
    return _reduced(a.top * b.top, a.bottom * b.bottom)


def _power(base: Fraction, exponent: int) -> Fraction:
    top, bottom = base if exponent >= 0 else _reduced(base.bottom, base.top)
    return Fraction(top ** abs(exponent), bottom ** abs(exponent))


def _substituted(polynomial: fmpq_mpoly, variable: fmpq_mpoly, value: fmpq_mpoly) -> fmpq_mpoly:
    return polynomial.compose(*(value if v == variable else v for v in _RING.gens()))


class Field:
    """One field, whose variables are handed out as expressions are converted."""

    def __init__(self) -> None:
        self._variables: dict[Hashable, fmpq_mpoly] = {}
        self._relations: list[tuple[fmpq_mpoly, fmpq_mpoly]] = []
        self._positive: list[fmpq_mpoly] = []
        self._exponents: list[tuple[fmpq_mpoly, Fraction]] = []
        self._known: dict[Expr, Fraction] = {}

    def is_zero(self, expression: Expr) -> bool:
        return self.convert(expression).top.is_zero()

    def is_positive(self, expression: Expr) -> bool:
        """True if no coefficient has the wrong sign, once each exp(h), h > 0, is 1 + h + h^2/2 + a positive rest."""
        parts = list(self.convert(expression))
        for variable, (top, bottom) in self._exponents:
            if bottom.is_one() and self._sign(top) > 0:
                taylor = 1 + top + top * top / 2 + variable
                parts = [_substituted(part, variable, taylor) for part in parts]
        return self._sign(parts[0]) * self._sign(parts[1]) > 0

    def convert(self, expression: Expr) -> Fraction:
        if expression not in self._known:
            top, bottom = self._convert(expression)
            for _, relation in reversed(self._relations):
                top, bottom = top % relation, bottom % relation
            self._known[expression] = _reduced(top, bottom)
        return self._known[expression]

    def _convert(self, node: Expr) -> Fraction:
        if node.is_Rational:
            return Fraction(_RING.constant(fmpq(node.p, node.q)))
        if node in (S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity) or node.is_Float:
            raise ValueError(f"{node} has no place in an exact identity")
        if node.is_Add or node.is_Mul:
            return reduce(_sum if node.is_Add else _product, map(self.convert, node.args))
        if isinstance(node, HyperbolicFunction):
            return self.convert(node.rewrite(exp))
        if isinstance(node, binomial) and node.args[1].is_Integer:
            return self.convert(expand_func(node))
        base, exponent = node.as_base_exp()
        if base == S.Exp1:
            return self._exponential(self.convert(exponent))
        if node.is_Pow and exponent.is_Integer:
            return _power(self.convert(base), int(exponent))
        if node.is_Pow and exponent.is_Rational and exponent.q == 2 and (root := self._root(self.convert(base))):
            return _power(root, exponent.p)
        if node.is_Pow and exponent.is_integer and (power := self._symbolic_power(self.convert(base), exponent)):
            return power
        key = (node.func, *map(expand, node.args)) if isinstance(node, Named | binomial) else node
        return Fraction(self._variable(key, positive=isinstance(node, Symbol) and bool(node.is_positive)))

    def _variable(self, key: Hashable, positive: bool = False, square: fmpq_mpoly | None = None) -> fmpq_mpoly:
        """Later variables rank higher, so that a root's square is the leading term of its relation."""
        if key not in self._variables:
            if len(self._variables) == _VARIABLES:
                raise ValueError(f"the expression has more than {_VARIABLES} independent parts")
            variable = self._variables[key] = _RING.gen(_VARIABLES - 1 - len(self._variables))
            if positive:
                self._positive.append(variable)
            if square is not None:
                self._relations.append((variable, variable**2 - square))
        return self._variables[key]

    def _sign(self, polynomial: fmpq_mpoly) -> int:
        """1 or -1 if all its variables are positive and all its coefficients agree; otherwise 0."""
        used = (v for v, degree in zip(_RING.gens(), polynomial.degrees(), strict=True) if degree > 0)
        signs = {1 if coefficient > 0 else -1 for coefficient in polynomial.coeffs()}
        return signs.pop() if len(signs) == 1 and all(v in self._positive for v in used) else 0

    def _exponential(self, exponent: Fraction) -> Fraction:
        """One variable for each monomial of the exponent, once its denominator is free of roots."""
        top, bottom = exponent
        for root, relation in reversed(self._relations):
            conjugate = _substituted(bottom, root, -root)
            top, bottom = _reduced(top * conjugate % relation, bottom * conjugate % relation)
        quotient, remainder = divmod(top, bottom)
        result = Fraction(_ONE)
        for (powers, coefficient), below in [
            *zip(quotient.terms(), repeat(_ONE)),
            *zip(remainder.terms(), repeat(bottom)),
        ]:
            half = _reduced(_RING.term(fmpq(1, 2), powers), below)
            whole = int(2 * coefficient) if abs(coefficient) < _HIGHEST_POWER else 0
            for multiple, power in ((fmpq(1), whole), (abs(2 * coefficient - whole), 1 if coefficient > 0 else -1)):
                if multiple and power:
                    part = Fraction(half.top * multiple, half.bottom)
                    key = "exp", str(part)
                    if key not in self._variables:
                        self._exponents.append((self._variable(key, positive=True), part))
                    result = _product(result, _power(Fraction(self._variables[key]), power))
        return result

    def _root(self, square: Fraction) -> Fraction | None:
        """A factor comes out of the root only if it is known to be positive."""
        constant, factors = _factored(square)
        result, rest = Fraction(_ONE), _RING.constant(-1 if constant < 0 else 1)
        for factor, power in [*_primes(abs(constant)), *factors]:
            if self._sign(factor) > 0:
                result = _product(result, _power(Fraction(factor), power // 2))
                if power % 2:
                    result = _product(result, Fraction(self._variable(("sqrt", str(factor)), True, factor)))
            elif power > 0:
                rest *= factor**power
            else:
                return None
        if not constant:
            return Fraction(_ONE - 1)
        return result if rest.is_one() else _product(result, Fraction(self._variable(("sqrt", str(rest)), False, rest)))

    def _symbolic_power(self, base: Fraction, exponent: Expr) -> Fraction | None:
        terms = expand(exponent).as_coefficients_dict()
        constant, factors = _factored(base)
        if not constant or not all(m.is_integer and c.is_Integer and abs(c) < _HIGHEST_POWER for m, c in terms.items()):
            return None
        result = _power(base, int(terms.pop(S.One, 0)))
        for monomial, multiple in terms.items():
            if constant < 0 and multiple % 2:
                result = _product(result, Fraction(self._variable(("sign", monomial), square=_ONE)))
            for factor, power in [*_primes(abs(constant)), *factors]:
                variable = self._variable(("power", str(factor), monomial))
                result = _product(result, _power(Fraction(variable), power * int(multiple)))
        return result


def _factored(fraction: Fraction) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
    (above, upper), (below, lower) = fraction.top.factor(), fraction.bottom.factor()
    return above / below, [*((f, int(power)) for f, power in upper), *((f, -int(power)) for f, power in lower)]


def _primes(number: fmpq) -> list[tuple[fmpq_mpoly, int]]:
    """A long integer is left whole: factoring it could take for ever."""

    def split(whole: Any) -> Any:
        return whole.factor() if whole.bit_length() < 120 else [(whole, 1)]

    pairs = ((number.p, 1), (number.q, -1)) if number else ()
    return [(_RING.constant(prime), sign * int(power)) for whole, sign in pairs for prime, power in split(whole)]
