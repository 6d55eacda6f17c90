"""A point is a quantity with its inputs, as text. Points come from CSV, xlsx or JSON files."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from numeric.arithmetic.inputs import as_text, exact_complex
from numeric.bank.quantities import INPUTS, find
from numeric.errors import InputError
from numeric.files.sheets import Row, read_sheet
from numeric.files.text import read_text

Point = dict[str, str]

FORMAT, FORMAT_VERSION = "rbc-audit-reference", 1

COLUMNS = {
    "quantity": ("measure",),
    "supply": ("lambda", "lam", "\N{GREEK SMALL LETTER LAMDA}", "supplyrate"),
    "demand": ("mu", "\N{GREEK SMALL LETTER MU}", "demandrate"),
    "shelf_life": ("gamma", "\N{GREEK SMALL LETTER GAMMA}"),
    "threshold": ("t",),
    "at": ("x",),
    "value": ("result",),
    "initial_age": ("vartheta",),
    "theta": ("\N{GREEK SMALL LETTER THETA}",),
    "k": (),
}

_ABSENT = {"", "na", "nan", "n/a", "#n/a", "<na>", "null", "none", "missing", "-"}


def read_rows(path: Path, required: Sequence[str], decimal: str | None = None) -> Iterator[Row]:
    """The rows of a table, or the entries of a reference file in JSON."""
    if path.suffix.lower() == ".json":
        return _json_rows(path)
    return read_sheet(path, COLUMNS, required, (*INPUTS, *required[1:]), decimal)


def point_of(cells: dict[str, str]) -> Point:
    """The inputs that the quantity uses, in their exact spelling. What cannot be read is left as it is."""
    point = {"quantity": cells.get("quantity", "").removeprefix("'")}
    given = {name: cells[name] for name in INPUTS if cells.get(name, "").lower() not in _ABSENT}
    with suppress(InputError):
        entry = find(point["quantity"])
        used = {*entry.inputs, *(["shelf_life"] if given.get("threshold", "").lower() == "fifo" else [])}
        point["quantity"], given = entry.name, {name: text for name, text in given.items() if name in used}
    return point | {name: _spelled(text) for name, text in given.items()}


@lru_cache(maxsize=4096)  # A grid repeats each input many times.
def _spelled(text: str) -> str:
    try:
        return as_text(exact_complex("an input", text))
    except InputError:
        return text.lower() if text.lower() in ("fifo", "lifo") else text


def described(point: Point) -> str:
    text = " ".join([point["quantity"], *(f"{name}={point[name]}" for name in INPUTS if name in point)])
    return text if text.isprintable() and len(text) < 300 else ascii(text[:300])


def _json_rows(path: Path) -> Iterator[Row]:
    try:
        document = json.loads(read_text(path), parse_float=str, parse_int=str, parse_constant=str)
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError(f"{path} is not valid JSON: {error}") from None
    if not isinstance(document, dict) or not isinstance(document.get("values"), list):
        raise InputError(f'{path} is not a reference file: it has no list of "values"')
    if (version := document.get("format_version", "1")) not in (str(FORMAT_VERSION), f"{FORMAT_VERSION}.0"):
        raise InputError(f"{path} has format version {version}, and this release reads version {FORMAT_VERSION}")
    for number, entry in enumerate(document["values"], 1):
        if not isinstance(entry, dict):
            raise InputError(f"{path}: value {number} is not an object")
        yield Row(
            path,
            number,
            {name: "" if entry.get(name) is None else str(entry[name]).strip() for name in COLUMNS},
            "value",
        )
