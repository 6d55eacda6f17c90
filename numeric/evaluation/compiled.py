"""From SymPy to Python functions, through `lambdify`, with common subexpressions shared.

The generated code is mpmath's. It is bound here to arithmetics that know their own error.
"""

from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpq
from sympy import QQ_I, Expr, Pow, Rational, Symbol, lambdify
from sympy.printing.pycode import MpmathPrinter


class IrrationalError(ArithmeticError):
    """Exact arithmetic met a number that it cannot hold."""


def _exact_exp(z: Any) -> Any:
    if z:
        raise IrrationalError
    return QQ_I.one


BALLS = {"mpf": fmpq, "exp": lambda z: z.exp(), "sqrt": lambda z: z.sqrt()}
"""Arb's complex balls, or power series over them."""

GAUSSIAN = {"mpf": QQ_I, "exp": _exact_exp}
"""Exact complex rationals, for the values that happen to be rational."""


class _Printer(MpmathPrinter):
    def __init__(self) -> None:
        super().__init__({"fully_qualified_modules": False})

    def _print_Pow(self, power: Pow, rational: bool = False) -> str:
        if power.base.is_Integer:  # Python's own 2**(-k) would be a float.
            return f"mpf({power.base})**({self._print(power.exp)})"
        return str(super()._print_Pow(power, rational))


def compiled(
    arguments: Sequence[Symbol], expressions: Sequence[Expr], arithmetic: dict[str, Any]
) -> Callable[..., list[Any]]:
    function: Callable[..., list[Any]] = lambdify(
        arguments, list(expressions), [arithmetic, "mpmath"], _Printer, cse=True, docstring_limit=0
    )
    return function


def rational(number: fmpq) -> Rational:
    return Rational(int(number.p), int(number.q))
