"""A Dask cluster that behaves as `Workers` does: a task that kills its worker fails, and nothing waits for ever."""

from __future__ import annotations

import logging
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.metadata import version
from pkgutil import resolve_name
from time import monotonic, sleep
from typing import Any
from weakref import WeakSet

from numeric.errors import InputError, InputWarning, optional, quoted
from numeric.running.workers import WorkerError

FIRST_WORKER_SECONDS = 60
NO_WORKER_SECONDS = 20
"""Long enough for a nanny to restart a worker."""

_RESUME = "the finished points are kept, and the same command resumes"


class Cluster:
    def __init__(self, client: Any) -> None:
        self._client = client
        self._futures: WeakSet[Any] = WeakSet()
        self._empty_since: float | None = None

    def threads(self) -> int:
        return sum(self._client.nthreads().values())

    def submit(self, function: Callable[..., Any], *arguments: Any) -> _Pending:
        with _reporting_loss():
            future = self._client.submit(function, *arguments, pure=False)
        self._futures.add(future)
        return _Pending(self, future)

    def result(self, future: Any, timeout: float) -> Any:
        """As that of a local future: a `TimeoutError` means that it is worth asking again."""
        with _reporting_loss():
            try:
                answer = future.result(timeout)
            except optional("distributed", "cluster").KilledWorker:
                # Dask blames all that the worker held. Once the rest have ended, a task that is tried again runs alone.
                if all(other.done() for other in self._futures):
                    raise WorkerError("its process died") from None
                sleep(timeout)
            except TimeoutError:
                pass
            else:
                self._empty_since = None
                return answer
            self._empty_since = None if self.threads() else self._empty_since or monotonic()
        if self._empty_since and monotonic() - self._empty_since > NO_WORKER_SECONDS:
            raise InputError(f"the cluster has had no worker for {NO_WORKER_SECONDS} s; {_RESUME}")
        raise TimeoutError


@dataclass(frozen=True)
class _Pending:
    cluster: Cluster
    future: Any

    def result(self, timeout: float) -> Any:
        return self.cluster.result(self.future, timeout)


@contextmanager
def cluster(address: str, module: str) -> Iterator[Cluster]:
    """Connect to a scheduler that has a worker. Both must be able to import `module`, whose tasks they will unpack."""
    distributed = optional("distributed", "cluster")
    with _silenced(logging.getLogger("distributed")):
        try:
            client = distributed.Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"cannot reach the scheduler {quoted(address)}: {error}") from None
        with client:
            with _reporting_loss():
                _check_installed("scheduler", lambda *call: [client.run_on_scheduler(*call)], module)
                _await_worker(client)
                _check_installed("workers", lambda *call: list(client.run(*call).values()), module)
            yield Cluster(client)


def _await_worker(client: Any) -> None:
    if not client.nthreads():
        warnings.warn(f"the cluster has no worker yet; waiting up to {FIRST_WORKER_SECONDS} s", InputWarning, 1)
    try:
        client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
    except TimeoutError:
        raise InputError(f"no worker joined the cluster in {FIRST_WORKER_SECONDS} s") from None


def _check_installed(who: str, run: Callable[..., list[Any]], module: str) -> None:
    """The questions are functions of the standard library, so they can be asked of a process that lacks ours."""
    ours = version("rbc-audit")
    try:
        run(resolve_name, f"{module}:__name__")
        if others := set(run(version, "rbc-audit")) - {ours}:
            raise ImportError(f"found version {min(others)}")
    except ImportError as error:
        raise InputError(f"the cluster's {who} must be able to import rbc-audit {ours}: {error}") from None


@contextmanager
def _reporting_loss() -> Iterator[None]:
    try:
        yield
    except (InputError, WorkerError):
        raise
    except ImportError as error:
        raise InputError(f"a worker that joined the cluster cannot import rbc-audit ({error}); {_RESUME}") from None
    except Exception as error:  # Dask has many names for a connection that is gone.
        cause = str(error).partition("\n")[0] or type(error).__name__
        raise InputError(f"the cluster failed ({cause}); {_RESUME}") from None


@contextmanager
def _silenced(logger: logging.Logger) -> Iterator[None]:
    """Dask logs a traceback for each fault that is reported here in one line."""
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        logger.setLevel(level)
