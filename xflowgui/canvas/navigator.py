"""Which part of a network a canvas shows, and the way back to where it was."""

from collections.abc import Callable
from typing import NamedTuple

from xflowgui.canvas.focus import AtNode, Focus, InQuestion, Page, focal_arcs
from xflowgui.canvas.neighbours import Around, Neighbours
from xflowgui.document.answer import Highlight
from xflowgui.document.checked import is_checking
from xflowgui.document.inquiry import Inquiry
from xflowgui.geometry.graph import Graph


class Place(NamedTuple):
    focused: bool = False
    node: str | None = None
    """In focus, the node whose arcs are shown; None for the arcs in question."""
    page: int = 0


class Navigator:
    """Each move ends in `show`, with a page of the focus view or None for the whole network."""

    def __init__(
        self,
        inquiry: Inquiry,
        graph: Graph,
        show: Callable[[Page | None], None],
        ranked: Callable[[], None],
    ) -> None:
        """`ranked` is told when `follow` has a better page to show."""
        self._inquiry, self._document = inquiry, inquiry.document
        self._graph, self._show, self._ranked = graph, show, ranked
        self.place = Place()
        self.focus: Focus | None = None
        self.trail: list[Place] = []
        self._drawn = graph
        self._neighbours = Neighbours(graph, self._document.jobs, self._on_ranked)
        self._question: tuple[Highlight, InQuestion] | None = None
        self._is_ranked = True
        """False if the page was made while a plan was awaited, or a hub's ranking is newer."""
        self._document.about_to_reset.connect(self._forget)

    def set_graph(self, graph: Graph, stay: bool) -> None:
        """With `stay`, keep the place and the trail as far as the new graph has their nodes."""
        self._forget()
        self._graph = graph
        self._neighbours = Neighbours(graph, self._document.jobs, self._on_ranked)
        self.trail = [place for place in self.trail if stay and self._exists(place)]
        if not stay:
            self._arrive(Place(graph.large))
        else:
            self._arrive(self.place if self._exists(self.place) else Place(focused=True))

    def go(self, place: Place) -> None:
        if self._exists(place):
            if place[:2] != self.place[:2]:
                self.trail.append(self.place)
            self._arrive(place)

    def back(self) -> None:
        if self.trail:
            self._arrive(self.trail.pop())

    def leave_node(self) -> None:
        """End a walk from node to node, in the kind of view where it began."""
        if self.place.node is not None:
            starts = (place for place in reversed(self.trail) if place.node is None)
            self.go(Place(next(starts, self.place).focused))

    def turn_page(self, step: int) -> None:
        if self.focus is not None and self.focus.pages > 1:
            self._open((self.place.page + step) % self.focus.pages)

    def bring(self, arc: str) -> None:
        """Have the focus view show the selected arc, which may mean leaving a node."""
        if self.focus is None or self._drawn.has(arc) or not self._graph.has(arc):
            return
        if self.focus.page_of(arc) is None and self.place.node is not None:
            self.go(Place(focused=True))
        if not self._drawn.has(arc):
            page = self.focus.page_of(arc)
            self._open(self.place.page if page is None else page)

    def follow(self) -> None:
        """Catch up with the explanation. Where all its arcs are drawn already, nothing moves."""
        if isinstance(old := self.focus, InQuestion):
            focus = self._in_question()
            if not focus.has_the_arcs_of(old):
                self.focus = focus
                if focus.pages > 1 or not all(map(self._drawn.has, focus.arcs)):
                    self._open(focus.page_of(self._document.selection.variable or "") or 0)
                else:
                    self.place = Place(focused=True)
        if not self._is_ranked and not is_checking(self._document.state):
            self._rank_again()

    def _on_ranked(self) -> None:
        self._is_ranked = False
        self._ranked()

    def _rank_again(self) -> None:
        """Show the busiest neighbours now that they are known. A selected arc stays in sight."""
        self._is_ranked, selected = True, self._document.selection.variable
        if self.focus is None:
            return
        number = self.place.page
        if (node := self.place.node) is not None:
            self.focus = AtNode(self._graph, self._around(node), node)
            number = self.focus.page_of(selected or "") or min(number, self.focus.pages - 1)
        part = self.focus.part(number, selected)
        self.place = self.place._replace(page=number)
        if part.by_id.keys() != self._drawn.by_id.keys():
            self._open(number)

    def _forget(self) -> None:
        self._neighbours.close()
        self._document.jobs.let_go(self._question, self._neighbours, self.focus)
        self._question = None

    def _around(self, node: str) -> Around:
        state = self._document.state
        plan = state.plan() if self._document.kind.has_flow else None
        self._is_ranked &= plan is not None or not is_checking(state)
        return self._neighbours.around(plan, node)

    def _exists(self, place: Place) -> bool:
        return place.node is None or place.node in self._graph.names

    def _in_question(self) -> InQuestion:
        lights, last = self._inquiry.highlight, self._question
        if last is None or last[0] is not lights:
            places = focal_arcs(self._graph, lights, self._graph is self._document.graph)
            self._document.jobs.let_go(last)
            last = self._question = lights, InQuestion(self._graph, self._around, places)
        return last[1]

    def _arrive(self, place: Place) -> None:
        self.place = place
        if not place.focused:
            self.focus = None
            self._show(None)
            return
        node = place.node
        self.focus = (
            self._in_question() if node is None else AtNode(self._graph, self._around(node), node)
        )
        self._open(min(place.page, self.focus.pages - 1))

    def _open(self, number: int) -> None:
        assert self.focus is not None
        self.place = self.place._replace(page=number)
        page = self.focus.placed(self.focus.part(number, self._document.selection.variable))
        self._drawn = page.graph
        self._show(page)
