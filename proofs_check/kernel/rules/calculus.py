"""Rules from analysis: the sign of a derivative, the uniqueness of transforms, Tonelli's theorem and the squeeze."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from sympy import Derivative, Dummy, Expr, Integral, Limit, Mul, S, Sum, Symbol, oo, sift

from derivations.calculus.named import Named
from proofs_check.kernel.basis.nodes import At, Difference, Laplace, counter
from proofs_check.kernel.basis.signs import POSITIVE, WRITTEN, Condition, declared
from proofs_check.kernel.basis.statements import Statement, Theory
from proofs_check.kernel.rules.comparison import Induction
from proofs_check.kernel.rules.goals import Goal, Rule, goal, need_form
from proofs_check.kernel.terms.ranges import is_plainly_declared


def _is_free_real(variable: Symbol, statement: Statement) -> bool:
    """Whether it ranges over a real interval, and is in no substitution."""
    return is_plainly_declared(variable, whole=False) and not statement.domain.substitutes(variable)


@dataclass(frozen=True)
class Monotone(Rule):
    """f is positive if its limit at one end is not negative, and it rises all the way from there.

    Here f is the larger side less the smaller, over a positive `factor`. The `end` is below the variable, or it is oo.
    There the limit may be taken from the transform of f over variable > `start`, by the final value theorem.
    Its argument may tend to 0 along any `path`.

    >>> proves(atan(x), "<", x, by=Monotone(x, 0))
    True
    """

    variable: Symbol
    end: Expr
    factor: Expr = S.One
    slope_by: Rule | None = None
    end_by: Rule | None = None
    start: Expr | None = None
    path: Callable[[Symbol], Expr] = lambda small: small

    @property
    def theorem(self) -> str:  # type: ignore[override]
        final = "" if self.start is None else "; the final value theorem, for a monotone function"
        return f"the mean value theorem{final}"

    def subgoals(self, statement: Statement, theory: Theory) -> Iterator[Goal]:
        x, end, domain, relation = self.variable, S(self.end), statement.domain, statement.relation
        is_inequality = relation in ("<", "<=", ">", ">=")
        need_form(is_inequality and _is_free_real(x, statement), "an inequality in a real variable")
        need_form(x not in end.free_symbols and (self.start is None or end == oo), "a fixed end")
        above = relation.replace("<", ">")
        larger, smaller = (statement.left, statement.right) if relation == above else (statement.right, statement.left)
        f = Difference(larger, smaller) / self.factor
        yield goal("the factor is positive", self.factor, ">", 0, domain)

        between = Dummy(x.name, real=True)
        if end == oo:
            way = domain.where(Condition(between - x, POSITIVE))
        else:
            yield goal(f"{x} is above its end", x, ">", end, domain)
            way = domain.where(Condition(between - end, POSITIVE), Condition(x - between, POSITIVE))
        for quantity, sign in (Condition(x, declared(x)), *domain.conditions):
            if x in quantity.free_symbols and (quantity != x or sign in WRITTEN):
                need_form(sign in WRITTEN, "a domain that is given by comparisons")
                yield goal("the way to the end lies in the domain", At(quantity, x, between), WRITTEN[sign], 0, way)

        slope = Derivative(f, x, evaluate=False)
        yield goal("it rises from that end", -slope if end == oo else slope, above, 0, domain, self.slope_by)
        if self.start is None:
            limit = Limit(f, x, end)
        else:
            need_form(theory.argument, "a theory that has transforms")
            start, small = S(self.start), Dummy("epsilon", positive=True)
            yield goal("the path tends to 0", Limit(self.path(small), small, 0), "=", 0, domain, self.end_by)
            # The transform of 1 is 1 / theta, in a form that cancels against that of f.
            quotient = Laplace(f, x, start) / Laplace(S.One, x, start)
            limit = Limit(At(quotient, theory.argument, self.path(small)), small, 0)
        if isinstance(self.end_by, SameTransforms):  # That proves identities only.
            yield goal("its limit at that end is 0", limit, "=", 0, domain, self.end_by)
        else:
            yield goal("its limit at that end is not negative", limit, ">=", 0, domain, self.end_by)


@dataclass(frozen=True)
class SameTransforms(Rule):
    """Two continuous functions of variable > `start` are equal if their Laplace transforms are.

    Both are first multiplied by a `power` of the distance from the start, which clears their denominators.

    >>> proves((x + 1) ** 2 / x, "=", x + 2 + 1 / x, by=SameTransforms(x, power=1))
    True
    """

    theorem = "a continuous function is determined by its Laplace transform"

    variable: Symbol
    start: Expr = S.Zero
    power: int = 0

    def subgoals(self, statement: Statement, theory: Theory) -> Iterator[Goal]:
        x, start, domain = self.variable, S(self.start), statement.domain
        need_form(statement.relation == "=" and _is_free_real(x, statement), "an identity in a real variable")
        need_form(x not in start.free_symbols and theory.argument, "a fixed start")
        need_form(not domain.mentions(theory.argument), "a domain that leaves theta free")
        yield goal(f"{x} is above its start", x, ">", start, domain)
        others = tuple(condition for condition in domain.conditions if x not in condition.quantity.free_symbols)
        transform = Laplace((x - start) ** self.power * Difference(statement.left, statement.right), x, start)
        yield goal("the transform of their difference is 0", transform, "=", 0, replace(domain, conditions=others))


@dataclass(frozen=True)
class TermByTerm(Rule):
    """Integrate a series over x > 0 piece by piece, in any order, if no piece is negative.

    The j-th term is the sum of `piece(x, n, i)` over n + i = j. The series may be the definition of a name.

    >>> piece = lambda x, n, i: exp(-3 * x) * x ** (n + i) / (factorial(n) * factorial(i))
    >>> series = Sum((2 * x) ** k / factorial(k), (k, 0, oo))
    >>> proves(Integral(exp(-3 * x) * series, (x, 0, oo)), "=", 1, by=TermByTerm(piece))
    True
    """

    theorem = "Tonelli's theorem"

    piece: Callable[[Symbol, Expr, Expr], Expr]

    def subgoals(self, statement: Statement, theory: Theory) -> Iterator[Goal]:
        left, domain, form = statement.left, statement.domain, "the integral over x > 0 of a multiple of a series"
        need_form(isinstance(left, Integral) and len(left.limits) == 1 and left.limits[0][1:] == (0, oo), form)
        (x,) = left.variables
        need_form(declared(x) == POSITIVE and is_plainly_declared(x, whole=False), form)
        need_form(x not in statement.symbols and not domain.mentions(x), "a variable that is bound and nowhere free")
        factors = [part.definition() if isinstance(part, Named) else part for part in Mul.make_args(left.function)]
        series, multiple = sift(factors, lambda part: isinstance(part, Sum), binary=True)
        need_form(len(series) == 1 and len(series[0].limits) == 1 and series[0].limits[0][1:] == (0, oo), form)
        (index,) = series[0].variables
        j, n, i = counter("j"), counter("n"), counter("i")
        need_form(index.assumptions0 == j.assumptions0, form)
        piece = self.piece(x, n, i)
        term, diagonal = Mul(*multiple) * At(series[0].function, index, j), Sum(At(piece, i, j - n), (n, 0, j))
        yield goal("each term is the sum of its pieces", term, "=", diagonal, domain)
        yield goal("no piece is negative", piece, ">=", 0, domain)
        total = Sum(Integral(piece, (x, 0, oo)), (i, 0, oo), (n, 0, oo))
        yield goal("the pieces' integrals add up", total, statement.relation, statement.right, domain)


@dataclass(frozen=True)
class Squeeze(Rule):
    """A series has the sum on the right, if its first k terms fall short of that by between 0 and scale ratio^k.

    The shortfall is `remainder(k)`, and what that lacks of its bound is `slack(k)`.

    >>> squeeze = Squeeze(remainder=lambda k: 2 / 2**k, slack=lambda k: 0, scale=2, ratio=S.Half)
    >>> proves(Sum(1 / 2**n, (n, 0, oo)), "=", 2, by=squeeze)
    True
    """

    theorem = "a sequence between 0 and a multiple of q^k, with 0 <= q < 1, tends to 0"

    remainder: Callable[[Symbol], Expr]
    slack: Callable[[Symbol], Expr]
    scale: Expr
    ratio: Expr

    def subgoals(self, statement: Statement, theory: Theory) -> Iterator[Goal]:
        series, domain, k = statement.left, statement.domain, counter("k")
        is_series = isinstance(series, Sum) and len(series.limits) == 1 and series.limits[0][1:] == (0, oo)
        need_form(is_series and statement.relation == "=", "the sum of one series from 0")
        partial = Sum(series.function, (series.variables[0], 0, k - 1))
        remainder, slack, bound = self.remainder(k), self.slack(k), self.scale * self.ratio**k
        yield goal("k terms and the remainder", partial + remainder, "=", statement.right, domain, Induction(k))
        yield goal("the remainder is not negative", remainder, ">=", 0, domain)
        yield goal("the remainder and its slack make up the bound", remainder + slack, "=", bound, domain)
        yield goal("the slack is not negative", slack, ">=", 0, domain)
        yield goal("the ratio is not negative", self.ratio, ">=", 0, domain)
        yield goal("the ratio is below 1", self.ratio, "<", 1, domain)
