"""Numbers as spreadsheets and other languages write them, turned into plain ones."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal

from numeric.errors import InputError, quoted

MARKS = {"point": ".", "comma": ","}

_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([., '\N{RIGHT SINGLE QUOTATION MARK}])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?")


@dataclass
class Numerals:
    """The decimal marks of one file. `1,234` is read only if the rest of the file, or the user, settles it."""

    stated: str | None = None
    point: bool = False
    comma: bool = False

    def learn(self, cell: str) -> None:
        text = _ungrouped(_cleaned(cell))
        if not _COULD_BE_THOUSANDS.fullmatch(text):
            self.point |= bool(re.search(r"\.\d", text))
            self.comma |= bool(re.fullmatch(r"[-+(\d][-+\d\seEdDij/%()]*,\d[-+\d\s,eEdDij/%()]*", text))

    def plain(self, cell: str) -> str:
        text = _ungrouped(_cleaned(cell))
        if doubtful := _COULD_BE_THOUSANDS.fullmatch(text):
            mark = doubtful[1]
            if self.stated:
                text = text if mark == MARKS[self.stated] else text.replace(mark, "")
            elif self.comma if mark == "." else (self.point or not self.comma):
                raise InputError(
                    f"{quoted(cell)} could have a decimal mark or a thousands separator; "
                    "write it without a separator, or give --decimal point or --decimal comma"
                )
        text = re.sub(r"(?<=[\d.])(?:[dD]|\*\^)(?=[+-]?\d)", "e", re.sub(r",(?=\d)", ".", text))
        if percent := re.fullmatch(r"([+-]?\d*\.?\d+) ?%", text):
            return f"{Decimal(percent[1] + 'e-2'):f}"
        return text


def _cleaned(cell: str) -> str:
    """Without wide digits, odd spaces, or the marks with which a spreadsheet keeps a number as text."""
    if not cell.isascii():  # A superscript must stay one: 10 squared is not 102.
        cell = "".join(c if "SCRIPT" in unicodedata.name(c, "") else unicodedata.normalize("NFKC", c) for c in cell)
    return re.sub(r'^="(.*)"$', r"\1", cell.replace("\N{MINUS SIGN}", "-").strip().removeprefix("'"))


def _ungrouped(text: str) -> str:
    """Drop separators that can only be thousands, as in 1,234.5 or 1 234."""
    grouped = _GROUPED.fullmatch(text)
    if not grouped or _COULD_BE_THOUSANDS.fullmatch(text):
        return text
    return grouped[1].replace(grouped[2], "") + (grouped[3] or "")
