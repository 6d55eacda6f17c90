"""The certified inverse of a rational transform: residues in balls, and exactly where balls cannot decide."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from flint import arb, fmpq
from sympy import Expr, I, Pow, S, cancel

from numeric.arithmetic.precision import bits_for, rising, working
from numeric.arithmetic.real import Real
from numeric.arithmetic.result import Result, rounded
from numeric.errors import InversionError
from numeric.evaluation.point import is_enclosed
from numeric.inversion.cancellation import ExactTerms
from numeric.inversion.delays import Delayed
from numeric.inversion.expressions import ball, constants, degrees, is_rational
from numeric.inversion.residues import Residues, factored

_MOST_LETTERS = 8  # With more irrational constants, the exact fractions grow out of reach.
_SEPARATING_BITS = 8_000  # Poles that this does not separate may be equal, by a relation between the constants.


def can_be_certified(transform: Delayed) -> bool:
    """Whether its ingredients are real rational functions, with constants that Arb encloses."""
    lags = [*transform.top, *transform.loop]
    return all(map(is_enclosed, lags)) and all(is_rational(part) and _is_real(part) for part in transform.ingredients())


def _is_real(function: Expr) -> bool:
    numbers = constants(function)
    if not all(map(is_enclosed, numbers)):
        return False
    for bits in 128, _SEPARATING_BITS:
        with working(bits):
            values = [ball(number) for number in numbers]
        if all(value.is_finite() and value.imag.is_zero() for value in values):
            return True
    if not all(value.is_finite() for value in values):
        return False
    itself = function.xreplace({number: number.expand(complex=True) for number in numbers})
    mirrored = function.xreplace({number: number.conjugate().expand(complex=True) for number in numbers})
    return bool(cancel(itself - mirrored) == 0)


def certified_inverse(transform: Delayed, time: Expr, digits: int) -> Result | None:
    """None if two poles cannot be told apart, nor shown to be one."""
    lags = transform.lags(time)
    if not lags:
        return rounded((Real(),), digits)
    times, expansion = [time - lag for lag in lags], transform.expansion(lags)
    numbers = {number for part in (*transform.ingredients(), *times) for number in constants(part)}
    radicals = {power for number in numbers for power in number.atoms(Pow, type(I)) if power.is_algebraic}
    for extension in [[], sorted(radicals, key=Expr.sort_key)] if 0 < len(radicals) <= 4 else [[]]:
        residues = Residues(transform.map(partial(factored, extension=extension)), expansion, times)
        if (result := _rounded(residues, len(numbers), digits)) is not None:
            return result
    return None


def _rounded(residues: Residues, letters: int, digits: int) -> Result | None:
    def exact_terms() -> ExactTerms:
        return ExactTerms(residues.transform, residues.expansion, residues.times)

    if residues.times[-1] == 0 and not _is_proper(residues.transform) and exact_terms().ends_in_impulse():
        raise InversionError("the inverse has an impulse at this time")
    # With many delays or poles the exact route is the dearer one, so precision gets its chance first.
    poles = max(degrees(part)[1] for part in residues.transform.ingredients())
    start, exactly = bits_for(digits), None
    exact_from = start + min(10 * len(residues.times), 2_000) + min(20 * poles, 20_000)
    for bits in rising(start):
        with working(bits):
            enclosure = residues().real
            if not enclosure.is_finite():
                if bits > start + _SEPARATING_BITS:
                    return None
                continue
            result = rounded((Real(enclosure.fmpq()) if _is_short(enclosure) else Real.of(enclosure),), digits)
            if result is None and bits >= exact_from and letters <= _MOST_LETTERS:
                exactly = exactly or _after_cancellation(exact_terms())
                value = exactly()
                result = rounded((value,), digits) if enclosure.overlaps(value.ball) else None
        if result is not None:
            return result
    raise InversionError(f"at the limit of {bits} bits, the inverse still cannot be told from 0 or a rounding tie")


def _is_short(value: arb) -> bool:
    """Whether the ball is one rational number of a modest size."""
    return value.is_exact() and abs(value.man_exp()[1]) < 10_000


def _after_cancellation(terms: ExactTerms) -> Callable[[], Real]:
    """The value at the current precision, with its rational part kept apart."""
    number, rest = terms.reduced()
    fraction, irrational = number.as_coeff_Add(rational=True)
    remainder = Delayed.whole(factored(rest, []))
    residues = Residues(remainder, list, [S.One])
    return lambda: Real(fmpq(fraction.p, fraction.q), (ball(irrational) + residues()).real)


def _is_proper(transform: Delayed) -> bool:
    """Whether the degrees alone show that every c_j vanishes at infinity. Those of `factored` divisors are exact."""
    tops, loops = (map(degrees, part.values()) for part in (transform.top, transform.loop))
    return all(above < below for above, below in tops) and all(above <= below for above, below in loops)
