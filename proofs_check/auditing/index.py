"""The ids and titles of the built-in claims, stored so that listing them loads no SymPy.

`python -m proofs_check.auditing.index` writes the file again, and a test keeps it current.
"""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from proofs_check.claims import Claim

_FILE = Path(__file__).with_name("index.tsv")


class Entry(NamedTuple):
    id: str
    place: str
    title: str


def entries(claims: Iterable[Claim]) -> list[Entry]:
    return [Entry(claim.id, claim.place, claim.title) for claim in claims]


def stored() -> list[Entry]:
    return [Entry(*line.split("\t")) for line in _FILE.read_text(encoding="utf-8").splitlines()]


if __name__ == "__main__":
    from numeric.files.atomic import replacing
    from proofs_check.auditing.catalogue import CLAIMS

    with replacing(_FILE) as file:
        file.write("".join("\t".join(entry) + "\n" for entry in entries(CLAIMS.values())).encode())
