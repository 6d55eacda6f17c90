"""The time of a value under a reserve, over that of the same value without: `python tests/benchmarks/reserve.py`."""

from functools import partial
from itertools import product
from time import process_time

from numeric import BloodBank

MEASURES = {
    "outdate": (),
    "loss": (),
    "mean_age": (),
    "mean_age_days": (),
    "age_cdf": (20,),
    "age_pdf": (20,),
    "age_quantile": ("0.99",),
    "risk": ("ramp",),
}


def seconds(call):
    times = []
    for _ in range(7):
        start = process_time()
        call()
        times.append(process_time() - start)
    return min(times)


def ratio(bank, name, digits):
    under, plain = (partial(getattr(at, name), *MEASURES[name], digits) for at in (bank, bank.replace(reserve=0)))
    return seconds(under) / seconds(plain)


if __name__ == "__main__":
    rates = [("1.96", 2), (2, 2), ("2.04", 2), ("14.7", 15), (15, 15), ("15.3", 15)]
    banks = [BloodBank(*pair, 40, T, reserve=R) for pair, (R, T) in product(rates, ((7, 0), (2, 7)))]
    for name in MEASURES:
        ratios = [ratio(bank, name, digits) for bank, digits in product(banks, (20, 50))]
        print(f"{name:15}{min(ratios):.1f} to {max(ratios):.1f}")
