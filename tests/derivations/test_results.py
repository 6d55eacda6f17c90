import ast
from pathlib import Path

import pytest
from mpmath import mp
from sympy import Float, lambdify

import derivations
from derivations import T, lam, mu, theta, x

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("name", derivations.NAMES)
def test_every_result_is_exact_and_can_be_typeset(name):
    formula = derivations.expression(name, k=1)
    assert not formula.atoms(Float)
    assert formula.free_symbols <= {lam, mu, theta, T, x, derivations.gamma}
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
