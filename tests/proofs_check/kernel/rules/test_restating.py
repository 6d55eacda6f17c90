"""Another form, or other coordinates, cannot change what is stated."""

import pytest
from sympy import Eq, Piecewise, S, Sum, Symbol, oo, sqrt, symbols

from derivations.symbols import lam, theta
from proofs_check.kernel.basis.failures import NoProofError
from proofs_check.kernel.basis.statements import Domain, Statement
from proofs_check.kernel.prover import Prover
from proofs_check.kernel.rules.restating import Coordinates, Via
from proofs_check.paper.notation import i_hat
from proofs_check.paper.subject import THEORY
from proofs_check.search.examples import SEARCH, n, proves, x, y

u, v = symbols("u v", positive=True)
real, count = Symbol("t", real=True), Symbol("N", integer=True, positive=True)
harmonic = Sum(1 / (n + 1), (n, 0, oo))
SQUARES = Coordinates(((x, u**2), (y, v**2)), ((u, sqrt(x)), (v, sqrt(y))))


def test_the_rules_prove_true_statements():
    assert proves(x**2 + y**2, ">=", 2 * x * y, Via((x - y) ** 2))
    assert proves(x + y, ">=", 2 * sqrt(x * y), SQUARES)


FALSE = {
    "a form that is not the difference": (x, ">", y, Via(x + y)),
    "a form that has not the sign": (x, ">", y, Via(x - y)),
    "a form that may be 0": (x**2 + y**2, ">", 2 * x * y, Via((x - y) ** 2)),
    "a form of the other sign": (x, "<", 0, Via(x)),
    "a form with a pole where it fails": (
        (x - y) ** 2,
        ">",
        0,
        Via((x**2 - y**2) ** 4 / ((x - y) ** 2 * (x + y) ** 4)),
    ),
    "a form with a hole where it fails": (n, ">", 0, Via(Piecewise((n, n > 0)))),
    "a form with no value": (x, "=", y, Via(S.NaN)),
    "a form that differs at one point": (Piecewise((-1, Eq(x, 7)), (x, True)), ">", 0, Via(x)),
    "a divergent series on both sides": (harmonic + x, ">", harmonic, Via(x)),
    "false in any coordinates": (x + y, ">", 2 * sqrt(x * y), SQUARES),
    "an inverse that does not lead back": (x, ">", 1, Coordinates(((x, u + 1),), ((u, x),))),
    "an inverse that is not positive": (x, ">", 1, Coordinates(((x, u + 1),), ((u, x - 1),))),
    "an inverse with a pole": ((x - 1) ** 2, ">", 0, Coordinates(((x, 1 + 1 / u),), ((u, 1 / (x - 1)),))),
    "one coordinate for two symbols": (x, "=", y, Coordinates(((x, u), (y, u)), ((u, x),))),
    "a form in an old symbol": (x, ">", y, Coordinates(((x, y + u),), ((u, x - y),))),
    "a coordinate that the statement has": (x, "=", y, Coordinates(((x, y),), ((y, x),))),
    "a symbol that may be negative": (real, ">", 0, Coordinates(((real, u),), ((u, real),))),
    "a whole coordinate": (x, ">=", 1, Coordinates(((x, count),), ((count, x),))),
    "no inverse": (x, "=", 1, Coordinates(((x, S.One),), ())),
}


@pytest.mark.parametrize("name", FALSE)
def test_a_false_statement_has_no_proof(name):
    assert not proves(*FALSE[name])


@pytest.mark.parametrize(
    ("statement", "rule"),
    [
        (Statement(x, "=", theta / lam), Coordinates(((x, 1 / i_hat - 1),), ((theta, x), (lam, S.One)))),
        (Statement(x, "=", y, Domain({x: y + 1})), Coordinates(((x, u),), ((u, x),))),
    ],
    ids=["coordinates that a name hides", "a symbol that the case replaces"],
)
def test_coordinates_are_tied_to_nothing_else(statement, rule):
    with pytest.raises(NoProofError):
        Prover(THEORY, SEARCH).prove(statement, rule)
