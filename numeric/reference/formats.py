"""Reference files in JSON and CSV. The same records always give the same bytes."""

from __future__ import annotations

import csv
import json
import re
from collections.abc import Callable, Iterable
from importlib.metadata import version
from pathlib import Path
from typing import TextIO

from numeric.arithmetic.inputs import UNSIGNED
from numeric.errors import InputError
from numeric.files.records import SINGLE_UNITS, WITH_BATCHES
from numeric.reference.computing import Record
from numeric.reference.points import COLUMNS
from numeric.reference.tags import MISTAKES

FORMAT = "rbc-audit-reference"
SCHEMA = Path(__file__).with_name("schema.json")

Writer = Callable[[TextIO, Iterable[Record], int, bool], None]
"""It takes the file, the records, their digits, and whether any has a batch."""


def versions() -> dict[str, str]:
    return {name: version(name) for name in ("rbc-audit", "python-flint", "sympy", "mpmath")}


def writer_for(path: Path) -> Writer:
    writers = {".json": _write_json, ".csv": _write_csv}
    if path.suffix.lower() not in writers:
        raise InputError(f"the name of the output, {path}, must end in .json or .csv")
    return writers[path.suffix.lower()]


def _write_json(file: TextIO, records: Iterable[Record], digits: int, batches: bool) -> None:
    head = {
        "format": FORMAT,
        "format_version": WITH_BATCHES if batches else SINGLE_UNITS,
        "digits": digits,
        "versions": versions(),
        "tags": MISTAKES,
    }
    file.write(json.dumps(head, indent=1).removesuffix("\n}") + ',\n "values": [')
    for place, record in enumerate(records):
        file.write(("," if place else "") + "\n" + json.dumps(record, separators=(",", ":")))
    file.write("\n]}\n")


def _write_csv(file: TextIO, records: Iterable[Record], digits: int, batches: bool) -> None:
    writer = csv.writer(file, lineterminator="\n")
    columns = [name for name in COLUMNS if batches or name != "batch"]
    writer.writerow([*columns, "tags", "error"])
    for record in records:
        cells = [*(record.get(name) or "" for name in columns), " ".join(record["tags"]), record.get("error", "")]
        writer.writerow(map(_inert, cells))


def _inert(cell: str) -> str:
    """Keep a spreadsheet from taking a cell for a formula, whichever delimiter it splits on."""
    if re.fullmatch(rf"-{UNSIGNED}", cell):
        return cell
    if re.fullmatch(r"-[\d.e+\-/]+j?", cell):
        return f"({cell})"
    return re.sub(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@])", r"\1'", cell.replace("\r", "\n"))
