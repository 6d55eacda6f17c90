"""The rule for a named quantity, and what its definition says of its sign."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from sympy import Expr, Symbol, expand

from derivations.calculus.named import Named
from proofs_check.provers.core.certificates import proved_positive
from proofs_check.provers.core.lemmas import rewritten
from proofs_check.provers.core.scope import Scope, Values, rule
from proofs_check.provers.core.signs import by_structure
from proofs_check.provers.core.splitting import throughout
from proofs_check.provers.core.terms import NONNEGATIVE, POSITIVE, REAL, Sign, StuckError, counter, union

_Result = TypeVar("_Result")


@rule.register
def _named(node: Named, scope: Scope, values: Values) -> Expr:
    call = node.func(*(expand(scope.reduce(argument, values), power_exp=False) for argument in node.args))
    hidden = {p: values[p] for p in call.hidden() if p in values and values[p] != scope.given.get(p, p)}
    _need_in_range(call, scope, hidden)
    if hidden or any(argument.free_symbols & scope.variables for argument in call.args):
        if not call.opens:
            raise StuckError("{} is a recursion, which cannot be differentiated, integrated or taken to a limit", call)
        return unfolded(call, scope, hidden)
    if (found := rewritten(call, scope)) is not None:
        return found
    if call.opens:
        return call if call.func in scope.folded else unfolded(call, scope)
    height = None if scope.floor is None else expand(call.args[call.depth] - scope.floor.xreplace(scope.given))
    return unfolded(call, scope) if height is not None and height.is_Integer and height > 0 else call


def unfolded(call: Named, scope: Scope, hidden: Values | None = None) -> Expr:
    parameters, body = call.generic()
    outer = {p: scope.given[p] for p in scope.theory.parameters if p in scope.given}
    return scope.reduce(body, {**outer, **(hidden or {}), **dict(zip(parameters, call.args, strict=True))})


def _need_in_range(call: Named, scope: Scope, hidden: Values) -> None:
    why = "{} may be outside the range in which it is defined; narrow the case", call
    if not all(a.is_integer for a, parameter in zip(call.args, call.generic()[0], strict=True) if parameter.is_integer):
        raise StuckError(*why)
    for bound in scope.theory.bounds(call, {**scope.given, **hidden}):
        scope.need(bound, NONNEGATIVE, *why)


def for_all_indices(call: Named, scope: Scope, attempt: Callable[[Expr, list[Expr], Scope], _Result]) -> list[_Result]:
    """The attempt's results on the definition, over all integer arguments in range. It also gets those arguments."""
    fresh: dict[int, Symbol] = {p: counter() for p, a in enumerate(call.generic()[0]) if a.is_integer}

    def on_part(part: Scope) -> list[_Result]:
        general = call.func(*(part.given.get(fresh[p], fresh[p]) if p in fresh else a for p, a in enumerate(call.args)))
        if not all(part.decide(bound, NONNEGATIVE) for bound in scope.theory.bounds(general, part.given)):
            return []
        return [attempt(unfolded(general, part), list(general.args), part)]

    plain = scope.but(folded=scope.theory.basic, lemmas=(), floor=None, strict=False, outside=None)
    return [result for results in throughout(plain, on_part, fresh.values()) for result in results]


def family(call: Named, scope: Scope) -> tuple[tuple[object, ...], Scope]:
    """What the calls that differ only in their integer arguments have in common, and the widest scope for them."""
    real = [a for a, parameter in zip(call.args, call.generic()[0], strict=True) if not parameter.is_integer]
    inside = scope.outside and any(a.free_symbols & (scope.indices | scope.variables) for a in real)
    return (call.func, *real), scope if inside else scope.outside or scope


@by_structure.register
def _sign(call: Named, scope: Scope) -> Sign:
    """That of its definition. A recursion may presume it of the calls beneath, by induction on the depth."""
    if call.func in scope.theory.basic:
        if id := proved_positive(scope).get(call):
            scope.ledger.claims[id] = None
        return POSITIVE if id else REAL
    kin, scope = family(call, scope)
    if (key := ("sign", *kin)) in scope.presumed:
        return Sign(scope.presumed[key])
    if key not in scope.memory:
        scope.memory[key] = REAL
        for guess in (POSITIVE, NONNEGATIVE) if call.depth is not None else (REAL,):
            with suppress(StuckError):
                hopeful = scope.but(presumed={**scope.presumed, key: guess}) if call.depth is not None else scope
                found = union(for_all_indices(call, hopeful, lambda body, _, part: part.sign(body)))
                if found in guess:
                    scope.memory[key] = found
                    break
    return Sign(scope.memory[key])
