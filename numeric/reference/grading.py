"""Grade another implementation's results against recomputed values."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import tee

from numeric import limits
from numeric.arithmetic.inputs import significant_digits
from numeric.bank.risk import RiskCurve
from numeric.errors import InputError, quoted
from numeric.files.numerals import OF_A_DOUBLE
from numeric.files.readings import Source
from numeric.files.sheets import Row
from numeric.reference.computing import Record, computed
from numeric.reference.digits import GUARD, Written, decimals, is_not_finite, written
from numeric.reference.grades import NO_REFERENCE, TOO_FEW_DIGITS, UNREADABLE, Grade, GradedRow
from numeric.reference.points import Point, Progress, point_of
from numeric.reference.slips import slipped
from numeric.reference.tables import Table
from numeric.reference.values import Curve, check_point, curve_of

DEFAULT_DIGITS = 12

_CONVINCING = 6
"""Digits in which two numbers do not agree by chance."""
_ROUNDED_TO = range(2, 16)
"""Decimals that show a writer to round. A double that is printed in full has more, and a bare 0.0 tells nothing."""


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
    risk: RiskCurve | None = None,
) -> Grade:
    """Grade a file, a list of dicts or a DataFrame.

    A row passes with at least `digits` correct digits. One that is not a number fails; none is skipped.
    A failing row is tested for common slips, and with `suspects=proofs_check.MISPRINTS` for the paper's misprints.
    `risk` is the curve for the quantity of that name.

    >>> compare([{"supply": 1, "theta": 2, "idle-lt": 1 / 3}]).passed
    True
    """
    digits, curve = significant_digits(digits), curve_of(risk)
    rows = Grader(Table(file, True, decimal, quantity, columns, bool(curve)), digits, suspects, curve).rows(progress)
    return Grade(digits, tuple(rows), {suspect.tag: suspect.mistake for suspect in suspects})


def graded(table: Table, digits: int, suspects: Sequence[Suspect], progress: Progress | None) -> Iterator[GradedRow]:
    """The rows of a table that needs no risk curve, one by one."""
    return Grader(table, digits, suspects, None).rows(progress)


class _Entry:
    """A row that awaits its reference value."""

    def __init__(self, row: Row, needed: int) -> None:
        self.line, self.point, self.text = row.line, point_of(row.cells), row.cells["value"]
        with row.blamed():
            check_point(self.point)
        self.number = written(self.text, needed)
        self.most = max(needed, min(max(self.number.digits if self.number else 0, OF_A_DOUBLE), limits.DIGITS - GUARD))
        self.computed_to = min(self.most + GUARD, limits.DIGITS)


@dataclass
class Grader:
    table: Table
    needed: int
    """The correct digits with which a row passes."""
    suspects: Sequence[Suspect]
    curve: Curve | None

    def rows(self, progress: Progress | None) -> Iterator[GradedRow]:
        """Row by row. Memory holds only those whose reference values are being computed."""
        count = self.table.count(progress)
        if not count:
            raise InputError(f"{self.table.name}: there are no rows to grade")
        if progress:
            progress(0, count)
        entries, ahead = tee(_Entry(row, self.needed) for row in self.table)
        tasks = ((entry.point, entry.computed_to) for entry in ahead)
        with closing(computed(tasks, count, curve=self.curve)) as records:
            for done, (record, entry) in enumerate(zip(records, entries, strict=True), 1):
                yield self._graded(entry, record)
                if progress:
                    progress(done, count)

    def _graded(self, entry: _Entry, record: Record) -> GradedRow:
        true = written(record["value"] or "", self.needed)
        correct, relative, problem, diagnosis = 0, None, None, None
        if true is None:
            problem, diagnosis = f"no reference value: {record['error']}", NO_REFERENCE
        elif entry.number:
            correct, relative = entry.number.against(true, entry.most)
            problem = "the true value is exactly 0" if relative is None else None
            if correct < self.needed:
                short = self._is_short(entry, entry.number, true, correct)
                diagnosis = TOO_FEW_DIGITS if short else self._mistake(entry.point, entry.number, true, correct)
        elif not entry.text or is_not_finite(entry.text):
            problem = "the result is not a finite number" if entry.text else "the result is empty"
        else:
            problem, diagnosis = f"cannot read {quoted(entry.text)} as a number", UNREADABLE
        passed, tags = correct >= self.needed, tuple(record["tags"])
        return GradedRow(
            entry.line, entry.point, entry.text, record["value"], correct, relative, passed, problem, tags, diagnosis
        )

    def _is_short(self, entry: _Entry, number: Written, true: Written, correct: int) -> bool:
        """Whether it is right as far as it is written."""
        if not number.size:  # A writer that rounds may drop the zeros of 0.000000, so the other rows must tell.
            places = decimals(entry.text)
            if places < _ROUNDED_TO.start and (places := self._decimals[entry.point["quantity"]]) not in _ROUNDED_TO:
                return False
            return true.size < Decimal(f"1e-{places}")
        # A program that prints all of a float shows two or three digits that mean nothing.
        right_as_a_float = correct >= min(number.digits - 2, OF_A_DOUBLE - 3) >= _CONVINCING
        exact = "/" in entry.text
        return number.digits < self.needed and not exact and (number.abbreviates(true) or right_as_a_float)

    @cached_property
    def _decimals(self) -> Counter[str]:
        """The most that a result of each quantity has."""
        most: Counter[str] = Counter()
        for row in self.table:
            name = point_of(row.cells)["quantity"]
            most[name] = max(most[name], decimals(row.cells["value"]))
        return most

    def _mistake(self, point: Point, number: Written, true: Written, correct: int) -> str | None:
        """A match must be too close for chance, and plainly closer than the true value is."""
        match = max(min(number.digits - 1, _CONVINCING), correct + 3)

        def candidates() -> Iterator[tuple[str, Written | None]]:
            for suspect in self.suspects:
                yield from ((suspect.tag, written(text, match)) for text in suspect.values(point, match + GUARD))
            if number.size not in (0, 1):  # Too many faults end in these, an overflow for one.
                yield from slipped(point, true, match + GUARD, self.curve)

        return next((tag for tag, value in candidates() if value and number.against(value, match)[0] == match), None)
