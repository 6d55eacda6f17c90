"""Named quantities: a derived result keeps its name in later formulas until it is unfolded."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from functools import cache, lru_cache
from inspect import signature
from typing import Any, ClassVar

from sympy import Basic, Derivative, Dummy, Expr, Function, S, Sum, Symbol

from derivations.errors import InputError
from derivations.symbols import PARAMETERS, Given

_BEING_DERIVED: set[Any] = set()


class Named(Function):
    """A call such as `xi(2)`. It prints in the paper's notation and knows its definition.

    It also depends on the parameters in that definition, which are not among its arguments.
    `free_symbols`, `subs`, `diff` and `doit` take account of them; `xreplace` and `has` see only what is written.
    """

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
        _BEING_DERIVED.add(cls)
        try:
            return parameters, S(cls.formula(*parameters))
        finally:
            _BEING_DERIVED.discard(cls)

    @classmethod
    def hidden(cls: Any) -> frozenset[Symbol]:
        """The parameters that its definition depends on. While that is still being derived, it may be any."""
        return frozenset(PARAMETERS) if cls in _BEING_DERIVED else _hidden(cls)

    @property
    def free_symbols(self) -> set[Basic]:
        return set(self.hidden()).union(*(argument.free_symbols for argument in self.args))

    @property
    def opens(self) -> bool:
        """Whether unfolding it comes to an end, which a recursion of symbolic depth does not."""
        return self.depth is None or bool(self.args[self.depth].is_Integer)

    def doit(self, **hints: Any) -> Expr:
        return self.definition().doit(**hints) if self.opens else self

    def _eval_subs(self, old: Basic, new: Basic) -> Expr | None:
        if old not in PARAMETERS or old not in self.hidden():
            return None
        if not self.opens:
            raise InputError(f"{self} is a recursion, so {old} cannot be replaced in it; set {old} in a Case instead")
        return self.definition()._subs(old, new)

    def _eval_derivative(self, variable: Symbol) -> Expr:
        """It stays unevaluated, since a definition by cases cannot be differentiated case by case."""
        return Derivative(self, variable, evaluate=False) if variable in self.free_symbols else S.Zero

    def definition(self) -> Expr:
        """One level of unfolding. A summation index that would capture an argument is renamed."""
        parameters, body = self.generic()
        bound = {index for total in body.atoms(Sum) for index in total.variables}
        renamed = {index: Dummy(index.name, **index.assumptions0) for index in bound & self.atoms(Symbol)}
        return body.xreplace({**renamed, **dict(zip(parameters, self.args, strict=True))})

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = self.notation
        for place, argument in enumerate(self.args, 1):
            text = text.replace(f"#{place}", printer._print(argument))
        if exp is None:
            return text
        return f"{text}^{{{exp}}}" if text == "p" or text.endswith(")") else rf"\left({text}\right)^{{{exp}}}"


@cache
def _hidden(name: Any) -> frozenset[Symbol]:
    _, body = name.generic()
    beneath = (other.generic()[1] for other in names_beneath(body))
    return frozenset(PARAMETERS).intersection(body.atoms(Symbol).union(*(part.atoms(Symbol) for part in beneath)))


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
        return call.func not in keep and call.opens

    return visit(S(expression))


def in_letters(*expressions: Expr) -> tuple[list[Expr], Callable[[Expr], Expr]]:
    """The expressions with a symbol for each name, and the way back. Polynomials in symbols are much faster."""
    calls = sorted({call for expression in expressions for call in expression.atoms(Named)}, key=str)
    letters = {call: Dummy() for call in calls}
    names = {letter: call for call, letter in letters.items()}
    return [expression.xreplace(letters) for expression in expressions], lambda result: result.xreplace(names)


def always_evaluated(node: Expr) -> Iterator[Named]:
    """The calls that are under no condition and no sum."""
    if isinstance(node, Named):
        yield node
    elif node.is_Add or node.is_Mul or node.is_Pow:
        yield from (call for part in node.args for call in always_evaluated(part))


def names_beneath(expression: Expr) -> Iterator[Any]:
    """Every name that an expression rests on, each after the names in its own definition."""
    seen: set[Any] = set()

    def visit(node: Expr) -> Iterator[Any]:
        for name in _names_in(node):
            if name not in seen:
                seen.add(name)
                yield from visit(name.generic()[1])
                yield name

    return visit(expression)


@lru_cache(maxsize=4096)
def _names_in(expression: Expr) -> list[Any]:
    return sorted({call.func for call in expression.atoms(Named)}, key=str)
