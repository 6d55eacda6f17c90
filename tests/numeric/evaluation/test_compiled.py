import pytest
import sympy
from flint import acb, arb
from sympy import I, Rational, S

from numeric.arithmetic.precision import working
from numeric.evaluation.compiled import compiled
from numeric.evaluation.namespaces import BALLS


def test_compiled_code_takes_its_functions_and_constants_from_the_table():
    x = sympy.Symbol("x")
    formula = sympy.LambertW(1) * sympy.Ei(x) + sympy.pi * I / 3 + 2 ** (4 * x) + sympy.sqrt(2) * x ** Rational(2, 3)
    with working(100):
        (value,) = compiled([x], [formula], BALLS)(arb(-0.5))
        true = acb(formula.subs(x, -S.Half)._to_mpmath(90))
        assert abs(value - true) < 1e-18 * (1 + abs(true))


@pytest.mark.parametrize("text", ["f(x)", "meijerg([[],[]],[[0],[]],x)", "Sum(x/k,(k,1,3))", "0.1*x"])
def test_compiled_code_has_no_fallback(text):
    with pytest.raises(NotImplementedError):
        compiled([sympy.Symbol("x")], [S(text)], BALLS)
