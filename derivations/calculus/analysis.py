"""Integrals and limits of exponential polynomials, the only kind that the model needs."""

from sympy import Add, Dummy, Expr, Mul, Poly, S, Symbol, exp, expand, factor, fraction, log, powsimp, together
from sympy.polys.fields import sfield

from derivations.calculus.sums import monomials


def antiderivative(integrand: Expr, variable: Symbol) -> Expr:
    """Integrate a sum of terms polynomial * exp(rate * variable), by parts."""
    total = S.Zero
    for coefficient, ratio, polynomial in monomials(S(integrand), variable):
        rate = expand(log(ratio), force=True)
        if rate == 0:
            total += coefficient * Poly(polynomial, variable).integrate().as_expr()
            continue
        if not polynomial.is_polynomial(variable):
            raise ValueError(f"{integrand} is not an exponential polynomial in {variable}")
        while polynomial != 0:
            coefficient /= rate
            total += coefficient * polynomial * exp(rate * variable)
            polynomial = -polynomial.diff(variable)
    return total


def integral(integrand: Expr, variable: Symbol, low: Expr, high: Expr) -> Expr:
    primitive = antiderivative(integrand, variable)
    return primitive.subs(variable, high) - primitive.subs(variable, low)


def limit(quotient: Expr, variable: Symbol, point: Expr) -> Expr:
    """The limit of a quotient of functions that are analytic at the point, by l'Hopital's rule.

    Both are power series about the point, so the limit is the same from every side.
    """
    top, bottom = fraction(together(quotient))
    for _ in range(24):
        top_value, bottom_value = (tidy(part.subs(variable, point)) for part in (top, bottom))
        if top_value.has(S.NaN, S.ComplexInfinity) or bottom_value.has(S.NaN, S.ComplexInfinity):
            break
        if bottom_value != 0:
            return tidy(top_value / bottom_value)
        if top_value != 0:
            return S.ComplexInfinity
        top, bottom = top.diff(variable), bottom.diff(variable)
    raise ValueError(f"no analytic limit at {variable} = {point}")


def tidy(expression: Expr) -> Expr:
    """Cancel and factor, treating each exponential of a monomial as a variable."""
    variables: dict[Expr, Dummy] = {}

    def split(exponent: Expr) -> Expr:
        result = S.One
        for monomial, multiple in expand(exponent).as_coefficients_dict().items():
            result *= variables.setdefault(monomial / multiple.q, Dummy()) ** multiple.p
        return result

    _, lowest = sfield(S(expression).replace(exp, split))
    factored = factor(lowest.numer.as_expr()) / factor(lowest.denom.as_expr())
    return factored.xreplace({symbol: exp(monomial) for monomial, symbol in variables.items()})


def gathered(expression: Expr) -> Expr:
    """Tidy, and collect each factor by its exponentials, as one would on paper."""
    factors = []
    for part in tidy(expression).as_ordered_factors():
        base, power = part.as_base_exp()
        if base.is_Add and base.has(exp):
            groups: dict[Expr, Expr] = {}
            for term in base.args:
                coefficient, exponential = term.as_independent(exp, as_Add=False)
                groups[exponential] = groups.get(exponential, S.Zero) + coefficient
            part = Add(*(factor(value) * powsimp(exponential) for exponential, value in groups.items())) ** power
        factors.append(part)
    return upright(Mul(*factors))


def upright(product: Expr) -> Expr:
    """Rearrange a product's signs: no factor all negative, and no minus in front that a factor can absorb."""
    coefficient, factors = product.as_coeff_mul()
    sums = [
        place for place, part in enumerate(factors) if part.as_base_exp()[0].is_Add and part.as_base_exp()[1].is_Integer
    ]
    parts = list(factors)

    def negate(place: int) -> Expr:
        base, power = parts[place].as_base_exp()
        parts[place] = (-base) ** power
        return S.NegativeOne**power

    for place in sums:
        if all(term.could_extract_minus_sign() for term in parts[place].as_base_exp()[0].args):
            coefficient *= negate(place)
    for place in sums:
        base, power = parts[place].as_base_exp()
        if coefficient < 0 and power % 2 and any(term.could_extract_minus_sign() for term in base.args):
            coefficient *= negate(place)
    return product if parts == list(factors) else Mul(coefficient, *parts)
