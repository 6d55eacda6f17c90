"""Rules for a name f(a, k) that is defined by a linear recursion, f(., k + 1) = c + L f(., k).

L is a sum of weights times values of f. If no weight is negative, L keeps order, and |L g| is at most L1 times the
largest |g|. A statement speaks of an average of f(., k): another such sum, or one value.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from sympy import Abs, Add, Derivative, Dummy, Expr, Limit, Mul, S, Sum, Symbol, expand, sift

from derivations.calculus.named import Named, names_beneath
from proofs_check.kernel.basis.nodes import At, counter
from proofs_check.kernel.basis.signs import NONNEGATIVE, POSITIVE, Condition
from proofs_check.kernel.basis.statements import Domain, Statement, Theory
from proofs_check.kernel.rules.goals import Goal, Rule, goal, need_form

# No statement has these symbols. They are the same for each, so that a subgoal which recurs is proved once.
_a, _k = counter("a"), counter("k")
_y, _share = Dummy("y", positive=True), Dummy("share", nonnegative=True)


class _Linear(NamedTuple):
    """An expression that is linear in the values of f(., depth, *others)."""

    expression: Expr
    name: Any
    depth: Expr
    others: tuple[Expr, ...]

    @classmethod
    def of(cls, expression: Expr, name: Any) -> _Linear:
        """All its calls of the name must be alike but for the first argument, and otherwise free of bound symbols."""
        rest = {call.args[1:] for call in expression.atoms(name)}
        need_form(name.depth == 1 and len(rest) == 1, "one average of a recursion")
        ((depth, *others),) = rest
        bound = {index for total in expression.atoms(Sum) for index in total.variables}
        need_form(all(part.free_symbols.isdisjoint(bound) for part in (depth, *others)), "a recursion of one depth")
        return cls(expression, name, depth, tuple(others))

    @property
    def start(self) -> Expr:
        """f(a, 0)."""
        return self.name(_a, 0, *self.others)

    @property
    def step(self) -> _Linear:
        """f(a, k + 1), by its definition."""
        found = _Linear.of(self.name(_a, _k + 1, *self.others).definition(), self.name)
        is_stationary = _k not in (found.constant + found.acting_on(S.One)).free_symbols
        need_form((found.depth, found.others) == (_k, self.others) and is_stationary, "a recursion with one step")
        return found

    @property
    def constant(self) -> Expr:
        """Its value where f is 0."""
        return self._of_part(self.expression, S.Zero, S, S.One)

    def acting_on(self, g: Expr, weighted: Callable[[Expr], Expr] = S) -> Expr:
        """Its linear part, with a function g of a in place of f, and perhaps with other weights."""
        bound = {index for total in self.expression.atoms(Sum) for index in total.variables}
        need_form(g.free_symbols.isdisjoint(bound), "a hint that has none of the recursion's indices")
        return self._of_part(self.expression, g, weighted, S.Zero)

    def _of_part(self, part: Expr, g: Expr, weighted: Callable[[Expr], Expr], constants: Expr) -> Expr:
        """By the structure of a linear expression. A term that has no f is multiplied by `constants`."""
        if isinstance(part, self.name):
            return S.Zero if g == 0 else At(g, _a, part.args[0])  # This needs an argument among 0, 1, 2, ...
        if self.name not in names_beneath(part):
            return constants * part
        if part.is_Add:
            return Add(*(self._of_part(term, g, weighted, constants) for term in part.args))
        if isinstance(part, Sum) and not any(limit.has(Named) for limit in part.limits):
            term = self._of_part(part.function, g, weighted, constants)
            return term if term == 0 else Sum(term, *part.limits)
        inner, weights = sift(Mul.make_args(part), lambda factor: self.name in names_beneath(factor), binary=True)
        need_form(part.is_Mul and len(inner) == 1, "a recursion that is linear")
        return weighted(Mul(*weights)) * self._of_part(inner[0], g, weighted, constants)

    def is_positive(self, domain: Domain) -> Goal:
        """No weight is negative, if their sum is that of their absolute values."""
        return goal("no weight is negative", self.acting_on(S.One, Abs), "=", self.acting_on(S.One), domain)


def _average(side: Expr, name: Any) -> _Linear:
    """The side as a linear expression in the recursion, with its own name unfolded if need be."""
    if isinstance(side, Named) and side.depth is None:
        return _average(side.definition(), name)
    return _Linear.of(side, name)


def _between_0_and_1(label: str, quantity: Expr, domain: Domain) -> Iterator[Goal]:
    """Two goals."""
    yield goal(f"{label} is not negative", quantity, ">=", 0, domain)
    yield goal(f"{label} is at most 1", quantity, "<=", 1, domain)


@dataclass(frozen=True)
class Contraction(Rule):
    """The recursion tends to its one bounded solution, from above and geometrically.

    Let `candidate` solve it, and start below f(., 0) by at most 1. If L1 is at most `ratio`, the gap after k steps lies
    between 0 and ratio^k. So the left side is `limit` + share `mass` ratio^k, for some share between 0 and 1, where
    the candidate's average is `limit` and the weights of the average add up to `mass`.

    >>> halving = named("f", depth=1)(lambda n, k: Piecewise((1, k <= 0), (halving(n + 1, k - 1) / 2, True)))
    >>> proves(halving(n, k), "<=", 1 / 2**k, by=Contraction(halving, lambda n: 0, S.Half, limit=0, mass=1))
    True
    """

    theorem = "a linear recursion with positive weights that add up to less than 1 contracts bounded sequences"

    name: Any
    candidate: Callable[[Symbol], Expr]
    ratio: Expr
    limit: Expr
    mass: Expr

    def subgoals(self, statement: Statement, theory: Theory) -> Iterator[Goal]:
        average, candidate, domain = _average(statement.left, self.name), S(self.candidate(_a)), statement.domain
        step = average.step
        yield goal(
            "the candidate solves the recursion", step.constant + step.acting_on(candidate), "=", candidate, domain
        )
        yield from _between_0_and_1("the gap at the start", average.start - candidate, domain)
        yield step.is_positive(domain)
        yield goal("the weights add up to at most the ratio", step.acting_on(S.One), "<=", self.ratio, domain)
        yield average.is_positive(domain)
        yield goal("the candidate's average", average.constant + average.acting_on(candidate), "=", self.limit, domain)
        yield goal("the mass of the average", average.acting_on(S.One), "=", self.mass, domain)
        yield goal("the depth is not negative", average.depth, ">=", 0, domain)
        need_form(average.depth.is_integer, "a whole depth")
        left = self.limit + _share * self.mass * self.ratio**average.depth
        within = replace(statement, left=left, domain=domain.where(Condition(1 - _share, NONNEGATIVE)))
        yield Goal("the statement holds for every left side that is within mass ratio^k above that average", within)


@dataclass(frozen=True)
class EqualCoefficients(Rule):
    """The left side, an average of f(., d), equals the right side t(d) if their generating functions are equal.

    Here f(., d + 1) = L f(., d) with L1 <= `bound`, and t obeys a recurrence that is linear in d. For y between
    `low` and `high`, the variable of the generating function is z = `mark(y)`, which tends to 0 with y - low.
    If `candidate(y, a)` is a bounded solution of g = f(., 0) + z L g, it is the sum of z^d f(a, d) for small z. So its
    average `total(y)` generates the left side. If that obeys the differential equation which the recurrence stands
    for, the left side obeys the recurrence. The first values are compared directly.

    The claim `series.recurrence` is the example.
    """

    theorem = "power series that agree near 0 have equal coefficients"

    name: Any
    bound: Expr
    low: Expr
    high: Expr
    mark: Callable[[Symbol], Expr]
    candidate: Callable[[Symbol, Symbol], Expr]
    total: Callable[[Symbol], Expr]

    def subgoals(self, statement: Statement, theory: Theory) -> Iterator[Goal]:
        average, t, domain = _average(statement.left, self.name), statement.right, statement.domain
        step, d = average.step, average.depth
        is_recurrence = isinstance(t, Named) and t.depth == 0 and t.args == (d,) and d.assumptions0 == _k.assumptions0
        need_form(statement.relation == "=" and is_recurrence, "an identity with a recurrence on its right")
        z, g, A = self.mark(_y), self.candidate(_y, _a), self.total(_y)
        fixed = [average.acting_on(S.One), *average.others, z, g, A, self.low, self.high, self.bound]
        need_form(not domain.mentions(d) and not any(d in S(part).free_symbols for part in fixed), "a free index")
        need_form(step.constant == 0 == average.constant and z.is_rational_function(_y), "a homogeneous recursion")

        yield goal("the interval starts from 0 or more", self.low, ">=", 0, domain)
        yield goal("the interval is not empty", self.low, "<", self.high, domain)
        yield goal("the mark tends to 0", Limit(z, _y, self.low), "=", 0, domain)
        inside = domain.where(Condition(_y - self.low, POSITIVE), Condition(self.high - _y, POSITIVE))
        yield goal("the mark is positive", z, ">", 0, inside)
        yield goal("the candidate solves the marked recursion", average.start + z * step.acting_on(g), "=", g, inside)
        yield from _between_0_and_1("the candidate", g, inside)
        yield from _between_0_and_1("the first function", average.start, domain)
        yield from (step.is_positive(domain), average.is_positive(domain))
        yield goal("the weights add up to at most the bound", step.acting_on(S.One), "<=", self.bound, domain)
        yield goal("the candidate's average", average.acting_on(g), "=", A, inside)

        coefficients = _recurrence(t.func)
        first = [At(statement.left, d, S(place)) for place in range(len(coefficients) - 1)]
        for place in range(len(first)):
            instance = replace(statement, domain=domain.with_values({d: place}))
            yield Goal(f"the two sides at {d} = {place}", instance, strict=False)
        yield goal("the differential equation", _equation(coefficients, first, z, A), "=", 0, inside)


def _recurrence(t: Any) -> list[Expr]:
    """The linear p_i with p_0(d) t(d) + ... + p_r(d) t(d - r) = 0 for d >= r. Where t has a value, p_0 is not 0."""
    (place,), body = t.generic()
    order = max((place - call.args[0] for call in body.atoms(t)), default=S.Zero)
    need_form(order.is_Integer and order > 0, "a recurrence of a fixed order")
    earlier = {t(_k + order - lag): Dummy() for lag in range(1, order + 1)}
    top, bottom = t(_k + order).definition().xreplace(earlier).as_numer_denom()
    parts = [bottom, *(-top.diff(letter) for letter in earlier.values())]
    is_linear = not any(part.has(t, *earlier.values()) for part in parts)
    need_form(is_linear and top.xreplace(dict.fromkeys(earlier.values(), S.Zero)) == 0, "a homogeneous recurrence")
    need_form(all(part.is_polynomial(_k) and expand(part.diff(_k, 2)) == 0 for part in parts), "linear coefficients")
    return [part.xreplace({_k: _k - order}) for part in parts]


def _equation(coefficients: list[Expr], first: list[Expr], z: Expr, A: Expr) -> Expr:
    """With D = z d/dz, the coefficient of z^d in the sum of p_i(D) z^i A is the left side of the recurrence.

    So this sum must be the polynomial that the first values give. It is multiplied by dz/dy, which has few zeros.
    """
    dz, dA, terms = Derivative(z, _y, evaluate=False), Derivative(A, _y, evaluate=False), []
    for lag, p in enumerate(coefficients):
        terms.append(z**lag * (p.xreplace({_k: lag}) * A * dz + p.diff(_k) * z * dA))
        terms += [-dz * z**d * p.xreplace({_k: d}) * first[d - lag] for d in range(lag, len(first))]
    return Add(*terms)
