"""Write a reference file. Finished points go to a journal first, so an interrupted sweep resumes."""

from __future__ import annotations

import hashlib
import io
import json
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from os import PathLike
from pathlib import Path

from numeric.arithmetic.inputs import significant_digits
from numeric.errors import InputError
from numeric.files.atomic import check_writable, replacing
from numeric.reference.computing import Record, computed
from numeric.reference.curated import default_points
from numeric.reference.formats import versions, writer_for
from numeric.reference.grids import Grid, read_grid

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
    grid: str | PathLike[str] | None = None,
    digits: int = 50,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    decimal: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Sweep:
    """Write the values of a grid file, or the default set, as JSON or CSV according to the output's name."""
    path, digits = Path(output), significant_digits(digits)
    write = writer_for(path)
    check_writable(path)
    if grid is None:
        curated = default_points()
        points = Grid(len(curated), lambda: iter(curated))
    else:
        points = read_grid(Path(grid), decimal)
        if path.exists() and path.samefile(grid):
            raise InputError(f"the output would overwrite the grid, {grid}")

    journal = _journal_for(path, points, digits)
    resumed = _keep_whole_lines(journal)
    tasks = ((point, digits) for point in islice(points.points(), resumed, None))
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

    if sum(1 for _ in _records(journal)) != points.size:
        journal.unlink()
        raise InputError(f"the grid changed, or another run wrote {path} at the same time; run the command again")
    with replacing(path) as file:
        text = io.TextIOWrapper(file, "utf-8", errors="backslashreplace", newline="")
        write(text, _records(journal), digits)
        text.detach()
    failures = (record for record in _records(journal) if "error" in record)
    first = tuple(islice(failures, _FAILURES_KEPT))
    summary = Sweep(points.size, resumed, len(first) + sum(1 for _ in failures), first)
    journal.unlink()
    return summary


def _journal_for(path: Path, grid: Grid, digits: int) -> Path:
    """Named after all that determines the values, so that a different sweep can never resume from it."""
    digest = hashlib.sha256(json.dumps([digits, versions()]).encode())
    for point in grid.points():
        digest.update(json.dumps(point).encode())
    return path.with_name(f"{path.name}.{digest.hexdigest()[:12]}.partial")


def _keep_whole_lines(journal: Path) -> int:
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
        file.truncate(length)
    return count


def _records(journal: Path) -> Iterator[Record]:
    with journal.open("rb") as file:
        yield from map(json.loads, file)
