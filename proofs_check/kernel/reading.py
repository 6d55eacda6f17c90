"""From a claim's expressions to a statement. This is done once, and proofs and counterexamples both see the result."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache

from sympy import (
    Abs,
    And,
    Basic,
    Derivative,
    Dummy,
    Expr,
    Integral,
    Limit,
    Product,
    S,
    Subs,
    Sum,
    Symbol,
    Tuple,
    check_assumptions,
    default_sort_key,
    false,
    true,
)
from sympy.core.relational import Relational

from derivations.calculus.named import Named
from numeric.errors import InputError
from numeric.evaluation.constants import opaque, rounded_floats
from proofs_check.kernel.basis.signs import RELATIONS, ZERO, Condition, declared
from proofs_check.kernel.basis.statements import Domain, Lemma, Statement, Theory, Values

_CALCULUS = (Sum, Product, Integral, Limit, Subs, Derivative)
_NO_NUMBER = "each side must be a number; for an inequality, give its two sides and a `relation`"


def read(
    relation: tuple[Expr, str, Expr],
    case: Mapping[Basic, Basic],
    theory: Theory,
    letters: Values | None = None,
    cancelled: Sequence[Expr] = (),
    label: str = "",
) -> Statement:
    """The statement that a relation holds in a case. `letters` replace free symbols throughout.

    Its domain joins the case, and the model's range for the quantities that it uses. A range is a condition on the
    symbols themselves, so it still holds when the case gives them values.
    """

    def term(expression: Basic) -> Expr:
        return _term(expression, tuple((letters or {}).items()), theory.parameters)

    sides = S(relation[0], strict=True), S(relation[2], strict=True)
    if not all(isinstance(side, Expr) and not side.is_Matrix for side in sides):
        raise InputError(_NO_NUMBER)
    (left, right), cancelled = map(term, sides), tuple(map(term, cancelled))
    if not all(symbol.is_commutative for symbol in Tuple(left, right).atoms(Symbol)):
        raise InputError(_NO_NUMBER)
    values = {term(old): term(new) for old, new in case.items() if isinstance(old, Symbol)}
    conditions = [Condition(term(quantity), sign) for quantity, sign in conditions_of(case)]
    conditions += theory.model_range([left, right, *cancelled])
    _need_sound_values(values, theory)
    _need_distinct_names(Tuple(left, right, *values, *values.values(), *(quantity for quantity, _ in conditions)))
    return Statement(left, relation[1], right, Domain(values, tuple(dict.fromkeys(conditions)), label), cancelled)


@lru_cache(maxsize=1024, typed=True)
def _term(expression: Basic, letters: tuple[tuple[Symbol, Symbol], ...], parameters: tuple[Symbol, ...]) -> Expr:
    """Bound symbols are renamed first, so that no letter can be captured. Constants are sealed from SymPy."""
    expression = S(expression, strict=True)
    if rounded := rounded_floats(expression):
        raise InputError(f"the float {rounded[0]!r} looks rounded; write it exactly, as in Rational(1, 3)")
    return _with_dummies(opaque(expression, _CALCULUS)).xreplace(dict(letters))


def _with_dummies(node: Basic) -> Basic:
    """With a symbol of the kernel's own for each bound one.

    A parameter that a name hides cannot be renamed. It needs no renaming either: the rules never substitute text.

    >>> _with_dummies(Integral(x * y, (x, 0, x)))
    Integral(_x*y, (_x, 0, x))
    """
    if not node.has(Sum, Product, Integral, Limit, Subs):
        return node
    if isinstance(node, Limit):
        body, variable, point, direction = node.args
        return Limit(*_rebound(_with_dummies(body), variable), _with_dummies(point), direction)
    if isinstance(node, Subs):
        body, variables = _with_dummies(node.expr), []
        for variable in node.variables:
            body, variable = _rebound(body, variable)
            variables.append(variable)
        return Subs(body, variables, _with_dummies(node.point))
    if isinstance(node, Sum | Product | Integral) and all(len(limit) == 3 for limit in node.limits):
        body = _with_dummies(node.function)
        for variable, *ends in node.limits:
            body, variable = _rebound(body, variable)
            body = node.func(body, (variable, *map(_with_dummies, ends)))
        return body
    return node.func(*map(_with_dummies, node.args))


def _rebound(body: Expr, variable: Symbol) -> tuple[Expr, Symbol]:
    """The body and its bound symbol, renamed."""
    hidden = {parameter for call in body.atoms(Named) for parameter in call.hidden()}
    if variable in hidden or variable.is_Dummy:
        return body, variable
    if variable.name in {parameter.name for parameter in hidden}:
        raise InputError(f"a name inside depends on our {variable}, and the bound {variable} is another; import ours")
    return body.xreplace({variable: _bound(variable)}), _bound(variable)


@cache
def _bound(variable: Symbol) -> Dummy:
    """The same dummy each time, so that equal terms stay equal. It never occurs free."""
    return Dummy(variable.name, **variable.assumptions0)


def conditions_of(case: Mapping[Basic, Basic]) -> Iterator[Condition]:
    """A case's comparisons. For real u, |u| < c is u < c and -u < c."""
    for comparison, truth in case.items():
        for part in () if isinstance(comparison, Symbol) else And.make_args(comparison if truth else ~comparison):
            if part == true:
                continue
            if not isinstance(part, Relational):
                why = "its symbols' assumptions contradict it" if part == false else "give one case for each choice"
                raise InputError(why)
            if part.rel_op[0] in "<>" and isinstance(part.lts, Abs) and part.lts.args[0].is_real:
                room = RELATIONS[">=" if "=" in part.rel_op else ">"]
                yield from (Condition(part.gts - side * part.lts.args[0], room) for side in (1, -1))
            else:
                yield Condition(part.lhs - part.rhs, RELATIONS[part.rel_op])


def _need_sound_values(values: Values, theory: Theory) -> None:
    """No case is skipped: one that sets a symbol to what it cannot be is an error."""
    for symbol, value in values.items():
        if value.free_symbols & values.keys():
            raise InputError("a case must not use a symbol that it also replaces")
        if check_assumptions(value, symbol) is False and not (value == 0 and symbol in theory.may_vanish):
            raise InputError(f"a case sets {symbol} to {value}, which its assumptions rule out")


def _need_distinct_names(expressions: Tuple) -> None:
    """Otherwise the statement that is shown would not be the one that is judged."""
    symbols = expressions.free_symbols.union(*(call.hidden() for call in expressions.atoms(Named)))
    names = sorted(symbol.name for symbol in symbols if not symbol.is_Dummy)
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(
            f"two symbols with different assumptions are both called {twice[0]}; rename one, or import ours"
        )


def plain_letters(
    sides: Iterable[Basic], cases: Iterable[Mapping[Basic, Basic]], theory: Theory
) -> dict[Symbol, Symbol]:
    """A free symbol with no assumptions and the name of one of the model's is that, unless a case says it is not."""
    pairs = [(S(old), S(new)) for case in cases for old, new in case.items()]
    free = Tuple(*sides, *(part for pair in pairs for part in pair)).free_symbols
    letters = {s: theory.letters[s.name] for s in free if s == Symbol(s.name) and s.name in theory.letters}
    for old, new in pairs:
        if old in letters and check_assumptions(new, letters[old]) is False:
            if not (new == 0 and letters[old] in theory.may_vanish):
                del letters[old]
        elif not isinstance(old, Symbol) and (old if new else ~old).xreplace(letters) == false:
            letters = {plain: ours for plain, ours in letters.items() if plain not in old.free_symbols}
    return letters


def lemma_of(id: str, statements: Sequence[Statement], theory: Theory, solved_for: Expr | None = None) -> Lemma:
    """One relation in several cases, as a lemma. An identity may be solved for its right side, or for a term of it."""
    (left, relation, right), *others = {(each.left, each.relation, each.right) for each in statements}
    symbols = statements[0].symbols
    if others or (solved_for is not None and relation != "="):
        raise InputError(f"{id} is not one identity")
    if solved_for is not None:
        left, right = solved_for, left if solved_for == right else solved_for - (left - right)
    cases = (_as_conditions(each.domain, symbols | {*theory.parameters}) for each in statements)
    variables = tuple(sorted(symbols - {*theory.parameters}, key=default_sort_key))
    return Lemma(id, left, right, RELATIONS[relation], variables, tuple(case for case in cases if case is not None))


def _as_conditions(domain: Domain, symbols: frozenset[Symbol]) -> tuple[Condition, ...] | None:
    """A domain as conditions on these symbols. A value may be in them, plus one new symbol that is nowhere else."""
    conditions, used = list(domain.conditions), set(symbols)
    if any(not quantity.free_symbols <= symbols for quantity, _ in conditions):
        return None
    for symbol, value in domain.values.items():
        others = value.free_symbols - symbols
        new = next(iter(others), None)
        if symbol not in symbols or len(others) > 1 or new in used:
            return None
        if new is None:
            conditions.append(Condition(symbol - value, ZERO))
            continue
        rest, model = value - new, Dummy(integer=new.is_integer or None, nonnegative=True)
        is_alike = not new.is_integer or (symbol.is_integer and rest.is_integer)
        is_plain = new.assumptions0 in (model.assumptions0, Dummy(positive=True).assumptions0)
        if new in rest.free_symbols or not (is_alike and is_plain):
            return None
        conditions.append(Condition(symbol - rest, declared(new)))
        used.add(new)
    return tuple(conditions)
