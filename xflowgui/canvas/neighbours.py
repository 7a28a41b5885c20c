"""A node's arcs, the busiest first. A hub's are ranked on a worker."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

from solver.model.numbers import Number
from solver.network.model import Arc
from solver.pacing import paced
from solver.state import Plan
from xflowgui.document.jobs import Jobs
from xflowgui.geometry.graph import Graph

HUB = 300
"""To rank more arcs than this would hold the window."""
_MOST_KEPT = 32


class Around(NamedTuple):
    entering: list[tuple[Arc, Number]]
    """With what they bring. A two-way link is also among those `leaving`, with what it takes."""
    leaving: list[tuple[Arc, Number]]
    sides: tuple[list[Arc], list[Arc]]
    """Each arc once, left or right of the node. Those of one neighbour stand together."""
    rows: dict[str, int]
    """Each arc's place on its side."""
    counts: tuple[int, int, int]
    """Of one-way arcs in, one-way arcs out, and two-way links."""
    is_whole: bool
    """False while only a hub's first arcs have been looked at."""


Ranking = Callable[[str], Around]


def ranked(graph: Graph, plan: Plan | None, node: str, most: int | None = None) -> Around:
    """Of all the node's arcs, or only its first `most`."""
    arcs = graph.touching[node][:most]
    ways: tuple[dict[str, Number], dict[str, Number]] = {}, {}
    for arc in paced(arcs):
        for backward, way in enumerate(graph.directions(arc.id)):
            flow = plan.flow(way) if plan and arc.id not in graph.fixed else 0
            for flows, end in zip(ways, (arc.head, arc.tail)[:: 1 - 2 * backward], strict=True):
                if end == node:
                    flows[arc.id] = flow
    brought, taken = ways
    entering, leaving = (
        [(graph.by_id[line], flows[line]) for line in _busiest_first(flows)] for flows in ways
    )
    by_neighbour: defaultdict[str, list[Arc]] = defaultdict(list)
    busy = {arc.id: max(brought.get(arc.id, 0), taken.get(arc.id, 0)) for arc in paced(arcs)}
    for line in _busiest_first(busy):
        arc = graph.by_id[line]
        by_neighbour[other_end(arc, node)].append(arc)
    left: list[Arc] = []
    right: list[Arc] = []
    for group in paced(by_neighbour.values()):
        # Where nothing flows and it could go either way, the shorter side takes it.
        comes, goes = (max(flows.get(arc.id, -1) for arc in group) for flows in ways)
        (left if (comes, len(right)) > (goes, len(left)) else right).extend(group)
    rows = {arc.id: row for side in (left, right) for row, arc in enumerate(paced(side))}
    links = sum(arc.id in graph.backs for arc in paced(arcs))
    counts = len(entering) - links, len(leaving) - links, links
    is_whole = len(arcs) == len(graph.touching[node])
    return Around(entering, leaving, (left, right), rows, counts, is_whole)


def _busiest_first(flows: dict[str, Number]) -> Iterable[str]:
    return paced(sorted(flows, key=flows.__getitem__, reverse=True))


def other_end(arc: Arc, node: str) -> str:
    return arc.head if arc.tail == node else arc.tail


class Neighbours:
    """Answers at once. For a hub that is its last ranking, or a first guess, until `learnt`."""

    def __init__(self, graph: Graph, jobs: Jobs, learnt: Callable[[], None]) -> None:
        self._graph, self._jobs, self._learnt = graph, jobs, learnt
        self._hubs: dict[str, tuple[Plan | None, Around]] = {}
        self._asked: dict[str, Plan | None] = {}

    def around(self, plan: Plan | None, node: str) -> Around:
        most = HUB // 5 if self._jobs.are_heavy else HUB  # there a page has many such nodes
        if len(self._graph.touching[node]) <= most:
            return ranked(self._graph, plan, node)
        known = self._hubs.get(node)
        if known is None or (plan is not None and known[0] is not plan):
            self._rank(plan, node)
        return known[1] if known else ranked(self._graph, plan, node, most)

    def close(self) -> None:
        for node in self._asked:
            self._jobs.drop(self._key(node))

    def _key(self, node: str) -> str:
        return f"neighbours {id(self)} {node}"

    def _rank(self, plan: Plan | None, node: str) -> None:
        graph, key = self._graph, self._key(node)
        if self._jobs.has(key) and self._asked[node] is plan:
            return

        def done(around: Around) -> None:
            del self._asked[node]
            self._hubs.pop(node, None)
            self._hubs[node] = plan, around
            if len(self._hubs) > _MOST_KEPT:
                del self._hubs[next(iter(self._hubs))]
            self._learnt()

        self._asked[node] = plan
        self._jobs.start(key, "Finding the busiest arcs", lambda _: ranked(graph, plan, node), done)
