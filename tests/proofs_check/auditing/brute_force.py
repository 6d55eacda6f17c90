"""The truth of a statement at a point, from `fractions` and mpmath alone.

It shares no code with the prover or its evaluator.
"""

import operator
import runpy
from contextlib import suppress
from fractions import Fraction
from functools import cache, reduce
from itertools import product
from pathlib import Path
from random import Random

import mpmath
import sympy as sp
from sympy import (
    Abs,
    Derivative,
    Integral,
    Limit,
    Max,
    Min,
    Piecewise,
    Product,
    S,
    Sum,
    binomial,
    factorial,
    floor,
    gamma,
    log,
    oo,
)

mp = mpmath.mp.clone()
mp.dps = 40
_MODEL = runpy.run_path(str(Path(__file__).with_name("brute_model.py")))
_NAMES = _MODEL["NAMES"]
_FAR = mp.mpf(10) ** 6


class NoValue(Exception):
    """As at a pole. A statement claims nothing there."""


class Diverges(Exception):
    """A series, an integral or a limit is plainly not finite, so the statement must not be proved."""


class Unsure(Exception):
    """Brute force cannot tell."""


def _real(number):
    if isinstance(number, mp.mpc):
        raise NoValue
    return number


def _float(number):
    return mp.mpf(number.numerator) / number.denominator if isinstance(number, Fraction) else number


def _sign(number):
    if not isinstance(number, Fraction) and 0 < abs(number) < 1e-25:
        raise Unsure
    return (_real(number) > 0) - (number < 0)


def _integer(number):
    return int(number) if not isinstance(number, mp.mpc) and number == int(number) else None


def _combine(function, *numbers):
    exact = all(isinstance(number, Fraction) for number in numbers)
    return reduce(function, numbers if exact else map(_float, numbers))


def _power(base, exponent):
    if not isinstance(base, Fraction) and abs(base) < 1e-25 and _float(exponent).real <= 0.5:
        raise Unsure
    if base == 0:
        if _sign(exponent) < 0:
            raise NoValue
        return Fraction(exponent == 0)
    if (
        isinstance(base, Fraction)
        and isinstance(exponent, Fraction)
        and exponent.denominator == 1
        and abs(exponent) < 500
    ):
        return base**exponent
    if isinstance(base, mp.mpc) and abs(base.imag) < 1e-25 and base.real < 0 and _integer(exponent) is None:
        raise Unsure
    return mp.power(_float(base), _float(exponent))


def _gamma(z):
    if _integer(z) is not None and z <= 0:
        raise NoValue
    return Fraction(int(mp.factorial(int(z) - 1))) if _integer(z) and z < 30 else mp.gamma(_float(z))


def _falling(top, count):
    return _combine(operator.mul, Fraction(1), *(_combine(operator.sub, top, Fraction(i)) for i in range(count)))


def _binomial(top, bottom):
    k = int(bottom)
    return Fraction(0) if k < 0 else _combine(operator.truediv, _falling(top, k), _falling(Fraction(k), k))


def _rising(z, count):
    n = int(count)
    return _falling(z + n - 1, n) if n >= 0 else _power(_falling(z - 1, -n), Fraction(-1))


def _floor(x):
    if not isinstance(x, Fraction) and (abs(_real(x)) > 1e20 or abs(x - mp.nint(x)) < 1e-25):
        raise Unsure
    return Fraction(x // 1 if isinstance(x, Fraction) else int(mp.floor(x)))


def _log(z):
    if z == 0:
        raise NoValue
    if not isinstance(z, Fraction) and (abs(z) < 1e-25 or (isinstance(z, mp.mpc) and abs(z.imag) < 1e-25)):
        raise Unsure
    return mp.log(_float(z))


def _extreme(side):
    return lambda *xs: reduce(lambda u, v: u if side * _sign(_combine(operator.sub, u, v)) > 0 else v, xs)


def _moderate(function):
    def value(z):
        if abs(z) > 1e12 and function is not mp.atan and (function is not mp.exp or _float(z).real > 0):
            raise Unsure
        return function(_float(z))

    return value


_FUNCTIONS = {
    sp.Add: lambda *xs: _combine(operator.add, *xs),
    sp.Mul: lambda *xs: _combine(operator.mul, *xs),
    sp.Pow: _power,
    Abs: abs,
    Min: _extreme(-1),
    Max: _extreme(1),
    sp.sign: lambda x: Fraction(_sign(x)),
    sp.Heaviside: lambda x, at_zero: [at_zero, Fraction(1), Fraction(0)][_sign(x)],
    floor: _floor,
    log: _log,
    gamma: _gamma,
    factorial: lambda z: _gamma(z + 1),
    binomial: _binomial,
    sp.rf: _rising,
    **{getattr(sp, name): _moderate(getattr(mp, name)) for name in ("exp", "sin", "cos", "sinh", "cosh", "tanh")},
    sp.acosh: lambda z: mp.acosh(_float(z)),
}
_CONSTANTS = {sp.I: mp.j, sp.pi: +mp.pi, sp.E: +mp.e}
_TESTS = {"==": [0], "!=": [-1, 1], "<": [-1], "<=": [-1, 0], ">": [1], ">=": [0, 1]}


def value(node, point):
    if node.is_Symbol:
        return point[node]
    if node.is_Rational:
        return Fraction(node.p, node.q)
    if node in _CONSTANTS:
        return _CONSTANTS[node]
    if node in (S.NaN, S.ComplexInfinity):
        raise NoValue
    if node.is_Pow and isinstance(node.base, gamma | factorial) and node.exp.is_Integer and node.exp < 0:
        z = value(node.base.args[0], point) + isinstance(node.base, factorial)
        return Fraction(0) if _integer(z) is not None and z <= 0 else _power(_gamma(z), Fraction(int(node.exp)))
    if isinstance(node, Piecewise):
        for own, when in node.args:
            if _holds(when, point):
                return value(own, point)
        raise NoValue
    if isinstance(node, Sum | Product | Integral | Limit | Derivative):
        return _bound(node, point)
    if node.func.__name__ in _NAMES:
        return _of_name(node, point)
    if node.func not in _FUNCTIONS:
        raise Unsure
    return _FUNCTIONS[node.func](*(value(argument, point) for argument in node.args))


def _of_name(call, point):
    parameters = {symbol.name: point[symbol] for symbol in call.hidden()}
    arguments = [value(argument, point) for argument in call.args]
    if any(isinstance(number, mp.mpc) or number < 0 for number in (*arguments, *parameters.values())):
        raise NoValue
    try:
        return _in_the_model(call.func.__name__, frozenset(parameters.items()), *arguments)
    except (ZeroDivisionError, _MODEL["OutOfRange"]):
        raise NoValue from None


@cache
def _in_the_model(name, parameters, *arguments):
    with mp.workdps(40):
        return _NAMES[name](_MODEL["Shelf"](mp, dict(parameters)), *map(_float, arguments))


def _holds(when, point):
    if when in (sp.true, sp.false):
        return bool(when)
    if when.is_Relational:
        return _sign(value(when.lhs - when.rhs, point)) in _TESTS[when.rel_op]
    if isinstance(when, sp.And | sp.Or):
        return (all if isinstance(when, sp.And) else any)(_holds(part, point) for part in when.args)
    raise Unsure


def _settled(first, second):
    """A limit, from an approximation and a much better one."""
    first, second = _float(first), _float(second)
    if abs(second) > 1e4 * (1 + abs(first)):
        raise Diverges
    if abs(first - second) > 1e-12 * (1 + abs(second)):
        raise Unsure
    return second


def _bound(node, point):
    if isinstance(node, Derivative | Limit):
        variable = node.args[1] if isinstance(node, Limit) else node.variables[0]

        def f(place):
            return _float(value(node.args[0], point | {variable: place}))

        with mp.workdps(150):
            steps = Fraction(1, 10**14), Fraction(1, 10**21)
            if isinstance(node, Limit):
                return _settled(*(f(1 / e if node.args[2] == oo else value(node.args[2], point) + e) for e in steps))
            here, e = point[variable], steps[1]
            try:
                return _settled(*((f(here + side * e) - f(here)) / _float(side * e) for side in (1, -1)))
            except Diverges:
                raise NoValue from None
    *inner, (variable, low, high) = node.limits
    body = node.func(node.function, *inner) if inner else node.function

    def term(place):
        return value(body, point | {variable: place})

    low = value(low, point)
    if isinstance(node, Integral):
        return _integral(term, low, high if high == oo else value(high, point), point)
    if high != oo:
        join, start = (operator.add, 0) if isinstance(node, Sum) else (operator.mul, 1)
        return _combine(
            join, Fraction(start), *(term(Fraction(j)) for j in range(int(low), int(value(high, point)) + 1))
        )
    first = [_float(term(low + j)) for j in range(130)]
    if abs(first[-1]) >= abs(first[-31]) > 1e-9 and (far := abs(_float(term(low + 3000)))) >= abs(first[-1]):
        is_slowing = 1 != abs(_float(term(low + 3001))) / far < 1.02  # A power of the index may still lose.
        raise Unsure if is_slowing else Diverges
    if abs(first[-1]) + abs(first[-2]) > 1e-14:
        raise Unsure
    return mp.fsum(first)


def _integral(f, low, high, point):
    if high == oo and abs(_float(f(_FAR))) > 1e-3:
        raise Diverges
    ends = sorted([_float(low), mp.inf if high == oo else _float(high)])
    cuts = sorted({*ends, *(x for x in map(_float, [0, 1, *point.values()]) if ends[0] < x < ends[1])})
    with mp.workdps(20):
        try:
            total, error = mp.quad(lambda x: _float(f(x)), cuts, error=True, maxdegree=5) if len(cuts) > 1 else (0, 0)
        except NoValue:
            raise Unsure from None
    if error > 1e-12 or abs(total) > 1e12:
        raise Unsure
    return mp.mpf(1) * total if high == oo or low <= high else -mp.mpf(1) * total


_VALUES = {
    "a": "1 1/3 2 5/2 40",
    "b": "1 2 1/3 7/4",
    "c": "0 1 3/5 4",
    "y": "0 1 -1 -4 1/2 3 -2/3",
    "p": "0 1 2 3 5 9 23",
    "q": "0 1 2 4 8",
    "h": "0 -1 1 -3 2 6",
    "lam": "1 2 1/3 3",
    "mu": "1 2 1/2",
    "theta": "1 1/3 2",
    "T": "1 1/3 2 5/2",
    "gamma": "1 5/2 4",
    "x": "1 1/3 2 5/2 40",
    "n": "0 1 2 3 5 9 23",
}
_MAY_VANISH = ("T", "theta", "x", "R")


def _values(symbol, case):
    """A symbol with no assumptions is the paper's letter, unless the case says that it is negative."""
    is_negative = symbol.is_real is None and (symbol < 0) in case
    return [Fraction(text) * (-1 if is_negative else 1) for text in _VALUES[symbol.name].split()]


def symbols_of(left, right, case):
    return sp.Tuple(left, right, *case, *case.values()).free_symbols


def points(left, right, case, most):
    """Some points of the domain."""
    free = sorted(symbols_of(left, right, case) - case.keys(), key=str)
    grid = list(product(*(_values(symbol, case) for symbol in free)))
    found = []
    for row in Random(0).sample(grid, min(4 * most, len(grid))):
        point = dict(zip(free, row, strict=True))
        with suppress(NoValue, Unsure, OverflowError):
            point |= {old: value(new, point) for old, new in case.items() if old.is_Symbol}
            if is_inside(left, right, case, point):
                found.append(point)
    return found[:most]


def is_inside(left, right, case, point):
    """Whether a point obeys the symbols' assumptions, the model's T <= gamma, and all of the case that it speaks of."""
    named = {symbol.name: number for symbol, number in point.items()}
    for symbol, number in point.items():
        is_let_vanish = case.get(symbol) == 0 and symbol.name in _MAY_VANISH
        if symbol.is_integer and _integer(number) is None:
            return False
        if symbol.is_nonnegative and _sign(number) < (1 if symbol.is_positive and not is_let_vanish else 0):
            return False
    has_names = any(call.func.__name__ in _NAMES for call in sp.Tuple(left, right).atoms(sp.Function))
    if has_names and {"T", "gamma"} <= {s.name for s in symbols_of(left, right, {})} and named["T"] > named["gamma"]:
        return False
    for old, new in case.items():
        if sp.Tuple(old, new).free_symbols <= point.keys():
            is_met = point[old] == value(new, point) if old.is_Symbol else _holds(old, point)
            if not is_met:
                return False
    return True


def truth(left, relation, right, point):
    """True or False at a point; None if it claims nothing there, or brute force cannot tell."""
    if (found := _truth(left, relation, right, point)) is not False:
        return found
    with mp.workdps(120):  # Cancellation may be at fault.
        return _truth(left, relation, right, point)


def _truth(left, relation, right, point):
    try:
        u, v = value(left, point), value(right, point)
    except (NoValue, Unsure, OverflowError):
        return None
    except Diverges:
        return False
    gap = _combine(operator.sub, u, v)
    if not isinstance(gap, Fraction):
        if abs(gap) < 1e-9 * (1 + abs(_float(u))):
            return True if relation == "=" and abs(gap) < 1e-11 else None
        if isinstance(gap, mp.mpc):
            return False if relation == "=" or abs(gap.imag) > 1e-9 else None
    return _sign(gap) in _TESTS[{"=": "=="}.get(relation, relation)]
