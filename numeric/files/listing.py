"""JSON that ends in a long list, written one item at a time."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from typing import Any, TextIO


def as_line(item: Any) -> str:
    return json.dumps(item, separators=(",", ":"))


def write_listing(file: TextIO, head: Mapping[str, Any], name: str, lines: Iterable[str]) -> None:
    """An object with the members of `head`, and then the list `name`, whose items come from `as_line`.

    >>> import sys
    >>> write_listing(sys.stdout, {"digits": 3}, "values", map(as_line, [{"k": 1}, {"k": 2}]))
    {
     "digits": 3,
     "values": [
    {"k":1},
    {"k":2}
    ]}
    """
    file.write(json.dumps({**head, name: []}, indent=1).removesuffix("]\n}"))
    for place, line in enumerate(lines):
        file.write(f",\n{line}" if place else f"\n{line}")
    file.write("\n]}\n")
