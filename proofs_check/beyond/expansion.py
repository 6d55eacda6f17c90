"""Exact evidence for the probabilistic steps: what they lead to has the Taylor coefficients of the issuing rule."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import accumulate

from sympy import Expr, S, Symbol, symbols

from derivations import measures, reserve
from derivations.stage1.fifo import fifo_age_cdf, fifo_outdate
from derivations.symbols import R, T, gamma, lam, mu, x
from proofs_check.beyond.slots import EPS, LAM, MU, ZONES, Rule, Shelf, issued_before
from proofs_check.beyond.taylor import Series, expander
from proofs_check.claims import EQUAL_RATES, GENERAL, Case, Claim, section
from proofs_check.instances import Instance, on_instances
from proofs_check.verdicts import Verdict

ORDER = 4
_SPARE_TERMS = 4
"""A derived formula is expanded this much further, since its quotients cancel leading terms."""

_LENGTHS = symbols("a b c d", positive=True)


def threshold_rule(shelf: Shelf, T: int) -> int:
    """The oldest unit below the threshold, or else the youngest."""
    return max((age for age in shelf if age < T), default=min(shelf))


def reserve_rule(shelf: Shelf, R: int, T: int) -> int:
    """The threshold's choice among the units that have left the reserve, or else the oldest."""
    older = tuple(age for age in shelf if age >= R)
    return threshold_rule(older, T) if older else max(shelf)


@dataclass(frozen=True)
class Policy:
    rule: Rule
    ages: tuple[Symbol, ...]
    """Those that the rule takes, from the least."""
    outdate: Expr
    age_cdf: Expr


@cache
def policies() -> dict[str, Policy]:
    with_reserve = reserve.reserve_outdate(R), reserve.reserve_age_cdf(x, R)
    return {
        "FIFO": Policy(max, (), fifo_outdate(gamma), fifo_age_cdf(x, gamma)),
        "LIFO": Policy(min, (), measures.outdate(S.Zero), measures.age_cdf(x, S.Zero)),
        "threshold": Policy(threshold_rule, (T,), measures.outdate(T), measures.age_cdf(x, T)),
        "reserve": Policy(reserve_rule, (R, T), *with_reserve),
        "reserve with LIFO": Policy(reserve_rule, (T, R), *with_reserve),
    }


def comparisons(name: str, policy: Policy, order: int) -> Iterator[Instance]:
    """The outdate probability, and the cdf in each zone, for unequal and for equal rates."""
    layouts = [(*policy.ages[:place], x, *policy.ages[place:], gamma) for place in range(len(policy.ages) + 1)]
    for ages in ((*policy.ages, gamma), *layouts):
        for regime in (GENERAL, EQUAL_RATES):
            quantity, formula = ("age-cdf", policy.age_cdf) if x in ages else ("outdate", policy.outdate)
            gap = _derived(formula, ages, regime, order) - _from_rule(policy.rule, ages, regime, order)
            if gap.error <= order:
                raise ArithmeticError(f"only {gap.error} terms of {name}'s {quantity} are known")
            at = {"policy": name, "quantity": quantity, "ages": " < ".join(map(str, ages)), "rates": regime.label}
            yield Instance(at, f"agreement through order {order}", f"a gap of order {gap.order}", gap.order > order)


def _from_rule(rule: Rule, ages: tuple[Symbol, ...], regime: Case, order: int) -> Series:
    """The cdf is a quotient of two chances of order eps, so they are needed to one order more."""

    def issued(age: Symbol) -> Series:
        chance = issued_before(rule, tuple(map(str, ages)), str(age), order + 1)
        return Series.of(chance.compose(EPS, LAM, LAM, *ZONES) if regime == EQUAL_RATES else chance, order + 2)

    return issued(x) * issued(gamma).inverse() if x in ages else Series.of(EPS**0, order + 2) - issued(gamma)


def _derived(formula: Expr, ages: tuple[Symbol, ...], regime: Case, order: int) -> Series:
    letters = {lam: LAM * EPS, mu: MU * EPS, **dict(zip(_LENGTHS, ZONES, strict=True))}
    given = regime.given | dict(zip(ages, accumulate(_LENGTHS), strict=False))
    return expander(letters, given, order + _SPARE_TERMS)(formula)


def _all_policies() -> Iterator[Instance]:
    for name, policy in policies().items():
        yield from comparisons(name, policy, ORDER)


CLAIMS = section(
    "Beyond the paper: exact evidence",
    Claim(
        id="expansion",
        title=f"Through order {ORDER} in the rates, the derived outdates and ages are those of the issuing rule",
        statement=rf"[\varepsilon^d]\, q^\pi \text{{ and }} [\varepsilon^d]\, A^\pi(x), \quad d \le {ORDER}",
        reading="Both rates are multiplied by epsilon. One side expands the derived formula. The other iterates the "
        "law of the shelf in slots of time, with no theory, and lets the slots shrink. Each coefficient is compared "
        "exactly, as a function of lam, mu, R, T, gamma and x.",
        check=on_instances(
            "The outdate probability and each piece of the age's cdf, under FIFO, LIFO, the threshold and the "
            "reserve, for unequal and for equal rates:",
            _all_policies,
        ),
        expected=Verdict.CHECKED,
    ),
)
