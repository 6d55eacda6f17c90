"""From SymPy to Python functions, through `lambdify`, with common subexpressions shared.

The generated code is mpmath's, but its functions keep SymPy's names, which are those of the table.
It is bound to arithmetics that know their own error, and never to mpmath's global context.
"""

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from flint import fmpq
from sympy import Basic, Expr, NumberSymbol, Pow, Rational, S, Symbol, lambdify
from sympy.core.function import Application
from sympy.printing.pycode import MpmathPrinter

from numeric.evaluation.functions import known
from numeric.evaluation.namespaces import bound
from numeric.evaluation.point import StandIn

__all__ = ["compiled", "rational", "source"]


class _Printer(MpmathPrinter):
    def __init__(self) -> None:
        super().__init__({"fully_qualified_modules": False})

    def _print(self, node: Any, **options: Any) -> str:
        if isinstance(node, StandIn):
            return self._print(node.expression)
        if isinstance(node, Application | NumberSymbol) or node is S.ImaginaryUnit:
            name = type(node).__name__
            if not known(name).enclosed:
                raise NotImplementedError(f"{name} has no enclosure, so it cannot be compiled for balls")
            return f"{name}({', '.join(map(self._print, node.args))})"
        if isinstance(node, Basic) and not (node.is_Add or node.is_Mul or node.is_Pow or _is_exact_atom(node)):
            raise NotImplementedError(f"{type(node).__name__} cannot be compiled for balls")
        return str(super()._print(node, **options))

    def _print_Pow(self, power: Pow, rational: bool = False) -> str:
        if power.exp.is_number and not power.exp.is_Integer and abs(power.exp) != S.Half:
            return f"Pow({self._print(power.base)}, {self._print(power.exp)})"
        if power.base.is_Integer and not power.exp.is_number:  # Python's own 2**(-k) would be a float.
            return f"mpf({power.base})**({self._print(power.exp)})"
        return str(super()._print_Pow(power, rational))


def _is_exact_atom(node: Basic) -> bool:
    return bool(node.is_Symbol or node.is_Rational)


def source(name: str, arguments: Sequence[Symbol], expressions: Sequence[Expr]) -> str:
    """The text of a function that returns the expressions' values. It is stable if no argument is a Dummy.

    >>> from sympy import LambertW, pi, symbols
    >>> x = symbols("x")
    >>> print(source("f", [x], [pi * LambertW(x) / 3]))
    def f(x):
        return [(mpf(1)/mpf(3))*Pi()*LambertW(x)]
    <BLANKLINE>
    """
    function = lambdify(arguments, list(expressions), [{}], _Printer, cse=True, docstring_limit=0)
    return inspect.getsource(function).replace("_lambdifygenerated", name, 1)


def compiled(
    arguments: Sequence[Symbol], expressions: Sequence[Expr], arithmetic: Mapping[str, Any]
) -> Callable[..., list[Any]]:
    return bound(source("compiled", arguments, expressions), arithmetic)


def rational(number: fmpq) -> Rational:
    return Rational(int(number.p), int(number.q))
