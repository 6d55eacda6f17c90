"""The measures of a threshold policy (section 5.1); T = 0 is LIFO and T = gamma is FIFO."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable

from flint import fmpq

from numeric.arithmetic.real import UNKNOWN, Real, exp, share
from numeric.measures.roots import increasing_root
from numeric.measures.stage2 import ClosedForm, Law
from numeric.running.progress import tracked

_ZERO = fmpq(0)


class Measures(ABC):
    """A policy's measures at the current precision. Those written out here hold however the demand comes."""

    gamma: fmpq
    T: fmpq

    @abstractmethod
    def transferred(self) -> Real: ...

    @abstractmethod
    def outdate_given_stage2(self) -> Real: ...

    @abstractmethod
    def outdate(self) -> Real: ...

    @abstractmethod
    def loss(self) -> Real: ...

    @abstractmethod
    def mean_age(self) -> Real: ...

    @abstractmethod
    def age_pdf(self, x: fmpq) -> Real: ...

    @abstractmethod
    def age_quantile(self, p: fmpq) -> Real: ...

    @abstractmethod
    def _issued(self, start: fmpq, end: fmpq) -> Real:
        """The mass of units that are issued between two ages, up to one common factor."""

    def allocated_stage2(self) -> Real:
        return 1 - self.age_cdf(self.T)

    def age_cdf(self, x: fmpq) -> Real:
        x = min(x, self.gamma)
        return share(self._issued(_ZERO, x), self._issued(x, self.gamma))

    def stage2_age_cdf(self, x: fmpq) -> Real:
        x = min(max(x, self.T), self.gamma)
        return share(self._issued(self.T, x), self._issued(x, self.gamma))

    def daily_mean(self, value: Callable[[int], Real]) -> Real:
        """The sum over n of Pr(n-1 < age <= n) value(n), by parts, so that a constant comes out exact."""
        total = before = value(1)
        for day in tracked("days", range(1, int(self.gamma.ceil()))):
            after = value(day + 1)
            rise = after - before
            if not rise.ball.is_zero():
                total += rise * (1 - self.age_cdf(fmpq(day)))
            before = after
        return total


class SingleUnits(Measures):
    """When each demand is for one unit, exchanging the rates exchanges outdates and loss (claim `duality`).

    The rarer of the two is a product. The other follows by (3), which in that direction only adds.
    """

    lam: fmpq
    mu: fmpq

    @abstractmethod
    def age_at(self, level: Real) -> Real:
        """The quantile, at a level strictly between 0 and 1."""

    @abstractmethod
    def _exchanged(self) -> SingleUnits: ...

    def outdate(self) -> Real:
        if self.lam > self.mu:
            return (self.loss() * self.mu + (self.lam - self.mu)) / self.lam
        return self.transferred() * self.outdate_given_stage2()

    def loss(self) -> Real:
        if self.lam > self.mu:
            return self._exchanged().outdate()
        return (self.outdate() * self.lam + (self.mu - self.lam)) / self.mu

    def age_quantile(self, p: fmpq) -> Real:
        return Real(p * self.gamma) if p in (0, 1) else self.age_at(Real(p))


class Policy(SingleUnits):
    """The law of a unit's time on the shelf, when each demand is for one unit.

    Up to one common factor, a unit is issued at age y < T with density mu * weight(y), and
    reaches Stage 2 with mass weight(T). Every measure is a ratio of sums of such masses, so
    nothing cancels, and the factor is chosen so that no exponential exceeds 1.
    """

    def __init__(self, lam: fmpq, mu: fmpq, gamma: fmpq, T: fmpq, law: type[Law] = ClosedForm) -> None:
        self.lam, self.mu, self.gamma, self.T = lam, mu, gamma, T
        self._drift = lam - mu
        self._law = law(lam, mu, T)
        self._stage2 = self._weight(T) * self._law.scale

    def transferred(self) -> Real:
        return share(self._weight(self.T), self._issued(_ZERO, self.T))

    def outdate_given_stage2(self) -> Real:
        return 1 - self._law.scale * self._law.cdf(self.gamma - self.T)

    def loss(self) -> Real:
        if self._drift > 0 and isinstance(self._law, ClosedForm):
            # Its cdf is already that of the exchanged rates, so a sum that another measure has made serves again.
            transferred = share(self._weight(_ZERO), self._issued(_ZERO, self.T) * (self.lam / self.mu))
            return transferred * (1 - self._law.cdf(self.gamma - self.T))
        return super().loss()

    def age_pdf(self, x: fmpq) -> Real:
        """The density jumps at T, where this is its right limit; at gamma it is the left limit."""
        if x > self.gamma:
            return Real()
        in_stage1 = x < self.T or self.gamma == self.T
        density = self._weight(x) * self.mu if in_stage1 else self._stage2 * self._law.pdf(x - self.T)
        return density / self._issued(_ZERO, self.gamma)

    def age_at(self, level: Real) -> Real:
        mass = self._issued(_ZERO, self.gamma) * level
        beyond = mass - self._issued(_ZERO, self.T)
        if self.gamma == self.T or beyond.ball < 0:
            if not self._drift:
                return mass / self.mu
            return Real.of((mass * self._drift / self.mu / self._weight(_ZERO)).ball.log1p() / self._drift)
        if not beyond.ball > 0:
            return UNKNOWN
        goal, law = beyond / self._stage2, self._law
        root = increasing_root(lambda y: (law.cdf(y) - goal).ball, lambda y: law.pdf(y).ball, self.gamma - self.T)
        return Real(self.T, root)

    def mean_age(self) -> Real:
        T, x = self.T, self.gamma - self.T
        if self._drift < 0:
            # Without outdates the mean is 1 / (mu - lam) under any policy. Subtract what they cut off.
            unlimited, left = 1 / -self._drift, 1 - self._law.cdf(x)
            overhang = self._law.integral(x) - x + (1 + self.lam * T) * unlimited
            cut_off = self._stage2 * (left * (self.gamma - unlimited) + overhang)
            return unlimited - cut_off / self._issued(_ZERO, self.gamma)
        if self._drift:
            stage1 = (self._weight(T) * (self.mu * T) - self._issued(_ZERO, T)) / self._drift
        else:
            stage1 = Real(self.mu * T * T / 2)
        stage2 = self._stage2 * (self._law.cdf(x) * self.gamma - self._law.integral(x))
        return (stage1 + stage2) / self._issued(_ZERO, self.gamma)

    def _exchanged(self) -> Policy:
        return Policy(self.mu, self.lam, self.gamma, self.T, type(self._law))

    def _weight(self, age: fmpq) -> Real:
        return exp(self._drift * age - max(self._drift, _ZERO) * self.T)

    def _issued(self, start: fmpq, end: fmpq) -> Real:
        T, mass = self.T, Real()
        if start < min(end, T):
            top = min(end, T)
            if self._drift:
                mass += (self._weight(top) - self._weight(start)) * (self.mu / self._drift)
            else:
                mass += self.mu * (top - start)
        if end > max(start, T):
            mass += self._stage2 * (self._law.cdf(end - T) - self._law.cdf(max(start, T) - T))
        return mass
