"""Compute many points, in order: here, on all cores, or on a Dask cluster."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from numeric.arithmetic.inputs import whole
from numeric.errors import InputError, PrecisionError
from numeric.reference.points import Point
from numeric.reference.tags import tags
from numeric.reference.values import Curve, value_at
from numeric.running.cluster import cluster
from numeric.running.workers import WorkerError, Workers, cores, in_order

Record = dict[str, Any]
"""A point with its `value`, `certified` and `tags`; or with a `value` of None and an `error`."""

Task = tuple[Point, int]
"""A point and the digits wanted."""

_CHUNK = 25
_WORTH_A_WORKER = 100


def computed(
    tasks: Iterable[Task],
    count: int,
    workers: int | None = None,
    scheduler: str | None = None,
    curve: Curve | None = None,
) -> Generator[Record, None, None]:
    """A point that fails gives a record of its error. Memory holds only the chunks in flight."""
    if workers is None and scheduler is None and count < _WORTH_A_WORKER:
        for task in tasks:  # One at a time, so that each is counted and kept as soon as it is done.
            yield from _imported(_records([task], curve))
        return
    remaining = iter(tasks)
    chunks = iter(lambda: list(islice(remaining, _CHUNK)), [])
    with _pool(count, workers, scheduler) as (submit, width):

        def answers(pieces: Iterable[list[Task]], ahead: int) -> Iterator[Record]:
            for chunk, answer in in_order(lambda chunk: submit(_records, chunk, curve), pieces, ahead):
                if not isinstance(answer, WorkerError):
                    yield from _imported(answer)
                elif len(chunk) > 1:  # Find the one point that took its worker down.
                    yield from answers(([task] for task in chunk), 1)
                else:
                    yield _failed(chunk[0][0], answer)

        yield from answers(chunks, 16 * width)


def _records(chunk: list[Task], curve: Curve | None) -> list[Record] | ImportError:
    """A broken installation is no fault of the points, so it must not be recorded as their failure."""
    try:
        return [_record(point, digits, curve) for point, digits in chunk]
    except ImportError as error:
        return error


def _imported(answer: list[Record] | ImportError) -> list[Record]:
    if isinstance(answer, ImportError):
        raise InputError(f"a worker cannot import what rbc-audit needs: {answer}")
    return answer


def _record(point: Point, digits: int, curve: Curve | None) -> Record:
    try:
        result = value_at(point, digits, curve)
    except (InputError, PrecisionError) as error:
        return _failed(point, error)
    except ImportError:
        raise
    except Exception as error:
        return _failed(point, f"{type(error).__name__}: {error}")
    size = max(result.real.copy_abs(), result.imag.copy_abs())
    return {**point, "value": str(result), "certified": result.certified, "tags": list(tags(point, size))}


def _failed(point: Point, error: object) -> Record:
    return {**point, "value": None, "certified": False, "tags": [], "error": str(error)}


@contextmanager
def _pool(count: int, workers: int | None, scheduler: str | None) -> Iterator[tuple[Callable[..., Any], int]]:
    """A `submit` function, and the number of tasks that can run at once."""
    width = min(cores(), 1 + count // _WORTH_A_WORKER) if workers is None else whole("workers", workers, 1, 256)
    if scheduler is not None:
        with cluster(scheduler, __name__) as remote:
            yield remote.submit, max(1, remote.threads())
    else:
        with Workers(width) as pool:
            yield pool.submit, width
