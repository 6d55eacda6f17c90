"""Find the smallest parts in which a formula and its correction differ, and mark them."""

from __future__ import annotations

from itertools import repeat
from typing import Any

from sympy import Add, Expr, Function, Mul, Piecewise, Pow, S, count_ops

from proofs_check.typesetting.typeset import END_MARK, MARK

_SHORT_SUM = 3  # In operations.


def with_marks(wrong: Expr, right: Expr) -> tuple[Expr, Expr]:
    """Both formulas, for printing only."""
    if wrong == right:
        return wrong, right
    return _within(wrong, right) or (_whole(wrong, False), _whole(right, False))


class _Marked(Expr):
    """Prints as its content, in a box. The second argument says whether it stands as a factor."""

    is_commutative = True

    def sort_key(self, order: Any = None) -> Any:
        return self.args[0].sort_key(order)

    def _latex(self, printer: Any) -> str:
        return r"\boxed{" + self._content(printer, r"\left(%s\right)") + "}"

    def _sympystr(self, printer: Any) -> str:
        return MARK + self._content(printer, "(%s)") + END_MARK

    def _content(self, printer: Any, bracketed: str) -> str:
        content, is_factor = self.args
        return (bracketed if is_factor and content.is_Add else "%s") % str(printer._print(content))


def _within(wrong: Expr, right: Expr) -> tuple[Expr, Expr] | None:
    """Both with marks on some of their parts, or None if they share no part."""
    for operation in (Add, Mul):
        if isinstance(wrong, operation) or isinstance(right, operation):
            parts, is_factor = (operation.make_args(wrong), operation.make_args(right)), operation is Mul
            common = [part for part in parts[0] if part in parts[1]]
            ours, theirs = (sorted((part for part in side if part not in common), key=count_ops) for side in parts)
            if len(ours) == len(theirs):
                ours, theirs = map(list, zip(*map(_marked, ours, theirs, repeat(is_factor)), strict=True))
            elif common:
                ours, theirs = ([_whole(part, is_factor) for part in side] for side in (ours, theirs))
            else:
                continue
            return operation(*common, *ours), operation(*common, *theirs)
    if wrong.func == right.func and isinstance(wrong, Pow | Function) and not isinstance(wrong, Piecewise):
        pairs = [
            (a, b) if a == b else _marked(a, b, is_factor=wrong.is_Pow and place == 0)
            for place, (a, b) in enumerate(zip(wrong.args, right.args, strict=True))
        ]
        return wrong.func(*(a for a, _ in pairs), evaluate=False), wrong.func(*(b for _, b in pairs), evaluate=False)
    return None


def _marked(wrong: Expr, right: Expr, is_factor: bool) -> tuple[Expr, Expr]:
    """A short sum, such as lam + mu, is easier to recognise whole."""
    short = wrong.is_Add and wrong.count_ops() <= _SHORT_SUM
    return (not short and _within(wrong, right)) or (_whole(wrong, is_factor), _whole(right, is_factor))


def _whole(part: Expr, is_factor: bool) -> Expr:
    if not is_factor and part.could_extract_minus_sign() and not part.is_Add:
        return -_Marked(-part, S.false)
    return _Marked(part, S(is_factor))
