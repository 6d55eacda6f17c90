"""The default set of reference points.

Apart from the paper's own settings, every input is exact in binary, and every value is within
the range of a double, so that a double-precision program is judged on its method alone.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import product

from numeric.bank.quantities import QUANTITIES
from numeric.reference.points import Point, point_of

_MEASURES = "transferred allocated-stage2 outdate-given-stage2 outdate loss mean-age mean-age-days"
_LAWS = "residual-cdf busy-cdf modified-cdf"
_TRANSFORMS = " ".join(name for name in QUANTITIES if name.endswith("-lt"))
_SUPPLIES = ("1.5", 2, "2.5")


def default_points() -> list[Point]:
    groups = _table_settings(), _ordinary(), _near_equal_rates(), _extreme_rates(), _kinks(), _left_half_plane()
    return list({tuple(point.items()): point for group in groups for point in group}.values())


def _cross(quantities: str, **axes: object) -> Iterator[Point]:
    lists = {name: values if isinstance(values, tuple | list) else [values] for name, values in axes.items()}
    for quantity, *values in product(quantities.split(), *lists.values()):
        yield point_of({"quantity": str(quantity), **dict(zip(lists, map(str, values), strict=True))})


def _table_settings() -> Iterator[Point]:
    for demand, percent in product((15, 7, 2), (98, 100, 102)):
        rates = {"supply": Fraction(percent * demand, 100), "demand": demand}
        yield from _cross(_MEASURES, **rates, shelf_life=40, threshold=("fifo", 28, 14, 7, 4, "lifo"), initial_age=2)
    yield from _cross(
        _MEASURES, supply="15.3", demand=15, shelf_life=32, threshold=("fifo", 4, 3, 2, "lifo"), initial_age=10
    )


def _ordinary() -> Iterator[Point]:
    supplies = ("0.5", *_SUPPLIES, 6)
    bank = {"supply": supplies, "demand": 2, "shelf_life": ("2.75", 10), "threshold": ("lifo", "0.5", 2, "fifo")}
    stages = {"supply": supplies, "demand": 2, "threshold": ("0.5", 2)}
    yield from _cross(_MEASURES, **bank, initial_age=2)
    yield from _cross("age-cdf age-pdf", **bank, at=("0.25", "1.5", "2.5"))
    yield from _cross("age-quantile", **bank, at=("0.125", "0.5", "0.9375"))
    yield from _cross("stage2-age-cdf outdating-pdf", **stages, shelf_life=10, at=(3, 8, 11))
    yield from _cross("stage2-cdf stage2-survival stage2-pdf", **stages, at=(0, "0.125", 1, 5, 30))
    yield from _cross(_LAWS, **stages, at=("0.25", "1.25", "4.75"), k=2)
    yield from _cross(_TRANSFORMS, **stages, theta=(0, "0.25", 3, "0.5+2j", "4j"), at="0.375", k=2)
    yield from _cross("modified-lt", **stages, theta=("0.25", 1), k=(1, 5, 100))
    yield from _cross("residual-outdates-pmf busy-outdates-pmf idle-losses-pmf", **stages, k=(0, 1, 2, 10))
    yield from _cross("residual-mean residual-variance busy-mean busy-variance", **stages)
    yield from _cross("stage2-mean stage2-variance", supply=("0.5", "1.5"), demand=2, threshold=(0, "0.5", 2))
    yield from _cross("least-threshold", supply=(2, "2.125"), demand=2, shelf_life=40, at=("0.015625", "0.03125", 1))
    yield from _cross("least-mean-age", supply=_SUPPLIES, demand=2, at=("0.3125", "0.5"))
    yield from _cross("least-mean-age", supply=(2, "2.125"), demand=2, at=("0.015625", "0.0625"))


def _near_equal_rates() -> Iterator[Point]:
    rates = {"supply": [2 + Fraction(sign, 2**bits) for bits in (10, 20, 30, 40, 50) for sign in (1, -1)], "demand": 2}
    yield from _cross("outdate loss mean-age age-cdf", **rates, shelf_life=40, threshold=("fifo", 4), at=13)
    yield from _cross("residual-outdates-pmf busy-outdates-pmf residual-mean busy-variance", **rates, threshold=4, k=1)
    yield from _cross("cycle-outdate-lt cycle-empty-lt", **rates, threshold=4, theta="0.25")


def _extreme_rates() -> Iterator[Point]:
    for supply, demand in ((64, 2), (1024, 1)):
        yield from _cross(
            "outdate transferred mean-age", supply=supply, demand=demand, shelf_life=40, threshold=("fifo", 28, 4)
        )
        yield from _cross(
            "loss mean-age age-cdf", supply=demand, demand=supply, shelf_life=40, threshold=("fifo", 28, 4), at="0.0625"
        )
    for supply, demand in ((3, 2), (2, 3), (8, 2), (2, 8), (16, 1), (1, 16)):
        yield from _cross(
            "outdate loss allocated-stage2", supply=supply, demand=demand, shelf_life=40, threshold=("fifo", 14, 4)
        )
    yield from _cross("stage2-survival stage2-pdf", supply=1, demand=4, threshold=(0, 2), at=(32, 128, 512))
    yield from _cross("stage2-cdf", supply=(8, 64), demand=8, threshold=(4, 8), at=("0.0009765625", 1))
    yield from _cross(
        "outdate loss mean-age", supply=(255, 256, 257), demand=256, shelf_life=40, threshold=("lifo", "0.25", 4)
    )
    yield from _cross(
        "residual-lt busy-lt stage2-lt", supply=_SUPPLIES, demand=2, threshold=4, theta=(512, "1024+1024j")
    )


def _kinks() -> Iterator[Point]:
    ages = [multiple + Fraction(side, 2**20) for multiple in (1, 2, 3) for side in (-1, 0, 1)]
    yield from _cross(_LAWS, supply=_SUPPLIES, demand=2, threshold=1, at=[0, *ages], k=1)
    yield from _cross("age-cdf age-pdf", supply=_SUPPLIES, demand=2, shelf_life=10, threshold=1, at=ages[:3])


def _left_half_plane() -> Iterator[Point]:
    thetas = ("-2+1j", "-6+0.5j", "-6-0.5j", "-5+8j", "-12", "-16+0.125j")
    yield from _cross("stage2-lt residual-lt busy-lt", supply=_SUPPLIES, demand=2, threshold=(0, 1), theta=thetas)
