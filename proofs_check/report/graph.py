"""A layout for the dependency graph: each claim below all that it rests on."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from graphlib import TopologicalSorter
from itertools import groupby

from proofs_check.auditing.outcomes import Audit, Outcome

WIDTH = 900
_LETTER, _PADDING, _GAP = 6.9, 14, 8
"""In pixels across: of a letter, round an id, and between two nodes."""
_TOP, _LINE, _LAYER = 16, 26, 26
"""In pixels down: to the first line, from line to line, and the further space between layers."""


@dataclass(frozen=True)
class Node:
    outcome: Outcome
    x: float
    y: float
    width: float


@dataclass(frozen=True)
class Graph:
    nodes: list[Node]
    edges: list[tuple[Node, Node]]
    height: float


def layout(audit: Audit, shown: Callable[[Outcome], bool]) -> Graph:
    """Draw the chosen claims."""
    outcomes = {outcome.id: outcome for outcome in audit}
    return _placed(outcomes, _edges(outcomes, shown))


def _edges(outcomes: dict[str, Outcome], shown: Callable[[Outcome], bool]) -> dict[str, list[str]]:
    """What each hangs from, foundations first. An edge may pass hidden claims, and is dropped if a path implies it."""
    needs = {id: set(outcome.depends_on) & outcomes.keys() for id, outcome in outcomes.items()}
    beneath = _closure(needs)
    # To rest on a hidden part of a lemma is to rest on the lemma.
    stands_for = {
        id: {id, *(part for part in o.parts if not shown(outcomes[part]))} for id, o in outcomes.items() if shown(o)
    }

    def rests_on(id: str, other: str) -> bool:
        return bool(beneath[id] & stands_for[other])

    drawn = _closure({a: {b for b in stands_for if rests_on(a, b) and not rests_on(b, a)} for a in stands_for})
    return {id: sorted(below.difference(*(drawn[other] for other in below))) for id, below in drawn.items()}


def _placed(outcomes: dict[str, Outcome], direct: dict[str, list[str]]) -> Graph:
    """In layers by depth, each claim near those that it hangs from."""
    depth: dict[str, int] = {}
    for id in direct:
        depth[id] = 1 + max((depth[other] for other in direct[id]), default=-1)

    nodes: dict[str, Node] = {}
    y = _TOP
    for _, layer in groupby(sorted((id for id in outcomes if id in depth), key=depth.__getitem__), depth.get):
        ordered = sorted(layer, key=lambda id: sum(nodes[other].x for other in direct[id]) / (len(direct[id]) or 1))
        for line in _lines(ordered):
            space = (WIDTH - sum(map(_width, line))) / (len(line) + 1)
            x = space
            for id in line:
                nodes[id] = Node(outcomes[id], x + _width(id) / 2, y, _width(id))
                x += _width(id) + space
            y += _LINE
        y += _LAYER
    return Graph(list(nodes.values()), [(nodes[other], nodes[id]) for id in nodes for other in direct[id]], y - _LAYER)


def _closure(needs: dict[str, set[str]]) -> dict[str, set[str]]:
    """Everything beneath each claim, with the foundations first."""
    beneath: dict[str, set[str]] = {}
    for id in TopologicalSorter(needs).static_order():
        beneath[id] = needs[id].union(*(beneath[other] for other in needs[id]))
    return beneath


def _width(id: str) -> float:
    return len(id) * _LETTER + _PADDING


def _lines(ids: list[str]) -> list[list[str]]:
    lines: list[list[str]] = [[]]
    for id in ids:
        if lines[-1] and sum(_width(other) + _GAP for other in [*lines[-1], id]) > WIDTH:
            lines.append([])
        lines[-1].append(id)
    return lines
