"""The import paths that were released and have moved since, with their present places."""

_TYPESETTING = ("display", "lettering", "marks", "wrapping")
_WORKING = ("first_passage", "lemmas", "moves", "outline", "periods", "theorems")

MOVED: dict[str, str | tuple[str, ...]] = {
    "proofs_check.provers": (),
    "proofs_check.provers.evidence": "proofs_check.instances",
    "proofs_check.provers.order": "proofs_check.instances",
    "proofs_check.results": (),
    "proofs_check.results.outcomes": ("proofs_check.auditing.outcomes", "proofs_check.typesetting.typeset"),
    "proofs_check.results.verdicts": "proofs_check.verdicts",
    "proofs_check.showing": (),
    **{f"proofs_check.showing.{name}": f"proofs_check.typesetting.{name}" for name in _TYPESETTING},
    "proofs_check.showing.sources": "proofs_check.report.sources",
    "proofs_check.working": (),
    **{f"proofs_check.working.{name}": f"proofs_check.report.working.{name}" for name in _WORKING},
}
