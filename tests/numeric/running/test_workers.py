import os
import signal
import sys
import time

import pytest

from numeric import write_reference
from numeric.reference.computing import computed
from numeric.running.workers import WorkerError, Workers

POINT = {"quantity": "transferred", "supply": "1", "demand": "1", "threshold": "1"}


def test_a_worker_that_hangs_or_dies_is_replaced():
    with Workers(1, time_limit=1) as pool:
        for task, reason in (((time.sleep, 600), "time limit"), ((os._exit, 1), "died"), ((int, "x"), "ValueError")):
            with pytest.raises(WorkerError, match=reason):
                pool.submit(*task).result()
        assert pool.submit(pow, 2, 5).result() == 32


def test_a_worker_that_dies_while_idle_fails_no_task():
    with Workers(1) as pool:
        first = pool.submit(os.getpid).result()
        assert pool.submit(os.getpid).result() == first
        os.kill(first, signal.SIGTERM)  # The next task follows at once, perhaps before the process is gone.
        assert pool.submit(os.getpid).result() != first


def test_a_task_that_kills_its_worker_is_not_run_again(tmp_path):
    deadly = f"import os; print('run', file=open({str(tmp_path / 'log')!r}, 'a'), flush=True); os._exit(1)"
    with Workers(1) as pool:
        pool.submit(int).result()
        with pytest.raises(WorkerError, match="died"):
            pool.submit(exec, deadly).result()
    assert (tmp_path / "log").read_text() == "run\n"


def test_workers_find_our_packages_whatever_the_path_holds(tmp_path, monkeypatch):
    for name in ("numeric", "derivations", "flint"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit")
    (tmp_path / "first").mkdir()
    (tmp_path / "first/numeric.py").write_text("raise SystemExit")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", ["", tmp_path, str(tmp_path / "first"), *sys.path])
    assert [record["value"] for record in computed([(POINT, 3)], 1, workers=1)] == ["0.500"]


def test_workers_that_cannot_start_replace_no_output(grid, monkeypatch):
    grid.with_name("out.csv").write_text("good")
    grid.with_name("flint.py").write_text("raise ImportError('a broken flint')")
    monkeypatch.syspath_prepend(grid.parent)
    with pytest.raises(ChildProcessError, match=r"could not start.*a broken flint"):
        write_reference(grid.with_name("out.csv"), grid, workers=1)
    assert grid.with_name("out.csv").read_text() == "good"
