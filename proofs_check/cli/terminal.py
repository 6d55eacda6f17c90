"""Tables and paragraphs for standard output, and progress for standard error."""

from __future__ import annotations

import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from time import monotonic
from typing import Any


def as_record(row: Any) -> dict[str, Any]:
    """A dataclass of results, with each number as its digits."""
    return {name: item if item is None or isinstance(item, bool) else str(item) for name, item in vars(row).items()}


def print_json(document: Any) -> None:
    import json

    print(json.dumps(document, indent=2))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Columns that are never wrapped or cut, because every digit matters."""
    lines = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())


def print_field(label: str, text: object, indent: int = 2, room: int = 16) -> None:
    """A labelled paragraph; nothing if there is no text."""
    if text:
        first, width = (
            " " * indent + f"{label} ".ljust(room),
            max(70, min(shutil.get_terminal_size((110, 0)).columns, 120)),
        )
        print(
            textwrap.fill(
                str(text),
                width,
                initial_indent=first,
                subsequent_indent=" " * (indent + room),
                break_long_words=False,
                break_on_hyphens=False,
            )
        )


@contextmanager
def progress(label: str) -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal. In a log, a line every few seconds."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import MofNCompleteColumn, Progress

        columns = *Progress.get_default_columns()[:2], MofNCompleteColumn()
        with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
            task = bar.add_task(label, total=None)
            yield lambda done, total: bar.update(task, completed=done, total=total)
        return
    last = monotonic()

    def log(done: int, total: int) -> None:
        nonlocal last
        if done == total > 1 or monotonic() - last > 5:
            last = monotonic()
            print(f"{label}: {done} of {total}", file=sys.stderr, flush=True)

    yield log
