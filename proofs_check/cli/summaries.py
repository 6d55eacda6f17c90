"""An audit as text."""

from __future__ import annotations

from itertools import groupby

from proofs_check.auditing.outcomes import VERDICTS_IN_WORDS, Audit, Outcome
from proofs_check.cli.terminal import INDENT, print_field, print_table
from proofs_check.verdicts import NOTHING_CLAIMED, SERIOUS, Verdict

_FEW = 40
"""Up to so many claims get a paragraph each. More get an overview."""


def print_audit(audit: Audit) -> None:
    """Errata first; then failures, the main results with what they assume, and the rest by section."""
    few = len(audit.outcomes) <= _FEW
    _print_refutations(audit, few)
    listed_anyway = (Verdict.REFUTED, Verdict.UNDECIDED) if few else (Verdict.REFUTED,)
    _print_failures([outcome for outcome in audit if not outcome.passed and outcome.verdict not in listed_anyway])
    if few:
        for outcome in (outcome for outcome in audit if outcome.verdict != Verdict.REFUTED):
            print(f"\n{outcome.id}: {outcome.verdict_in_words}. {outcome.title}")
            _print_method(outcome)
            print_beneath(outcome)
    else:
        _print_main_results(audit)
        _print_every_claim(audit)
    print("", *audit.headline, sep="\n")


def print_erratum(outcome: Outcome) -> None:
    print_field("counterexample", outcome.refutation)
    print_field("correction", outcome.correction)
    print_field("consequence", outcome.consequence)


def print_beneath(outcome: Outcome) -> None:
    print_field("assumed beneath", ", ".join(outcome.assumed_beneath))
    print_field("checked beneath", ", ".join(outcome.checked_beneath))


def _print_method(outcome: Outcome) -> None:
    """With all the evidence of an undecided claim, because that is the reason."""
    print_field("method", outcome.method)
    for line in outcome.evidence:
        if outcome.verdict == Verdict.UNDECIDED or "limit was judged" in line:
            print_field("note", line)
    for condition in outcome.conditions:
        if condition.endswith(NOTHING_CLAIMED):
            print_field("note", condition)
    print_field("by definition", outcome.by_definition)


def _print_refutations(audit: Audit, few: bool) -> None:
    if errata := [outcome for outcome in audit.errata if outcome.severity]:
        print(f"ERRATA ({len(errata)}), most serious first")
        if few:
            _print_refuted(errata)
        else:
            _print_errata_by_kind(audit)
    if audit.new_refutations:
        print("\nREFUTED" if errata else "REFUTED")
        _print_refuted(audit.new_refutations)


def _print_failures(failures: list[Outcome]) -> None:
    if failures:
        print("\nNOT AS RECORDED")
    for outcome in failures:
        print(f"\n{outcome.id}: {outcome.verdict}, recorded as {outcome.recorded}. {outcome.title}")
        _print_method(outcome)


def _print_refuted(outcomes: list[Outcome]) -> None:
    for outcome in outcomes:
        print(f"\n{outcome.id}: refuted{f' ({outcome.severity})' if outcome.severity else ''}. {outcome.title}")
        print_field("in words", outcome.words)
        print_field("note", outcome.which_fails)
        print_erratum(outcome)


def _print_errata_by_kind(audit: Audit) -> None:
    for severity, outcomes in audit.serious_errata.items():
        print(f"\n== {SERIOUS[severity]} ({len(outcomes)}) ==")
        _print_refuted(outcomes)
    if minor := audit.minor_errata:
        print(f"\n== Minor: slips and roundings ({len(minor)}) ==\n")
        for outcome in minor:
            print_field(outcome.id, f"{outcome.title}. {outcome.correction}", room=18)


def _print_main_results(audit: Audit) -> None:
    assumptions = [outcome for outcome in audit if outcome.verdict == Verdict.ASSUMED and not outcome.parts]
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


def _print_every_claim(audit: Audit) -> None:
    print("\nEVERY CLAIM (rbc-audit show ID gives the details; one that is made of parts is counted by its parts)")
    room = max(map(len, VERDICTS_IN_WORDS)) + INDENT
    for place, group in groupby(audit, lambda outcome: outcome.place):
        print(place)
        outcomes = list(group)
        for words in VERDICTS_IN_WORDS:
            print_field(words, ", ".join(o.id for o in outcomes if o.verdict_in_words == words), room=room)
