"""The one table of known functions, by the names of SymPy's classes, with SymPy's arguments and branches.

>>> from flint import fmpq
>>> known("binomial")(fmpq(1, 2), fmpq(3))
1/16
>>> known("besselk").enclosed, known("meijerg").enclosed
(True, False)
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import Any

from flint import acb, arb, fmpq

from numeric.evaluation import rationals
from numeric.evaluation.balls import NO_VALUE, Function, Value, everywhere, nowhere, off_negative_axis, whole_number
from numeric.evaluation.estimated import from_mpmath_library
from numeric.evaluation.rationals import only_at

__all__ = ["FUNCTIONS", "Function", "UnknownFunctionError", "Value", "known", "power"]

_I = acb(0, 1)
_ZERO_AT_ZERO, _ONE_AT_ZERO, _ZERO_AT_ONE = only_at(0, 0), only_at(0, 1), only_at(1, 0)


class UnknownFunctionError(NotImplementedError):
    """Neither the table nor mpmath has a function of this name."""


def known(name: str) -> Function:
    """The table's function; failing that mpmath's, which is not `enclosed`."""
    if found := FUNCTIONS.get(name) or from_mpmath_library(name):
        return found
    raise UnknownFunctionError(f"{name} cannot be evaluated in ball arithmetic")


def power(base: Value, exponent: Value) -> Value:
    """The principal power: `FUNCTIONS["Pow"]`, with short cuts for whole powers and square roots of a ball."""
    if type(exponent) is fmpq and exponent.q <= 2 and type(base) in (arb, acb):
        return (base if exponent.q == 1 else FUNCTIONS["sqrt"](base)) ** exponent.p
    if type(exponent) is type(base) is fmpq and (exact := rationals.power(base, exponent)) is not None:
        return exact
    return FUNCTIONS["Pow"](base, exponent)


# Where the cuts lie.


def _below_one(z: acb) -> bool:
    return off_negative_axis(1 - z)


def _above_one(z: acb) -> bool:
    return off_negative_axis(z - 1)


def _between_ones(z: acb) -> bool:
    return off_negative_axis(1 - z) and off_negative_axis(1 + z)


def _between_is(z: acb) -> bool:
    return _between_ones(_I * z)


def _last_off_axis(*arguments: acb) -> bool:
    return off_negative_axis(arguments[-1])


def _whole_or_off_axis(order: acb, z: acb) -> bool:
    return whole_number(order) is not None or off_negative_axis(z)


def _is_count(n: acb, *_: acb) -> bool:
    return whole_number(n) is not None and bool(n.real >= 0)


def _off_lambert_cut(z: acb, branch: acb | None = None) -> bool:
    return off_negative_axis(z + acb(-1).exp() if branch is None or branch.is_zero() else z)


def _off_hypergeometric_cut(top: list[acb], bottom: list[acb], z: acb) -> bool:
    surplus = len(top) - len(bottom)
    return surplus < 1 or off_negative_axis(1 - z if surplus == 1 else -z)


# Ways to make an entry.


def _method(name: str, exact: rationals.Rule | None = None, off_cuts: Callable[..., bool] = everywhere) -> Function:
    """A function of one argument that Arb has under this name."""
    return Function(getattr(acb, name), off_cuts, exact, getattr(arb, name, None))


def _of_last(name: str, off_cuts: Callable[..., bool]) -> Function:
    """SymPy's f(a, b, z) is Arb's z.f(a, b)."""
    return Function(lambda *arguments: getattr(arguments[-1], name)(*arguments[:-1]), off_cuts)


def _of_reciprocal(
    inner: Function, exact: rationals.Rule | None = None, at_zero: Callable[[], acb] = lambda: NO_VALUE
) -> Function:
    return Function(
        lambda z: at_zero() if z.is_zero() else inner.on_complex(1 / z),
        lambda z: not z.contains(0) and inner.off_cuts(1 / z),
        exact,
    )


def _constant(value: Callable[[], Any]) -> Function:
    return Function(lambda: acb(value()))


def _real_only(function: Callable[..., arb], exact: rationals.Rule | None) -> Function:
    def on_complex(*arguments: acb) -> Value:
        real = all(z.imag.is_zero() and z.is_finite() for z in arguments)
        return function(*(z.real for z in arguments)) if real else NO_VALUE

    return Function(on_complex, nowhere, exact)


def _by_parts(function: Callable[[arb], arb], exact: rationals.Rule) -> Function:
    return Function(lambda z: acb(function(z.real), function(z.imag)), nowhere, exact)


# Those that take more than a line.


def _binomial(top: acb, bottom: acb) -> acb:
    if whole_number(bottom) is None:
        return (top + 1).gamma() * (bottom + 1).rgamma() * (top - bottom + 1).rgamma()
    return acb(0) if bottom.real < 0 else (top - bottom + 1).rising(bottom) * (bottom + 1).rgamma()


def _beta(a: acb, b: acb) -> acb:
    return a.gamma() * b.gamma() * (a + b).rgamma()


def _incomplete_beta(a: acb, b: acb, start: acb, end: acb) -> acb:
    return end.beta_lower(a, b) - start.beta_lower(a, b)


def _off_beta_cuts(_a: acb, _b: acb, *ends: acb) -> bool:
    return all(z.is_zero() or (off_negative_axis(z) and _below_one(z)) for z in ends)


def _double_factorial(z: acb) -> acb:
    return 2 ** (z / 2) * (acb.pi() / 2) ** ((z.cos_pi() - 1) / 4) * (z / 2 + 1).gamma()


def _fibonacci(z: acb) -> acb:
    growth = ((1 + acb(5).sqrt()) / 2) ** z
    return (growth - z.cos_pi() / growth) / acb(5).sqrt()


def _harmonic(z: acb, order: acb | None = None) -> acb:
    if order is None or order == 1:
        return (z + 1).digamma() + arb.const_euler()
    return order.zeta() - order.zeta(z + 1)


def _off_zeta_cuts(order: acb, shift: acb | None = None) -> bool:
    return shift is None or _whole_or_off_axis(order, shift)


def _heaviside(x: arb, at_zero: arb | None = None) -> arb:
    step = (1 + x.sgn()) / 2
    if at_zero is None or x != 0:
        return step
    return at_zero if x.is_zero() else step.union(at_zero)


def _lambert(z: acb, branch: acb | None = None) -> acb:
    index = 0 if branch is None else whole_number(branch)
    return NO_VALUE if index is None else z.lambertw(index)


def _spherical(name: str) -> Function:
    return Function(
        lambda n, z: (acb.pi() / 2).sqrt() / z.sqrt() * getattr(z, name)(n + fmpq(1, 2)),
        _last_off_axis,
    )


_ASIN, _ACOS = _method("asin", _ZERO_AT_ZERO, _between_ones), _method("acos", _ZERO_AT_ONE, _between_ones)
_ATAN, _ATANH = _method("atan", _ZERO_AT_ZERO, _between_is), _method("atanh", _ZERO_AT_ZERO, _between_ones)
_ASINH, _ACOSH = _method("asinh", _ZERO_AT_ZERO, _between_is), _method("acosh", _ZERO_AT_ONE, _above_one)

FUNCTIONS: dict[str, Function] = {
    # Constants, which take no argument.
    "Pi": _constant(arb.pi),
    "Exp1": _constant(arb.const_e),
    "EulerGamma": _constant(arb.const_euler),
    "Catalan": _constant(arb.const_catalan),
    "GoldenRatio": _constant(lambda: (1 + arb(5).sqrt()) / 2),
    "ImaginaryUnit": _constant(lambda: _I),
    **dict.fromkeys(("NaN", "ComplexInfinity", "Infinity", "NegativeInfinity"), _constant(lambda: NO_VALUE)),
    # Powers and logarithms.
    "Pow": Function(pow, lambda base, exponent: _whole_or_off_axis(exponent, base), rationals.power, pow),
    **dict.fromkeys(("sqrt", "Sqrt"), _method("sqrt", lambda x: rationals.power(x, fmpq(1, 2)), off_negative_axis)),
    "exp": _method("exp", _ONE_AT_ZERO),
    "expm1": _method("expm1", _ZERO_AT_ZERO),
    "log": _method("log", _ZERO_AT_ONE, off_negative_axis),
    "log1p": _method("log1p", _ZERO_AT_ZERO, lambda z: off_negative_axis(1 + z)),
    "log2": Function(lambda z: z.log() / arb.const_log2(), off_negative_axis, _ZERO_AT_ONE),
    "log10": Function(lambda z: z.log() / arb.const_log10(), off_negative_axis, _ZERO_AT_ONE),
    "LambertW": Function(_lambert, _off_lambert_cut, lambda x, branch=0: None if x or branch else x),
    # Trigonometric and hyperbolic functions.
    **{name: _method(name, _ZERO_AT_ZERO) for name in ("sin", "tan", "sinh", "tanh")},
    **{name: _method(name, _ONE_AT_ZERO) for name in ("cos", "sec", "cosh", "sech", "sinc")},
    **{name: _method(name) for name in ("cot", "csc", "coth", "csch")},
    "asin": _ASIN,
    "acos": _ACOS,
    "atan": _ATAN,
    "asinh": _ASINH,
    "acosh": _ACOSH,
    "atanh": _ATANH,
    "acsc": _of_reciprocal(_ASIN),
    "asec": _of_reciprocal(_ACOS, _ZERO_AT_ONE),
    "acot": _of_reciprocal(_ATAN, at_zero=lambda: acb.pi() / 2),
    "acsch": _of_reciprocal(_ASINH),
    "asech": _of_reciprocal(_ACOSH, _ZERO_AT_ONE),
    "acoth": _of_reciprocal(_ATANH, at_zero=lambda: _I * acb.pi() / 2),
    "atan2": _real_only(lambda y, x: arb.atan2(y, x) if y != 0 or x != 0 else arb("nan"), None),
    # Parts, steps and extremes, which are nowhere analytic as functions of a complex number.
    "Abs": Function(abs, nowhere, abs),
    "re": Function(lambda z: z.real, nowhere, lambda x: x),
    "im": Function(lambda z: z.imag, nowhere, lambda x: 0 * x),
    "arg": Function(lambda z: NO_VALUE if z.contains(0) else z.arg(), nowhere, lambda x: 0 * x if x > 0 else None),
    "conjugate": Function(acb.conjugate, nowhere, lambda x: x),
    "sign": Function(acb.sgn, nowhere, rationals.sign),
    "floor": _by_parts(arb.floor, lambda x: fmpq(x.floor())),
    "ceiling": _by_parts(arb.ceil, lambda x: fmpq(x.ceil())),
    "frac": _by_parts(lambda x: x - x.floor(), lambda x: x - x.floor()),
    "Mod": _real_only(lambda x, y: x - y * (x / y).floor(), lambda x, y: x - y * (x / y).floor() if y else None),
    "Min": _real_only(lambda *values: reduce(arb.min, values), lambda *values: min(values)),
    "Max": _real_only(lambda *values: reduce(arb.max, values), lambda *values: max(values)),
    "Heaviside": _real_only(_heaviside, rationals.heaviside),
    "KroneckerDelta": Function(
        lambda a, b: acb(1 if a == b else 0 if a != b else arb(0).union(1)), nowhere, lambda a, b: fmpq(int(a == b))
    ),
    # The gamma function and its family.
    "gamma": _method("gamma", lambda x: rationals.factorial(x - 1)),
    "factorial": Function(lambda z: (z + 1).gamma(), on_rationals=rationals.factorial),
    "factorial2": Function(_double_factorial, on_rationals=rationals.double_factorial),
    "binomial": Function(_binomial, on_rationals=rationals.binomial),
    "RisingFactorial": Function(acb.rising, on_rationals=rationals.rising),
    "FallingFactorial": Function(
        lambda z, n: (z - n + 1).rising(n), on_rationals=lambda x, n: rationals.rising(x - n + 1, n)
    ),
    "beta": Function(_beta, on_rationals=rationals.beta),
    "catalan": Function(lambda z: _binomial(2 * z, z) / (z + 1), on_rationals=rationals.catalan),
    "fibonacci": Function(_fibonacci, on_rationals=rationals.fibonacci),
    "loggamma": _method("lgamma", lambda x: fmpq(0) if x in (1, 2) else None, off_negative_axis),
    "digamma": _method("digamma"),
    "trigamma": Function(lambda z: z.polygamma(1)),
    "polygamma": Function(lambda n, z: z.polygamma(n) if _is_count(n) else NO_VALUE, _is_count),
    "harmonic": Function(_harmonic, lambda z, m=None: m is None or _off_zeta_cuts(m, z + 1), rationals.harmonic),
    "uppergamma": _of_last("gamma_upper", lambda a, z: _is_count(a - 1) or off_negative_axis(z)),
    "lowergamma": _of_last("gamma_lower", _whole_or_off_axis),
    "betainc": Function(_incomplete_beta, _off_beta_cuts),
    "betainc_regularized": Function(lambda a, b, *ends: _incomplete_beta(a, b, *ends) / _beta(a, b), _off_beta_cuts),
    # Error functions and exponential integrals.
    "erf": _method("erf", _ZERO_AT_ZERO),
    "erfc": _method("erfc", _ONE_AT_ZERO),
    "erfi": _method("erfi", _ZERO_AT_ZERO),
    "erf2": Function(lambda start, end: end.erf() - start.erf()),
    "erfinv": _real_only(arb.erfinv, _ZERO_AT_ZERO),
    "erfcinv": _real_only(arb.erfcinv, _ZERO_AT_ONE),
    "fresnels": _method("fresnel_s", _ZERO_AT_ZERO),
    "fresnelc": _method("fresnel_c", _ZERO_AT_ZERO),
    "expint": _of_last("expint", _last_off_axis),
    "Ei": _method("ei", None, off_negative_axis),
    "Si": _method("si", _ZERO_AT_ZERO),
    "Shi": _method("shi", _ZERO_AT_ZERO),
    "Ci": _method("ci", None, off_negative_axis),
    "Chi": _method("chi", None, off_negative_axis),
    "li": _method("li", _ZERO_AT_ZERO, _above_one),
    "Li": Function(lambda z: z.li(offset=True), _above_one),
    # Bessel functions.
    "besselj": _of_last("bessel_j", _whole_or_off_axis),
    "besseli": _of_last("bessel_i", _whole_or_off_axis),
    "bessely": _of_last("bessel_y", _last_off_axis),
    "besselk": _of_last("bessel_k", _last_off_axis),
    "hankel1": Function(lambda n, z: z.bessel_j(n) + _I * z.bessel_y(n), _last_off_axis),
    "hankel2": Function(lambda n, z: z.bessel_j(n) - _I * z.bessel_y(n), _last_off_axis),
    "jn": _spherical("bessel_j"),
    "yn": _spherical("bessel_y"),
    "airyai": _method("airy_ai"),
    "airybi": _method("airy_bi"),
    "airyaiprime": Function(lambda z: z.airy_ai(1)),
    "airybiprime": Function(lambda z: z.airy_bi(1)),
    # Zeta functions, elliptic integrals and hypergeometric functions.
    "zeta": Function(acb.zeta, _off_zeta_cuts),
    "dirichlet_eta": _method("dirichlet_eta"),
    "polylog": _of_last("polylog", lambda _, z: _below_one(z)),
    "lerchphi": Function(acb.lerch_phi, lambda z, s, a: _below_one(z) and _off_zeta_cuts(s, a)),
    "elliptic_k": _method("elliptic_k", None, _below_one),
    "elliptic_e": Function(
        lambda z, m=None: z.elliptic_e() if m is None else acb.elliptic_e_inc(z, m),
        lambda z, m=None: m is None and _below_one(z),
    ),
    "elliptic_f": Function(acb.elliptic_f, nowhere),
    "elliptic_pi": Function(
        lambda n, z, m=None: acb.elliptic_pi(n, z) if m is None else acb.elliptic_pi_inc(n, z, m),
        lambda n, z, m=None: m is None and _below_one(n) and _below_one(z),
    ),
    "hyper": _of_last("hypgeom", _off_hypergeometric_cut),
    # Orthogonal polynomials, whose degree need not be whole.
    "chebyshevt": _of_last("chebyshev_t", _is_count),
    "chebyshevu": _of_last("chebyshev_u", _is_count),
    "legendre": _of_last("legendre_p", _is_count),
    "assoc_legendre": _of_last("legendre_p", lambda _n, _m, z: _between_ones(z)),
    "gegenbauer": _of_last("gegenbauer_c", _is_count),
    "jacobi": _of_last("jacobi_p", _is_count),
    "hermite": _of_last("hermite_h", everywhere),
    "laguerre": _of_last("laguerre_l", everywhere),
    "assoc_laguerre": _of_last("laguerre_l", everywhere),
}
