"""That a reduced term is continuous, and its derivative where it has one."""

from __future__ import annotations

from collections.abc import Callable, Collection
from contextlib import suppress

from sympy import Add, Derivative, Expr, Mul, Pow, S, Symbol, atan, cos, erf, exp, log, oo, pi, sin, sqrt

from derivations.calculus.named import Named
from proofs_check.kernel.basis.failures import StuckError, UndeterminedError
from proofs_check.kernel.basis.nodes import Total, counter
from proofs_check.kernel.basis.scope import Scope
from proofs_check.kernel.basis.signs import NONNEGATIVE, NONZERO, POSITIVE, REAL
from proofs_check.kernel.terms.elementary import evaluated, power
from proofs_check.kernel.terms.growth import need_decay
from proofs_check.kernel.terms.lemmas import about_calculus, instances, right_side
from proofs_check.kernel.terms.names import in_general, unfolded

_SLOPES: dict[type, Callable[[Expr], Expr]] = {
    exp: exp,
    log: lambda x: 1 / x,
    sin: cos,
    cos: lambda x: -sin(x),
    atan: lambda x: 1 / (1 + x**2),
    erf: lambda x: 2 * exp(-(x**2)) / sqrt(pi),
}


def derivative(term: Expr, x: Symbol, scope: Scope) -> Expr:
    """If it returns, the term is differentiable in x wherever it has a value in the scope, which is open in x.

    >>> derivative(x**y * log(x), x, anywhere)
    x**y*y*log(x)/x + x**y/x
    """
    if (key := ("derivative", term, x, scope.unfolding)) not in scope.memory:
        scope.memory[key] = _derivative(term, x, scope)
    return scope.memory[key]


def _derivative(term: Expr, x: Symbol, scope: Scope) -> Expr:
    """The rules for sums and products, and the chain rule."""
    if x not in term.free_symbols or term == x:
        return S.One if term == x else S.Zero
    if term.is_Add:
        return Add(*(derivative(part, x, scope) for part in term.args))
    if term.is_Mul:
        parts, slopes = term.args, enumerate(derivative(part, x, scope) for part in term.args)
        return Add(*(Mul(*parts[:place], slope, *parts[place + 1 :]) for place, slope in slopes if slope != 0))
    if isinstance(term, Pow):
        return _of_power(term.base, term.exp, x, scope)
    if isinstance(term, Total) and x not in term.last.free_symbols:
        return _of_sum(term, x, scope)
    if isinstance(term, Named) and term.opens:
        return _of_name(term, x, scope)
    _need_smooth_function(term, scope)
    return _SLOPES[term.func](term.args[0]) * derivative(term.args[0], x, scope)


def _need_smooth_function(call: Expr, scope: Scope) -> None:
    """It is one of the table's, away from its cuts."""
    if call.func not in _SLOPES:
        raise StuckError("{} was not shown to be smooth", call)
    if isinstance(call, log | atan):
        scope.need(call.args[0], POSITIVE if isinstance(call, log) else REAL, "{} may not be smooth", call)


def _of_power(base: Expr, exponent: Expr, x: Symbol, scope: Scope) -> Expr:
    """A whole power is smooth wherever it has a value. Any other needs a positive base."""
    if exponent.is_integer and x not in exponent.free_symbols:
        lower = base ** (exponent - 1) if exponent.is_Integer else power(base, exponent - 1, scope.strictly)
        return exponent * lower * derivative(base, x, scope)
    scope.need(base, POSITIVE, "{} may not be smooth", base**exponent)
    slope = exponent * derivative(base, x, scope) / base
    if x in exponent.free_symbols:
        slope += derivative(exponent, x, scope) * evaluated(log, base)
    return base**exponent * slope


def _of_sum(total: Total, x: Symbol, scope: Scope) -> Expr:
    """Term by term. For a series, the derivatives must be continuous and pass Weierstrass's test."""
    index = counter()
    inner = scope.counting(index, total.last)
    slope = derivative(total.term_at(index), x, inner)
    if total.last == oo:
        need_continuous(Total.of(slope, index, oo), [x], scope)
        scope.proof.theorems["a series may be differentiated term by term, by Weierstrass's test"] = None
    return scope.reduce(Total.of(slope, index, total.last))


def _of_name(call: Named, x: Symbol, scope: Scope) -> Expr:
    """By a lemma on its derivative in one variable, if x moves only that; or else from its definition."""
    for lemma in about_calculus(call.func, scope):
        if isinstance(lemma.left, Derivative) and len(lemma.left.variables) == 1:
            (variable,) = lemma.left.variables
            for values in instances(lemma, lemma.left.expr, call, scope):
                moving = [s for s in (*lemma.variables, *call.hidden()) if x in values.get(s, s).free_symbols]
                if moving == [variable]:
                    with suppress(StuckError):
                        return right_side(lemma, values, scope) * derivative(values.get(variable, variable), x, scope)
    return derivative(unfolded(call, scope), x, scope)


def need_continuous(term: Expr, symbols: Collection[Symbol], scope: Scope) -> None:
    """The term has a value throughout the scope, and is jointly continuous in these symbols.

    >>> need_continuous(Total.of(x**k / gamma(k + 1) ** 2, k, oo) / (1 + x), [x], anywhere)
    """
    if (
        term.free_symbols.isdisjoint(symbols)
        or term.is_Symbol
        or (key := ("continuous", term, *symbols)) in scope.memory
    ):
        return
    parts, inner = term.args, scope
    if isinstance(term, Pow):
        is_whole = term.exp.is_integer and term.exp.free_symbols.isdisjoint(symbols)
        if not (is_whole and scope.knows(term.exp, NONNEGATIVE)):
            scope.need(term.base, NONZERO if is_whole else POSITIVE, "{} may not be continuous", term)
    elif isinstance(term, Total) and term.last.free_symbols.isdisjoint(symbols):
        index = counter()
        parts, inner = [term.term_at(index)], scope.counting(index, term.last)
        if term.last == oo:  # The series converges locally uniformly.
            need_decay(parts[0], [index], inner)
    elif isinstance(term, Named) and term.opens:
        is_known = term.hidden().isdisjoint(symbols) and in_general(term.func, (), scope, _is_continuous)
        parts = term.args if is_known else [_one_formula(term, symbols, scope)]
    elif not (term.is_Add or term.is_Mul):
        _need_smooth_function(term, scope)
    for part in parts:
        need_continuous(part, symbols, inner)
    scope.memory[key] = True


def _is_continuous(call: Named, scope: Scope) -> bool:
    """In all its real arguments."""
    variables = sorted(scope.binders.variables, key=str)
    need_continuous(_one_formula(call, variables, scope), variables, scope)
    return True


def _one_formula(call: Named, symbols: Collection[Symbol], scope: Scope) -> Expr:
    """Its definition, which must not change its form as the symbols vary."""
    try:
        return unfolded(call, scope.strictly)
    except UndeterminedError as error:
        raise (error if error.quantity.free_symbols.isdisjoint(symbols) else error.as_stuck()) from None
