"""Walking through a network in the focus view, one node's arcs at a time."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from xflowgui.canvas.gestures import Gesture
from xflowgui.canvas.scene import Hit
from xflowgui.canvas.view import NetworkView
from xflowgui.shell.actions import Action
from xflowgui.shell.shell import Shell


def install(shell: Shell) -> None:
    shell.commands.add("View", _actions(shell))
    # Ahead of drawing's, which would rename the node.
    shell.tools.double_clicks.insert(0, partial(_on_double_click, shell))
    shell.tools.gestures.insert(0, partial(_on_press, shell))
    shell.tools.menus.insert(0, partial(_fill_menu, shell))


def _actions(shell: Shell) -> list[Action]:
    def to_end(end: int) -> None:
        if ends := _selected_ends(shell):
            _visit(shell, ends[end])

    def back() -> None:
        if canvas := shell.visible_canvas:
            canvas.navigator.back()

    def has_trail() -> bool:
        return (canvas := shell.visible_canvas) is not None and bool(canvas.navigator.trail)

    def has_arc() -> bool:
        return bool(_selected_ends(shell))

    return [
        Action(
            "to-tail", "Go to where the arc &starts", partial(to_end, 0), ("[",), enabled=has_arc
        ),
        Action("to-head", "Go to where the arc &ends", partial(to_end, 1), ("]",), enabled=has_arc),
        Action("go-back", "Go &back", back, ("Alt+Left",), enabled=has_trail),
    ]


def _selected_ends(shell: Shell) -> tuple[str, ...]:
    variable = shell.document.selection.variable
    canvas = shell.visible_canvas if variable else None
    arc = canvas.graph.by_id.get(variable or "") if canvas else None
    return () if arc is None else (arc.tail, arc.head)


def _visit(shell: Shell, node: str) -> None:
    if canvas := shell.visible_canvas:
        canvas.visit(node)


class _ShowMore(Gesture):
    def __init__(self, shell: Shell, node: str) -> None:
        self._shell, self._node = shell, node

    def click(self) -> None:
        _visit(self._shell, self._node)


def _on_press(shell: Shell, view: NetworkView, hit: Hit, _: Qt.KeyboardModifier) -> Gesture | None:
    return _ShowMore(shell, hit.node) if hit.node is not None and hit.is_more else None


def _on_double_click(shell: Shell, view: NetworkView, hit: Hit) -> bool:
    canvas = shell.visible_canvas
    if hit.node is None or canvas is None or not canvas.focused:
        return False
    canvas.visit(hit.node)
    return True


def _fill_menu(shell: Shell, view: NetworkView, hit: Hit, menu: QMenu) -> None:
    if hit.node is not None:
        menu.addAction("Show &its arcs\tEnter", partial(_visit, shell, hit.node))
