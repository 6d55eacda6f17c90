"""What the provers are told about this paper: its names, their ranges, and the claims that bound them."""

from sympy import Dummy, Expr, true

from derivations.calculus.named import Named, names_beneath
from derivations.stage1.first_passage import PASSAGES, cycle_outdates
from derivations.stage1.periods import busy_transform, busy_weight, idle_transform, residual_weight
from derivations.stage2.closed_form import busy_period
from derivations.stage2.modified import beta, xi
from derivations.stage2.time_domain import STAGE2_LAW, walk_mass
from derivations.symbols import PARAMETERS, T, gamma
from proofs_check.claims import ALWAYS, Case
from proofs_check.paper import notation
from proofs_check.paper.formulas import plain
from proofs_check.provers.core.scope import Theory
from proofs_check.provers.subject import Subject

_BASIC = frozenset({*PASSAGES, busy_period})
_LEAVES = _BASIC | {walk_mass, *STAGE2_LAW}
_PERIODS = _LEAVES | {idle_transform, busy_transform}
_WEIGHTS = _PERIODS | {busy_weight, residual_weight, xi, beta}


def _standing(expressions: list[Expr]) -> Case:
    """The measures of a threshold policy are defined for T <= gamma."""
    bodies = [*expressions, *(name.generic()[1] for e in expressions for name in names_beneath(e))]
    needs_it = any(gamma - T in call.args for body in bodies for call in body.atoms(Named))
    return Case("T <= gamma", {T <= gamma: true}) if needs_it else ALWAYS


def _renamed(chart: Case) -> Case:
    """With symbols that no statement can share."""
    fresh = {s: Dummy(s.name, **s.assumptions0) for s in chart.symbols - chart.values.keys()}
    return Case(chart.label, {old: new.xreplace(fresh) for old, new in chart.values.items()})


PAPER = Subject(
    theory=Theory(
        parameters=PARAMETERS,
        layers=(_WEIGHTS, _PERIODS, _LEAVES, _LEAVES - _BASIC, frozenset({walk_mass})),
        basic=_BASIC,
        ranges={
            notation.g: lambda x, _: [T - x],
            notation.h: lambda x, _: [T - x],
            notation.X: lambda d, _: [d - 1],
            notation.phi: lambda _, i, k: [i - 1, k - i + 1],
        },
    ),
    lemmas={
        "lemma1.complement": cycle_outdates(0),
        "cycle-bounds.plain": None,
        "cycle-bounds.discounted": None,
        "closed-form.bounds": None,
    },
    leaves=_LEAVES,
    points=("2 1 1 3 1", "1 2 1/2 5 2", "13/11 17/19 23/7 37/13 5/9"),
    # With so short a threshold, outdates are rare.
    quick_points=("1 2 9 3 1/100000", "17/7 11/13 29/3 37/13 1/170000"),
    standing=_standing,
    charts=((_renamed(notation.BY_ROOTS[0]), "roots-order"),),
    written=plain,
)
