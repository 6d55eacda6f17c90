"""The kinds of term that the kernel adds to SymPy's. SymPy knows nothing about them, and so cannot simplify them."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import Any

from sympy import Basic, Dummy, Expr, Symbol

from derivations.calculus.named import Named


def counter(name: str = "t") -> Dummy:
    """A new symbol for 0, 1, 2, ..."""
    return Dummy(name, integer=True, nonnegative=True)


class Difference(Expr):
    """Difference(a, b) is a - b. SymPy's own subtraction would cancel a divergent series that is in both."""

    is_commutative = True
    is_number = False


class _Binder(Expr):
    """A term, a symbol that is bound in it, and one more expression."""

    is_commutative = True
    is_number = False

    @property
    def free_symbols(self) -> set[Basic]:
        term, bound, other = self.args
        return set(term.free_symbols - {bound} | other.free_symbols)


class At(_Binder):
    """At(f, x, a) is f with the value a for x, also where a name in f depends on x without showing it."""


class Laplace(_Binder):
    """Laplace(f, x, a) is the Laplace transform of t -> At(f, x, a + t), which must be continuous for t > 0."""


class Total(_Binder):
    """The sum of a term over its index, from 0 to `last`, for which no closed form was found.

    It has at least one term, and if it is a series it converges absolutely.
    """

    @classmethod
    def of(cls, term: Expr, index: Symbol, last: Expr) -> Total:
        """The index is named after the depth of the nest, so that equal sums are equal expressions.

        >>> Total.of(1 / (k + 1), k, n) == Total.of(1 / (m + 1), m, n)
        True
        """
        standard = _standard_index(1 + max((inner.height for inner in term.atoms(Total)), default=0))
        return cls(term.xreplace({index: standard}), standard, last)

    @property
    def term(self) -> Expr:
        return self.args[0]

    @property
    def index(self) -> Symbol:
        return self.args[1]

    @property
    def last(self) -> Expr:
        return self.args[2]

    @property
    def height(self) -> int:
        """The depth of its nest of sums, itself included."""
        return len(self.index.name)

    def term_at(self, place: Expr) -> Expr:
        """Its term with this in place of the index."""
        return self.term.xreplace({self.index: place})

    def _sympystr(self, printer: Any) -> str:
        return f"Sum({printer._print(self.term)}, ({printer._print(self.index)}, 0, {printer._print(self.last)}))"


@cache
def _standard_index(height: int) -> Dummy:
    """j, j', j'', ..."""
    return counter("j" + "'" * (height - 1))


def outermost_totals(expression: Expr) -> set[Total]:
    """The sums that are not inside another."""
    if isinstance(expression, Total):
        return {expression}
    return set().union(*map(outermost_totals, expression.args))


def replaced(expression: Expr, change: Mapping[Total, Expr]) -> Expr:
    """With other expressions for some of its outermost sums."""
    if isinstance(expression, Total) or not expression.has(Total):
        return change.get(expression, expression)
    return expression.func(*(replaced(argument, change) for argument in expression.args))


def is_constant(term: Basic) -> bool:
    """Whether it has no symbol and no name."""
    return not isinstance(term, Symbol | Named) and all(map(is_constant, term.args))
