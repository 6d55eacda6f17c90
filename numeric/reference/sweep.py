"""Write a reference file. Finished points go to a journal first, so an interrupted sweep resumes."""

from __future__ import annotations

import hashlib
import io
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from numeric.arithmetic.inputs import significant_digits
from numeric.bank.risk import RiskCurve
from numeric.errors import InputError, quoted
from numeric.files.atomic import check_writable, protecting, replacing
from numeric.files.readings import Source
from numeric.reference.computing import Record, computed
from numeric.reference.curated import default_points
from numeric.reference.formats import OPTIONAL, Contents, versions, writer_for
from numeric.reference.grids import Grid, listed, read_grid
from numeric.reference.points import Progress, named
from numeric.reference.values import Curve, curve_of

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
    risk: RiskCurve | None = None,
) -> Sweep:
    """Write the values of a grid, or the default set, as JSON or CSV according to the output's name.

    A grid is a file, a list of dicts or a DataFrame. `risk` is the curve for the quantity of that name.
    """
    if not isinstance(output, str | PathLike):
        raise InputError(f"the output must be the name of a file, but is {quoted(output)}")
    path, digits = Path(output), significant_digits(digits)
    writer_for(path)
    with protecting(Path(source) for source in (grid, risk) if isinstance(source, str | PathLike)):
        check_writable(path)
        curve = curve_of(risk)
        if grid is None:
            points = _default_grid(quantity, columns, curve)
        else:
            points = read_grid(grid, decimal, quantity, columns, progress, bool(curve))
        journal = _journal_for(path, points, digits, curve)
        check_writable(journal)

    def report(done: int) -> None:
        if progress:
            progress(done, points.size)

    resumed = _keep_whole_lines(journal, report)
    report(resumed)
    tasks = ((point, digits) for point in points.points(resumed))
    with closing(computed(tasks, points.size - resumed, workers, scheduler, curve)) as records:
        _append(journal, records, lambda added: report(resumed + added))
    count, contents = _surveyed(journal, digits, curve)
    if count != points.size:
        journal.unlink()
        raise InputError(f"the grid changed, or another run wrote {path} at the same time; run the command again")
    return Sweep(points.size, resumed, *_publish(journal, path, contents))


def _default_grid(quantity: str | None, columns: object, curve: Curve | None) -> Grid:
    if columns is not None:
        raise InputError("--columns names the columns of a --grid")
    if curve or (quantity is not None and named(quantity).name == "risk"):
        raise InputError("the default set has no risk; give its points with --grid, and its curve with --risk")
    return listed([p for p in default_points() if quantity is None or p["quantity"] == named(quantity).name])


def _append(journal: Path, records: Iterator[Record], report: Callable[[int], None]) -> None:
    """Each record is kept as soon as it comes. A sweep that finishes nothing leaves no journal."""
    try:
        with journal.open("ab", buffering=0) as log:
            for added, record in enumerate(records, 1):
                log.write(json.dumps(record).encode() + b"\n")
                report(added)
    finally:
        if journal.exists() and not journal.stat().st_size:
            journal.unlink()


def _surveyed(journal: Path, digits: int, curve: Curve | None) -> tuple[int, Contents]:
    """How many records a journal has, and what the head of the output must say of them."""
    count, optional, has_risk = 0, set[str](), False
    with journal.open("rb") as lines:
        for line in lines:  # Inside a JSON string the quotation marks would be escaped, so these find only keys.
            count += 1
            optional.update(name for name in OPTIONAL if f'"{name}": '.encode() in line)
            has_risk = has_risk or b'"quantity": "risk"' in line
    return count, Contents(digits, frozenset(optional), curve.text if curve and has_risk else None)


def _publish(journal: Path, path: Path, contents: Contents) -> tuple[int, tuple[Record, ...]]:
    """Turn a finished journal into the output. Returns the number of failures, and the first of them."""
    failed, first = 0, list[Record]()

    def records() -> Iterator[Record]:
        nonlocal failed
        for record in map(json.loads, lines):
            if "error" in record and (failed := failed + 1) <= _FAILURES_KEPT:
                first.append(record)
            yield record

    with journal.open("rb") as lines, replacing(path) as file:
        text = io.TextIOWrapper(file, "utf-8", errors="backslashreplace", newline="")
        writer_for(path)(text, records(), contents)
        text.detach()
    journal.unlink()
    return failed, tuple(first)


def _journal_for(path: Path, grid: Grid, digits: int, curve: Curve | None) -> Path:
    """Named after all that determines the values, so that a different sweep can never resume from it."""
    causes = [digits, versions(), grid.fingerprint, *([curve.text] if curve else [])]
    digest = hashlib.sha256(json.dumps(causes).encode())
    return path.with_name(f"{path.name}.{digest.hexdigest()[:12]}.partial")


def _keep_whole_lines(journal: Path, report: Callable[[int], None]) -> int:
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
