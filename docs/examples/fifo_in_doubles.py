"""Equations (8) to (10), typed straight into double precision. It writes fifo.csv."""

import csv
from math import exp
from pathlib import Path


def measures(lam, mu, gamma, x):
    if lam == mu:
        return {"outdate": 1 / (1 + lam * gamma), "age-cdf": x / gamma, "mean-age": gamma / 2}
    d = lam - mu
    return {
        "outdate": d / (lam - mu * exp(-d * gamma)),
        "age-cdf": (exp(-d * (gamma - x)) - exp(-d * gamma)) / (1 - exp(-d * gamma)),
        "mean-age": (d * gamma - (1 - exp(-d * gamma))) / (d * (1 - exp(-d * gamma))),
    }


with Path("fifo.csv").open("w", newline="") as file:
    rows = csv.writer(file)
    rows.writerow(["quantity", "lambda", "mu", "gamma", "T", "x", "value"])
    for lam in [1.5, 1.96, 2, 2.04, 2.5, 2 + 2**-20, 2 + 2**-30, 2 + 2**-40]:
        for quantity, value in measures(lam, 2, 40, 13).items():
            rows.writerow([quantity, lam, 2, 40, "fifo", 13, value])
