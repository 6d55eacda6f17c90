"""Tables and paragraphs for standard output, and progress for standard error."""

from __future__ import annotations

import shutil
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from numeric.running.progress import counting as progress

__all__ = ["as_record", "print_field", "print_json", "print_table", "progress"]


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
