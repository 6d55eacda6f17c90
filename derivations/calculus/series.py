"""From a sequence to its generating function, and back."""

from sympy import Add, Eq, Expr, Piecewise, Poly, S, Sum, Symbol, apart, binomial, expand_func, factor, fraction, oo

from derivations.calculus.sums import lifted, summed
from derivations.symbols import u


def generating_function(sequence: Expr, index: Symbol) -> Expr:
    """The sum of sequence * u**index over index >= 0, as a formal power series in u.

    A sum up to the index is a Cauchy product, and a sum from the index on is completed downwards
    where its binomial coefficient vanishes.
    """
    total = []
    for body, limits in lifted(sequence):
        term, first, free = body * u**index, [index], []
        for inner, low, high in limits:
            if (reach := high - index).is_Integer and reach >= 0 and low == 0 and (reach == 0 or len(limits) == 1):
                total += [-Sum(term, (inner, 0, high)).subs(index, early) for early in range(-reach, 0)]
                term, high = term.subs(index, index + inner - reach), oo
                first.append(inner)
            elif index in low.free_symbols:
                low -= _vanishing_below(body, inner, low)
            free.append((inner, low, high))
        total.append(summed(Sum(term, *free, (index, 0, oo)), first=first))
    return summed(Add(*total))


def _vanishing_below(body: Expr, index: Symbol, low: Expr) -> Expr:
    """How many terms before `low` are zero, because a binomial's top is then less than its bottom."""
    for part in body.as_ordered_factors():
        if isinstance(part, binomial) and part.args[0] - part.args[1] == index - low:
            return part.args[1]
    raise ValueError(f"the sum from {low} cannot be completed")


def coefficient(function: Expr, variable: Symbol, index: Expr) -> Expr:
    """The coefficient of variable**index in a rational function whose poles are rational."""
    top, bottom = (Poly(part, variable, field=True) for part in fraction(factor(function)))
    polynomial, remainder = top.div(bottom)
    general = S.Zero
    for part in Add.make_args(apart(remainder.as_expr() / bottom.as_expr(), variable)):
        if part != 0:
            *_, slope, constant = pole = Poly(factor(1 / part), variable).all_coeffs()
            order = len(pole) - 1
            growth = expand_func(binomial(index + order - 1, order - 1))
            general += factor(1 / constant) * growth * factor(-slope / constant / order) ** index
    early = [
        (factor(value + general.subs(index, place)), Eq(index, place))
        for place, value in enumerate(reversed(polynomial.all_coeffs()))
    ]
    return general if polynomial.is_zero else Piecewise(*early, (general, True))
