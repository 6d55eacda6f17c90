"""The working of Theorems 3 and 4: Lemma 2's recursion, unrolled."""

from __future__ import annotations

from sympy import Expr, S, Sum, oo

from derivations.stage1.periods import busy_weight, idle_weight, residual_weight
from derivations.stage2.closed_form import stage2_transform
from derivations.stage2.modified import (
    carry,
    issued,
    issued_after,
    limiting_series,
    modified_solved,
    modified_transform,
    remaining,
    remaining_solved,
    step,
    term,
)
from proofs_check.paper.notation import X, d, i, iz, k, l, n, nu, r_hat, theta, xi, z_hat
from proofs_check.report.working.moves import Route, equal, move, quoted, sides
from proofs_check.report.working.periods import G


def theorem3() -> list[Route]:
    idle = Sum(idle_weight(l, theta), (l, 0, nu))
    carried_one = sides("eq56")[1].subs(k, 0).xreplace({issued(nu): issued_after(nu, 0)})
    constant, terms = remaining_solved(nu, k).as_independent(Sum)
    shifted = terms.xreplace({issued_after(nu, i): issued_after(nu, i + 1)})
    return [
        Route(
            [
                move(
                    "Write iota_l and zeta_n for the masses of L and N times their conditional transforms. By Lemma 2, "
                    "the unit is issued in the first idle period, or is carried through one cycle into a system "
                    "with one period fewer.",
                    equal(remaining(nu, 0), remaining(nu, 0).definition()),
                    equal(remaining(nu, k + 1), step(lambda ahead: remaining(ahead, k))),
                    proved_as="eq53",
                ),
                move(
                    "Let V(d) be the term of issue, carried through d cycles.",
                    equal(issued_after(nu, 0), issued_after(nu, 0).definition()),
                    equal(issued_after(nu, d + 1), issued_after(nu, d + 1).definition()),
                ),
                move(
                    "Carry the constant 1 through a cycle. The sum over l is geometric: it is (52), once corrected.",
                    equal(idle, idle.xreplace({idle.function: idle.function.definition()}), sides("eq52")[1]),
                    equal(Sum(busy_weight(n, theta), (n, 0, oo)), z_hat, provided=[G(theta) < 1]),
                    equal(carry(lambda _: S.One), carried_one),
                    proved_as="eq56",
                ),
                move(
                    "So carrying turns each V(i) into V(i + 1), and a constant into a constant and a multiple of V(0). "
                    "The first line below is therefore right by induction: it holds for k = 0, and if it holds for k, "
                    "step 1 gives the second. There the multiples of V(0) make the term i = 0.",
                    equal(remaining(nu, k), remaining_solved(nu, k)),
                    equal(
                        remaining(nu, k + 1),
                        issued_after(nu, 0) + constant * carried_one + shifted,
                        remaining_solved(nu, k + 1),
                    ),
                ),
                quoted("series.outlasting", "V(0) is Y(0), and by Lemma 5 each cycle adds one sum and one factor."),
                move(
                    "Substitute.",
                    equal(remaining(nu, k), remaining_solved(nu, k).xreplace(_by_lemma5())),
                    proved_as="series.unrolled",
                ),
            ]
        )
    ]


def theorem4() -> list[Route]:
    terms = sides("series.terms")[1]
    first, later = terms.subs(i, 0), terms.args[-1].expr
    return [
        Route(
            [
                move(
                    "The nu outdates of the residual busy period all go ahead of the unit. Write rho for the mass of M "
                    "times its conditional transform. This is (33).",
                    equal(modified_transform(k), modified_transform(k).definition()),
                    proved_as="eq33",
                ),
                move(
                    "Put in Theorem 3, as step 4 of its working has it. V(i) is the part in which the unit outlasts "
                    "exactly i idle periods; let t_i be its average over nu.",
                    equal(term(i), term(i).definition(), term(i).definition().xreplace(_by_lemma5())),
                    equal(Sum(residual_weight(nu, theta), (nu, 0, oo)), r_hat, provided=[G(theta) < 1]),
                    equal(modified_transform(k), modified_solved(k)),
                    proved_as="series.partial",
                ),
                move(
                    "Let k grow. The first term vanishes. Every t_i is positive and its factor rises to 1, so by "
                    "monotone convergence the sum tends to the whole series, which is finite because a transform is "
                    "at most 1. By Theorem 1 the left side tends to the transform of the sojourn.",
                    equal(stage2_transform(), limiting_series(), provided=[iz < 1]),
                    proved_as="theorem1.transform",
                ),
                quoted(
                    "theorem4.arrival",
                    "Let Y(d; omega) be the last d sums of (38), of which the outermost runs up to omega. Only its "
                    "innermost factor holds nu, and by (47) the sum over nu turns that factor into a beta. What is "
                    "left is (40).",
                ),
                move(
                    "Y(i) is Y(i; 0), whose first sum has the one term xi_0.",
                    equal(term(0), first),
                    equal(X(i + 1, 0), X(i + 1, 0).definition().args[-1].expr.doit(deep=False), provided=[i >= 1]),
                    equal(term(i), later, provided=[i >= 1]),
                    proved_as="series.terms",
                ),
                move("Sum the terms.", equal(stage2_transform(), first + xi(0) * Sum(later / xi(0), (i, 1, oo)))),
            ]
        )
    ]


def _by_lemma5() -> dict[Expr, Expr]:
    left, right = (side.subs(d, i) for side in sides("series.outlasting"))
    return {left: right}
