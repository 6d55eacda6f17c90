"""Reduce a residual to zero: unfold names in layers, carry out the sums, and take the normal form."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sympy import Dummy, Expr, Sum, Symbol

from derivations.calculus.named import Named, unfold
from derivations.calculus.series import generating_function
from derivations.calculus.sums import rule, summed
from derivations.stage1.first_passage import PASSAGES
from derivations.stage1.periods import busy_transform, busy_weight, idle_transform, residual_weight
from derivations.stage2.modified import beta, xi
from derivations.stage2.time_domain import STAGE2_LAW, walk_mass
from derivations.symbols import Given
from proofs_check.provers.normal_form import Field

_INNER = (*PASSAGES, walk_mass, idle_transform, busy_transform)
_OUTER = (*_INNER, *STAGE2_LAW, busy_weight, residual_weight, xi, beta)


def vanishes(
    residual: Expr, given: Given, hypotheses: Sequence[tuple[Expr, Expr]] = (), over: Symbol | None = None
) -> bool:
    """Whether the residual is identically zero in a case. An identity in opaque names holds for any meaning of them."""
    rules: dict[Expr, Expr] = {}
    functions = [left.func for left, _ in hypotheses if isinstance(left, Named)]
    for left, right in hypotheses:
        if isinstance(left, Named):
            residual = _rewritten(unfold(residual, keep=(*_OUTER, *functions)), left, right)
        else:
            rules |= rule(unfold(left, given, _OUTER), unfold(right, given, _OUTER))
    if over is not None:
        (index,) = over.xreplace(given).free_symbols
        residual = generating_function(unfold(residual, given, _INNER), index)
    for keep in (_OUTER, _INNER):
        residual = _settled(residual, given, keep, rules)
        if Field().is_zero(_frozen(residual)):
            return True
    residual = _frozen(residual)
    # A sum that is left must cancel by itself. Its coefficient is small, and spares writing out the whole.
    pieces = [*(residual.diff(atom) for atom in sorted(residual.atoms(Dummy), key=str)), residual]
    return all(any(Field().is_zero(unfold(p, given, (*keep, walk_mass))) for keep in (PASSAGES, ())) for p in pieces)


def _settled(expression: Expr, given: Given, keep: tuple[Any, ...], rules: dict[Expr, Expr]) -> Expr:
    """Summing displaces boundary terms, which may unfold in their turn."""
    expression = unfold(expression, given, keep)
    for _ in range(4):
        closed = summed(expression, rules)
        expression = unfold(closed, given, keep)
        if expression == closed:
            break
    return expression


def _frozen(expression: Expr) -> Expr:
    return expression.xreplace({atom: Dummy() for atom in expression.atoms(Sum)})


def _rewritten(expression: Expr, call: Named, meaning: Expr) -> Expr:
    """Use an identity that gives a named function for all its arguments."""
    if len(set(call.args)) != len(call.args) or not all(argument.is_Symbol for argument in call.args):
        raise ValueError(f"{call} is not a general call")
    return expression.replace(
        call.func, lambda *actual: meaning.subs(zip(call.args, actual, strict=True), simultaneous=True)
    )
