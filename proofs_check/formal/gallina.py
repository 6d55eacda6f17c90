"""A SymPy formula in Coq's language, with the conditions under which it has a meaning.

Coq gives a value to x / 0, to 2 - 3 among the naturals, and to a series that diverges. So wherever one of these
could arise, the writer notes what rules it out, and the theorem has to prove that as well.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from enum import IntEnum
from typing import Any

import sympy
from sympy import Add, And, Basic, Dummy, Expr, Integral, Lambda, Le, Mul, Not, Piecewise, Pow, Rel, S, Sum, Symbol, oo

from derivations.stage1 import first_passage, periods
from derivations.stage2 import closed_form, modified
from derivations.symbols import T, theta
from numeric.errors import InputError, quoted
from proofs_check.paper import notation
from proofs_check.paper.formulas import plain


class Typed(Expr):
    """An operation as a user typed it. SymPy knows no rule for it, so nothing in it cancels."""

    is_commutative = True
    is_number = False


Plus, Minus, Times, Over, Power, Least, Greatest = (
    type(name, (Typed,), {}) for name in ("Plus", "Minus", "Times", "Over", "Power", "Least", "Greatest")
)
"""Minus is a negative, and Over a divisor among the factors of Times."""

_CONSTANTS: dict[Expr, str] = {
    **{
        getattr(notation, name): name
        for name in ("alpha1", "alpha2", "delta", "p", "g_hat", "h_hat", "r_hat", "z_hat", "i_hat", "c1", "c2")
    },
    first_passage.balanced_delta(theta): "balanced_delta",
    closed_form.busy_period(): "busy_period",
    closed_form.stage2_transform(): "stage2",
    S.Exp1: "(exp 1)",
}

FUNCTIONS: dict[Any, tuple[str, str]] = {
    **{getattr(notation, name): (name, "n") for name in ("PM", "PN", "PL", "r_m", "z_n", "i_l", "xi", "beta")},
    **{getattr(sympy, name): (name, "r") for name in ("exp", "sinh", "cosh", "tanh")},
    sympy.log: ("ln", "r"),
    sympy.Abs: ("Rabs", "r"),
    Least: ("Rmin", "rr"),
    Greatest: ("Rmax", "rr"),
    sympy.binomial: ("choose", "nn"),
    sympy.factorial: ("factorial", "n"),
    notation.g: ("g", "rs"),
    notation.h: ("h", "rs"),
    notation.Y: ("Y", "nn"),
    notation.X: ("X", "nn"),
    notation.nested: ("nested", "nnn"),
    notation.phi: ("phi", "nnn"),
    first_passage.cycle_outdates: ("outdates", "s"),
    first_passage.cycle_empties: ("empties", "s"),
    periods.residual_weight: ("residual_weight", "ns"),
    periods.busy_weight: ("busy_weight", "ns"),
    periods.idle_weight: ("idle_weight", "ns"),
    modified.remaining: ("remaining", "nn"),
    modified.modified_transform: ("modified", "n"),
}
"""Each function's name in Coq, and its arguments: n a natural, r a real, and s a transform's, theta or 0."""


def at_most(low: Expr, high: Expr) -> Basic:
    """An inequality that SymPy's assumptions do not decide behind Coq's back."""
    return Le(low, high, evaluate=False)


_DOMAINS: dict[Any, Callable[..., list[Basic]]] = {
    sympy.log: lambda x: [Rel(0, x, "<", evaluate=False)],
    notation.g: lambda x, _: [] if x == T else [at_most(0, x), at_most(x, T)],
    notation.h: lambda x, _: [] if x == T else [at_most(0, x), at_most(x, T)],
    notation.X: lambda d, _: [at_most(1, d)],
    notation.phi: lambda _, i, k: [at_most(1, i), at_most(i, k + 1)],
}


class UntranslatableError(InputError):
    """The formula has a part that Model.v has no word for."""

    def __init__(self, part: Basic, why: str = "is not in the Coq model") -> None:
        super().__init__(f"Coq cannot be told this formula: {quoted(plain(part))} {why}")


class _Level(IntEnum):
    """How tightly a term binds."""

    SUM = 0
    PRODUCT = 1
    POWER = 2
    CALL = 3
    ATOM = 4


def branches(cases: Piecewise) -> Iterator[tuple[Expr, Basic]]:
    """Each value with its condition. That of `otherwise` is spelled out."""
    for place, (value, when) in enumerate(cases.args):
        yield value, And(*(Not(earlier.cond) for earlier in cases.args[:place])) if when == S.true else when


class Writer:
    """Writes formulas, and keeps what they need in order to have a meaning.

    >>> from proofs_check.paper.formulas import parse
    >>> writer = Writer()
    >>> writer.real(parse("p^(n - 1) / (1 - p)"))
    'p ^ (n - 1) / (1 - p)'
    >>> list(writer.needs)
    ['(1 <= n)%nat', '1 - p <> 0']
    """

    def __init__(self) -> None:
        self.needs: dict[str, set[Symbol]] = {}
        """Each condition, with the symbols that are free in it."""

    def real(self, formula: Expr, at_least: _Level = _Level.SUM) -> str:
        text, level = self._real(S(formula))
        return text if level >= at_least else f"({text})"

    def argument(self, formula: Expr) -> str:
        return self.real(formula, _Level.ATOM)

    def natural(self, index: Expr) -> str:
        """An index, as its positive terms less its negative ones."""
        text = self._natural(index)
        return f"({text})" if " " in text else text

    def relation(self, relation: Basic) -> str:
        if isinstance(relation, And):
            return "(" + r" /\ ".join(map(self.relation, relation.args)) + ")"
        if relation.rel_op in (">", ">="):
            relation = relation.reversed
        sign = {"==": "=", "!=": "<>"}.get(relation.rel_op, relation.rel_op)
        if all(side.is_integer for side in relation.args):
            return f"({self._natural(relation.lhs)} {sign} {self._natural(relation.rhs)})%nat"
        return f"{self.real(relation.lhs)} {sign} {self.real(relation.rhs)}"

    def _need(self, text: str, *about: Basic) -> None:
        self.needs[text] = {symbol for part in about for symbol in part.free_symbols}

    def _require(self, *relations: Basic) -> None:
        for relation in relations:
            if not all(side.is_Rational for side in relation.args) or not relation.func(*relation.args):
                self._need(self.relation(relation), relation)

    def _natural(self, index: Expr) -> str:
        plus, minus = _by_sign(index)

        def written(term: Expr) -> str:
            count, letter = term.as_coeff_Mul()
            if not count.is_Integer or not (letter == 1 or (letter.is_Symbol and letter.is_integer)):
                raise UntranslatableError(index, "is not a whole multiple or sum of indices")
            return " * ".join(str(part) for part in (count, letter) if part != 1) or "1"

        text = " - ".join([" + ".join(map(written, plus)) or "0", *map(written, minus)])
        if minus:
            self._require(at_most(Add(*minus), Add(*plus)))
        return text

    def _real(self, formula: Expr) -> tuple[str, _Level]:
        if formula in _CONSTANTS:
            return _CONSTANTS[formula], _Level.ATOM
        if formula.is_Symbol:
            return (f"INR {formula}", _Level.CALL) if formula.is_integer else (str(formula), _Level.ATOM)
        if formula.is_Integer and formula >= 0:
            return str(formula), _Level.ATOM
        if formula.func in (Plus, Minus, Times, Power):
            return self._typed(formula)
        if formula.is_Add or formula.as_coeff_Mul()[0].is_negative:
            plus, minus = ([self.real(term, _Level.PRODUCT) for term in terms] for terms in _by_sign(formula))
            return " - ".join([" + ".join(plus), *minus]).strip(), _Level.SUM
        if formula.is_Mul or formula.is_Rational or _is_reciprocal(formula):
            return self._product(formula), _Level.PRODUCT
        if formula.is_Pow:
            return self._power(*formula.args)
        if formula.func in FUNCTIONS:
            return self._call(formula), _Level.CALL
        if isinstance(formula, Piecewise):
            return self._by_cases(formula), _Level.ATOM
        if isinstance(formula, Sum):
            return self._sum(formula.function, *formula.limits), _Level.CALL
        if isinstance(formula, Integral):
            return self._integral(formula), _Level.CALL
        if isinstance(formula, Lambda):
            return self._function(formula.variables[0], lambda inner: inner.real(formula.expr)), _Level.ATOM
        raise UntranslatableError(formula)

    def _typed(self, operation: Expr) -> tuple[str, _Level]:
        first, *others = operation.args
        if operation.func is Minus:
            return f"- {self.real(first, _Level.POWER)}", _Level.SUM
        if operation.func is Power:
            (exponent,) = others
            if not isinstance(exponent, Typed) and exponent != 0 and _is_reciprocal(Pow(Dummy(), exponent)):
                self._nonzero(first)
                return f"1 / {self.real(Power(first, -exponent), _Level.POWER)}", _Level.PRODUCT
            return self._power(first, exponent)
        is_sum = operation.func is Plus
        signs, inverse, level = ("+-", Minus, _Level.SUM) if is_sum else ("*/", Over, _Level.PRODUCT)
        text = self.real(first, level)
        for operand in others:
            sign, operand = (signs[1], operand.args[0]) if operand.func is inverse else (signs[0], operand)
            text += f" {sign} {self.real(operand, _Level(level + 1))}"
            if sign == "/":
                self._nonzero(operand)
        return text, level

    def _nonzero(self, divisor: Expr) -> None:
        if not divisor.is_Rational or divisor == 0:
            self._need(f"{self.real(divisor)} <> 0", divisor)

    def _product(self, product: Expr) -> str:
        number, rest = product.as_coeff_Mul(rational=True)
        factors = sorted(Mul.make_args(rest), key=sympy.default_sort_key)
        above = [S(number.p), *(factor for factor in factors if not _is_reciprocal(factor))]
        roots = [factor for factor in above if factor.is_Pow and factor.exp == S.Half and factor.base.is_positive]
        if len(roots) > 1:  # SymPy splits the root of a product of positive factors, which the paper does not.
            above = [factor for factor in above if factor not in roots]
            above.append(Pow(Mul(*(root.base for root in roots)), S.Half, evaluate=False))
        below = [S(number.q), *(factor.base**-factor.exp for factor in factors if _is_reciprocal(factor))]
        top, bottom = ([self.real(part, _Level.POWER) for part in side if part != 1] for side in (above, below))
        for base in (factor.base for factor in factors if _is_reciprocal(factor)):
            self._nonzero(base)
        divisor = f"({' * '.join(bottom)})" if len(bottom) > 1 else "".join(bottom)
        return " / ".join(filter(None, (" * ".join(top) or "1", divisor)))

    def _power(self, base: Expr, exponent: Expr) -> tuple[str, _Level]:
        if exponent == S.Half:
            self._need(f"0 <= {self.real(base)}", base)
            return f"sqrt {self.argument(base)}", _Level.CALL
        if exponent.is_integer:
            return f"{self.real(base, _Level.CALL)} ^ {self.natural(exponent)}", _Level.POWER
        self._need(f"0 < {self.real(base)}", base)
        return f"Rpower {self.argument(base)} {self.argument(exponent)}", _Level.CALL

    def _call(self, call: Expr) -> str:
        name, kinds = FUNCTIONS[call.func]
        arguments = list(zip(kinds, call.args, strict=True))
        self._require(*(at_most(0, value) for kind, value in arguments if kind == "s" and value not in (theta, 0)))
        self._require(*(_DOMAINS[call.func](*call.args) if call.func in _DOMAINS else ()))
        written = [self.natural(value) if kind == "n" else self.argument(value) for kind, value in arguments]
        return " ".join([name, *(reversed(written) if kinds == "ns" else written)])  # A weight takes theta first.

    def _function(self, letter: Symbol, body: Callable[[Writer], str], within: Iterable[Basic] = ()) -> str:
        """The function `fun letter => body`. What the body needs must hold wherever the letter is `within` range."""
        inner, within = Writer(), list(within)
        text, given = body(inner), list(map(self.relation, within))
        for need, symbols in inner.needs.items():
            if need in given:
                continue
            if letter in symbols:
                need = f"(forall {letter} : {sort(letter)}, {' -> '.join([*given, need])})"
                symbols = symbols.union(*(limit.free_symbols for limit in within)) - {letter}
            self.needs[need] = symbols
        return f"(fun {letter} => {text})"

    def _sum(self, term: Expr, *limits: tuple[Symbol, Expr, Expr]) -> str:
        *inside, (index, low, high) = limits  # SymPy lists the outermost sum last.
        within = []
        if low != 0:  # A natural is at least 0 anyway.
            within.append(at_most(low, index))
        if high != oo:
            within.append(Rel(index, high + 1, "<", evaluate=False))
        terms = self._function(index, lambda inner: inner._sum(term, *inside) if inside else inner.real(term), within)
        if high == oo:
            terms = terms if low == 0 else f"(from {self.natural(low)} {terms})"
            self._need(f"ex_series {terms}", Sum(term, *limits))
            return f"Series {terms}"
        if low == 0:
            return f"sum {self.natural(high + 1)} {terms}"
        self._require(at_most(low, high + 1))
        return f"sum_from {self.natural(low)} {self.natural(high + 1)} {terms}"

    def _integral(self, integral: Integral) -> str:
        ((letter, low, high),) = integral.limits
        self._require(at_most(low, high))
        within = [at_most(low, letter), at_most(letter, high)]
        integrand = self._function(letter, lambda inner: inner.real(integral.function), within)
        text = f"RInt {integrand} {self.argument(low)} {self.argument(high)}"
        self._need(f"ex_{text}", integral)
        return text

    def _by_cases(self, cases: Piecewise) -> str:
        """Cases inside a sum. They are cases of an index, and some case must apply."""
        tests, values = [], []
        for value, when in branches(cases):
            inner = Writer()
            values.append(inner.real(value))
            tests.append(self.relation(when))
            self.needs |= {f"({tests[-1]} -> {need})": about | when.free_symbols for need, about in inner.needs.items()}
        self._need("(" + r" \/ ".join(tests) + ")", *(when for _, when in cases.args))
        decided = [test.replace("= ", "=? ").replace("< ", "<? ") for test in tests]
        earlier = (f"if {test} then {value} else " for test, value in zip(decided[:-1], values[:-1], strict=True))
        return f"({''.join(earlier)}{values[-1]})"


def sort(symbol: Symbol) -> str:
    return "nat" if symbol.is_integer else "R"


def _by_sign(total: Expr) -> tuple[list[Expr], list[Expr]]:
    """The terms that are added, and those that are taken away."""
    terms = [term for term in total.as_ordered_terms() if term != 0]
    signed = [(term, term.as_coeff_Mul()[0].is_negative) for term in terms]
    return [term for term, minus in signed if not minus], [-term for term, minus in signed if minus]


def _is_reciprocal(factor: Expr) -> bool:
    """A power whose exponent is negative, or falls as its letters grow, as 1 - n does."""
    if not factor.is_Pow:
        return False
    constant, varying = factor.exp.as_coeff_Add()
    return not _by_sign(varying or constant)[0]
