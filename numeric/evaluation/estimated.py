"""Functions that only mpmath has. They run in a private context, and their radii are estimates."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from flint import acb, arb, ctx

from numeric.arithmetic.precision import LOCK
from numeric.arithmetic.real import plus_or_minus
from numeric.evaluation.balls import NO_VALUE, Function, nowhere

_GUARD_BITS = 20


def to_mpmath(context: Any, z: acb) -> Any:
    """The midpoint of a ball, exactly."""
    return context.make_mpf(z.real.mid()._mpf_) if z.imag.is_zero() else context.make_mpc(z.mid()._mpc_)


def from_mpmath(number: Any, bits: int) -> acb:
    """The ball around a number that is taken to be right to so many bits."""
    middle = acb(number)
    if not middle.is_finite():
        return NO_VALUE
    noise = plus_or_minus(middle.abs_upper() * arb((1, -bits)))
    return middle + (noise if middle.imag.is_zero() else acb(noise, noise))


@cache
def _context() -> Any:
    from mpmath.ctx_mp import MPContext

    return MPContext()


def from_mpmath_library(name: str) -> Function | None:
    """mpmath's special function of this name, if it has one."""
    context = _context()
    if name.startswith("_") or name not in context.defined_functions:
        return None
    return estimated(getattr(context, name), context)


def estimated(function: Callable[..., Any], context: Any) -> Function:
    """A function of the context's numbers, as one of balls. Its change towards a corner stands for its spread."""

    def at(arguments: Any, place: Callable[[acb], acb]) -> Any:
        return [at(item, place) if isinstance(item, list) else to_mpmath(context, place(item)) for item in arguments]

    def on_complex(*arguments: Any) -> acb:
        with LOCK, context.workprec(ctx.prec + _GUARD_BITS):
            middle, corner = at(arguments, acb.mid), at(arguments, lambda z: z.mid() + 2 * z.complex_rad())
            try:
                value = from_mpmath(context.convert(function(*middle)), ctx.prec)
                moved = value if corner == middle else from_mpmath(context.convert(function(*corner)), ctx.prec)
            except (ZeroDivisionError, ValueError, context.NoConvergence):  # mpmath's ways to say "no value".
                return NO_VALUE
        spread = plus_or_minus(2 * (moved - value).abs_upper())
        return value + (spread if value.imag.is_zero() and moved.imag.is_zero() else acb(spread, spread))

    return Function(on_complex, nowhere, enclosed=False)
