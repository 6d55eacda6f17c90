import sys
import warnings
from subprocess import CompletedProcess

import pytest
from mpmath import mp

from proofs_check.cli import main

collect_ignore = ["stored", "written"]  # The Python files there are data.

AXES = """
quantity = ["outdate", "age-cdf"]
lambda = {from = 1.9, to = 2.1, step = 0.1}
demand = 2
shelf_life = 10
threshold = ["lifo", 0.5, 4, "fifo"]
at = {from = 1, to = 9, step = 1}
"""


@pytest.fixture
def assert_rounds():
    """A result is the correct rounding of a value that was found in another way, at ample precision."""

    def check(result, true):
        with mp.workdps(result.digits + 40):
            found, true = mp.mpmathify(result), mp.mpmathify(true)
            for part, exact in ((mp.re(found), mp.re(true)), (mp.im(found), mp.im(true))):
                half_unit = mp.mpf(10) ** (mp.floor(mp.log10(abs(part))) - result.digits + 1) / 2 if part else 0
                assert abs(part - exact) <= half_unit + abs(true) * mp.mpf(10) ** -(result.digits + 8), (result, true)

    return check


@pytest.fixture
def grid(tmp_path):
    """600 quick points."""
    (tmp_path / "grid.toml").write_text(
        'quantity = "transferred"\nsupply = {from = 1, to = 600, step = 1}\ndemand = 1\nthreshold = 1'
    )
    return tmp_path / "grid.toml"


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Run rbc-audit in an empty folder, but in this process. The tests of the command line itself start it afresh."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        words = arguments[0].split() if len(arguments) == 1 else map(str, arguments)
        monkeypatch.setattr(sys, "argv", ["rbc-audit", *words])
        with warnings.catch_warnings(), pytest.raises(SystemExit) as ended:
            main()
        out, err = capsys.readouterr()
        assert ended.value.code == status, out + err
        return CompletedProcess(sys.argv, status, out, err)

    return run


@pytest.fixture
def axes(tmp_path):
    """120 points of two quantities."""
    (tmp_path / "grid.toml").write_text(AXES)
    return tmp_path / "grid.toml"
