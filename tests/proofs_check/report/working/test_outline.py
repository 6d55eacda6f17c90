"""Every equation of every working is evaluated by brute force: literal sums, quadrature and difference quotients."""

import math
import operator
from functools import cache
from itertools import count

import pytest
from scipy.integrate import quad
from sympy import Derivative, Integral, Piecewise, S, Sum, Symbol, binomial, exp, linsolve, oo, symbols

from derivations.calculus.named import Named
from derivations.symbols import T, lam, mu, theta, u, x
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.report.working.first_passage import WEIGHTS, alpha, f
from proofs_check.report.working.outline import WORKINGS

COMPARISONS = {"==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt}
COMPARISONS |= {">=": operator.ge}
INDICES = [dict(zip(["nu", "n", "m", "l", "i", "k", "d", "omega"], values, strict=True)) for values in (
    (1, 0, 0, 0, 0, 1, 0, 0),
    (0, 1, 1, 1, 1, 2, 1, 1),
    (2, 3, 2, 3, 3, 3, 2, 2),
)]  # fmt: skip


class Model:
    """Evaluates in doubles at one choice of rates. It shares nothing with the kernel or with `summed`."""

    def __init__(self, demand):
        self.point = {lam: 0.7, mu: demand, theta: 2.3, T: 0.9, x: 0.4, u: 0.15}
        self.named = cache(self._named)
        self.f = None

    def _named(self, name, *arguments):
        parameters, body = name.generic()
        return self(body, self.point | dict(zip(parameters, arguments, strict=True)))

    def __call__(self, e, at):
        if e.is_Symbol:
            return at[e]
        if e.is_Number:
            return int(e) if e.is_Integer else float(e)
        if isinstance(e, Piecewise):
            return next(self(value, at) for value, when in e.args if when == S.true or self(when, at))
        if isinstance(e, Sum):
            return self._sum(e.function, e.limits, at)
        if isinstance(e, Integral):
            ((y, low, high),) = e.limits
            return quad(lambda value: self(e.function, at | {y: value}), self(low, at), self(high, at))[0]
        if isinstance(e, Derivative):
            return (self(e.expr, at | {x: at[x] + 1e-5}) - self(e.expr, at | {x: at[x] - 1e-5})) / 2e-5
        values = [self(argument, at) for argument in e.args]
        if isinstance(e, Named):
            return self.named(e.func, *values)
        if e.func == f:
            return self(self.f, at | {x: values[0]})
        if e.is_Relational:
            return COMPARISONS[e.rel_op](*values)
        if e.is_Add or e.is_Mul:
            return sum(values) if e.is_Add else math.prod(values)
        return {exp: math.exp, binomial: math.comb}.get(e.func, operator.pow if e.is_Pow else None)(*values)

    def _sum(self, term, limits, at):
        if not limits:
            return self(term, at)
        *inner, (index, low, high) = limits
        total, first = 0, self(low, at)
        for place in count(first) if high == oo else range(first, self(high, at) + 1):
            total += (last := self._sum(term, inner, at | {index: place}))
            if high == oo and place > first + 3 and abs(last) <= 1e-9 * abs(total):
                break
        return total


@cache
def model(equal_rates):
    return Model(0.7 if equal_rates else 1.9)


def unknowns(chains, evaluate):
    """A first-passage working begins by saying what f is, and has an exponent and two weights to solve for."""
    if chains[0].members[0] != f(x):
        return {}
    evaluate.f = chains[0].members[1]
    rate, demand, discount = (evaluate(letter, evaluate.point) for letter in (lam, mu, evaluate.f.args[1]))
    root = (discount + demand - rate + math.sqrt(abs((rate + demand + discount) ** 2 - 4 * rate * demand))) / 2
    conditions = [c.members[0] - c.members[1] for c in chains if c.members[0].has(*WEIGHTS)]
    (weights,) = linsolve(conditions, *WEIGHTS)
    return {alpha: root} | {name: evaluate(value, evaluate.point) for name, value in zip(WEIGHTS, weights, strict=True)}


@pytest.mark.parametrize("id", WORKINGS)
def test_each_equation_holds_and_the_last_is_the_claim(id):
    for route in WORKINGS[id]():
        evaluate = model(route.regime == "lam = mu")
        chains = [chain for move in route.moves for chain in move.chains]
        known, tested = evaluate.point | unknowns(chains, evaluate), set()
        for indices in INDICES:
            at = known | {Symbol(name, integer=True, nonnegative=True): value for name, value in indices.items()}
            for chain in chains:
                applies = all(evaluate(condition, at) for condition in chain.provided)
                assert applies or chain.conjunction == "for", chain
                if applies:
                    first, *others = (evaluate(member, at) for member in chain.members)
                    assert others and others == pytest.approx([first] * len(others), rel=1e-6, abs=1e-9), chain
                    tested.add(chain)
                    arrived_at = others[-1]
            assert arrived_at == pytest.approx(evaluate(CLAIMS[id].right(), at), rel=1e-6)
        assert tested == set(chains)
        assert all(move.proved_as in ("", *CLAIMS) and move.words.isascii() for move in route.moves)


@pytest.mark.parametrize("id", WORKINGS)
def test_each_formula_fits_on_a_line_and_has_one_regime(id):
    for chain in (chain for route in WORKINGS[id]() for move in route.moves for chain in move.chains):
        assert not any(member.has(Piecewise) or member.count_ops() > 70 for member in chain.members), chain


@pytest.mark.parametrize("id", ["eq18", "eq19", "eq20", "eq21", "eq22", "eq23", "eq39", "theorem4"])
def test_a_working_ends_in_the_letters_of_the_printed_form(id):
    (route,) = WORKINGS[id]()
    assert route.moves[-1].result.atoms(Named) <= CLAIMS[id].printed.atoms(Named)


def test_the_brute_force_sees_the_paper_s_two_false_formulas():
    at = model(False).point | {symbols("nu", integer=True, nonnegative=True): 1}
    for claim in (CLAIMS["eq14"], CLAIMS["eq52"]):
        assert model(False)(claim.printed, at) != pytest.approx(model(False)(claim.left(), at), rel=1e-3)


@pytest.mark.parametrize(
    "id", ["lemma1", "prop3", "prop4", "prop5", "lemma3", "lemma4", "lemma5", "theorem3", "theorem4"]
)
def test_the_main_results_have_a_working(id):
    assert {id, *CLAIMS[id].parts} & WORKINGS.keys()
