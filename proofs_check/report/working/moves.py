"""What a working is made of."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from sympy import Basic, Expr, Integral, S, Symbol, solve

from derivations.calculus.named import in_letters
from derivations.symbols import Given, u
from proofs_check.auditing.catalogue import CLAIMS


@dataclass(frozen=True)
class Chain:
    """Equal expressions, and the conditions under which they are: a range of an index, or a series' convergence."""

    members: tuple[Expr, ...]
    provided: tuple[Basic, ...]

    @property
    def conjunction(self) -> str:
        """Its conditions choose a range of an index, or restrict u, or else hold for all parameters."""
        if all(condition.lhs.is_integer for condition in self.provided):
            return "for"
        return "provided" if any(condition.has(u) for condition in self.provided) else "which converges since"


@dataclass(frozen=True)
class Move:
    words: str
    chains: tuple[Chain, ...]
    proved_as: str
    """The claim that proves this step, if there is one."""

    @property
    def result(self) -> Expr:
        return self.chains[-1].members[-1]


@dataclass(frozen=True)
class Route:
    """A working in one regime. Its last chain arrives at the statement."""

    moves: list[Move]
    regime: str = ""
    given: Given = field(default_factory=dict)


def equal(*members: Expr, provided: Iterable[Basic] = ()) -> Chain:
    """A member that only repeats an earlier one is left out."""
    return Chain(tuple(dict.fromkeys(map(S, members))), tuple(provided))


def move(words: str, *chains: Chain, proved_as: str = "") -> Move:
    return Move(words, chains, proved_as)


def standing(integrand: Expr, variable: Symbol, low: Expr, high: Expr) -> Expr:
    """An integral that is written down and not yet done."""
    return Integral(integrand, (variable, low, high))


def solved_for(unknown: Expr, vanishing: Expr) -> Expr:
    """The one solution, with every name kept. Left to itself, SymPy would open the names as it simplifies."""
    (equation, letter), restore = in_letters(vanishing, unknown)
    (solution,) = solve(equation, letter)
    return restore(solution)


def sides(id: str) -> tuple[Expr, Expr]:
    """The derived side of a claim, and the right-hand side that the audit proves equal to it."""
    return CLAIMS[id].left(), CLAIMS[id].right()


def quoted(id: str, words: str) -> Move:
    return move(words, equal(*sides(id)), proved_as=id)
