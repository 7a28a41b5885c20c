"""A large network from afar: arcs as hairlines and nodes as dots, painted in a few batches."""

from collections.abc import Collection, Iterable
from itertools import chain, islice, repeat

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from solver.network.model import Arc
from solver.state import Plan
from xflowgui.document.answer import Highlight
from xflowgui.geometry.graph import LARGE, Array, Graph, Positions
from xflowgui.kit.colors import Colors, blend, font, translucent
from xflowgui.kit.steps import Steps

Indices = NDArray[np.intp]

_MOST_DRAWN = 3000
"""Of each batch. More than this blur into one grey anyway, so an even sample stands for them."""
_MOST_NEAR = 240
"""Arcs that get items when the view is close."""
_MOST_WIDTHS = 30
"""In a huge network, their length in widths of the view. More is a thicket, and slow to paint."""
_AT_A_TIME = 4000
_MOST_PIXELS = 500_000
"""The length of all lines, in a network so huge that they are a sample in any case."""
_GOLDEN = (5**0.5 - 1) / 2
_MOST_ROUND = 600
"""More dots than this are the squares of a grid, which is one small image."""


class Overview:
    def __init__(self, graph: Graph, positions: Positions) -> None:
        self._graph = graph
        self._nodes = list(graph.names)
        self._node_index, self._arc_index, self._ends, _, _ = graph.numbered
        self.is_huge = len(self._ends) > 4 * _MOST_DRAWN
        self._plan: Plan | None = None
        self.carrying = np.zeros(0, np.intp)
        """The lines that the plan uses."""
        self._region = self._proof = self._cut = self._lit = self._moved = self.carrying
        self._marks: object = None
        self._conflict = False
        is_in_order = list(positions) == self._nodes
        places = positions.values() if is_in_order else map(positions.__getitem__, self._nodes)
        self._places = np.fromiter(chain.from_iterable(places), float).reshape(-1, 2)

    def marking(self, lights: Highlight) -> Steps[bool]:
        """True if that has changed the picture. A later call takes an earlier one's place."""
        marks = lights.region, lights.proof, lights.cut, lights.lit, lights.conflict, lights.changes
        if self._marks == marks:
            return False
        self._marks, found = marks, []
        for index, ids in (
            (self._node_index, lights.region),
            (self._node_index, lights.proof),
            (self._arc_index, (b.rpartition(".")[0] for b in lights.cut if b.endswith(".upper"))),
            (self._arc_index, (bound.rpartition(".")[0] for bound in lights.lit)),
            (self._arc_index, lights.changes),
        ):
            among, rest = np.zeros(len(index), bool), iter(ids)
            while some := list(islice(rest, _AT_A_TIME)):
                among[_indices(index, some)] = True
                yield
                if self._marks is not marks:
                    return False
            found.append(among)
        region, proof = self._shaded(found[0], lights.region), self._shaded(found[1], lights.proof)
        self._region, self._proof = np.flatnonzero(region), np.flatnonzero(proof & ~region)
        self._cut, self._lit, self._moved = map(np.flatnonzero, found[2:])
        self._conflict = lights.conflict
        return True

    def set_plan(self, plan: Plan | None) -> bool:
        """True if other arcs now carry flow."""
        if plan is self._plan:
            return False
        before, self._plan = self.carrying, plan
        numbered, carries = self._graph.numbered, np.zeros(len(self._ends), bool)
        if plan is not None:
            carries[numbered.line_of_way[np.frombuffer(plan.in_use(numbered.ways), bool)]] = True
        self.carrying = np.flatnonzero(carries)
        return not np.array_equal(before, self.carrying)

    @property
    def extent(self) -> QRectF:
        corners = QPointF(*self._places.min(axis=0)), QPointF(*self._places.max(axis=0))
        rect = QRectF(*corners)
        margin = max(rect.width(), rect.height()) * 0.04 + 60
        return rect.adjusted(-margin, -margin, margin, margin)

    def move(self, positions: Positions) -> None:
        for node, position in positions.items():
            self._places[self._node_index[node]] = position

    def near(self, rect: QRectF, selected: str) -> tuple[list[str], list[Arc]]:
        """The nodes in `rect` and their arcs, the noticed ones first; none if they are too many."""
        inside = self._inside(rect)
        if np.count_nonzero(inside) > LARGE:
            return [], []
        seen = inside[self._ends[:, 0]], inside[self._ends[:, 1]]
        rank = np.where(seen[0] & seen[1], 2, 3)
        rank[self._lit], rank[_indices(self._arc_index, [selected])] = 1, 0
        lines = np.flatnonzero(seen[0] | seen[1])
        lines = lines[np.argsort(rank[lines], kind="stable")[:_MOST_NEAR]]
        if self.is_huge:
            spans = np.linalg.norm(np.diff(self._places[self._ends[lines]], axis=1), axis=(1, 2))
            lines = lines[np.minimum(spans / rect.width(), 1).cumsum() <= _MOST_WIDTHS]
        arcs = [self._graph.arcs[line] for line in lines.tolist()]
        return [self._nodes[i] for i in np.flatnonzero(inside)], arcs

    def paint(
        self,
        painter: QPainter,
        rect: QRectF,
        colors: Colors,
        detailed: Collection[str],
    ) -> None:
        """`detailed` are the arcs that have items, and so are left out."""
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        inside = self._inside(rect)
        drawn = self._crossing(rect)
        drawn[_indices(self._arc_index, detailed)] = False
        near = bool(detailed)
        lit = colors.conflict if self._conflict else colors.lit
        for members, color in ((self._proof, lit), (self._region, colors.accent)):
            halo = blend(color, colors.canvas, 0.22)
            self._dots(painter, members[inside[members]], halo, 84 * painter.transform().m11() + 9)
        faint = 0.1 if near else min(0.6, max(0.12, 500 / (drawn.sum() + 1)))
        carrying = self.carrying[drawn[self.carrying]]
        is_idle = drawn.copy()
        is_idle[carrying] = False
        # Together they are no more lines than one batch, so a plan costs no more to paint.
        most = max(_MOST_DRAWN // 4, _MOST_DRAWN - len(carrying))
        shade = translucent(colors.arc, faint / (2 if len(carrying) else 1))
        marked = (self._cut, colors.accent), (self._lit, lit), (self._moved, colors.decision)
        batches = [
            (_sample(np.flatnonzero(is_idle), most), shade),
            (carrying, translucent(colors.derived, min(0.8, 2.5 * faint))),
            *((a[drawn[a]], translucent(color, 0.25 if near else 0.9)) for a, color in marked),
        ]
        pixels = _MOST_PIXELS / max(2, sum(len(arcs) > 0 for arcs, _ in batches))
        for batch in batches:
            self._lines(painter, *batch, pixels)
        if not near:
            self._dots(painter, _sample(np.flatnonzero(inside)), QColor(colors.muted), 3)
            self._terminals(painter, colors)

    def _shaded(self, inside: NDArray[np.bool_], side: frozenset[str]) -> NDArray[np.bool_]:
        """As `Graph.shaded`."""
        count = int(inside.sum()) if len(inside) == self._graph.size else len(side)
        return inside if self._graph.shades_inside(count) else ~inside

    def _inside(self, rect: QRectF) -> NDArray[np.bool_]:
        low, high = _corners(rect)
        return np.asarray(((self._places >= low) & (self._places <= high)).all(axis=1))

    def _crossing(self, rect: QRectF) -> NDArray[np.bool_]:
        """Arcs whose ends do not both lie beyond the same side of `rect`."""
        low, high = _corners(rect)
        sides = np.column_stack([self._places < low, self._places > high]) @ (1, 2, 4, 8)
        return np.asarray(sides[self._ends[:, 0]] & sides[self._ends[:, 1]] == 0)

    def _lines(self, painter: QPainter, arcs: Indices, color: QColor, pixels: float) -> None:
        rows = self._places[self._ends[_sample(arcs)]].reshape(-1, 4)
        if self.is_huge and len(rows):
            lengths = abs(rows[:, :2] - rows[:, 2:]).max(axis=1) * painter.transform().m11()
            each = np.minimum(lengths, painter.device().width()).mean()
            rows = rows[_sample(np.arange(len(rows)), int(pixels / max(1, each)))]
        painter.setPen(QPen(color, 0))
        painter.drawLines([QLineF(*row) for row in rows.tolist()])

    def _dots(self, painter: QPainter, nodes: Indices, color: QColor, pixels: float) -> None:
        places, size = self._places[nodes], pixels / painter.transform().m11()
        if len(nodes) <= _MOST_ROUND:
            painter.setPen(QPen(color, size, c=Qt.PenCapStyle.RoundCap))
            painter.drawPoints([QPointF(*row) for row in places.tolist()])
            return
        cells = np.floor(places / size).astype(np.intp)
        corner = cells.min(axis=0)
        width, height = (cells.max(axis=0) - corner + 1).tolist()
        grid = np.zeros((height, width), np.uint32)
        grid[cells[:, 1] - corner[1], cells[:, 0] - corner[0]] = color.rgba()
        image = QImage(grid.data, width, height, QImage.Format.Format_ARGB32_Premultiplied)
        left, top = (corner * size).tolist()
        painter.drawImage(QRectF(left, top, width * size, height * size), image)

    def _terminals(self, painter: QPainter, colors: Colors) -> None:
        for role, node in (("source", self._graph.source), ("sink", self._graph.sink)):
            if node in self._node_index:
                spot = painter.transform().map(QPointF(*self._places[self._node_index[node]]))
                painter.save()
                painter.resetTransform()
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                tag = QRectF(spot.x() - 26, spot.y() - 10, 52, 20)
                painter.setPen(QColor(colors.panel))
                painter.setBrush(QColor(colors.ink))
                painter.drawRoundedRect(tag, 10, 10)
                painter.setFont(font(11, bold=True))
                painter.drawText(tag, Qt.AlignmentFlag.AlignCenter, role)
                painter.restore()


def _corners(rect: QRectF) -> tuple[Array, Array]:
    return np.array([rect.left(), rect.top()]), np.array([rect.right(), rect.bottom()])


def _indices(index: dict[str, int], ids: Iterable[str]) -> Indices:
    """Without the ids that the index lacks."""
    found = np.fromiter(map(index.get, ids, repeat(-1)), np.intp)
    return found[found >= 0]


def _sample(indices: Indices, most: int = _MOST_DRAWN) -> Indices:
    if len(indices) <= most:
        return indices
    each = np.arange(most)  # one from each stretch, at no regular place, or a grid would show bands
    places: Indices = ((each + each * _GOLDEN % 1) * len(indices) / most).astype(np.intp)
    return indices[places]
