"""Tables and paragraphs for standard output, and progress for standard error."""

from __future__ import annotations

import shutil
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from numeric.running.progress import counting as progress

__all__ = [
    "INDENT",
    "LABEL_ROOM",
    "as_record",
    "print_field",
    "print_if_illustration",
    "print_json",
    "print_table",
    "progress",
    "text_width",
]

INDENT, LABEL_ROOM = 2, 16
_NARROWEST, _USUAL_WIDTH, _WIDEST = 70, 110, 120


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


def print_if_illustration(risk: str | None) -> None:
    from numeric.bank.risk import ILLUSTRATIONS

    if risk in ILLUSTRATIONS:
        print(f"The {risk} curve is an illustration, not a clinical estimate.")


def text_width() -> int:
    """That of the terminal, within what is easy to read."""
    return max(_NARROWEST, min(shutil.get_terminal_size((_USUAL_WIDTH, 0)).columns, _WIDEST))


def print_field(label: str, text: object, indent: int = INDENT, room: int = LABEL_ROOM) -> None:
    """A labelled paragraph; nothing if there is no text."""
    if not text:
        return
    paragraph = textwrap.fill(
        str(text),
        text_width(),
        initial_indent=" " * indent + f"{label} ".ljust(room),
        subsequent_indent=" " * (indent + room),
        break_long_words=False,
        break_on_hyphens=False,
    )
    print(paragraph)
