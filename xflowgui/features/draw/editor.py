"""What the user can do to a network's structure, each with its prompt and its feedback."""

import math
from collections.abc import Callable, Collection
from functools import partial
from typing import cast

from PySide6.QtCore import QPointF

from solver.errors import InputError, located
from solver.formats import read_pasted
from solver.model.names import bound_id
from solver.model.numbers import plain, pretty
from solver.model.variables import SiteKind
from solver.network import edits
from solver.network.model import Arc, Node, Quantity
from solver.problems import Network
from solver.text import counted
from xflowgui.canvas.reveal import show_node
from xflowgui.document.commands import HEAVY, MoveNodes
from xflowgui.document.edits import restate_range
from xflowgui.document.jobs import Job
from xflowgui.document.lookup import own_name
from xflowgui.document.quantities import NAMES, parse_quantity, quantity_text, stated_quantity
from xflowgui.document.structure import Edit, Edited, restructure
from xflowgui.features.draw import shaping
from xflowgui.geometry.graph import Positions
from xflowgui.geometry.layout import laid_out
from xflowgui.kit.prompt import Prompt
from xflowgui.shell.shell import Shell

_TYPE_ANOTHER = "Type another number, “2 to 8” or “30 at 4.5”."
_ASK_LIMITS = "The new arc’s limit, such as 300, 2 to 8 or 30 at 4.5. Empty for none."
_TWO_WAY = "It carries flow either way now. Point at it and click ⇄ for the other direction."


class Editor:
    """A refused edit raises `InputError`; `guarded` turns that into a notice.

    A heavy network asks for names and numbers first. What the user typed while a new part was
    still being solved would be taken for shortcuts.
    """

    def __init__(self, shell: Shell) -> None:
        self._shell, self._document, self._canvas = shell, shell.document, shell.canvas

    @property
    def able(self) -> bool:
        return self._document.editable and self._shell.has_network()

    @property
    def _shape(self) -> Network:
        return cast(Network, self._document.shape)

    def guarded(self, edit: Callable[..., object], *arguments: object) -> None:
        try:
            edit(*arguments)
        except InputError as error:
            self._document.noted.emit(str(error))

    # Nodes

    def add_node(self, at: QPointF | None = None) -> None:
        """At a point of the canvas, or else on a free spot."""

        def add(node: Node, then: Callable[[str], None]) -> None:
            def edit(old: Network) -> Edited:
                return Edited(shaping.with_node(old, node), "Added a node.", partial(then, node.id))

            self._apply(edit, "add a node")

        if self._document.heavy:
            show = self._unless_moved_on(self._show_node)
            self._ask_new_name(at, lambda node: add(node, show))
        else:
            add(self._new_node(at), self._name_new)

    def ask_name(self, node: str, then: Callable[[str], None] | None = None) -> None:
        """`then` gets the node's id, which its name may change."""
        select = then or self._unless_moved_on(self._select_node, node)

        def rename(name: str, old: Network) -> Edited:
            new = edits.rename_node(old, node, name)
            now = node if new is old else edits.node_ids(new)[name.strip()]
            return Edited(new, "Renamed.", partial(select, now))

        def accept(name: str) -> None:
            self._apply(partial(rename, name), "rename a node")

        self._prompt_at(node, "Name of the node", self._name(node), accept)

    def make_terminal(self, node: str, role: str) -> None:
        said = f"{self._name(node)} is now the {role}."
        self._apply(
            lambda old: Edited(edits.make_terminal(old, node, role), said), f"choose the {role}"
        )

    def ask_quantity(self, node: str, kind: SiteKind) -> None:
        example = "300, or 50 to 300" if kind == "through" else "200, up to 400, or 50 to 80"
        caption = (
            f"The {NAMES[kind]} at {self._name(node)}, such as {example}."
            " Add “at 2” for a unit cost. Empty for none."
        )
        now = self._site(node, kind)
        text = quantity_text(stated_quantity(self._document.session, now), kind) if now else ""
        self._prompt_at(node, caption, text, partial(self.set_quantity, node, kind))

    def set_quantity(self, node: str, kind: SiteKind, text: str) -> None:
        """`text` is as `parse_quantity` reads it."""
        put = partial(self._put_quantity, node, kind, parse_quantity(text, kind))
        self._document.in_turn(put)

    def _put_quantity(self, node: str, kind: SiteKind, quantity: Quantity | None) -> None:
        shaping.require_all(self._shape, [node])
        now, text = self._site(node, kind), f"set a {NAMES[kind]}"
        before = stated_quantity(self._document.session, now) if now else None
        amount = quantity_text(quantity, kind) if quantity else "gone"
        said = f"The {NAMES[kind]} at {self._name(node)} is {amount}."

        def edit(old: Network) -> Edited:
            return Edited(
                shaping.without_idle_terminal(edits.set_quantity(old, node, kind, quantity)), said
            )

        if quantity == before:
            return
        if self._document.heavy and now and before and quantity:  # no change of structure
            cost = None if quantity.cost == before.cost else quantity.cost
            command = restate_range(now, (quantity.lower, quantity.upper), cost, text)
            self._document.do(command, partial(self._shell.say, said))
        else:
            self._apply(edit, text)

    # Arcs

    def connect(self, tail: str, to: str | QPointF | None) -> None:
        """To a node, to a new node at a point, or with None to one that the user names."""
        if to is None:
            caption = f"Connect {self._name(tail)} to (a new name adds a node)"
            self._prompt_at(tail, caption, "", lambda name: self._connect_by_name(tail, name))
        elif isinstance(to, str):
            self._add_arc(tail, to)
        elif self._document.heavy:
            self._ask_new_name(to, lambda node: self._add_arc(tail, node.id, node))
        else:
            node = self._new_node(to)
            self._add_arc(tail, node.id, node)

    def ask_arc_name(self, arc: str) -> None:
        old = edits.arc_of(self._shape, arc)
        at = self._canvas.anchor(bound_id(arc, "upper"))
        text = own_name(old)
        caption = "Name of the arc (empty for none)"
        prompt = Prompt(self._canvas, at, caption, text, lambda name: self.rename_arc(arc, name))
        self._document.about_to_reset.connect(prompt.deleteLater)

    def rename_arc(self, arc: str, name: str) -> None:
        self._change_arc(arc, lambda old: edits.rename_arc(old, arc, name), "rename an arc")

    def move_end(self, arc: str, end: str, name: str) -> None:
        """`end` is "tail" or "head", and `name` a node's, old or new."""

        def change(network: Network) -> Network:
            old, node = edits.arc_of(network, arc), shaping.node_id(network, name)
            ends = (node, old.head) if end == "tail" else (old.tail, node)
            return edits.reconnect(network, arc, *ends)

        self._change_arc(arc, change, "reconnect an arc")

    def switch_two_way(self, arc: str) -> None:
        """The other direction starts with the same capacity and cost."""

        select_arc = self._unless_moved_on(self._select_arc, arc)

        def edit(network: Network) -> Edited:
            old = edits.arc_of(network, arc)
            select = partial(select_arc, link := old.back_of or arc)
            if link in network.backs:
                return Edited(edits.set_two_way(network, arc, None), "It is one-way now.", select)
            back = Quantity(0, old.upper, max(0, old.cost))
            return Edited(edits.set_two_way(network, arc, back), _TWO_WAY, select)

        self._apply(edit, "change an arc's directions")

    def reverse(self, arc: str) -> None:
        def change(network: Network) -> Network:
            old = edits.arc_of(network, arc)
            return edits.reconnect(network, arc, old.head, old.tail)

        self._change_arc(arc, change, "reverse an arc")

    # Several at once

    def delete(self, nodes: Collection[str] = (), arcs: Collection[str] = ()) -> None:
        """Among other nodes, the source and the sink are passed over."""

        def edit(old: Network) -> Edited:
            inner = set(nodes) - {old.source, old.sink}
            shaping.require_all(old, nodes, arcs)
            new = edits.remove(old, inner or nodes, arcs)
            spared = " The source and the sink stay." if 0 < len(inner) < len(nodes) else ""
            was = {rule.id: rule for rule in old.rules}
            shortened = ", ".join(f"“{rule.id}”" for rule in new.rules if rule != was[rule.id])
            note = partial(self._note, [f"These rules lost an arc: {shortened}."] * bool(shortened))
            return Edited(new, f"Deleted {shaping.losses(old, new, arcs)}.{spared}", note)

        self._apply(edit, "delete")

    def paste(self, text: str) -> None:
        """Rows from a spreadsheet. In a network without arcs they also settle the terminals."""

        def edit(old: Network) -> Edited:
            with located("Cannot paste arcs"):
                rows, notes = read_pasted(text)
            new = edits.merge(old, rows)
            if not old.arcs and not old.has_supplies:
                new = shaping.with_likely_terminals(new, notes)
            added = len(new.arcs) - len(old.arcs)
            counts = f"{added:,} new, {len(rows) - added:,} restated"

            def then() -> None:
                if (len(new.nodes) != len(old.nodes) or not old.arcs) and self._document.graph:
                    self._canvas.set_focused(self._document.graph.large)
                self._note(notes)

            said = f"Pasted {counted(len(rows), 'row')}: {counts}."
            return Edited(new, said, then, lay_out=not old.arcs)

        self._apply(edit, "paste arcs", slow=text.count("\n") > HEAVY)

    def lay_out(self) -> None:
        document, problem = self._document, self._document.network
        assert problem is not None
        graph, old = document.graph, dict(document.positions)

        def work(job: Job) -> Positions:
            return _centred_on(laid_out(problem, job.poll, graph), old)

        def show_all() -> None:
            if self._canvas.focused:
                self._canvas.set_focused(False)
            self._canvas.when_drawn(self._canvas.fit)

        def done(places: Positions) -> None:
            if document.problem is problem and not document.dragging:
                document.do(MoveNodes(places, "lay out again"), show_all)
                self._shell.say("Laid out again.")

        document.jobs.start("layout", "Laying out", work, done)

    def _apply(self, edit: Edit, text: str, *, slow: bool = False) -> None:
        restructure(self._document, edit, text, self._shell.say, slow=slow)

    def _note(self, notes: list[str]) -> None:
        if notes:
            self._document.noted.emit("\n".join(notes))

    def _connect_by_name(self, tail: str, name: str) -> None:
        if not name.strip():
            raise InputError("Type the name of a node.")
        self._add_arc(tail, shaping.node_id(self._shape, name))

    def _add_arc(self, tail: str, head: str, new_head: Node | None = None) -> None:
        known = [tail, *({head} & self._shape.node_names.keys())]

        def select(_: str = "") -> None:
            self._select_arc(self._shape.arcs[-1].id)  # naming its head renames it

        def added(old: Network, limits: Quantity) -> Network:
            shaping.require_all(old, known)
            arc = Arc("", tail, head, limits.lower, limits.upper, cost=limits.cost)
            return edits.add_arc(shaping.with_node(old, new_head) if new_head else old, arc)

        def as_usual(old: Network) -> Edited:
            upper = shaping.usual_upper(old)
            said = f"Added an arc of at most {pretty(upper)}. {_TYPE_ANOTHER}"
            then = partial(self._name_new, head, select) if new_head else select
            return Edited(added(old, Quantity(0, upper)), said, then)

        def as_typed(text: str) -> None:
            limits = parse_quantity(text, "through", "The limit") or Quantity(0, math.inf)
            then = partial(self._unless_moved_on(select), "")
            self._apply(lambda old: Edited(added(old, limits), "Added an arc.", then), "add an arc")

        if self._document.heavy:
            self._prompt_at(tail, _ASK_LIMITS, plain(shaping.usual_upper(self._shape)), as_typed)
        else:
            self._apply(as_usual, "add an arc")

    def _change_arc(self, arc: str, change: Callable[[Network], Network], text: str) -> None:
        select = self._unless_moved_on(self._select_arc, arc)

        def edit(old: Network) -> Edited:
            if (new := change(old)).arcs == old.arcs:
                return Edited(old)
            now = next(n.id for o, n in zip(old.arcs, new.arcs, strict=True) if o.id == arc)
            return Edited(new, "Changed the arc.", partial(select, now))

        self._apply(edit, text)

    def _new_node(self, at: QPointF | None) -> Node:
        """A new node at `at`. It gets no position in the focus view, which has its own layout."""
        name = edits.free_name(self._shape)
        if at is None or self._canvas.focused:
            return Node(name)
        return Node(name, None, round(at.x()), round(at.y()))

    def _ask_new_name(self, at: QPointF | None, then: Callable[[Node], None]) -> None:
        node = self._new_node(at)

        def accept(name: str) -> None:
            shaping.check_new_name(self._shape, name := name.strip())
            then(node._replace(id=name))

        self._prompt(at, "Name of the new node", node.id, accept)

    def _show_node(self, node: str) -> None:
        self._select_node(node)
        show_node(self._canvas, node)

    def _name_new(self, node: str, then: Callable[[str], None] | None = None) -> None:
        self._show_node(node)
        self._canvas.when_drawn(partial(self.ask_name, node, then))

    def _unless_moved_on(
        self, select: Callable[[str], None], about: str | None = None
    ) -> Callable[[str], None]:
        """A slow edit must not take the selection from a user who is at work elsewhere by then."""
        document = self._document

        def selected() -> set[str]:
            return {*document.selection.nodes, *filter(None, [document.selection.variable])}

        own, is_slow = selected() if about is None else {about}, document.heavy

        def maybe(name: str) -> None:
            if not is_slow or selected() <= own:
                select(name)

        return maybe

    def _select_node(self, node: str) -> None:
        self._document.selection.select(nodes=[node])

    def _select_arc(self, arc: str) -> None:
        self._document.selection.select(bound_id(arc, "upper"))

    def _name(self, node: str) -> str:
        return self._shape.node_names[node]

    def _site(self, node: str, kind: SiteKind) -> str | None:
        sites = self._shape.sites.items()
        return next((name for name, site in sites if site[:2] == (node, kind)), None)

    def _prompt_at(
        self, node: str, caption: str, text: str, accept: Callable[[str], object]
    ) -> None:
        item = self._canvas.scene.nodes.get(node)
        below = None if item is None else item.pos() + QPointF(0, item.outline.height / 2)
        self._prompt(below, caption, text, accept)

    def _prompt(
        self, at: QPointF | None, caption: str, text: str, accept: Callable[[str], object]
    ) -> None:
        canvas, view = self._canvas, self._canvas.view
        place = (
            view.geometry().center() if at is None else view.mapTo(canvas, view.mapFromScene(at))
        )
        prompt = Prompt(canvas, place, caption, text, accept)
        self._document.about_to_reset.connect(prompt.deleteLater)


def _centred_on(places: Positions, old: Positions) -> Positions:
    """`places`, moved to the centre of `old`, so that an undo keeps the network in sight."""
    dx, dy = (
        round(sum(old[node][axis] - at[axis] for node, at in places.items()) / len(places))
        for axis in (0, 1)
    )
    return {node: (x + dx, y + dy) for node, (x, y) in places.items()}
