"""The rows of a table, sorted and filtered. A worker does that for a huge network."""

from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, QTimer, Signal

from solver.pacing import paced_sort
from solver.state import State
from xflowgui.document.inquiry import Inquiry
from xflowgui.document.reading_aside import read_aside
from xflowgui.kit.entry import RETRY_MS, is_mid_entry
from xflowgui.kit.models import Index

_ROOT = QModelIndex()
_Found = tuple[list[Any], list[Any]]
"""All rows in their order, and those that pass the filter."""


class Source(NamedTuple):
    """Its functions are safe in a worker."""

    rows: list[Any]
    sort_key: Callable[[State, int], Callable[[Any], Any]]
    """For a column."""
    matching: Callable[[str, list[Any]], list[Any]]


class SheetModel(QAbstractTableModel):
    loaded = Signal()
    """The rows of a new source have come."""

    def __init__(self, inquiry: Inquiry) -> None:
        super().__init__()
        self._inquiry, self._document = inquiry, inquiry.document
        self.rows: list[Any] = []
        """In the order shown."""
        self.is_loading = False
        self._source: Source | None = None
        self._sorted: list[Any] | None = None  # None while it is still to be done
        self._query, self._column, self._descending = "", -1, False
        self._job = f"rows {id(self)}"
        self._due: _Found | None = None  # it waits while the user types in a cell

    def filter(self, query: str) -> None:
        self._query = query.strip()
        self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """An edit does not sort again, which would take the row from under the user's hands."""
        self._column, self._descending = column, order == Qt.SortOrder.DescendingOrder
        self._sorted = None
        self._arrange()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    @property
    def is_outdated(self) -> bool:
        """Whether an edit that waits may yet change what a cell shows."""
        return self._document.has_edits_under_way

    def _is_news(self, index: Index, text: str) -> bool:
        return self.is_outdated or text != self.data(index, Qt.ItemDataRole.EditRole)

    def _load(self, source: Source | None) -> None:
        self._document.jobs.drop(self._job)
        self._document.jobs.let_go(self._source, self._sorted)
        self._source, self._sorted, self.is_loading = source, None, source is not None
        self._show([])
        self._arrange()

    def _arrange(self) -> None:
        self._due = None
        if (source := self._source) is None:
            return
        query, column, descending = self._query, self._column, self._descending
        known = source.rows if column < 0 else self._sorted

        def read(state: State) -> _Found:
            rows = known or paced_sort(source.rows, source.sort_key(state, column), descending)
            return rows, source.matching(query, rows) if query else rows

        if known is not None and not (query and known):
            self._document.jobs.drop(self._job)
            self._take((known, known))
        else:
            read_aside(
                self._inquiry, self._job, "Listing the rows", read, self._take, self._arrange
            )

    def _take_due(self) -> None:
        if self._due is not None:
            self._take(self._due)

    def _take(self, found: _Found) -> None:
        self._due = found if self.rows and self._inquiry.is_aside and is_mid_entry() else None
        if self._due is not None:
            QTimer.singleShot(RETRY_MS, self, self._take_due)
            return
        was_loading, self.is_loading, self._sorted = self.is_loading, False, found[0]
        self._show(found[1])
        if was_loading:
            self.loaded.emit()

    def _show(self, rows: list[Any]) -> None:
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()
