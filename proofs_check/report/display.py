"""A claim's mathematics as text and LaTeX: what is printed, what is derived, and by which steps."""

from __future__ import annotations

from functools import cache
from inspect import cleandoc
from itertools import islice
from typing import Any

from sympy import Eq, Expr, Ne, Piecewise, S, Symbol, preorder_traversal

from derivations.calculus.named import Named, names_beneath, unfold
from derivations.calculus.typesetting import as_latex
from derivations.stage1.first_passage import PASSAGES, alpha1, alpha2, balanced_delta
from derivations.symbols import BALANCED, UNBALANCED, lam, mu
from proofs_check.claims import Claim
from proofs_check.paper.formulas import plain
from proofs_check.results.outcomes import Display, Formula, Step

_ROOTS = (alpha1, alpha2, balanced_delta)


def display(claim: Claim) -> Display:
    if claim.printed is None:
        return Display()
    left, members = claim.left(), [S(member) for member in (*claim.chain, claim.printed)]
    derived = left.definition() if isinstance(left, Named) else left
    if isinstance(members[-1], Piecewise) and members[-1].has(Ne(lam, mu)) and derived.has(*PASSAGES):
        general, balanced = (unfold(derived, regime, _ROOTS) for regime in (UNBALANCED, BALANCED))
        derived = Piecewise((general, Ne(lam, mu)), (balanced, Eq(lam, mu)))
    names = dict.fromkeys(name for side in (left, *members) for name in names_beneath(side))
    return Display(
        left=Formula(plain(left) if isinstance(left, Named) else "", claim.statement)
        if claim.statement
        else _formula(left),
        printed=tuple(map(_formula, members)),
        derived=_formula(derived) if (claim.statement or isinstance(left, Named)) and _readable(derived) else None,
        corrected=None if claim.corrected is None else _formula(claim.corrected),
        steps=tuple(map(_step, names)),
    )


def _readable(expression: Expr) -> bool:
    """An unsimplified intermediate result of many hundred symbols would tell a reader nothing."""
    return next(islice(preorder_traversal(expression), 240, None), None) is None


def _formula(expression: Expr) -> Formula:
    return Formula(plain(expression), as_latex(expression))


@cache
def _step(name: Any) -> Step:
    parameters, body = name.generic()
    letters = {p: Symbol("T" if p.name == "life" else p.name, **p.assumptions0) for p in parameters}
    call, body = _formula(name(*letters.values())), _formula(body.xreplace(letters))
    equation = Formula(f"{call.text} = {body.text}", f"{call.latex} = {body.latex}")
    return Step(name.__name__, " ".join(cleandoc(name.__doc__ or "").split()), equation)
