"""LaTeX in the paper's letters, arranged as a person would write it."""

from typing import Any

from sympy import Add, Dummy, Expr, Mul, Piecewise, Sum, Symbol, piecewise_fold
from sympy.printing.latex import LatexPrinter

from derivations.calculus.analysis import upright


def as_latex(expression: Expr) -> str:
    plain = expression.xreplace({d: Symbol(d.name, **d.assumptions0) for d in expression.atoms(Dummy)})
    if plain.is_Mul and any(isinstance(factor, Piecewise) for factor in plain.args):
        plain = piecewise_fold(plain)
    spelled = {"lam": r"\lambda", "life": "T"}
    names = {symbol: spelled[symbol.name] for symbol in plain.atoms(Symbol) if symbol.name in spelled}
    return str(_Printer({"symbol_names": names}).doprint(plain))


class _Printer(LatexPrinter):
    def _as_ordered_terms(self, total: Add, order: Any = None) -> list[Expr]:
        """Sums last, and a minus sign never first if it can be helped."""
        terms = super()._as_ordered_terms(total, order)
        return sorted(terms, key=lambda term: (term.could_extract_minus_sign(), term.has(Sum)))

    def _print_Mul(self, product: Mul) -> str:
        """A sum, or a power of a fraction, stays out of the fraction bar."""
        if not product.is_Mul:  # SymPy sends a negative power here too.
            return str(super()._print_Mul(product))
        product = tidied if (tidied := upright(product)).is_Mul else product
        apart = [f for f in product.as_ordered_factors() if isinstance(f, Sum) or (f.is_Pow and f.base.is_Mul)]
        rest = Mul(*(factor for factor in product.args if factor not in apart))
        if not apart or rest.as_numer_denom()[1] == 1 or rest.is_Add:
            return str(super()._print_Mul(product))
        return " ".join(map(self._print, [rest, *sorted(apart, key=lambda factor: isinstance(factor, Sum))]))

    def _print_Sum(self, total: Sum) -> str:
        signs = (
            rf"\sum_{{{self._print(i)}={self._print(a)}}}^{{{self._print(b)}}}" for i, a, b in reversed(total.limits)
        )
        body = self._print(total.function)
        return " ".join([*signs, rf"\left({body}\right)" if total.function.is_Add else body])
