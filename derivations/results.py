"""The derived results by the names that the command line uses."""

from collections.abc import Callable

from sympy import Expr, S

from derivations import measures, moments
from derivations.calculus.named import unfold
from derivations.calculus.sums import summed
from derivations.calculus.typesetting import as_latex
from derivations.stage1 import fifo, first_passage, periods
from derivations.stage2 import closed_form, modified, time_domain
from derivations.symbols import BALANCED, UNBALANCED, T, gamma, k, theta, x

RESULTS: dict[str, Callable[[], Expr]] = {
    "outdating-pdf": lambda: fifo.outdating_density(x),
    "fifo-outdate": lambda: fifo.fifo_outdate(gamma),
    "fifo-loss": lambda: fifo.fifo_loss(gamma),
    "fifo-age-cdf": lambda: fifo.fifo_age_cdf(x, gamma),
    "fifo-mean-age": lambda: fifo.fifo_mean_age(gamma),
    "hit-zero-lt": lambda: first_passage.hit_zero(x, theta),
    "upcross-lt": lambda: first_passage.upcross(x, theta),
    "hit-zero": lambda: first_passage.hit_zero(x, 0),
    "upcross": lambda: first_passage.upcross(x, 0),
    "cycle-empties": periods.empties_first,
    "cycle-outdate-lt": periods.cycle_given_outdate,
    "cycle-empty-lt": periods.cycle_given_empty,
    "residual-lt": periods.residual_transform,
    "busy-lt": periods.busy_transform,
    "idle-lt": periods.idle_transform,
    "residual-outdates-pmf": lambda: periods.residual_outdates(k),
    "busy-outdates-pmf": lambda: periods.busy_outdates(k),
    "idle-losses-pmf": lambda: periods.idle_losses(k),
    "residual-given-lt": lambda: periods.residual_given(k),
    "busy-given-lt": lambda: periods.busy_given(k),
    "idle-given-lt": lambda: periods.idle_given(k),
    "xi": lambda: modified.xi(k),
    "beta": lambda: modified.beta(k),
    "modified-lt": lambda: modified.modified_solved(k, closed_form.term_by_recurrence),
    "stage2-lt": closed_form.stage2_transform,
    "stage2-cdf": lambda: time_domain.stage2_cdf(x, T),
    "stage2-pdf": lambda: time_domain.stage2_pdf(x, T),
    "residual-mean": moments.residual_mean,
    "residual-variance": moments.residual_variance,
    "busy-mean": moments.busy_mean,
    "busy-variance": moments.busy_variance,
    "stage2-mean": moments.stage2_mean,
    "stage2-variance": moments.stage2_variance,
    "transferred": lambda: fifo.fifo_outdate(T),
    "allocated-stage2": measures.stage2_share,
    "outdate": measures.threshold_outdate,
    "loss": lambda: measures.loss(T),
    "age-cdf": lambda: measures.age_cdf(x, T),
    "mean-age": lambda: measures.mean_age(T),
}

NAMES = tuple(RESULTS)

_ABBREVIATIONS = (
    *time_domain.STAGE2_LAW,
    time_domain.walk_mass,
    closed_form.busy_period,
    first_passage.alpha1,
    first_passage.alpha2,
    first_passage.delta,
    first_passage.balanced_delta,
)


def expression(name: str, *, balanced: bool = False, k: int | None = None) -> Expr:
    """A derived result, written out in the symbols `lam`, `mu`, `theta`, `gamma`, `T`, `x` and `k`.

    It is the form for lam != mu, or with `balanced` that for lam = mu. `modified-lt` is a
    recurrence, which is written out only for a given `k`, and doubles in size with each step.

    >>> expression("idle-lt")
    lam/(lam + theta)
    >>> expression("fifo-outdate", balanced=True)
    1/(gamma*lam + 1)
    """
    return unfold(_result(name, k), BALANCED if balanced else UNBALANCED)


def latex(name: str, *, balanced: bool = False, k: int | None = None) -> str:
    """A derived result in LaTeX, with the paper's alphas and delta defined after it.

    >>> print(latex("idle-lt"))
    \\frac{\\lambda}{\\lambda + \\theta}
    """
    regime = BALANCED if balanced else UNBALANCED
    formula = unfold(_result(name, k), regime, keep=_ABBREVIATIONS)
    lines, shown = [as_latex(formula)], [formula]
    for short in _ABBREVIATIONS:
        if any(earlier.has(short) for earlier in shown):
            call = short(*short.generic()[0])
            shown.append(unfold(call.definition(), regime, keep=_ABBREVIATIONS))
            lines.append(f"{as_latex(call)} = {as_latex(shown[-1])}")
    return r",\qquad ".join(lines)


def _result(name: str, index: int | None) -> Expr:
    if name not in RESULTS:
        raise ValueError(f"no derived expression is named {name!r}; the names are {', '.join(NAMES)}")
    return RESULTS[name]() if index is None else summed(RESULTS[name]().subs(k, S(int(index))))
