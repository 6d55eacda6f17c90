import os
import signal
import time

import pytest

from numeric.running.workers import WorkerError, Workers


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
