"""What the tables of arcs and of sites have in common."""

from PySide6.QtCore import QAbstractItemModel, QItemSelectionModel, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QStyleOptionHeader, QTableView

from xflowgui.kit.entry import holds_entries
from xflowgui.kit.fonts import scaled

_COMMAND = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier


class _Header(QHeaderView):
    """The sort arrow is part of the title, since the style's own covers a title on the right."""

    def initStyleOptionForIndex(self, option: QStyleOptionHeader, section: int) -> None:
        super().initStyleOptionForIndex(option, section)
        option.sortIndicator = QStyleOptionHeader.SortIndicator.None_
        if section == self.sortIndicatorSection():
            option.text += (
                " ↑" if self.sortIndicatorOrder() == Qt.SortOrder.AscendingOrder else " ↓"
            )


def sheet(model: QAbstractItemModel, name: str) -> QTableView:
    """A sortable view with rows of one height, which reads only the cells in sight."""
    view = QTableView()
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
    holds_entries(view.viewport())  # a cell's editor is its child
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
