"""Which claims have a theorem. coq/Theorems.v is the list: a theorem there belongs to the claim of the same name."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from numeric.errors import InputError
from proofs_check.auditing.catalogue import CLAIMS, find

SOURCES = Path(__file__).with_name("coq")


@dataclass(frozen=True)
class Theorem:
    name: str
    """Its name in Coq. It says `<name>_statement`, which is generated."""
    module: str
    """The file with its argument."""
    text: str
    """The theorem with its last step, from that file's results to the generated statement."""
    parts: tuple[Theorem, ...] = ()
    """The theorems that it is the conjunction of, if it is one."""

    @property
    def file(self) -> str:
        return f"proofs_check/formal/coq/{self.module}.v"


def coq_name(id: str) -> str:
    return re.sub(r"\W", "_", id)


def written() -> Iterator[Theorem]:
    """The theorems of Theorems.v, each with the file that is imported above it."""
    _, *sections = re.split(r"From RBC Require Import (\w+)\.", (SOURCES / "Theorems.v").read_text(encoding="utf-8"))
    for module, section in zip(sections[::2], sections[1::2], strict=True):
        for found in re.finditer(r"^Theorem (\w+) : \1_statement\..*?\bQed\.", section, re.MULTILINE | re.DOTALL):
            yield Theorem(found[1], module, found[0])


_WRITTEN = {theorem.name: theorem for theorem in written()}


def _theorem(id: str) -> Theorem | None:
    """A claim that is made of parts has their conjunction, if each of them has a theorem."""
    name = coq_name(id)
    if not CLAIMS[id].parts:
        return _WRITTEN.get(name)
    parts = tuple(filter(None, map(_theorem, CLAIMS[id].parts)))
    if len(parts) < len(CLAIMS[id].parts):
        return None
    together = "".join(f"conj {part.name} (" for part in parts[:-1]) + parts[-1].name + ")" * (len(parts) - 1)
    return Theorem(name, parts[0].module, f"Theorem {name} : {name}_statement.\nProof. exact ({together}). Qed.", parts)


MODEL = _WRITTEN["model"]
"""That nothing in Model.v rests on a junk value. Every project has it."""

THEOREMS = {id: theorem for id in CLAIMS if (theorem := _theorem(id))}
"""The theorem of each claim that has one, in the paper's order."""


def chosen(ids: Iterable[str]) -> list[str]:
    """The claims with a theorem among these, their parts, and the dotted claims beneath them; by default, all."""

    def beneath(id: str) -> set[str]:
        lower = [*CLAIMS[id].parts, *(other for other in CLAIMS if other.startswith(f"{id}."))]
        return ({id} & THEOREMS.keys()).union(*map(beneath, lower))

    found: set[str] = set()
    for id in (find(id, CLAIMS).id for id in ids):
        if not beneath(id):
            raise without_theorem(id)
        found |= beneath(id)
    return [id for id in THEOREMS if id in found or not found]


def without_theorem(id: str) -> InputError:
    return InputError(f"{id} has no Coq theorem; `rbc-audit formal` with no id runs all those that have one")
