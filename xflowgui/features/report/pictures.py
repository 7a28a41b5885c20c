"""A report's pictures: the network with the report's own plan, or the pages of a roster."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, cast

from PySide6.QtCore import QBuffer, QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QPainter

from solver.explanation import Explanation
from solver.formats.report.blocks import Block, Picture, Report, Text
from solver.problems import Roster
from solver.session import Session
from solver.state import MinCut, Plan, State
from solver.tasks.compare.standing import Standing
from solver.tasks.report.content import Content
from xflowgui.canvas.cells import cells
from xflowgui.canvas.scene import NetworkScene
from xflowgui.document.answer import Answer, Highlight, highlight
from xflowgui.document.kinds import as_network, as_roster
from xflowgui.features.export.excerpt import Excerpt, excerpt
from xflowgui.features.export.picture import composing
from xflowgui.features.roster.ward.month import Month
from xflowgui.features.roster.ward.printout import printout
from xflowgui.kit.printing import PaintPage
from xflowgui.kit.steps import Steps, at_once

_LARGEST = QSizeF(800, 560)
_ROSTER_PAGE = QSizeF(1000, 640)
_MOST_ROSTER_PAGES = 24
_SHARPNESS = 3
_LANES = "Each arrow is a lane, as wide as what it carries; grey ones are unused."
_NUMBERS = {
    "flow": "Its number is what it carries, on a dark ground if it is full.",
    "upper": "“120 / 250” means 120 of at most 250.",
    "cost": "“at 4” is the cost of one unit.",
}


class _Planned:
    """A session, but with another of its equally good plans, or one that a search found."""

    def __init__(self, session: Session, plan: Plan | None) -> None:
        self._session, self.plan = session, lambda: plan

    def min_cut(self, nearest_sink: bool = False) -> MinCut | None:
        """None, since the report shades only what its own reason speaks of."""
        return None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._session, name)


class Sketch(NamedTuple):
    """A picture that is painted, and yet to be encoded."""

    image: QImage
    size: QSize
    description: str


class Illustration:
    """Only `painting` needs Qt's own thread. Making it and `report` can be left to a worker."""

    def __init__(self, content: Content) -> None:
        self.content, now = content, content.standing
        self._blocks: list[Sketch | Text] = []
        self._painting: Steps[list[Sketch | Text]] | None = None
        if (network := as_network(now.problem)) is not None and network.nodes:
            assert now.session
            now.session.encoding.warm_up()
            state = cast(State, _Planned(now.session, now.plan()))
            # A sum of prices names most of the network, so lighting it would say nothing.
            why = now.why if now.why and (now.status == "conflict" or not now.why.prices) else None
            lights = highlight(state, Answer(why))
            self._painting = _of_network(now, state, why, lights, excerpt(network, state, lights))
        elif (roster := as_roster(now.problem)) is not None and now.entries:
            self._painting = _of_roster(replace(roster, solution=now.entries))

    def painting(self) -> Steps[None]:
        if self._painting is not None:
            self._blocks = yield from self._painting

    def report(self) -> Report:
        blocks = [_encoded(each) if isinstance(each, Sketch) else each for each in self._blocks]
        return self.content.report.with_pictures(blocks)


def illustrated(content: Content) -> Report:
    illustration = Illustration(content)
    at_once(illustration.painting())
    return illustration.report()


def _of_roster(roster: Roster) -> Steps[list[Sketch | Text]]:
    pages, blocks = printout(Month(roster)).paginate(_ROSTER_PAGE), list[Sketch | Text]()
    for page in pages[:_MOST_ROSTER_PAGES]:
        yield
        blocks.append(_painted(page, _ROSTER_PAGE, "The roster"))
    rest = Text("Written as a workbook, this report has the rest of the roster.", "note")
    return blocks + [rest] * (len(pages) > _MOST_ROSTER_PAGES)


def _of_network(
    now: Standing, state: State, why: Explanation | None, lights: Highlight, part: Excerpt
) -> Steps[list[Sketch | Text]]:
    scene = yield from composing(now.problem, state, why, lights, part, captioned=False)
    yield
    scene.colors = replace(scene.colors, canvas="#FFFFFF")
    whole = scene.sceneRect() if scene.graph.crowded else scene.itemsBoundingRect()
    whole.adjust(-4, -4, 4, 4)
    paint = partial(scene.render, target=QRectF(0, 0, whole.width(), whole.height()), source=whole)
    drawn = _painted(paint, whole.size(), f"The network. {now.verdict}")
    notes = _how_to_read(scene) if now.flows else []
    scene.deleteLater()
    if why and why.premises:
        is_conflict = now.status == "conflict"
        notes += [
            "Red marks the limits that clash." if is_conflict else "Amber marks the bottleneck."
        ]
    return [drawn, *[Text(" ".join(notes), "note")] * bool(notes)]


def _how_to_read(scene: NetworkScene) -> list[str]:
    """A crowded picture has brief labels, so only what its lanes show is explained."""
    lanes = (label for name, label in scene.labels.items() if name in scene.graph.by_id)
    shown = {cell.slot for label in lanes if label.isVisible() for cell in cells(label.shown)}
    return [_LANES, *(words for slot, words in _NUMBERS.items() if slot in shown)]


def _painted(paint: PaintPage, size: QSizeF, description: str) -> Sketch:
    scale = min(1, _LARGEST.width() / size.width(), _LARGEST.height() / size.height())
    image = QImage((size * scale * _SHARPNESS).toSize(), QImage.Format.Format_RGB32)
    image.fill("white")
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(scale * _SHARPNESS, scale * _SHARPNESS)
        paint(painter)
    return Sketch(image, (size * scale).toSize(), description)


def _encoded(sketch: Sketch) -> Block:
    buffer, (image, size, description) = QBuffer(), sketch
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return Picture(bytes(buffer.data().data()), size.width(), size.height(), description)
