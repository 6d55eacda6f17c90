from functools import cache

import pytest
from mpmath import mp


def typed(lam, mu, T, theta, delay=None):
    """(13), the corrected (14), Lemma 1, (20), (23), (61) at k = 1, and the closed form."""
    s = lam + mu + theta
    root = mp.sqrt(s - 2 * mp.sqrt(lam * mu)) * mp.sqrt(s + 2 * mp.sqrt(lam * mu))
    r1, r2 = (s + root) / 2, (s - root) / 2
    e1, e2 = mp.exp((lam - r1) * T), mp.exp((lam - r2) * T)
    if delay is not None:
        e1 = delay * mp.exp((lam - r1 + theta) * T)
    below = r1 * e2 - r2 * e1
    G, H, g, h = lam * (e2 - e1) / below, root / below, root * e1 * e2 / below, mu * (e2 - e1) / below
    residual = H / (1 - G)
    cycle = lam / (lam + theta) * (h + g * residual)
    return {
        "residual": residual,
        "busy": h + g * residual,
        "modified": cycle * residual + (1 - cycle) * mu * H / (s - mu * G),
        "stage2": mu / r1 * mp.exp(-lam * T * (1 - mu / r1)),
    }


@pytest.fixture(scope="session")
def transforms():
    """Several tests ask for the same point, each for another of the transforms."""
    at_precision = cache(lambda _bits, *point: typed(*point))
    return lambda *point: at_precision(mp.prec, *point)
