"""`rbc-audit check` on the claims of the first release, against that release, which is taken from git."""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from time import perf_counter

RELEASE = "9704b9f"
ROOT = Path(__file__).parents[2]


def checked(folder, *ids):
    """The seconds from start to exit."""
    start = perf_counter()
    command, environment = (
        [sys.executable, "-m", "proofs_check", "check", *ids],
        os.environ | {"PYTHONPATH": str(folder)},
    )
    subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)
    return perf_counter() - start


if __name__ == "__main__":
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        sys.exit(f"The audit's benchmark needs the git history, with commit {RELEASE}.")
    with tempfile.TemporaryDirectory() as released, tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(released, filter="data")
        listing = "import json; from proofs_check.catalogue import CLAIMS; print(json.dumps(list(CLAIMS)))"
        ids = json.loads(subprocess.check_output([sys.executable, "-c", listing], cwd=released))
        rounds = [(checked(released), checked(ROOT, *ids), checked(ROOT)) for _ in range(2)]
    before, same, everything = map(min, zip(*rounds, strict=True))
    print(f"check, on the {len(ids)} claims of {RELEASE}: {before:.1f} s there and {same:.1f} s here")
    print(f"  ratio {same / before:.2f} (target 0.5); with the later claims too, {everything / before:.2f}")
