"""Worker processes that can be stopped: a pool with a time limit on each task.

A worker is a plain subprocess that speaks pickle on its standard streams. So nothing relies on
`fork` or on signals, the caller's main script is never re-imported, and a worker ends by itself
when its input closes, even if its parent was killed.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import Any, TypeVar

Task = TypeVar("Task")

# Our packages have common names. A worker takes them from where this process did, and not from a search of its path,
# which a change of folder or a later entry could lead to someone's numeric.py.
_START = f"""
import gc, os, sys
from importlib.machinery import PathFinder

# SymPy builds many small objects that live long. Its small cache and frequent collections would cost a third.
os.environ.setdefault("SYMPY_CACHE_SIZE", "200000")
gc.set_threshold(200_000)

home, sys.path[:], sys.argv[1:] = sys.argv[1], sys.argv[2:], []

class Ours:
    def find_spec(name, path=None, target=None):
        return PathFinder.find_spec(name, [home]) if name in ("derivations", "numeric", "proofs_check") else None

sys.meta_path.insert(0, Ours)
try:
    from {__name__} import serve
except Exception as error:
    print(f"{{type(error).__name__}}: {{error}}")
else:
    serve()
"""
_HOME = str(Path(__file__).absolute().parents[2])
_Pickled = tuple[bytes, bytes]
"""A function and its arguments."""
_READY = b"ready\n"
_TAKEN = b"."
"""A worker's receipt for a task. Only a worker that dies after giving it has died of that task."""


class WorkerError(RuntimeError):
    """A task ran out of time, or its process died."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    """Use as a context manager; `submit` is that of `concurrent.futures` and of Dask."""

    def __init__(self, count: int, time_limit: float | None = None) -> None:
        self._threads = ThreadPoolExecutor(count)
        self._time_limit = time_limit
        self._own = threading.local()
        self._lock = threading.Lock()
        self._processes: list[subprocess.Popen[bytes]] | None = []

    def __enter__(self) -> Workers:
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            processes, self._processes = self._processes or [], None
        for process in processes:
            process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in processes:
            with suppress(OSError), process:  # Closes its pipes, and reaps it.
                pass

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        return self._threads.submit(self._run, (pickle.dumps(function), pickle.dumps(arguments)))

    def _run(self, task: _Pickled) -> Any:
        process, self._own.process = getattr(self._own, "process", None), None
        if not (process and _hand_over(task, process)):  # It may have died while it was idle.
            process = self._start()
            _hand_over(task, process)
        assert process.stdout
        late = threading.Event()

        def expire() -> None:
            late.set()
            process.kill()

        timer = threading.Timer(self._time_limit or threading.TIMEOUT_MAX, expire)
        timer.daemon = True
        timer.start()
        try:
            succeeded, answer = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            late_or_dead = (
                f"stopped at the time limit of {self._time_limit:g} s" if late.is_set() else "its process died"
            )
            late.set()
            raise WorkerError(late_or_dead) from None
        finally:
            timer.cancel()
            self._own.process = None if late.is_set() else process
        if not succeeded:
            raise WorkerError(answer)
        return answer

    def _start(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._processes is None:
                raise WorkerError("the pool is closed")
            # In a group of its own, a worker does not see Ctrl-C: the parent does, and ends it.
            process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, _HOME, *_search_path()],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                start_new_session=os.name == "posix",
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
            self._processes.append(process)
        assert process.stdout
        said = b"it ended at once"
        for line in process.stdout:
            if line.endswith(_READY):
                return process
            said = line
        # No task is to blame for this, so it is no WorkerError.
        raise ChildProcessError(f"a worker process could not start: {said.decode(errors='replace').strip()}")


def _hand_over(task: _Pickled, process: subprocess.Popen[bytes]) -> bool:
    """Whether the worker was alive to take the task."""
    assert process.stdin and process.stdout
    try:
        pickle.dump(task, process.stdin)
        process.stdin.flush()
        return process.stdout.read(len(_TAKEN)) == _TAKEN
    except OSError:
        return False


def _search_path() -> list[str]:
    """Ours, without what `import` ignores. The current folder comes last, as it may have changed since the imports."""
    entries = [entry for entry in sys.path if isinstance(entry, str)]
    return sorted(entries, key=lambda entry: not Path(entry).is_absolute())


def in_order(submit: Callable[[Task], Any], tasks: Iterable[Task], ahead: int) -> Iterator[tuple[Task, Any]]:
    """Each task with its answer or its `WorkerError`, in order, with at most `ahead` of them in flight."""
    pending: deque[tuple[Task, Any]] = deque()
    for task in tasks:
        pending.append((task, submit(task)))
        if len(pending) >= ahead:
            yield _answered(*pending.popleft())
    while pending:
        yield _answered(*pending.popleft())


def from_both_ends(
    function: Callable[..., Any], tasks: Mapping[Task, tuple[Any, ...]], count: int, time_limit: float
) -> Iterator[tuple[Task, Any]]:
    """Each task with its answer or its `WorkerError`, as it comes. Tasks map to the function's arguments.

    Half of the workers start from each end of the tasks, so that neighbours share what a worker has cached.
    """
    pending, running = deque(tasks), dict[Future[Any], tuple[Task, Workers]]()
    with Workers((count + 1) // 2 or 1, time_limit) as forwards, Workers(count // 2 or 1, time_limit) as backwards:
        idle = [(forwards, backwards)[place % 2] for place in range(count)]
        while pending or running:
            while idle and pending:
                pool = idle.pop()
                task = pending.popleft() if pool is forwards else pending.pop()
                running[pool.submit(function, *tasks[task])] = task, pool
            for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                task, pool = running.pop(future)
                idle.append(pool)
                yield _answered(task, future)


def _answered(task: Task, future: Any) -> tuple[Task, Any]:
    while True:
        try:
            return task, future.result(timeout=0.5)  # On Windows, Ctrl-C cannot interrupt an endless wait.
        except TimeoutError:
            continue
        except WorkerError as error:
            return task, error


def serve() -> None:
    """A worker's whole life."""
    tasks: SimpleQueue[_Pickled] = SimpleQueue()
    source, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever a task prints must not end up among the answers.

    def listen() -> None:
        with suppress(Exception):
            while True:
                tasks.put(pickle.load(source))
        os._exit(0)

    def say(message: bytes) -> None:
        try:
            answers.write(message)
            answers.flush()
        except OSError:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    say(_READY)
    while True:
        function, arguments = tasks.get()
        with suppress(Exception):  # The time limit starts with the receipt, so it does not count these imports.
            pickle.loads(function)
        say(_TAKEN)
        try:
            answer = pickle.dumps((True, pickle.loads(function)(*pickle.loads(arguments))))
        except Exception as error:
            answer = pickle.dumps((False, f"{type(error).__name__}: {error}"))
        say(answer)
