"""The derived results by the names that the command line uses."""

from collections.abc import Callable
from difflib import get_close_matches
from fractions import Fraction
from typing import Any

from sympy import Expr, Rational, S

from derivations import measures, moments, reserve
from derivations.calculus.named import unfold
from derivations.calculus.sums import summed
from derivations.calculus.typesetting import as_latex
from derivations.errors import InputError
from derivations.limits import EXPRESSION_K, NUMBER_EXPONENT, K
from derivations.ranges import remember
from derivations.stage1 import fifo, first_passage, periods
from derivations.stage2 import closed_form, modified, time_domain
from derivations.symbols import BALANCED, UNBALANCED, R, T, gamma, k, lam, mu, theta, x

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
    "reserve-outdate": lambda: reserve.reserve_outdate(R),
    "reserve-loss": lambda: reserve.reserve_loss(R),
    "reserve-age-cdf": lambda: reserve.reserve_age_cdf(x, R),
    "reserve-mean-age": lambda: reserve.reserve_mean_age(R),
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


def expression(name: str, *, balanced: bool = False, k: int | None = None, **values: Any) -> Expr:
    """A derived result, written out in the symbols `lam`, `mu`, `theta`, `gamma`, `T`, `R`, `x` and `k`.

    It is the form for lam != mu and theta != 0, which may be 0/0 elsewhere. So give values here
    and not to `subs`: they select the form that holds. `balanced` is short for `mu=lam`.
    `modified-lt` is a recurrence, which is written out only for a given `k`, and doubles in size with each step.

    >>> expression("idle-lt")
    lam/(lam + theta)
    >>> expression("fifo-outdate", balanced=True)
    1/(gamma*lam + 1)
    >>> expression("busy-mean", lam=2, mu=2, T=1)
    1
    """
    given = {_letter(letter): _value(letter, value) for letter, value in values.items()}
    if given.get(mu) == lam:  # Then a value of lam is that of mu as well.
        given[mu] = given.get(lam, lam)
    if balanced and mu in given and given.setdefault(lam, given[mu]) != given[mu]:
        raise InputError("balanced is the form for lam = mu, but their values differ")
    regime = BALANCED if balanced or (given.get(lam, lam) - given.get(mu, mu)).expand() == 0 else UNBALANCED
    undiscounted = {theta: S.Zero} if given.get(theta) == 0 else {}
    formula = unfold(_result(name, k), regime | undiscounted).xreplace(given)
    if formula.has(S.NaN, S.ComplexInfinity):
        raise InputError(f"the formula for {name} divides by 0 at these values; numeric.BloodBank takes its limits")
    remember(formula, _result(name, k), given)
    return formula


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


def _result(name: str, index: Any) -> Expr:
    if name not in NAMES:
        hint = "".join(f"did you mean {near!r}? " for near in get_close_matches(str(name)[:80], NAMES, n=1))
        raise InputError(f"unknown expression {str(name)[:80]!r}; {hint}the names are {', '.join(NAMES)}")
    if index is None:
        return RESULTS[name]()
    count, most = _value("k", index), EXPRESSION_K if name == "modified-lt" else K
    if not count.is_Integer:
        raise InputError("k must be a whole number")
    if count > most:
        raise InputError(f"k is past the limit of {most} for the formula of {name}")
    return summed(RESULTS[name]().subs(k, count))


def _letter(name: str) -> Expr:
    letters = {symbol.name: symbol for symbol in (lam, mu, theta, gamma, T, R, x)}
    if name not in letters:
        raise InputError(f"a formula has no letter {name!r}; its letters are {', '.join(letters)} and k")
    return letters[name]


def _value(letter: str, value: Any) -> Expr:
    """A SymPy expression, or an exact number. A float means the decimal that it shows, and text is never evaluated."""
    if isinstance(value, complex):
        value = _rational(letter, value.real) + S.ImaginaryUnit * _rational(letter, value.imag)
    number = value if isinstance(value, Expr) and not value.is_Float else _rational(letter, value)
    if letter in ("lam", "mu", "gamma") and number.is_positive is False:
        raise InputError(f"{letter} must be positive")
    if letter != "theta" and number.is_nonnegative is False:
        raise InputError(f"{letter} must be real and not negative")
    return number


def _rational(letter: str, value: Any) -> Expr:
    try:
        text = str(value)
        if abs(int(text.lower().partition("e")[2] or 0)) <= NUMBER_EXPONENT:  # 10**999999999 would take hours.
            return Rational(Fraction(text))
    except (ValueError, ZeroDivisionError):
        pass
    raise InputError(f"{letter} must be a SymPy expression, or a number of ordinary size such as 2, 0.98 or 49/50")
