"""Numbers as spreadsheets and programming languages write them, turned into plain ones.

Among them are 0,0015 and 1 234,5; 0.15% and 3/2000; Fortran's 1.5D-03 and 1.5-140; Python's np.float64(0.5) and
mpf('0.5'); Mathematica's 1.5`20.*^-3; C's 0x1.8p-3; Julia's 1.5f-3 and 3//2000; and a power of ten in superscripts.
A complex number has j, i, I or im, or is a pair such as (1,2) or Complex[1, 2].
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from flint import fmpq

from numeric.arithmetic.inputs import UNSIGNED, as_text, complex_parts, exact_complex
from numeric.errors import InputError, quoted

MARKS = {"point": ".", "comma": ","}

OF_A_DOUBLE = 17
"""The significant digits that tell any two doubles apart."""

REAL = re.compile(rf"(?P<top>[+-]?{UNSIGNED})(?:/(?P<bottom>{UNSIGNED}))?")
"""A plain real number. A plain complex one is two of these, as `complex_parts` splits it."""

_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_PLAIN_ALREADY = re.compile(rf"(?:[+-]?{UNSIGNED})?")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([., '\N{RIGHT SINGLE QUOTATION MARK}])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?")
_WITH_COMMA = re.compile(r"[-+(\d][-+\d\seEdDij/%()]*,\d[-+\d\s,;eEdDij/%()]*")
_TWO_INTEGERS = re.compile(r"\([+-]?\d+,\d+(?:[eE][+-]?\d+)?\)")

# Only the names of number types are unwrapped: sqrt(2) is not 2.
_TYPES = r"(?:u?int|float|complex|c?(?:long)?double|single|real)\d*|(?:big)?(?:decimal|float)|mp[fcq]|mpfr|array|tensor"
_WRAPPED = re.compile(rf"(?:\w+\.)*(?:{_TYPES})\((.*?)(?:,\s*(?:dtype|device|precision)=.*)?\)|big(\".*\")", re.I)
_ENCLOSED = re.compile(r"""'([^']*)'|"([^"]*)"|\[([^,]*)\]""")
_RATIO = re.compile(r"(?:\w+\.)*(?:Fraction|Rational|mpq)[(\[](-?\d+), ?(\d+)[)\]]")
_PAIRS = [
    re.compile(pattern)
    for pattern in (
        r"[(<]([^;]+);([^;]+)[)>]",  # C#, and Fortran with decimal commas
        r"(?:Complex(?:F\d+)?|(?:\w+\.)?(?:complex|mpc))?[(\[](?:real=)?([^,]+),\s*(?:imag=)?([^,]+)[)\]]",
        r"#[Cc]\((\S+) (\S+)\)",  # Lisp
        r"\(?(\S+?)\)? :\+ \(?(\S+?)\)?",  # Haskell
    )
]
_HEXADECIMAL = re.compile(r"([+-]?)0x([0-9a-f]{1,40})\.?([0-9a-f]{0,40})p([+-]?\d{1,4})", re.I)
_DIALECTS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(?<=[\d.])(?:``-?[\d.]+|`[\d.]*)", ""),  # Mathematica's precision and accuracy
        (r"(?<=[\d.])(?:[dDqQfbL]|\*\^| E)(?=[+-]?\d)", "e"),  # Fortran, Julia, Maxima, Lisp, Mathematica, PARI
        (r"(?<=[\d.]) ?[*x\xd7\xb7] ?10(?:\^|\*\*)[({]?([+-]?\d+)[)}]?", r"e\1"),
        (r"^([+-]?\d*\.\d+)([+-]\d{3,4})$", r"\1e\2"),  # Fortran drops the E to make room for a third digit.
        (r"(?<=[\d.])(?:[fFL]|_(?:[sdqw]p|real\d+))$", ""),  # The suffixes of C, R and Fortran
        (r"(?<=\d)//(?=\d)", "/"),  # Julia
        (r"\+ ?-", "-"),
        (r"(?<![\d.*])I/(?=\d+$)", "1*I/"),  # SymPy's I/4 and 3*I/4
        (r"(?<=\d)\*I(/\d+)$", r"\1j"),
        (r"(?<=[\d.]) ?\*? ?(?:%i|I|im|[ij])(?=\)?$)", "j"),
    )
]
_SUPERSCRIPT = re.compile("(?<=10)[\u207a\u207b]?[\u2070\xb9\xb2\xb3\u2074-\u2079]+")


class Stored(str):
    """The text of a number that was stored as a number, so that its mark is a decimal point whatever the locale."""


class Members(str):
    """An object in one cell, as the text `1:0.3,2:0.7`. Its members are kept, since text would make floats exact."""

    members: Mapping[Any, Any]

    def __new__(cls, given: Any) -> Members:
        cell = super().__new__(cls, ",".join(f"{key}:{value}" for key, value in given.items()) or "{}")
        cell.members = {key: _as_double(value) for key, value in given.items()} if type(given) is dict else given
        return cell


def _as_double(value: Any) -> Any:
    """A number that JSON stores is a float, unless it is a whole one or has more digits than a float could."""
    is_double = (
        isinstance(value, Stored) and not value.isdigit() and len(Decimal(value).as_tuple().digits) <= OF_A_DOUBLE
    )
    return float(value) if is_double else value


def as_cell(value: Any) -> str:
    """A value of Python's, of a workbook or of JSON, as the text of a cell."""
    if value is None or isinstance(value, str):
        return value or ""
    if hasattr(value, "items"):
        return Members(value)
    if hasattr(value, "_mpf_") or hasattr(value, "_mpc_"):  # Its str would depend on mpmath's precision.
        with suppress(InputError):
            return Stored(as_text(exact_complex("a number", value)))
    return Stored(value)


@dataclass
class Numerals:
    """The decimal marks of one file. `1,234` is read only if the rest of the file, or the user, settles it."""

    cells: Callable[[], Iterable[str]]
    """All the file's numbers. They are gone through only if one of them is in doubt."""
    stated: str | None = None

    def plain(self, cell: str, power: int = 0) -> str:
        """The number times 10^power, which its column's unit calls for. What is no number comes back as written."""
        in_doubt = not isinstance(cell, Stored) and _COULD_BE_THOUSANDS.fullmatch(cell) and self._has_commas()
        if not power and not in_doubt and _PLAIN_ALREADY.fullmatch(cell):
            return str(cell)
        text = _cleaned(cell)
        if percent := re.fullmatch(r"(.+?) ?%", text):
            text, power = percent[1], -2
        bare = _unwrapped(text)
        if pair := self._pair(bare) or self._pair(text):
            real, imag = (_standard(_unwrapped(part.strip()).replace(",", ".")) for part in pair)
            number = f"{real}{'' if imag[:1] in '+-' else '+'}{imag}j"
        else:
            number = _standard(bare if bare != text or isinstance(cell, Stored) else self._with_point(text, cell))
        real, imag = complex_parts(number)
        if not (REAL.fullmatch(real) and REAL.fullmatch(imag)):
            return text if text.isalpha() and not percent else str(cell)
        if not power:
            return number
        return _scaled(real, power) + ("" if imag == "0" else f"{_scaled(imag, power)}j")

    def _pair(self, text: str) -> tuple[str, ...] | None:
        """The parts of a complex number such as (1,2), which is how C++ and Fortran write 1+2j."""
        if _TWO_INTEGERS.fullmatch(text) and self._has_commas():
            raise InputError(f"{quoted(text)} could be a complex number or have a decimal comma; write a+bj, or a,b")
        if _RATIO.fullmatch(text) or re.search(r"[ij]\)$", text):
            return None
        return next((match.groups() for pattern in _PAIRS if (match := pattern.fullmatch(text))), None)

    def _with_point(self, text: str, cell: str) -> str:
        text = _ungrouped(text)
        if doubtful := _COULD_BE_THOUSANDS.fullmatch(text):
            mark = doubtful[1]
            if self.stated:
                text = text if mark == MARKS[self.stated] else text.replace(mark, "")
            elif self._commas if mark == "." else (not self._commas or self._points):
                raise InputError(
                    f"{quoted(cell)} could have a decimal mark or a thousands separator; "
                    "write it without a separator, or give --decimal point or --decimal comma"
                )
        return text if _RATIO.fullmatch(text) else re.sub(r",(?=\d)", ".", text)

    def _has_commas(self) -> bool:
        return self.stated == "comma" if self.stated else self._commas

    @cached_property
    def _points(self) -> bool:
        return any(re.search(r"\.\d", text) for text in self._telling("."))

    @cached_property
    def _commas(self) -> bool:
        return any(_WITH_COMMA.fullmatch(text) and not _TWO_INTEGERS.fullmatch(text) for text in self._telling(","))

    def _telling(self, mark: str) -> Iterable[str]:
        """The typed numbers that have this mark and are not themselves in doubt."""
        typed = (cell for cell in self.cells() if mark in cell and not isinstance(cell, Stored))
        return (text for cell in typed if not _COULD_BE_THOUSANDS.fullmatch(text := _ungrouped(_cleaned(cell))))


def _cleaned(cell: str) -> str:
    """Without wide digits, odd spaces, or the marks with which a spreadsheet keeps a number as text."""
    if not cell.isascii():  # Any other superscript must stay one: 2 squared is not 22.
        cell = _SUPERSCRIPT.sub(lambda power: "^" + unicodedata.normalize("NFKC", power[0]), cell)
        cell = "".join(c if "SCRIPT" in unicodedata.name(c, "") else unicodedata.normalize("NFKC", c) for c in cell)
    text = cell.replace("\N{MINUS SIGN}", "-").strip()
    return re.sub(r'^="(.*)"$', r"\1", text if text.endswith("'") else text.removeprefix("'"))


def _ungrouped(text: str) -> str:
    """Drop separators that can only be thousands, as in 1,234.5 or 1 234."""
    grouped = _GROUPED.fullmatch(text)
    if not grouped or _COULD_BE_THOUSANDS.fullmatch(text):
        return text
    return grouped[1].replace(grouped[2], "") + (grouped[3] or "")


def _unwrapped(text: str) -> str:
    """Without the name of its type, as in np.float64(0.5), mpf('0.5') or array([0.5])."""
    while (match := _WRAPPED.fullmatch(text) or _ENCLOSED.fullmatch(text)) and "," not in match[match.lastindex or 0]:
        text = match[match.lastindex or 0].strip()
    return text


def _standard(text: str) -> str:
    if ratio := _RATIO.fullmatch(text):
        return f"{ratio[1]}/{ratio[2]}"
    if hexadecimal := _HEXADECIMAL.fullmatch(text):
        sign, whole, fraction, exponent = hexadecimal.groups()
        return as_text(int(sign + whole + fraction, 16) * fmpq(2) ** (int(exponent) - 4 * len(fraction)))
    for pattern, replacement in _DIALECTS:
        text = pattern.sub(replacement, text)
    return text


def _scaled(real: str, power: int) -> str:
    """Move the point, and keep every digit and a leading sign."""
    top, slash, bottom = real.partition("/")
    mantissa, mark, exponent = top.lower().partition("e")
    sign = "+" if mantissa[0] == "+" else ""
    return f"{sign}{Decimal(f'{mantissa}e{power}'):f}{mark}{exponent}{slash}{bottom}"
