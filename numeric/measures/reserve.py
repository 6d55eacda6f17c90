"""The measures of a policy that keeps the units younger than R in reserve (`derivations.reserve`)."""

from __future__ import annotations

from functools import cached_property

from flint import fmpq

from numeric.arithmetic.real import UNKNOWN, Real, share
from numeric.measures.policy import Policy, SingleUnits
from numeric.measures.stage2 import ClosedForm, Law

_ZERO = fmpq(0)


class ReservePolicy(SingleUnits):
    """For 0 < R < gamma. Stage 1 is the reserve, and Stage 2 is all the older units.

    The reserve is a FIFO shelf with shelf-life R, which outdates the share q1 of its units. The older units are a
    threshold shelf, which outdates q2 and loses l2. Up to one common factor, (1 - q1) l2 units are issued from the
    reserve and q1 leave it by age, of which q1 (1 - q2) are issued.
    """

    def __init__(self, lam: fmpq, mu: fmpq, gamma: fmpq, T: fmpq, R: fmpq, law: type[Law] = ClosedForm) -> None:
        self.lam, self.mu, self.gamma, self.T = lam, mu, gamma, R
        self._threshold, self._kind = T, law
        self._young = Policy(lam, mu, R, R)
        self._old = Policy(lam, mu, gamma - R, max(T - R, _ZERO), law)

    def transferred(self) -> Real:
        return share(self._q1, self._from_young)

    def outdate_given_stage2(self) -> Real:
        return self._q2

    def age_pdf(self, x: fmpq) -> Real:
        """The density jumps at R and at T, where this is its right limit."""
        if x < self.T:
            return self._young_share * self._young.age_pdf(x)
        return (1 - self._young_share) * self._old.age_pdf(x - self.T)

    def age_at(self, level: Real) -> Real:
        beyond = level - self._young_share
        if beyond.ball < 0:
            return self._young.age_at(level / self._young_share)
        if beyond.ball > 0:
            return self._old.age_at(beyond / (1 - self._young_share)) + self.T
        return UNKNOWN

    def mean_age(self) -> Real:
        R, older = self.T, self._old.mean_age()
        if self.lam < self.mu:
            # As without a reserve, subtract what outdates cut off from the mean that every policy has without them.
            unlimited = 1 / (self.mu - self.lam)
            cut_off = self._from_old * (unlimited - older) + self._q1 * self._q2 * (self.mu * R * unlimited)
            return unlimited - cut_off / (self._from_young + self._from_old)
        return older + R - self._young_share * (older + R - self._young.mean_age())

    def _issued(self, start: fmpq, end: fmpq) -> Real:
        R, (young_factor, old_factor), mass = self.T, self._factors, Real()
        if start < min(end, R):
            mass += young_factor * self._young._issued(start, min(end, R))
        if end > max(start, R):
            mass += old_factor * self._old._issued(max(start, R) - R, end - R)
        return mass

    def _exchanged(self) -> ReservePolicy:
        return ReservePolicy(self.mu, self.lam, self.gamma, self._threshold, self.T, self._kind)

    @cached_property
    def _q1(self) -> Real:
        return self._young.transferred()

    @cached_property
    def _q2(self) -> Real:
        return self._old.outdate()

    @cached_property
    def _from_young(self) -> Real:
        return (1 - self._q1) * self._old.loss()

    @cached_property
    def _from_old(self) -> Real:
        return self._q1 * (1 - self._q2)

    @cached_property
    def _young_share(self) -> Real:
        return share(self._from_young, self._from_old)

    @cached_property
    def _factors(self) -> tuple[Real, Real]:
        """They bring the masses of each shelf, which have a factor of their own, to the common one."""
        young, old = (shelf._issued(_ZERO, shelf.gamma) for shelf in (self._young, self._old))
        return self._from_young / young, self._from_old / old
