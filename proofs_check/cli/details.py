"""One claim as text: its verdict, its statement, its working, and what it rests on."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from proofs_check.auditing.outcomes import Outcome
from proofs_check.cli.summaries import print_beneath, print_erratum
from proofs_check.cli.terminal import INDENT, LABEL_ROOM, print_field, text_width
from proofs_check.report.sources import line_of_claim, theorem_of
from proofs_check.report.working.moves import Chain, Move
from proofs_check.report.working.outline import conclusion, working
from proofs_check.typesetting.lettering import as_text, in_latex
from proofs_check.typesetting.typeset import END_MARK, MARK, RELATIONS, Formula
from proofs_check.typesetting.wrapping import wrapped
from proofs_check.verdicts import Origin

_VALUES, _EQUATIONS = INDENT + LABEL_ROOM, 10
"""The columns in which a field's text starts, and the equations of a numbered step."""

_NUMBER_ROOM, _HANGING_INDENT = 4, 4

_BREAKS = (r"(?<=;) ", r" [-+] | [<>]?= (?!\w+(?:[;)]| [&|]))| [<>] | \\left| \\sum|/|   ", r"(?<!\*)\*(?!\*)")
"""Between cases; or else between terms, but not inside the condition of a case; and only then between factors."""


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
        print(f"{outcome.id}: {outcome.verdict_in_words}{kind}. {outcome.title} ({outcome.place})")
        self._statement(outcome)
        print_erratum(outcome)
        for slip in outcome.slips:
            print_field("slip", slip)
        self._evidence(outcome)
        self._working(outcome)
        self._quantities(outcome)
        self._place(outcome)

    def _place(self, outcome: Outcome) -> None:
        print("\nIts place")
        print_field("rests on", ", ".join(outcome.depends_on))
        print_beneath(outcome)
        print_field("used by", ", ".join(outcome.used_by))
        line = "" if outcome.origin == Origin.USER else f":{line_of_claim(outcome.id, outcome.source)}"
        print_field("source", outcome.source + line)
        if theorem := theorem_of(outcome):
            covers = ", which covers the correction" if outcome.severity else ""
            print_field("Coq theorem", f"{theorem.name}{covers}; its argument is in {theorem.file}")
            print_field("", f"Coq was not run for this; `rbc-audit formal {outcome.id}` runs it.")

    def _statement(self, outcome: Outcome) -> None:
        shown = outcome.display
        if shown.left or shown.relations or outcome.statement or outcome.words or outcome.reading:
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
        for place, each in enumerate(shown.relations):
            _print_formula("" if place else outcome.label_of_relations, self._written(each))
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
        for label, lines in (("evidence", outcome.evidence), ("side conditions", outcome.conditions)):
            for place, line in enumerate(lines):
                print_field("" if place else label, line)
        print_field("takes as known", outcome.appeals)

    def _working(self, outcome: Outcome) -> None:
        for route in working(outcome):
            if route.regime and self.equal_rates not in (None, route.regime == "lam = mu"):
                continue
            regime = f" for {route.regime}" if route.regime else ""
            print(f"\nWorking{regime}")
            for number, move in enumerate(route.moves, 1):
                if move in self._moves:
                    print_field(f"{number}.", f"As {self._moves[move]}.", room=_NUMBER_ROOM)
                    continue
                self._moves[move] = f"step {number} of {outcome.id}{regime}"
                words = f"{move.words} [{move.proved_as}]" if move.proved_as else move.words
                print_field(f"{number}.", words, room=_NUMBER_ROOM)
                for line in (line for chain in move.chains for line in self._lines(chain)):
                    _print_formula("", line, column=_EQUATIONS)
            print_field("", conclusion(outcome), room=_NUMBER_ROOM)

    def _lines(self, chain: Chain) -> Iterator[str]:
        """One line if it is short, or else one for each member. The conditions stand beside the last."""
        written = in_latex if self.latex else as_text
        members = list(map(written, chain.members))
        if chain.provided:
            members[-1] += f",   {chain.conjunction} {', '.join(map(written, chain.provided))}"
        if len(line := " = ".join(members)) <= _room_from(_EQUATIONS):
            yield line
        else:
            yield from (members[0], *(f"  = {member}" for member in members[1:]))

    def _quantities(self, outcome: Outcome) -> None:
        """A working stands in for them, unless every step is asked for."""
        shown = outcome.display
        unseen = [step for step in shown.steps if step.name not in self._steps]
        if working(outcome) and not self.every_step:
            if unseen and not self._hinted:
                self._hinted = True
                print_field("", "--steps defines each name.", room=_NUMBER_ROOM)
            return
        steps = [step for step in unseen if self.every_step or step in shown.quantities]
        if steps == unseen and steps:
            print("\nThe quantities")
        elif steps:
            print("\nThe quantities that it names (--steps adds those beneath them)")
        for step in steps:
            self._steps.add(step.name)
            print_field(f"{len(self._steps)}.", step.argument, room=_NUMBER_ROOM)
            for when, equation in step.equation.cases or [("", step.equation)]:
                _print_formula("", _for(when) + self._written(equation), column=_EQUATIONS)

    def _written(self, formula: Formula) -> str:
        return formula.latex if self.latex else formula.text


def _for(when: str) -> str:
    if not when:
        return ""
    return "otherwise:  " if when == "otherwise" else f"for {when}:  "


def _room_from(column: int) -> int:
    return text_width() - column - _HANGING_INDENT


def _print_formula(label: str, text: str, column: int = _VALUES) -> None:
    """Wrapped with a hanging indent, and with carets beneath its marked parts."""
    inside = False
    for place, line in enumerate(wrapped(text, _room_from(column), _BREAKS)):
        margin = " " * (column + _HANGING_INDENT) if place else f"  {label}".ljust(column)
        carets = ""
        for character in line:
            if character in (MARK, END_MARK):
                inside = character == MARK
            else:
                carets += "^" if inside else " "
        print(margin + re.sub(f"[{MARK}{END_MARK}]", "", line))
        if carets.strip():
            print(" " * len(margin) + carets.rstrip())
