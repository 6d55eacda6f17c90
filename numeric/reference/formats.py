"""Reference files in JSON and CSV. The same records always give the same bytes."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import TextIO

from numeric.arithmetic.inputs import UNSIGNED
from numeric.errors import InputError
from numeric.files.listing import as_line, write_listing
from numeric.files.records import SINGLE_UNITS, WITH_BATCHES, WITH_RESERVES
from numeric.reference.computing import Record
from numeric.reference.points import COLUMNS
from numeric.reference.tags import MEANINGS

FORMAT = "rbc-audit-reference"
SCHEMA = Path(__file__).with_name("schema.json")

OPTIONAL = ("batch", "reserve")
"""The inputs that a file mentions only if a point has them."""


@dataclass(frozen=True)
class Contents:
    """What must be known of the records before the first is written."""

    digits: int
    optional: frozenset[str]
    risk_curve: str | None

    @property
    def version(self) -> int:
        """The oldest format that can hold them."""
        if "reserve" in self.optional or self.risk_curve:
            return WITH_RESERVES
        return WITH_BATCHES if "batch" in self.optional else SINGLE_UNITS


Writer = Callable[[TextIO, Iterable[Record], Contents], None]


def versions() -> dict[str, str]:
    return {name: version(name) for name in ("rbc-audit", "python-flint", "sympy", "mpmath")}


def writer_for(path: Path) -> Writer:
    writers = {".json": _write_json, ".csv": _write_csv}
    if path.suffix.lower() not in writers:
        raise InputError(f"the name of the output, {path}, must end in .json or .csv")
    return writers[path.suffix.lower()]


def _write_json(file: TextIO, records: Iterable[Record], contents: Contents) -> None:
    head = {
        "format": FORMAT,
        "format_version": contents.version,
        "digits": contents.digits,
        "versions": versions(),
        "tags": MEANINGS,
    }
    if contents.risk_curve:
        head["risk_curve"] = contents.risk_curve
    write_listing(file, head, "values", map(as_line, records))


def _write_csv(file: TextIO, records: Iterable[Record], contents: Contents) -> None:
    writer = csv.writer(file, lineterminator="\n")
    columns = [name for name in COLUMNS if name in contents.optional or name not in OPTIONAL]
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
