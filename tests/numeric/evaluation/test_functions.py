import random
from itertools import product

import pytest
import sympy
from flint import acb, arb, fmpq
from mpmath import mp
from sympy import I, Rational, S
from sympy.codegen import cfunctions
from sympy.utilities.lambdify import MPMATH_TRANSLATIONS

from numeric.arithmetic.precision import working
from numeric.evaluation.balls import as_complex
from numeric.evaluation.functions import FUNCTIONS, UnknownFunctionError, known, power

THIRD, HALF = Rational(1, 3), S.Half
REAL = [Rational(7, 3), THIRD, -THIRD, Rational(-7, 3)]
PLANE = [*REAL, 2 * I, -2 * I, I / 2, -I / 2, HALF + I, -2 - I / 2]  # On and off every cut.
Z = object()
CONSTANTS = "Pi Exp1 EulerGamma Catalan GoldenRatio ImaginaryUnit".split()  # noqa: SIM905
NOT_NUMBERS = ["NaN", "ComplexInfinity", "Infinity", "NegativeInfinity"]
REAL_ONLY = {"atan2", "Mod", "Min", "Max", "Heaviside", "erfinv", "erfcinv"}
ORDERED = [(2, Z), (THIRD, Z)]
SHAPES = {
    **dict.fromkeys(["besselj", "besseli", "bessely", "besselk", "hankel1", "hankel2"], ORDERED),
    **dict.fromkeys(["uppergamma", "lowergamma", "expint", "chebyshevt", "chebyshevu", "legendre"], ORDERED),
    **dict.fromkeys(["hermite", "laguerre", "polylog"], ORDERED),
    **dict.fromkeys(["jn", "yn", "polygamma"], ((0, Z), (2, Z))),
    **dict.fromkeys(["binomial", "RisingFactorial", "FallingFactorial"], ((Z, 3), (Z, -2), (Z, HALF), (5, Z))),
    **dict.fromkeys(["beta", "erf2", "atan2", "Mod", "Min", "Max", "KroneckerDelta"], ((Z, THIRD), (2, Z))),
    **dict.fromkeys(["betainc", "betainc_regularized"], ((HALF, Rational(5, 4), Rational(1, 5), Z),)),
    **dict.fromkeys(["gegenbauer", "assoc_laguerre", "assoc_legendre"], ((3, 1, Z), (HALF, THIRD, Z))),
    "Pow": [(Z, 3), (Z, -HALF), (Z, THIRD), (-2, Z)],
    "LambertW": [(Z,), (Z, -1), (Z, 1)],
    "harmonic": [(Z,), (Z, 2)],
    "zeta": [(Z,), (3, Z), (Rational(5, 2), Z)],
    "lerchphi": [(Z, -2, THIRD)],
    "elliptic_e": [(Z,), (Z, THIRD), (1, Z)],
    "elliptic_f": [(Z, THIRD), (1, Z)],
    "elliptic_pi": [(Rational(1, 5), Z), (Rational(1, 5), HALF, Z)],
    "hyper": [((HALF,), (THIRD,), Z), ((HALF, 1), (THIRD,), Z)],
    "jacobi": [(3, HALF, THIRD, Z)],
}
BY_MPMATH = {  # Where SymPy's evalf has no number to give, or a wrong one.
    "gegenbauer": mp.gegenbauer,
    "factorial2": mp.fac2,
    "fibonacci": mp.fib,
    "frac": mp.frac,
    "Sqrt": mp.sqrt,
    "RisingFactorial": mp.rf,
    "FallingFactorial": mp.ff,
    "chebyshevt": mp.chebyt,
    "chebyshevu": mp.chebyu,
    "assoc_legendre": mp.legenp,
    "assoc_laguerre": mp.laguerre,
    "laguerre": lambda n, z: mp.laguerre(n, 0, z),
    "erf2": lambda a, b: mp.erf(b) - mp.erf(a),
    "erfcinv": lambda x: mp.erfinv(1 - x),
    "lerchphi": lambda z, _, a: a**2 / (1 - z) + 2 * a * z / (1 - z) ** 2 + z * (1 + z) / (1 - z) ** 3,
}
NAMES = sorted(FUNCTIONS.keys() - {*CONSTANTS, *NOT_NUMBERS})


@pytest.fixture(autouse=True)
def _precision():
    with working(100), mp.workdps(25):
        yield


def ours(number):
    if isinstance(number, tuple):
        return tuple(map(ours, number))
    real, imag = (fmpq(part.p, part.q) for part in S(number).as_real_imag())
    return acb(real, imag) if imag else real


def expected(name, arguments):
    if name in BY_MPMATH:
        return BY_MPMATH[name](*(S(a)._to_mpmath(mp.prec) for a in arguments))
    function = getattr(sympy, name, None) or getattr(cfunctions, name)
    return mp.convert(sympy.N(function(*arguments).expand(func=name in ("jn", "yn")), 22)._to_mpmath(mp.prec))


def close(value, reference):
    return abs(acb(value) - acb(reference)) < 1e-18 * (1 + abs(acb(reference)))


def is_real(argument):
    return isinstance(argument, tuple) or S(argument).is_real


def calls(name, points):
    return [[point if a is Z else a for a in shape] for shape, point in product(SHAPES.get(name, [(Z,)]), points)]


EXACT = {
    1: "floor ceiling frac Abs sign Heaviside factorial gamma harmonic catalan sqrt exp log cos asin",
    2: "Pow binomial RisingFactorial FallingFactorial Min Max Mod KroneckerDelta",
}


@pytest.mark.parametrize("name", NAMES)
def test_each_function_agrees_with_sympy_on_and_off_its_cuts(name):
    points = [THIRD, HALF] if name in ("erfinv", "erfcinv") else REAL if name in REAL_ONLY else PLANE
    for arguments in calls(name, points[1:3] + points[-2:] if name == "elliptic_pi" else points):
        value, reference = FUNCTIONS[name](*map(ours, arguments)), expected(name, arguments)
        assert close(value, reference), arguments
        if arguments[-1] == THIRD and name not in ("elliptic_pi", "lerchphi") and all(map(is_real, arguments)):
            assert isinstance(value, acb) == (abs(mp.im(reference)) > 1e-20), arguments


@pytest.mark.parametrize("name", NAMES)
def test_a_wide_ball_holds_the_values_inside_it_and_is_analytic_only_without_a_jump(name):
    function, draw, spread = FUNCTIONS[name], random.Random(name), arb(0, 2**-12)
    for shape, point in product(SHAPES.get(name, [(Z,)]), REAL if name in REAL_ONLY else [S.Zero, *PLANE[:8]]):

        def at(z, call=function, shape=shape):
            return acb(call(*(z if a is Z else ours(a) for a in shape)))

        centre, direction = acb(ours(point)), acb(1, 0 if name in REAL_ONLY else 1)
        with working(40):
            whole = at(centre + acb(spread, spread * direction.imag))
            analytic = at(centre + acb(spread, spread), function.analytic).is_finite()
            step = direction * fmpq(draw.randrange(1, 100), 2**30)
            near = [at(centre + step), at(centre - step)]
        assert not whole.is_finite() or all(whole.overlaps(value) for value in near), (shape, point)
        assert not analytic or not abs(near[0] - near[1]) > 1e-3 * (1 + abs(near[0])), (shape, point)


def test_the_constants():
    assert all(close(FUNCTIONS[name](), getattr(S, name)._to_mpmath(90)) for name in CONSTANTS)
    assert not any(FUNCTIONS[name]().is_finite() for name in NOT_NUMBERS)


def test_every_name_that_lambdify_changes_is_in_the_table():
    aliases = {"E": "Exp1", "I": "ImaginaryUnit", "ln": "log", "oo": "Infinity"}
    assert {aliases.get(name, name) for name in MPMATH_TRANSLATIONS if "Matrix" not in name} <= FUNCTIONS.keys()


@pytest.mark.parametrize(("name", "arity"), [(name, n) for n, names in EXACT.items() for name in names.split()])
def test_rational_values_stay_exact_and_poles_have_no_value(name, arity):
    points = [*map(S, (-3, -1, 0, 1, 4)), Rational(9, 4), -HALF]
    for arguments in product(points, repeat=arity):
        if (name == "Mod" and not arguments[1]) or (name == "catalan" and arguments[0] < 0):
            continue
        value, reference = FUNCTIONS[name](*map(ours, arguments)), getattr(sympy, name)(*arguments)
        if reference.is_Rational and (arguments[-1].is_Integer or name in ("Pow", "sqrt", "floor", "Min")):
            assert isinstance(value, fmpq), arguments
        if reference.is_Rational:
            assert acb(value).overlaps(acb(ours(reference))), arguments
        elif reference is S.ComplexInfinity:
            assert not value.is_finite(), arguments


def test_a_value_too_long_to_keep_exact_is_a_ball():
    assert close(power(fmpq(3), fmpq(10**12)).log(), 10**12 * mp.log(3))
    assert close(known("factorial")(fmpq(10**12)).log(), mp.loggamma(10**12 + 1))


def test_what_only_mpmath_has_runs_at_the_working_precision_and_is_not_enclosed():
    function = known("meijerg")
    with mp.workdps(3):
        value = function(((), ()), ((fmpq(0),), ()), arb(1) / 3)
        assert mp.dps == 3
    assert abs(value - (arb(-1) / 3).exp()) < 1e-27
    assert not function.enclosed
    assert not function.analytic(*as_complex([[[], []], [[0], []], 1])).is_finite()


@pytest.mark.parametrize("name", ["f", "rand", "workdps"])
def test_an_unknown_function_is_named(name):
    with pytest.raises(UnknownFunctionError, match=name):
        known(name)
