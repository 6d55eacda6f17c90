"""An audit, and one claim, as text."""

from __future__ import annotations

from itertools import groupby

from proofs_check.cli.terminal import print_field, print_table
from proofs_check.results.outcomes import Audit, Formula, Outcome, Step
from proofs_check.results.verdicts import Verdict

_FEW = 40


def print_audit(audit: Audit) -> None:
    """Errata first; then failures, the main results with what they assume, and the rest by section."""
    if audit.errata:
        known = any(outcome.severity for outcome in audit.errata)
        print(f"ERRATA ({len(audit.errata)}), most serious first" if known else "REFUTED")
    for outcome in audit.errata:
        print(f"\n{outcome.id}: refuted{f' ({outcome.severity})' if outcome.severity else ''}. {outcome.title}")
        _print_erratum(outcome)
    listed_anyway = (Verdict.REFUTED,) if len(audit.outcomes) > _FEW else (Verdict.REFUTED, Verdict.UNDECIDED)
    if failures := [outcome for outcome in audit if not outcome.passed and outcome.verdict not in listed_anyway]:
        print("\nNOT AS RECORDED")
        for outcome in failures:
            print_field(outcome.id, f"{outcome.verdict}, recorded as {outcome.recorded}: {outcome.method}", room=24)
    if len(audit.outcomes) > _FEW:
        _print_overview(audit)
    else:
        for outcome in (outcome for outcome in audit if outcome.verdict != Verdict.REFUTED):
            print(f"\n{outcome.id}: {outcome.verdict}. {outcome.title}")
            print_field("method", outcome.method)
            print_field("note", " ".join(line for line in outcome.evidence if "limit was judged" in line))
            _print_beneath(outcome)
    counts = ", ".join(f"{count} {verdict}" for verdict, count in audit.counts.items())
    print(f"\n{len(audit.outcomes)} claim{'s' * (len(audit.outcomes) > 1)}: {counts}")


def print_claims(outcomes: list[Outcome], latex: bool) -> None:
    """A claim and its parts, with each step of their derivations shown once."""
    seen: list[Step] = []
    for place, outcome in enumerate(outcomes):
        print("\n" * 2 * bool(place), end="")
        _print_claim(outcome, latex, seen)


def _print_claim(outcome: Outcome, latex: bool, seen: list[Step]) -> None:
    def shown(formula: Formula | None) -> str:
        return "" if formula is None else formula.latex if latex else formula.text

    display = outcome.display
    print(f"{outcome.id}: {outcome.title} ({outcome.place})\n")
    chain = [shown(display.left), *map(shown, display.printed)]
    print_field("printed" if outcome.in_paper else "stated", " = ".join(filter(None, chain)) or outcome.statement)
    print_field("derived", shown(display.derived))
    print_field("assumes", outcome.assumptions)
    print_field("reading", outcome.reading)
    if steps := [step for step in display.steps if step not in seen]:
        print("\nDerivation")
    for step in steps:
        seen.append(step)
        print_field(f"{len(seen)}.", step.argument, room=4)
        print_field("", shown(step.equation), room=8)
    print(f"\nVerdict: {outcome.verdict}")
    print_field("method", outcome.method)
    for line in outcome.evidence:
        print_field("evidence", line)
    print_field("takes as known", outcome.appeals)
    _print_erratum(outcome)
    if outcome.severity:
        print_field("corrected", shown(display.corrected))
    for slip in outcome.slips:
        print_field("slip", slip)
    print_field("rests on", ", ".join(outcome.depends_on))
    _print_beneath(outcome)
    print_field("used by", ", ".join(outcome.used_by))


def _print_erratum(outcome: Outcome) -> None:
    print_field("counterexample", outcome.counterexample)
    print_field("correction", outcome.correction)
    print_field("consequence", outcome.consequence)


def _print_beneath(outcome: Outcome) -> None:
    print_field("assumed beneath", ", ".join(outcome.assumed_beneath))
    print_field("checked beneath", ", ".join(outcome.checked_beneath))


def _print_overview(audit: Audit) -> None:
    assumptions = [outcome for outcome in audit if outcome.verdict == Verdict.ASSUMED]
    number = {outcome.id: f"A{place}" for place, outcome in enumerate(assumptions, 1)}
    print("\nMAIN RESULTS")
    print_table(
        ("claim", "verdict", "assumptions beneath"),
        (
            (o.id, o.verdict, " ".join(number.get(id, id) for id in (*o.assumed_beneath, *o.checked_beneath)) or "none")
            for o in audit
            if o.is_main_result
        ),
    )
    print("\nASSUMED, each with the support of a simulation")
    for outcome in assumptions:
        print_field(number[outcome.id], f"{outcome.id}: {outcome.title}", indent=0, room=5)
    print("\nEVERY CLAIM (rbc-audit show ID gives the details)")
    for place, group in groupby(audit, lambda outcome: outcome.place):
        print(place)
        outcomes = list(group)
        for verdict in audit.counts:
            print_field(verdict, ", ".join(o.id for o in outcomes if o.verdict == verdict), room=12)
