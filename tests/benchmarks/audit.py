"""The time of `rbc-audit check`, from start to exit. Given a commit, it also times that, and its claims here."""

import io
import json
import os
import resource
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from time import perf_counter

ROOT = Path(__file__).parents[2]
CHECK = ("-m", "proofs_check", "check")
ROUNDS = 3


def python(folder, *arguments):
    environment = os.environ | {"PYTHONPATH": str(folder)}
    return subprocess.check_output([sys.executable, *arguments], cwd=folder, env=environment, stderr=subprocess.DEVNULL)


def timed(folder, *arguments):
    """The seconds on the clock, and those of the processor in all its processes."""
    start, before = perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    python(folder, *arguments)
    return perf_counter() - start, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def report(cases):
    """The best of a few rounds, in each of which the cases take turns. The first case is the yardstick."""
    rounds = [[timed(*case) for case in cases.values()] for _ in range(ROUNDS)]
    best = list(map(min, zip(*rounds, strict=True)))
    for name, (clock, processor) in zip(cases, best, strict=True):
        print(f"{name}: {clock:.2f} s ({processor:.1f} s of the processor); ratio {clock / best[0][0]:.2f}")


if __name__ == "__main__":
    today = {"check": (ROOT, *CHECK)}
    if not sys.argv[1:]:
        report({"import sympy": (ROOT, "-c", "import sympy"), **today, "check eq24": (ROOT, *CHECK, "eq24")})
        sys.exit()
    archive = subprocess.check_output(["git", "archive", sys.argv[1]], cwd=ROOT)
    with tempfile.TemporaryDirectory() as other, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(other, filter="data")
        ids = [claim["id"] for claim in json.loads(python(other, *CHECK, "--json"))["claims"]]
        report({sys.argv[1]: (other, *CHECK), f"its {len(ids)} claims here": (ROOT, *CHECK, *ids), **today})
