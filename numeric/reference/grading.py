"""Grade another implementation's results against recomputed values."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from os import PathLike
from pathlib import Path

from numeric import limits
from numeric.arithmetic.inputs import UNSIGNED, complex_parts, significant_digits
from numeric.bank.blood_bank import check_inputs
from numeric.errors import InputError
from numeric.files.sheets import Row
from numeric.reference.computing import Record, computed
from numeric.reference.points import Point, point_of, read_rows
from numeric.reference.tags import MISTAKES

DEFAULT_DIGITS = 12
_GUARD = 10


@dataclass(frozen=True)
class GradedRow:
    line: int
    point: Point
    value: str
    reference: str | None
    correct_digits: int
    """The most n for which the error is within half a unit of the n-th significant digit."""
    relative_error: str | None
    passed: bool
    problem: str | None
    tags: tuple[str, ...]


@dataclass(frozen=True)
class Cause:
    tag: str
    mistake: str
    failed: int
    rows: int


@dataclass(frozen=True)
class Grade:
    digits: int
    rows: tuple[GradedRow, ...]

    @property
    def failed(self) -> list[GradedRow]:
        return [row for row in self.rows if not row.passed]

    @property
    def passed(self) -> bool:
        return not self.failed

    def worst(self, count: int = 10) -> list[GradedRow]:
        return sorted(
            self.failed or self.rows,
            key=lambda row: (row.correct_digits, -Decimal(row.relative_error or "inf").adjusted()),
        )[:count]

    def by_quantity(self) -> Iterator[dict[str, object]]:
        for name in dict.fromkeys(row.point["quantity"] for row in self.rows):
            digits = sorted(row.correct_digits for row in self.rows if row.point["quantity"] == name)
            failed = sum(row.point["quantity"] == name for row in self.failed)
            middle = digits[(len(digits) - 1) // 2]
            yield {
                "quantity": name,
                "rows": len(digits),
                "failed": failed,
                "fewest_digits": digits[0],
                "median_digits": middle,
            }

    def likely_causes(self) -> Iterator[Cause]:
        """Greedily, the tags that many failing rows share and that the passing rows tend to lack."""
        rows = [row for row in self.rows if row.reference is not None]
        while failures := sum(not row.passed for row in rows):
            tagged = {tag: [row.passed for row in rows if tag in row.tags] for tag in MISTAKES}
            causes = [
                Cause(tag, MISTAKES[tag], marks.count(False), len(marks)) for tag, marks in tagged.items() if marks
            ]
            best = max(causes, key=lambda cause: cause.failed**2 / cause.rows, default=None)
            if best is None or 4 * best.failed < failures:
                return
            elsewhere = (failures - best.failed) / (len(rows) - best.rows) if best.rows < len(rows) else 0.45
            if best.failed / best.rows <= 2 * elsewhere:
                return  # Rows without the tag fail nearly as often; or there are none, and not nearly all fail.
            yield best
            rows = [row for row in rows if best.tag not in row.tags]


def compare(
    file: str | PathLike[str],
    digits: int = DEFAULT_DIGITS,
    *,
    decimal: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Grade:
    """A row passes with at least `digits` correct digits. One that is not a number fails; none is skipped."""
    digits = significant_digits(digits)
    rows = list(read_rows(Path(file), ("quantity", "value"), decimal))
    if not rows:
        raise InputError(f"{file}: the file has no rows to grade")
    tasks = []
    for row in rows:
        point = point_of(row.cells)
        with row.blamed():
            check_inputs(point["quantity"], point)
        written = max(len(part.as_tuple().digits) for part in _number(row.cells["value"]) or [Decimal(0)])
        tasks.append((point, min(max(digits, written, 17) + _GUARD, limits.DIGITS)))
    graded = []
    with closing(computed(tasks, len(tasks))) as records:
        for row, (point, known), record in zip(rows, tasks, records, strict=True):
            graded.append(_graded(row, point, record, digits, max(known - _GUARD, digits)))
            if progress:
                progress(len(graded), len(rows))
    return Grade(digits, tuple(graded))


def _graded(row: Row, point: Point, record: Record, needed: int, most: int) -> GradedRow:
    text, theirs, ours = row.cells["value"], _number(row.cells["value"]), _number(record["value"] or "")
    correct, relative, problem = 0, None, None
    if ours is None:
        problem = f"no reference value: {record['error']}"
    elif theirs is None:
        problem = "the result is not a finite number" if text else "the result is empty"
    else:
        with localcontext(Context(prec=most + 2 * _GUARD, Emax=MAX_EMAX, Emin=MIN_EMIN, traps=[])):
            error, size = max(abs(a - b) for a, b in zip(theirs, ours, strict=True)), max(map(abs, ours))
            if not error:
                correct, relative = most, "0"
            elif not size:
                problem = "the true value is exactly 0"
            else:
                units = (2 * error).scaleb(-size.adjusted() - 1)
                correct = max(0, min(most, -units.adjusted() - (units.normalize().as_tuple().digits != (1,))))
                relative = f"{error / size:.1e}"
    return GradedRow(
        row.line, point, text, record["value"], correct, relative, correct >= needed, problem, tuple(record["tags"])
    )


def _number(text: str) -> tuple[Decimal, Decimal] | None:
    """A real or complex decimal of any size, or a fraction to ample precision."""
    if fraction := re.fullmatch(r"([+-]?[0-9]{1,500})/([1-9][0-9]{0,500})", text):
        return Context(prec=200).divide(Decimal(fraction[1]), Decimal(fraction[2])), Decimal(0)
    real, imag = complex_parts(text)
    for part in (real, imag):
        if not re.fullmatch(rf"[+-]?{UNSIGNED}", part) or len(part.lower().partition("e")[2].lstrip("+-0")) > 16:
            return None
    return Decimal(real), Decimal(imag)
