"""The Coq project for a choice of claims: the proofs that it needs, three generated files, and how to build it."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from graphlib import TopologicalSorter
from itertools import product
from pathlib import Path

from sympy import Basic, S, Tuple

from numeric.errors import InputError
from numeric.files.atomic import replacing
from proofs_check.claims import Claim
from proofs_check.formal.gallina import Writer, sort
from proofs_check.formal.statements import IN_COQ, PARAMETERS, Part, parts_of
from proofs_check.formal.theorems import MODEL, SOURCES, THEOREMS, Theorem, coq_name
from proofs_check.typesetting.wrapping import wrapped

OPTIONS = ("-Q", ".", "RBC", "-w", "-ambiguous-paths")
"""The warning is Coquelicot's own, and would come once for each file."""

_OURS = "# Written by rbc-audit formal."
_WIDTH, _HANGING_INDENT = 116, 4
_ROOM_FOR_NEEDS = 96
"""What is left of a line after its indent and `(* where *)`."""
_BREAKS = (r" /\\ ", r" -> ", r" (?:=|<>|<=|<) ", r" [-+] ", r" / ", r" \* ", r"(?<=\)) \(")

_README = """\
Proofs in Coq of statements from the paper "Allocation Policies in Blood Transfusion".

`make` checks them. It needs Coq and the Coquelicot library, and nothing else.
The last thing that it prints is the list of axioms on which the theorems rest.

Two files have to be read:

  Model.v       the generator, the weights and the recursion. Is this the paper's model?
  Statements.v  what each theorem says. Are these the paper's formulas?

The theorem freshest, if it is here, has its definitions in Policies.v, which has to be read too.

Theorems.v proves each statement, and Ranges.v shows that its hypotheses can be met.
The other files hold the arguments. Coq checks them, so they need no trust.
"""


class Project:
    def __init__(self, claims: Iterable[Claim]) -> None:
        """Each claim must have a theorem, and come with its parts."""
        self.claims = sorted(claims, key=lambda claim: _depth(THEOREMS[claim.id]))
        self.theorems = [MODEL, *(THEOREMS[claim.id] for claim in self.claims)]
        self.files = {f"{module}.v": _source(module) for module in _needed(self.theorems)}
        """The text of each Coq file, in an order in which they compile."""
        self.files["Statements.v"] = _statements_file(self.claims)
        self.files["Ranges.v"] = _ranges_file(self.claims)
        self.files["Theorems.v"] = theorems_file(self.theorems)

    def write(self, folder: Path) -> None:
        """Sources only, so that whoever builds them checks every proof afresh."""
        check_folder(folder)
        folder.mkdir(parents=True, exist_ok=True)
        listing = [_OURS, " ".join(OPTIONS[:3]), *(f"-arg {option}" for option in OPTIONS[3:]), *self.files]
        recipe = [_OURS, ".PHONY: all", "all:", *(f"\tcoqc {' '.join(OPTIONS)} {name}" for name in self.files)]
        build = {"_CoqProject": "\n".join(listing) + "\n", "Makefile": "\n".join(recipe) + "\n", "README": _README}
        for name, text in (build | self.files).items():
            with replacing(folder / name) as file:
                file.write(text.encode())


def check_folder(folder: Path) -> None:
    """A project has files with common names, such as Makefile, so it goes only where it can replace nothing else."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"cannot write the project to {folder}: it is not a folder")
    listing = folder / "_CoqProject"
    ours = listing.is_file() and listing.read_bytes().startswith(_OURS.encode())
    if folder.is_dir() and any(folder.iterdir()) and not ours:
        raise InputError(f"cannot write the project to {folder}: it holds other files; name a new or empty folder")


def _depth(theorem: Theorem) -> int:
    return max((1 + _depth(part) for part in theorem.parts), default=0)


@cache
def _source(module: str) -> str:
    return (SOURCES / f"{module}.v").read_text(encoding="utf-8")


def _needed(theorems: Iterable[Theorem]) -> list[str]:
    """Their files and all that those import, each after its imports."""
    imports: dict[str, list[str]] = {}
    pending = [theorem.module for theorem in theorems]
    while pending:
        if (module := pending.pop()) not in imports:
            imports[module] = " ".join(re.findall(r"^From RBC Require \w+ (.*)\.$", _source(module), re.M)).split()
            pending += imports[module]
    return list(TopologicalSorter(imports).static_order())


def _statements_file(claims: Iterable[Claim]) -> str:
    start = (
        "(** What is proved, generated from the formulas that the audit judges. Compare them with the paper.\n\n"
        "    What follows (* where *) is proved, not assumed: no denominator is 0, no index is negative, and each\n"
        "    series and integral exists. [sum n f] has the n terms from f 0 to f (n - 1). *)\n\n"
        "From RBC Require Import Model.\n\n"
        "(** No definition of Model.v rests on a value that Coq makes up. *)\n"
        "Definition model_statement : Prop := forall P : parameters, admissible P -> well_defined."
    )
    return "\n\n".join([start, *map(statement, claims)]) + "\n"


def statement(claim: Claim) -> str:
    """The Coq definition of what the claim's theorem says."""
    title = re.sub(r'["*]', "", claim.title)  # Either could end the comment in the wrong place.
    note = " The correction holds, and the printed formula does not." if claim.corrected is not None else ""
    heading = f"(** {claim.id}. {title}.{note} *)\nDefinition {coq_name(claim.id)}_statement : Prop :="
    if claim.parts:
        return heading + "\n" + _lines(r" /\ ".join(f"{coq_name(part)}_statement" for part in claim.parts), 2) + "."
    if claim.id in IN_COQ:
        return f"From RBC Require Import Policies.\n\n{heading}\n{IN_COQ[claim.id]}."
    parts = parts_of(claim)
    if any(part.uses_the_model for part in parts):
        heading += " forall P : parameters, admissible P ->"
    return heading + "\n" + " /\\\n".join(map(_quantified, parts)) + "."


def _quantified(part: Part) -> str:
    letters = " ".join(f"({letter} : {sort(letter)})" for letter in part.letters)
    given = [f"forall {letters},"] if letters else []
    given += [f"{Writer().relation(limit)} ->" for limit in part.ranges]
    together = r" /\ ".join(part.needs)
    needs = [together] if 0 < len(together) < _ROOM_FOR_NEEDS else part.needs
    lines = [*part.conclusions, *(f"(* where *) {need}" for need in needs)]
    body = " /\\\n".join(_lines(line, 4 if given else 2) for line in lines)
    return f"  ({' '.join(given)}\n{body})" if given else body


def _lines(text: str, indent: int) -> str:
    hanging = indent + _HANGING_INDENT
    return " " * indent + ("\n" + " " * hanging).join(wrapped(text, _WIDTH - hanging, _BREAKS))


def _ranges_file(claims: Iterable[Claim]) -> str:
    """No theorem is vacuous: for each set of hypotheses, values that meet it."""
    users: dict[tuple[Basic, ...], list[str]] = {(): ["every theorem"]}
    for claim in (claim for claim in claims if not claim.parts):
        for part in (part for part in parts_of(claim) if part.ranges):
            users.setdefault(part.ranges, []).append(coq_name(claim.id))
    start = (
        "(** The hypotheses of each theorem can be met. *)\n\n"
        "Require Import Lra Lia.\nFrom RBC Require Import Model.\n\n"
        "Ltac met := repeat split; simpl; first [lia | lra]."
    )
    examples = (
        f"(** {', '.join(dict.fromkeys(names))} *)\nExample met_{number} : {_example(ranges)}"
        for number, (ranges, names) in enumerate(users.items(), 1)
    )
    return "\n\n".join([start, *examples]) + "\n"


def _example(ranges: tuple[Basic, ...]) -> str:
    letters = sorted(Tuple(*ranges).free_symbols - set(PARAMETERS), key=str)
    point = next(point for point in _small_points(letters) if all(limit.xreplace(point) == S.true for limit in ranges))
    binders = "".join(f" ({letter} : {sort(letter)})" for letter in letters)
    conditions = "".join(rf" /\ {Writer().relation(limit)}" for limit in ranges)
    fields = "; ".join(f"{name} := {point[name]}" for name in PARAMETERS)
    values = "".join(f", {point[letter]}%{sort(letter)}" for letter in letters)
    claim = f"exists (P : parameters){binders}, admissible P{conditions}."
    return f"{claim}\nProof. exists {{| {fields} |}}{values}. met. Qed."


def _small_points(letters: Sequence[Basic]) -> Iterator[dict[Basic, Basic]]:
    choices = dict.fromkeys(letters, range(10)) | dict.fromkeys(PARAMETERS, range(1, 3))
    for values in product(*choices.values()):
        yield dict(zip(choices, map(S, values), strict=True))


def theorems_file(theorems: Sequence[Theorem]) -> str:
    start = "(** Each statement of Statements.v, from the results of the other files. *)"
    modules = " ".join(dict.fromkeys(theorem.module for theorem in theorems))
    names = f"Definition everything := ({', '.join(theorem.name for theorem in theorems)})."
    end = textwrap.fill(names, _WIDTH, subsequent_indent="  ") + "\nPrint Assumptions everything.\n"
    imports = f"From RBC Require Import Statements {modules}."
    return "\n\n".join([start, imports, *(theorem.text for theorem in theorems), end])
