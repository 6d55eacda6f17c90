"""Why a proof stopped, and where, in the statement's own letters."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from sympy import Add, Expr, Symbol, count_ops, factor, fraction, sift, together

from proofs_check.kernel.basis.failures import NARROW, NoProofError
from proofs_check.kernel.basis.nodes import Total
from proofs_check.kernel.basis.statements import Statement, Values
from proofs_check.paper.formulas import plain
from proofs_check.search.agreement import Comparison

_LONGEST = 160
_LARGEST_TIDIED = 40


def reason(error: NoProofError, statement: Statement) -> str:
    """The failure's sentence, with its case and the part of that in which it happened."""
    text = sentence(error.reason, error.expressions, error.meanings)
    if not statement.symbols - statement.domain.values.keys() and not statement.domain.values:
        text = text.replace(NARROW, "")
    places = [f"in the case '{statement.domain.label}'"] if statement.domain.label else []
    if part := where(error.given, statement, error.meanings):
        places.append(f"where {part}")
    return f"{text} ({', '.join(places)})" if places else text


def sentence(template: str, expressions: tuple[Any, ...], meanings: Values) -> str:
    """With an expression for each {}."""
    return template.format(*(_short(_restored(part, meanings)) for part in expressions)) if expressions else template


def where(given: Values, statement: Statement, meanings: Values) -> str:
    """A part of a domain, as equations and inequalities between the symbols that it started with."""
    found = []
    for symbol, value in given.items():
        is_split = symbol not in meanings and symbol not in statement.domain.values and not symbol.is_Dummy
        if is_split and (restored := _restored(value, meanings)) != symbol:
            found.append(f"{_short(symbol)} = {_short(restored)}")
    for new in sorted({s for value in given.values() for s in value.free_symbols if s in meanings}, key=str):
        top, bottom = fraction(together(_restored(new, meanings)))
        if (
            new.is_nonnegative
            and bottom.is_positive
            and not (top.is_positive or (top.is_nonnegative and new.is_integer))
        ):
            larger, smaller = sift(
                Add.make_args(top.expand()), lambda term: not term.could_extract_minus_sign(), binary=True
            )
            found.append(f"{_short(Add(*larger))} {'>' if new.is_positive else '>='} {_short(-Add(*smaller))}")
    return ", ".join(dict.fromkeys(found))


def failing(statement: Statement) -> str:
    """Which of a claim's several relations a counterexample is to."""
    return f"The relation that fails is {_short(statement.left)} {statement.relation} {_short(statement.right)}."


def agreement(numbers: Comparison, is_identity: bool) -> str:
    """How far the numeric test got."""
    points = "1 exact point" if numbers.agreed == 1 else f"{numbers.agreed} exact points"
    if numbers.suspicion:
        told = numbers.suspicion.told("right side", "left side")
        return f"the numbers agree at {points}, but estimates with no error bound disagree {told}"
    if not numbers.agreed:
        return "no point was found at which the sides could be compared"
    return (
        f"both sides agree to {numbers.digits} digits or more at {points}"
        if is_identity
        else f"the inequality holds at {points}"
    )


def _restored(expression: Expr, meanings: Values) -> Expr:
    """With what they stand for in place of the symbols that splits brought in."""
    if not (brought_in := {s: meanings[s] for s in expression.atoms(Symbol) if s in meanings}):
        return expression
    restored = _restored(expression.xreplace(brought_in), meanings)
    if count_ops(restored) <= _LARGEST_TIDIED and not restored.has(Total):
        with suppress(Exception):  # SymPy fails in many ways, and this is only for display.
            return min(restored, factor(restored), key=count_ops)
    return restored


def _short(expression: Expr) -> str:
    text = plain(expression)
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 10]} ..."
