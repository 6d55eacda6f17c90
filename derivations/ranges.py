"""The model's ranges for its quantities: the threshold and the reserve are within the shelf-life, and W within T.

A formula from `expression` is written out, and so shows no name. It is remembered, and known again by its parts.
"""

from collections.abc import Iterable, Iterator

from sympy import Add, Basic, Expr, Mul, Symbol, Tuple, preorder_traversal

from derivations.calculus.named import Named, always_evaluated
from derivations.stage1.first_passage import hit_zero, upcross
from derivations.symbols import Given, R, T, gamma

_WRITTEN_OUT: dict[frozenset[Basic], set[tuple[Expr, frozenset[tuple[Basic, Basic]]]]] = {}


def remember(formula: Expr, quantity: Expr, given: Given) -> None:
    """That a formula is this quantity, at these values."""
    if parts := frozenset(_parts(formula)):
        _WRITTEN_OUT.setdefault(parts, set()).add((quantity, frozenset(given.items())))


def _parts(formula: Expr) -> Iterator[Basic]:
    """What arithmetic on a formula leaves as it is: the bases of the factors of its terms, other than letters."""
    bases = (
        factor.base if factor.is_Pow else factor for term in Add.make_args(formula) for factor in Mul.make_args(term)
    )
    return (base for base in bases if base.args and base.free_symbols)


def model_range(expressions: Iterable[Expr]) -> list[Expr]:
    """What is not negative, wherever the model's quantities in these expressions have a meaning.

    >>> from derivations.stage1.fifo import fifo_outdate
    >>> model_range([fifo_outdate(T), fifo_outdate(gamma)]), model_range([T, gamma])
    ([-T + gamma], [])
    """
    together = Tuple(*expressions)
    quantities: list[tuple[Expr, dict[Symbol, Expr]]] = [
        (expression, {}) for expression in together if expression.has(Named)
    ]
    if _WRITTEN_OUT:
        present = set(preorder_traversal(together))
        known = (entries for parts, entries in _WRITTEN_OUT.items() if parts <= present)
        quantities += [(quantity, dict(given)) for entries in known for quantity, given in entries]
    found = []
    for quantity, given in quantities:
        found += [gamma - age for age in (T, R)]
        found += [(gamma - age).xreplace(given) for age in (T, R) if {gamma, age} <= quantity.free_symbols]
        found += [
            (T - call.args[0]).xreplace(given)
            for call in always_evaluated(quantity)
            if call.func in (hit_zero, upcross)
        ]
    symbols = together.free_symbols
    return [gap for gap in dict.fromkeys(found) if gap.free_symbols and gap.free_symbols <= symbols]
