"""The options that several commands share. Numbers arrive as text, so that they are read exactly."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

Supply = Annotated[str | None, Option(metavar="RATE", help="The rate of donations, lambda.")]
Demand = Annotated[str | None, Option(metavar="RATE", help="The rate of demands, mu.")]
ShelfLife = Annotated[str | None, Option(metavar="TIME", help="The shelf-life left on arrival, gamma.")]
Threshold = Annotated[str | None, Option(metavar="TIME", help="The threshold T: a time, lifo or fifo.")]
Reserve = Annotated[
    str | None,
    Option(metavar="TIME", help="Keep back the units younger than this, R, until nothing older is on the shelf."),
]
InitialAge = Annotated[str, Option(metavar="TIME", help="The age on arrival; the paper's tables mostly use 2.")]
Batch = Annotated[
    str | None,
    Option(metavar="LAW", help="Units in an order: geometric:2.5, or sizes and chances such as 1:0.3,2:0.6,4:0.1."),
]
MaxLoss = Annotated[str | None, Option(metavar="P", help="Find the best policy whose loss is at most this.")]
Digits = Annotated[int, Option(metavar="N", help="Significant digits.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Risk = Annotated[
    str | None, Option(metavar="CURVE", help="A CSV file of age and risk, or an illustration: linear or ramp.")
]
Output = Annotated[Path, Option("--output", "-o", metavar="FILE", help="The file to write.")]
TimeLimit = Annotated[str, Option(metavar="SECONDS", help="The time limit on each claim.")]
Ids = Annotated[list[str] | None, Argument(metavar="[ID]...", help="Claims, such as eq14 or lemma1.")]
OwnFormula = Annotated[str | None, Option(metavar="F", help="Your right-hand side, in place of the printed one.")]
Formal = Annotated[bool, Option("--formal", help="Run Coq for the report, and mark the claims that it accepts.")]
ClaimsFile = Annotated[
    Path | None, Option("--claims", metavar="FILE", help="A Python file of your own claims; it is run.")
]
