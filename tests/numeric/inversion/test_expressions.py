"""Reading a transform: SymPy's view of a constant, or of a letter, must not change it."""

import warnings

import pytest
import sympy
from mpmath import mp
from sympy import Derivative, E, I, Integral, Rational, Sum, acosh, atanh, cosh, exp, log, sinh, sqrt, tanh
from sympy.abc import k, s
from sympy.codegen import cfunctions
from sympy.printing.pycode import MpmathPrinter
from sympy.utilities.lambdify import MPMATH_TRANSLATIONS

from numeric import InputWarning, invert

STEP = Rational(1, 10**6)
ROOT = (-1) ** Rational(1, 3)
SMALL, LAG = acosh(1 + STEP), atanh(1 - STEP / 10)
THIRD = Rational(1, 3)
X = (THIRD,)
CALLS = {  # SymPy's name: the arguments, and mpmath's function of them.
    "Abs": ((sympy.cos(2) + I,), abs),
    "ceiling": ((sympy.exp(5),), mp.ceil),
    "conjugate": ((sympy.LambertW(1),), mp.conj),
    "Min": ((sympy.LambertW(1), 1), min),
    "Max": ((sympy.LambertW(1), 0), max),
    "Sqrt": (X, mp.sqrt),
    "ln": (X, mp.log),
    "LambertW": ((1,), mp.lambertw),
    "elliptic_k": (X, mp.ellipk),
    "elliptic_e": (X, mp.ellipe),
    "elliptic_f": ((1, THIRD), mp.ellipf),
    "elliptic_pi": ((THIRD / 2, THIRD), mp.ellippi),
    "chebyshevt": ((THIRD, THIRD), mp.chebyt),
    "chebyshevu": ((THIRD, THIRD), mp.chebyu),
    "assoc_legendre": ((THIRD, 1, THIRD), mp.legenp),
    "dirichlet_eta": (X, mp.altzeta),
    "Ei": (X, mp.ei),
    "Si": (X, mp.si),
    "Ci": (X, mp.ci),
    "Shi": (X, mp.shi),
    "Chi": (X, mp.chi),
    "RisingFactorial": ((THIRD, THIRD), mp.rf),
    "FallingFactorial": ((THIRD, THIRD), mp.ff),
    "betainc_regularized": ((THIRD, 2, 0, THIRD), lambda *a: mp.betainc(*a, regularized=True)),
    "uppergamma": ((THIRD, 2), mp.gammainc),
    "lowergamma": ((THIRD, 2), lambda a, x: mp.gammainc(a, 0, x)),
    "log1p": (X, mp.log1p),
    "log2": (X, lambda x: mp.log(x, 2)),
    "log10": (X, mp.log10),
}
CONSTANTS = {"E": mp.e, "pi": mp.pi, "EulerGamma": mp.euler, "Catalan": mp.catalan, "GoldenRatio": mp.phi}


def small():
    return mp.acosh(1 + mp.mpf(10) ** -6)


CERTIFIED = {
    "a small pole": (1 / (s + SMALL), "1000", lambda t: mp.exp(-small() * t)),
    "before a delay": (exp(-LAG * s) / s, "1", lambda t: 0),
    "after it": (exp(-LAG * s) / s**2, "9", lambda t: t - mp.atanh(1 - mp.mpf(10) ** -7)),
    "a loop of small delays": (1 / (s * (1 - exp(-SMALL * s))), "0.01", lambda t: mp.ceil(t / small())),
    "a constant that a sum makes": (
        Sum(1 / (s + acosh(1 + k * STEP)), (k, 0, 1)),
        "1000",
        lambda t: 1 + mp.exp(-small() * t),
    ),
    "one that a power makes": ((1 + STEP**2) ** -s / s, "1e-13", lambda t: 0),
    "one that a series makes": (acosh(1 + STEP + exp(-s)) / s, "0.5", lambda t: small()),
    "a delay next to the time": (exp(-(log(1 + STEP**2) + STEP**4) * s) / s, "1e-12", lambda t: 0),
    "two delays that are one": (
        exp(-sinh(1) * s) / (s + 1) + exp(-(E - 1 / E) / 2 * s) / s,
        "3",
        lambda t: 1 + mp.exp(mp.sinh(1) - t),
    ),
    "two that cancel": ((exp(-tanh(1) * s) - exp(-sinh(1) / cosh(1) * s)) / s**2, "3", lambda t: 0),
    "a jump at a delay that is the time": (exp((sinh(1) ** 2 - cosh(1) ** 2) * s) / (s + 1), "1", lambda t: 1),
    "a cube root of -1": (
        1 / ((s + ROOT) * (s + 1 - ROOT)),
        "1",
        lambda t: mp.exp(-t / 2) * mp.sin(mp.sqrt(0.75) * t) / mp.sqrt(0.75),
    ),
    "a complex square": (1 / ((s + (1 + I) ** 2) * (s - 2 * I)), "1", lambda t: mp.sin(2 * t) / 2),
    "a bound letter": (Integral(exp(-s), (s, 0, 1)) / (s + 1), "0.5", lambda t: -mp.expm1(-1) * mp.exp(-t)),
    "a bound letter in a derivative": (
        Derivative(Integral(exp(-s), (s, 0, 1)) / s, s),
        "2",
        lambda t: t * mp.expm1(-1),
    ),
}


@pytest.mark.parametrize("name", CERTIFIED)
def test_constants_keep_their_values(name, check):
    assert check(*CERTIFIED[name]).certified


def test_they_do_so_on_a_line_too(check):
    check(1 / sqrt(s**2 + SMALL), "100", lambda t: mp.j0(mp.sqrt(small()) * t))


def test_a_float_that_sympy_rounded_is_named_once_for_all_times():
    with pytest.warns(InputWarning, match="0.0010000000000000002") as caught:
        invert((0.1 / (s + 0.1)) ** 3, [10, 20])
    assert [warning.filename for warning in caught] == [__file__]


def test_a_typed_float_is_taken_in_silence(check):
    with warnings.catch_warnings(action="error"):
        check(0.1 / (s + 0.1), "10", lambda t: mp.exp(-1) / 10)


def test_no_renamed_function_is_left_out():
    renamed = {name for name, theirs in MpmathPrinter()._kf.items() if name != theirs.removeprefix("mpmath.")}
    renamed |= {name for name in MPMATH_TRANSLATIONS if "Matrix" not in name} - {"I", "oo"}
    assert renamed <= {*CALLS, *CONSTANTS}


@pytest.mark.parametrize("name", [*CALLS, *CONSTANTS])
def test_a_renamed_function_keeps_its_digits(name, check):
    if name in CONSTANTS:
        constant, value = getattr(sympy, name), CONSTANTS[name]
    else:
        arguments, function = CALLS[name]
        with sympy.evaluate(False):
            constant = (getattr(sympy, name, None) or getattr(cfunctions, name))(*arguments)
        with mp.workdps(60):
            value = function(*(mp.convert(sympy.N(argument, 60)._to_mpmath(mp.prec)) for argument in arguments))
    assert check(1 / (s + constant), 1, lambda t: mp.exp(-value * t), 30).certified
    check(constant / sqrt(s), 1, lambda t: value / mp.sqrt(mp.pi * t), 30)
