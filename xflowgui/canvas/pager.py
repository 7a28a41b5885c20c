"""The strip above the canvas that says which part of the network is showing."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QSizePolicy

from xflowgui.canvas.focus import PAGE
from xflowgui.text import counted
from xflowgui.widgets import button, icon_button, label, row

_READABLE_WHOLE = 60


class Pager(QFrame):
    def __init__(self, turn: Callable[[int], None], set_focused: Callable[[bool], None]) -> None:
        super().__init__()
        self.setProperty("role", "notice")
        self.text = label(role="muted", wrap=False)
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._back = icon_button("left", "Previous arcs (Page Up)", lambda: turn(-1))
        self._on = icon_button("right", "Next arcs (Page Down)", lambda: turn(1))
        self._whole = button("Whole network", lambda: set_focused(False), "link")
        self._focus = button("Focus on the explanation", lambda: set_focused(True), "link")
        parts = self._back, self._on, self.text, self._whole, self._focus
        row(self, *parts, margins=(10, 3, 10, 3), spacing=4).setStretchFactor(self.text, 1)
        self.hide()

    def show_page(self, first: int, count: int, arcs: int) -> None:
        paged = count > PAGE
        part = f"{first + 1:,}–{min(count, first + PAGE):,} of " if paged else ""
        what = f"{part}the {counted(count, 'arc')} in question" if count else "the source's arcs"
        self._set(f"Focus: {what}, with neighbours. The network has {arcs:,}.", True, paged)

    def show_whole(self, arcs: int) -> None:
        if arcs <= _READABLE_WHOLE:
            self.hide()
        else:
            self._set(f"{counted(arcs, 'arc')}. Zoom in for names and numbers.", False, False)

    def _set(self, text: str, focused: bool, paged: bool) -> None:
        self.text.setText(text)
        self._back.setVisible(paged)
        self._on.setVisible(paged)
        self._whole.setVisible(focused)
        self._focus.setVisible(not focused)
        self.show()
