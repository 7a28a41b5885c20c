"""The items of one scene, and where the labels that belong to no line stand."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain

from PySide6.QtWidgets import QGraphicsItem

from solver.model.names import VALUE
from xflowgui.canvas.items import ArcItem, NodeItem
from xflowgui.canvas.label import LabelItem
from xflowgui.canvas.look import TONES
from xflowgui.canvas.stroke import Stroke, facing, stroke
from xflowgui.geometry.graph import LABEL_HEIGHT, SITE_ROW, Array, Graph
from xflowgui.geometry.region import outline
from xflowgui.geometry.routing import Box


@dataclass
class Parts:
    graph: Graph
    nodes: dict[str, NodeItem] = field(default_factory=dict)
    arcs: dict[str, ArcItem] = field(default_factory=dict)
    """A link's line goes by its first direction."""
    labels: dict[str, LabelItem] = field(default_factory=dict)

    @property
    def lines(self) -> list[str]:
        """Those that have labels."""
        return [line for line in self.arcs if line not in self.graph.fixed]

    @property
    def totals(self) -> list[LabelItem]:
        labels = (label for name, label in self.labels.items() if not self.graph.has(name))
        return sorted(labels, key=lambda label: label.variable != VALUE)

    def label_of(self, line: str) -> LabelItem:
        """Of a link's two, the one that counts."""
        labels = [self.labels[way] for way in self.graph.directions(line)]
        return labels[facing([label.look for label in labels]) if labels[1:] else 0]

    def stroke(self, line: str) -> Stroke:
        if line in self.graph.fixed:
            return Stroke()
        looks = [self.labels[way].look for way in self.graph.directions(line)]
        return stroke(looks, facing(looks) if looks[1:] else 0)

    def sites_of(self, node: str) -> list[LabelItem]:
        return [self.labels[site] for site in self.graph.sites_at.get(node, ())]

    def keep_only(self, part: Graph) -> list[QGraphicsItem]:
        """Gives the items that this part of the graph has no use for."""
        has_totals = self.graph.sink in part.names
        nodes = [node for node in self.nodes if node not in part.names]
        lines = [line for line in self.arcs if line not in part.by_id]
        labels = [v for v in self.labels if not (part.has(v) if self.graph.has(v) else has_totals)]
        gone = map(self.nodes.pop, nodes), map(self.arcs.pop, lines), map(self.labels.pop, labels)
        return [*chain(*gone)]

    def label_boxes(self, lines: Iterable[str]) -> list[Box]:
        labels = (self.label_of(line) for line in lines if line not in self.graph.fixed)
        return [Box(each.x(), each.y(), each.width, LABEL_HEIGHT) for each in labels]

    def rings(self, nodes: frozenset[str]) -> list[Array]:
        """The outline of a region that holds these."""
        if not nodes:
            return []
        graph = self.graph
        boxes = {n: item.outline if graph.crowded else item.box for n, item in self.nodes.items()}
        inside = [box for node, box in boxes.items() if node in nodes]
        outside = [box for node, box in boxes.items() if node not in nodes]
        joins = [self.arcs[a.id].curve for a in graph.arcs if a.tail in nodes and a.head in nodes]
        return outline(inside, outside, joins, coarse=graph.is_page)

    def place_sites(self, nodes: Iterable[str]) -> None:
        for node in self.graph.sites_at.keys() & nodes:
            item = self.nodes[node]
            for row, label in enumerate(self.sites_of(node)):
                if not item.folded:
                    item.widen(label.width + 10)
                label.setVisible(not item.folded)
                label.setScale(item.scale())
                label.setPos(item.mapToScene(0, item.first_site + SITE_ROW * row))

    def place_totals(self, scale: float) -> list[Box]:
        """Under the sink; without one, or in a crowd, under the picture at this scale."""
        labels, graph = self.totals, self.graph
        if graph.sink in self.nodes and not graph.crowded:
            sink = self.nodes[graph.sink]
            for row, label in enumerate(labels):
                label.setScale(sink.scale())
                label.setPos(sink.mapToScene(0, sink.size[1] / 2 + 22 + SITE_ROW * row))
        elif labels:
            boxes = [node.outline if graph.crowded else node.box for node in self.nodes.values()]
            middle = (min(box.x for box in boxes) + max(box.x for box in boxes)) / 2
            bottom = max(box.y + box.height / 2 for box in boxes)
            bottom += 16 + 22 * (scale if graph.crowded else 1)
            step = (max(label.width for label in labels) + 60) * scale
            for place, label in enumerate(labels):
                label.setScale(scale)
                label.setPos(middle + step * (place - (len(labels) - 1) / 2), bottom)
        return [Box(each.x(), each.y() + 3, each.width, LABEL_HEIGHT) for each in labels]


def importance(label: LabelItem) -> tuple[bool, int, float]:
    look = label.look
    return look.open, TONES.index(look.tone), look.share
