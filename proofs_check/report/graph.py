"""A layout for the dependency graph: each claim below all that it rests on."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from graphlib import TopologicalSorter
from itertools import groupby

from proofs_check.outcomes import Audit, Outcome

WIDTH = 900
_LETTER, _PADDING, _GAP, _LINE, _LAYER = 6.9, 14, 8, 26, 22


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
    """Draw the chosen claims. An edge may pass through hidden claims, and is dropped if a path implies it."""
    outcomes = {outcome.id: outcome for outcome in audit}
    needs = {id: [other for other in outcome.depends_on if other in outcomes] for id, outcome in outcomes.items()}
    beneath: dict[str, set[str]] = {}
    direct: dict[str, list[str]] = {}
    depth: dict[str, int] = {}
    for id in TopologicalSorter(needs).static_order():
        beneath[id] = {other for need in needs[id] for other in (need, *beneath[need]) if shown(outcomes[other])}
        if shown(outcomes[id]):
            direct[id] = sorted(beneath[id].difference(*(beneath[other] for other in beneath[id])))
            depth[id] = 1 + max((depth[other] for other in direct[id]), default=-1)

    nodes: dict[str, Node] = {}
    y = 16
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


def _width(id: str) -> float:
    return len(id) * _LETTER + _PADDING


def _lines(ids: list[str]) -> list[list[str]]:
    lines: list[list[str]] = [[]]
    for id in ids:
        if lines[-1] and sum(_width(other) + _GAP for other in [*lines[-1], id]) > WIDTH:
            lines.append([])
        lines[-1].append(id)
    return lines
