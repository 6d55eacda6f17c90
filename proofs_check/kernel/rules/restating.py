"""Rules that put a statement in another form: through an equal expression, or in other coordinates."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sympy import Dummy, Expr, Symbol, Tuple

from derivations.calculus.named import Named
from proofs_check.kernel.basis.nodes import At, Difference
from proofs_check.kernel.basis.signs import POSITIVE, declared
from proofs_check.kernel.basis.statements import Domain, Statement, Theory
from proofs_check.kernel.rules.goals import Goal, Rule, goal, need_form


@dataclass(frozen=True)
class Via(Rule):
    """The difference of the two sides is `form`, which stands to 0 as the left side does to the right.

    >>> proves(x**4 + y**4, ">=", 2 * x**2 * y**2, by=Via((x**2 - y**2) ** 2))
    True
    """

    form: Expr
    equal_by: Rule | None = None

    def subgoals(self, statement: Statement, theory: Theory) -> Iterator[Goal]:
        left, right, domain = statement.left, statement.right, statement.domain
        yield goal("the other form has the sign", self.form, statement.relation, 0, domain)
        same = Statement(Difference(left, right), "=", self.form, domain)
        yield Goal("the difference of the sides has that form", same, self.equal_by, strict=False)


@dataclass(frozen=True)
class Coordinates(Rule):
    """Write some positive symbols in new positive ones. That reaches every point, since `inverse` leads back to it.

    >>> u, v = symbols("u v", positive=True)
    >>> proves(x + y, ">=", 2 * sqrt(x * y), by=Coordinates(((x, u**2), (y, v**2)), ((u, sqrt(x)), (v, sqrt(y)))))
    True
    """

    forms: tuple[tuple[Symbol, Expr], ...]
    inverse: tuple[tuple[Symbol, Expr], ...]

    def subgoals(self, statement: Statement, theory: Theory) -> Iterator[Goal]:
        old, new = dict(self.forms), dict(self.inverse)
        is_positive = all(declared(symbol) == POSITIVE and not symbol.is_integer for symbol in (*old, *new))
        forms, inverses = Tuple(*old.values()), Tuple(*new.values())
        need_form(not forms.has(Named), "forms that show all their symbols")
        is_apart = forms.free_symbols <= new.keys() and inverses.free_symbols.isdisjoint(new)
        is_free = not any(map(statement.domain.substitutes, old))
        need_form(is_positive and is_apart and is_free, "positive symbols that no case has replaced")
        for symbol, value in new.items():
            yield goal(f"the coordinate {symbol} is positive", value, ">", 0, Domain())
        for symbol, form in old.items():
            for coordinate, value in new.items():
                form = At(form, coordinate, value)
            yield goal(f"the coordinates give {symbol} back", form, "=", symbol, Domain())
        fresh = {symbol: Dummy(symbol.name, positive=True) for symbol in new}
        domain = statement.domain.with_values({symbol: form.xreplace(fresh) for symbol, form in old.items()})
        yield Goal("the statement, in those coordinates", replace(statement, domain=domain), strict=False)
