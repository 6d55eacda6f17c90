"""`make bench`: speed and memory, as ratios measured in one run. Nothing is cached between repeats."""

import platform
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

from flint import fmpq
from mpmath import libmp, mp

from numeric import QUANTITIES, BloodBank, evaluate
from numeric.running.workers import cores
from numeric.transforms.series import series_transform
from proofs_check.paper.table_cells import settings
from proofs_check.paper.tables import ROWS, TABLES

TARGETS = {50: 10, 200: 25, 1000: 75}


def best_of(function, budget=1.0):
    """The value, and the shortest time of as many runs as fit into the budget."""
    times = []
    while sum(times) < budget:
        start = perf_counter()
        value = function()
        times.append(perf_counter() - start)
    return value, min(times)


def closed_form(rate):
    def over_theta(theta):
        s = 2 * rate + theta
        busy = 2 * rate / (s + s * mp.sqrt(1 - 4 * rate**2 / s**2))
        return busy * mp.exp(-4 * rate * (1 - busy)) / theta

    return over_theta


def inversion_time(transform, method, digits, reference):
    """At the lowest of a few precisions at which it is right to one unit in the last digit; None if at none."""
    for extra in (0, 5, digits // 4, digits):
        with mp.workdps(digits + extra):
            value, seconds = best_of(lambda: mp.invertlaplace(transform, 36, method=method), 0.3)
        with mp.workdps(digits + 20):
            if abs(value - mp.mpf(reference)) <= 2 * reference.error:
                return seconds
    return None


def against_mpmath():
    print("stage2_cdf(36) at T = 4, against the fastest mpmath.invertlaplace method that reaches the digits")
    for rate in (2, 15):
        methods = ["cohen", "talbot", "dehoog", "stehfest"]
        for digits, target in TARGETS.items():
            value, ours = best_of(lambda rate=rate, digits=digits: BloodBank(rate, rate, 40, 4).stage2_cdf(36, digits))
            times = {m: t for m in methods if (t := inversion_time(closed_form(rate), m, digits, value))}
            fastest = min(times, key=times.get)
            methods = [method for method in times if times[method] < 3 * times[fastest]]  # The rest only fall behind.
            print(
                f"  rate {rate:2}, {digits:4} digits: {ours * 1e3:6.2f} ms; {fastest} {times[fastest] * 1e3:8.1f} ms; "
                f"ratio {times[fastest] / ours:5.0f} (target {target})"
            )


def against_the_series():
    print("The same at 50 digits, against the paper's route: Cohen's method on Theorem 4's series")
    for rate in (2, 15):
        value, ours = best_of(lambda rate=rate: BloodBank(rate, rate, 40, 4).stage2_cdf(36, 50))
        model = fmpq(rate), fmpq(rate), fmpq(4)
        theirs = inversion_time(lambda theta, model=model: series_transform(*model, theta) / theta, "cohen", 50, value)
        print(f"  rate {rate:2}: {theirs:.2f} s; ratio {theirs / ours:.0f}")


def in_a_new_process(code):
    """Seconds for the last line of the code, and the peak memory of the process in MB."""
    *setup, timed = code
    # The kernel's own high-water mark: getrusage would report that of this, the parent, process.
    peak = "[line.split()[1] for line in open('/proc/self/status') if 'VmHWM' in line][0]"
    script = ["import time", *setup, "t = time.perf_counter()", timed, "t = time.perf_counter() - t"]
    script.append(f"print(t, {peak if sys.platform == 'linux' else repr('nan')})")
    seconds, kilobytes = subprocess.check_output([sys.executable, "-c", "\n".join(script)], text=True).split()
    return float(seconds), float(kilobytes) / 1024


def scaling():
    print("Time and memory as the rates grow, at 50 digits")
    base = None
    for rate in (15, 150, 1500):
        call = f"BloodBank({rate}, {rate}, 40, 4).stage2_cdf(36, 50)"
        _, seconds = best_of(lambda rate=rate: BloodBank(rate, rate, 40, 4).stage2_cdf(36, 50))
        base = base or seconds
        memory = in_a_new_process(["from numeric import BloodBank", call])[1]
        print(f"  rate {rate:4}: {seconds * 1e3:6.2f} ms, {seconds / base:4.1f} times the first; {memory:.0f} MB")


def start_up():
    print('Every "rbc-audit value", from start to exit, against python -c "import sympy"')
    command = [Path(sys.executable).with_name("rbc-audit"), "value", "--demand", "2", "--shelf-life", "40"]
    command += ["--threshold", "4", "--theta", "0.5", "--k", "3", "--risk", "linear"]
    ratios = {}
    for name in (*QUANTITIES, "risk"):
        at = {"age-quantile": "0.9", "least-threshold": "0.04", "hit-zero-lt": "2", "upcross-lt": "2"}.get(name, "10")
        supply = "1.9" if name in ("stage2-mean", "stage2-variance") else "2"
        rivals = [*command, name, "--at", at, "--supply", supply], [sys.executable, "-c", "import sympy"]
        ours, sympy = (best_of(lambda c=c: subprocess.check_output(c), 0.7)[1] for c in rivals)
        ratios[name] = ours / sympy
    slowest = max(ratios, key=ratios.get)
    print(f"  median ratio {median(ratios.values()):.2f}; the slowest, {slowest}, {ratios[slowest]:.2f} (target 1)")


def tables():
    policies = [setting.inputs() for table in TABLES for setting, _ in settings(table)]
    _, seconds = best_of(lambda: [evaluate(name, policy, 50) for policy in policies for name in ROWS], 3)
    print(
        f"The {len(policies)} policies of Tables 1 to 4, with {len(ROWS)} measures each at 50 digits: {seconds:.2f} s"
    )


def sweeps():
    print("Sweeps of outdate at 50 digits; the memory is that of the process that collects the values")
    with tempfile.TemporaryDirectory() as folder:
        grid, output = Path(folder, "grid.toml"), Path(folder, "out.csv")
        for points, workers in ((10_000, 1), (10_000, 2), (100_000, 2)):
            grid.write_text(
                'quantity = "outdate"\ndemand = 2\nshelf_life = 40\nthreshold = {from = 0.2, to = 20, step = 0.2}\n'
                f"supply = {{from = 1.5, to = 2.4999, step = {100 / points}}}\n"
            )
            call = f"assert write_reference({str(output)!r}, {str(grid)!r}, workers={workers}).points == {points}"
            seconds, memory = in_a_new_process(["from numeric import write_reference", call])
            print(f"  {points:6} points, {workers} worker(s): {points / seconds:5.0f} values a second; {memory:.0f} MB")


if __name__ == "__main__":
    print(
        f"Python {platform.python_version()}, {platform.machine()}, {cores()} cores, mpmath on {libmp.BACKEND} "
        f"integers\n"
    )
    for benchmark in (against_mpmath, against_the_series, scaling, start_up, tables, sweeps):
        benchmark()
        sys.stdout.flush()
