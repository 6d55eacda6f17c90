"""The command that hands the main claims to Coq."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from proofs_check.cli.options import Ids, Json, OwnFormula
from proofs_check.cli.terminal import print_json, print_table, progress

if TYPE_CHECKING:
    from proofs_check.formal import Verification


def formal(
    ids: Ids = None,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="DIR", help="Leave the Coq project in this folder.")
    ] = None,
    formula: OwnFormula = None,
    case: Annotated[int, Option(metavar="N", help="Which case of a formula by cases --formula replaces.")] = 1,
    json: Json = False,
) -> None:
    """Have Coq check the main results, or the named claims.

    It needs Coq and Coquelicot. The exit status is 1 if Coq rejects anything.

    \b
    Examples:
      rbc-audit formal lemma1 -o proofs
      rbc-audit formal eq24 --formula "lam/(lam+theta)"
    """
    from proofs_check.formal import verify

    with progress("Coq files") as advance:
        result = verify(ids or (), formula=formula, case=case, folder=output, progress=advance)
    if json:
        print_json(result.as_json())
    else:
        _print_verification(result, is_own_formula=formula is not None)
    sys.stdout.flush()
    for reason in dict.fromkeys(result.rejected.values()):
        alike = [id for id, own in result.rejected.items() if own == reason]
        print(f"Coq rejected {', '.join(alike)}: {reason}", file=sys.stderr)
    if formula is not None and result.rejected:
        advice = "`rbc-audit check --formula` says if it is false, or has no value somewhere."
        print(f"The proof does not fit your formula. {advice}", file=sys.stderr)
    if output:
        print(f"The project is in {output}; `make` there checks it with Coq alone.", file=sys.stderr)
    raise Exit(1 if result.rejected else 0)


def _print_verification(result: "Verification", is_own_formula: bool) -> None:
    from proofs_check.auditing.catalogue import CLAIMS
    from proofs_check.formal import THEOREMS

    def verdict(id: str) -> str:
        if id in result.rejected:
            return "REJECTED"
        return "accepted" if is_own_formula or CLAIMS[id].corrected is None else "accepted, as corrected"

    rows = ((id, THEOREMS[id].name, verdict(id), title) for id, title in result.titles.items())
    print_table(("id", "theorem", "Coq", "title"), rows)
    print(f"\nCoq accepted {len(result.accepted)} of {len(result.titles)}.")
    if result.accepted:
        print("The axioms, all from its standard library:", *result.axioms, sep="\n  ")
