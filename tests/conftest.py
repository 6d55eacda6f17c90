import gc
import os
import subprocess
import sys

import pytest
from hypothesis import settings

# As in the audit's own workers.
os.environ.setdefault("SYMPY_CACHE_SIZE", "200000")
gc.set_threshold(200_000)

settings.register_profile("seeded", derandomize=True, max_examples=30, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def command():
    return [sys.executable, "-m", "proofs_check"]


@pytest.fixture
def cli(command, tmp_path):
    """Run rbc-audit as a user would, in an empty folder."""

    def run(*arguments, status=0, env=None):
        words = arguments[0].split() if len(arguments) == 1 else list(map(str, arguments))
        done = subprocess.run(
            [*command, *words], capture_output=True, text=True, cwd=tmp_path, env=os.environ | (env or {})
        )
        assert "Traceback" not in done.stderr, done.stderr
        assert done.returncode == status, done.stdout + done.stderr
        return done

    return run
