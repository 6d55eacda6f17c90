"""A transform's values at one point, good to about flint's current precision."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from flint import acb, arb, ctx
from mpmath import mp
from sympy import Dummy, Expr, Integral, cse, numbered_symbols

from numeric.arithmetic.precision import working
from numeric.errors import InversionError
from numeric.evaluation.balls import NO_VALUE
from numeric.evaluation.estimated import to_mpmath
from numeric.evaluation.point import Point
from numeric.inversion.expressions import ball, z

Sampler = Callable[[acb], list[acb]]
"""From the midpoint of a ball to the values of the ingredients."""


def magnitude(point: acb) -> int:
    """About |log2 |point||, for a point that is not 0."""
    mantissa, exponent = point.abs_upper().man_exp()
    return abs(int(exponent) + mantissa.bit_length())


def of_expressions(expressions: Sequence[Expr]) -> Sampler:
    """Balls show the digits that cancel, and the precision rises to make up for them."""
    integrals = {integral: Dummy() for part in expressions for integral in part.atoms(Integral)}  # All are constants.
    shared, parts = cse([part.xreplace(integrals) for part in expressions], numbered_symbols(cls=Dummy), order="none")
    evaluate, spare = Point({}, estimating=True), 32

    @cache
    def constants(_bits: int) -> dict[Dummy, acb]:
        return {letter: ball(integral) for integral, letter in integrals.items()}

    def at(point: acb) -> list[acb]:
        scope = {z: point, **constants(ctx.prec)}
        for letter, meaning in shared:
            scope[letter] = evaluate(meaning, scope)
        return [acb(evaluate(part, scope)) for part in parts]

    def sample(point: acb) -> list[acb]:
        nonlocal spare
        goal = ctx.prec
        spare = max(32, min(spare * 15 // 16, goal))  # Neighbouring points lose about as much.
        while True:
            with working(goal + spare):
                values = at(point.mid())
            accurate = all(value.rel_accuracy_bits() >= goal for value in values)
            if accurate or spare > 4 * (goal + magnitude(point)) + 4_000:
                return values
            spare = 2 * spare + 32

    return sample


def of_function(function: Callable[[Any], Any], time: arb) -> Sampler:
    """The caller's function runs in mpmath's global context, whose precision is set for it and put back."""

    def at(point: acb, bits: int) -> acb:
        with mp.workprec(bits):
            try:
                value = function(to_mpmath(mp, point))
            except ZeroDivisionError:
                return NO_VALUE
            if isinstance(value, float | complex):
                raise InversionError("the function returns machine floats; compute it with mpmath")
            if mp.prec != bits:
                raise InversionError("mpmath's precision was changed while the function ran")
            return acb(mp.convert(value))

    # mpmath does not show what cancels. Measure it at one point, and allow for more far out, where terms grow.
    typical, spare = acb(20, 3) / time, 32
    while spare < 4_000:
        coarse, fine = at(typical, 32 + spare), at(typical, 128 + 2 * spare)
        if abs(coarse - fine) < abs(fine) / 2**48:
            break
        spare *= 2
    return lambda point: [at(point, ctx.prec + spare + 3 * magnitude(point * time))]
