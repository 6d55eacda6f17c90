"""A claim's mathematics: what is printed, what is derived, and from which quantities.

Nothing is derived or typeset until it is read, so an audit that shows no formula pays for none.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import fields
from functools import cache, cached_property
from inspect import cleandoc
from itertools import islice
from typing import Any

from sympy import ITE, Eq, Expr, Ne, Piecewise, S, Symbol, preorder_traversal

from derivations import reserve
from derivations.calculus.named import Named, names_beneath, unfold
from derivations.stage1.first_passage import PASSAGES, alpha1, alpha2, balanced_delta
from derivations.symbols import BALANCED, UNBALANCED, lam, mu
from proofs_check.claims import Claim, Relation
from proofs_check.paper.formulas import plain
from proofs_check.typesetting.lettering import as_text, in_latex
from proofs_check.typesetting.marks import with_marks
from proofs_check.typesetting.typeset import RELATIONS, Display, Formula, Step

_ROOTS = (alpha1, alpha2, balanced_delta)
_FEW_STEPS = 5
_MOST_READABLE = 240
"""The nodes of an expression. An unsimplified intermediate result with more would tell a reader nothing."""


def display(claim: Claim) -> Display:
    """This costs nothing. Pickling the result typesets all of it."""
    if claim.printed is not None:
        return _ClaimDisplay(claim)
    return _RelationsDisplay(claim) if claim.positive or claim.relations else Display()


class _OnDemand:
    """For a subclass that computes the fields of a frozen dataclass when they are read.

    It pickles and compares as that class.
    """

    def __reduce__(self) -> tuple[Any, ...]:
        plain_data = Display if isinstance(self, Display) else Formula
        return plain_data, tuple(getattr(self, field.name) for field in fields(plain_data))

    def __eq__(self, other: object) -> bool:
        plain_data, values = self.__reduce__()
        return bool(plain_data(*values) == other)

    def __hash__(self) -> int:
        return hash(self.__reduce__()[1])


class _Typeset(_OnDemand, Formula):
    def __init__(self, expression: Expr) -> None:
        self._expression = expression

    @cached_property
    def text(self) -> str:
        return plain(self._expression)

    @cached_property
    def latex(self) -> str:
        return in_latex(self._expression)

    @cached_property
    def cases(self) -> tuple[tuple[str, Formula], ...]:
        if not isinstance(self._expression, Piecewise):
            return ()
        return tuple(
            (", ".join(filter(None, when)) or "otherwise", _Typeset(value)) for when, value in _cases(self._expression)
        )


class _RelationsDisplay(_OnDemand, Display):
    """Of a claim that lists relations."""

    def __init__(self, claim: Claim) -> None:
        self._claim = claim

    def _sides(self) -> list[Expr]:
        return [S(side) for each in self._claim.listed() for side in (each.left, each.right)]

    @cached_property
    def relations(self) -> tuple[Formula, ...]:
        return tuple(map(_relation, self._claim.listed()))

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        return tuple(map(_step, dict.fromkeys(name for side in self._sides() for name in names_beneath(side))))

    @cached_property
    def quantities(self) -> tuple[Step, ...]:
        named = {call.func.__name__ for side in self._sides() for call in side.atoms(Named)}
        return tuple(step for step in self.steps if step.name in named or len(self.steps) <= _FEW_STEPS)


class _ClaimDisplay(_RelationsDisplay):
    """Of a claim that has two sides, and may list relations too."""

    def __init__(self, claim: Claim) -> None:
        super().__init__(claim)
        self._members = [S(member) for member in (*claim.chain, claim.printed)]

    def _sides(self) -> list[Expr]:
        return [self._claim.left(), *self._members, *super()._sides()]

    @cached_property
    def left(self) -> Formula:
        left, statement = self._claim.left(), self._claim.statement
        return Formula(plain(left) if isinstance(left, Named) else "", statement) if statement else _Typeset(left)

    @cached_property
    def printed(self) -> tuple[Formula, ...]:
        return tuple(map(_Typeset, self._members))

    @cached_property
    def derived(self) -> Formula | None:
        left, right = self._claim.left(), self._members[-1]
        derived = left.definition() if isinstance(left, Named) else left
        if isinstance(right, Piecewise) and right.has(Ne(lam, mu)) and derived.has(*PASSAGES):
            general, balanced = (unfold(derived, regime, _ROOTS) for regime in (UNBALANCED, BALANCED))
            derived = Piecewise((general, Ne(lam, mu)), (balanced, Eq(lam, mu)))
        return _Typeset(derived) if (self._claim.statement or isinstance(left, Named)) and _readable(derived) else None

    @cached_property
    def corrected(self) -> Formula | None:
        return None if self._claim.corrected is None else _Typeset(self._claim.corrected)

    @cached_property
    def marked(self) -> tuple[Formula, ...]:
        corrected = self._claim.corrected
        sides = () if corrected is None else with_marks(self._members[-1], S(corrected))
        return tuple(Formula(as_text(side), in_latex(side)) for side in sides)


def _relation(stated: Relation) -> Formula:
    left, right = (_Typeset(_without_ite(S(side))) for side in (stated.left, stated.right))
    sign = stated.relation
    return Formula(f"{left.text} {sign} {right.text}", f"{left.latex} {RELATIONS[sign]} {right.latex}")


def _cases(expression: Expr) -> Iterator[tuple[list[str], Expr]]:
    """Nested cases as one list, each with all the conditions that lead to it."""
    if not isinstance(expression, Piecewise):
        yield [], expression
        return
    first, *others = (when for _, when in expression.args)
    for value, when in expression.args:
        when = ~first if when == S.true and len(others) == 1 and first.is_Relational else when
        own = "" if when == S.true else plain(when)
        yield from (([own, *inner], part) for inner, part in _cases(value))


def _readable(expression: Expr) -> bool:
    return next(islice(preorder_traversal(expression), _MOST_READABLE, None), None) is None


def _without_ite(side: Expr) -> Expr:
    """SymPy writes a comparison of a formula by cases as "if, then, else", which is no mathematician's notation."""
    return side.replace(ITE, lambda when, then, otherwise: (when & then) | (~when & otherwise))


@cache
def _step(name: Any) -> Step:
    parameters, body = name.generic()
    life = "R" if name.__module__ == reserve.__name__ else "T"
    letters = {p: Symbol(life if p.name == "life" else p.name, **p.assumptions0) for p in parameters}
    call, value = _Typeset(name(*letters.values())), _Typeset(body.xreplace(letters))

    def equated(right: Formula) -> Formula:
        cases = tuple((when, equated(case)) for when, case in right.cases)
        return Formula(f"{call.text} = {right.text}", f"{call.latex} = {right.latex}", cases)

    return Step(name.__name__, " ".join(cleandoc(name.__doc__ or "").split()), equated(value), call.latex)
