"""What sums, products and integrals share: a bound variable, its range, and a term that is multiplied out."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from itertools import product
from typing import TypeAlias

from sympy import Dummy, Expr, S, Symbol, expand, floor, oo

from proofs_check.kernel.basis.failures import StuckError, UndeterminedError
from proofs_check.kernel.basis.nodes import counter
from proofs_check.kernel.basis.scope import Scope
from proofs_check.kernel.basis.signs import NEGATIVE, NONNEGATIVE, NONZERO, POSITIVE, REAL, ZERO, declared
from proofs_check.kernel.basis.splitting import linear_root
from proofs_check.kernel.basis.statements import Values

Term: TypeAlias = Callable[[Expr, Scope], Expr]
"""The reduced term at a place, in a scope."""

_MOST_WRITTEN_OUT = 120
_MOST_PIECES = 400
_HIGHEST_EXPANDED = 12
_SIGN_NAMES = {"negative": NEGATIVE, "zero": ZERO, "positive": POSITIVE}


def is_plainly_declared(variable: Symbol, whole: bool) -> bool:
    """Whether its assumptions say no more than its sign, and that it is an integer if it should be.

    >>> is_plainly_declared(n, whole=True), is_plainly_declared(Symbol("e", even=True), whole=True)
    (True, False)
    """
    excluded = {name: False for name, sign in _SIGN_NAMES.items() if sign not in declared(variable)}
    model = Dummy(real=True, **excluded, **({"integer": True} if whole else {}))
    return bool(variable.is_Symbol) and all(getattr(model, f"is_{k}") == v for k, v in variable.assumptions0.items())


def as_function(body: Expr, variable: Symbol, whole: bool, owner: Expr, values: Values) -> Term:
    """The body as a function of a bound variable.

    SymPy simplified the body on the strength of the variable's assumptions, so they must hold wherever it is taken.
    """
    why = "{} runs outside the assumptions with which it was declared, in {}", variable, owner
    if not is_plainly_declared(variable, whole):
        raise StuckError(*why)

    def term(place: Expr, there: Scope) -> Expr:
        there.need(place, declared(variable), *why)
        return there.reduce(body, {**values, variable: place})

    return term


def opened(node: Expr, scope: Scope, values: Values, whole: bool = True) -> tuple[Term, Expr, Expr]:
    """The term and the limits of the outermost sum, product or integral."""
    *inner, outer = node.limits
    if len(outer) != 3 or outer[1] == oo or outer[2] == -oo:
        raise StuckError("{} needs two limits, the lower first", node)
    variable, *ends = outer
    low, high = (end if end in (oo, -oo) else scope.reduce(end, values) for end in ends)
    if whole and not all(end in (oo, -oo) or expand(end).is_integer for end in (low, high)):
        raise StuckError("the limits of {} were not shown to be integers; declare their symbols integer", node)
    body = node.func(node.function, *inner) if inner else node.function
    return as_function(body, variable, whole, node, values), low, high


def over_range(term: Term, low: Expr, high: Expr, scope: Scope, join: type[Expr], whole: Callable[..., Expr]) -> Expr:
    """A sum or a product: `join` of no terms if the range is empty, and `whole` of the general term otherwise.

    Where the term changes its form inside the range, the range is cut there.
    """
    last = oo if high == oo else expand(high - low)
    if last != oo and not scope.decide(last, NONNEGATIVE, "the range from {} to {} may be empty", low, high):
        return join()
    scope.proof.spend()
    if last.is_Integer and last < _MOST_WRITTEN_OUT:
        return join(*(term(low + step, scope) for step in range(last + 1)))
    index = counter("j")
    inner = scope.counting(index, last)
    try:
        return whole(term(low + index, inner), index, last, scope)
    except UndeterminedError as error:
        if index not in error.quantity.free_symbols:
            raise
        cut = _cut(error, index, last, scope, inner)
        onwards = scope.counting(index, last - cut).sign(error.quantity.xreplace({index: cut + index}))
        is_settled = onwards in error.wanted or not onwards & error.wanted
    before = over_range(term, low, low + cut - 1, scope, join, whole)
    if is_settled:
        return join(before, over_range(term, low + cut, high, scope, join, whole))
    return join(before, term(low + cut, scope), over_range(term, low + cut + 1, high, scope, join, whole))


def _cut(error: UndeterminedError, index: Symbol, last: Expr, scope: Scope, inner: Scope) -> Expr:
    """An index from 0 to `last` at which the sign may change. Any index in that range would be sound."""
    for factor in () if error.modulus else scope.proof.search.critical_factors(error.quantity, inner):
        if index not in factor.free_symbols:
            wanted = POSITIVE if inner.sign(factor) in (REAL, NONZERO & REAL) else ZERO
            raise UndeterminedError(factor, wanted, error.reason, *error.expressions)
        if (zero := linear_root(factor, index, scope)) is not None:
            root = scope.reduce(floor(zero, evaluate=False))
            if scope.decide(root, NONNEGATIVE) and (last == oo or scope.decide(last - root, NONNEGATIVE)):
                return root
    raise error.as_stuck()


def multiplied_out(term: Expr, x: Symbol) -> dict[Expr, Expr]:
    """The term as a sum of products that hold x, each with a coefficient that does not. Those stay as they are.

    >>> multiplied_out((y + 1) * (x + 2) ** 2, x)
    {1: 4*y + 4, x: 4*y + 4, x**2: y + 1}
    """
    if x not in term.free_symbols:
        return {S.One: term}
    found: dict[Expr, Expr] = defaultdict(lambda: S.Zero)
    if term.is_Add:
        for part in term.args:
            for varying, coefficient in multiplied_out(part, x).items():
                found[varying] += coefficient
        return dict(found)
    base, exponent = term.as_base_exp()
    if term.is_Mul:
        first, rest = term.as_two_terms()
    elif base.is_Add and exponent.is_Integer and 1 < exponent <= _HIGHEST_EXPANDED:
        first, rest = base, base ** (exponent - 1)
    else:
        return {term: S.One}
    for (f, a), (g, b) in product(multiplied_out(first, x).items(), multiplied_out(rest, x).items()):
        fixed, varying = (f * g).as_independent(x, as_Add=False)
        found[varying] += a * b * fixed
    if len(found) > _MOST_PIECES:
        raise StuckError("the term of a sum or an integral is too large to multiply out")
    return dict(found)
