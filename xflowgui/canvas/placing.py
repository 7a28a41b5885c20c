"""Routes a scene's arcs, and gives each label its place and its room."""

from collections.abc import Iterable, Sequence

from solver.network.model import Arc
from xflowgui.canvas.cells import label_width
from xflowgui.canvas.items import point
from xflowgui.canvas.parts import Parts
from xflowgui.geometry.graph import Point, Positions
from xflowgui.geometry.routing import Box, route

_SLACK = 8
"""By so much a label may outgrow its place before all are placed again."""


class Placing:
    def __init__(self, parts: Parts, positions: Positions) -> None:
        self._parts, self._positions = parts, positions
        self._room: dict[str, float] = {}
        """The width that each label was given when it was placed."""
        self._in_sight: frozenset[str] = frozenset()
        self.placed: set[str] = set()
        """The lines whose routes and labels suit what is in sight."""

    @property
    def is_outgrown(self) -> bool:
        widths = ((name, label_width(label.look)) for name, label in self._parts.labels.items())
        return any(width > self._room.get(name, 0) + _SLACK for name, width in widths)

    def look_at(self, nodes: Iterable[str], arcs: Iterable[Arc]) -> bool:
        """In a large graph, a label stands near the end that is in sight. True if that differs."""
        before, self._in_sight = self._in_sight, frozenset(nodes)
        crossed = before ^ self._in_sight
        self.placed &= {arc.id for arc in arcs if crossed.isdisjoint((arc.tail, arc.head))}
        return bool(crossed)

    def route(self, lines: Iterable[str], label_height: float, scale: float) -> None:
        parts, graph = self._parts, self._parts.graph
        arcs = [graph.by_id[line] for line in lines]
        staying = parts.arcs.keys() - {arc.id for arc in arcs}
        parts.place_sites(parts.nodes)
        for name, label in parts.labels.items():
            if name not in graph.by_id or graph.by_id[name].id not in staying:
                self._room[name] = label_width(label.look)
        boxes = {node: item.box for node, item in parts.nodes.items()}
        totals = parts.place_totals(scale)
        if graph.crowded:  # it places its labels itself, and routes alike at every zoom
            boxes = {n: Box(*self._positions[n], *parts.nodes[n].full_size) for n in boxes}
        routes = route(
            boxes,
            arcs,
            self._label_sizes(arcs, label_height),
            totals,
            self._in_sight or None,
            labels=parts.label_boxes(staying & self.placed if self._in_sight else ()),
            crowded=graph.crowded,
            quick=graph.is_page,
        )
        for arc in arcs:
            parts.arcs[arc.id].set_route(routes[arc.id], boxes[arc.tail], boxes[arc.head])
            for way in () if graph.crowded else parts.labels.keys() & graph.directions(arc.id):
                parts.labels[way].setPos(point(routes[arc.id].label))
        self.placed.update(routes)

    def _label_sizes(self, arcs: Sequence[Arc], height: float) -> dict[str, Point]:
        graph = self._parts.graph
        sizes = dict.fromkeys(graph.fixed, (0.0, 0.0))
        for line in (arc.id for arc in arcs if arc.id not in graph.fixed):
            sizes[line] = max(self._room[way] for way in graph.directions(line)) + 4, height
        return sizes
