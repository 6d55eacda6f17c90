"""The misprints that a program may have copied from the paper, as suspects for `numeric.compare`.

SymPy is loaded only when a row fails whose quantity a misprint reaches.
"""

from collections.abc import Collection, Iterable

from numeric.reference.grading import Suspect
from numeric.reference.points import Point

_MISTAKES = {
    "eq14": "(14) as printed has alpha1 where the second term of its denominator needs alpha2",
    "eq52": "(52) as printed has lam / (mu + lam) where it needs lam / (lam + theta)",
}
_REACH = {
    "eq14": {"upcross-lt", "busy-outdates-pmf", "busy-given-lt", "busy-lt", "modified-lt", "stage2-lt"},
    "eq52": {"modified-lt"},
}


def _suspect(*copied: str) -> Suspect:
    reached: Collection[str] = set.intersection(*(_REACH[id] for id in copied))

    def values(point: Point, digits: int) -> Iterable[str]:
        if point["quantity"] not in reached or "batch" in point or "reserve" in point:
            return ()
        from proofs_check.misprints.consequences import as_printed

        return as_printed(point, copied, digits)

    mistakes = ", and ".join(_MISTAKES[id] for id in copied)
    return Suspect(f"misprint-{'-and-'.join(copied)}", f"the values match the misprint: {mistakes}", values)


MISPRINTS = (_suspect("eq14"), _suspect("eq52"), _suspect("eq14", "eq52"))
