import fcntl
import os
import pickle

import pytest

from proofs_check import audit


@pytest.fixture(scope="session")
def full_audit(tmp_path_factory):
    """The whole audit. The first of pytest's workers to ask runs it, and the others wait and read its pickle."""
    own = tmp_path_factory.getbasetemp()
    shared = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own
    with (shared / "audit.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (stored := shared / "audit.pickle").exists():
            stored.write_bytes(pickle.dumps(audit(time_limit=600)))
    return pickle.loads(stored.read_bytes())
