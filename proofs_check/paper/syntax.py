"""The grammar of a user's formula: from text to a tree that holds all that was typed. Nothing is evaluated."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple, NoReturn

from numeric.arithmetic.inputs import UNSIGNED
from numeric.errors import InputError, quoted

LONGEST = 2_000
DEEPEST = 30

BINDERS = ("Sum", "Product", "Integral")
"""Each is written as in `Sum(term, (index, low, high))`. Any further ranges lie outside the first, as in SymPy."""

_SPELLINGS = {"lambda": "lam", "alpha_1": "alpha1", "alpha_2": "alpha2", "c_1": "c1", "c_2": "c2", "ln": "log"}
_SIGNS = {"\N{MINUS SIGN}": "-", "\N{MULTIPLICATION SIGN}": "*", "\N{MIDDLE DOT}": "*", "\N{SQUARE ROOT}": "sqrt"}
_NAME = r"[A-Za-z_][A-Za-z0-9_]*"
_TOKEN = re.compile(rf"\s*({UNSIGNED}|{_NAME}|\*\*|\S)")


class Node(NamedTuple):
    """A number or a name, which has no operands; or an operator or a function, with its operands.

    `-` and `/` have one operand: a - b is a + (-b), and a / b is a * (/b). A binder has its index, limits and term.
    """

    head: str
    operands: tuple[Node, ...] = ()

    def __repr__(self) -> str:
        return f"({self.head} {' '.join(map(repr, self.operands))})" if self.operands else self.head


def tree(text: str) -> Node:
    """Any name is let through, whether or not it has a meaning.

    >>> tree("1/λ - exp(x)^2")
    (+ (* 1 (/ lam)) (- (^ (exp x) 2)))
    >>> tree("Sum(2*k, (k, 0, oo))")
    (Sum k 0 oo (* 2 k))
    """
    if len(text) > LONGEST:
        raise InputError(f"the formula is longer than the limit of {LONGEST} characters")
    reader = _Reader(_TOKEN.findall("".join(map(_in_ascii, text))))
    whole = reader.sum(0)
    if reader.peek():
        reader.unexpected()
    return whole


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
    """Recursive descent."""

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

    def sum(self, depth: int) -> Node:
        terms = [self.product(depth)]
        while sign := self.take("+", "-"):
            terms.append(self.product(depth) if sign == "+" else Node("-", (self.product(depth),)))
        return Node("+", tuple(terms)) if len(terms) > 1 else terms[0]

    def product(self, depth: int) -> Node:
        factors = [self.signed(depth)]
        while operator := self.take("*", "/"):
            factors.append(self.signed(depth) if operator == "*" else Node("/", (self.signed(depth),)))
        return Node("*", tuple(factors)) if len(factors) > 1 else factors[0]

    def signed(self, depth: int) -> Node:
        if depth > DEEPEST:
            raise InputError(f"the formula is nested deeper than the limit of {DEEPEST}")
        if sign := self.take("+", "-"):
            operand = self.signed(depth + 1)
            return Node("-", (operand,)) if sign == "-" else operand
        base = self.atom(depth)
        return Node("^", (base, self.signed(depth + 1))) if self.take("^", "**") else base

    def atom(self, depth: int) -> Node:
        if self.take("("):
            return self.closed(self.sum(depth + 1))
        if re.fullmatch(UNSIGNED, self.peek()):
            return Node(self._tokens.pop())
        if not (name := self.name()):
            self.unexpected()
        if name in BINDERS and self.take("("):
            return self.binder(name, depth)
        if self.take("("):
            arguments = [self.sum(depth + 1)]
            while self.take(","):
                arguments.append(self.sum(depth + 1))
            return self.closed(Node(name, tuple(arguments)))
        return Node(name)

    def name(self) -> str:
        token = self._tokens.pop() if re.fullmatch(_NAME, self.peek()) else ""
        return _SPELLINGS.get(token, token)

    def closed(self, inside: Node) -> Node:
        if not self.take(")"):
            self.unexpected()
        return inside

    def binder(self, kind: str, depth: int) -> Node:
        def expect(found: str) -> str:
            if not found:
                raise InputError(f"in the formula, write {kind}(term, (index, low, high))")
            return found

        whole = self.sum(depth + 1)
        expect(self.take(","))
        while True:
            depth += 1
            expect(self.take("("))
            operands = [Node(expect(self.name()))]
            for _ in ("low", "high"):
                expect(self.take(","))
                operands.append(self.sum(depth))
            expect(self.take(")"))
            whole = Node(kind, (*operands, whole))
            if not self.take(","):
                return self.closed(whole)
