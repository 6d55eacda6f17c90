"""Delays inside a function whose derivative is 0/0 where the delay vanishes."""

import pytest
from mpmath import mp
from sympy import Dummy, LambertW, Pow, S, Si, exp, sqrt
from sympy.abc import s

from numeric.inversion.taylor import coefficients


def borel(t):
    """The M/D/1 busy period at a load of 1/2 lasts as many services as Borel's law says."""
    return sum(mp.exp(-mp.mpf(n) / 2) * (mp.mpf(n) / 2) ** (n - 1) / mp.factorial(n) for n in range(1, int(t) + 1))


BUSY = -2 * LambertW(-exp(-s - S.Half) / 2) / s
PAIRS = [
    *[(BUSY, at, borel) for at in ("0.5", "1", "1.5", "12.5")],
    (LambertW(exp(-s) / (s + 1)), "2.5", lambda t: mp.exp(1 - t) - (t - 2) * mp.exp(2 - t)),
    (Si(exp(-s)) / s, "3", lambda t: 1 - mp.mpf(1) / 18),
    ((1 - sqrt(1 - exp(-2 * s))) * exp(s) / s, "3.5", lambda t: 0.625),  # A fair walk's first passage.
]


@pytest.mark.parametrize(("transform", "at", "inverse"), PAIRS)
def test_known_pairs(transform, at, inverse, check):
    assert check(transform, at, inverse).certified


def test_a_wrong_series_or_a_pole_is_not_believed(monkeypatch):
    w = Dummy(positive=True)
    assert coefficients(LambertW(w) ** 2, w, 3) == [0, 0, 1]
    assert coefficients(LambertW(w) / w**2, w, 3) is None
    monkeypatch.setattr(Pow, "series", lambda *_: w**2 + w**3)
    assert coefficients(LambertW(w) ** 2, w, 3) is None
