"""LaTeX in the paper's letters, arranged as a person would write it."""

from typing import Any

from sympy import Add, Derivative, Dummy, Expr, Mul, Piecewise, S, Sum, Symbol, piecewise_fold
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter

from derivations.calculus.analysis import upright


def as_latex(expression: Expr) -> str:
    plain = expression.xreplace({d: Symbol(d.name, **d.assumptions0) for d in expression.atoms(Dummy)})
    if plain.is_Mul and any(isinstance(factor, Piecewise) for factor in plain.args):
        plain = piecewise_fold(plain)
    spelled = {"lam": r"\lambda", "life": "T"}
    names = {symbol: spelled[symbol.name] for symbol in plain.atoms(Symbol) if symbol.name in spelled}
    return str(_Printer({"symbol_names": names}).doprint(plain))


def in_reading_order(terms: list[Expr]) -> list[Expr]:
    """Sums last, and a minus sign never first if it can be helped. A long sum ends in its square root."""

    def rank(term: Expr) -> tuple[bool, bool, bool]:
        is_root = term.as_coeff_Mul()[1].as_base_exp()[1] == S.Half
        return is_root and len(terms) > 2, term.could_extract_minus_sign(), term.has(Sum)

    return sorted(terms, key=rank)


class _Printer(LatexPrinter):
    def _as_ordered_terms(self, total: Add, order: Any = None) -> list[Expr]:
        return in_reading_order(super()._as_ordered_terms(total, order))

    def _print_Derivative(self, derivative: Derivative) -> str:
        """A prime for the derivative of f(x)."""
        function = derivative.expr
        if isinstance(function, AppliedUndef) and derivative.variables == function.args:
            return f"{function.name}'({self._print(function.args[0])})"
        return str(super()._print_Derivative(derivative))

    def _print_Mul(self, product: Mul) -> str:
        """A sum, or a power of a fraction, stays out of the fraction bar."""
        if not product.is_Mul:  # SymPy sends a negative power here too.
            return str(super()._print_Mul(product))
        product = tidied if (tidied := upright(product)).is_Mul else product
        below = [f for f in product.args if f.is_Pow and f.exp.is_Add and f.exp.is_negative]
        if below and (above := product / Mul(*below)).as_numer_denom()[1] == 1:
            return rf"\frac{{{self._print(above)}}}{{{self._print(1 / Mul(*below))}}}"
        apart = [f for f in product.as_ordered_factors() if isinstance(f, Sum) or (f.is_Pow and f.base.is_Mul)]
        rest = Mul(*(factor for factor in product.args if factor not in apart))
        if not apart or rest.as_numer_denom()[1] == 1 or rest.is_Add:
            return str(super()._print_Mul(product))
        return " ".join(map(self._print, [rest, *sorted(apart, key=lambda factor: isinstance(factor, Sum))]))

    def _print_Piecewise(self, cases: Piecewise) -> str:
        """The second of two cases says when it applies."""
        text, (first, *others) = str(super()._print_Piecewise(cases)), [when for _, when in cases.args]
        if others != [S.true] or not first.is_Relational:
            return text
        before, _, after = text.rpartition(r"\text{otherwise}")
        return rf"{before}\text{{for}}\: {self._print(~first)}{after}"

    def _print_Sum(self, total: Sum) -> str:
        signs = (
            rf"\sum_{{{self._print(i)}={self._print(a)}}}^{{{self._print(b)}}}" for i, a, b in reversed(total.limits)
        )
        body = self._print(total.function)
        return " ".join([*signs, rf"\left({body}\right)" if total.function.is_Add else body])
