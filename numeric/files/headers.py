"""What a header says: which column it names, and in what unit."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches

from numeric.errors import InputError, quoted

Columns = Mapping[str, tuple[str, ...]]
"""Each column's own name, with the other spellings that it may have."""

_REMARK = re.compile(r"(?<=\S)\s*[(\[].*")
_PERCENT = r"%|(?:in[\W_]?)?(?:per[\W_]?cent(?:age)?|pct)"
_POWERS = {
    _PERCENT: -2,
    r"\N{PER MILLE SIGN}|per ?mille": -3,
    r"\bppm\b": -6,
    **{rf"(?:per|/) ?{10**n:,}(?![\d,. ]\d|\d)".replace(",", "[,. ]?"): -n for n in range(2, 7)},
}
_OTHER_SCALE = re.compile(
    r"[x\xd7*/] ?10|\b10 ?(?:\^|\*\*|-)|\b1e[+-]?\d|\b(?:log\d*|ln|db|bps?|basis|thousands?|millions?|1?000s?)\b"
)
_PART = r"(?P<part>real|re|imaginary|imag|im)(?:[\W_]*part)?"
_PARTS = [
    re.compile(pattern)
    for pattern in (
        rf"{_PART}(?:[\W_]+of\b)?[\W_]*(?P<whole>.*?)[)\]]?",
        rf"(?P<whole>.*?)[\W_]*{_PART}[)\]]?",
    )
]
_TIMES = {
    "second": "s|secs?|seconds?",
    "minute": "mins?|minutes?",
    "hour": "h|hrs?|hours?",
    "day": "d|days?",
    "week": "wks?|weeks?",
    "month": "months?",
    "year": "yrs?|years?",
}
_UNIT_WORDS = "|".join(
    [
        *_POWERS,
        *_TIMES.values(),
        r"per|units?|bags?|orders?|arrivals?|patients?|rate|time|prob(?:ability|\.)?|fraction|share|ratio",
        "dimensionless|unitless|none|no|text|name",
    ]
)
_UNIT = re.compile(
    rf"[(\[][^\d]*[)\]]|(?:{_UNIT_WORDS}|1 ?/(?= ?[a-z])|(?<=[a-z^ ])-1|[-\N{{EN DASH}}\N{{EM DASH}}/^*()\[\] ])*"
)


def key_of(text: str) -> str:
    """A name without its case and punctuation, so that meanAge, mean.age and mean-age are one."""
    return re.sub(r"[\W_]", "", _folded(text))


def column_of(header: str, columns: Columns) -> tuple[str, bool] | None:
    """The column that a header names, and whether by its own name. A remark in brackets, or a percent, is no part."""
    key = _name_in(header)
    for name, others in columns.items():
        if key == name.replace("_", "").replace("-", "") or key in others:
            return name, key not in others
    return None


def paired(header: Sequence[str], columns: Columns) -> dict[str, tuple[int, int]]:
    """The columns that come in two, as `theta_re` and `Im(theta)`, with the places of the real and imaginary parts.

    A bare `re` and `im` are the value's. If only the imaginary part is marked, the column itself is the real one.
    """
    wholes, marked = {}, defaultdict(list)
    for place, cell in enumerate(header):
        if part := _part(cell, columns):
            marked[part].append(place)
        elif match := column_of(cell, columns):
            wholes[match[0]] = place
    pairs = {}
    for (name, is_imaginary), places in marked.items():
        real = marked.get((name, False), [])
        if not is_imaginary or len(places) > 1:
            continue
        if len(real) == 1 and name not in wholes:
            pairs[name] = real[0], places[0]
        elif not real and name in wholes and key_of(header[places[0]]) not in ("im", "imag", "imaginary"):
            pairs[name] = wholes[name], places[0]
    return pairs


def _part(header: str, columns: Columns) -> tuple[str, bool] | None:
    """The column of which a header names one part, and whether that is the imaginary one."""
    for pattern in _PARTS:
        found = pattern.fullmatch(_folded(header).strip())
        if not found or re.fullmatch("[a-z]{3}", found[0]):  # Tim is no imaginary part of T.
            continue
        if match := column_of(found["whole"] or "value", columns):
            return match[0], found["part"].startswith("im")
    return None


def resembled(header: str, columns: Columns) -> str | None:
    """The column of which an unknown header is a near miss."""
    spellings = {key_of(spelling): name for name, others in columns.items() for spelling in (*others, name)}
    nearest = get_close_matches(_name_in(header)[:80], [key for key in spellings if len(key) > 3], n=1, cutoff=0.8)
    return spellings[nearest[0]] if nearest else None


def power_of(header: str) -> int:
    """The power of ten in which a column counts: -2 for a percentage. A scale that is in doubt is refused."""
    text = _folded(header)
    for pattern, power in _POWERS.items():
        if re.search(pattern, text):
            return power
    if _OTHER_SCALE.search(text):
        raise InputError(f"the column {quoted(header)} seems to be scaled; write the numbers themselves")
    return 0


def time_units(header: str) -> set[str]:
    remark = _REMARK.search(_folded(header))
    words = re.findall(r"[^\W\d_]+(?:'s)?", remark[0]) if remark else []
    return {unit for unit, pattern in _TIMES.items() if any(re.fullmatch(pattern, word) for word in words)}


def are_units(cells: Iterable[str]) -> bool:
    """Whether a row holds units and nothing else.

    So that no row of data is taken for them, the only number is the 1 of a pure number, beside two units of time.
    """
    texts = [_folded(cell).strip() for cell in cells]
    timed = sum(bool(time_units(f"a ({text})")) for text in texts) > 1
    return all(len(text) < 30 and (_UNIT.fullmatch(text) or (timed and text.strip("()[]") == "1")) for text in texts)


def _name_in(header: str) -> str:
    return key_of(re.sub(rf"^(?:{_PERCENT})|(?:{_PERCENT})$", "", _REMARK.sub("", _folded(header)).strip()))


def _folded(text: str) -> str:
    # The paper's initial age is a variant theta, which normalising would turn into the transform's theta.
    text = unicodedata.normalize("NFKC", text.replace("\N{GREEK THETA SYMBOL}", "vartheta"))
    return text.replace("\N{MINUS SIGN}", "-").casefold()
