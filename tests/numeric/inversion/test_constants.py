"""Every function that `lambdify` renames for mpmath keeps all its digits, on both of `invert`'s routes."""

import pytest
import sympy
from mpmath import mp
from sympy import I, Rational, Symbol, sqrt
from sympy.codegen import cfunctions
from sympy.printing.pycode import MpmathPrinter
from sympy.utilities.lambdify import MPMATH_TRANSLATIONS

s, THIRD = Symbol("s"), Rational(1, 3)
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
