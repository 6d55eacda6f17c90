import ast
from pathlib import Path

import pytest
from mpmath import mp
from sympy import Float, Rational, lambdify

import derivations
from derivations import T, lam, mu, theta, x

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("name", derivations.NAMES)
def test_every_result_is_exact_and_can_be_typeset(name):
    formula = derivations.expression(name, k=1)
    assert not formula.atoms(Float)
    assert formula.free_symbols <= {lam, mu, theta, T, x, derivations.gamma, derivations.R}
    assert "Dummy" not in derivations.latex(name, k=1)


@pytest.mark.parametrize("balanced", [False, True])
@pytest.mark.parametrize(("name", "above"), [("hit-zero-lt", 0), ("upcross-lt", 1)])
def test_first_passage_solves_the_generator_by_quadrature(name, above, balanced):
    rate = 3 if balanced else 2
    f = lambdify(x, derivations.expression(name, balanced=balanced).subs({lam: 3, mu: rate, theta: 1, T: 2}), "mpmath")
    with mp.workdps(40):
        jump = mp.quad(lambda y: f(1 + y) * 3 * mp.exp(-3 * y), [0, 1]) + above * mp.exp(-3)
        assert abs(-mp.diff(f, 1) + rate * (jump - f(1)) - f(1)) < 1e-30
        assert abs(f(0) - (1 - above)) < 1e-30


@pytest.mark.parametrize("supply", [2, 2.5])
def test_values_select_the_form_that_holds_at_them(supply):
    """A busy period ends for sure, and its mean is minus its transform's slope at 0."""
    values = {"lam": supply, "mu": "2", "T": 1}
    assert abs(derivations.expression("busy-lt", theta=0, **values).evalf(30) - 1) < 1e-25
    slope = derivations.expression("busy-lt", **values).diff(theta).subs(theta, Rational(1, 10**20))
    assert abs((derivations.expression("busy-mean", **values) + slope).evalf(10, maxn=500)) < 1e-15
    assert derivations.expression("busy-mean", mu=lam) == derivations.expression("busy-mean", balanced=True) == T
    assert derivations.expression("fifo-outdate", balanced=True, mu=2, gamma=1) == Rational(1, 3)


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(ValueError, match="stage2-lt"):
        derivations.expression("stage-two")


@pytest.mark.parametrize(
    ("package", "forbidden"),
    [("derivations", {"numeric", "proofs_check", "flint", "mpmath"}), ("numeric", {"proofs_check"})],
)
def test_imports_run_one_way(package, forbidden):
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
                assert not {name.split(".")[0] for name in names} & forbidden, path
