"""Writes `generated.py`: each derived result as lambdified mpmath code, with its own form at each singularity.

python -m numeric.transforms.generating
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any

from sympy import Expr, S, Symbol, signsimp, symbols

from derivations.calculus.analysis import limit, tidy
from derivations.calculus.named import unfold
from derivations.results import RESULTS
from derivations.stage1.first_passage import (
    PASSAGES,
    balanced_delta,
    cycle_empties,
    cycle_outdates,
    delta,
    hit_zero,
    upcross,
)
from derivations.stage1.periods import busy_transform, idle_transform, residual_transform
from derivations.stage2.closed_form import B, Recurrence, recurrence, transform_in_busy_period
from derivations.stage2.time_domain import delay, in_delay
from derivations.symbols import BALANCED, UNBALANCED, T, gamma, k, lam, mu, theta, x
from numeric.evaluation.compiled import source
from numeric.files.atomic import replacing
from numeric.transforms.forms import Case, chosen

PATH = Path(__file__).with_name("generated.py")

_ROOT = Symbol("delta")
_COUNT = Symbol("k", integer=True, positive=True)
_ARGUMENTS = (lam, mu, T, x, theta, _ROOT, _COUNT)

_HEADER = '''"""The derived results as lambdified mpmath code. Do not edit: `generating.py` writes it.

`forms.py` says how a form is chosen. Each is kept as text, so that only the one in use is compiled.
"""

# ruff: noqa: E501
# fmt: off
FORMS: dict[str, dict[str, str | None]] = {
'''


def module() -> str:
    lines = []
    for name, forms in all_forms():
        lines.append(f'    "{name}": {{')
        lines += [f'        "{case}": ' + (f'"""\n{code}""",' if code else "None,") for case, code in forms.items()]
        lines.append("    },")
    return _HEADER + "\n".join(lines) + "\n}\n"


def all_forms() -> Iterator[tuple[str, dict[str, str | None]]]:
    for name in RESULTS:
        count = [Case.NO_COUNT] if name.endswith(("-given-lt", "-pmf")) else []
        if name.endswith("-lt"):
            special = [Case.BALANCED, Case.NO_THRESHOLD, Case.UNDISCOUNTED, Case.DOUBLE_ROOT, *count]
            yield name, _by_case(name, special, partial(_specialised, _ingredients(name)))
        elif name.endswith("-pmf"):
            special = [Case.BALANCED, Case.NO_THRESHOLD, *count]
            yield name, _by_case(name, special, partial(_mass, name))
        elif name.endswith(("-mean", "-variance")) or name == "outdating-pdf":
            yield name, _by_case(name, [Case.BALANCED, Case.BEYOND], partial(_in_time, name))

    passages = [hit_zero(T, theta), upcross(T, theta), cycle_outdates(theta), cycle_empties(theta)]
    yield "passages", _by_case("passages", [Case.BALANCED, Case.NO_THRESHOLD], partial(_specialised, passages))
    yield _single("root", (lam, mu, theta), [delta(theta).definition()])
    letters = index, last, before, linear, square = symbols("index last before linear square")
    yield _single("next-term", letters, [Recurrence(S.Zero, S.Zero, linear, square).next(index, last, before)])
    for name, powers in {"stage2-lt": (0, 1, 2), "residual-lt": (1,), "busy-lt": (1,), "modified-lt": (1,)}.items():
        for power in powers:
            yield _single(f"{name}-integrand-{power}", (lam, mu, T, B, delay), _integrand(name, power))


def _single(name: str, arguments: Sequence[Symbol], parts: list[Expr]) -> tuple[str, dict[str, str | None]]:
    return name, {"": source(name.replace("-", "_"), arguments, parts)}


def _by_case(name: str, special: list[Case], parts: Callable[[set[Case]], list[Expr]]) -> dict[str, str | None]:
    """Go from the general case to the most special, and keep a form wherever those so far would not give it."""
    forms: dict[str, str | None] = {}
    for size in range(len(special) + 1):
        for cases in combinations(special, size):
            if {Case.UNDISCOUNTED, Case.DOUBLE_ROOT} <= set(cases):
                continue
            found = parts(set(cases))
            undefined = any(part.has(S.NaN, S.ComplexInfinity, S.Infinity) for part in found)
            code = None if undefined else source(name.replace("-", "_"), _ARGUMENTS, found)
            if not forms or chosen(forms, cases) != code:
                forms[", ".join(cases)] = code
    return forms


def _ingredients(name: str) -> list[Expr]:
    """The expressions that are compiled together under a name."""
    if name == "modified-lt":
        return [residual_transform(), idle_transform() * busy_transform(), *recurrence()]
    return [RESULTS[name]()]


def _specialised(parts: list[Expr], cases: set[Case]) -> list[Expr]:
    undiscounted, no_threshold = Case.UNDISCOUNTED in cases, Case.NO_THRESHOLD in cases
    given = (BALANCED if Case.BALANCED in cases else UNBALANCED) | {k: S.Zero if Case.NO_COUNT in cases else _COUNT}
    if undiscounted:
        given[theta] = S.Zero
    roots = {name(given.get(theta, theta)): _ROOT for name in (delta, balanced_delta)}

    def explicit(part: Expr, keep: Sequence[Any] = ()) -> Expr:
        opened = unfold(part, given, keep=(delta, balanced_delta, *keep)).xreplace(roots)
        return opened.xreplace({T: S.Zero}) if no_threshold and not opened.has(*PASSAGES) else opened

    def passage(call: Expr) -> Expr:
        form = tidy(explicit(call)) if no_threshold else explicit(call)
        return limit(form, _ROOT, 0) if Case.DOUBLE_ROOT in cases and form.has(_ROOT) else form

    def whole(part: Expr) -> Expr:
        layered = explicit(part, PASSAGES)
        form = layered.xreplace({call: passage(call) for call in layered.atoms(*PASSAGES)})
        # At theta = 0 a total mass such as H / (1 - G) would otherwise cancel like exp((lam - mu) T).
        return tidy(form) if undiscounted and not form.has(_COUNT, S.NaN, S.ComplexInfinity) else form

    return [whole(part) for part in parts]


def _mass(name: str, cases: set[Case]) -> list[Expr]:
    return _specialised(_ingredients(name), cases | {Case.UNDISCOUNTED})


def _in_time(name: str, cases: set[Case]) -> list[Expr]:
    """A moment, for the rates at which it is finite, or the density under FIFO, whose shelf-life is its threshold."""
    regime = BALANCED if Case.BALANCED in cases else UNBALANCED | {lam < mu: S.true}
    return [unfold(RESULTS[name](), regime | {gamma > x: S(Case.BEYOND not in cases)}).xreplace({gamma: T})]


def _integrand(name: str, power: int) -> list[Expr]:
    """The transform times delta / theta**power, in B and the delay; for (61), its ingredients and that factor."""
    parts = [transform_in_busy_period()] if name == "stage2-lt" else _ingredients(name)
    weight = delta(theta) / theta**power
    forms = [*parts, weight] if len(parts) > 1 else [parts[0] * weight]
    return [signsimp(in_delay(form)) for form in forms]  # The signs that `factor` chooses vary from run to run.


if __name__ == "__main__":
    with replacing(PATH) as file:
        file.write(module().encode())
