"""`BloodBank`: every quantity, correctly rounded to the digits asked for. No quantity loads SymPy."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, cast

from flint import fmpq

from numeric import limits
from numeric.arithmetic.inputs import Number, exact_complex, nonnegative, positive, whole
from numeric.arithmetic.lists import each
from numeric.arithmetic.precision import DEFAULT_DIGITS
from numeric.arithmetic.real import Real
from numeric.arithmetic.result import Result
from numeric.bank import parameters
from numeric.bank.quantities import (
    INPUTS,
    Quantity,
    checked_method,
    find,
    point_arguments,
    quantity,
    resembled_input,
)
from numeric.bank.routes import POLICY, RATES, STAGES, Routes
from numeric.errors import InputError, quoted

if TYPE_CHECKING:
    from numeric.bank.risk import RiskCurve
    from numeric.transforms.convergence import Convergence
    from numeric.transforms.transform import Transform


class BloodBank(Routes):
    """A blood bank under a threshold policy. Numbers may be given as text, and are read exactly.

    >>> bank = BloodBank(supply=2, demand=2, shelf_life=40, threshold=4)
    >>> print(bank.outdate(digits=12))
    0.0593845561181

    It is a value: it has equality, a hash and `replace`, and its parameters are `Fraction`s.
    If `at`, `theta` or `k` is a list or an array, the answer is a list.
    `method="inversion"` takes the Laplace route where the time-domain closed form is the default.
    With a `batch` or a `reserve`, a quantity that is not known under it is refused.
    """

    # The policy's measures

    @quantity(*POLICY, batches="any", reserves=True)
    def outdate(self, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """The probability that a unit is outdated."""
        return self._measure(lambda policy: policy.outdate(), digits, method)

    @quantity(*POLICY, batches="any", reserves=True)
    def loss(self, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """The probability that a demand is lost."""
        return self._measure(lambda policy: policy.loss(), digits, method)

    @quantity(*POLICY, batches="any")
    def allocated_stage2(self, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """The share of the transfused units that come from Stage 2."""
        return self._measure(lambda policy: policy.allocated_stage2(), digits, method)

    @quantity(*POLICY, batches="any")
    def outdate_given_stage2(self, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """The probability that a unit that reaches Stage 2 is outdated."""
        return self._measure(lambda policy: policy.outdate_given_stage2(), digits, method)

    @quantity(*POLICY, batches="any", reserves=True)
    def mean_age(self, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """The mean time on the shelf of a transfused unit, without the initial age."""
        return self._measure(lambda policy: policy.mean_age(), digits, method)

    @quantity(*STAGES, batches="any")
    def transferred(self, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """The probability that a unit reaches the threshold age."""
        return self._measure(lambda policy: policy.transferred(), digits, method, until=self._need("threshold")[0])

    @quantity(*POLICY, "initial_age", batches="any", reserves=True)
    def mean_age_days(self, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """The initial age plus the mean time on the shelf rounded up to whole days (EA of section 6.1)."""
        return self._daily(Real, digits, method)

    @quantity(*POLICY, batches="any", reserves=True)
    def age_cdf(self, at: Number, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """The cdf of the time on the shelf of a transfused unit."""
        return self._measure(lambda policy: policy.age_cdf(nonnegative("at", at)), digits, method)

    @quantity(*POLICY, batches="any", reserves=True)
    def age_pdf(self, at: Number, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """Its density; at the threshold and the reserve the right limit, and at the shelf-life the left limit."""
        return self._measure(lambda policy: policy.age_pdf(nonnegative("at", at)), digits, method)

    @quantity(*POLICY, batches="any", reserves=True)
    def age_quantile(self, at: Number, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """Its quantile; `at` is the probability."""
        return self._quantile(_probability(at, "age-quantile"), digits, method)

    @quantity(*POLICY, batches="any")
    def stage2_age_cdf(self, at: Number, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """The cdf of the time on the shelf of a unit that is transfused from Stage 2 (Figure 5)."""
        if self._values["threshold"] == self._values["shelf_life"]:
            raise InputError("threshold must be below the shelf-life: FIFO issues nothing from Stage 2")
        return self._measure(lambda policy: policy.stage2_age_cdf(nonnegative("at", at)), digits, method)

    @quantity(*RATES, "shelf_life", batches="geometric")
    def least_threshold(self, at: Number, digits: int = DEFAULT_DIGITS) -> Result:
        """The smallest threshold whose loss probability is at most `at`. The bank's own threshold is ignored."""
        return self._least_threshold(_probability(at, "least-threshold"), digits)

    @quantity(*RATES, batches="geometric", reserves=True)
    def least_mean_age(self, at: Number, digits: int = DEFAULT_DIGITS) -> Result:
        """The mean age below which no policy with a loss of at most `at` can go, whatever its shelf-life."""
        return self._least_mean_age(_probability(at, "least-mean-age"), digits)

    def risk(self, curve: RiskCurve, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """The average probability of adverse outcomes (section 6.3), for a curve J of the age in days.

        J is "linear", "ramp", a CSV file, (age, risk) points, a SymPy expression, or a function of a `Fraction`.
        """
        from numeric.bank.mean_risk import mean_risk

        RISK.check_model(self)
        return mean_risk(curve, lambda of_age: self._daily(of_age, digits, method))

    # Laws in time

    @quantity(*STAGES, batches="any")
    def stage2_cdf(self, at: Number, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """The cdf of the sojourn in Stage 2 with unlimited shelf-life."""
        return self._sojourn(lambda law, x: law.scale * law.cdf(x), at, digits, method)

    @quantity(*STAGES, batches="any")
    def stage2_survival(self, at: Number, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """One minus that cdf, to full relative accuracy."""
        return self._sojourn(lambda law, x: 1 - law.scale * law.cdf(x), at, digits, method)

    @quantity(*STAGES, batches="any")
    def stage2_pdf(self, at: Number, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """The density of that sojourn."""
        return self._sojourn(lambda law, x: law.scale * law.pdf(x), at, digits, method)

    @quantity(*STAGES)
    def residual_cdf(self, at: Number, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """The cdf of the residual busy period R, with its atom at 0."""
        return self._inverse("residual-lt", at, 0, digits, method)

    @quantity(*STAGES)
    def busy_cdf(self, at: Number, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """The cdf of the busy period Z, with its atom at the threshold."""
        return self._inverse("busy-lt", at, 0, digits, method)

    @quantity(*STAGES)
    def modified_cdf(self, at: Number, k: int, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
        """The cdf of the sojourn in the k-th modified system."""
        return self._inverse("modified-lt", at, whole("k", k, 1, limits.K), digits, method)

    @quantity(*RATES, "shelf_life")
    def outdating_pdf(self, at: Number, digits: int = DEFAULT_DIGITS) -> Result:
        """The stationary density (7) of the virtual outdating process under FIFO."""
        level = nonnegative("at", at)
        self._within_limit(max(level, self._values["shelf_life"]))
        return self._at("outdating-pdf", 0, digits, at=level)

    # Transforms, at real or complex theta

    @quantity(*STAGES, batches="geometric")
    def stage2_lt(self, theta: Number | complex, digits: int = DEFAULT_DIGITS) -> Result:
        """The transform of the sojourn in Stage 2 with unlimited shelf-life (Theorem 4)."""
        return self._at("stage2-lt", theta, digits)

    @quantity(*STAGES)
    def modified_lt(self, theta: Number | complex, k: int, digits: int = DEFAULT_DIGITS) -> Result:
        """The transform of the sojourn in the k-th modified system, (33)."""
        return self._at("modified-lt", theta, digits, k=k)

    @quantity(*STAGES)
    def residual_lt(self, theta: Number | complex, digits: int = DEFAULT_DIGITS) -> Result:
        """The transform of R, (20)."""
        return self._at("residual-lt", theta, digits)

    @quantity(*STAGES)
    def busy_lt(self, theta: Number | complex, digits: int = DEFAULT_DIGITS) -> Result:
        """The transform of Z, (23)."""
        return self._at("busy-lt", theta, digits)

    @quantity("supply")
    def idle_lt(self, theta: Number | complex, digits: int = DEFAULT_DIGITS) -> Result:
        """The transform of the idle period, (24)."""
        return self._at("idle-lt", theta, digits)

    @quantity(*STAGES)
    def hit_zero_lt(self, theta: Number | complex, at: Number, digits: int = DEFAULT_DIGITS) -> Result:
        """The transform of the time until W hits 0, from level `at` and before it passes T, (11)."""
        return self._at("hit-zero-lt", theta, digits, at=at)

    @quantity(*STAGES)
    def upcross_lt(self, theta: Number | complex, at: Number, digits: int = DEFAULT_DIGITS) -> Result:
        """The transform of the time until W passes T, from level `at` and before it hits 0, (12)."""
        return self._at("upcross-lt", theta, digits, at=at)

    @quantity(*STAGES)
    def cycle_outdate_lt(self, theta: Number | complex, digits: int = DEFAULT_DIGITS) -> Result:
        """The transform of a cycle that ends in an outdate (Lemma 1)."""
        return self._at("cycle-outdate-lt", theta, digits)

    @quantity(*STAGES)
    def cycle_empty_lt(self, theta: Number | complex, digits: int = DEFAULT_DIGITS) -> Result:
        """The transform of a cycle that empties Stage 1 (Lemma 1)."""
        return self._at("cycle-empty-lt", theta, digits)

    @quantity(*STAGES)
    def residual_given_lt(self, theta: Number | complex, k: int, digits: int = DEFAULT_DIGITS) -> Result:
        """The transform of R given k outdates, (19)."""
        return self._at("residual-given-lt", theta, digits, k=k)

    @quantity(*STAGES)
    def busy_given_lt(self, theta: Number | complex, k: int, digits: int = DEFAULT_DIGITS) -> Result:
        """The transform of Z given k outdates, (22)."""
        return self._at("busy-given-lt", theta, digits, k=k)

    @quantity(*RATES)
    def idle_given_lt(self, theta: Number | complex, k: int, digits: int = DEFAULT_DIGITS) -> Result:
        """The transform of the idle period given k lost demands, (26)."""
        return self._at("idle-given-lt", theta, digits, k=k)

    # Mass functions and moments

    @quantity(*STAGES)
    def residual_outdates_pmf(self, k: int, digits: int = DEFAULT_DIGITS) -> Result:
        """The probability of k outdates in a residual busy period, (18); k = 0 gives p of (17)."""
        return self._at("residual-outdates-pmf", 0, digits, k=k)

    @quantity(*STAGES)
    def busy_outdates_pmf(self, k: int, digits: int = DEFAULT_DIGITS) -> Result:
        """The probability of k outdates in a busy period, (21)."""
        return self._at("busy-outdates-pmf", 0, digits, k=k)

    @quantity(*RATES)
    def idle_losses_pmf(self, k: int, digits: int = DEFAULT_DIGITS) -> Result:
        """The probability of k lost demands in an idle period, (25)."""
        return self._at("idle-losses-pmf", 0, digits, k=k)

    @quantity(*STAGES)
    def residual_mean(self, digits: int = DEFAULT_DIGITS) -> Result:
        """The mean of R."""
        return self._moment("residual-mean", digits)

    @quantity(*STAGES)
    def residual_variance(self, digits: int = DEFAULT_DIGITS) -> Result:
        """The variance of R."""
        return self._moment("residual-variance", digits)

    @quantity(*STAGES)
    def busy_mean(self, digits: int = DEFAULT_DIGITS) -> Result:
        """The mean of Z."""
        return self._moment("busy-mean", digits)

    @quantity(*STAGES)
    def busy_variance(self, digits: int = DEFAULT_DIGITS) -> Result:
        """The variance of Z."""
        return self._moment("busy-variance", digits)

    @quantity(*STAGES, batches="geometric")
    def stage2_mean(self, digits: int = DEFAULT_DIGITS) -> Result:
        """The mean of the sojourn in Stage 2 with unlimited shelf-life; finite if supply is below demand."""
        return self._moment("stage2-mean", digits)

    @quantity(*STAGES, batches="geometric")
    def stage2_variance(self, digits: int = DEFAULT_DIGITS) -> Result:
        """The variance of the sojourn in Stage 2 with unlimited shelf-life; finite if supply is below demand."""
        return self._moment("stage2-variance", digits)

    # Whole functions and tables

    def transform(self, name: str, *, at: Number | None = None, k: int | None = None) -> Transform:
        """A transform, such as "stage2-lt", as an mpmath function that also knows its SymPy expression."""
        from numeric.transforms.transform import Transform

        entry = find(name if str(name).lower().endswith("lt") else f"{name}-lt")
        point = point_arguments(entry, {"theta": 0, "at": at, "k": k})
        return Transform(self._evaluator(entry.name, point.get("at", 0), point.get("k", 0)))

    def convergence(self, theta: Number = 1, k: int = 20, digits: int = DEFAULT_DIGITS) -> Convergence:
        """The modified systems 1 to k against their limit, at a real theta > 0."""
        from numeric.transforms.convergence import convergence

        find("modified-lt").check_model(self)
        lam, mu, T = self._need(*STAGES)
        self._within_limit(T)
        return convergence(lam, mu, T, positive("theta", theta), whole("k", k, 1, limits.CONVERGE_K), digits)


RISK = replace(find("mean-age-days"), name="risk", meaning="The mean of a risk curve (section 6.3).")
"""It is not in the catalogue, since it takes a curve besides its inputs."""


def _probability(at: Number, name: str) -> fmpq:
    if (level := nonnegative("at", at)) > 1:
        raise InputError(f"at must be a probability for {name}, but is {quoted(at)}")
    return level


def evaluate(name: str, given: Mapping[str, Any], digits: int = DEFAULT_DIGITS, method: str = "auto") -> Result:
    """A quantity by its command-line name, with its inputs by their names in Python.

    An input that is None is not given. Other keys are ignored, so a row of a table will do; a near miss is refused.

    >>> print(evaluate("idle-lt", {"supply": 1, "theta": "1+2j"}, digits=3))
    0.250-0.250j
    """
    if not isinstance(given, Mapping) and not hasattr(given, "to_dict"):
        raise InputError(f"the inputs must be a dict, such as {{'supply': 2}}, but are {quoted(given)}")
    for key in given.keys():  # noqa: SIM118 (a pandas Series iterates over values)
        if key not in INPUTS and (meant := resembled_input(str(key))) and meant not in given:
            if meant == "batch" and ":" not in str(given[key]):  # It is no law, so it may number the user's runs.
                continue
            raise InputError(f"unknown input {quoted(key)}; did you mean {meant!r}?")

    def one(**at: Any) -> Result:
        entry, bank, point = check_inputs(name, {**given, **at})
        route = {"method": method} if checked_method(method) and entry.has_methods else {}
        result: Result = getattr(bank, entry.name.replace("-", "_"))(**point, digits=digits, **route)
        return result

    return cast("Result", each(one, {key: given.get(key) for key in find(name).point}))


def check_inputs(name: str | Quantity, given: Mapping[str, Any]) -> tuple[Quantity, BloodBank, dict[str, Any]]:
    """Refuse a missing input, and a malformed one even if this quantity would ignore it."""
    entry = name if isinstance(name, Quantity) else find(name)
    bank = BloodBank(**{key: given[key] for key in parameters.NAMES if given.get(key) is not None})
    if given.get("at") is not None:
        nonnegative("at", given["at"])
    if given.get("theta") is not None:
        exact_complex("theta", given["theta"])
    if given.get("k") is not None:
        whole("k", given["k"], 0, limits.K)
    entry.check_model(bank)
    bank._need(*entry.parameters)
    return entry, bank, point_arguments(entry, given)
