"""`invert` against mpmath's Talbot method, on the 16 pairs of Davies and Martin (1979). No result is cached."""

from collections import Counter
from itertools import compress
from statistics import median
from time import process_time

from mpmath import mp
from sympy import Rational, Symbol, atan, exp, lambdify, log, sqrt
from sympy.core.cache import clear_cache

from numeric import InversionError, invert

s, HALF = Symbol("s"), Rational(1, 2)
TIMES, DIGITS = ("0.5", "1", "10", "100"), 30

PAIRS = [  # At a jump, the right limit.
    (1 / sqrt(s**2 + 1), lambda t: mp.besselj(0, t)),
    (exp(-1 / s) / sqrt(s), lambda t: mp.cos(2 * mp.sqrt(t)) / mp.sqrt(mp.pi * t)),
    (1 / (s + HALF), lambda t: mp.exp(-t / 2)),
    (1 / ((s + Rational(1, 5)) ** 2 + 1), lambda t: mp.exp(-t / 5) * mp.sin(t)),
    (1 / s, lambda t: 1),
    (1 / s**2, lambda t: t),
    (1 / (s + 1) ** 2, lambda t: t * mp.exp(-t)),
    (1 / (s**2 + 1), mp.sin),
    (1 / sqrt(s), lambda t: 1 / mp.sqrt(mp.pi * t)),
    (exp(-5 * s) / s, lambda t: int(t >= 5)),
    (log(s) / s, lambda t: -mp.euler - mp.log(t)),
    (1 / (s * (1 + exp(-s))), lambda t: 1 - int(t) % 2),
    ((s**2 - 1) / (s**2 + 1) ** 2, lambda t: t * mp.cos(t)),
    (sqrt(s + HALF) - sqrt(s + HALF / 2), lambda t: (mp.exp(-t / 4) - mp.exp(-t / 2)) / mp.sqrt(4 * mp.pi * t**3)),
    (exp(-4 * sqrt(s)), lambda t: 2 * mp.exp(-4 / t) / mp.sqrt(mp.pi * t**3)),
    (atan(1 / s), lambda t: mp.sin(t) / t),
]


def talbot(function, at):
    with mp.workdps(DIGITS):
        return mp.invertlaplace(function, mp.mpf(at), method="talbot")


def graded(method, transform, at, inverse):
    """The grade and the time. Right is within one unit of the last digit, or 1e-30 of a zero."""
    clear_cache()
    start = process_time()
    try:
        value = method(transform, at)
    except InversionError:
        return "refused", process_time() - start
    seconds = process_time() - start
    with mp.workdps(2 * DIGITS):
        true = inverse(mp.mpf(at))
        unit = mp.mpf(10) ** (mp.floor(mp.log10(abs(true))) + 1 - DIGITS if true else -DIGITS)
        return "right" if abs(mp.mpmathify(value) - true) <= unit else "wrong", seconds


def ours(transform, at):
    return invert(transform, at, DIGITS)


def main():
    print(f"invert on the 16 pairs of Davies and Martin at t = {', '.join(TIMES)}, to {DIGITS} digits")
    rows = {"mpmath's Talbot method": [], "invert, given the expression": [], "invert, given a function": []}
    estimated = []
    for expression, inverse in PAIRS:
        function = lambdify(s, expression, "mpmath")
        for at in TIMES:
            calls = (talbot, function), (ours, expression), (ours, function)
            for row, call in zip(rows.values(), calls, strict=True):
                row.append(graded(*call, at, inverse))
            estimated.append(not ours(expression, at).certified)
    baseline = [seconds for _, seconds in rows["mpmath's Talbot method"]]
    for name, row in rows.items():
        grades = Counter(grade for grade, _ in row)
        ratios = [seconds / theirs for (_, seconds), theirs in zip(row, baseline, strict=True)]
        counts = ", ".join(f"{grades[grade]} {grade}" for grade in ("right", "refused", "wrong"))
        print(
            f"  {name}: {counts}; time over Talbot's: median {median(ratios):.2g}, most {max(ratios):.2g}, "
            f"median of the {sum(estimated)} cases that are not rational {median(compress(ratios, estimated)):.2g}"
        )


if __name__ == "__main__":
    main()
