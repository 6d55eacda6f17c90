"""What a quantity comes to if (14) or (52) is taken as printed, and all else is right.

The printed forms are those of the audit's own claims. Every quantity here is a function of the four
first-passage transforms, so the misprinted one is simply put in the place of the true one.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import cache

from flint import acb, fmpq
from sympy import Dummy, Expr, Poly, S

from derivations.calculus.named import unfold
from derivations.stage1.first_passage import PASSAGES, cycle_empties, cycle_outdates, hit_zero, upcross
from derivations.stage1.periods import busy_transform, idle_transform, residual_transform
from derivations.stage2.closed_form import V, generating_equation, recurrence, z
from derivations.symbols import UNBALANCED, T, lam, mu, theta, x
from numeric.arithmetic.inputs import exact_complex
from numeric.arithmetic.precision import bits_for, working
from numeric.evaluation.point import Point, Value
from numeric.reference.points import number
from numeric.transforms.evaluators import modified_value
from proofs_check.paper import eq11_17_first_passage, eq51_62_theorem_proofs
from proofs_check.paper.notation import alpha1, alpha2

_CLAIMS = {claim.id: claim for claim in (*eq11_17_first_passage.CLAIMS, *eq51_62_theorem_proofs.CLAIMS)}
_LETTERS = {
    call: Dummy() for call in (hit_zero(T, theta), upcross(T, theta), cycle_outdates(theta), cycle_empties(theta))
}
_SPARE_DIGITS = 60
_BITS_A_DIGIT = 4  # Rounded up.


def as_printed(point: dict[str, str], copied: Collection[str], digits: int) -> list[str]:
    """There is more than one value where the paper leaves a choice, and none where the formula is 0/0."""
    given = {lam: "supply", mu: "demand", T: "threshold", x: "at" if "at" in point else "threshold"}
    argument = exact_complex("theta", point.get("theta", "0"))
    found = []
    with working(bits_for(digits + _SPARE_DIGITS)), suppress(ZeroDivisionError):
        values = {letter: number(point, name) for letter, name in given.items()} | {theta: acb(*argument)}
        for value in map(acb, _values(point["quantity"], values, int(number(point, "k")), copied)):
            if value.is_finite() and value.rel_accuracy_bits() > _BITS_A_DIGIT * digits:
                real, imag = (part.mid().str(digits, radius=False) for part in (value.real, value.imag))
                found.append(f"{real}{'' if imag.startswith('-') else '+'}{imag}j")
    return found


def _values(name: str, values: dict[Expr, Value], k: int, copied: Collection[str]) -> Iterator[Value]:
    at, undiscounted = Point(values), Point(values | {theta: fmpq(0)})
    if name in ("upcross-lt", "busy-outdates-pmf", "busy-given-lt") and k:
        return  # A busy period with outdates does not start with an upcrossing.
    if name in ("upcross-lt", "busy-outdates-pmf"):
        yield at(_eq14())
    elif name == "busy-given-lt":  # The denominator of (22) can be had from (16), or from (14).
        yield at(_eq14()) / undiscounted(upcross(T, 0))
        yield at(_eq14()) / undiscounted(_eq14())
    else:
        passages = {letter: at(_explicit(call)) for call, letter in _LETTERS.items()}
        if "eq14" in copied:
            passages[_LETTERS[upcross(T, theta)]] = at(_eq14())
        parts = list(map(Point(values | passages), _ingredients(name, "eq52" in copied)))
        if name == "busy-lt":
            yield parts[0]
        elif name == "modified-lt":
            yield modified_value(parts, k)
        else:  # Theorem 4's series sums to a root of this quadratic.
            a, b, c = parts
            yield from (2 * c / (sign * acb(b * b - 4 * a * c).sqrt() - b) for sign in (1, -1))


@cache
def _eq14() -> Expr:
    """With the paper's own alphas, and so with the principal square root."""
    alphas = {alpha1: _CLAIMS["alpha1"].printed, alpha2: _CLAIMS["alpha2"].printed}
    return unfold(_CLAIMS["eq14"].printed, keep=[alpha1.func, alpha2.func]).xreplace(alphas)


@cache
def _explicit(call: Expr) -> Expr:
    """The general form, which holds at lam = mu too unless theta is 0."""
    return unfold(call, UNBALANCED)


@cache
def _ingredients(name: str, with_eq52: bool) -> list[Expr]:
    if name == "busy-lt":
        parts = [busy_transform()]
    elif name == "stage2-lt":
        parts = Poly(generating_equation().subs(z, 1), V).all_coeffs()
    else:  # (52) brings the idle period's transform into Theorem 3.
        slip = S(_CLAIMS["eq52"].printed) / _CLAIMS["eq52"].corrected if with_eq52 else 1
        parts = [residual_transform(), slip * idle_transform() * busy_transform(), *recurrence()]
    return [unfold(part, keep=PASSAGES).xreplace(_LETTERS) for part in parts]
