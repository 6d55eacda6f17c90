"""The Laplace transform of a function that is made of powers of t and of names whose transforms are lemmas."""

from __future__ import annotations

from dataclasses import replace

from sympy import Add, Dummy, Expr, Integral, S, Symbol, exp, oo

from derivations.calculus.named import Named
from proofs_check.kernel.algebra.facts import covers
from proofs_check.kernel.algebra.normal_form import Field
from proofs_check.kernel.basis.failures import StuckError, UndeterminedError
from proofs_check.kernel.basis.nodes import Laplace, Total, counter
from proofs_check.kernel.basis.scope import Binders, Scope, reduction
from proofs_check.kernel.basis.signs import NONNEGATIVE
from proofs_check.kernel.basis.statements import Values
from proofs_check.kernel.terms.growth import need_decay
from proofs_check.kernel.terms.lemmas import about_calculus, instances, right_side
from proofs_check.kernel.terms.ranges import as_function, multiplied_out
from proofs_check.kernel.terms.smoothness import derivative, need_continuous


def as_transform(node: Integral, theta: Symbol | None) -> Laplace | None:
    """The integral of exp(-theta x) f(x) over x > 0, where f has no theta, as the transform of f."""
    x, *ends = node.limits[0]
    if theta is None or x == theta or len(node.limits) > 1 or ends != [0, oo]:
        return None
    function = node.function * exp(theta * x)
    return None if theta in function.free_symbols else Laplace(function, x, S.Zero)


@reduction.register
def _transform(node: Laplace, scope: Scope, values: Values) -> Expr:
    """It is found for every theta > 0, as a sum of transforms that each converge absolutely, and then taken at one."""
    (function, variable, start), theta, t = node.args, scope.proof.theory.argument, Dummy("t", positive=True)
    others = {symbol: value for symbol, value in values.items() if symbol != theta}
    if theta is None or any(theta in part.free_symbols for part in (node, *others.values())):
        raise StuckError("the argument of a transform occurs in its function")
    anywhere = _for_every(theta, scope)
    anywhere = anywhere.unfolded(folded=anywhere.unfolding.folded | scope.proof.theory.basic)
    inside = anywhere.varying(t).strictly
    try:
        reduced = as_function(function, variable, False, node, others)(anywhere.reduce(start, others) + t, inside)
        need_continuous(reduced, [t], inside)
        pieces = multiplied_out(reduced, t).items()
        found = Add(*(coefficient * _of_piece(piece, t, theta, inside) for piece, coefficient in pieces))
    except UndeterminedError as error:
        raise (error.as_stuck() if error.quantity.free_symbols & {t, theta} else error) from None
    argument = values.get(theta, theta)
    if not scope.knows(argument, anywhere.sign(theta)):
        raise StuckError("a transform is taken at {}, which is not positive", argument)
    if argument == theta:
        return found
    if found.has(Total):
        raise StuckError("a transform has a series with no closed form")
    found, there = _factored(found, anywhere), scope.but(strict=False)
    letters = {call: Dummy() for call in found.atoms(Named)}  # Each name may be far simpler at this argument.
    names = {letter: _factored(there.reduce(call, {theta: argument}), there) for call, letter in letters.items()}
    return there.reduce(found.xreplace(letters), {theta: argument, **names})


def _factored(term: Expr, scope: Scope) -> Expr:
    """Its normal form."""
    field = Field(scope)
    return field.factored(field.fractions(term)[0])


def _for_every(theta: Symbol, scope: Scope) -> Scope:
    """The scope, with nothing known of theta but that it is positive."""
    given = {symbol: value for symbol, value in scope.given.items() if symbol != theta}
    facts = {quantity: sign for quantity, sign in scope.facts.items() if theta not in quantity.free_symbols}
    if any(theta in value.free_symbols for value in given.values()):
        raise StuckError("a case ties another symbol to the argument of a transform")
    if (given, facts) == (scope.given, scope.facts):
        return scope
    return scope.but(given=given, facts=facts, binders=replace(Binders(), variables=scope.binders.variables))


def _of_piece(piece: Expr, t: Symbol, theta: Symbol, scope: Scope) -> Expr:
    """The transform of t f(t) is minus the derivative of that of f, since that converges absolutely for theta > 0."""
    if (key := ("transform", piece)) not in scope.memory:
        power = piece.as_powers_dict().get(t, S.Zero)
        if power.is_Integer and power > 0:
            found = -derivative(_of_piece(piece / t, t, theta, scope), theta, scope)
        elif piece == 1:
            found = 1 / _in_names(theta, scope)
        elif isinstance(piece, Total) and piece.last == oo:
            found = _of_series(piece, t, theta, scope)
        else:
            found = _of_name(piece, t, theta, scope)
        scope.memory[key] = _factored(found, scope)
    return scope.memory[key]


def _in_names(theta: Symbol, scope: Scope) -> Expr:
    """A lemma may write theta in the names that the other transforms are written in."""
    lemmas = (lemma for lemma in scope.unfolding.lemmas if lemma.left == theta and not lemma.variables)
    return next((right_side(lemma, scope.given, scope) for lemma in lemmas if covers(lemma, scope.given, scope)), theta)


def _of_series(series: Total, t: Symbol, theta: Symbol, scope: Scope) -> Expr:
    """A series of weights times a name that is not negative, term by term, if the result converges absolutely."""
    k = counter("k")
    inner = scope.counting(k, oo)
    weight, call = series.term_at(k).as_independent(t, as_Add=False)
    term = weight * _of_name(call, t, theta, inner)
    need_decay(term, [k], inner)
    scope.proof.theorems["Fubini's theorem, for the transform of a series"] = None
    return scope.reduce(Total.of(term, k, oo))


def _of_name(call: Expr, t: Symbol, theta: Symbol, scope: Scope) -> Expr:
    """By a lemma that holds for all theta > 0. The name is not negative, so its transform converges absolutely."""
    is_nonnegative = isinstance(call, Named) and scope.knows(call, NONNEGATIVE)
    for lemma in about_calculus(call.func, scope) if is_nonnegative else ():
        if isinstance(lemma.left, Integral) and (known := as_transform(lemma.left, theta)) is not None:
            pattern, x, _ = known.args
            for values in instances(lemma, pattern.xreplace({x: t}), call, scope):
                if not any(t in value.free_symbols for value in values.values()):
                    return right_side(lemma, values, scope)
    raise StuckError("no Laplace transform of {} is known", call)
