import re
import threading
import time

import pytest

import numeric
from numeric import BloodBank, frontier
from numeric.running import progress as module
from numeric.running.progress import counting, progress, tracked

BANK = BloodBank("2.04", 2, 10, 4)


@pytest.fixture
def impatient(monkeypatch):
    for name, seconds in (("QUIET_SECONDS", 0), ("_LOG_SECONDS", 0), ("_TERMINAL_SECONDS", 0.01)):
        monkeypatch.setattr(module, name, seconds)


def test_a_step_that_reports_nothing_is_not_silent(impatient, capsys):
    threads, shown = threading.active_count(), ""
    with counting("rows") as advance:
        advance(3, 8)
        for _ in range(1000):
            time.sleep(0.01)
            if "3 of 8" in (shown := shown + capsys.readouterr().err):
                break
    assert re.search(r"rows: 3 of 8 \(\d+ s\)", shown)
    assert threading.active_count() <= threads


def test_the_loops_inside_a_step_share_its_line(impatient, capsys):
    with counting("rows") as advance, progress():
        advance(0, 1)
        list(tracked("terms", range(2)))
    assert "rows: 0 of 1; terms: 1 of 2" in capsys.readouterr().err


def test_quick_work_prints_nothing(monkeypatch, capsys):
    monkeypatch.setattr(module, "QUIET_SECONDS", 600)
    with counting("rows") as advance:
        advance(2, 2)
    assert capsys.readouterr() == ("", "")


def test_progress_shows_nested_loops_but_only_on_request(monkeypatch, capsys):
    clock = iter(range(10**6))
    monkeypatch.setattr("numeric.running.progress.monotonic", lambda: next(clock))
    frontier(BANK, steps=2)
    assert capsys.readouterr() == ("", "")
    with numeric.progress():
        frontier(BANK, steps=2)
    out, err = capsys.readouterr()
    assert not out and "thresholds: 1 of 3; days: " in err
