"""The working of (13) to (17) and Lemma 1: an equation, its solution, an integral, and a division."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from sympy import Add, Dummy, Expr, Function, Matrix, S, Symbol, exp, expand, factor, powsimp, sqrt, symbols

from derivations.calculus.analysis import antiderivative, upright
from derivations.stage1.first_passage import (
    after_jump,
    balanced_delta,
    boundary_conditions,
    characteristic,
    cycle_empties,
    cycle_outdates,
    exponents,
    generator,
    jump_density,
    r,
    undiscounted_modes,
)
from derivations.symbols import BALANCED, UNBALANCED
from proofs_check.paper.notation import T, alpha1, alpha2, g, g_hat, h, h_hat, lam, mu, p, theta, x
from proofs_check.report.working.moves import Move, Route, equal, move, standing
from proofs_check.report.working.periods import in_lemma1_letters
from proofs_check.typesetting.lettering import as_text

f, alpha, WEIGHTS = Function("f"), Symbol("alpha"), Matrix(symbols("a_1 a_2"))
_y = Symbol("y", positive=True)


class Ending(NamedTuple):
    """One of the two ways in which W leaves (0, T]."""

    words: str
    passage: Any
    cycle: Any
    conditional: Expr
    at_zero: int
    above: int


OUTDATE = Ending("hits 0 before it passes T", g, cycle_outdates, g_hat, at_zero=1, above=0)
EMPTY = Ending("passes T before it hits 0", h, cycle_empties, h_hat, at_zero=0, above=1)


def transform(ending: Ending) -> list[Route]:
    """(13) and (14). For theta > 0 the roots are distinct at all rates."""
    return [Route(_Problem(ending, theta, mu).solving())]


def probability(ending: Ending) -> list[Route]:
    """(15) and (16), which are printed for unequal rates."""
    return [Route(_Problem(ending, S.Zero, mu).solving(), "lam != mu", UNBALANCED)]


def lemma1(ending: Ending) -> list[Route]:
    def conditioned(last: Move) -> Move:
        chance = in_lemma1_letters(ending.cycle(0))
        return move(
            f"Lemma 1 is conditional on the event that W {ending.words}, so divide by its probability.",
            equal(ending.cycle(0), chance),
            equal(ending.conditional, ending.conditional.definition(), last.result / chance),
        )

    problem = _Problem(ending, theta, mu)
    general, balanced = [*problem.solving(), problem.averaging(ending.cycle(theta))], problem.at_equal_rates()
    return [
        Route([*general, conditioned(general[-1])], "lam != mu", UNBALANCED),
        Route([*balanced, conditioned(balanced[-1])], "lam = mu", BALANCED),
    ]


def eq17() -> list[Route]:
    general, balanced = (_Problem(EMPTY, S.Zero, demand) for demand in (mu, lam))
    averaged = balanced.averaging(p)
    cancelled = move("The exponentials cancel.", equal(p, factor(averaged.result)))
    return [
        Route([*general.solving(), general.averaging(p)], "lam != mu", UNBALANCED),
        Route([*balanced.solving(), averaged, cancelled], "lam = mu", BALANCED),
    ]


class _Problem:
    """The boundary value problem of one ending, with `discount` theta or 0, and `demand` mu or lam."""

    def __init__(self, ending: Ending, discount: Expr, demand: Expr) -> None:
        self.ending, self.discount, self.demand = ending, discount, demand
        # The modes' order, and the scale of the second condition, make the determinant the paper's denominator.
        if discount:
            self.modes, scale = [exp(-alpha1 * x), exp(-alpha2 * x)], (lam + alpha1) * (lam + alpha2) / lam
        else:
            self.modes = sorted(undiscounted_modes(demand), key=lambda mode: not mode.has(exp))
            scale = lam if demand == lam else S.One
        self.system, self.values = boundary_conditions(self.modes, ending.at_zero, ending.above)
        for side in (self.system, self.values):
            side[1, :] = side[1, :].applyfunc(lambda entry: _times(entry, -scale * exp(lam * T)))
        self.numerators = list(self.system.adjugate() * self.values)
        self.denominator = self.system[0, 0] * self.system[1, 1] - self.system[0, 1] * self.system[1, 0]

    def solving(self) -> list[Move]:
        ending, unknown = self.ending, self.ending.passage(x, self.discount)
        meaning = "the transform of the time to leave (0, T], on the event" if self.discount else "the chance"
        return [
            move(
                f"Start W at x in (0, T], and let f(x) be {meaning} that W {ending.words}. W falls at unit speed, "
                f"and at rate {self.demand} it jumps by an Exp(lam) amount. Above T, f is {ending.above}. "
                "So f solves the equation of W's generator.",
                equal(f(x), unknown),
                equal(generator(f(x), ending.above, self.demand, standing), self.discount * f(x)),
                equal(f(0), ending.at_zero),
            ),
            *self._trying_an_exponential(),
            move(
                "Combine the two solutions. One condition is the value at 0. The other is that the terms from the "
                "upper end, which are multiples of exp(lam x), cancel in the equation.",
                equal(f(x), WEIGHTS.dot(self.modes)),
                *map(equal, self.system * WEIGHTS, self.values),
            ),
            move("Solve for the two weights.", equal(unknown, self._numerator(self.modes) / self.denominator)),
        ]

    def averaging(self, name: Expr) -> Move:
        ending = self.ending
        words = "After an outdate, W starts from an Exp(lam) jump. Average over it, one term of the solution at a time."
        if ending is EMPTY:
            words += " A jump past T ends the cycle at once."
        if name != p:
            words += f" Call the result {as_text(name)}."
        return move(
            words,
            *map(equal, (after_jump(mode, 0, standing) for mode in self.modes), self._integrals()),
            equal(name, after_jump(ending.passage(x, self.discount), ending.above, standing), self._average()),
        )

    def at_equal_rates(self) -> list[Move]:
        cycle, delta = self.ending.cycle(theta), balanced_delta(theta)
        roots = dict(zip((alpha1, alpha2), exponents(characteristic(lam), delta), strict=True))
        at_once = after_jump(S.Zero, self.ending.above)
        numerator = expand(self._numerator(self._integrals()) + at_once * self.denominator)
        top, bottom = (
            _holding_exponentials(
                lambda side: expand(side).collect([theta, lam, delta], factor),
                _times(part.xreplace(roots), 2 * exp(T * roots[alpha1])),
            )
            for part in (numerator, self.denominator)
        )
        return [
            move(
                "For theta > 0 the roots are distinct at equal rates too, so the integral is the same as for "
                "lam != mu. Multiply it out over its denominator: the terms with the factor exp(-lam T) cancel.",
                equal(cycle, self._average(), _times(numerator, S.One) / self.denominator),
            ),
            move(
                "At equal rates the roots of the quadratic are simpler.",
                equal(delta, delta.definition()),
                *(equal(name, root.together()) for name, root in roots.items()),
            ),
            move(
                "Put them in, and multiply above and below by 2 exp(alpha1 T).",
                equal(cycle, top / bottom),
            ),
        ]

    def _trying_an_exponential(self) -> list[Move]:
        mode = exp(-alpha * x)
        integrand = mode.subs(x, _y) * jump_density(_y - x)
        lower, upper = (_times(antiderivative(integrand, _y).subs(_y, end), S.One) for end in (x, T))
        balance = generator(mode, 0, self.demand, lambda *_: -lower).subs(x, 0)
        polynomial = characteristic(self.demand).as_expr().subs(theta, self.discount).collect(r)
        quadratic = Add(*(upright(term) for term in polynomial.args)).subs(r, lam + alpha)
        if self.discount:
            _, linear, constant = characteristic().all_coeffs()
            found = exponents(characteristic(), sqrt((-linear) ** 2 - 4 * constant))
            words = ""
            roots = [equal(name, root.together()) for name, root in zip((alpha1, alpha2), found, strict=True)]
        elif self.demand == lam:
            words, roots = " Its root 0 is double, so the solutions are 1 and x.", []
        else:
            words, roots = " Its roots are mu - lam and 0.", []
        return [
            move(
                "Try f(x) = exp(-alpha x). The integral gives a multiple of f, and a term from its upper end.",
                equal(standing(integrand, _y, x, T), upper - lower),
            ),
            move(
                f"The multiples of f in the equation must balance. That is a quadratic in alpha.{words}",
                equal(balance, self.discount),
                equal(quadratic, 0),
                *roots,
            ),
        ]

    def _integrals(self) -> list[Expr]:
        return [_times(after_jump(mode, 0), S.One) for mode in self.modes]

    def _numerator(self, parts: list[Expr]) -> Expr:
        total = Add(*(weight * part for weight, part in zip(self.numerators, parts, strict=True)))
        return _holding_exponentials(factor, total) if parts is self.modes and self.ending.above else total

    def _average(self) -> Expr:
        return after_jump(S.Zero, self.ending.above) + self._numerator(self._integrals()) / self.denominator


def _times(total: Expr, scale: Expr) -> Expr:
    """Multiply term by term, merge each term's exponentials, and take out what the terms have in common."""
    merged = Add(*(powsimp(term * scale, combine="exp") for term in Add.make_args(total)))
    return _holding_exponentials(factor, merged.replace(exp, lambda power: exp(factor(power))))


def _holding_exponentials(rearrange: Callable[[Expr], Expr], expression: Expr) -> Expr:
    """SymPy would split an exponential, or move it below the fraction bar."""
    held = {part: Dummy() for part in sorted(expression.atoms(exp), key=str)}
    return upright(rearrange(expression.xreplace(held)).xreplace({letter: part for part, letter in held.items()}))
