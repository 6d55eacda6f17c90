"""Any SymPy expression at one point, in ball arithmetic.

Sums, products and recursions are evaluated literally, term by term, so this is independent of the
symbolic rules that it is used to test. A sum whose upper limit is below its lower is 0, and such a
product is 1. An expression is translated to Python once; the translation holds only names that are
made here, and nothing that a user wrote.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from functools import cache, lru_cache
from itertools import combinations
from typing import Any

import sympy
from flint import acb, arb, fmpq
from sympy import Basic, Derivative, Expr, Integral, Limit, Mul, Piecewise, Product, Subs, Sum, Symbol, Tuple, oo, sift
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from derivations.calculus.named import Named
from numeric.arithmetic.inputs import as_fraction, exact
from numeric.errors import PrecisionError
from numeric.evaluation import calculus, sequences
from numeric.evaluation.balls import NO_VALUE, Value
from numeric.evaluation.calculus import TooLongError, Work
from numeric.evaluation.functions import FUNCTIONS, UnknownFunctionError, known, power

__all__ = ["Point", "StandIn", "TooLongError", "Value", "breakpoints", "is_enclosed", "without_floats"]

_MOST_REMEMBERED = 1_000
_INFIX = {sympy.Add: " + ", sympy.Mul: " * ", sympy.And: " and ", sympy.Or: " or "}
_RELATIONS = {
    "==": (operator.eq, operator.ne),
    "!=": (operator.ne, operator.eq),
    "<": (operator.lt, operator.ge),
    "<=": (operator.le, operator.gt),
    ">": (operator.gt, operator.le),
    ">=": (operator.ge, operator.lt),
}


class StandIn(sympy.AtomicExpr):
    """An atom that has the value of a constant expression, into which SymPy cannot see."""

    __slots__ = ("expression",)
    expression: Expr

    def __new__(cls, expression: Expr) -> Any:
        atom = super().__new__(cls)
        atom.expression = expression
        return atom

    def __getnewargs__(self) -> tuple[Expr]:
        return (self.expression,)

    def _hashable_content(self) -> tuple[Expr]:
        return (self.expression,)


class Point:
    """Values for the symbols. Named quantities are remembered, so keep to one precision.

    The ball that it returns holds the true value, unless it is `estimating`: then it also accepts the
    expressions that are not `is_enclosed`. One call adds at most `terms` terms.
    """

    def __init__(self, values: Mapping[Symbol, Value], estimating: bool = False, terms: int = 10**7) -> None:
        self.values, self.estimating, self.work = dict(values), estimating, Work(terms)
        self.known: dict[tuple[Any, ...], Value] = {}

    def __call__(self, expression: Expr, more: Mapping[Symbol, Value] | None = None) -> Value:
        expression = sympy.S(expression)
        symbols, code = _translated(expression, ())
        if not (self.estimating or is_enclosed(expression)):
            raise NotImplementedError("it has an infinite sum, a limit or a function that can only be estimated")
        self.work, values = Work(self.work.most_terms), {**self.values, **more} if more else self.values
        return code(self, *[values[symbol] for symbol in symbols])

    def moved(self, symbol: Symbol, value: Value) -> Point:
        point = Point({**self.values, symbol: value}, self.estimating)
        point.work = self.work
        return point


@lru_cache(maxsize=4096)
def is_enclosed(expression: Basic, but_for_names: bool = False) -> bool:
    """Whether its value can be had with a proved error bound; perhaps taking those of its names as given."""
    for node in _nodes(expression, {call.func for call in expression.atoms(Named) if but_for_names}):
        if isinstance(node, Derivative | Limit) or (isinstance(node, Integral) and not _suits_arb(node)):
            return False
        if isinstance(node, Sum | Product) and any(limit.has(oo, -oo) for limit in node.limits):
            return False
        is_call = isinstance(node, sympy.Function) and not isinstance(node, Named | Piecewise)
        if is_call and type(node).__name__ not in FUNCTIONS:
            return False
    return True


def without_floats(expression: Expr) -> Expr:
    """Read each float as the decimal that it shows."""

    def shown(number: sympy.Float) -> str:
        return repr(float(number)) if number._prec == 53 and sympy.Float(float(number)) == number else str(number)

    floats = expression.atoms(sympy.Float)
    return expression.xreplace({f: sympy.Rational(as_fraction(exact("a float", shown(f)))) for f in floats})


def breakpoints(expression: Basic) -> set[Expr]:
    """The quantities at whose zeros the expression passes from one formula to another."""
    found = {relation.lhs - relation.rhs for relation in expression.atoms(Relational)}
    found |= {call.args[0] for call in expression.atoms(sympy.Abs, sympy.sign, sympy.Heaviside)}
    for call in expression.atoms(sympy.Min, sympy.Max, sympy.KroneckerDelta):
        found |= {a - b for a, b in combinations(call.args, 2)}
    return found


def _nodes(expression: Basic, seen: set[Any]) -> Iterator[Basic]:
    for node in expression.atoms(sympy.Function, Sum, Product, Integral, Derivative, Limit, StandIn):
        yield node
        if isinstance(node, StandIn):
            yield from _nodes(node.expression, seen)
        if isinstance(node, Named) and node.func not in seen:
            seen.add(node.func)
            yield from _nodes(node.generic()[1], seen)


def _suits_arb(integral: Integral) -> bool:
    """Arb's quadrature needs finite ends, and an integrand that can say where it is analytic."""
    plain = not integral.function.has(Named, Piecewise, Integral)
    return plain and len(integral.limits) == 1 and not integral.limits[0].has(oo, -oo)


@lru_cache(maxsize=4096)
def _translated(expression: Basic, parameters: tuple[Symbol, ...]) -> tuple[tuple[Symbol, ...], Callable[..., Value]]:
    """A function of the point, these parameters, and then the other symbols, which are listed."""
    writer = _Writer()
    heading = [writer.variable(parameter) for parameter in parameters]
    body = writer.write(expression, frozenset(parameters))
    heading += map(writer.variable, writer.free)
    return tuple(writer.free), eval(f"lambda P, {', '.join(heading)}: {body}", writer.constants)


class _Writer:
    """Python source for an expression. `P` is the point, and `bound` holds the symbols that have a binder."""

    def __init__(self) -> None:
        self.constants: dict[str, Any] = {"__builtins__": {}}
        self.free: dict[Symbol, None] = {}
        self._variables: dict[Symbol, str] = {}
        self._on_contour = False

    def variable(self, symbol: Symbol) -> str:
        return self._variables.setdefault(symbol, f"v{len(self._variables)}")

    def constant(self, value: object) -> str:
        self.constants[name := f"c{len(self.constants)}"] = value
        return name

    def call(self, function: object, *arguments: str) -> str:
        return f"{self.constant(function)}({', '.join(arguments)})"

    def write(self, node: Basic, bound: frozenset[Symbol]) -> str:
        if isinstance(node, Symbol):
            self.free |= {} if node in bound else {node: None}
            return self.variable(node)
        if isinstance(node, StandIn):
            return self.write(node.expression, frozenset())
        if node.is_Rational:
            return self.constant(fmpq(int(node.p), int(node.q)))
        if node in (sympy.true, sympy.false):
            return self.constant(bool(node))
        if isinstance(node, Sum | Product | Integral):
            return self._accumulation(node, bound)
        if isinstance(node, Derivative | Limit | Subs):
            return self._approach(node, bound)
        if isinstance(node, Piecewise):
            cases = (f"{self.write(value, bound)} if {self.write(when, bound)} else " for value, when in node.args)
            return f"({''.join(cases)}{self.constant(NO_VALUE)})"
        if (
            node.is_Pow
            and isinstance(node.base, sympy.gamma | sympy.factorial)
            and node.exp.is_Integer
            and node.exp < 0
        ):
            shift = 1 if isinstance(node.base, sympy.factorial) else 0
            argument = self.write(node.base.args[0] + shift, bound)
            return self.call(_over_gamma, argument) + ("" if node.exp == -1 else f" ** {-int(node.exp)}")
        arguments = [self.write(argument, bound) for argument in node.args]
        if node.func in _INFIX:
            return f"({_INFIX[node.func].join(arguments)})"
        if isinstance(node, Tuple):
            return f"({''.join(argument + ',' for argument in arguments)})"
        if isinstance(node, sympy.Not):
            return f"(not {arguments[0]})"
        if isinstance(node, sympy.ITE):
            return f"({arguments[1]} if {arguments[0]} else {arguments[2]})"
        if isinstance(node, Relational):
            return self.call(_holds, self.constant(node.rel_op), *arguments)
        if isinstance(node, Named):
            return self.call(_named, self.constant(node.func), "P", *arguments)
        if isinstance(node, AppliedUndef) and node.name in FUNCTIONS:
            raise UnknownFunctionError(f"{node.name} is an undefined function, and not SymPy's own")
        function = known("Pow" if node.is_Pow else type(node).__name__)
        if self._on_contour:
            return f"({self.constant(function.analytic)} if A else {self.constant(function)})({', '.join(arguments)})"
        return self.call(power if node.is_Pow else function, *arguments)

    def _function(self, body: Basic, variable: Symbol, bound: frozenset[Symbol], afresh: bool = False) -> str:
        """The body as a function of one variable. Named quantities are found again if they depend on it."""
        name, source = self.variable(variable), self.write(body, bound | {variable})
        if any(afresh or variable in call.hidden() for call in body.atoms(Named)):
            source = f"(lambda P: {source})(P.moved({self.constant(variable)}, {name}))"
        return f"lambda {name}: {source}"

    def _end(self, end: Expr, bound: frozenset[Symbol]) -> str:
        return "None" if end in (oo, -oo) else self.write(end, bound)

    def _accumulation(self, node: Sum | Product | Integral, bound: frozenset[Symbol]) -> str:
        *inner, outer = node.limits
        if len(outer) != 3 or outer[1] == oo or outer[2] == -oo:
            raise NotImplementedError("a sum or an integral needs two limits, the lower first")
        (variable, low, high), body = outer, node.func(node.function, *inner) if inner else node.function
        ends = self._end(low, bound), self._end(high, bound)
        if isinstance(node, Product):
            return self.call(calculus.multiplied, "P", self._function(body, variable, bound), *ends)
        if isinstance(node, Sum):
            moving, fixed = sift(Mul.make_args(body), lambda part: variable in part.free_symbols, binary=True)
            factor, body = Mul(*fixed), Mul(*moving)
            term = self._function(body, variable, bound)
            return self.call(calculus.summed, "P", term, *ends, f"lambda: {self.write(factor, bound)}")
        if (low, high) == (0, oo) and (rate := _damping(body, variable)) is not None:
            return self.call(sequences.damped, self._function(body, variable, bound), self.write(rate, bound))
        opened = Tuple(body, *(call.definition() for call in body.atoms(Named) if call.opens))
        cuts = (root for quantity in breakpoints(opened) for root in _roots(quantity, variable))
        listed = self.write(Tuple(*(cut for cut in cuts if cut.free_symbols <= node.free_symbols | bound)), bound)
        for_arb = "None"
        if _suits_arb(node):
            self._on_contour = True
            for_arb = f"lambda {self.variable(variable)}, A: {self.write(body, bound | {variable})}"
            self._on_contour = False
        return self.call(calculus.integrated, "P", self._function(body, variable, bound), for_arb, *ends, listed)

    def _approach(self, node: Derivative | Limit | Subs, bound: frozenset[Symbol]) -> str:
        if isinstance(node, Subs):
            if len(node.variables) > 1:
                raise NotImplementedError("only one substitution at a time can be evaluated")
            return f"({self._function(node.expr, node.variables[0], bound)})({self.write(node.point[0], bound)})"
        if isinstance(node, Derivative):
            *inner, (variable, order) = node.variable_count
            if not (order.is_Integer and variable.is_Symbol):
                raise NotImplementedError("only a derivative of a given order, in a symbol, can be evaluated")
            function = self._function(Derivative(node.expr, *inner) if inner else node.expr, variable, bound, True)
            centre = self.write(variable, bound)
            if not is_enclosed(node.expr):  # A series is far cheaper in balls than in long fractions.
                centre = f"({centre} + {self.constant(arb(0))})"
            return self.call(sequences.derivative, function, centre, self.constant(int(order)))
        body, variable, point, direction = node.args
        function, place = self._function(body, variable, bound, True), self._end(point, bound)
        sides = self.constant([{"+": 1, "-": -1}[side] for side in str(direction)])
        return self.call(calculus.limit, function, place, sides, self.constant(bool(variable.is_integer)))


def _roots(expression: Expr, variable: Symbol) -> list[Expr]:
    """Those of a linear or a quadratic polynomial, real or not."""
    is_simple = expression.is_polynomial(variable) and sympy.degree(expression, variable) in (1, 2)
    return list(sympy.roots(expression, variable)) if is_simple else []


def _damping(integrand: Expr, x: Symbol) -> Expr | None:
    """The rate of its factor exp(-rate x), if it also has a series, which is dear to sum far out."""
    if is_enclosed(integrand):
        return None
    rate = -sympy.Add(*(part.args[0].coeff(x) for part in Mul.make_args(integrand) if isinstance(part, sympy.exp)))
    return rate if rate.is_positive and x not in rate.free_symbols else None


def _over_gamma(z: Value) -> Value:
    """1/gamma is entire, and is 0 at the poles."""
    if type(z) is not fmpq:
        return z.rgamma()
    if z.q == 1 and z < _MOST_REMEMBERED:
        return _over_factorial(int(z.p) - 1)
    return 1 / FUNCTIONS["gamma"](z)


@cache
def _over_factorial(count: int) -> fmpq:
    return fmpq(1, math.factorial(count)) if count >= 0 else fmpq(0)


def _holds(relation: str, left: Value, right: Value) -> bool:
    """A comparison of balls is False when it is merely not certain, so ask for the opposite too."""
    gap = left - right
    if isinstance(gap, acb) and relation not in ("==", "!="):
        if not gap.imag.is_zero():
            raise ValueError("complex numbers have no order")
        gap = gap.real
    for answer, test in zip((True, False), _RELATIONS[relation], strict=True):
        if test(gap, 0):
            return answer
    raise PrecisionError("a condition cannot be decided at this precision")


@cache
def _definition(name: Any) -> tuple[tuple[Symbol, ...], Callable[..., Value]]:
    parameters, body = name.generic()
    return _translated(body, parameters)


def _named(name: Any, point: Point, *arguments: Value) -> Value:
    key = (name, *map(str, arguments))
    if (value := point.known.get(key)) is None:
        hidden, code = _definition(name)
        value = code(point, *arguments, *[point.values[symbol] for symbol in hidden])
        if all(type(argument) is fmpq for argument in arguments):  # Two balls may print alike.
            point.known[key] = value
    return value
