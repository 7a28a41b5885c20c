"""Sizes the names and labels of a small network for a zoom, or thins those of a large one."""

from PySide6.QtCore import QRectF
from PySide6.QtWidgets import QGraphicsItem

from xflowgui.canvas.label import LabelItem
from xflowgui.canvas.parts import Parts, importance
from xflowgui.geometry.growth import growth

_SMALLEST_LEGIBLE = 0.65


class Fitting:
    """From afar, all grows as far as there is room. No label of a small network is left out."""

    def __init__(self, parts: Parts) -> None:
        self._parts = parts
        self.scale = 1.0
        """By how much text should grow, to be legible."""
        self.hidden: set[str] = set()
        """Lines whose labels show only while they are open."""

    @property
    def follows_answer(self) -> bool:
        """Whether another answer or plan calls for `fit`."""
        return self.scale > 1

    @property
    def left_out(self) -> str:
        return ""

    @property
    def extent(self) -> QRectF:
        """What to show, the same at every zoom."""
        parts, rect = self._parts, QRectF()
        for items in (parts.nodes, parts.arcs, parts.labels):
            for item in items.values():
                rect |= item.boundingRect().translated(item.pos())  # as if not magnified
        return rect.adjusted(-46, -46, 46 if parts.graph.is_page else 20, 46)

    def set_zoom(self, zoom: float) -> bool:
        """True if that calls for `fit`."""
        before = self.scale
        self.scale = 1.0 if self._parts.graph.large else max(1.0, _SMALLEST_LEGIBLE / zoom)
        return self.scale != before

    def fit(self) -> None:
        """Size the nodes, and then the labels."""
        parts = self._parts
        for arc in parts.arcs.values():
            arc.set_weight(self.scale)
        labels = [parts.label_of(line) for line in parts.lines]
        boxes = [node.box for node in parts.nodes.values()]
        boxes += parts.label_boxes(parts.lines)
        for label in parts.labels.values():
            label.setScale(1)
        items: list[QGraphicsItem] = [*parts.nodes.values(), *labels]
        for item, factor in zip(items, growth(boxes, self.scale), strict=True):
            item.setScale(factor)
        parts.place_sites(parts.nodes)
        parts.place_totals(self.scale)
        self.thin()

    def thin(self) -> None:
        """Give the labels their room, the most important first."""
        parts, graph, self.hidden = self._parts, self._parts.graph, set()
        if not graph.large and self.scale == 1:
            return
        shown = {line: parts.label_of(line) for line in parts.lines}
        fixed = [each for name, each in parts.labels.items() if name not in graph.by_id]
        taken = [each.mapRectToScene(each.body) for each in fixed]
        taken += [node.sceneBoundingRect() for node in parts.nodes.values() if not graph.large]
        for line in sorted(shown, key=lambda line: importance(shown[line]), reverse=True):
            if not self._fit_in(shown[line], taken):
                self.hidden.add(line)
            for way in graph.directions(line):
                parts.labels[way].setScale(shown[line].scale())

    def make_way(self, pointed: str | None, nodes: frozenset[str]) -> set[str]:
        """A label has opened or closed. Gives the lines whose labels now come or go.

        `pointed` is the variable under the pointer, and `nodes` are pointed at or selected.
        """
        parts = self._parts
        sites = {
            each: node
            for node in parts.graph.sites_at.keys() & parts.nodes.keys()
            for each in parts.sites_of(node)
        }
        for label, node in sites.items():
            label.set_cramped(False)
            if label.look.open and label.variable != pointed:
                label.set_cramped(self._reaches_another(label, node))
        # Under the pointer every number must be in reach. Half of a neighbour's would mislead.
        covers = [(label.spread, node) for label, node in sites.items() if label.look.open]
        for label, node in sites.items():
            is_covered = any(own != node and rect.intersects(label.spread) for rect, own in covers)
            label.setVisible(label.look.open or not (is_covered or parts.nodes[node].folded))
        return set()

    def _reaches_another(self, label: LabelItem, own: str) -> bool:
        parts = self._parts
        others = [item.sceneBoundingRect() for node, item in parts.nodes.items() if node != own]
        others += [each.spread for each in map(parts.label_of, parts.lines) if each.isVisible()]
        return any(map(label.spread.intersects, others))

    def _fit_in(self, label: LabelItem, taken: list[QRectF]) -> bool:
        """Make it as large as there is room for; False if it is to be left out."""
        for scale in dict.fromkeys((self.scale, (1 + self.scale) / 2, 1.0)):
            label.setScale(scale)
            rect = label.mapRectToScene(label.body)
            must_stay = scale == 1 and not self._parts.graph.large
            if must_stay or not any(map(rect.intersects, taken)):
                taken.append(rect)
                return True
        return False
