"""How many digits of one written number agree with another."""

from __future__ import annotations

import re
from dataclasses import dataclass
from decimal import Decimal

from numeric.arithmetic.inputs import complex_parts
from numeric.arithmetic.plain import context, keeping
from numeric.files.numerals import REAL

GUARD = 10
"""Digits that a reference value has beyond those that are graded."""

_OF_A_FRACTION = 200
_BALL = re.compile(r"\[(\S+) \+/- \S+\]")
_NOT_FINITE = re.compile(
    r"(?<![a-z])([qs]?nan[qs]?|(complex|directed)?inf(inity)?(im|[ij])?|indeterminate|na|null|none|missing)(?![a-z])"
    r"|nan(im|[ij])|\N{INFINITY}|#(div/0|num|n/a|ind)",
    re.I,
)


@dataclass(frozen=True)
class Written:
    """A real or complex decimal of any size."""

    parts: tuple[Decimal, Decimal]

    @property
    def digits(self) -> int:
        """Those of its longer part."""
        return max(len(part.as_tuple().digits) for part in self.parts)

    @property
    def size(self) -> Decimal:
        return max(part.copy_abs() for part in self.parts)

    def scaled(self, power: int) -> Written:
        real, imag = (part.scaleb(power, keeping(self.digits)) for part in self.parts)
        return Written((real, imag))

    def complement(self) -> Written:
        """One minus its real part, to as many digits."""
        return Written((keeping(self.digits + GUARD).subtract(1, self.parts[0]), Decimal(0)))

    def against(self, true: Written, most: int) -> tuple[int, str | None]:
        """The correct digits, up to `most`, and the relative error if there is one."""
        with context(most + 2 * GUARD):
            error = max(abs(ours - theirs) for ours, theirs in zip(self.parts, true.parts, strict=True))
            if not error:
                return most, "0"
            if not true.size:
                return 0, None
            # There are n correct digits if this is at most 10^-n.
            units = (2 * error).scaleb(-true.size.adjusted() - 1)
            is_power_of_ten = units.normalize().as_tuple().digits == (1,)
            correct = -units.adjusted() if is_power_of_ten else -units.adjusted() - 1
            return max(0, min(most, correct)), f"{error / true.size:.1e}"

    def abbreviates(self, true: Written) -> bool:
        """Whether each part is within one unit of its own last place, as it is after rounding or cutting."""
        with context(true.digits + GUARD):
            return bool(self.size) and all(
                abs(part - exact) < Decimal(1).scaleb(int((part or self.size).as_tuple().exponent))
                for part, exact in zip(self.parts, true.parts, strict=True)
            )


def written(text: str, digits: int) -> Written | None:
    """A number in plain notation. A fraction is exact, so it is divided out well past `digits`."""
    parts = []
    for part in complex_parts(_BALL.sub(r"\1", text).replace("+ -", "-")):
        match = REAL.fullmatch(part)
        if not match or re.search(r"[eE][+-]?0*[1-9]\d{16}", part):
            return None
        number = Decimal(match["top"])
        if match["bottom"]:
            if not Decimal(match["bottom"]):
                return None
            number = keeping(max(digits + GUARD, _OF_A_FRACTION)).divide(number, Decimal(match["bottom"]))
        parts.append(number)
    return Written((parts[0], parts[1]))


def decimals(text: str) -> int:
    """The places after the point of a real number that is written without an exponent; 0 for any other."""
    match = re.fullmatch(r"[+-]?\d*\.(\d+)", text)
    return len(match[1]) if match else 0


def is_not_finite(text: str) -> bool:
    """Whether it is some language's word for NaN or infinity."""
    return bool(_NOT_FINITE.search(text))
