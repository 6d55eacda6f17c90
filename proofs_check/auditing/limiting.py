"""Call a function within a time limit. Only a process can be stopped inside FLINT, so one is kept for the purpose."""

from __future__ import annotations

import atexit
import io
import pickle
import threading
from collections.abc import Callable
from concurrent.futures import Future
from types import FunctionType
from typing import Any, TypeVar

from numeric.running.workers import WorkerError, Workers

_Result = TypeVar("_Result")
_KEPT: dict[float, Workers] = {}
_IMPORTABLE = ("builtins", "sympy", "mpmath", "flint", "derivations", "numeric", "proofs_check")


def within(seconds: float | None, function: Callable[..., _Result], *arguments: Any) -> _Result:
    """Its result, or a `WorkerError` at the limit. With no limit it is an ordinary call.

    A call that holds the caller's own functions cannot be sent to a worker. It runs in a thread, which is left behind.
    """
    if seconds is None:
        return function(*arguments)
    if _can_be_sent(arguments):
        return _worker(seconds).submit(function, *arguments).result()  # type: ignore[no-any-return]
    answer: Future[_Result] = Future()

    def call() -> None:
        try:
            answer.set_result(function(*arguments))
        except BaseException as error:
            answer.set_exception(error)

    threading.Thread(target=call, daemon=True).start()
    try:
        return answer.result(seconds)
    except TimeoutError:
        raise WorkerError(f"stopped at the time limit of {seconds:g} s") from None


def _worker(seconds: float) -> Workers:
    """It keeps its derivations from one call to the next, for as long as the limit is the same."""
    if seconds not in _KEPT:
        _dismiss()
        _KEPT[seconds] = Workers(1, seconds)
    return _KEPT[seconds]


@atexit.register
def _dismiss() -> None:
    while _KEPT:
        _KEPT.popitem()[1].__exit__()


class _Sender(pickle.Pickler):
    def reducer_override(self, item: Any) -> Any:
        if isinstance(item, type | FunctionType) and (item.__module__ or "sympy").partition(".")[0] not in _IMPORTABLE:
            raise pickle.PicklingError
        return NotImplemented


def _can_be_sent(arguments: object) -> bool:
    try:
        _Sender(io.BytesIO()).dump(arguments)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False
    return True
