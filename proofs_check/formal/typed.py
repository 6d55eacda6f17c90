"""A user's formula as it was typed, in nodes that SymPy does not simplify. So Coq sees every operation."""

from __future__ import annotations

from functools import reduce

from sympy import Expr, Integral, S, Sum, exp

from proofs_check.formal.gallina import FUNCTIONS, Greatest, Least, Minus, Over, Plus, Power, Times, UntranslatableError
from proofs_check.paper import formulas
from proofs_check.paper.formulas import Term

_ARITHMETIC = {"+": Plus, "-": Minus, "*": Times, "/": Over}
_EXTREMES = {"Min": Least, "Max": Greatest}


def as_typed(term: Term) -> Expr:
    """Only the exact arithmetic within an index or an exponent is done beforehand.

    >>> from proofs_check.formal.gallina import Writer
    >>> writer = Writer()
    >>> writer.real(as_typed(formulas.read("p^(n + 2 - 1) + 1/(lam - mu) - 1/(lam - mu)")))
    'p ^ (n + 1) + 1 / (lam - mu) - 1 / (lam - mu)'
    >>> list(writer.needs)
    ['lam - mu <> 0']
    """
    head, operands = term.head, term.operands
    if not operands:
        return term.value
    if head in _ARITHMETIC:
        return _ARITHMETIC[head](*map(as_typed, operands))
    if head == "sqrt":
        return Power(as_typed(operands[0]), S.Half)
    if head == "^":
        return _power(*operands)
    if head == "Sum":
        index, low, high, body = operands
        return Sum(as_typed(body), (index.value, _index(low), _index(high)))
    if head == "Integral":  # The Plus keeps SymPy from joining it to an integral inside.
        letter, low, high, body = operands
        return Integral(Plus(as_typed(body)), (letter.value, as_typed(low), as_typed(high)))
    if head in _EXTREMES:
        return reduce(_EXTREMES[head], map(as_typed, operands))
    function, _ = formulas.FUNCTIONS.get(head, (None, 0))
    if function not in FUNCTIONS:
        raise UntranslatableError(term.value)
    _, kinds = FUNCTIONS[function]
    arguments = (
        _index(operand) if kind == "n" else as_typed(operand) for kind, operand in zip(kinds, operands, strict=True)
    )
    return function(*arguments, evaluate=False)


def _power(base: Term, exponent: Term) -> Expr:
    if not base.operands and base.value == S.Exp1:
        return exp(as_typed(exponent), evaluate=False)
    return Power(as_typed(base), exponent.value if _is_polynomial(exponent) else as_typed(exponent))


def _index(term: Term) -> Expr:
    if not _is_polynomial(term):
        raise UntranslatableError(term.value, "is not typed as a whole multiple or sum of indices")
    return term.value


def _is_polynomial(term: Term) -> bool:
    """Whether it is typed as a polynomial in whole-number letters, which has a value however it is collected."""
    if not term.operands:
        return bool(term.value.is_Number or (term.value.is_Symbol and term.value.is_integer))
    if term.head == "/":
        return term.value.is_Rational and _is_polynomial(term.operands[0])
    return term.head in ("+", "-", "*") and all(map(_is_polynomial, term.operands))
