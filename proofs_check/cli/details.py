"""One claim as text: its verdict, its statement, its working, and what it rests on."""

from __future__ import annotations

import re
import shutil
from collections.abc import Iterator
from dataclasses import dataclass, field

from derivations.calculus.typesetting import as_latex
from proofs_check.auditing.outcomes import Outcome
from proofs_check.cli.summaries import print_beneath, print_erratum
from proofs_check.cli.terminal import print_field
from proofs_check.report.sources import line_of_claim, theorem_of
from proofs_check.report.working.moves import Chain, Move
from proofs_check.report.working.outline import conclusion, working
from proofs_check.typesetting.lettering import as_text
from proofs_check.typesetting.typeset import END_MARK, MARK, RELATIONS, Formula, Step
from proofs_check.typesetting.wrapping import wrapped
from proofs_check.verdicts import Origin

_VALUES = 18
"""The column in which a field's text starts."""

_BREAKS = (r" [-+=] | \\left| \\sum|/|   ", r"(?<!\*)\*(?!\*)")
"""Between factors only as a last resort."""


@dataclass
class Details:
    """Prints a claim and then its parts. What they share is printed once."""

    latex: bool = False
    every_step: bool = False
    equal_rates: bool | None = None
    """The regime whose working is wanted, if not both."""
    _moves: dict[Move, str] = field(default_factory=dict)
    _steps: set[str] = field(default_factory=set)
    _hinted: bool = False

    def print(self, outcome: Outcome) -> None:
        kind = f" ({outcome.severity})" if outcome.severity else ""
        print(f"{outcome.id}: {outcome.verdict}{kind}. {outcome.title} ({outcome.place})")
        self._statement(outcome)
        print_erratum(outcome)
        for slip in outcome.slips:
            print_field("slip", slip)
        self._evidence(outcome)
        self._working(outcome)
        self._quantities(outcome)
        print("\nIts place")
        print_field("rests on", ", ".join(outcome.depends_on))
        print_beneath(outcome)
        print_field("used by", ", ".join(outcome.used_by))
        line = "" if outcome.origin == Origin.USER else f":{line_of_claim(outcome.id, outcome.source)}"
        print_field("source", outcome.source + line)
        if theorem := theorem_of(outcome):
            covers = ", which covers the correction" * bool(outcome.severity)
            print_field("Coq theorem", f"{theorem.name}{covers}; its argument is in {theorem.file}")
            print_field("", f"Coq was not run for this; `rbc-audit formal {outcome.id}` runs it.")

    def _statement(self, outcome: Outcome) -> None:
        shown = outcome.display
        if shown.left or outcome.statement or not outcome.parts:
            print()
        relation = RELATIONS[outcome.relation] if self.latex else outcome.relation
        if shown.left:
            left = self._written(shown.left) or shown.left.latex
            wrong, *corrected = shown.marked or shown.printed[-1:]
            self._equation(outcome.label, left, relation, [*shown.printed[:-1], wrong])
            if corrected:
                self._equation("corrected", left, relation, corrected)
            elif shown.derived and not working(outcome):
                self._equation("derived", left, "=", [shown.derived])
        else:
            print_field(outcome.label, outcome.statement)
        print_field("in words", outcome.words)
        print_field("reading", outcome.reading)
        print_field("assumes", outcome.assumptions)
        if any(outcome.cases):
            print_field("cases", "; ".join(f"{number}: {case}" for number, case in enumerate(outcome.cases, 1)))

    def _equation(self, label: str, left: str, relation: str, members: list[Formula]) -> None:
        if len(members) == 1 and not members[0].cases:
            _print_formula(label, f"{left} {relation} {self._written(members[0])}")
            return
        _print_formula(label, left)
        for member in members:
            for when, value in member.cases or [("", member)]:
                _print_formula("", f"{_for(when)}{relation} {self._written(value)}")

    def _evidence(self, outcome: Outcome) -> None:
        print("\nEvidence")
        print_field("method", outcome.method)
        print_field("by definition", outcome.by_definition)
        if outcome.evidence_is_for_correction:
            print("\nEvidence for the correction")
        for place, line in enumerate(outcome.evidence):
            print_field("" if place else "evidence", line)
        print_field("side conditions", "; ".join(outcome.conditions))
        print_field("takes as known", outcome.appeals)

    def _working(self, outcome: Outcome) -> None:
        for route in working(outcome):
            if route.regime and self.equal_rates not in (None, route.regime == "lam = mu"):
                continue
            regime = f" for {route.regime}" * bool(route.regime)
            print(f"\nWorking{regime}")
            for number, move in enumerate(route.moves, 1):
                if move in self._moves:
                    print_field(f"{number}.", f"As {self._moves[move]}.", room=4)
                    continue
                self._moves[move] = f"step {number} of {outcome.id}{regime}"
                print_field(f"{number}.", move.words + f" [{move.proved_as}]" * bool(move.proved_as), room=4)
                for line in (line for chain in move.chains for line in self._lines(chain)):
                    _print_formula("", line, column=10)
            print_field("", conclusion(outcome), room=4)

    def _lines(self, chain: Chain) -> Iterator[str]:
        """One line if it is short, or else one for each member. The conditions stand beside the last."""
        written = as_latex if self.latex else as_text
        members = list(map(written, chain.members))
        beside = f",   {chain.conjunction} {', '.join(map(written, chain.provided))}"
        members[-1] += beside * bool(chain.provided)
        if len(line := " = ".join(members)) <= _width() - 14:
            yield line
        else:
            yield from (members[0], *(f"  = {member}" for member in members[1:]))

    def _quantities(self, outcome: Outcome) -> None:
        shown = outcome.display
        steps: tuple[Step, ...] = shown.steps if self.every_step else () if working(outcome) else shown.quantities
        unseen = [step for step in shown.steps if step.name not in self._steps]
        if unseen and working(outcome) and not self.every_step and not self._hinted:
            self._hinted = True
            print_field("", "--steps defines each name.", room=4)
        if steps := tuple(step for step in steps if step in unseen):
            print("\nThe quantities" + " that it names (--steps adds those beneath them)" * (len(steps) < len(unseen)))
        for step in steps:
            self._steps.add(step.name)
            print_field(f"{len(self._steps)}.", step.argument, room=4)
            for when, equation in step.equation.cases or [("", step.equation)]:
                _print_formula("", _for(when) + self._written(equation), column=10)

    def _written(self, formula: Formula) -> str:
        return formula.latex if self.latex else formula.text


def _for(when: str) -> str:
    return f"{when}:  " if when == "otherwise" else f"for {when}:  " if when else ""


def _width() -> int:
    return max(70, min(shutil.get_terminal_size((110, 0)).columns, 120))


def _print_formula(label: str, text: str, column: int = _VALUES) -> None:
    """Wrapped with a hanging indent, and with carets beneath its marked parts."""
    inside = False
    for place, line in enumerate(wrapped(text, _width() - column - 4, _BREAKS)):
        margin = " " * (column + 4) if place else f"  {label}".ljust(column)
        carets = ""
        for character in line:
            if character in (MARK, END_MARK):
                inside = character == MARK
            else:
                carets += "^" if inside else " "
        print(margin + re.sub(f"[{MARK}{END_MARK}]", "", line))
        if carets.strip():
            print(" " * len(margin) + carets.rstrip())
