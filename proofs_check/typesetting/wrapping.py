"""A long formula in lines, broken where a reader would break it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate

_DEPTH = {"(": 1, ")": -1, "{": 1, "}": -1, "[": 9, "]": -9}
"""Square brackets hold the range of a sum, which is best kept whole."""


def wrapped(text: str, width: int, breaks: Sequence[str]) -> Iterator[str]:
    """Break before one of the patterns: inside as few brackets as possible, and then at the earliest pattern.

    >>> list(wrapped("a * (b + c) * d + e * f", 18, (r" \\+ ", r" \\* ")))
    ['a * (b + c) * d', '+ e * f']
    """
    while len(text) > width:
        depths = list(accumulate(_DEPTH.get(character, 0) for character in text))
        ranks = {
            found.start(): rank
            for rank, pattern in enumerate(breaks)
            for found in re.compile(pattern).finditer(text, width // 3)
        }
        if not ranks:
            break
        _, _, end = max((-depths[at - 1], -ranks[at], at) for at in [at for at in ranks if at <= width] or [min(ranks)])
        yield text[:end]
        text = text[end:].lstrip()
    yield text
