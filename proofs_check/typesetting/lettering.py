"""A formula for reading: as text, in the short names that a working's sentences use, such as G and rho; or as LaTeX."""

from __future__ import annotations

import re
from typing import Any

from sympy import Dummy, Expr

from derivations.calculus.named import Named
from derivations.calculus.typesetting import as_latex, in_reading_order
from proofs_check.paper.formulas import PlainPrinter, names_apart


def as_text(expression: Expr) -> str:
    return str(_ForReading().doprint(expression))


def in_latex(expression: Expr) -> str:
    """An index that has the name of another letter gets a prime."""
    primed = {index: Dummy(name, **index.assumptions0) for index, name in names_apart(expression, "prime").items()}
    return as_latex(expression.xreplace(primed))


class _ForReading(PlainPrinter):
    def _as_ordered_terms(self, total: Any, order: Any = None) -> list[Expr]:
        return in_reading_order(super()._as_ordered_terms(total, order))

    def _print_Function(self, call: Any) -> str:
        written = super()._print_Function(call)
        if not isinstance(call, Named):
            return written
        name, bracket, _ = written.partition("(")
        letter = re.fullmatch(r"\\?([A-Za-z]+)(_\{#1\})?(\([^=]*\))?", call.notation)
        return (letter[1] if letter else name) + (f"({self.stringify(call.args, ', ')})" if bracket else "")

    def _print_Sum(self, total: Any) -> str:
        return self._over("sum", total)

    def _print_Integral(self, total: Any) -> str:
        return self._over("integral", total)

    def _over(self, sign: str, total: Any) -> str:
        ranges = ", ".join("{} = {}..{}".format(*map(self._print, limit)) for limit in reversed(total.limits))
        return f"{sign}[{ranges}]({self._print(total.function)})"

    def _print_Derivative(self, derivative: Any) -> str:
        return str(self._print(derivative.expr)).replace("(", "'(", 1)
