"""Grade another implementation's results against recomputed values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import tee

from numeric import limits
from numeric.arithmetic.inputs import significant_digits
from numeric.bank.blood_bank import check_inputs
from numeric.errors import InputError, quoted
from numeric.files.readings import Source
from numeric.files.sheets import Row
from numeric.reference.computing import Record, computed
from numeric.reference.digits import GUARD, Written, is_not_finite, written
from numeric.reference.grades import NO_REFERENCE, TOO_FEW_DIGITS, UNREADABLE, Grade, GradedRow
from numeric.reference.points import Point, Progress, Table, point_of

DEFAULT_DIGITS = 12

_OF_A_DOUBLE = 17
_CONVINCING = 6
"""Digits in which two numbers do not agree by chance."""


@dataclass(frozen=True)
class Suspect:
    """A mistake whose results can be computed, so that a failing row can be tested for it."""

    tag: str
    mistake: str
    values: Callable[[Point, int], Iterable[str]]
    """What a program that makes the mistake could give at a point, to so many digits; nothing if it does not apply."""


def compare(
    file: Source,
    digits: int = DEFAULT_DIGITS,
    *,
    decimal: str | None = None,
    progress: Progress | None = None,
    quantity: str | None = None,
    columns: str | Sequence[str] | None = None,
    suspects: Sequence[Suspect] = (),
) -> Grade:
    """Grade a file, a list of dicts or a DataFrame.

    A row passes with at least `digits` correct digits. One that is not a number fails; none is skipped.
    With `suspects=proofs_check.MISPRINTS`, a failing row is tested for the paper's misprints.

    >>> compare([{"supply": 1, "theta": 2, "idle-lt": 1 / 3}]).passed
    True
    """
    digits = significant_digits(digits)
    rows = graded(Table(file, True, decimal, quantity, columns), digits, suspects, progress)
    return Grade(digits, tuple(rows), {suspect.tag: suspect.mistake for suspect in suspects})


def graded(table: Table, digits: int, suspects: Sequence[Suspect], progress: Progress | None) -> Iterator[GradedRow]:
    """Row by row. Memory holds only those whose reference values are being computed."""
    count = table.count(progress)
    if not count:
        raise InputError(f"{table.name}: there are no rows to grade")
    entries, ahead = tee(_Entry(row, digits) for row in table)
    with closing(computed(((entry.point, entry.computed_to) for entry in ahead), count)) as records:
        for done, (record, entry) in enumerate(zip(records, entries, strict=True), 1):
            yield entry.graded(record, suspects)
            if progress:
                progress(done, count)


class _Entry:
    """A row that awaits its reference value."""

    def __init__(self, row: Row, needed: int) -> None:
        self.line, self.point, self.text, self.needed = row.line, point_of(row.cells), row.cells["value"], needed
        with row.blamed():
            check_inputs(self.point["quantity"], self.point)
        self.number = written(self.text, needed)
        self.most = max(needed, min(max(self.number.digits if self.number else 0, _OF_A_DOUBLE), limits.DIGITS - GUARD))
        self.computed_to = min(self.most + GUARD, limits.DIGITS)

    def graded(self, record: Record, suspects: Sequence[Suspect]) -> GradedRow:
        true = written(record["value"] or "", self.needed)
        correct, relative, problem, diagnosis = 0, None, None, None
        if true is None:
            problem, diagnosis = f"no reference value: {record['error']}", NO_REFERENCE
        elif self.number:
            correct, relative = self.number.against(true, self.most)
            problem = "the true value is exactly 0" if relative is None else None
            if correct < self.needed:
                diagnosis = self._diagnosis(self.number, true, correct, suspects)
        elif not self.text or is_not_finite(self.text):
            problem = "the result is not a finite number" if self.text else "the result is empty"
        else:
            problem, diagnosis = f"cannot read {quoted(self.text)} as a number", UNREADABLE
        passed, tags = correct >= self.needed, tuple(record["tags"])
        return GradedRow(
            self.line, self.point, self.text, record["value"], correct, relative, passed, problem, tags, diagnosis
        )

    def _diagnosis(self, number: Written, true: Written, correct: int, suspects: Sequence[Suspect]) -> str | None:
        # A program that prints all of a float shows two or three digits that mean nothing.
        right_as_a_float = correct >= min(number.digits - 2, _OF_A_DOUBLE - 3) >= _CONVINCING
        exact = "/" in self.text or not number.size
        if number.digits < self.needed and not exact and (number.abbreviates(true) or right_as_a_float):
            return TOO_FEW_DIGITS
        # A match must be too close for chance, and plainly closer than the true value is.
        match = max(min(number.digits - 1, _CONVINCING), correct + 3)
        for suspect in suspects:
            mistaken = (written(text, match) for text in suspect.values(self.point, match + GUARD))
            if any(value and number.against(value, match)[0] == match for value in mistaken):
                return suspect.tag
        return None
