"""What a user's formula means, by a whitelist of names; and formulas written back in its words."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from operator import add, mul
from typing import Any, NamedTuple

import sympy
from sympy import Basic, Dummy, Expr, Pow, Rational, S, Symbol, oo
from sympy.printing.str import StrPrinter

from derivations.calculus.named import Named
from numeric.arithmetic.inputs import UNSIGNED, as_fraction, exact
from numeric.errors import InputError, unknown
from numeric.evaluation.constants import applied, opaque
from proofs_check.paper import notation
from proofs_check.paper.syntax import BINDERS, Node, tree

LARGEST_EXPONENT = 100
HEAVIEST = 5_000
"""A bound on the degree of the multiplied-out formula, with each digit of a number counted as one."""

_NOTATION = {name: getattr(notation, name) for name in notation.__all__ if name != "s"}
NAMES: dict[str, Expr] = {name: value for name, value in _NOTATION.items() if isinstance(value, Expr)}
_QUANTITIES = {name: value for name, value in _NOTATION.items() if isinstance(value, type) and issubclass(value, Named)}
FUNCTIONS: dict[str, tuple[Any, int]] = {
    **{name: (value, value.formula.__code__.co_argcount) for name, value in _QUANTITIES.items()},
    **{name: (getattr(sympy, name), 1) for name in ("exp", "sqrt", "sinh", "cosh", "tanh", "log", "Abs", "factorial")},
    **{name: (getattr(sympy, name), 2) for name in ("binomial", "Min", "Max")},
}
"""Each with its number of arguments. Min and Max take more as well."""

_CONSTANTS = {**NAMES, "e": S.Exp1, "oo": oo}
_BINDERS = {name: getattr(sympy, name) for name in BINDERS}
_ALWAYS_DEFINED = ("+", "-", "*", "exp", "sinh", "cosh", "tanh", "Abs", "Min", "Max")
"""These have a real value wherever their operands do."""


@dataclass(frozen=True)
class Term:
    """A node of the formula as it was typed, with its meaning."""

    head: str
    operands: tuple[Term, ...]
    value: Expr
    """What SymPy makes of it. Parts may have cancelled."""
    weight: int


class Need(NamedTuple):
    """A part of a formula that must have a real value, for the formula to have one."""

    part: Expr
    ranges: tuple[tuple[Dummy, Expr, Expr], ...] = ()
    """The index, low and high of each sum, product or integral around it, from the outermost."""


def parse(text: str) -> Expr:
    """Read arithmetic on the paper's letters. Decimals are exact, and ^ is a power.

    >>> parse("λ / (lambda + θ)^1 + 0.1")
    lam/(lam + theta) + 1/10
    """
    return read(text).value


def read(text: str) -> Term:
    """The formula with every part that was typed."""
    return _meaning(tree(text), {})


def needs(text: str) -> tuple[Need, ...]:
    """Every part that could lack a value, though SymPy may cancel it. Each comes after those inside it.

    >>> [need.part for need in needs("1/(lam - mu) - 1/(lam - mu) + 0*log(T)")]
    [1/(lam - mu), log(T)]
    """
    return tuple(dict.fromkeys(_needs(read(text), ())))


def with_cancelled(text: str, zeros: Iterable[Symbol] = ()) -> tuple[Expr, tuple[Expr, ...]]:
    """The formula, and the parts that it needs but SymPy has cancelled. The letters in `zeros` are read as 0.

    >>> with_cancelled("T + 1/(lam - mu) - 1/(lam - mu)")
    (T, (1/(lam - mu),))
    """
    whole, cancelled = _meaning(tree(text), {symbol.name: S.Zero for symbol in zeros}), []
    for part, ranges in dict.fromkeys(_needs(whole, ())):
        if not whole.value.has(part := part.func(*part.args)) and part.free_symbols:
            for limits in reversed(ranges):
                part = (sympy.Sum if limits[0].is_integer else sympy.Integral)(part, limits)
            cancelled.append(part)
    return whole.value, tuple(cancelled)


def plain(expression: Expr) -> str:
    """A formula in the words that `parse` reads."""
    return str(PlainPrinter().doprint(expression))


def _needs(term: Term, ranges: tuple[tuple[Dummy, Expr, Expr], ...]) -> Iterator[Need]:
    values = [operand.value for operand in term.operands]
    if term.head in BINDERS:
        _, low, high, body = term.operands
        yield from (*_needs(low, ranges), *_needs(high, ranges), *_needs(body, (*ranges, tuple(values[:3]))))
        yield Need(term.value, ranges)
        return
    for operand in term.operands:
        yield from _needs(operand, ranges)
    if term.head in ("/", "sqrt", "^"):
        base, exponent = values[0], {"/": S.NegativeOne, "sqrt": S.Half}.get(term.head, values[-1])
        is_safe = (exponent.is_Integer and exponent >= 0) or (base.is_Rational and base > 0) or base == S.Exp1
        if not is_safe:
            yield Need(Pow(base, exponent, evaluate=False), ranges)
    elif isinstance(term.value, Named) and not values:
        yield Need(term.value, ranges)
    elif values and term.head not in _ALWAYS_DEFINED:
        yield Need(FUNCTIONS[term.head][0](*values, evaluate=False), ranges)


def _meaning(node: Node, bound: Mapping[str, Dummy], may_be_infinite: bool = False) -> Term:
    """Each size is checked before SymPy is asked to build the part."""
    if node.head in BINDERS and node.operands:
        return _binder(node, bound)
    if not node.operands:
        leaf = _leaf(node.head, bound)
        if leaf.value == oo and not may_be_infinite:
            raise InputError("in the formula, oo can only be a limit of a Sum, a Product or an Integral")
        return leaf
    if node.head.isidentifier() and node.head not in FUNCTIONS:
        _leaf(node.head, bound)  # It refuses an unknown name.
        raise InputError(f"in the formula, {node.head} is no function; write * for a product")
    operands = tuple(_meaning(operand, bound, may_be_infinite and node.head == "-") for operand in node.operands)
    weight = _bounded(_weight(node.head, operands))
    value = opaque(_operation(node.head, [operand.value for operand in operands]), tuple(_BINDERS.values()))
    if value.has(S.NaN, S.ComplexInfinity):
        lack = "divides by zero" if node.head in ("/", "^") else f"takes {node.head} where it has no value"
        raise InputError(f"the formula {lack}")
    return Term(node.head, operands, value, weight)


def _leaf(token: str, bound: Mapping[str, Dummy]) -> Term:
    if re.fullmatch(UNSIGNED, token):
        number = exact("a number in the formula", token)
        return Term(token, (), Rational(as_fraction(number)), number.height_bits() // 3 + 1)
    if token in bound or token in _CONSTANTS:
        return Term(token, (), {**_CONSTANTS, **bound}[token], 1)
    if token in FUNCTIONS or token in BINDERS:
        raise InputError(f"{token} is a function, and needs parentheses")
    raise InputError(f"the formula has an {unknown('name', token, [*bound, *NAMES, *FUNCTIONS, *BINDERS])}")


def _operation(head: str, values: list[Expr]) -> Expr:
    """Calls and powers are `applied`, so that SymPy never judges a constant by its first digits."""
    match head, values:
        case "+", _:
            return reduce(add, values)
        case "*", _:
            return reduce(mul, values)
        case "^", [S.Exp1, exponent]:
            return applied(sympy.exp, exponent)
        case "-", [value]:
            return -value
        case "/", [value]:
            return applied(Pow, value, -1)
        case "^", [base, exponent]:
            return applied(Pow, base, exponent)
        case "Abs", [value] if applied(sympy.Abs, value).has(sympy.re, sympy.im, sympy.arg):
            return applied(sympy.Max, value, -value)  # SymPy does not know that the paper's quantities are real.
        case (("Min" | "Max"), [_, _, *_]):
            if any(opaque(value).is_extended_real is False for value in values):
                raise InputError(f"in the formula, {head} takes real numbers")
            return applied(FUNCTIONS[head][0], *values)
    function, count = FUNCTIONS[head]
    if len(values) != count:
        raise InputError(f"in the formula, {head} takes {count} argument{'s' if count > 1 else ''}, not {len(values)}")
    return applied(function, *values)


def _binder(node: Node, bound: Mapping[str, Dummy]) -> Term:
    kind, name = node.head, node.operands[0].head
    low, high = (_meaning(limit, bound, may_be_infinite=True) for limit in node.operands[1:3])
    index = _index(kind, _unused(name, bound), opaque(low.value), opaque(high.value))
    body = _meaning(node.operands[3], {**bound, name: index})
    for call in _quantities(body):
        if NAMES.get(name) in call.hidden():
            raise InputError(
                f"in the formula, {plain(call)} depends on the model's {name}; give the index another name"
            )
    weight = body.weight + low.weight + high.weight
    if kind == "Product":
        weight *= max(_size_of(limit.value, "a limit of a Product") for limit in (low, high))
    elif kind == "Sum":
        for limit in (low, high):
            _size_of(limit.value, "a limit of a Sum", HEAVIEST)
    value = _BINDERS[kind](body.value, (index, low.value, high.value))
    return Term(kind, (Term(name, (), index, 1), low, high, body), value, _bounded(weight))


def _index(kind: str, name: str, low: Expr, high: Expr) -> Dummy:
    """A fresh variable, which assumes only what holds over its whole range, even if the limits are in reverse.

    SymPy takes a sum in reverse to run from high + 1 to low - 1.
    """
    if kind == "Integral":
        facts, ends = {"real": True}, (low, high)
    elif (low.is_integer or low == -oo) and (high.is_integer or high == oo):
        facts, ends = {"integer": True}, (low, high + 1)
    else:
        raise InputError(f"in the formula, a {kind} runs between whole numbers, or from -oo, or up to oo")
    if all(end.is_extended_positive for end in ends):
        facts["positive"] = True
    elif all(end.is_extended_nonnegative for end in ends):
        facts["nonnegative"] = True
    return Dummy(name, **facts)


def _unused(name: str, bound: Mapping[str, Dummy]) -> str:
    """An index is written with another name than those around it, which its limits may mention."""
    return _unused(f"{name}_", bound) if name in (str(index).removeprefix("_") for index in bound.values()) else name


def _quantities(term: Term) -> set[Named]:
    """The paper's quantities that were typed, whether or not they cancel."""
    return set(term.value.atoms(Named)).union(*map(_quantities, term.operands))


def _weight(head: str, operands: tuple[Term, ...]) -> int:
    weights, values = [operand.weight for operand in operands], [operand.value for operand in operands]
    if head in ("+", "-", "/"):
        return max(weights)
    if head == "*":
        return sum(weights)
    if head == "^":
        if values[0] == S.Exp1:
            return _weight("exp", operands[1:])
        return weights[0] * _size_of(values[1], "an exponent") + weights[1]
    weight = sum(weights) + 1
    if head in ("binomial", "factorial") or head in _QUANTITIES:
        return weight * max(_size_of(value, "an index") for value in values)
    if any(value.has(sympy.log) for value in values):  # SymPy turns exp(n log(a)) into the power a^n.
        return weight * _size_of(values[0], "an exponent")
    return weight


def _size_of(expression: Expr, role: str, limit: int = LARGEST_EXPONENT) -> int:
    size = max((abs(number) for number in expression.atoms(Rational)), default=1)
    if size > limit:
        raise InputError(f"the formula has {role} past the limit of {limit}")
    return max(1, int(size))


def _bounded(weight: int) -> int:
    if weight > HEAVIEST:
        raise InputError(f"the formula's exponents and numbers multiply out past the limit of {HEAVIEST} on its degree")
    return weight


def names_apart(expression: Basic, suffix: str) -> dict[Dummy, str]:
    """New names for the bound dummies that would print like a free letter, or like an index around them.

    >>> index = Dummy("x")
    >>> names_apart(sympy.Integral(index * Symbol("x"), (index, 0, 2)), "_")
    {_x: 'x_'}
    """
    renamed: dict[Dummy, str] = {}

    def visit(node: Basic, taken: set[str]) -> None:
        for index in reversed(getattr(node, "bound_symbols", ())):  # SymPy lists the outermost last.
            name = renamed.get(index, index.name)
            while index.is_Dummy and name in taken:
                name = renamed[index] = name + suffix
            taken = taken | {name}
        for argument in node.args:
            visit(argument, taken)

    if expression.has(Dummy):
        visit(expression, {symbol.name for symbol in expression.free_symbols})
    return renamed


class PlainPrinter(StrPrinter):
    def doprint(self, expression: Any) -> str:
        self._renamed = names_apart(expression, "_") if isinstance(expression, Basic) else {}
        return str(super().doprint(expression))

    def _print_Dummy(self, symbol: Any) -> str:
        return str(self._renamed.get(symbol, symbol.name))

    def _print_Exp1(self, _: Any) -> str:
        return "e"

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
