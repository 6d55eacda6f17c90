"""Age and risk against loss: over all thresholds, and over FIFO with a shortened shelf-life."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

from flint import fmpq

from numeric import limits
from numeric.arithmetic.inputs import Number, as_fraction, as_text, nonnegative, significant_digits, whole
from numeric.arithmetic.result import Result
from numeric.bank import effort
from numeric.bank.blood_bank import BloodBank
from numeric.bank.risk import RiskCurve, resolved
from numeric.bank.routes import Shortfall
from numeric.errors import InputError, quoted, unknown
from numeric.running.progress import afford, tracked

OBJECTIVES = ("mean-age", "mean-age-days", "risk")
_ZOOMS, _SEARCH_DIGITS = 6, 30
_OTHER_MEASURES = 3


@dataclass(frozen=True)
class Option:
    setting: str
    """The threshold, or the shortened shelf-life."""
    loss: Result
    outdate: Result
    mean_age: Result
    mean_age_days: Result
    risk: Result | None
    efficient: bool = True
    """No other row of its family is as good in loss and the objective, and better in one, to the digits shown."""


@dataclass(frozen=True)
class Frontier:
    objective: str
    thresholds: tuple[Option, ...]
    shortened: tuple[Option, ...]
    best: Option | None
    """The best threshold found under the cap on loss. Its figures are certified; that it is the best is not."""
    best_shortened: Option | None
    shortfall: Shortfall | None = None
    """The lowest possible loss, if that is above the cap."""

    def __iter__(self) -> Iterator[dict[str, Any]]:
        """The rows of both families, as `pandas.DataFrame` takes them."""
        for family, options in (("threshold", self.thresholds), ("shortened", self.shortened)):
            for option in options:
                yield {"family": family, **vars(option), "setting": Fraction(option.setting)}


def frontier(
    bank: BloodBank,
    risk: RiskCurve | None = None,
    max_loss: Number | None = None,
    minimise: str | None = None,
    steps: int = 40,
    digits: int = 6,
) -> Frontier:
    """Scan evenly, then zoom in on every local best under the cap: no curve is taken to be monotone.

    The bank's own threshold is ignored. The objective is the risk if there is a curve, and else the mean age.
    """
    if not isinstance(bank, BloodBank):
        raise InputError(f"frontier needs a BloodBank, but got {quoted(bank)}")
    *_, gamma = map(as_fraction, bank._need("supply", "demand", "shelf_life"))
    steps, curve = whole("steps", steps, 1, limits.FRONTIER_STEPS), None if risk is None else resolved(risk)
    cap = None if max_loss is None else nonnegative("max_loss (--max-loss)", max_loss)
    objective = minimise or ("mean-age" if curve is None else "risk")
    if objective not in OBJECTIVES:
        raise unknown("objective", str(objective), OBJECTIVES)
    if objective == "risk" and curve is None:
        raise InputError("to minimise the risk, give a risk curve")
    field = objective.replace("-", "_")
    searched = _ZOOMS * 8 if cap is not None and objective != "mean-age" else 0
    sums_over_days = (steps + 1) * (1 if curve is None else 2) + searched
    _afford(bank, (steps + 1) + (0 if cap is None else 2 * (steps + _ZOOMS * 8)), sums_over_days, digits)

    def family(
        label: str, policy: Callable[[Fraction], BloodBank], first: int
    ) -> tuple[tuple[Option, ...], Option | None]:
        def option(setting: Fraction) -> Option:
            at = policy(setting)
            measures = at.loss(digits), at.outdate(digits), at.mean_age(digits), at.mean_age_days(digits)
            return Option(_text(setting), *measures, None if curve is None else at.risk(curve, digits))

        @cache
        def cost(setting: Fraction) -> Decimal | None:
            at = policy(setting)
            if cap is None or at._loses_more_than(cap):
                return None
            if curve is not None and objective == "risk":
                return at.risk(curve, _SEARCH_DIGITS).real
            return (at.mean_age if objective == "mean-age" else at.mean_age_days)(_SEARCH_DIGITS).real

        grid = [gamma * step / steps for step in range(first, steps + 1)]
        best = None if cap is None else _best(cost, grid, gamma / steps, lambda s: 0 < s <= gamma or s in grid)
        return _marked([option(setting) for setting in tracked(label, grid)], field), None if best is None else option(
            best
        )

    thresholds, best = family("thresholds", lambda T: bank.replace(threshold=T), 0)
    shortened, best_shortened = family("shelf-lives", lambda life: bank.replace(shelf_life=life, threshold="fifo"), 1)
    shortfall = None if cap is None else bank._shortfall(cap, digits)
    return Frontier(objective, thresholds, shortened, best, best_shortened, shortfall)


def _afford(bank: BloodBank, policies: int, sums_over_days: int, digits: int) -> None:
    """On average a threshold is half the shelf-life, and so is a shortened shelf-life."""
    (lam, mu, gamma), days = bank._need("supply", "demand", "shelf_life"), bank._days()
    digits = significant_digits(digits)
    bank._within_limit(gamma)
    if orders := bank._walked():
        work = effort.of_batches(lam, mu, gamma, orders, digits, policies / 2, sums_over_days * days)
    else:
        with_threshold = effort.of_days(*bank._single_rates(), gamma, gamma / 2, days + _OTHER_MEASURES, digits)
        work = sums_over_days * (with_threshold + effort.of_days(lam, mu, gamma, gamma, days / 2, digits))
    afford(work, limits.MEASURE_WORK, "lower the shelf-life, the steps, the rates or the digits")


def _best(
    cost: Callable[[Fraction], Decimal | None],
    grid: list[Fraction],
    step: Fraction,
    allowed: Callable[[Fraction], bool],
) -> Fraction | None:
    def rank(setting: Fraction) -> tuple[Decimal, Fraction]:
        """Of two that cost the same, prefer the later: it is the one more likely to lose less."""
        value = cost(setting) if allowed(setting) else None
        return Decimal("Infinity") if value is None else value, -setting

    found = []
    for setting in tracked("search", grid):
        if rank(setting)[0].is_finite() and rank(setting) < min(rank(setting - step), rank(setting + step)):
            for zoom in range(1, _ZOOMS + 1):
                setting = min((setting + step * offset / 5**zoom for offset in range(-4, 5)), key=rank)
            found.append(setting)
    return min(found, key=rank, default=None)


def _marked(options: list[Option], field: str) -> tuple[Option, ...]:
    scores = [(option.loss.real, getattr(option, field).real) for option in options]
    return tuple(
        replace(
            option, efficient=not any(other != own and other[0] <= own[0] and other[1] <= own[1] for other in scores)
        )
        for option, own in zip(options, scores, strict=True)
    )


def _text(setting: Fraction) -> str:
    return as_text(fmpq(setting.numerator, setting.denominator))
