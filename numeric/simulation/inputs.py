"""From a bank and the user's changes to it, which are exact, to the floats that the simulation works in."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias

from flint import arb, fmpq

from numeric import limits
from numeric.arithmetic.inputs import as_text, nonnegative
from numeric.arithmetic.precision import certify
from numeric.bank.blood_bank import BloodBank
from numeric.bank.mean_risk import mean_risk
from numeric.errors import InputError, quoted
from numeric.measures.batches.orders import Finite, Orders, read_law
from numeric.running.progress import afford, tracked
from numeric.simulation.observations import Points
from numeric.simulation.settling import FEWEST_ORDERS
from numeric.simulation.shelf import Rule, Shelf, Sizes, finite, geometric

Ages: TypeAlias = tuple[tuple[fmpq, fmpq], ...]
"""Ages at receipt, with their chances."""

_FEWEST_LIVES = 20
_FLOAT_DIGITS = 17
_NUDGE = fmpq(1, 10**300)
"""A ball around 0 can never be rounded, so the values of a risk curve are moved off it."""

_MOVES_PER_LOOK = 50
"""Moving a unit in memory is this many times quicker than showing its age to a rule."""


def read_receipt_ages(bank: BloodBank, law: Any) -> Ages:
    youngest, life = bank._need("initial_age", "shelf_life")
    if law is None:
        return ((youngest, fmpq(1)),)
    name = "receipt_ages (--receipt-ages)"
    ages = read_law(
        name, law, lambda age: nonnegative(f"an age in {name}", age), "ages and chances such as 2:0.7,10:0.3"
    )
    for age, _ in ages:
        if not youngest <= age < youngest + life:
            raise InputError(
                f"an age in {name} must be at least the initial age, {as_text(youngest)}, and below the age of "
                f"outdating, {as_text(youngest + life)}, but is {as_text(age)}"
            )
    return ages


def received_at(bank: BloodBank, age: fmpq) -> BloodBank:
    """If all units come at one age, the model is the paper's, with less time left to each of the policy's ages."""
    values = bank._values
    head_start, times = age - values["initial_age"], values.keys() & {"shelf_life", "threshold", "reserve"}
    return bank.replace(**{name: max(values[name] - head_start, fmpq(0)) for name in times}, initial_age=age)


def shelf_of(bank: BloodBank, ages: Ages, rule: Rule | None) -> Shelf:
    supply, demand, life, initial_age = map(_float, bank._need("supply", "demand", "shelf_life", "initial_age"))
    threshold, reserve = (_float(bank._values.get(name, fmpq(0))) for name in ("threshold", "reserve"))
    if not all(1e-100 < value < 1e100 for value in (supply, demand, life)) or initial_age > 1e100:
        raise InputError("the simulation works in floats: its rates and times have the limits 1e-100 and 1e100")
    if rule is not None and not callable(rule):
        raise InputError(f"rule must be a function of the ages on the shelf, but is {quoted(rule)}")
    if rule is not None and reserve:
        raise InputError("a rule chooses from the whole shelf, so the bank must have no reserve; put it in the rule")
    head_starts = {_head_start(bank, age): _float(chance) for age, chance in ages}
    if len(head_starts) < len(ages):
        raise InputError("the simulation works in floats, which cannot tell two of the ages at receipt apart")
    return Shelf(supply, demand, life, threshold, reserve, initial_age, _sizes(bank._orders), head_starts, rule)


def check_length(shelf: Shelf, events: int) -> None:
    """Refuse a run that is too short to show anything, or too much work."""
    rate, full = shelf.supply + shelf.demand, shelf.supply * shelf.shelf_life
    if full > limits.SIMULATED_SHELF:
        raise InputError(
            f"the supply times the shelf-life is past a simulation's limit of {limits.SIMULATED_SHELF:.0e}"
        )
    if events < (needed := _FEWEST_LIVES * shelf.shelf_life * rate):
        raise InputError(f"events must cover {_FEWEST_LIVES} shelf-lives, which is {needed:.3g} of them")
    afford(_work(shelf, events), limits.RULE_WORK, "lower the events, or the supply times the shelf-life")
    if shelf.sizes and events < (needed := FEWEST_ORDERS * rate / shelf.order_rate):
        raise InputError(f"events must cover {FEWEST_ORDERS} orders, which is {needed:.3g} of them")


def is_allowed(shelf: Shelf, events: int) -> bool:
    return events <= limits.SIMULATED_EVENTS and _work(shelf, events) <= limits.RULE_WORK


def read_points(at: Any) -> Points | None:
    """One age, a list of them, or a text such as "7,14,21"."""
    if at is None:
        return None
    given = at.split(",") if isinstance(at, str) else at
    is_list = isinstance(given, Iterable) and getattr(given, "ndim", None) != 0
    ages = [nonnegative("an age in at", age) for age in (given if is_list else [given])]
    if not 1 <= len(ages) <= limits.SIMULATED_AGES:
        raise InputError(f"at must list from 1 to the limit of {limits.SIMULATED_AGES} ages, but lists {len(ages)}")
    return {as_text(age): _float(age) for age in ages}


def daily_risks(bank: BloodBank, ages: Ages, curve: Any) -> dict[float, list[float]]:
    """For each head start, the curve at the age at receipt plus each whole day on the shelf, as in section 6.3."""

    def at(age: fmpq) -> float:
        return float(mean_risk(curve, lambda risk: certify(lambda: risk(age) + _NUDGE, _FLOAT_DIGITS))) - _float(_NUDGE)

    days = {age: range(1, received_at(bank, age)._days() + 1) for age, _ in ages}
    risks = {age: at(age) for age in tracked("ages", sorted({age + day for age in days for day in days[age]}))}
    if any(abs(risk) > 1e100 for risk in risks.values()):
        raise InputError("the simulation works in floats: the values of its risk curve have the limit 1e100")
    return {_head_start(bank, age): [risks[age + day] for day in days[age]] for age in days}


def _work(shelf: Shelf, events: int) -> float:
    """A rule is shown the whole shelf for each unit, and a unit with a head start is put into the middle of it."""
    looks = events * shelf.supply * shelf.shelf_life
    if shelf.rule is not None:
        return looks
    return looks / _MOVES_PER_LOOK if any(shelf.head_starts) else 0


def _sizes(orders: Orders | None) -> Sizes | None:
    if orders is None:
        return None
    mean = _float(orders.mean)
    if isinstance(orders, Finite):
        return Sizes(finite((size, _float(chance)) for size, chance in orders.chances), mean, _float(orders.square))
    return Sizes(geometric(mean), mean, mean * (2 * mean - 1))


def _head_start(bank: BloodBank, age: fmpq) -> float:
    return _float(age - bank._values["initial_age"])


def _float(number: fmpq) -> float:
    return float(arb(number))
