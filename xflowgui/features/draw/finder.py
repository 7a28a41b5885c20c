"""Find by name: a field over the canvas, with the matching nodes and arcs beneath it."""

from heapq import nsmallest

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QListWidget

from solver.state import State
from xflowgui.canvas.canvas import Canvas
from xflowgui.canvas.reveal import show_arc, show_node
from xflowgui.document.inquiry import Inquiry
from xflowgui.document.lookup import Lookup
from xflowgui.document.reading_aside import read_aside
from xflowgui.kit.fonts import scaled
from xflowgui.kit.prompt import is_left
from xflowgui.kit.text import one_line
from xflowgui.kit.widgets import column, label, set_text

_JOB, _SHOWN = "find", 10
_STEPS = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}


class Finder(QFrame):
    def __init__(self, canvas: Canvas, inquiry: Inquiry) -> None:
        super().__init__(canvas)
        self._canvas, self._inquiry, self._document = canvas, inquiry, inquiry.document
        self._is_entered = False
        self._lookup: Lookup | None = None
        self._nodes: list[str] = []
        self._arcs: list[str] = []
        """The list shows `_nodes`, then these."""
        self.setProperty("role", "popup")
        self.setFixedWidth(scaled(340))
        self.field = QLineEdit(placeholderText="Find a node, an arc, or from -> to")
        self.field.setAccessibleName("Find by name")
        self.matches, self.note = QListWidget(), label(role="note")
        self.matches.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.matches.setSpacing(2)
        self.matches.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        column(self, self.field, self.matches, self.note, margins=(9, 9, 9, 9), spacing=5)
        self.field.installEventFilter(self)
        self.field.textChanged.connect(self._on_typed)
        self.field.returnPressed.connect(self._enter)
        self.matches.clicked.connect(self._choose)
        self._document.about_to_reset.connect(self._forget)
        self.hide()

    def open(self) -> None:
        network = self._document.network
        assert network is not None
        self._lookup = self._lookup or Lookup(network)
        self.move((self._canvas.width() - self.width()) // 2, 36)
        self.show()
        self.raise_()
        self._on_typed()
        self.field.selectAll()
        self.field.setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if is_left(event):
            self.hide()
        if not isinstance(event, QKeyEvent):
            return False
        key, pressed = Qt.Key(event.key()), event.type() == QEvent.Type.KeyPress
        if key == Qt.Key.Key_Escape and pressed:
            self._canvas.setFocus()
        elif key in _STEPS and pressed and (count := self.matches.count()):
            self.matches.setCurrentRow((self.matches.currentRow() + _STEPS[key]) % count)
        elif key != Qt.Key.Key_Escape:
            return False
        event.accept()  # as a ShortcutOverride, this keeps Escape from the window's actions
        return True

    def _forget(self) -> None:
        self._document.jobs.drop(_JOB)
        self._document.jobs.let_go(self._lookup)
        self._lookup = None
        self.hide()

    def _on_typed(self) -> None:
        self._is_entered = False
        self._search()

    def _search(self) -> None:
        lookup, query = self._lookup, self.field.text().strip()
        if lookup is None:
            return

        def read(_: State) -> tuple[list[str], list[str], int]:
            return _found(lookup, query)

        if query:
            read_aside(self._inquiry, _JOB, "Searching", read, self._show, self._search)
        else:
            self._document.jobs.drop(_JOB)
            self._show(([], [], 0))

    def _show(self, found: tuple[list[str], list[str], int]) -> None:
        assert self._lookup is not None
        self._nodes, self._arcs, more = found
        names = [*map(self._lookup.names.__getitem__, self._nodes)]
        self._list([*names, *map(self._document.state.name, self._arcs)])
        is_in_vain = self.field.text().strip() and not self.matches.count()
        nothing = "Nothing has that name." if is_in_vain else ""
        set_text(self.note, f"{more:,} more arcs match." if more > 1 else nothing)
        self.adjustSize()
        if self._is_entered and self.isVisible():
            self._choose()

    def _enter(self) -> None:
        """The list may still be that of fewer letters."""
        self._is_entered = self._document.jobs.has(_JOB)
        if not self._is_entered:
            self._choose()

    def _list(self, names: list[str]) -> None:
        self.matches.clear()
        self.matches.addItems(list(map(one_line, names)))
        self.matches.setCurrentRow(0)
        self.matches.setVisible(bool(names))
        self.matches.setFixedHeight(len(names) * (self.matches.sizeHintForRow(0) + 4) + 4)

    def _choose(self) -> None:
        row = self.matches.currentRow()
        if row < 0:
            return
        self._canvas.setFocus()
        self.hide()
        if row < len(self._nodes):
            self._document.selection.select(nodes=[self._nodes[row]])
            show_node(self._canvas, self._nodes[row])
        else:
            show_arc(self._canvas, self._arcs[row - len(self._nodes)])


def _found(lookup: Lookup, query: str) -> tuple[list[str], list[str], int]:
    """The nodes and the arcs to list, and how many more arcs match."""
    arcs, wanted = lookup.arcs(query, lookup.network.arcs), query.lower()
    nodes = lookup.nodes(query, _SHOWN - min(len(arcs), 4))
    first = nsmallest(_SHOWN - len(nodes), arcs, key=lambda arc: arc.id.lower() != wanted)
    return nodes, [arc.id for arc in first], len(arcs) - len(first)
