"""A network on screen, kept in step with the document: view, focus pager, legend and range bar."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QPoint, QRect, Qt, QTimer, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsView, QWidget

from solver.model.names import SIDES, VALUE, bound_id, split_bound
from solver.network.model import Arc
from solver.problems import Network
from xflowgui.canvas.close_up import close_up
from xflowgui.canvas.focus import Page
from xflowgui.canvas.items import NodeItem, point
from xflowgui.canvas.label import Part
from xflowgui.canvas.legend import Legend, entries
from xflowgui.canvas.look import Pointing
from xflowgui.canvas.navigator import Navigator, Place
from xflowgui.canvas.overlay import Overlay
from xflowgui.canvas.pager import Pager
from xflowgui.canvas.range_panel import RangePanel
from xflowgui.canvas.scene import NetworkScene
from xflowgui.canvas.switch import ViewSwitch
from xflowgui.canvas.upkeep import Upkeep
from xflowgui.canvas.view import NetworkView, Tools
from xflowgui.document.display import Mode
from xflowgui.document.inquiry import Inquiry
from xflowgui.document.kinds import as_network
from xflowgui.document.selection import Role
from xflowgui.geometry.graph import LARGE, Graph, Positions
from xflowgui.geometry.layout import arrange
from xflowgui.kit.colors import current
from xflowgui.kit.steps import Later
from xflowgui.kit.widgets import column

_LEGIBLE_ZOOM = 0.45
_BESIDE_END = 160.0
_CARD_TOP = 24


class Canvas(QWidget):
    """It shows nothing until `draw`, and again after each `reset` of the document."""

    focus_changed = Signal()

    def __init__(self, inquiry: Inquiry, tools: Tools) -> None:
        super().__init__()
        self._inquiry, self._document = inquiry, inquiry.document
        self._graph = self._nothing = Graph({}, (), "", "")
        self._positions: Positions = {}
        self._pointing = Pointing()
        self._keeps_camera, self._job = False, f"close-up {id(self)}"
        self.wants_plan = True
        """The user's choice. A solution is drawn as a plan either way."""
        self.navigator = Navigator(inquiry, self._graph, self._show_page, self._refocus)
        self.view = NetworkView(self._document, tools)
        self.pager, self.range = Pager(self.navigator), RangePanel(self._document)
        self.legend, self._overlays = Legend(), tools.overlays
        self.overlay = Overlay(self.view, self._paint_overlay)
        self.overlay.hide()
        self.switch = ViewSwitch(self.show_plan)
        column(self, self.switch, self.pager, self.view, self.legend, self.range)
        self.setFocusProxy(self.view)
        self._upkeep = Upkeep(self.view, self._document)
        self._still = QTimer(self, singleShot=True, interval=120)
        self._soon = QTimer(self, singleShot=True, interval=10)
        self._next_scene = Later(self)
        self._awaiting: list[Callable[[], object]] = []
        self._connect()
        self._show(self._nothing, {})

    @property
    def scene(self) -> NetworkScene:
        self._next_scene.now()
        return self._scene

    @property
    def _scene(self) -> NetworkScene:
        """The one on screen. The next, if one is due, reads everything afresh."""
        return self.view.network

    @property
    def graph(self) -> Graph:
        """All of it, also in the focus view."""
        return self._graph

    @property
    def focused(self) -> bool:
        return self.navigator.place.focused

    @property
    def has_arcs(self) -> bool:
        return bool(self._graph.arcs)

    def draw(
        self,
        network: Network,
        keep: Callable[[Arc], bool] | None = None,
        *,
        stay: bool = False,
        fixed: frozenset[str] = frozenset(),
    ) -> None:
        """Show a network whose arc ids are variables of the shown state, or just some of its arcs.

        `stay` keeps the camera and the focus mode. The `fixed` arcs are no variables.
        """
        is_own = network is self._document.problem and not fixed
        self._graph = (self._document.graph if is_own else None) or Graph.of(network, fixed)
        if keep is not None:
            self._graph = self._graph.part(filter(keep, network.arcs))
        own = network is self._document.problem and keep is None
        self._positions = self._document.positions if own else arrange(self._graph)
        if keep is not None and not self._graph.crowded:
            self._positions = _flattened(self._positions)
        self._keeps_camera = stay
        self.navigator.set_graph(self._graph, stay)
        self._keeps_camera = False

    def when_drawn(self, then: Callable[[], object]) -> None:
        """Once the scene that is due has been built, unless the problem is another by then."""
        if self._next_scene.isActive():
            self._awaiting.append(then)
        else:
            then()

    def add_card(self, card: QWidget) -> None:
        """Float a widget at the top of the view. There is room for one."""
        top = Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignHCenter
        column(self.view, card, margins=(0, _CARD_TOP, 0, 0)).setAlignment(card, top)

    def has_room_for(self, card: QWidget) -> bool:
        """Whether the card would hide no node."""
        size = card.sizeHint()
        rect = QRect(QPoint((self.view.width() - size.width()) // 2, _CARD_TOP), size)
        return not any(isinstance(item, NodeItem) for item in self.view.items(rect))

    def show_plan(self, wanted: bool) -> None:
        """Switch between the plan and the limits."""
        if wanted != self.wants_plan:
            self.view.cancel_gesture()
            self.wants_plan = wanted
            self._show_soon(self.scene.graph, self.scene.positions)
            self.focus_changed.emit()

    def set_focused(self, focused: bool) -> None:
        self.navigator.go(Place(focused))

    def visit(self, node: str) -> None:
        """Show just this node's arcs."""
        self._document.selection.select(nodes=[node])
        self.navigator.go(Place(focused=True, node=node))

    def fit(self) -> None:
        self.view.frame(self.scene.extent)

    def reveal(self, variable: str) -> None:
        """Bring an arc, a node's quantity or a total into sight."""
        if is_part := self._graph.has(variable):
            self.navigator.bring(variable)
        if self.focused and self._next_scene.isActive():  # a new page is all in sight
            return
        label = self.scene.labels.get(variable)
        if label is not None and self.view.in_sight.contains(label.pos()):
            return
        if self.scene.overview is not None and is_part:
            # Only arcs with an end in sight get a label, and it sits near that end.
            ends = sorted(
                self._graph.ends(variable), key=lambda end: len(self._graph.touching[end])
            )
            quiet, busy = (complex(*self.scene.positions[end]) for end in ends)
            share = min(0.5, _BESIDE_END / max(1.0, abs(busy - quiet)))
            self.view.look_at(point(quiet + (busy - quiet) * share), 0.9)
            self._show_detail()
        elif label is not None:
            self.view.look_at(label.pos(), self.view.zoom)

    def bounds_in_order(self) -> list[str]:
        """The bounds that have labels, from left to right."""
        labels = sorted(self.scene.labels.values(), key=lambda item: (item.x() // 60, item.y()))
        return [bound_id(label.variable, side) for label in labels for side in SIDES]

    def anchor(self, bound: str, role: Role = "bound") -> QPoint:
        """Where, in this widget, to type a number for a bound."""
        rect = self.scene.part_rect(Part(bound, held=True, role=role))
        if rect is None or not self.view.in_sight.contains(rect):
            return self.view.geometry().center()
        return self.view.mapTo(self, self.view.mapFromScene(rect.center()))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange and self.scene.colors is not current():
            self._show(self.scene.graph, self.scene.positions)
        super().changeEvent(event)

    def _connect(self) -> None:
        document = self._document
        document.about_to_reset.connect(self._blank)
        document.reset.connect(self._show_mode)
        document.moved.connect(self._on_moved)
        document.status_changed.connect(self._refocus)
        document.selection.changed.connect(self._on_selected)
        self._inquiry.answered.connect(self._on_answered)
        self._inquiry.relit.connect(self._relight)
        self._upkeep.refreshed.connect(self._show_key)
        self._soon.timeout.connect(self._refocus)
        self._still.timeout.connect(self._show_detail)
        self.view.camera_moved.connect(self._still.start)
        self.view.node_entered.connect(self.visit)

    def _show_mode(self) -> None:
        mode = self._document.mode
        self.range.setVisible(mode is Mode.EDITING)
        self.switch.setVisible(mode is Mode.EDITING and self._document.kind.has_flow)
        self.overlay.setVisible(mode in self._overlays)
        self.overlay.update()

    def _paint_overlay(self, painter: QPainter, scene: NetworkScene) -> None:
        if (marks := self._overlays.get(self._document.mode)) is not None:
            marks(painter, scene)

    def _blank(self) -> None:
        self.view.cancel_gesture()  # a file or a solution can arrive in the middle of a drag
        self._graph, self._positions = self._nothing, {}
        self._pointing, self._awaiting = Pointing(), []
        self._show(self._nothing, {})

    def _show_page(self, page: Page | None) -> None:
        selection = self._document.selection
        self._pointing.selected, self._pointing.role = selection.bound, selection.role
        fits = page is not None or not self._keeps_camera
        self.pager.refresh(self._graph, "")  # first, since it may take room from the view
        self._show_soon(*page or (self._graph, self._positions), fits=fits)
        self.focus_changed.emit()

    def _show_soon(self, graph: Graph, positions: Positions, fits: bool = False) -> None:
        """For a huge network a new scene is work enough for one turn. The old picture stays."""
        if self._inquiry.is_aside:
            self.setUpdatesEnabled(False)
            self._next_scene.do(partial(self._show, graph, positions, fits))
        else:
            self._show(graph, positions, fits)

    def _show(self, graph: Graph, positions: Positions, fits: bool = False) -> None:
        old, state = self.view.scene(), self._document.state
        document, lights = self._document, self._inquiry.lights
        planned = document.kind.has_flow and (self.wants_plan or not document.editable)
        self._pointing.under = None
        self._next_scene.drop()
        self.setUpdatesEnabled(True)
        document.jobs.drop(self._job)
        document.jobs.clear_the_way()
        scene = NetworkScene(
            graph,
            positions,
            state,
            lights,
            current(),
            self,
            shows_plan=planned,
            pointing=self._pointing,
        )
        scene.select_nodes(self._document.selection.nodes)
        scene.untidy.connect(self._still.start)
        mode = QGraphicsView.CacheModeFlag
        self.view.setCacheMode(mode.CacheBackground if graph.large else mode.CacheNone)
        self.view.show_scene(scene, fits)
        if graph.crowded and graph is self._graph:
            scene.thinned.connect(self._show_pager)
            self._show_pager()
        self.view.saves_moves = (
            self._document.editable
            and graph is self._graph
            and self._positions is self._document.positions
        )
        self._still.start()
        self._show_key()
        if old is not None:
            old.deleteLater()
        while self._awaiting:
            self._awaiting.pop(0)()

    def _show_pager(self) -> None:
        self.pager.refresh(self._graph, self._scene.left_out)

    def _show_key(self) -> None:
        state, plan = self._document.state, self._scene.plan
        if not self._scene.awaits_plan:
            self.legend.show_entries(
                entries(self._document.kind.has_flow, self._scene, self._inquiry.lights)
            )
        network = as_network(self._document.problem)
        self.switch.refresh(self.wants_plan, plan, state, network.units.sentence if network else "")

    def _show_detail(self) -> None:
        if self._scene.overview is not None and not self._document.dragging:
            rect = self.view.in_sight if self.view.zoom > _LEGIBLE_ZOOM else None
            steps = close_up(self._scene, rect)
            self._document.jobs.in_steps(self._job, "Drawing", steps, can_cancel=False)

    def _on_moved(self, nodes: set[str]) -> None:
        if self.view.saves_moves and len(nodes) > LARGE:  # afresh is quicker
            self._show_soon(self._graph, self._positions)
        elif self.view.saves_moves:
            self._scene.move_nodes({node: self._document.positions[node] for node in nodes})
            if not self.view.in_gesture:
                self._scene.tidy()

    def _relight(self) -> None:
        self._scene.set_highlight(self._inquiry.lights)
        self._show_key()

    def _on_answered(self) -> None:
        self._relight()
        if self._document.loan.state is None:
            self._refocus()
        else:  # a new page on top of a huge answer would be too long for one turn
            self._soon.start()

    def _refocus(self) -> None:
        """Follow the explanation, but never from under the pointer or the arc being edited."""
        if not self.focused or self._inquiry.stale or self._graph is self._nothing:
            return
        if self._document.dragging or self.view.in_gesture or self._soon.isActive():
            return
        self._document.jobs.clear_the_way()
        self.navigator.follow()
        self._show_pager()

    def _on_selected(self) -> None:
        selection, pointing = self._document.selection, self._pointing
        bounds, pointing.selected = (pointing.selected, selection.bound), selection.bound
        pointing.role = selection.role
        self._scene.refresh(split_bound(bound)[0] for bound in bounds if bound)
        self._scene.thin_labels()
        self._scene.select_nodes(selection.nodes)
        if self._graph.has(selection.variable) and self.isVisible():
            self.reveal(selection.variable or VALUE)


def _flattened(positions: Positions) -> Positions:
    """A part of a roster's network is a few tall columns, whose rows can lie closer."""
    return {node: (round(x * 1.15), round(y * 0.6)) for node, (x, y) in positions.items()}
