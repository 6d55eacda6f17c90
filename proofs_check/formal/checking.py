"""Run Coq on a project. A theorem is accepted only if it is in a file that compiled, with no axiom but Coq's own."""

from __future__ import annotations

import re
import shutil
import subprocess
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from numeric.errors import InputError
from proofs_check.auditing.catalogue import CLAIMS, find
from proofs_check.formal.project import OPTIONS, Project, theorems_file
from proofs_check.formal.statements import with_formula
from proofs_check.formal.theorems import MODEL, THEOREMS, Theorem, chosen, without_theorem
from proofs_check.formal.typed import as_typed
from proofs_check.paper.formulas import read

INSTALL = (
    "sudo apt-get install coq libcoq-coquelicot (without Debian's packages: opam install coq.8.16.1 coq-coquelicot)"
)

STANDARD_AXIOMS = frozenset(
    {
        "ClassicalDedekindReals.sig_forall_dec",
        "ClassicalDedekindReals.sig_not_dec",
        "Classical_Prop.classic",
        "FunctionalExtensionality.functional_extensionality_dep",
    }
)
"""Those of Coq's standard library on which its real numbers, and Coquelicot, rest."""

SECONDS = 120
"""For one step of a proof. Ours take about one; a user's formula could take any number."""

_LONGEST_REASON = 200

Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class Verification:
    """What one run of Coq found."""

    titles: Mapping[str, str]
    """The claims that were put to it, by id."""
    rejected: Mapping[str, str]
    """Coq's reason, by id. A rejected statement is not thereby false."""
    axioms: tuple[str, ...]
    """What `Print Assumptions` lists for the theorems that compiled."""

    @property
    def accepted(self) -> tuple[str, ...]:
        return tuple(id for id in self.titles if id not in self.rejected)

    def as_json(self) -> dict[str, Any]:
        claims = [{"id": id, "theorem": THEOREMS[id].name, "accepted": id in self.accepted} for id in self.titles]
        return {"claims": claims, "axioms": list(self.axioms)}


class _Refusal(Exception):
    """Coq did not compile a file."""

    def __init__(self, file: str, done: subprocess.CompletedProcess[str]) -> None:
        before, found, error = done.stderr.rpartition("Error:")
        lines = re.findall(r'^File "[^"]*", line (\d+)', before, re.MULTILINE)
        self.line = int(lines[-1]) if lines else None
        self.reason = (
            " ".join(error.split())[:_LONGEST_REASON] if found else f"coqc ended with status {done.returncode}."
        )
        place = f"{file}, line {self.line}" if self.line else file
        super().__init__(f"{place}: {self.reason}")


class Coq:
    """The compiler, at work in a scratch folder. It keeps what it has compiled there for as long as that is current."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._compiled: list[tuple[str, str]] = []

    def compile(self, name: str, text: str) -> str:
        """What Coq prints as it accepts the file."""
        (self._folder / name).write_text(text, encoding="utf-8")
        command = [shutil.which("coqc") or "coqc", *OPTIONS, "-set", f"Default Timeout={SECONDS}", name]
        done = subprocess.run(command, cwd=self._folder, capture_output=True, encoding="utf-8", errors="replace")
        if done.returncode != 0:
            raise _Refusal(name, done)
        return done.stdout

    def check(self, project: Project, progress: Progress | None = None) -> Verification:
        *beneath, _ = project.files.items()
        try:
            for place, file in enumerate(beneath):
                if self._compiled[place : place + 1] != [file]:
                    del self._compiled[place:]
                    self.compile(*file)
                    self._compiled.append(file)
                if progress:
                    progress(place + 1, len(project.files))
            reasons, axioms = self._sift(project.theorems)
        except _Refusal as refusal:
            reasons, axioms = dict.fromkeys(project.theorems, str(refusal)), ()
        if foreign := ", ".join(sorted(set(axioms) - STANDARD_AXIOMS)):
            reasons = dict.fromkeys(project.theorems, f"The proofs assume {foreign}.") | reasons
        if progress:
            progress(len(project.files), len(project.files))
        given = {claim.id: claim.title for claim in project.claims}
        titles = {id: given[id] for id in THEOREMS if id in given}
        return Verification(titles, {id: reasons[THEOREMS[id]] for id in titles if THEOREMS[id] in reasons}, axioms)

    def _sift(self, theorems: list[Theorem]) -> tuple[dict[Theorem, str], tuple[str, ...]]:
        """Coq stops at the first error. So take out the theorem that has it, and go again, until the rest compile."""
        reasons: dict[Theorem, str] = {}
        while True:
            text = theorems_file(left := [theorem for theorem in theorems if theorem not in reasons])
            try:
                return reasons, _axioms(self.compile("Theorems.v", text))
            except _Refusal as refusal:
                failed = next((theorem for theorem in left if refusal.line in _lines_of(theorem, text)), MODEL)
                if failed == MODEL:  # Without it, no other statement is known to have its meaning.
                    raise
                reasons[failed] = refusal.reason
            for theorem in left:  # Parts come first.
                if part := next((part for part in theorem.parts if part in reasons), None):
                    reasons[theorem] = f"Its part {part.name} is rejected."


def _lines_of(theorem: Theorem, text: str) -> range:
    first = 1 + text.count("\n", 0, text.index(theorem.text))
    return range(first, first + theorem.text.count("\n") + 1)


def _axioms(printed: str) -> tuple[str, ...]:
    """Each entry of `Print Assumptions` starts a line. Any other output is kept too, and so is not taken for safe."""
    entries = (line for line in printed.splitlines() if line[:1].strip() and line != "Axioms:")
    found = sorted(line.split()[0] for line in entries)
    return tuple(found or ["what Coq did not list"])


def missing() -> str | None:
    """What has to be installed before Coq can be run, if anything."""
    if not shutil.which("coqc"):
        return f"Coq is not installed; to install it: {INSTALL}"
    with TemporaryDirectory() as scratch:
        try:
            Coq(Path(scratch)).compile("Probe.v", "From Coquelicot Require Coquelicot.\n")
        except _Refusal:
            return f"Coq cannot load the Coquelicot library; to install it: {INSTALL}"
    return None


def verify(
    ids: Iterable[str] = (),
    *,
    formula: str | None = None,
    case: int = 1,
    folder: str | PathLike[str] | None = None,
    progress: Progress | None = None,
) -> Verification:
    """Have Coq check the theorems of the named claims; with no names, all of them.

    `formula` replaces the printed right-hand side of the one named claim, in its `case`-th case.
    The project is left in `folder`, even if there is no Coq here to check it.
    """
    project = _project([ids] if isinstance(ids, str) else list(ids), formula, case)
    if folder is not None:
        project.write(Path(folder))
    if lack := missing():
        raise InputError(lack if folder is None else f"the project is in {folder}, unchecked. {lack}")
    with TemporaryDirectory() as scratch:
        return Coq(Path(scratch)).check(project, progress)


def _project(ids: list[str], formula: str | None, case: int) -> Project:
    if formula is None:
        if case != 1:
            raise InputError("case chooses which part of a formula to replace, so it needs a formula")
        return Project(CLAIMS[id] for id in chosen(ids))
    if len(ids) != 1:
        raise InputError("a formula is put to Coq for exactly one claim, such as eq24")
    if (claim := find(ids[0], CLAIMS)).id not in THEOREMS:
        raise without_theorem(claim.id)
    return Project([with_formula(claim, as_typed(read(formula)), case)])
