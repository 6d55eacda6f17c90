"""What the kernel and the search are told about this paper: its letters, its names and their ranges."""

from collections.abc import Iterable

from sympy import Expr, Symbol

from derivations.batches.geometric import smaller_busy_period
from derivations.ranges import model_range
from derivations.slopes import SLOPES
from derivations.stage1.fifo import fifo_age_cdf, fifo_loss, fifo_mean_age, fifo_outdate
from derivations.stage1.first_passage import PASSAGES, cycle_outdates
from derivations.stage1.periods import busy_transform, busy_weight, idle_transform, residual_weight
from derivations.stage2.closed_form import busy_period
from derivations.stage2.modified import beta, xi
from derivations.stage2.time_domain import STAGE2_LAW, walk_mass
from derivations.symbols import PARAMETERS, R, T, lam, mu, theta, x
from proofs_check.kernel.basis.signs import NONNEGATIVE, POSITIVE, Condition
from proofs_check.kernel.basis.statements import Theory
from proofs_check.kernel.rules.comparison import BySignOf
from proofs_check.paper import notation
from proofs_check.paper.formulas import NAMES
from proofs_check.search.samples import Rows

_BASIC = frozenset({*PASSAGES, busy_period, smaller_busy_period})
_LEAVES = _BASIC | {walk_mass, *STAGE2_LAW}
_MEASURES = _LEAVES | {fifo_outdate, fifo_loss, fifo_age_cdf, fifo_mean_age, *SLOPES}
_PERIODS = _MEASURES | {idle_transform, busy_transform}
_WEIGHTS = _PERIODS | {busy_weight, residual_weight, xi, beta}


def _model_range(sides: Iterable[Expr]) -> list[Condition]:
    return [Condition(gap, NONNEGATIVE) for gap in model_range(sides)]


THEORY = Theory(
    parameters=PARAMETERS,
    letters={name: letter for name, letter in NAMES.items() if isinstance(letter, Symbol)},
    may_vanish=frozenset({T, theta, x, R}),
    argument=theta,
    ranges={
        notation.g: lambda x, _: [Condition(T - x, NONNEGATIVE)],
        notation.h: lambda x, _: [Condition(T - x, NONNEGATIVE)],
        notation.X: lambda d, _: [Condition(d - 1, NONNEGATIVE)],
        notation.phi: lambda _, i, k: [Condition(i - 1, NONNEGATIVE), Condition(k - i + 1, NONNEGATIVE)],
        fifo_mean_age: lambda life: [Condition(life, POSITIVE)],
    },
    model_range=_model_range,
    layers=(_WEIGHTS, _PERIODS, _MEASURES, _LEAVES, _LEAVES - _BASIC, frozenset({walk_mass})),
    basic=_BASIC,
)

LEMMAS = {"lemma1.complement": cycle_outdates(0)} | dict.fromkeys(
    (
        *("cycle-bounds.plain", "cycle-bounds.discounted", "closed-form.bounds", "at-once.cdf", "at-once.partial-mean"),
        *("ranges.periods", "ranges.passages", "ranges.fifo", "ranges.fifo-age", "ranges.density", "ranges.stage2"),
        *("ranges.stage2-moments", "ranges.stage2-start", "ranges.threshold", "ranges.mean-age"),
    )
)
"""The claims that any later claim may use without citing them. An identity has the name that it is solved for."""

OTHER_WAYS = (BySignOf(lam - mu), notation.BY_ROOTS)
"""What to try on an inequality between the paper's quantities, if it has no rule and resists."""

ROWS = Rows(
    usual=("2 1 1 3 1", "1 2 1/2 5 2", "13/11 17/19 23/7 37/13 5/9"),
    for_recursions=(
        "1 2 9 3 1/100000",
        "17/7 11/13 29/3 37/13 1/170000",
    ),  # With so short a threshold, outdates are rare.
    for_calculus=("13/11 17/19 60 1/2 1/5",),
)
"""Values of lam, mu, theta, gamma and T."""
