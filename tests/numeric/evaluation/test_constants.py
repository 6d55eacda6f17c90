import pickle
import random

import mpmath
import pytest
import sympy
from flint import arb
from sympy import Add, E, I, Integral, Poly, Pow, Rational, S, Sum, acosh, atanh, exp, log, oo, pi, sinh, sqrt, tanh
from sympy.abc import k, x
from sympy.core.cache import clear_cache

from numeric.evaluation.compiled import compiled
from numeric.evaluation.constants import Constant, applied, opaque, revealed, rounded_floats, substituted
from numeric.evaluation.namespaces import BALLS
from numeric.evaluation.point import Point, is_enclosed

TINY = Rational(1, 10**12)
SMALL = acosh(1 + Rational(1, 10**6))


@pytest.mark.parametrize("constant", [SMALL, atanh(1 - Rational(1, 10**7)), log(1 + TINY)])
def test_a_sealed_constant_has_its_sign_and_stays_in_a_polynomial(constant):
    atom = opaque(constant)
    assert isinstance(atom, Constant) and atom.is_positive and not atom.free_symbols
    assert Poly(x + atom, x).all_coeffs() == [1, atom]
    assert pickle.loads(pickle.dumps(atom)) == atom != opaque(acosh(2))


def test_nested_calls_are_never_taken_for_zero():
    for _ in range(10):
        clear_cache()
        opaque.cache_clear()
        assert applied(sinh, applied(tanh, applied(log, applied(tanh, 15)))).is_negative


@pytest.mark.parametrize(
    ("function", "argument", "value"),
    [
        *[(sympy.sin, 0, 0), (sympy.cos, pi, -1), (sympy.gamma, 3, 2), (sympy.factorial, 5, 120), (log, 1, 0)],
        *[(log, E, 1), (sqrt, 8, 2 * sqrt(2)), (sympy.floor, pi, 3), (exp, I * pi, -1), (sympy.atan, 1, pi / 4)],
    ],
)
def test_exact_values_stay_exact(function, argument, value):
    assert applied(function, argument) == value


def test_safe_constants_and_formulas_stay_in_view():
    safe = (pi + sqrt(2) * I) * exp(-S.Half) / (1 + log(2)) + sinh(x) + Sum(x**k, (k, 0, oo))
    assert opaque(safe) == safe
    closed = Sum(1 / k**2, (k, 1, oo))
    assert opaque(1 / (1 + closed), keep=(Sum,)) == 1 / (1 + closed)


def test_what_arb_cannot_tell_has_no_sign():
    zero = applied(sinh, (1 + sqrt(2)) ** 2 - 3 - 2 * sqrt(2))
    assert zero.is_real and (zero.is_zero, zero.is_positive, zero.is_negative) == (None, None, None)
    estimated = opaque(Sum(1 / k**2, (k, 1, oo)))
    assert estimated.is_real is None and not is_enclosed(estimated + 1)


def test_no_sign_is_wrong_next_to_a_cancellation():
    """Each constant is compared with a rational that agrees with it to many digits."""
    chance, context = random.Random(1), mpmath.mp.clone()
    context.dps = 700
    for _ in range(60):
        step = Rational(chance.randint(1, 9), 10 ** chance.choice([1, 2, 3, 7, 12, 40, 200]))
        near = context.mpf(step.p) / step.q
        inner, value = chance.choice(
            [(exp(step) - 1, context.expm1(near)), (sqrt(1 + step) - 1, context.sqrt(1 + near) - 1)]
        )
        constant, value = chance.choice(
            [
                (applied(Pow, inner, -1), 1 / value),
                (applied(sqrt, inner), context.sqrt(value)),
                (applied(log, inner), context.log(value)),
                (applied(log, 1 + step), context.log1p(near)),
            ]
        )
        close = context.nstr(value, chance.choice([2, 10, 50]))
        assert (constant - Rational(close)).is_positive in (None, value > context.mpf(close))


def test_it_prints_and_is_revealed_as_its_expression():
    sealed = opaque(x * SMALL + 1 / (exp(TINY) - 1))
    assert str(applied(Pow, exp(TINY) - 1, 2)) == f"({exp(TINY) - 1})**2"
    assert sympy.latex(opaque(SMALL)) == sympy.latex(SMALL)
    assert not revealed(sealed).has(Constant) and revealed(sealed).has(SMALL)
    assert opaque(revealed(sealed)) == sealed == opaque(sealed)


def test_the_evaluators_see_through_it():
    atom, value = opaque(SMALL), arb("1.000001").acosh()
    assert Point({})(atom).overlaps(value)
    assert compiled([x], [x * atom], BALLS)(2)[0].overlaps(2 * value)
    assert opaque(Integral(exp(-x), (x, 0, 1))).is_positive


def test_floats_are_read_as_shown_and_long_ones_are_named():
    assert opaque(Add(0.1 * x, 21.3)) == x / 10 + Rational(213, 10)
    assert rounded_floats(0.1 * x + 1 / 3) == [1 / 3]


def test_a_substitution_seals_what_arises_and_spares_a_bound_letter():
    area = Integral(x, (x, 0, x))
    assert substituted(1 / (k + acosh(1 + x)), x, TINY) == 1 / (k + opaque(acosh(1 + TINY)))
    assert substituted(area, x, S(2), keep=(Integral,)) == Integral(x, (x, 0, 2))
