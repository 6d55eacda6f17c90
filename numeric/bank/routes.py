"""The routes from a bank's parameters to digits: the time-domain form, a derived formula, or an inversion."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpq

from numeric import limits
from numeric.arithmetic.inputs import Number, as_text, exact_complex, nonnegative, significant_digits, whole
from numeric.arithmetic.precision import certify
from numeric.arithmetic.real import Real
from numeric.arithmetic.result import Result
from numeric.bank import effort
from numeric.bank.parameters import Parameters
from numeric.bank.quantities import checked_method, find
from numeric.errors import InputError
from numeric.measures.batches.orders import Finite, Geometric
from numeric.measures.batches.policy import BatchPolicy, kept
from numeric.measures.batches.stage2 import Walk
from numeric.measures.bound import least_mean_age
from numeric.measures.policy import Measures, Policy
from numeric.measures.reserve import ReservePolicy
from numeric.measures.stage2 import ClosedForm, Law, nearly_unlimited
from numeric.measures.threshold import exceeds, least_threshold
from numeric.running.progress import afford, tracked

if TYPE_CHECKING:
    from numeric.transforms.evaluators import Evaluator

RATES = ("supply", "demand")
STAGES = (*RATES, "threshold")
POLICY = (*RATES, "shelf_life", "threshold")

_PLANNING_DIGITS = 9


class Shortfall(NamedTuple):
    """Why no policy keeps within a cap on the loss.

    FIFO loses least under any law of orders. If a rule issues a unit while an older one waits, it can exchange the
    two and serve the same demands, since the younger keeps at least as long.
    """

    lowest_loss: Result
    excess: Result

    def __str__(self) -> str:
        return f"the lowest possible loss is {self.lowest_loss}, under FIFO, and that is {self.excess} above the cap"


class Routes(Parameters):
    """Each route checks the limits that concern it, and loads only the code that it needs."""

    def _single_rates(self) -> tuple[fmpq, fmpq]:
        """The rates at which single units have the same sojourns (claim `batch-geometric`).

        Every formula for single units takes its rates from here, so none can be reached under a finite law.
        """
        lam, mu = self._need(*RATES)
        if isinstance(self._orders, Geometric):
            return lam / self._orders.mean, mu / self._orders.mean
        if self._orders is not None:
            raise InputError("a batch with a finite law of sizes has no transform here, and so no inversion")
        return lam, mu

    def _walked(self, method: str = "auto") -> Finite | None:
        """The law of orders, if it is the walk that serves this request."""
        return self._orders if checked_method(method) == "auto" and isinstance(self._orders, Finite) else None

    def _measures(self, gamma: fmpq, T: fmpq, method: str = "auto") -> Measures:
        (R,) = self._need("reserve")
        if gamma in (R, T):  # The oldest unit always comes first.
            T = gamma
        elif R:
            return ReservePolicy(*self._single_rates(), gamma, T, R, _law(method))
        if orders := self._walked(method):
            lam, mu = self._need(*RATES)
            return BatchPolicy(lam, mu, gamma, T, orders)
        return Policy(*self._single_rates(), gamma, T, _law(method))

    def _measure(
        self, measure: Callable[[Measures], Real], digits: int, method: str, until: fmpq | None = None
    ) -> Result:
        *_, T = self._need(*STAGES)
        gamma = self._need("shelf_life")[0] if until is None else until
        self._within_limit(gamma)
        return certify(lambda: measure(self._measures(gamma, T, method)), digits)

    def _quantile(self, level: fmpq, digits: int, method: str) -> Result:
        *_, gamma, T = self._need(*POLICY)
        self._within_limit(gamma)
        if 0 < level < 1 and not self._walked(method):  # The walk has its own limit, and is most of the work.
            T = max(T, *self._need("reserve"))
            work = effort.of_quantile(*self._single_rates(), gamma, T, significant_digits(digits), method)
            # A quantile below that age is a logarithm, and takes no search.
            if work > limits.MEASURE_WORK:
                beyond = self._measure(lambda policy: 1 - policy.age_cdf(T), _PLANNING_DIGITS, "auto")
                if beyond >= 1 - level:
                    afford(work, limits.MEASURE_WORK, "lower the digits, the rates or the shelf-life")
        return self._measure(lambda policy: policy.age_quantile(level), digits, method)

    def _loses_more_than(self, cap: fmpq) -> bool:
        return self._measure(lambda policy: exceeds(policy.loss(), cap), 1, "auto").real == 1

    def _shortfall(self, cap: fmpq, digits: int = 6) -> Shortfall | None:
        fifo = self.replace(threshold="fifo")
        if not fifo._loses_more_than(cap):
            return None
        lowest = fifo._measure(lambda policy: policy.loss(), digits, "auto")
        return Shortfall(lowest, fifo._measure(lambda policy: policy.loss() - cap, 2, "auto"))

    def _least_threshold(self, cap: fmpq, digits: int) -> Result:
        (lam, mu), (gamma,), digits = self._single_rates(), self._need("shelf_life"), significant_digits(digits)
        if shortfall := self._shortfall(cap):
            raise InputError(f"no threshold keeps the loss within the cap: {shortfall}")
        work = effort.of_least_threshold(lam, mu, gamma, digits)
        afford(work, limits.MEASURE_WORK, "lower the digits, the rates or the shelf-life")
        return certify(lambda: least_threshold(lambda T: Policy(lam, mu, gamma, T).loss(), gamma, cap), digits)

    def _least_mean_age(self, cap: fmpq, digits: int) -> Result:
        (lam, mu), digits = self._single_rates(), significant_digits(digits)
        if cap == 1:  # Ever shorter shelf-lives come as near to it as one likes.
            return certify(Real, digits)
        if cap <= (unmet := max(1 - lam / mu, fmpq(0))):
            raise InputError(
                f"no shelf-life keeps the loss within {as_text(cap)}: "
                f"the least possible loss is {as_text(unmet)}, and only an unlimited shelf-life reaches it"
            )

        def too_short(life: fmpq) -> bool:
            return certify(lambda: exceeds(Policy(lam, mu, life, fmpq(0)).loss(), cap), 1).real == 1

        life, longest = 1 / max(lam, mu), limits.RATE_TIME / max(lam, mu)
        while too_short(life):
            if life == longest:
                raise InputError(
                    "for so small a loss, the larger rate times the shelf-life that LIFO needs "
                    f"is past the limit of {limits.RATE_TIME:.0e}"
                )
            life = min(2 * life, longest)
        work = 2 * effort.of_quantile(lam, mu, life, fmpq(0), digits, "auto")
        afford(work, limits.MEASURE_WORK, "lower the digits, or allow more loss")
        return certify(lambda: least_mean_age(lam, mu, cap, life), digits)

    def _days(self) -> int:
        (gamma,) = self._need("shelf_life")
        if gamma > limits.DAYS:
            raise InputError(f"the shelf-life is past the limit of {limits.DAYS} days for a sum over days")
        return int(gamma.ceil())

    def _daily(self, of_age: Callable[[fmpq], Real], digits: int, method: str) -> Result:
        (lam, mu, gamma, T, start), days = self._need(*POLICY, "initial_age"), self._days()

        def mean(policy: Measures) -> Real:
            values = [of_age(start + day) for day in tracked("ages", range(1, days + 1))]
            changes = sum(not (after - before).ball.is_zero() for before, after in pairwise(values))
            if orders := self._walked(method):
                work = effort.of_batches(lam, mu, gamma, orders, significant_digits(digits), 0, changes)
            else:
                work = effort.of_days(*self._single_rates(), gamma, T, changes, significant_digits(digits), method)
            afford(work, limits.MEASURE_WORK, "lower the shelf-life, the rates or the digits")
            return policy.daily_mean(lambda day: values[day - 1])

        return self._measure(mean, digits, method)

    def _sojourn(self, function: Callable[[Law, fmpq], Real], at: Number, digits: int, method: str) -> Result:
        (lam, mu, T), x = self._need(*STAGES), nonnegative("at", at)
        self._within_limit(x + T)
        if orders := self._walked(method):
            return certify(lambda: function(kept(Walk, lam, mu, T, orders), x), digits)
        return certify(lambda: function(_law(method)(*self._single_rates(), T), x), digits)

    def _inverse(self, name: str, at: Number, k: int, digits: int, method: str) -> Result:
        (lam, mu), (T,), x = self._single_rates(), self._need("threshold"), nonnegative("at", at)
        self._within_limit(x + T)
        shortcut = checked_method(method) == "auto" and name == "modified-lt"
        from numeric.transforms.contour import Inversion

        inversion = Inversion(name, lam, mu, T, x, k)
        return certify(lambda: (shortcut and nearly_unlimited(lam, mu, T, x, k)) or inversion.value(), digits)

    def _at(self, name: str, theta: Number | complex, digits: int, **point: Any) -> Result:
        argument, evaluator = exact_complex("theta", theta), self._evaluator(name, **point)
        return certify(lambda: evaluator(argument), digits)

    def _evaluator(self, name: str, at: Number = 0, k: int = 0) -> Evaluator:
        """The one time that a formula has is the threshold, or under FIFO the shelf-life."""
        entry = find(name)
        entry.check_model(self)
        lam, *rest = self._need(*entry.parameters)
        mu, T = rest[0] if rest else lam, rest[1] if len(rest) > 1 else fmpq(0)
        if self._orders is not None:
            lam, mu = self._single_rates()
        least_k = 1 if name == "modified-lt" else 0
        level, count = nonnegative("at", at), whole("k", k, least_k, limits.K)
        if T:
            self._within_limit(T)
        from numeric.transforms.evaluators import Evaluator

        return Evaluator(name, lam, mu, T, level, count)

    def _moment(self, name: str, digits: int) -> Result:
        lam, mu = self._need(*RATES)
        if name.startswith("stage2") and lam >= mu:
            raise InputError(f"{name} is infinite unless supply is below demand")
        return self._at(name, 0, digits)


def _law(method: str) -> type[Law]:
    if checked_method(method) == "auto":
        return ClosedForm
    from numeric.transforms.contour import Inverted

    return Inverted
