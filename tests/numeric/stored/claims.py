"""Two claims that the paper does not make. Audit them with: rbc-audit check --claims my_claims.py"""

from sympy import exp

from derivations import T, expression, lam, mu
from proofs_check import Claim

CLAIMS = [
    Claim(
        id="busy-share",
        title="A busy period lasts 1 / l_1 - 1 idle periods on average",
        printed=(lam * exp((lam - mu) * T) - mu) / (lam - mu) - 1,
        derived=lam * expression("busy-mean"),
        depends_on=("moments.busy-mean",),
    ),
    Claim(
        id="a-guess",
        title="The residual busy period is half a busy period on average",
        printed=expression("busy-mean") / 2,
        derived=expression("residual-mean"),
    ),
]
