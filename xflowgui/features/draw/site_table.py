"""The panel with every node in a row, which edits in step with the canvas."""

from PySide6.QtCore import QEvent, QModelIndex, QObject, Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QWidget

from solver.model.names import bound_id
from xflowgui.document.inquiry import Inquiry
from xflowgui.document.selection import Role
from xflowgui.features.draw.editor import Editor
from xflowgui.features.draw.sheet import is_typing, sheet
from xflowgui.features.draw.site_model import KINDS, SiteModel
from xflowgui.kit.widgets import column, label, row


class SiteTable(QFrame):
    """It holds no rows while it is hidden."""

    def __init__(self, inquiry: Inquiry, editor: Editor) -> None:
        super().__init__()
        self._document, self._editor = inquiry.document, editor
        self._place = 0, 0, 0
        """The current row and column, and the scroll, which outlast a change of structure."""
        self.setProperty("role", "panel")
        self.model = SiteModel(inquiry)
        self.view = sheet(self.model, "Sites", self._document.noted.emit)
        self.view.installEventFilter(self)
        self.filter = QLineEdit(placeholderText="Filter by name", clearButtonEnabled=True)
        self.filter.setAccessibleName("Filter the sites")
        self.filter.setFixedWidth(230)
        bar, hint = QWidget(), label("Type 200, up to 400, or 50 to 80 at 2.5", "muted", wrap=False)
        row(bar, self.filter, hint, margins=(2, 2, 8, 6), spacing=12).setStretchFactor(hint, 1)
        column(self, bar, self.view, margins=(10, 0, 4, 0))
        document = self._document
        document.about_to_reset.connect(self._unload)
        document.reset.connect(self._load)
        document.selection.changed.connect(self._follow)
        inquiry.answered.connect(self._repaint)
        document.changed.connect(self._repaint)
        self.model.loaded.connect(self._on_loaded)
        self.filter.textChanged.connect(self.model.filter)
        # Queued, since a change of structure resets the model under the cell's editor.
        self.model.typed.connect(self._on_typed, Qt.ConnectionType.QueuedConnection)
        self.view.selectionModel().currentChanged.connect(self._lead)

    def showEvent(self, event: QShowEvent) -> None:
        self._load()

    def hideEvent(self, event: QHideEvent) -> None:
        self._unload()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Typing edits a cell, and Delete empties it."""
        if not isinstance(event, QKeyEvent):
            return False
        deleting = event.matches(QKeySequence.StandardKey.Delete)
        if event.type() == QEvent.Type.ShortcutOverride and (deleting or is_typing(event)):
            event.accept()
            return True
        if event.type() == QEvent.Type.KeyPress and deleting:
            self.model.setData(self.view.currentIndex(), "")
            return True
        return False

    def _repaint(self) -> None:
        self.view.viewport().update()

    def _load(self) -> None:
        if self.isVisible():
            self.model.load(self._document.network)

    def _on_loaded(self) -> None:
        self.view.doItemsLayout()
        self.view.go_to(*self._place[:2])
        self.view.verticalScrollBar().setValue(self._place[2])
        self._follow()

    def _unload(self) -> None:
        if self.model.nodes:
            now = self.view.currentIndex()
            self._place = now.row(), now.column(), self.view.verticalScrollBar().value()
        self.model.load(None)

    def _lead(self, index: QModelIndex) -> None:
        if index.isValid() and not self.view.is_following:
            node, selection = self.model.nodes[index.row()], self._document.selection
            if (variable := self.model.variable(node, index.column())) is None:
                selection.select(nodes=[node])
            else:
                role: Role = "both" if index.column() in KINDS else "flow"
                selection.select(bound_id(variable, "upper"), role=role)

    def _follow(self) -> None:
        if not self.model.nodes:
            return
        selection, network, now = (
            self._document.selection,
            self._document.network,
            self.view.currentIndex(),
        )
        site = network.sites.get(selection.variable or "") if network else None
        node = site.node if site else min(selection.nodes, default=None)
        if node in self.model.nodes and self.model.nodes.index(node) != now.row():
            self.view.go_to(self.model.nodes.index(node), max(0, now.column()))

    def _on_typed(self, node: str, kind: str, text: str) -> None:
        if self._editor.able:
            self._editor.guarded(self._editor.set_quantity, node, kind, text)
