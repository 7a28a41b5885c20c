"""What the tables of arcs and of sites have in common."""

from collections.abc import Callable

from PySide6.QtCore import QItemSelectionModel, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QFrame,
    QHeaderView,
    QLineEdit,
    QStyleOptionHeader,
    QTableView,
    QWidget,
)

from xflowgui.features.draw.sheet_model import SheetModel
from xflowgui.kit.entry import holds_entries
from xflowgui.kit.fonts import scaled

_COMMAND = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
_PAUSE_MS = 1000
"""A run of typing ends with so long a pause."""
_UNHEARD = "The table was being listed again, so what you just typed in it was not entered."


class _Header(QHeaderView):
    """The sort arrow is part of the title, since the style's own covers a title on the right."""

    def initStyleOptionForIndex(self, option: QStyleOptionHeader, section: int) -> None:
        super().initStyleOptionForIndex(option, section)
        option.sortIndicator = QStyleOptionHeader.SortIndicator.None_
        if section == self.sortIndicatorSection():
            option.text += (
                " ↑" if self.sortIndicatorOrder() == Qt.SortOrder.AscendingOrder else " ↓"
            )


class Sheet(QTableView):
    """The rows stay as they are during a run of typing, which goes from cell to cell."""

    def __init__(self, model: SheetModel, tell: Callable[[str], object]) -> None:
        super().__init__()
        self._model, self._tell, self._is_deaf = model, tell, False
        self.is_following = False
        """Whether the current cell is being moved by `go_to`, and not by the user."""
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._end_run)
        holds_entries(self.viewport())  # a cell's editor is its child

    def go_to(self, place: int, across: int) -> None:
        self.is_following = True
        self.setCurrentIndex(self._model.index(place, across))
        self.is_following = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A run that begins without rows is dropped whole, or the end of a number would count."""
        if is_typing(event) and self._model.is_loading and not self._is_deaf:
            self._is_deaf = True
            self._tell(_UNHEARD)
        if self._is_deaf or self._pause.isActive():
            self._pause.start()
        if not self._is_deaf:
            super().keyPressEvent(event)

    def commitData(self, editor: QWidget) -> None:
        """To open a cell and leave it must not put its old text over an edit that waits."""
        is_untouched = isinstance(editor, QLineEdit) and not editor.isModified()
        if not (is_untouched and self._model.is_outdated):
            super().commitData(editor)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        holds_entries(self)
        self._pause.start()
        super().closeEditor(editor, hint)

    def _end_run(self) -> None:
        self._is_deaf = False
        holds_entries(self, False)


def sheet(model: SheetModel, name: str, tell: Callable[[str], object]) -> Sheet:
    """A sortable view with rows of one height, which reads only the cells in sight."""
    view = Sheet(model, tell)
    across, down = _Header(Qt.Orientation.Horizontal, view), view.verticalHeader()
    view.setHorizontalHeader(across)
    view.setModel(model)
    view.setAccessibleName(name)
    view.setFrameShape(QFrame.Shape.NoFrame)
    view.setWordWrap(False)
    view.setShowGrid(False)
    view.setAlternatingRowColors(True)
    view.setTabKeyNavigation(False)
    view.setMinimumHeight(120)
    down.hide()
    down.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
    down.setDefaultSectionSize(scaled(23))
    across.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
    across.setSectionsClickable(True)
    across.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
    across.setSortIndicatorClearable(True)
    view.setSortingEnabled(True)
    # With the view's selection, each repaint of the header would ask about every row.
    across.setSelectionModel(QItemSelectionModel(model, across))
    return view


def is_typing(event: QKeyEvent) -> bool:
    """Whether a key starts to edit a cell, and so must be kept from the window's actions."""
    text = event.text().isprintable() and event.text() and not event.modifiers() & _COMMAND
    return bool(text) or event.key() == Qt.Key.Key_F2
