"""The focus view: a page of the arcs that matter now, or of one node's arcs."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from solver.text import counted
from xflowgui.canvas.neighbours import Around, Ranking, other_end
from xflowgui.document.answer import Highlight
from xflowgui.geometry.graph import Graph, Positions
from xflowgui.geometry.layout import arrange
from xflowgui.kit.text import one_line

T = TypeVar("T")

PAGE = 8
IN_QUESTION = 4
"""On a page, which leaves room for their neighbours."""
_NEIGHBOURS = 12, 8
"""On each side of a page, shared among the nodes there: the most, and the most if some are idle."""
_SPOKE, _ROW = 360.0, 58.0


class Page(NamedTuple):
    graph: Graph
    positions: Positions


class InQuestion:
    """The arcs of an explanation, and its nodes' quantities, each with its neighbours."""

    def __init__(self, graph: Graph, around: Ranking, places: Mapping[str, int]) -> None:
        self._graph, self._around, self.places, self.arcs = graph, around, places, list(places)
        self._counted = counted_parts(graph, self.arcs)
        self.pages = _pages(len(places), IN_QUESTION)

    def has_the_arcs_of(self, other: "InQuestion") -> bool:
        return self is other or self.arcs == other.arcs or self.places.keys() == other.places.keys()

    def page_of(self, arc: str) -> int | None:
        return self.places[arc] // IN_QUESTION if arc in self.places else None

    def part(self, number: int, selected: str | None) -> Graph:
        """The selected arc comes too, if it is not in question."""
        arcs = _on_page(self.arcs, number, IN_QUESTION)
        if selected is not None and self._graph.has(selected) and selected not in self.places:
            arcs.insert(0, selected)
        return replace(neighbourhood(self._graph, self._around, arcs), is_page=True)

    def placed(self, part: Graph) -> Page:
        return Page(part, arrange(part))

    def text(self, number: int) -> str:
        count, whole = len(self.arcs), f"The network has {counted(len(self._graph.arcs), 'arc')}."
        if not count:
            return f"No arc is in question. {whole}"
        first, last = number * IN_QUESTION + 1, min(count, (number + 1) * IN_QUESTION)
        part = f"{first:,}–{last:,} of the " * (count > IN_QUESTION)
        if part and " and " in self._counted:  # no one number counts both arcs and sites
            part = f"Page {number + 1:,} of {self.pages:,}: "
        return f"{part}{self._counted} in question, with their busiest neighbours. {whole}"


class AtNode:
    """One node's arcs, the busiest first, with their other ends in a column on either side."""

    def __init__(self, graph: Graph, around: Around, node: str) -> None:
        self._graph, self._around, self._node = graph, around, node
        self.pages = _pages(max(map(len, around.sides)))

    def page_of(self, arc: str) -> int | None:
        row = self._around.rows.get(line.id if (line := self._graph.by_id.get(arc)) else arc)
        return None if row is None else row // PAGE

    def part(self, number: int, selected: str | None) -> Graph:
        arcs = [arc for side in self._around.sides for arc in _on_page(side, number)]
        return replace(self._graph.part(arcs, [self._node]), is_page=True)

    def placed(self, part: Graph) -> Page:
        places, left = {self._node: (0.0, 0.0)}, self._around.sides[0]
        sides: tuple[dict[str, None], dict[str, None]] = {}, {}
        for arc in part.arcs:
            row = self._around.rows[arc.id]
            if (end := other_end(arc, self._node)) != self._node:
                sides[left[row : row + 1] != [arc]][end] = None
        for x, ends in zip((-_SPOKE, _SPOKE), sides, strict=True):
            tallest = max((part.node_size(end)[1] for end in ends), default=0)
            gap = max(tallest + 12, _ROW * min(2.4, PAGE / max(1, len(ends))))
            places |= {end: (x, gap * (i - (len(ends) - 1) / 2)) for i, end in enumerate(ends)}
        return Page(part, places)

    def text(self, number: int) -> str:
        at = f"At {one_line(self._graph.names[self._node])}"
        if not self._around.is_whole:
            return f"{at}: some of its {counted(len(self._graph.touching[self._node]), 'arc')}."
        entering, leaving, links = self._around.counts
        kinds = [f"{counted(entering, 'arc')} in, {leaving:,} out"] * bool(
            entering or leaving or not links
        )
        kinds += [counted(links, "two-way link")] * bool(links)
        part = f"; page {number + 1:,} of {self.pages:,}" * (self.pages > 1)
        return f"{at}: {', '.join(kinds)}{part}. Double-click a node to walk on."


Focus = InQuestion | AtNode


def focal_arcs(graph: Graph, highlight: Highlight, is_whole: bool) -> Mapping[str, int]:
    """Those in question that the graph has, with their places. A whole network has them all."""
    places = highlight.in_question()
    return places if is_whole else dict(zip(filter(graph.has, places), itertools.count()))


def counted_parts(graph: Graph, variables: Sequence[str]) -> str:
    """Such as "3 arcs and 1 site"."""
    sites = sum(map(graph.sites.__contains__, variables)) if graph.sites else 0
    counts = (len(variables) - sites, "arc"), (sites, "site")
    return " and ".join(counted(*count) for count in counts if count[0])


def neighbourhood(graph: Graph, around: Ranking, focal: list[str]) -> Graph:
    """`focal`, with what leads into each one's tail and out of its head.

    Where there is no room for all, the busiest arcs come, and the node says how many it has more.
    """
    if not focal:
        first = next(iter(graph.names), "")
        supplies = (site.node for site in graph.sites.values() if site.kind == "supply")
        start = graph.source or next(supplies, first)
        focal = [arc.id for arc in graph.touching[start][:IN_QUESTION]]
    arcs = {graph.by_id[name].id: graph.by_id[name] for name in focal if name in graph.by_id}
    tails, heads = (dict.fromkeys(graph.ends(name)[end] for name in focal) for end in (0, 1))
    ranked = {node: around(node) for node in tails | heads}
    for nodes, entering in ((tails, True), (heads, False)):
        for node in nodes:
            near = ranked[node].entering if entering else ranked[node].leaving
            room, idle_room = (max(1, min(PAGE, n // len(nodes))) for n in _NEIGHBOURS)
            fresh = itertools.islice(
                ((arc, flow) for arc, flow in near if arc.id not in arcs), room
            )
            arcs |= {arc.id: arc for i, (arc, flow) in enumerate(fresh) if flow or i < idle_room}
    part = graph.part(arcs.values(), ranked)
    left_out = {node: len(graph.touching[node]) - len(part.touching[node]) for node in ranked}
    return replace(part, left_out=left_out)


def _pages(count: int, size: int = PAGE) -> int:
    return max(1, -(-count // size))


def _on_page(arcs: Sequence[T], number: int, size: int = PAGE) -> list[T]:
    return list(arcs[number * size : (number + 1) * size])
