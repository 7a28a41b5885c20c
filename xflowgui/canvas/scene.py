"""One graph with the state that it is in. It needs no window and no document."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QPointF, QRect, QRectF, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QGraphicsScene

from solver.errors import InputError
from solver.model.names import VALUE, split_bound
from solver.model.numbers import Number
from solver.network.model import Arc
from solver.state import Plan, State
from xflowgui.canvas.crowd import Crowd
from xflowgui.canvas.fitting import Fitting
from xflowgui.canvas.items import ArcItem, NodeItem, RegionItem
from xflowgui.canvas.label import LabelItem, Part, tone_colors
from xflowgui.canvas.look import Looks, Pointing
from xflowgui.canvas.overview import Overview
from xflowgui.canvas.parts import Parts
from xflowgui.canvas.placing import Placing
from xflowgui.document.answer import Highlight, stated_by
from xflowgui.document.checked import is_checking
from xflowgui.document.selection import Role
from xflowgui.geometry.graph import (
    LABEL_HEIGHT,
    Graph,
    Positions,
)
from xflowgui.kit.colors import Colors
from xflowgui.kit.steps import Later, Steps, at_once, in_turns

_PLAN_LABEL_HEIGHT = 28.0
_MANY = 4000
"""With more bounds lit, reading every label is quicker than finding those that differ."""


class Hit(NamedTuple):
    """What lies under a point: a label's part or else a node or else an arc, or nothing."""

    point: QPointF
    part: Part | None = None
    node: str | None = None
    variable: str | None = None
    is_more: bool = False
    """Whether it is on the words by which `node` says that it has more arcs."""


class NetworkScene(QGraphicsScene):
    """A small graph has an item for everything, a large one only for what `close_up` adds."""

    thinned = Signal()
    """`left_out` may have changed."""
    untidy = Signal()
    """A large graph calls for `close_up`."""

    def __init__(
        self,
        graph: Graph,
        positions: Positions,
        state: State,
        highlight: Highlight,
        colors: Colors,
        parent: QObject | None = None,
        *,
        shows_plan: bool = False,
        pointing: Pointing | None = None,
        bare: bool = False,
    ) -> None:
        """With `shows_plan`, it shows the state's plan whenever that has one.

        A `bare` scene has no items yet. They come by `adding`.
        """
        super().__init__(parent)
        self.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.graph, self.state, self.highlight, self.colors = graph, state, highlight, colors
        is_whole = len(positions) == len(graph.names)
        self.positions = dict(positions) if is_whole else {n: positions[n] for n in graph.names}
        self.pointing = pointing or Pointing()
        self._shows_plan, self._has_totals = shows_plan, _has_total(state)
        self.plan = state.plan() if shows_plan else None
        self.awaits_plan = shows_plan and self.plan is None and is_checking(state)
        self._cost_id = state.cost_id
        self._greatest: Number = 0
        self._parts = parts = Parts(graph)
        self.nodes, self.arcs, self.labels = parts.nodes, parts.arcs, parts.labels
        self._fitting = (Crowd if graph.crowded else Fitting)(parts)
        self._pointed_node: str | None = None
        self.region, self.proof = RegionItem(), RegionItem()
        self.addItem(self.region)
        self.addItem(self.proof)
        self.overview = Overview(graph, self.positions) if graph.large else None
        self.placing = Placing(parts, self.positions)
        self.is_finished = True
        self._selected_nodes: frozenset[str] = frozenset()
        if self.overview is not None:
            self.overview.set_plan(self.plan)
            mark = partial(in_turns, self._marking(self.overview), self)
            if self.overview.is_huge:  # its first picture is work enough for one turn
                Later(self).do(mark)
            else:
                mark()
        elif not bare:
            self.add(graph.names, graph.arcs)

    @property
    def extent(self) -> QRectF:
        if self.overview is not None:
            return self.overview.extent
        return self._fitting.extent

    def hit(self, at: QPointF, reach: float = 5) -> Hit:
        items = self.items(QRectF(at.x() - reach, at.y() - reach, 2 * reach, 2 * reach))
        for item in items:
            if isinstance(item, LabelItem) and (part := item.part_at(item.mapFromScene(at))):
                return Hit(at, part=part, variable=item.variable)
            if isinstance(item, NodeItem) and item.contains(spot := item.mapFromScene(at)):
                return Hit(at, node=item.node, is_more=item.is_on_more(spot))
        arcs = (item for item in items if isinstance(item, ArcItem) and item.passes(at, reach))
        line = next((arc for arc in arcs if arc.variable in self.labels), None)
        return Hit(at, variable=self._parts.label_of(line.variable).variable if line else None)

    def point_at(
        self, variable: str | None, role: Role | None = None, node: str | None = None
    ) -> None:
        """Open the label that the pointer is on, or on whose line it is, or unfold its node."""
        before, now = self.pointing.under, None if variable is None else (variable, role)
        if (now, node) != (before, self._pointed_node):
            self.pointing.under, self._pointed_node = now, node
            self.refresh(each[0] for each in (before, now) if each)
            self._make_way()

    def part_rect(self, part: Part) -> QRectF | None:
        label = self.labels.get(split_bound(part.bound)[0])
        return None if label is None else label.mapRectToScene(label.cell(part))

    def refresh(self, variables: Iterable[str] | None = None) -> None:
        """Read these variables from the state again, and any whose flow moved; or else all."""
        before, plan = self.plan, self.state.plan() if self._shows_plan else None
        self.plan, awaited = plan, self.awaits_plan
        self.awaits_plan = self._shows_plan and plan is None and is_checking(self.state)
        if awaited != self.awaits_plan:
            variables = None
        cost_id, self._cost_id = self._cost_id, self.state.cost_id
        if variables is None or (plan is None) != (before is None) or cost_id != self._cost_id:
            self._keep_totals()
            self._greatest, names = self._find_greatest(self.arcs), set(self.labels)
        else:
            names = self.labels.keys() & variables
            if plan is not before and plan is not None and before is not None:
                names |= self._rerouted(plan, before)
        looks, lines, has_opened = self._looks(), set(), False
        for label in map(self.labels.__getitem__, names):
            if (look := looks.of(label.variable, label.look)) != label.look:
                has_opened |= look.open != label.look.open
                label.set_look(look)
                lines.add(self.graph.by_id.get(label.variable))
        if has_opened:
            self._make_way()
        for line in filter(None, lines):
            self._dress(line.id)

    def settle(self) -> None:
        """What would make a drag jump or stall: the scale of widths, and room for longer labels."""
        if self._find_greatest(self.arcs) != self._greatest:
            self.refresh()
        if self.placing.is_outgrown:
            self.tidy()
        elif self._fitting.follows_answer:
            self._fit()
        if self.overview is not None and self.overview.set_plan(self.plan):
            self._repaint_overview()

    def _rerouted(self, plan: Plan, before: Plan) -> set[str]:
        missed = {*plan.short, *plan.surplus, *before.short, *before.surplus, self.state.cost_id}
        return {v for v in self.labels if v in missed or plan.flow(v) != before.flow(v)}

    def _looks(self) -> Looks:
        shown = self.plan, self._greatest, self._has_totals, self.awaits_plan
        return Looks(self.graph, self.state, self.highlight, self.pointing, *shown)

    def _find_greatest(self, lines: Iterable[str]) -> Number:
        if not self._has_totals:
            return 0
        ways = (way for line in lines for way in self.graph.directions(line))
        amounts = (self.plan.flow(v) if self.plan else self.state.stated(v)[1] for v in ways)
        return max((amount for amount in amounts if not isinstance(amount, float)), default=0)

    def _dress(self, line: str) -> None:
        """Draw a line as its labels say, and show the one of them that counts."""
        shown, is_left_out = self._parts.label_of(line), line in self._fitting.hidden
        self.arcs[line].set_stroke(self._parts.stroke(line))
        for label in map(self.labels.__getitem__, self.graph.directions(line)):
            label.setVisible(label is shown and (label.look.open or not is_left_out))

    def set_highlight(self, highlight: Highlight) -> None:
        old, self.highlight = self.highlight, highlight
        is_few = sum(len(h.lit) + len(h.cut) + len(h.marked) for h in (old, highlight)) < _MANY
        if old is highlight or (is_few and old == highlight):
            return
        same_palette = (bool(old.lit), old.conflict) == (bool(highlight.lit), highlight.conflict)
        self.refresh(self._recoloured(old) if same_palette and is_few else None)
        self._shade()
        if self.graph.crowded:  # its nodes keep their sizes, so that none moves under a drag
            self.thin_labels()
        elif self._fitting.follows_answer:
            self._fit()
        if self.overview is not None:
            in_turns(self._marking(self.overview), self)

    def _marking(self, overview: Overview) -> Steps[None]:
        if (yield from overview.marking(self.highlight)):
            self._repaint_overview()

    def _recoloured(self, old: Highlight) -> set[str]:
        new = self.highlight
        bounds = (old.lit ^ new.lit) | (old.cut ^ new.cut) | (old.marked ^ new.marked)
        bounds |= stated_by(self.state, old.premises ^ new.premises)
        return {split_bound(bound)[0] for bound in bounds} | {*old.changes, *new.changes}

    def select_nodes(self, nodes: frozenset[str]) -> None:
        for node, item in self.nodes.items():
            item.set_selected(node in nodes)
        if nodes != self._selected_nodes:
            self._selected_nodes = nodes
            self._make_way()

    def move_nodes(self, positions: Positions) -> None:
        positions = {node: at for node, at in positions.items() if node in self.positions}
        self.positions.update(positions)
        for node in positions.keys() & self.nodes.keys():
            self.nodes[node].setPos(*positions[node])
        if self.overview is not None:
            self.overview.move(positions)
        self._route([a for a in self.arcs if not positions.keys().isdisjoint(self.graph.ends(a))])

    def tidy(self) -> None:
        """Route every arc afresh, which `move_nodes` does only for those that it must."""
        if self.overview is None:
            self._route(self.arcs)
            self._fit()
        else:
            self.placing.placed, self.is_finished = set(), False
            self.untidy.emit()

    def keep_near(self, nodes: Sequence[str], arcs: Sequence[Arc]) -> None:
        """Take away the items of all but these, where `nodes` are those in sight."""
        crossed = self.placing.look_at(nodes, arcs)
        gone = self._parts.keep_only(self.graph.part(arcs, nodes))
        for item in gone:
            self.removeItem(item)
        self.is_finished &= not (gone or crossed)

    def add(self, nodes: Iterable[str], arcs: Sequence[Arc]) -> None:
        at_once(self.adding(nodes, arcs))

    def adding(self, nodes: Iterable[str], arcs: Sequence[Arc]) -> Steps[None]:
        """Give them items where they have none, and route the arcs.

        Only the first step reads the state, so an edit between two steps cannot show.
        """
        graph, ids = self.graph, [arc.id for arc in arcs]
        for node in (nodes := [node for node in dict.fromkeys(nodes) if node not in self.nodes]):
            item = self.nodes[node] = NodeItem(node, graph, self.colors)
            item.setPos(*self.positions[node])
            item.set_selected(node in self._selected_nodes)
            self.addItem(item)
        lines = [line for line in ids if line not in self.arcs]
        self._greatest = max(self._greatest, self._find_greatest(lines))
        ways = [way for line in lines if line not in graph.fixed for way in graph.directions(line)]
        sites = [site for node in nodes for site in graph.sites_at.get(node, ())]
        self._add_labels([*ways, *sites, *(t for t in self._totals() if t not in self.labels)])
        for line in lines:
            stroke = self._parts.stroke(line)
            self.arcs[line] = ArcItem(line, self.colors, stroke, line in graph.backs)
            self.addItem(self.arcs[line])
        self.is_finished = self.overview is None
        yield
        yield from self._routing(ids)

    def finish(self) -> None:
        """After the last `add` to a large graph."""
        self.is_finished = True
        self.refresh()
        self.thin_labels()
        self._repaint_overview()

    def magnify(self, zoom: float) -> None:
        """From afar, names and the labels that matter grow, as far as there is room."""
        if self._fitting.set_zoom(zoom):
            self._fit()

    def thin_labels(self) -> None:
        """Choose again which labels show. One that is left out comes when it is pointed at."""
        self._fitting.thin()
        self._dress_all()

    def _fit(self) -> None:
        self._fitting.fit()
        self._dress_all()
        if self.graph.crowded:  # its regions follow the nodes as they are drawn
            self._shade(moved=True)

    def _dress_all(self) -> None:
        for line in self._parts.lines:
            self._dress(line)
        self._make_way()
        self.thinned.emit()

    def _make_way(self) -> None:
        pointed = self.pointing.under[0] if self.pointing.under else None
        nodes = self._selected_nodes if len(self._selected_nodes) == 1 else frozenset()
        for line in self._fitting.make_way(pointed, nodes | {self._pointed_node or ""}):
            self._dress(line)

    @property
    def left_out(self) -> str:
        """Whose numbers a crowded picture does not show, such as "83 arcs and 12 sites"."""
        return self._fitting.left_out

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        painter.fillRect(rect, QColor(self.colors.canvas))
        if self.overview is not None:
            painter.save()
            self.overview.paint(painter, QRectF(rect), self.colors, self.arcs)
            painter.restore()

    def _repaint_overview(self) -> None:
        for view in self.views():
            view.resetCachedContent()
            view.viewport().update()

    def _add_labels(self, variables: Iterable[str]) -> None:
        looks = self._looks()
        for variable in variables:
            self.labels[variable] = LabelItem(variable, looks.of(variable), self.colors)
            self.addItem(self.labels[variable])

    def _totals(self) -> list[str]:
        """They stand under the sink; without one, under a picture that is not too large."""
        has_place = self.graph.sink in self.nodes or not (self.graph.sink or self.overview)
        if not (self._has_totals and has_place and self.nodes):
            return []
        return [VALUE, *filter(None, [self.state.cost_id])]

    def _keep_totals(self) -> None:
        """The total cost comes with the first unit cost, and goes with the last."""
        totals = self._totals()
        shown = [name for name in self.labels if not self.graph.has(name)]
        if shown != totals:
            for name in shown:
                self.removeItem(self.labels.pop(name))
            self._add_labels(totals)
            self._parts.place_totals(self._fitting.scale)

    def _route(self, lines: Iterable[str]) -> None:
        at_once(self._routing(lines))

    def _routing(self, lines: Iterable[str]) -> Steps[None]:
        height = _PLAN_LABEL_HEIGHT if self.plan or self.awaits_plan else LABEL_HEIGHT
        self.placing.route(lines, height, self._fitting.scale)
        yield
        if self.is_finished:
            self.thin_labels()
            yield
        self._shade(moved=True)

    def _shade(self, moved: bool = False) -> None:
        if self.overview is not None:
            return
        colors, highlight = self.colors, self.highlight
        self.region.set_color(*tone_colors(colors, "cut"), dashed=False)
        self.proof.set_color(
            *tone_colors(colors, "conflict" if highlight.conflict else "lit"), dashed=True
        )
        for item, members in ((self.region, highlight.region), (self.proof, highlight.proof)):
            nodes = self.graph.shaded(members, self.nodes)
            if moved or nodes != item.nodes:
                item.nodes = nodes
                item.set_rings(self._parts.rings(nodes))


def _has_total(state: State) -> bool:
    try:
        state.about(VALUE)
    except InputError:
        return False
    return True
