import csv

import pytest


@pytest.fixture
def rows_of():
    return lambda path: list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
