"""The Draw menu, and drawing by pointer on the network's own canvas."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDockWidget, QFrame, QMenu, QWidget

from solver.model.names import VALUE
from xflowgui.canvas.gestures import Gesture
from xflowgui.canvas.scene import Hit
from xflowgui.canvas.view import NetworkView
from xflowgui.features.draw.arc_table import ArcTable
from xflowgui.features.draw.editor import Editor
from xflowgui.features.draw.finder import Finder
from xflowgui.features.draw.site_table import SiteTable
from xflowgui.features.draw.sketch import Connect, RubberBand, handle_near
from xflowgui.kit.widgets import column, label
from xflowgui.shell.actions import Action
from xflowgui.shell.shell import Shell

_EXTENDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
_FIRST_STEPS = (
    "Double-click the background to add a node.",
    "Point at a node, and drag its arrow to another node to connect them.",
    "Right-click a node to give it a supply or a demand.",
    "Or copy rows of from, to and capacity in a spreadsheet, and press Ctrl+V.",
)


def install(shell: Shell) -> None:
    editor = Editor(shell)
    shell.commands.add("Edit", _finding(shell))
    for group in (_adding, _on_node, _on_arc, _on_all):
        shell.commands.add("Draw", group(shell, editor))
    # Lists have their own use for Delete.
    shell.commands["delete"].setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    shell.canvas.addAction(shell.commands["delete"])
    pointer, tools = _Pointer(shell, editor), shell.tools
    tools.hovers.append(pointer.hover)
    tools.gestures.append(pointer.press)
    tools.double_clicks.append(pointer.double_click)
    tools.menus.append(pointer.fill_menu)
    _add_first_steps(shell, editor)


def _node(shell: Shell) -> str | None:
    nodes = shell.document.selection.nodes
    return next(iter(nodes)) if len(nodes) == 1 else None


def _arc(shell: Shell) -> str | None:
    variable = _part(shell)
    return (
        None if variable is None or shell.document.state.about(variable).kind != "arc" else variable
    )


def _part(shell: Shell) -> str | None:
    """The selected arc, or quantity of a node."""
    variable = shell.document.selection.variable
    return None if variable in (VALUE, shell.document.state.cost_id) else variable


def _on(
    editor: Editor,
    chosen: Callable[[], str | None],
    rows: list[tuple[str, str, tuple[str, ...], Callable[[str], object]]],
) -> list[Action]:
    """Actions on the selected node or arc."""

    def run(edit: Callable[[str], object]) -> None:
        editor.guarded(edit, chosen())

    def enabled() -> bool:
        return editor.able and chosen() is not None

    return [
        Action(name, text, partial(run, edit), keys, enabled=enabled)
        for name, text, keys, edit in rows
    ]


def _adding(shell: Shell, editor: Editor) -> list[Action]:
    def paste() -> None:
        editor.guarded(editor.paste, QGuiApplication.clipboard().text())

    tip = "Add or restate arcs from rows copied in a spreadsheet"
    return [
        Action("add-node", "&Add a node", editor.add_node, ("A",), enabled=lambda: editor.able),
        Action("paste", "&Paste arcs", paste, ("Ctrl+V",), tip, enabled=lambda: editor.able),
    ]


def _on_node(shell: Shell, editor: Editor) -> list[Action]:
    return _on(
        editor,
        partial(_node, shell),
        [
            ("connect", "&Connect to…", ("Shift+A",), partial(editor.connect, to=None)),
            ("rename-node", "&Rename the node…", ("F2",), editor.ask_name),
            (
                "make-source",
                "Make it the s&ource",
                (),
                partial(editor.make_terminal, role="source"),
            ),
            ("make-sink", "Make it the sin&k", (), partial(editor.make_terminal, role="sink")),
            ("supply", "Set its &supply…", (), partial(editor.ask_quantity, kind="supply")),
            ("demand", "Set its de&mand…", (), partial(editor.ask_quantity, kind="demand")),
            ("through", "Limit its t&hroughput…", (), partial(editor.ask_quantity, kind="through")),
        ],
    )


def _on_arc(shell: Shell, editor: Editor) -> list[Action]:
    return _on(
        editor,
        partial(_arc, shell),
        [
            ("rename-arc", "Re&name the arc…", ("Shift+F2",), editor.ask_arc_name),
            ("reverse", "Re&verse the arc", (), editor.reverse),
            ("two-way", "Make it t&wo-way, or one-way", (), editor.switch_two_way),
        ],
    )


def _on_all(shell: Shell, editor: Editor) -> list[Action]:
    selection, table = shell.document.selection, ArcTable(shell.inquiry, editor)
    sites = SiteTable(shell.inquiry, editor)
    docks = (
        shell.add_panel("Arcs", table, lasting=True),
        shell.add_panel("Sites", sites, lasting=True),
    )

    def delete() -> None:
        arc = _part(shell)
        editor.guarded(editor.delete, selection.nodes, [] if arc is None else [arc])

    def deletable() -> bool:
        return editor.able and bool(selection.nodes or _part(shell))

    def switch_table(dock: QDockWidget, first: QWidget) -> None:
        canvas = shell.canvas
        if all(canvas.view.in_sight.contains(*at) for at in canvas.scene.positions.values()):
            canvas.fit()  # which holds while the canvas changes size
        dock.setVisible(dock.isHidden())
        dock.raise_()
        (canvas if dock.isHidden() else first).setFocus()

    def hide_for_roster() -> None:
        for dock in () if shell.has_network() else docks:
            dock.hide()

    shell.document.reset.connect(hide_for_roster)
    return [
        Action("delete", "&Delete", delete, ("Del", "Backspace"), enabled=deletable),
        Action(
            "lay-out", "&Lay out again", editor.lay_out, ("Ctrl+L",), enabled=lambda: editor.able
        ),
        Action(
            "arc-table",
            "Arc &table",
            partial(switch_table, docks[0], table.filter),
            ("Ctrl+T",),
            "Sort, filter, edit and paste the arcs as in a spreadsheet",
            enabled=shell.has_network,
            checked=lambda: not docks[0].isHidden(),
        ),
        Action(
            "site-table",
            "S&ite table",
            partial(switch_table, docks[1], sites.filter),
            ("Ctrl+Shift+T",),
            "Each node's supply, demand and throughput, and its amounts in the plan",
            enabled=shell.has_network,
            checked=lambda: not docks[1].isHidden(),
        ),
    ]


def _finding(shell: Shell) -> list[Action]:
    def select_all() -> None:
        shell.document.selection.select(nodes=shell.canvas.scene.positions)

    finder, network = Finder(shell.canvas, shell.inquiry), shell.has_network
    return [
        Action("find", "&Find by name…", finder.open, ("Ctrl+F",), enabled=network),
        Action("select-all", "Select &all nodes", select_all, ("Ctrl+A",), enabled=network),
    ]


def _add_first_steps(shell: Shell, editor: Editor) -> None:
    card = QFrame()
    card.setProperty("role", "card")
    card.setAccessibleName("First steps")
    card.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
    steps = (label(step, "muted", wrap=False) for step in _FIRST_STEPS)
    column(card, label("Draw a network", "headline"), *steps, margins=(18, 14, 18, 16), spacing=6)
    shell.canvas.add_card(card)
    card.hide()

    def refresh() -> None:
        is_blank = editor.able and len(shell.document.state.variables) == 1
        card.setVisible(is_blank and shell.canvas.has_room_for(card))

    for signal in (shell.document.reset, shell.document.moved, shell.canvas.view.camera_moved):
        signal.connect(refresh)


class _Pointer:
    """The tools are shared by every canvas, but only the network's own can be drawn on."""

    def __init__(self, shell: Shell, editor: Editor) -> None:
        self._shell, self._editor = shell, editor

    def hover(self, view: NetworkView, hit: Hit) -> None:
        handle = handle_near(view, hit.point) if self._draws(view) and not hit.part else None
        view.sketch(handle.paint if handle else None)
        if handle and handle.holds(hit.point):
            view.viewport().setCursor(Qt.CursorShape.CrossCursor)

    def press(self, view: NetworkView, hit: Hit, keys: Qt.KeyboardModifier) -> Gesture | None:
        if hit.part is not None:
            return None
        handle = handle_near(view, hit.point) if self._draws(view) else None
        if handle and handle.holds(hit.point):
            connect = partial(self._editor.guarded, self._editor.connect, handle.node)
            return Connect(view, handle, connect)
        return RubberBand(view, hit.point) if keys & _EXTENDING and hit.node is None else None

    def double_click(self, view: NetworkView, hit: Hit) -> bool:
        if not self._draws(view) or hit.variable is not None:
            return False
        if hit.node is not None:
            self._editor.ask_name(hit.node)
        elif handle_near(view, hit.point) is None:
            self._editor.add_node(hit.point)
        return True

    def fill_menu(self, view: NetworkView, hit: Hit, menu: QMenu) -> None:
        if not self._draws(view) or (hit.variable and not view.network.graph.has(hit.variable)):
            return
        selection, commands = self._shell.document.selection, self._shell.commands
        is_site = hit.variable in view.network.graph.sites
        groups = ["delete" if is_site else "rename-arc reverse two-way delete"]
        if hit.node is not None:
            if hit.node not in selection.nodes:
                selection.select(nodes=[hit.node])
            groups = [
                "connect rename-node",
                "supply demand through",
                "make-source make-sink",
                "delete",
            ]
        elif hit.variable is None:
            menu.addAction("&Add a node here", partial(self._editor.add_node, hit.point))
            groups = ["paste", "find arc-table site-table lay-out"]
        for group in groups:
            menu.addActions([commands[action] for action in group.split()])
            menu.addSeparator()

    def _draws(self, view: NetworkView) -> bool:
        return view is self._shell.canvas.view and self._editor.able
