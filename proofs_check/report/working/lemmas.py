"""The working of Lemmas 3, 4 and 5. A binomial coefficient is a coefficient of a power of 1 + u."""

from __future__ import annotations

from sympy import (
    Add,
    Dummy,
    Eq,
    Expr,
    Mul,
    Sum,
    binomial,
    expand_power_base,
    factor,
    factor_terms,
    oo,
    powsimp,
)

from derivations.calculus.named import unfold
from derivations.calculus.series import coefficient
from derivations.calculus.sums import summed
from derivations.stage1.first_passage import PASSAGES
from derivations.stage1.periods import idle_weight
from derivations.stage2.modified import carry
from derivations.symbols import u
from proofs_check.paper.notation import (
    Y,
    beta,
    c1,
    c2,
    d,
    i,
    j,
    l,
    leaf,
    nested,
    nu,
    omega,
    theta,
    to_demand,
    to_supply,
    xi,
)
from proofs_check.report.working.moves import Route, equal, move, quoted, sides, solved_for
from proofs_check.report.working.periods import BUSY, G, H, Period


def lemma3() -> list[Route]:
    left, right = sides("eq44")
    powers = _generated(left)
    first, second = sorted(right.function.args, key=lambda part: part.has(nu))
    factors = [Sum(part * u**j, (j, 0, oo)) for part in (first, second.subs(omega, 2 * j))]
    values = [factor_terms(summed(series)) for series in factors]
    return [
        Route(
            [
                move(
                    "Multiply the left side by u^omega and sum over omega. By the binomial theorem each term becomes "
                    "a power of 1 + u. These are polynomials, so nothing has to converge.",
                    equal(Sum(left * u**omega, (omega, 0, oo)), powers),
                ),
                move("The sum over l is geometric.", equal(powers, Mul(*values))),
                move("Expand the two factors by the binomial theorem.", *map(equal, values, factors)),
                move("Take the coefficient of u^omega in their product.", equal(left, right)),
            ]
        )
    ]


def lemma4(period: Period) -> list[Route]:
    id, printed, moment = ("eq46", "(36)", xi) if period is BUSY else ("eq47", "(37)", beta)
    count, left = period.count, sides(id)[0]
    weight, powers = period.weight(count, theta), period.weighted(_generated(left))
    *early, general = (powers.function.xreplace({weight: value}) for value, _ in period.weights(theta))
    first_term = Add(*early).subs(count, 0)
    geometric = Sum(_in_abbreviations(general), (count, len(early), oo))
    pole, converges = 1 / (1 - c2 * (1 + u)), [c2 * (1 + u) < 1]
    numerator = factor(summed(geometric) / pole)
    expanded = Sum(_in_abbreviations(_in_cycles(coefficient(pole, u, i))) * u**i, (i, 0, oo))

    # The first few coefficients are exceptions, and the paper writes each from the one before.
    found = [moment(order).definition() for order in range(len(early) + 1)]
    cases = [(Eq(i, 0), _in_abbreviations(found[0]))]
    cases += [(Eq(i, 1), moment(0) + _in_abbreviations(factor(later - found[0]))) for later in found[1:]]
    cases += [(i >= len(found), _in_abbreviations(moment(i).definition().args[-1].expr))]

    product = period.mass(count) * period.conditional(count)
    moves = [
        move(
            "A mass times its conditional transform is the period's weight. Here G and H are the transforms of a "
            "cycle on the events that it ends in an outdate and that it passes T. They turn (35) into the last lines.",
            *(equal(product, weight, value, provided=when) for value, when in period.weights(theta)),
            *(equal(name, _in_cycles(name)) for name in (c1, c2)),
        ),
        move(
            "Multiply the left side by u^i and sum over i, by the binomial theorem. All terms are positive, so the "
            "sums may change places.",
            equal(Sum(left * u**i, (i, 0, oo)), powers),
        ),
        move(
            "The series is geometric. It converges for small u > 0, because 0 < c_2 < 1.",
            equal(powers, first_term + geometric, first_term + numerator * pole, provided=converges),
            proved_as="lemma4.convergence",
        ),
        move("Expand the denominator in powers of u.", equal(pole, expanded, provided=converges)),
        move(
            f"Multiply by the numerator. The coefficient of u^i is the left side, and it has the cases of {printed}.",
            *(equal(moment(i), value, provided=[when]) for when, value in cases),
        ),
    ]
    return [Route(moves)]


def lemma5() -> list[Route]:
    carried = carry(lambda ahead: leaf(ahead, omega))
    idle = idle_weight(l, theta)
    taken_out, by_lemma3 = (BUSY.weighted(sides(id)[1]) for id in ("eq49", "eq50"))
    return [
        Route(
            [
                move(
                    "Write iota_l for P(L = l) times its conditional transform, and zeta_n likewise for N. Let "
                    "Y(d; omega) be the last d sums of (38), of which the outermost runs up to omega.",
                    equal(idle, idle.definition()),
                    equal(nested(nu, 0, omega), nested(nu, 0, omega).definition()),
                    equal(nested(nu, d + 1, omega), nested(nu, d + 1, omega).definition()),
                    equal(Y(nu, d), Y(nu, d).definition()),
                ),
                move(
                    "Begin with d = 0. The powers of l cancel, and only the binomial coefficient depends on l.",
                    equal(carried, taken_out),
                    proved_as="eq49",
                ),
                move("Apply Lemma 3 to the sum over l.", equal(taken_out, by_lemma3), proved_as="eq50"),
                move(
                    "By Lemma 4 the sum over n is xi_j. So one cycle has added one sum.",
                    equal(by_lemma3, sides("lemma5.innermost")[1], to_supply * nested(nu, 1, omega), provided=[c2 < 1]),
                    proved_as="lemma5.innermost",
                ),
                quoted(
                    "lemma5.nested",
                    "The outer sums are finite and free of nu, so they pass through the sums over l and n. By "
                    "induction on d, the same holds under any number of them.",
                ),
                quoted("eq48", "Set omega = 0 and d = i."),
            ]
        )
    ]


def _generated(total: Sum) -> Sum:
    """The generating function, in the lower index, of a sum of binomial coefficients."""
    return total.replace(binomial, lambda top, _: (1 + u) ** top)


def _in_cycles(abbreviation: Expr) -> Expr:
    return unfold(abbreviation, keep=PASSAGES).subs(G(0), 1 - H(0))


def _in_abbreviations(expression: Expr) -> Expr:
    """Replace H and G by c_1 and c_2, term by term, and gather the powers. All the bases are positive."""
    one, two, rest, ratio = (Dummy(positive=True) for _ in range(4))
    held = {call: Dummy(positive=True) for call in expression.atoms(*PASSAGES)}
    cycles = {
        cycle: solved_for(cycle, _in_cycles(c) - new) for c, new, cycle in ((c1, one, H(theta)), (c2, two, G(theta)))
    }
    argument = solved_for(theta, to_demand - ratio)

    def gathered(term: Expr) -> Expr:
        powers = (part.as_base_exp() for part in term.as_ordered_factors())
        factored = Mul(*(factor(base).xreplace({two - 1: -rest}) ** exponent for base, exponent in powers))
        return powsimp(expand_power_base(factored, force=True), combine="exp")

    terms = Add.make_args(expression.xreplace(held | cycles).subs(theta, argument))
    restored = {new: old for old, new in held.items()} | {one: c1, two: c2, rest: 1 - c2}
    return Add(*map(gathered, terms)).xreplace(restored)
