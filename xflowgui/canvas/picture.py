"""A network with its cut, explanation and legend, as a scene to render without a window."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from solver.explain.explanation import Explanation
from solver.model import Network
from solver.state import State
from xflowgui.canvas import legend
from xflowgui.canvas.focus import focal_arcs, neighbourhood
from xflowgui.canvas.scene import NetworkScene
from xflowgui.document.answer import Answer, highlight
from xflowgui.geometry.graph import Graph, Positions
from xflowgui.geometry.layout import arrange, place
from xflowgui.theme.colors import LIGHT, Colors, font

_MOST_IN_FOCUS = 24
_CAPTION_WIDTH = 400
_MARGIN = 20


class LegendItem(QGraphicsItem):
    def __init__(self, colors: Colors) -> None:
        super().__init__()
        self._colors = colors

    def boundingRect(self) -> QRectF:
        return QRectF(0, 0, legend.legend_width(), legend.HEIGHT)

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        legend.paint_legend(painter, self._colors, legend.legend_width())


def picture(
    network: Network,
    state: State,
    explanation: Explanation | None,
    positions: Positions | None = None,
    colors: Colors = LIGHT,
) -> NetworkScene:
    """Its `sceneRect` holds everything. A large network is cut down to the focus view."""
    answer, graph = Answer(explanation), Graph.of(network)
    lights = highlight(state, answer)
    if graph.large:
        graph = neighbourhood(graph, state, focal_arcs(graph, answer, lights)[:_MOST_IN_FOCUS])
        positions = arrange(graph)
    scene = NetworkScene(graph, positions or place(network), state, lights, colors)
    for label in scene.labels.values():
        label.setCacheMode(QGraphicsItem.CacheMode.NoCache)  # or a vector file would hold pixels
    drawing = scene.itemsBoundingRect()
    scene.addItem(key := LegendItem(colors))
    key.setPos(drawing.left(), drawing.bottom() + _MARGIN)
    if explanation is not None:
        caption = scene.addText(_caption(explanation), font(13))
        caption.setDefaultTextColor(QColor(colors.ink))
        caption.setTextWidth(_CAPTION_WIDTH)
        caption.setPos(drawing.right() + _MARGIN, drawing.top())
    scene.setSceneRect(scene.itemsBoundingRect().adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN))
    return scene


def _caption(explanation: Explanation) -> str:
    headline, *lines = explanation.text.splitlines()
    if (left_out := len(lines) - 1 - _MOST_IN_FOCUS) > 1:
        lines[_MOST_IN_FOCUS:-1] = [f"  … and {left_out:,} more"]
    return "\n".join([headline, "", *lines])
