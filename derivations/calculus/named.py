"""Named quantities: a derived result keeps its name in later formulas until it is unfolded."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from functools import cache
from inspect import signature
from typing import Any, ClassVar

from sympy import Dummy, Expr, Function, S, Sum

from derivations.symbols import Given


class Named(Function):
    """A call such as `xi(2)`. It prints in the paper's notation and knows its definition."""

    notation: ClassVar[str]
    formula: ClassVar[Callable[..., Expr]]
    depth: ClassVar[int | None]
    is_number = False  # Even with no arguments, it depends on the model's parameters.
    is_commutative = True

    @classmethod
    @cache
    def generic(cls) -> tuple[tuple[Dummy, ...], Expr]:
        """Fresh parameters, and the definition in terms of them. It is derived on first use."""
        parameters = tuple(
            Dummy(name, nonnegative=True, integer=None if name in ("x", "theta", "life") else True)
            for name in signature(cls.formula).parameters
        )
        return parameters, S(cls.formula(*parameters))

    def definition(self) -> Expr:
        """One level of unfolding. A summation index that would capture an argument is renamed."""
        parameters, body = self.generic()
        bound = {index for total in body.atoms(Sum) for index in total.variables}
        renamed = {index: Dummy(index.name, **index.assumptions0) for index in bound & self.free_symbols}
        return body.xreplace({**renamed, **dict(zip(parameters, self.args, strict=True))})

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = self.notation
        for place, argument in enumerate(self.args, 1):
            text = text.replace(f"#{place}", printer._print(argument))
        if exp is None:
            return text
        return f"{text}^{{{exp}}}" if text == "p" or text.endswith(")") else rf"\left({text}\right)^{{{exp}}}"


def named(notation: str, depth: int | None = None) -> Callable[[Callable[..., Expr]], Any]:
    """Turn a derivation into a named quantity. In the LaTeX `notation`, #1 is the first argument.

    A recursive definition gives the position of the argument that it recurs on, as `depth`.
    """

    def declare(formula: Callable[..., Expr]) -> Any:
        members = {"notation": notation, "formula": staticmethod(formula), "depth": depth}
        about = {"__doc__": formula.__doc__, "__module__": formula.__module__}
        return type(formula.__name__, (Named,), members | about)

    return declare


def unfold(expression: Expr, given: Given | None = None, keep: Collection[Any] = ()) -> Expr:
    """Replace names by definitions, all the way down, applying `given` at every level.

    The names in `keep` stay, and so does a recursion of symbolic depth.
    """

    @cache
    def visit(node: Expr) -> Expr:
        node = node.xreplace(given or {})
        return node.xreplace({call: visit(call.definition()) for call in node.atoms(Named) if opens(call)})

    def opens(call: Named) -> bool:
        return call.func not in keep and (call.depth is None or call.args[call.depth].is_Integer)

    return visit(S(expression))


def unfold_once(expression: Expr, name: Any) -> Expr:
    """Take one step of a recursive definition."""
    return expression.xreplace({call: call.definition() for call in expression.atoms(name)})


def names_beneath(expression: Expr) -> Iterator[Any]:
    """Every name that an expression rests on, each after the names in its own definition."""
    seen: set[Any] = set()

    def visit(node: Expr) -> Iterator[Any]:
        for name in sorted({call.func for call in node.atoms(Named)}, key=str):
            if name not in seen:
                seen.add(name)
                yield from visit(name.generic()[1])
                yield name

    return visit(expression)
