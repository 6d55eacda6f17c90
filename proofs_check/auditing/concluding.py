"""From the findings on single claims to their outcomes: a claim is only as sure as what lies beneath it."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace

from proofs_check.auditing.catalogue import foundations_first
from proofs_check.auditing.outcomes import Outcome
from proofs_check.claims import Claim
from proofs_check.kernel import judgement
from proofs_check.typesetting.typeset import Display
from proofs_check.verdicts import Finding, Verdict

_FROM_CLAIM = (
    *("id", "title", "place", "recorded", "statement", "in_paper", "assumptions", "reading", "slips", "parts"),
    *("words", "by_definition", "source", "relation"),
)


def concluded(
    chosen: Collection[str], claims: Mapping[str, Claim], examined: Mapping[str, tuple[Finding, Display]]
) -> tuple[Outcome, ...]:
    """The chosen claims' outcomes, in the order of `claims`. Any other claim keeps its recorded verdict."""
    uses = {id: finding.uses for id, (finding, _) in examined.items() if finding.uses}
    claims = {
        id: replace(claim, depends_on=(*claim.depends_on, *uses[id])) if id in uses else claim
        for id, claim in claims.items()
    }
    verdicts, findings, outcomes = {id: claim.recorded for id, claim in claims.items()}, dict[str, Finding](), {}
    for id in (id for id in foundations_first(chosen, claims) if id in chosen):
        claim, (own, shown) = claims[id], examined.get(id, (None, Display()))
        if claim.parts:
            appeals = (name for part in claim.parts for name in findings[part].appeals)
            gathered = judgement.of_parts({part: verdicts[part] for part in claim.parts}, own)
            own = replace(gathered, appeals=tuple(dict.fromkeys((*gathered.appeals, *appeals))))
        assert own
        lower = set(foundations_first(claim.rests_on, claims))
        beneath = {other: verdicts[other] for other in claims if other in lower}
        # A known erratum counts in its corrected form.
        errata = {other for other, verdict in beneath.items() if verdict == Verdict.REFUTED and claims[other].erratum}
        findings[id] = judgement.resting_on(own, {other: v for other, v in beneath.items() if other not in errata})
        verdicts[id] = findings[id].verdict
        outcomes[id] = _outcome(claim, findings[id], shown, claims, beneath)
    return tuple(outcomes[id] for id in claims if id in outcomes)


def _outcome(
    claim: Claim, finding: Finding, shown: Display, claims: Mapping[str, Claim], beneath: Mapping[str, Verdict]
) -> Outcome:
    erratum = claim.erratum if finding.verdict == Verdict.REFUTED else None
    found = finding.counterexample
    is_one_identity = claim.relation == "=" and not (claim.positive or claim.relations)
    needs_mending = found and not erratum and is_one_identity and "divergent" not in (found.printed, found.derived)
    true_side = (shown.corrected or shown.derived or shown.left) if needs_mending else None
    mended = f"The right-hand side is {true_side.text}" if true_side else None
    return Outcome(
        **{name: getattr(claim, name) for name in _FROM_CLAIM},
        **{name: getattr(finding, name) for name in ("verdict", "method", "evidence", "counterexample", "conditions")},
        appeals="; ".join(finding.appeals),
        cases=tuple(case.label for case in claim.cases),
        depends_on=claim.rests_on,
        used_by=tuple(id for id, other in claims.items() if claim.id in other.rests_on),
        assumed_beneath=tuple(id for id, verdict in beneath.items() if verdict == Verdict.ASSUMED),
        checked_beneath=tuple(id for id, verdict in beneath.items() if verdict == Verdict.CHECKED),
        correction=erratum.correction if erratum else mended,
        consequence=erratum.consequence if erratum else None,
        unharmed=erratum.unharmed if erratum else (),
        severity=erratum.severity if erratum else None,
        display=shown,
    )
