"""What each theorem says. Every formula comes from the claim that the audit judges; only the ranges are given here."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from sympy import Basic, Eq, Expr, Integral, Lambda, Lt, Ne, Piecewise, S, Symbol, Tuple, exp

from derivations.calculus.named import Named
from derivations.stage1.first_passage import balanced_delta
from derivations.stage2.closed_form import busy_period, stage2_transform
from derivations.stage2.modified import modified_transform
from derivations.symbols import T, d, i, k, lam, mu, nu, omega, theta, w, x
from numeric.errors import InputError
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.claims import Claim
from proofs_check.formal.gallina import Writer, at_most, branches
from proofs_check.paper import notation
from proofs_check.paper.formulas import plain

PARAMETERS = (lam, mu, T, theta)


@dataclass(frozen=True)
class Part:
    """For all letters within their ranges, the conclusions hold."""

    letters: tuple[Symbol, ...]
    ranges: tuple[Basic, ...]
    conclusions: tuple[str, ...]
    needs: tuple[str, ...]
    """What gives the conclusions a meaning. It is proved too, and never assumed."""
    uses_the_model: bool


def says(ranges: Iterable[Basic], *sentences: tuple[Any, ...]) -> Part:
    """A sentence is a template and its formulas. A letter that is real is positive, as it is in the audit."""
    writer = Writer()
    conclusions = [template.format(*map(writer.real, formulas)) for template, *formulas in sentences]
    ranges = tuple(ranges)
    mentioned = Tuple(*ranges, *(formula for _, *formulas in sentences for formula in formulas))
    letters = sorted(mentioned.free_symbols - set(PARAMETERS), key=str)
    ranges = (*(Lt(0, letter, evaluate=False) for letter in letters if not letter.is_integer), *ranges)
    given = set(map(writer.relation, ranges))
    needs = tuple(need for need in writer.needs if need not in given)
    return Part(tuple(letters), ranges, tuple(conclusions), needs, mentioned.has(Named, *PARAMETERS))


def _cases(formula: Expr) -> list[tuple[Expr, tuple[Basic, ...]]]:
    if isinstance(formula, Piecewise):
        return [(value, (when,)) for value, when in branches(formula)]
    return [(formula, ())]


def _equal(left: Expr, members: Iterable[Expr], ranges: tuple[Basic, ...] = (), sign: str = "=") -> Iterator[Part]:
    for member in members:
        for value, when in _cases(member):
            yield says((*ranges, *when), (f"{{}} {sign} {{}}", left, value))


def equation(
    claim: Claim, *ranges: Basic, left: Expr | None = None, false_if: tuple[Basic, ...] = ()
) -> Iterator[Part]:
    """The left side equals each printed member. If the claim is refuted, it equals the correction instead."""
    left = claim.left() if left is None else left
    yield from _equal(left, (*claim.chain, claim.right()), ranges, claim.relation)
    if claim.corrected is not None:
        yield says((*ranges, *false_if), ("{} <> {}", left, claim.printed))


def passage(claim: Claim, at_zero: int, *regime: Basic) -> Iterator[Part]:
    """The formula solves the generator's equation with its boundary values, and is the model's one solution."""
    _, argument = claim.left().args
    yield says(regime, (f"solves {argument} {at_zero} {1 - at_zero} {{}}", Lambda(x, claim.right())))
    yield from equation(claim, *regime, at_most(x, T))


def first_jump(claim: Claim, of: str, above: int) -> Iterator[Part]:
    """An integral of the proof of Lemma 1, with the printed solution inside it."""
    integral = Integral(CLAIMS[of].right() * lam * exp(-lam * x), (x, 0, T))
    return equation(claim, left=integral + above * exp(-lam * T))


def limit(claim: Claim, of: str) -> Iterator[Part]:
    """The general form has a meaning wherever lam != mu, and tends to the form for equal rates."""
    (general,) = (value for value, when in branches(CLAIMS[of].right()) if when == Ne(lam, mu))
    yield says([Ne(lam, mu)], ("{} = {}", CLAIMS[of].left(), general))
    yield says([Eq(lam, mu)], (f"tends_to (fun P => {Writer().real(general)}) ({{}})", claim.right()))


def balanced_root(claim: Claim) -> Iterator[Part]:
    """Both the distance of the roots and the name that Lemma 1 uses for it."""
    yield from equation(claim, Eq(lam, mu))
    yield from equation(claim, Eq(lam, mu), left=balanced_delta(theta))


def moments(claim: Claim, listed_in: str) -> Iterator[Part]:
    """The series of Lemma 4 is the named moment, and so is each case of the formula that the paper gives for it."""
    yield from equation(claim)
    yield from _equal(claim.left(), [CLAIMS[listed_in].right()])


def defines(_: Claim, *names: Expr, ranges: tuple[Basic, ...] = ()) -> Iterator[Part]:
    """The abbreviations of Model.v obey the definitions that the audit uses."""
    for name in names:
        yield from _equal(name, [name.definition()], ranges)


def convergence(_: Claim) -> Iterator[Part]:
    """The transforms of the k-th systems converge, and the gap is at most r (i z)^k."""
    bound = notation.r_hat * notation.iz**k
    yield says([], ("is_lim_seq modified {}", stage2_transform()))
    yield says([], ("0 <= {} <= {}", modified_transform(k) - stage2_transform(), bound), ("0 < {} < 1", notation.iz))


def theorem4(claim: Claim) -> Iterator[Part]:
    yield from convergence(claim)
    yield from equation(claim)
    yield from _equal(claim.left(), [CLAIMS["closed-form.series"].right()])


def right_root(_: Claim) -> Iterator[Part]:
    root = busy_period()
    yield says([], ("0 < {} < 1", root), ("1 < {}", mu / (lam * root)), ("{} < 1", notation.iz))


def _over(*ranges: Basic, **more: Any) -> Callable[[Claim], Iterator[Part]]:
    return lambda claim: equation(claim, *ranges, **more)


_SHAPES: dict[str, Callable[[Claim], Iterator[Part]]] = {
    "eq13": lambda claim: passage(claim, 1),
    "eq14": lambda claim: passage(claim, 0),
    "eq15": lambda claim: passage(claim, 1, Ne(lam, mu)),
    "eq16": lambda claim: passage(claim, 0, Ne(lam, mu)),
    "lemma1.delta": balanced_root,
    **{f"{id}.limit": partial(limit, of=id) for id in ("lemma1.g", "lemma1.h", "eq17")},
    "lemma1.integral-g": partial(first_jump, of="eq13", above=0),
    "lemma1.integral-h": partial(first_jump, of="eq14", above=1),
    "eq34": _over(at_most(1, i), at_most(i, k), left=notation.phi(nu, i, k)),
    "eq35": lambda claim: defines(claim, notation.c1, notation.c2),
    "eq38": lambda claim: defines(claim, notation.Y(nu, d), notation.nested(nu, d, omega)),
    "eq39": _over(left=notation.phi(nu, 1, k)),
    "eq40": lambda claim: defines(claim, notation.X(d, w), ranges=(at_most(1, d),)),
    "x-recursion": _over(at_most(2, d)),
    "lemma3.step": _over(at_most(1, nu)),
    "eq46": partial(moments, listed_in="eq36"),
    "eq47": partial(moments, listed_in="eq37"),
    "eq52": _over(false_if=(Ne(theta, mu),)),
    "eq61": _over(at_most(1, k)),
    "theorem1.transform": convergence,
    "theorem4": theorem4,
    "closed-form.root": right_root,
    "closed-form.series": lambda claim: equation(claim, left=CLAIMS["theorem4"].right()),
}
"""The claims that say more, or hold over less, than a plain `equation`."""

IN_COQ = {
    "freshest": """\
  (forall f start history ages, is_gain f -> in_order start history ->
    can_issue nil history ages -> total f ages <= total f (lifo nil history)) /\\
  (* LIFO is one of these policies, and the gain of the bound is one of these gains. *)
  (forall history, can_issue nil history (lifo nil history)) /\\
  (forall w, is_gain (fun age => Rmax (w - age) 0))"""
}
"""The statements that are no formulas, in the words of Policies.v."""


def parts_of(claim: Claim) -> list[Part]:
    """The parts of a claim's theorem. Those about the same letters and ranges are joined."""
    if claim.id in IN_COQ:
        return []
    joined: dict[object, Part] = {}
    for part in _SHAPES.get(claim.id, equation)(claim):
        earlier = joined.setdefault((part.letters, part.ranges), part)
        joined[part.letters, part.ranges] = replace(
            part,
            conclusions=tuple(dict.fromkeys(earlier.conclusions + part.conclusions)),
            needs=tuple(dict.fromkeys(earlier.needs + part.needs)),
            uses_the_model=earlier.uses_the_model or part.uses_the_model,
        )
    return list(joined.values())


def has_formula(claim: Claim) -> bool:
    """Whether the theorem speaks of the printed right-hand side, so that another one would be put to the test."""
    if claim.printed is None:
        return False
    mark = Symbol("marked", positive=True)
    return any(mark in part.letters for part in parts_of(replace(claim, printed=mark, corrected=None)))


def with_formula(claim: Claim, formula: Expr, case: int = 1) -> Claim:
    """The claim that this formula is the right-hand side, in one case if the printed formula has cases."""
    if not has_formula(claim):
        parts = f"; try one of its parts: {', '.join(claim.parts)}" if claim.parts else ""
        raise InputError(f"{claim.id} has no right-hand side to replace{parts}")
    cases = claim.cases if len(claim.cases) > 1 else claim.regimes
    cases = cases if isinstance(claim.printed, Piecewise) else claim.cases[:1]
    if case not in range(1, len(cases) + 1):
        labels = "; ".join(f"{number}: {own.label or 'always'}" for number, own in enumerate(cases, 1))
        raise InputError(f"{claim.id} has no case {case}; its cases are {labels}")
    title = f"Your formula for: {claim.title}"
    if isinstance(claim.printed, Piecewise):
        when = next(when for _, when in branches(claim.printed) if when.xreplace(cases[case - 1].given) == S.true)
        formula, title = Piecewise((formula, when), evaluate=False), f"{title} (for {plain(when)})"
    return replace(claim, title=title, printed=formula, corrected=None, erratum=None, chain=())
