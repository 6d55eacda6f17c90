from functools import cache

import pytest

from proofs_check.formal import missing
from proofs_check.formal.checking import Coq

_missing = cache(missing)


def pytest_runtest_setup(item):
    if item.get_closest_marker("coq"):
        if lack := _missing():
            pytest.skip(lack)
        if "coq" not in item.config.option.markexpr:
            pytest.skip("Coq takes minutes; `make formal` or `pytest -m coq` runs this")


@pytest.fixture(scope="session")
def coq(tmp_path_factory):
    """One scratch folder, so that the hand-written files are compiled once."""
    return Coq(tmp_path_factory.mktemp("coq"))
