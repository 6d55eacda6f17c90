"""Age and risk against loss: over thresholds, FIFO with a shortened shelf-life and reserves, beside the bound."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import ROUND_UP, Decimal
from fractions import Fraction
from functools import cache
from typing import Any, TypeVar

from flint import fmpq

from numeric import limits
from numeric.arithmetic.inputs import Number, as_fraction, as_text, nonnegative, significant_digits, whole
from numeric.arithmetic.plain import context, keeping
from numeric.arithmetic.result import Result
from numeric.bank import effort
from numeric.bank.blood_bank import BloodBank
from numeric.bank.risk import RiskCurve, resolved
from numeric.bank.routes import Shortfall
from numeric.errors import InputError, quoted, unknown
from numeric.running.progress import afford, tracked
from numeric.studies import reserve_search
from numeric.studies.bound import Bound, bound_curve

OBJECTIVES = ("mean-age", "mean-age-days", "risk")
_ZOOMS, _SEARCH_DIGITS = 6, 30
_MAGNIFICATION = 5
_OFFSETS = range(1 - _MAGNIFICATION, _MAGNIFICATION)
_OTHER_MEASURES = 3
_ADVICE = "lower the shelf-life, the steps, the rates or the digits"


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

    def figure(self, objective: str) -> Result:
        result: Result = getattr(self, objective.replace("-", "_"))
        return result


@dataclass(frozen=True)
class ReserveOption(Option):
    """Its setting is the reserve."""

    threshold: str = "lifo"


Row = TypeVar("Row", bound=Option)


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
    reserves: tuple[ReserveOption, ...] = ()
    """Each reserve, with LIFO among the older units."""
    best_reserve: ReserveOption | None = None
    """The best found over both the reserve and the threshold. It is `best` if no reserve above 0 beats that."""
    bound: tuple[Bound, ...] = ()
    """Only if the objective is the mean age: it holds for no other."""
    least_mean_age: Result | None = None
    """The bound at the cap."""
    omitted: tuple[str, ...] = ()
    """What is left out of the reserves and the bound, and why."""

    @property
    def gap(self) -> Decimal | None:
        """No policy within the cap has a mean age that is lower, by more than this, than the best that was found."""
        found = [option.mean_age for option in (self.best, self.best_shortened, self.best_reserve) if option]
        if self.least_mean_age is None or not found:
            return None
        best, bound = min(found), self.least_mean_age
        with context():
            gap = best.real + best.error_bound - (bound.real - bound.error_bound)
        return keeping(3, ROUND_UP).plus(gap)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        """The rows of the thresholds and the shortened shelf-lives, as `pandas.DataFrame` takes them."""
        return _rows(threshold=self.thresholds, shortened=self.shortened)

    def all_rows(self) -> list[dict[str, Any]]:
        """Those, and the rows of the reserves and the bound."""
        return [*self, *_rows(reserve=self.reserves, bound=self.bound)]


def _rows(**families: Iterable[Option | Bound]) -> Iterator[dict[str, Any]]:
    for family, options in families.items():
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

    The bank's own threshold and reserve are ignored. The objective is the risk if there is a curve, and else the mean
    age.
    """
    if not isinstance(bank, BloodBank):
        raise InputError(f"frontier needs a BloodBank, but got {quoted(bank)}")
    *_, gamma = map(as_fraction, bank._need("supply", "demand", "shelf_life"))
    steps, curve = whole("steps", steps, 1, limits.FRONTIER_STEPS), None if risk is None else resolved(risk)
    cap = None if max_loss is None else nonnegative("max_loss (--max-loss)", max_loss)
    objective, bank = _objective(minimise, curve), bank.replace(reserve=0)
    study = _Study(bank, gamma, curve, cap, objective, steps, significant_digits(digits))
    afford(study.work(_ZOOMS * (len(_OFFSETS) - 1)), limits.MEASURE_WORK, _ADVICE)
    thresholds, best = study.family("thresholds", lambda T: bank.replace(threshold=T), first=0)
    shortened, best_shortened = study.family(
        "shelf-lives", lambda life: bank.replace(shelf_life=life, threshold=life), first=1
    )
    shortfall = None if cap is None else bank._shortfall(cap, digits)
    found = Frontier(objective, thresholds, shortened, best, best_shortened, shortfall)
    return study.with_bound(study.with_reserves(found))


def _objective(minimise: str | None, curve: RiskCurve | None) -> str:
    objective = minimise or ("mean-age" if curve is None else "risk")
    if objective not in OBJECTIVES:
        raise unknown("objective", str(objective), OBJECTIVES)
    if objective == "risk" and curve is None:
        raise InputError("to minimise the risk, give a risk curve")
    return objective


@dataclass(frozen=True)
class _Study:
    bank: BloodBank
    gamma: Fraction
    curve: RiskCurve | None
    cap: fmpq | None
    objective: str
    steps: int
    digits: int

    def family(
        self, label: str, policy: Callable[[Fraction], BloodBank], first: int
    ) -> tuple[tuple[Option, ...], Option | None]:
        """The rows of a family with one setting, and its best under the cap."""

        @cache
        def cost(setting: Fraction) -> Decimal | None:
            at = policy(setting)
            return self._cost(at, _SEARCH_DIGITS) if self._within_cap(at) else None

        def option(setting: Fraction) -> Option:
            return Option(as_text(setting), *self._figures(policy(setting)))

        grid, step = self._grid(first), self.gamma / self.steps
        best = None if self.cap is None else _best(cost, grid, step, lambda s: 0 < s <= self.gamma or s in grid)
        rows = _marked([option(setting) for setting in tracked(label, grid)], self.objective)
        return rows, None if best is None else option(best)

    def with_reserves(self, found: Frontier) -> Frontier:
        if self.bank._walked():
            return _without(found, "reserve policies", "they have no method under a finite law of sizes")
        if self.work(reserve_search.COSTS) > limits.MEASURE_WORK:
            return _without(found, "reserve policies", f"they are past the limit on work; {_ADVICE}")

        def policy(R: Fraction, T: Fraction) -> BloodBank:
            return self.bank.replace(reserve=R, threshold=T)

        def option(R: Fraction, T: Fraction) -> ReserveOption:
            return ReserveOption(as_text(R), *self._figures(policy(R, T)), threshold="lifo" if T <= R else as_text(T))

        rows = _marked([option(R, R) for R in tracked("reserves", self._grid(0))], self.objective)
        if found.best is None:
            return replace(found, reserves=rows)
        R, T = reserve_search.best_reserve(
            lambda R, T: self._cost(policy(R, T), self.digits), lambda R, T: self._within_cap(policy(R, T)), self.gamma
        )
        if not R or self._cost(policy(R, T), self.digits) >= found.best.figure(self.objective).real:
            R, T = Fraction(0), Fraction(found.best.setting)
        return replace(found, reserves=rows, best_reserve=option(R, T))

    def with_bound(self, found: Frontier) -> Frontier:
        if self.objective != "mean-age":
            return _without(found, "bound", f"it holds for mean-age, and not for {self.objective}")
        if self.bank._walked():
            return _without(found, "bound", "it has no method under a finite law of sizes")
        found = replace(found, bound=bound_curve(self.bank, self.digits))
        if self.cap is None or found.shortfall:
            return found
        try:
            return replace(found, least_mean_age=self.bank._least_mean_age(min(self.cap, fmpq(1)), self.digits))
        except InputError as past_a_limit:
            return _without(found, "bound at the cap", str(past_a_limit))

    def work(self, searched: int) -> float:
        """Of the rows and a search. On average a threshold is half the shelf-life, and so is a shortened shelf-life."""
        bank, digits = self.bank, self.digits
        (lam, mu, gamma), days = bank._need("supply", "demand", "shelf_life"), bank._days()
        bank._within_limit(gamma)
        sums_over_days = (self.steps + 1) * (1 if self.curve is None else 2)
        if self.cap is not None and self.objective != "mean-age":
            sums_over_days += searched
        if orders := bank._walked():
            policies = (self.steps + 1) + (0 if self.cap is None else 2 * (self.steps + searched))
            return effort.of_batches(lam, mu, gamma, orders, digits, policies / 2, sums_over_days * days)
        with_threshold = effort.of_days(*bank._single_rates(), gamma, gamma / 2, days + _OTHER_MEASURES, digits)
        return sums_over_days * (with_threshold + effort.of_days(lam, mu, gamma, gamma, days / 2, digits))

    def _grid(self, first: int) -> list[Fraction]:
        return [self.gamma * step / self.steps for step in range(first, self.steps + 1)]

    def _figures(self, at: BloodBank) -> tuple[Result, Result, Result, Result, Result | None]:
        digits = self.digits
        risk = None if self.curve is None else at.risk(self.curve, digits)
        return at.loss(digits), at.outdate(digits), at.mean_age(digits), at.mean_age_days(digits), risk

    def _within_cap(self, at: BloodBank) -> bool:
        return self.cap is None or not at._loses_more_than(self.cap)

    def _cost(self, at: BloodBank, digits: int) -> Decimal:
        if self.curve is not None and self.objective == "risk":
            return at.risk(self.curve, digits).real
        return (at.mean_age if self.objective == "mean-age" else at.mean_age_days)(digits).real


def _without(found: Frontier, part: str, reason: str) -> Frontier:
    return replace(found, omitted=(*found.omitted, f"No {part}: {reason}."))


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
                setting = min((setting + step * offset / _MAGNIFICATION**zoom for offset in _OFFSETS), key=rank)
            found.append(setting)
    return min(found, key=rank, default=None)


def _marked(options: list[Row], objective: str) -> tuple[Row, ...]:
    scores = [(option.loss.real, option.figure(objective).real) for option in options]
    return tuple(
        replace(
            option, efficient=not any(other != own and other[0] <= own[0] and other[1] <= own[1] for other in scores)
        )
        for option, own in zip(options, scores, strict=True)
    )
