"""A user's formula, read by a whitelist and never evaluated; and formulas written back in its words."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from typing import Any, NamedTuple, NoReturn

import sympy
from sympy import Expr, Rational, S
from sympy.printing.str import StrPrinter

from derivations.calculus.named import Named
from numeric.arithmetic.inputs import UNSIGNED, as_fraction, exact
from numeric.errors import InputError, quoted, unknown
from proofs_check.paper import notation

LONGEST = 2_000
DEEPEST = 30
LARGEST_EXPONENT = 100
HEAVIEST = 5_000
"""A bound on the degree of the multiplied-out formula, with each digit of a number counted as one."""

_NOTATION = {name: getattr(notation, name) for name in notation.__all__ if name != "s"}
NAMES: dict[str, Expr] = {name: value for name, value in _NOTATION.items() if isinstance(value, Expr)}
FUNCTIONS: dict[str, tuple[Any, int]] = {
    **{
        name: (value, value.formula.__code__.co_argcount)
        for name, value in _NOTATION.items()
        if isinstance(value, type) and issubclass(value, Named)
    },
    **{name: (getattr(sympy, name), 1) for name in ("exp", "sqrt", "sinh", "cosh", "tanh", "log")},
    "binomial": (sympy.binomial, 2),
}
_SPELLINGS = {"lambda": "lam", "alpha_1": "alpha1", "alpha_2": "alpha2", "c_1": "c1", "c_2": "c2", "ln": "log"}
_SIGNS = {"\N{MINUS SIGN}": "-", "\N{MULTIPLICATION SIGN}": "*", "\N{MIDDLE DOT}": "*", "\N{SQUARE ROOT}": "sqrt"}
_TOKEN = re.compile(rf"\s*({UNSIGNED}|[A-Za-z_][A-Za-z0-9_]*|\*\*|\S)")


class _Parsed(NamedTuple):
    value: Expr
    weight: int


def parse(text: str) -> Expr:
    """Read arithmetic on the paper's letters. Decimals are exact, and ^ is a power.

    >>> parse("λ / (lambda + θ)^1 + 0.1")
    lam/(lam + theta) + 1/10
    """
    if len(text) > LONGEST:
        raise InputError(f"the formula is longer than the limit of {LONGEST} characters")
    reader = _Reader(_TOKEN.findall("".join(map(_in_ascii, text))))
    value = reader.sum(0).value
    if reader.peek():
        reader.unexpected()
    if value.has(S.NaN, S.ComplexInfinity):
        raise InputError("the formula divides by zero")
    return value


def plain(expression: Expr) -> str:
    """A formula in the words that `parse` reads."""
    return str(_Plain().doprint(expression))


def _in_ascii(character: str) -> str:
    name = unicodedata.name(character, "")
    if name.startswith("SUPERSCRIPT"):
        raise InputError(f"the formula has the superscript {quoted(character)}; write powers with ^")
    if character == "\N{GREEK THETA SYMBOL}":
        return character  # The initial age, which normalisation would turn into theta.
    character = unicodedata.normalize("NFKC", character)
    name = unicodedata.name(character[0], "")
    if name.startswith("GREEK SMALL LETTER "):
        return " " + name.split()[-1].lower().replace("lamda", "lam")
    return _SIGNS.get(character, character)


class _Reader:
    """Recursive descent. Each size is checked before SymPy is asked to build the part."""

    def __init__(self, tokens: list[str]) -> None:
        self._tokens = tokens[::-1]

    def peek(self) -> str:
        return self._tokens[-1] if self._tokens else ""

    def take(self, *expected: str) -> str:
        return self._tokens.pop() if self.peek() in expected else ""

    def unexpected(self) -> NoReturn:
        if not self.peek():
            raise InputError("the formula ends too early")
        hint = "; write * for a product" if self.peek()[0].isalnum() or self.peek() == "(" else ""
        raise InputError(f"the formula has an unexpected {quoted(self.peek())}{hint}")

    def sum(self, depth: int) -> _Parsed:
        value, weight = self.product(depth)
        while sign := self.take("+", "-"):
            term = self.product(depth)
            weight = max(weight, term.weight)
            value = value + term.value if sign == "+" else value - term.value
        return _Parsed(value, weight)

    def product(self, depth: int) -> _Parsed:
        value, weight = self.signed(depth)
        while operator := self.take("*", "/"):
            factor = self.signed(depth)
            weight = _bounded(weight + factor.weight)
            if operator == "/" and factor.value == 0:
                raise InputError("the formula divides by zero")
            value = value * factor.value if operator == "*" else value / factor.value
        return _Parsed(value, weight)

    def signed(self, depth: int) -> _Parsed:
        if depth > DEEPEST:
            raise InputError(f"the formula is nested deeper than the limit of {DEEPEST}")
        if sign := self.take("+", "-"):
            value, weight = self.signed(depth + 1)
            return _Parsed(-value if sign == "-" else value, weight)
        base = self.atom(depth)
        if not self.take("^", "**"):
            return base
        exponent = self.signed(depth + 1)
        if base.value == S.Exp1:
            return _call(sympy.exp, [exponent])
        size = _size_of(exponent.value, "an exponent")
        weight = _bounded(base.weight * size + exponent.weight)
        return _Parsed(base.value**exponent.value, weight)

    def atom(self, depth: int) -> _Parsed:
        token = self.peek()
        if self.take("("):
            return self.arguments(depth, "a parenthesis", 1)[0]
        if re.fullmatch(UNSIGNED, token):
            number = exact("a number in the formula", self.take(token))
            return _Parsed(Rational(as_fraction(number)), number.height_bits() // 3 + 1)
        if not token.isidentifier():
            self.unexpected()
        name = _SPELLINGS.get(self.take(token), token)
        if name in FUNCTIONS:
            function, count = FUNCTIONS[name]
            if not self.take("("):
                raise InputError(f"{name} is a function, and needs parentheses")
            return _call(function, self.arguments(depth, name, count))
        if name not in NAMES and name != "e":
            raise InputError(f"the formula has an {unknown('name', token, [*NAMES, *FUNCTIONS])}")
        return _Parsed(NAMES.get(name, S.Exp1), 1)

    def arguments(self, depth: int, owner: str, count: int) -> list[_Parsed]:
        found = [self.sum(depth + 1)]
        while self.take(","):
            found.append(self.sum(depth + 1))
        if not self.take(")"):
            self.unexpected()
        if len(found) != count:
            raise InputError(f"in the formula, {owner} takes {count} argument{'s' * (count > 1)}, not {len(found)}")
        return found


def _call(function: Callable[..., Expr], arguments: list[_Parsed]) -> _Parsed:
    values = [argument.value for argument in arguments]
    weight = sum(argument.weight for argument in arguments) + 1
    if function is sympy.binomial or (isinstance(function, type) and issubclass(function, Named)):
        weight *= max(_size_of(value, "an index") for value in values)
    elif any(value.has(sympy.log) for value in values):  # SymPy turns exp(n log(a)) into the power a^n.
        weight *= _size_of(values[0], "an exponent")
    _bounded(weight)
    return _Parsed(function(*values), weight)


def _size_of(expression: Expr, role: str) -> int:
    size = max((abs(number) for number in expression.atoms(Rational)), default=1)
    if size > LARGEST_EXPONENT:
        raise InputError(f"the formula has {role} past the limit of {LARGEST_EXPONENT}")
    return max(1, int(size))


def _bounded(weight: int) -> int:
    if weight > HEAVIEST:
        raise InputError(f"the formula's exponents and numbers multiply out past the limit of {HEAVIEST} on its degree")
    return weight


class _Plain(StrPrinter):
    def _print_Dummy(self, symbol: Any) -> str:
        return str(symbol.name)

    def _print_Piecewise(self, cases: Any) -> str:
        parts = (
            f"{self._print(value)} {'otherwise' if when == S.true else f'if {self._print(when)}'}"
            for value, when in cases.args
        )
        return "{" + "; ".join(parts) + "}"

    def _print_Relational(self, relation: Any) -> str:
        return f"{self._print(relation.lhs)} {relation.rel_op.replace('==', '=')} {self._print(relation.rhs)}"

    def _print_Function(self, call: Any) -> str:
        if constant := next((name for name, value in NAMES.items() if value == call), None):
            return constant
        name = next((name for name, (value, _) in FUNCTIONS.items() if value is call.func), call.func.__name__)
        return f"{name}({self.stringify(call.args, ', ')})" if call.args else str(name)
