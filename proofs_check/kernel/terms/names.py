"""The rule for a named quantity, and what its definition says of its sign."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import zip_longest
from typing import Any, TypeVar

from sympy import Dummy, Expr, Symbol, expand

from derivations.calculus.named import Named
from proofs_check.kernel.algebra.facts import facts_from_lemmas
from proofs_check.kernel.algebra.term_signs import as_stated, by_structure
from proofs_check.kernel.basis.failures import NARROW, StuckError, UndeterminedError
from proofs_check.kernel.basis.nodes import counter
from proofs_check.kernel.basis.scope import Binders, Proof, Scope, Search, Unfolding, reduction
from proofs_check.kernel.basis.signs import NONNEGATIVE, POSITIVE, REAL, Sign, union
from proofs_check.kernel.basis.splitting import throughout
from proofs_check.kernel.basis.statements import Theory, Values
from proofs_check.kernel.terms.lemmas import in_calculus, rewritten

_Result = TypeVar("_Result")


@reduction.register
def _named(node: Named, scope: Scope, values: Values) -> Expr:
    """A call must be in range. It stays, or is replaced by its definition or by a lemma, as the scope says.

    A call that stays means its value at the scope's parameters. So it cannot stay where one of these has been given
    another value, or the value 0, at which it may have none.
    """
    call = node.func(*(expand(scope.reduce(argument, values), power_exp=False) for argument in node.args))
    moved = {p: values[p] for p in call.hidden() if values.get(p, p) != scope.given.get(p, p) and p in values}
    _need_in_range(call, scope, moved)
    varies = any(argument.free_symbols & scope.binders.variables for argument in call.args)
    is_at_zero = any(scope.given.get(parameter) == 0 for parameter in call.hidden())
    if moved or is_at_zero or (varies and not in_calculus(call.func, scope)):
        if not call.opens:
            raise StuckError("{} is a recursion, whose parameters cannot vary or be 0", call)
        return unfolded(call, scope, moved)
    if varies:
        return call
    if (found := rewritten(call, scope)) is not None:
        return found
    if call.opens:
        return call if call.func in scope.unfolding.folded else unfolded(call, scope)
    above = scope.unfolding.above
    height = None if above is None else expand(call.args[call.depth] - above.xreplace(scope.given))
    return unfolded(call, scope) if height is not None and height.is_Integer and height > 0 else call


def unfolded(call: Named, scope: Scope, moved: Values | None = None) -> Expr:
    """Its definition, at its arguments and the scope's parameters, of which some may have other values."""
    places, body = call.generic()
    parameters = {p: scope.given[p] for p in scope.proof.theory.parameters if p in scope.given}
    return scope.reduce(body, {**parameters, **(moved or {}), **dict(zip(places, call.args, strict=True))})


def _need_in_range(call: Named, scope: Scope, moved: Values) -> None:
    """SymPy simplified the definition for arguments that are not negative, and whole where they count."""
    why = "{} may be outside the range in which it is defined" + NARROW, call
    if not all(a.is_integer for a, place in zip(call.args, call.generic()[0], strict=True) if place.is_integer):
        raise StuckError(*why)
    for quantity, sign in scope.proof.theory.range_of(call, {**scope.given, **moved}):
        scope.need(quantity, sign, *why)


def for_all_indices(call: Named, scope: Scope, attempt: Callable[[Expr, list[Expr], Scope], _Result]) -> list[_Result]:
    """The attempt's results on the definition, over all integer arguments in range. It also gets those arguments."""
    fresh: dict[int, Symbol] = {p: counter() for p, a in enumerate(call.generic()[0]) if a.is_integer}

    def on_part(part: Scope) -> list[_Result]:
        general = call.func(*(part.given.get(fresh[p], fresh[p]) if p in fresh else a for p, a in enumerate(call.args)))
        if not all(part.decide(*condition) for condition in scope.proof.theory.range_of(general, part.given)):
            return []
        return [attempt(unfolded(general, part), list(general.args), part)]

    binders = Binders(scope.binders.variables, scope.binders.indices)
    plain = scope.but(unfolding=Unfolding(folded=scope.proof.theory.basic), binders=binders, strict=False)
    return [result for results in throughout(plain, on_part, fresh.values()) for result in results]


def in_general(
    name: Any, positive: tuple[bool, ...], scope: Scope, question: Callable[..., _Result], *details: Any
) -> _Result | None:
    """The answer for a name at any parameters, and any arguments of which these are positive; or None if that fails.

    It is found with no facts or lemmas. So it holds in every scope, and is found only once.
    """
    return _in_general(name, positive, scope.proof.theory, scope.proof.search, question, details)  # type: ignore[no-any-return]


@cache
def _in_general(
    name: Any, positive: tuple[bool, ...], theory: Theory, search: Search, question: Any, details: tuple[Any, ...]
) -> Any:
    """Its real arguments are variables, so that the answer cannot depend on a split of them."""
    places, body = name.generic()
    arguments = [
        counter() if place.is_integer else Dummy(positive=is_positive or None, nonnegative=True)
        for place, is_positive in zip_longest(places, positive)
    ]
    scope = Scope(Proof(theory, search)).varying(*(argument for argument in arguments if not argument.is_integer))
    with suppress(StuckError, UndeterminedError):
        return None if body.has(Named) else question(name(*arguments), scope, *details)
    return None


def family(call: Named, scope: Scope) -> tuple[tuple[object, ...], Scope]:
    """What the calls that differ only in their integer arguments have in common, and the widest scope for them."""
    real = [a for a, place in zip(call.args, call.generic()[0], strict=True) if not place.is_integer]
    is_bound = any(a.free_symbols & (scope.binders.indices | scope.binders.variables) for a in real)
    return (call.func, *real), scope if is_bound else scope.binders.outside or scope


@by_structure.register
def _sign(call: Named, scope: Scope) -> Sign:
    """That which a lemma gives it, or else that of its definition."""
    found = REAL & as_stated(call, facts_from_lemmas(frozenset({call}), scope), scope)
    if found != REAL or call.func in scope.proof.theory.basic:
        return found
    positive = tuple(not argument.is_integer and scope.knows(argument, POSITIVE) for argument in call.args)
    if (general := in_general(call.func, positive, scope, _of_definition)) in (POSITIVE, NONNEGATIVE):
        return general
    kin, scope = family(call, scope)
    if (key := ("sign", *kin)) in scope.hypotheses:
        return Sign(scope.hypotheses[key])
    if key not in scope.memory:
        scope.memory[key] = REAL  # For any question that comes back to this one.
        scope.memory[key] = _of_definition(call, scope, key)
    return Sign(scope.memory[key])


def _of_definition(call: Named, scope: Scope, key: object = None) -> Sign:
    """A recursion has a sign if its definition has, given that the calls beneath it do: by induction on the depth."""
    for guess in (REAL,) if call.depth is None else (POSITIVE, NONNEGATIVE):
        inductive = scope if call.depth is None else scope.but(hypotheses={**scope.hypotheses, key: guess})
        with suppress(StuckError):
            if (found := union(for_all_indices(call, inductive, lambda body, _, part: part.sign(body)))) in guess:
                return found or REAL
    return REAL
