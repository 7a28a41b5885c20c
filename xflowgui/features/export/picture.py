"""A network with its cut, explanation and legend, as a scene to render without a window."""

from collections.abc import Callable

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter, QPen
from PySide6.QtWidgets import QGraphicsItem, QGraphicsTextItem, QStyleOptionGraphicsItem, QWidget

from solver.explanation import Explanation
from solver.problems import Problem, Roster
from solver.state import State
from xflowgui.canvas import legend
from xflowgui.canvas.scene import NetworkScene
from xflowgui.document.answer import Answer, Highlight, highlight
from xflowgui.document.kinds import kind_of
from xflowgui.features.export.caption import caption
from xflowgui.features.export.excerpt import Excerpt, excerpt
from xflowgui.geometry.graph import Positions
from xflowgui.kit.colors import LIGHT, translucent
from xflowgui.kit.steps import Steps, at_once

_MARGIN = 28
_SLIDE, _ROOM, _WORDS = QSizeF(1440, 810), QSizeF(1060, 760), 340
"""A crowd is drawn as a window of this size would, with so much for the network and the words."""
_ROOM_ON_PAPER = QSizeF(1000, 640)
_LARGEST = 1.1
_USUAL_SIZE = 1100, 800
"""Beside a larger drawing the words grow, so that they can be read when all of it is in view."""


class Painted(QGraphicsItem):
    """Whatever a function paints within `rect`, over all else."""

    def __init__(self, rect: QRectF, paint: Callable[[QPainter], None]) -> None:
        super().__init__()
        self._rect, self._paint = rect, paint
        self.setZValue(10)

    def boundingRect(self) -> QRectF:
        return self._rect

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        self._paint(painter)


def picture(
    problem: Problem,
    state: State,
    explanation: Explanation | None,
    positions: Positions | None = None,
    *,
    remark: str = "",
    shows_plan: bool = True,
) -> NetworkScene:
    """Its `sceneRect` holds everything. A large network is cut down to the focus view.

    Without a plan, it shows the limits.
    """
    lights = highlight(state, Answer(explanation))
    part = excerpt(problem, state, lights, positions=positions)
    return at_once(
        composing(problem, state, explanation, lights, part, remark=remark, shows_plan=shows_plan)
    )


def composing(
    problem: Problem,
    state: State,
    explanation: Explanation | None,
    lights: Highlight,
    part: Excerpt,
    *,
    remark: str = "",
    shows_plan: bool = True,
    captioned: bool = True,
) -> Steps[NetworkScene]:
    """The `picture` of a part. Only the first step reads the state."""
    has_flow = kind_of(problem).has_flow
    planned = shows_plan and has_flow
    scene = NetworkScene(
        part.graph, part.positions, state, lights, LIGHT, shows_plan=planned, bare=True
    )
    if scene.overview is None:
        yield from scene.adding(part.graph.names, part.graph.arcs)
    for label in scene.labels.values():
        label.setCacheMode(QGraphicsItem.CacheMode.NoCache)  # or a vector file would hold pixels
    for arc in part.faint:
        line = QLineF(QPointF(*part.positions[arc.tail]), QPointF(*part.positions[arc.head]))
        scene.addLine(line, QPen(translucent(LIGHT.arc, 0.45), 0.7)).setZValue(-0.5)
    told = (problem.title, remark, explanation) if captioned else ("", "", None)
    is_slide, note = part.graph.crowded and not part.note, part.note
    if is_slide:
        room = _ROOM if captioned else _ROOM_ON_PAPER
        extent = scene.extent
        zoom = min(room.width() / extent.width(), room.height() / extent.height(), _LARGEST)
        yield
        scene.magnify(zoom)
    yield
    if scene.left_out:
        note = f"{note} The numbers of {scene.left_out} are left out.".strip()
    shown = (label.shown for label in scene.labels.values() if label.isVisible())
    if any(look.terse and look.lower.quiet and look.upper.quiet for look in shown):
        note = f"{note} A number alone is a flow.".strip()
    if captioned and not isinstance(problem, Roster):
        note = f"{problem.units.sentence} {note}".strip()
    words = caption(*told, note, LIGHT, _WORDS if is_slide else None)
    marks = legend.entries(has_flow, scene, lights)
    strip = QRectF(0, 0, legend.legend_width(marks), legend.HEIGHT)
    key = Painted(strip, lambda painter: legend.paint_legend(painter, LIGHT, strip.width(), marks))
    if is_slide:
        _add_on_slide(scene, words, key, 1 / zoom, captioned)
    else:
        _add_beside(scene, words, key)
    return scene


def _add_on_slide(
    scene: NetworkScene, words: QGraphicsTextItem, key: QGraphicsItem, scale: float, captioned: bool
) -> None:
    """With a caption the picture is 16:9. Without, the note stands beside the legend."""
    room = QRectF(QPointF(), (_ROOM if captioned else _ROOM_ON_PAPER) * scale)
    room.moveCenter(scene.extent.center())
    for item in (words, key):
        item.setScale(scale)
        scene.addItem(item)
    if not captioned:
        key.setPos(scene.extent.bottomLeft())
        words.setPos(key.sceneBoundingRect().bottomLeft())
        scene.setSceneRect(scene.extent | words.sceneBoundingRect() | key.sceneBoundingRect())
        return
    slide = QRectF(room.topLeft() - QPointF(12, 12) * scale, _SLIDE * scale)
    key.setPos(room.bottomLeft() + QPointF(16, 0) * scale)
    while words.boundingRect().height() * _WORDS > _ROOM.height() * max(_WORDS, words.textWidth()):
        words.setTextWidth(words.textWidth() * 1.05)  # smaller words, in longer lines
    words.setScale(scale * _WORDS / max(_WORDS, words.textWidth()))
    words.setPos(room.topRight() + QPointF(10, 14) * scale)
    scene.setSceneRect(slide)


def _add_beside(scene: NetworkScene, words: QGraphicsItem, key: QGraphicsItem) -> None:
    drawing = scene.itemsBoundingRect()
    scale = max(1, drawing.width() / _USUAL_SIZE[0], drawing.height() / _USUAL_SIZE[1])
    margin = _MARGIN * scale
    for item in (words, key):
        item.setScale(scale)
        scene.addItem(item)
    height = words.sceneBoundingRect().height()
    top = drawing.top() - max(0, height - drawing.height()) / 2
    words.setPos(drawing.right() + margin, top)
    key.setPos(drawing.left(), max(drawing.bottom(), top + height) + margin / 2)
    scene.setSceneRect(scene.itemsBoundingRect().adjusted(-margin, -margin, margin, margin / 2))
