"""Write a reference file. Finished points go to a journal first, so an interrupted sweep resumes."""

from __future__ import annotations

import hashlib
import io
import json
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from numeric.arithmetic.inputs import significant_digits
from numeric.errors import InputError, quoted
from numeric.files.atomic import check_writable, protecting, replacing
from numeric.files.readings import Source
from numeric.reference.computing import Record, computed
from numeric.reference.curated import default_points
from numeric.reference.formats import versions, writer_for
from numeric.reference.grids import Grid, listed, read_grid
from numeric.reference.points import Progress, named

_FAILURES_KEPT = 10


@dataclass(frozen=True)
class Sweep:
    points: int
    resumed: int
    """The points that an earlier, interrupted run had finished."""
    failed: int
    first_failures: tuple[Record, ...]


def write_reference(
    output: str | PathLike[str],
    grid: Source | None = None,
    digits: int = 50,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    decimal: str | None = None,
    progress: Progress | None = None,
    quantity: str | None = None,
    columns: str | Sequence[str] | None = None,
) -> Sweep:
    """Write the values of a grid, or the default set, as JSON or CSV according to the output's name.

    A grid is a file, a list of dicts or a DataFrame.
    """
    if not isinstance(output, str | PathLike):
        raise InputError(f"the output must be the name of a file, but is {quoted(output)}")
    path, digits = Path(output), significant_digits(digits)
    writer_for(path)
    with protecting([Path(grid)] if isinstance(grid, str | PathLike) else []):
        check_writable(path)
        if grid is not None:
            points = read_grid(grid, decimal, quantity, columns, progress)
        elif columns is not None:
            raise InputError("--columns names the columns of a --grid")
        else:
            points = listed([p for p in default_points() if quantity is None or p["quantity"] == named(quantity).name])
        journal = _journal_for(path, points, digits)
        check_writable(journal)

    resumed = _keep_whole_lines(journal, lambda count: progress and progress(count, points.size))
    tasks = ((point, digits) for point in points.points(resumed))
    try:
        with (
            journal.open("ab", buffering=0) as log,
            closing(computed(tasks, points.size - resumed, workers, scheduler)) as records,
        ):
            for done, record in enumerate(records, resumed + 1):
                log.write(json.dumps(record).encode() + b"\n")
                if progress:
                    progress(done, points.size)
    finally:
        if journal.exists() and not journal.stat().st_size:
            journal.unlink()
    return Sweep(points.size, resumed, *_publish(journal, path, points.size, digits))


def _publish(journal: Path, path: Path, size: int, digits: int) -> tuple[int, tuple[Record, ...]]:
    """Turn a finished journal into the output. Returns the number of failures, and the first of them."""
    failed, first = 0, list[Record]()

    def records() -> Iterator[Record]:
        nonlocal failed
        for record in map(json.loads, lines):
            if "error" in record and (failed := failed + 1) <= _FAILURES_KEPT:
                first.append(record)
            yield record

    with journal.open("rb") as lines:
        # Inside a JSON string the quotation marks would be escaped, so this finds only the key.
        with_batch = Counter(b'"batch": ' in line for line in lines)
    if with_batch.total() != size:
        journal.unlink()
        raise InputError(f"the grid changed, or another run wrote {path} at the same time; run the command again")
    with journal.open("rb") as lines, replacing(path) as file:
        text = io.TextIOWrapper(file, "utf-8", errors="backslashreplace", newline="")
        writer_for(path)(text, records(), digits, bool(with_batch[True]))
        text.detach()
    journal.unlink()
    return failed, tuple(first)


def _journal_for(path: Path, grid: Grid, digits: int) -> Path:
    """Named after all that determines the values, so that a different sweep can never resume from it."""
    digest = hashlib.sha256(json.dumps([digits, versions(), grid.fingerprint]).encode())
    return path.with_name(f"{path.name}.{digest.hexdigest()[:12]}.partial")


def _keep_whole_lines(journal: Path, report: Callable[[int], object]) -> int:
    """Cut the journal at the first record that an interruption tore, and count the rest."""
    count = length = 0
    with journal.open("a+b") as file:
        file.seek(0)
        for line in file:
            try:
                if not line.endswith(b"\n") or "value" not in json.loads(line):
                    break
            except (ValueError, TypeError):
                break
            count, length = count + 1, length + len(line)
            if not count % 10_000:
                report(count)
        file.truncate(length)
    return count
