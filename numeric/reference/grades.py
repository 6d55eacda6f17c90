"""Graded rows, and what can be said of them together."""

from __future__ import annotations

import math
from bisect import insort
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import accumulate
from typing import Any, NamedTuple

from numeric.reference.points import Point
from numeric.reference.slips import SLIPS
from numeric.reference.tags import HARD_CASES

UNREADABLE, NO_REFERENCE, TOO_FEW_DIGITS = "unreadable", "no-reference", "too-few-digits"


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
    diagnosis: str | None = None
    """Why it fails, if that was established: one of the three names above, or the suspect or slip that it matches."""

    def as_record(self) -> dict[str, Any]:
        return {**self.point, **{name: item for name, item in vars(self).items() if name != "point"}}


@dataclass(frozen=True)
class Cause:
    tag: str
    mistake: str
    failed: int
    rows: int
    """Those that have the tag; for a diagnosis, those of the same quantities."""


@dataclass(frozen=True)
class Grade:
    """It iterates as one dict for each row, so `pandas.DataFrame(grade)` is its table."""

    digits: int
    rows: tuple[GradedRow, ...]
    mistakes: Mapping[str, str] = field(default_factory=dict, repr=False)
    """What each suspect's tag stands for."""

    def __iter__(self) -> Iterator[dict[str, Any]]:
        """The inputs and values stay text, since they are exact."""
        return (row.as_record() | {"relative_error": float(row.relative_error or math.nan)} for row in self.rows)

    @property
    def failed(self) -> list[GradedRow]:
        return [row for row in self.rows if not row.passed]

    @property
    def passed(self) -> bool:
        return not self.failed

    def worst(self, count: int = 10) -> list[GradedRow]:
        return sorted(self.failed or self.rows, key=_rank)[:count]

    def by_quantity(self) -> Iterator[dict[str, object]]:
        return Tally(self.rows).by_quantity()

    def likely_causes(self) -> Iterator[Cause]:
        return Tally(self.rows).likely_causes(self.digits, self.mistakes)


class _Kind(NamedTuple):
    quantity: str
    tags: tuple[str, ...]
    passed: bool
    diagnosis: str | None
    correct_digits: int

    @property
    def unexplained(self) -> bool:
        return not self.passed and self.diagnosis is None


class Tally:
    """The summary of any number of rows, in memory that does not grow with them."""

    def __init__(self, rows: Iterable[GradedRow], kept: int = 10) -> None:
        self._kinds: Counter[_Kind] = Counter()
        worst: list[GradedRow] = []
        for row in rows:
            self._kinds[_Kind(row.point["quantity"], row.tags, row.passed, row.diagnosis, row.correct_digits)] += 1
            insort(worst, row, key=_rank)
            del worst[kept:]
        self.worst = [row for row in worst if not row.passed] or worst
        self.rows = self._kinds.total()
        self.failed = self._count(kind for kind in self._kinds if not kind.passed)

    def diagnosed(self, diagnosis: str) -> int:
        return self._count(kind for kind in self._kinds if kind.diagnosis == diagnosis)

    def by_quantity(self) -> Iterator[dict[str, object]]:
        for name, kinds in self._by_quantity().items():
            kinds.sort(key=lambda kind: kind.correct_digits)
            ends = list(accumulate(self._kinds[kind] for kind in kinds))
            yield {
                "quantity": name,
                "rows": ends[-1],
                "failed": self._count(kind for kind in kinds if not kind.passed),
                "fewest_digits": kinds[0].correct_digits,
                "median_digits": next(
                    k for k, end in zip(kinds, ends, strict=True) if 2 * end >= ends[-1]
                ).correct_digits,
            }

    def likely_causes(self, digits: int, mistakes: Mapping[str, str]) -> Iterator[Cause]:
        """What was established row by row, and then the hard cases that account for the other failures."""
        short = f"the values are right about as far as they are written, but that is fewer than {digits} digits"
        for tag, mistake in {TOO_FEW_DIGITS: f"{short}; write more, or lower --digits", **mistakes, **SLIPS}.items():
            if quantities := {kind.quantity for kind in self._kinds if kind.diagnosis == tag}:
                rows = self._count(kind for kind in self._kinds if kind.quantity in quantities)
                yield Cause(tag, mistake, self.diagnosed(tag), rows)
        blamed = sum(map(self._hard_cases, self._by_quantity().values()), Counter[str]())
        for tag, failed in blamed.most_common():
            yield Cause(tag, HARD_CASES[tag], failed, self._count(kind for kind in self._kinds if tag in kind.tags))

    def _hard_cases(self, kinds: list[_Kind]) -> Counter[str]:
        """Tags without which one quantity's rows are right, with the failures under each; or none.

        They are taken greedily, those first that many failing rows have and few others. It is a test only if some rows
        are then left over, as the control.
        """
        left = [kind for kind in kinds if kind.passed or kind.diagnosis in (None, TOO_FEW_DIGITS)]
        blamed: Counter[str] = Counter()
        while any(kind.unexplained for kind in left):
            tagged = {tag: [kind for kind in left if tag in kind.tags] for tag in HARD_CASES}
            failed = {tag: self._count(kind for kind in group if kind.unexplained) for tag, group in tagged.items()}
            best = max(HARD_CASES, key=lambda tag: failed[tag] and failed[tag] ** 2 / self._count(tagged[tag]))
            left = [kind for kind in left if best not in kind.tags]
            if not failed[best] or not left:
                return Counter()
            blamed[best] = failed[best]
        return blamed

    def _by_quantity(self) -> dict[str, list[_Kind]]:
        groups = defaultdict(list)
        for kind in self._kinds:
            groups[kind.quantity].append(kind)
        return groups

    def _count(self, kinds: Iterable[_Kind]) -> int:
        return sum(self._kinds[kind] for kind in kinds)


def _rank(row: GradedRow) -> tuple[int, int]:
    """The worst first."""
    return row.correct_digits, -Decimal(row.relative_error or "inf").adjusted()
