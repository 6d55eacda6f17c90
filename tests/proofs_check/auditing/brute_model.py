"""The paper's quantities in mpmath, by other routes than those of `derivations`.

The passages are solved by a matrix exponential, which needs no roots and no cases. Stage 2 is inverted numerically.
"""


class OutOfRange(Exception):
    """The quantity has no meaning there."""


class Shelf:
    """The model at some values of lam, mu, theta, gamma and T."""

    def __init__(self, mp, parameters):
        self.mp = mp
        for name, number in parameters.items():
            setattr(self, name, mp.convert(number))

    def passage(self, x, theta, at_zero, above):
        """The discounted reward f(x) for leaving (0, T], and its mean J(0) just after a jump from 0.

        With J(x) the mean of f after a jump from x, f' = mu J - (mu + theta) f and J' = lam (J - f).
        """
        if x > self.T:
            raise OutOfRange
        with self.mp.extradps(int((self.lam + self.mu + theta) * self.T) + 10):
            slopes = self.mp.matrix([[-self.mu - theta, self.mu], [-self.lam, self.lam]])
            whole, part = self.mp.expm(slopes * self.T), self.mp.expm(slopes * x)
            after_jump = (above - whole[1, 0] * at_zero) / whole[1, 1]
            return part[0, 0] * at_zero + part[0, 1] * after_jump, after_jump

    def g(self, x, theta):
        return self.passage(x, theta, 1, 0)[0]

    def h(self, x, theta):
        return self.passage(x, theta, 0, 1)[0]

    def outdates(self, theta):
        return self.passage(0, theta, 1, 0)[1]

    def empties(self, theta):
        return self.passage(0, theta, 0, 1)[1]

    def residual(self):
        return self.empties(self.theta) / (1 - self.outdates(self.theta))

    def fifo_outdate(self, life):
        """A unit is outdated if the demands that it must wait for take longer than its life: Barrer's formula."""
        drift = self.mu - self.lam
        return 1 / (1 + self.mu * (self.mp.expm1(drift * life) / drift if drift else life))

    def sojourn_cdf(self, x, threshold):
        """An M/M/1 busy period that starts with one unit and a Poisson number more."""
        mp, lam, mu = self.mp, self.lam, self.mu
        if x < 0:
            raise OutOfRange

        def transform(s):
            root = mp.sqrt(s + (mp.sqrt(lam) - mp.sqrt(mu)) ** 2) * mp.sqrt(s + (mp.sqrt(lam) + mp.sqrt(mu)) ** 2)
            busy = 2 * mu / (lam + mu + s + root)
            return busy * mp.exp(-lam * threshold * (1 - busy)) / s

        return mp.invertlaplace(transform, x, method="talbot", degree=40).real if x else mp.zero


NAMES = {
    "hit_zero": Shelf.g,
    "upcross": Shelf.h,
    "fifo_outdate": Shelf.fifo_outdate,
    "empties_first": lambda s: s.empties(0),
    "cycle_given_outdate": lambda s: s.outdates(s.theta) / s.outdates(0),
    "cycle_given_empty": lambda s: s.empties(s.theta) / s.empties(0),
    "residual_transform": Shelf.residual,
    "busy_transform": lambda s: s.h(s.T, s.theta) + s.g(s.T, s.theta) * s.residual(),
    "idle_transform": lambda s: s.lam / (s.lam + s.theta),
    "residual_outdates": lambda s, m: s.outdates(0) ** m * s.empties(0),
    "idle_losses": lambda s, l: s.lam * s.mu**l / (s.lam + s.mu) ** (l + 1),
    "F": lambda s, x: s.sojourn_cdf(x, s.T),
    "B": lambda s, x: s.sojourn_cdf(x, 0),
    "lifo_outdate": lambda s: 1 - s.sojourn_cdf(s.gamma, 0),
    "threshold_outdate": lambda s: s.fifo_outdate(s.T) * (1 - s.sojourn_cdf(s.gamma - s.T, s.T)),
}
"""By the name of its function in the product, which is all that the two routes share."""
