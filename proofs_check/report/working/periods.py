"""The working of Propositions 3, 4 and 5. Each period has one weight, from which its three formulas follow."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from sympy import Basic, Eq, Expr, Piecewise, Sum, Symbol, expand_power_base, oo, powsimp

from derivations.calculus.sums import monomials
from derivations.stage1.first_passage import cycle_empties, cycle_outdates
from derivations.stage1.periods import busy_weight, idle_weight, marked, race, race_density, residual_weight
from proofs_check.paper.notation import (
    PL,
    PM,
    PN,
    g_hat,
    h_hat,
    i_hat,
    i_l,
    l,
    lam,
    m,
    mu,
    n,
    p,
    r_hat,
    r_m,
    theta,
    x,
    z_hat,
    z_n,
)
from proofs_check.report.working.moves import Chain, Move, Route, equal, move, solved_for, standing

G, H = cycle_outdates, cycle_empties


def in_lemma1_letters(expression: Expr) -> Expr:
    """Replace G and H by p and the conditional transforms, by solving their definitions."""
    for name, unknown in ((g_hat, G(theta)), (h_hat, H(theta)), (p, H(0))):
        expression = expression.xreplace({unknown: solved_for(unknown, name.definition() - name)})
    return expression.xreplace({G(0): 1 - p})  # A cycle ends in one way or the other.


class Period(NamedTuple):
    weight: Any
    count: Symbol
    mass: Any
    conditional: Any
    transform: Expr
    setting_up: Callable[[], list[Move]]

    def weights(self, argument: Expr) -> list[tuple[Expr, tuple[Basic, ...]]]:
        """The weight in each range of the count."""
        weight = self.weight(self.count, argument).definition()
        if not isinstance(weight, Piecewise):
            return [(weight, ())]
        return [(weight.subs(self.count, 0), (Eq(self.count, 0),)), (weight.args[-1].expr, (self.count >= 1,))]

    def weighted(self, expression: Expr) -> Expr:
        """Write the weight for the product of the mass and the conditional transform."""
        count = self.count
        return expression.xreplace({self.mass(count): self.weight(count, theta), self.conditional(count): 1})


def mass(period: Period) -> list[Route]:
    chains = (
        equal(period.mass(period.count), period.weight(period.count, 0), value, in_lemma1_letters(value), provided=when)
        for value, when in period.weights(0)
    )
    return [Route([*period.setting_up(), move("At theta = 0 the weight is the probability of its count.", *chains)])]


def conditional(period: Period) -> list[Route]:
    name = period.conditional(period.count)
    chains = (
        equal(name, name.definition(), top / bottom, _cancelled(top / bottom), provided=when)
        for (top, when), (bottom, _) in zip(period.weights(theta), period.weights(0), strict=True)
    )
    return [Route([*period.setting_up(), move("Divide the weight by its value at theta = 0.", *chains)])]


def transform(period: Period) -> list[Route]:
    weights, count = period.weights(theta), period.count
    *early, general = (value for value, _ in weights)
    ((_, ratio, _),) = monomials(general, count)
    total = period.transform.definition()
    summing = move(
        "Sum the weights over the count. The series is geometric, and its ratio is below 1 because it is the "
        "transform of a positive time on an event.",
        equal(
            period.transform,
            Sum(period.weight(count, theta), (count, 0, oo)),
            sum(early) + Sum(general, (count, len(early), oo)),
            marked(period.weight(n, theta)),
            total,
            provided=[ratio < 1],
        ),
    )
    moves = [*period.setting_up(), summing]
    if total.has(G):
        moves.append(move("Write it in the letters of Lemma 1.", equal(period.transform, in_lemma1_letters(total))))
    return [Route(moves)]


def _cancelled(quotient: Expr) -> Expr:
    """In the paper's letters, with the powers of one index gathered. All the bases are positive."""
    split = expand_power_base(in_lemma1_letters(quotient), force=True)
    return powsimp(powsimp(split), force=not quotient.has(G))


def _cycles() -> Move:
    return move(
        "An outdate starts a cycle, which lasts until W hits 0 again or passes T. Let G and H be the transforms of "
        "its length on these two events. By the definitions before Lemma 1:",
        *(equal(name, in_lemma1_letters(name)) for name in (G(theta), G(0), H(theta), H(0))),
    )


def _weights(period: Period) -> list[Chain]:
    return [equal(period.weight(period.count, theta), value, provided=when) for value, when in period.weights(theta)]


def _residual() -> list[Move]:
    words = (
        "Let rho_m be the transform of R on the event M = m. That event is m cycles that end in an outdate, and "
        "then one that passes T. The cycles are independent, so their transforms multiply."
    )
    return [_cycles(), move(words, *_weights(RESIDUAL))]


def _busy() -> list[Move]:
    words = (
        "Let zeta_n be the transform of Z on the event N = n. W starts at T. Either it passes T with no outdate, or "
        "it hits 0, and a residual busy period with n - 1 outdates follows."
    )
    return [_cycles(), move(words, *_weights(BUSY))]


def _idle() -> list[Move]:
    return [
        move(
            "While Stage 1 is empty, demand and supply race. These are the transforms of the time to the next event, "
            "on the events that it is a demand and that it is a donation.",
            *(equal(standing(race_density(rate, theta), x, 0, oo), race(rate, theta)) for rate in (mu, lam)),
        ),
        move(
            "Let iota_l be the transform of I on the event L = l: demand wins l races, and then supply wins one.",
            *_weights(IDLE),
        ),
    ]


RESIDUAL = Period(residual_weight, m, PM, r_m, r_hat, _residual)
BUSY = Period(busy_weight, n, PN, z_n, z_hat, _busy)
IDLE = Period(idle_weight, l, PL, i_l, i_hat, _idle)
