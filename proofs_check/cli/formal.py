"""The command that hands the main claims to Coq."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from proofs_check.cli.options import Json
from proofs_check.cli.terminal import print_json, print_table, progress


def formal(
    ids: Annotated[list[str] | None, Argument(metavar="[ID]...", help="Claims, such as eq14 or lemma1.")] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="DIR", help="Leave the Coq project in this folder.")
    ] = None,
    formula: Annotated[
        str | None, Option(metavar="F", help="Your right-hand side, in place of the printed one.")
    ] = None,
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
    from proofs_check.auditing.catalogue import CLAIMS
    from proofs_check.formal import THEOREMS, verify

    with progress("Coq files") as advance:
        result = verify(ids or (), formula=formula, case=case, folder=output, progress=advance)

    def verdict(id: str) -> str:
        corrected = formula is None and CLAIMS[id].corrected is not None
        return "REJECTED" if id in result.rejected else "accepted, as corrected" if corrected else "accepted"

    if json:
        print_json(result.as_json())
    else:
        rows = ((id, THEOREMS[id].name, verdict(id), title) for id, title in result.titles.items())
        print_table(("id", "theorem", "Coq", "title"), rows)
        print(f"\nCoq accepted {len(result.accepted)} of {len(result.titles)}.")
        if result.accepted:
            print("The axioms, all from its standard library:", *result.axioms, sep="\n  ")
    sys.stdout.flush()
    for reason in dict.fromkeys(result.rejected.values()):
        alike = [id for id, own in result.rejected.items() if own == reason]
        print(f"Coq rejected {', '.join(alike)}: {reason}", file=sys.stderr)
    if formula is not None and result.rejected:
        print("The proof does not fit your formula. `rbc-audit check --formula` says if it is false.", file=sys.stderr)
    if output:
        print(f"The project is in {output}; `make` there checks it with Coq alone.", file=sys.stderr)
    raise Exit(1 if result.rejected else 0)
