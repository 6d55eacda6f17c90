"""From a generating function back to its sequence."""

from sympy import Add, Eq, Expr, Piecewise, Poly, S, Symbol, apart, binomial, expand_func, factor, fraction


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
