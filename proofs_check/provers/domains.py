"""What must hold before a stranger's formula can be judged: its names are in range, and its series converge.

The built-in claims settle both in their cases and their dependencies, such as `cycle-bounds`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from sympy import Expr, S, Sum, Symbol, binomial, factorial, oo, piecewise_fold

from derivations.calculus.named import Named, unfold
from derivations.calculus.sums import lifted, monomials, summed
from derivations.stage1.first_passage import PASSAGES
from derivations.stage2.time_domain import STAGE2_LAW
from derivations.symbols import BALANCED, UNBALANCED, Given, T, lam, mu
from proofs_check.claims import Case
from proofs_check.paper import notation
from proofs_check.paper.formulas import plain
from proofs_check.provers.normal_form import Field

_ALSO_NONNEGATIVE: dict[Any, Callable[..., list[Expr]]] = {
    notation.g: lambda x, _: [T - x],
    notation.h: lambda x, _: [T - x],
    notation.X: lambda d, _: [d - 1],
    notation.phi: lambda _, i, k: [i - 1, k - i + 1],
}


def objection(expression: Expr, case: Case) -> str | None:
    """Why the expression may have no meaning somewhere in the case; None if it has one throughout."""
    replaced = {old for old in case.given if isinstance(old, Symbol)}
    if any(S(new).free_symbols & replaced for new in case.given.values()):
        return "a case must not use a symbol that it also replaces"
    for body, limits in lifted(expression):
        for call in body.atoms(Named):
            if not _in_range(call, limits, case.given):
                return f"{plain(call)} may be outside the range in which it is defined; narrow the case"
    for ratio, converges in _series(expression, case.given):
        if not converges:
            return f"a series with the ratio {plain(ratio)} was not shown to converge throughout; narrow the case"
    return None


def in_closed_form(expression: Expr) -> Expr | None:
    """The expression with its own infinite sums carried out, so that no cut-off enters a counterexample."""
    if not _has_series(expression):
        return expression
    closed = summed(unfold(expression, keep=(*PASSAGES, *STAGE2_LAW)))
    return None if _has_series(closed) else closed


def _has_series(expression: Expr) -> bool:
    return any(high == oo for total in expression.atoms(Sum) for *_, high in total.limits)


def _in_range(call: Named, limits: tuple[tuple[Symbol, Expr, Expr], ...], given: Given) -> bool:
    whole = (argument for argument, parameter in zip(call.args, call.generic()[0], strict=True) if parameter.is_integer)
    bounds = [*call.args, *(_ALSO_NONNEGATIVE[call.func](*call.args) if call.func in _ALSO_NONNEGATIVE else ())]
    for index, low, high in limits:  # Arguments are linear in an index, so its two ends decide.
        if any(bound.diff(index, 2) != 0 for bound in bounds):
            return False
        ends = (low, low + index if high == oo else high)
        bounds = [bound.subs(index, end) for bound in bounds for end in ends]
    return all(a.is_integer for a in whole) and all(bound.xreplace(given).expand().is_nonnegative for bound in bounds)


def _series(expression: Expr, given: Given) -> Iterator[tuple[Expr, bool]]:
    """The ratio of each infinite sum, and whether it is shown to converge."""
    if not _has_series(expression):
        return
    for body, limits in lifted(unfold(expression, given, keep=(*PASSAGES, *STAGE2_LAW))):
        others = {index for index, *_ in limits}
        for index, low, high in limits:
            if high == oo:
                tail = piecewise_fold(body.subs(index, index + low + 8))  # Past any first terms that are special.
                for value, ratio, kernel in monomials(tail, index):
                    # Sums that are coupled, one of them endless, may diverge though each would converge alone.
                    coupled = (ratio * kernel).free_symbols & (others - {index}) or any(
                        h.has(index) for *_, h in limits
                    )
                    if value != 0:
                        yield ratio, not coupled and _converges(ratio, kernel, index, given)


def _converges(ratio: Expr, kernel: Expr, index: Symbol, given: Given) -> bool:
    """Its kernel grows no faster than a polynomial; and it ends, has a factorial below, or has a ratio below 1."""
    crushed = False
    for part in kernel.as_ordered_factors():
        if isinstance(1 / part, factorial) and ((1 / part).args[0] - index).is_nonnegative:
            crushed = True
        elif isinstance(part, binomial):
            top, bottom = part.args
            ends = bool(top.is_integer and top.is_nonnegative and not top.has(index) and (bottom - index).is_Integer)
            if not ends and (bottom.has(index) or not top.is_polynomial(index)):
                return False
            crushed |= ends
        elif not part.is_polynomial(index):
            return False
    covers: list[list[Given]] = [[given]]
    if given.keys() <= {*UNBALANCED, *BALANCED} and given.get(mu, lam) == lam:  # Nothing else is restricted.
        regimes = [notation.SURPLUS.given, notation.SHORTAGE.given, BALANCED]
        covers += [regimes, [notation.BY_ROOTS[0].given]]
    return crushed or any(
        all(Field().is_positive(unfold(1 + sign * ratio, part)) for part in cover for sign in (1, -1))
        for cover in covers
    )
