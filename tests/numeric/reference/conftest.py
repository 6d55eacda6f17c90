import csv

import pytest

GRID = """
quantity = ["outdate", "age-cdf"]
lambda = {from = 1.9, to = 2.1, step = 0.1}
demand = 2
shelf_life = 10
threshold = ["lifo", 0.5, 4, "fifo"]
at = {from = 1, to = 9, step = 1}
"""


@pytest.fixture
def axes(tmp_path):
    (tmp_path / "grid.toml").write_text(GRID)
    return tmp_path / "grid.toml"


@pytest.fixture
def rows_of():
    return lambda path: list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
