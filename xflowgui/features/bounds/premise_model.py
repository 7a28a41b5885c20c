"""The premises of one kind as an item model that reads only the rows that are looked at."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any, Literal

from PySide6.QtCore import (
    QAbstractListModel,
    QModelIndex,
    QObject,
    Qt,
    QTimer,
    Signal,
)

from solver.errors import InputError
from solver.state import Changes, Premise
from solver.text import headed
from xflowgui.document.commands import Switch
from xflowgui.document.document import Document
from xflowgui.document.lookup import folded
from xflowgui.kit.models import Index
from xflowgui.kit.text import tooltip

PremiseKind = Literal["bound", "decision", "rule"]


_BATCH = 200
_SLICE = 1000
"""So many premises are put into words, for a filter, between two turns of the event loop."""
_LISTED = 2000
"""So many are listed between two turns."""
_ROOT = QModelIndex()


class PremiseModel(QAbstractListModel):
    scanned = Signal()
    """`nothing_matches` may have changed."""

    def __init__(
        self, document: Document, kind: PremiseKind, parent: QObject | None = None
    ) -> None:
        super().__init__(parent)
        self._document, self._kind = document, kind
        self._words: list[str] = []
        self._all: dict[str, None] = {}
        """An ordered set. A bound that is lifted stays, so that its row does not jump away."""
        self._requests: dict[str, None] = {}
        """A roster's stated bounds on single cells, which are listed with the decisions."""
        self._ids: list[str] = []
        self._row: dict[str, int] = {}
        self._unread: Iterator[str] | None = None
        self._wanted = 0
        """Scanning goes on, a slice at a time, until there are this many rows."""
        self._scan = QTimer(self, singleShot=True, interval=0)
        self._scan.timeout.connect(self._scan_on)
        self._listing = QTimer(self, singleShot=True, interval=5)
        self._listing.timeout.connect(self._list_on)
        document.about_to_reset.connect(self._on_reset)
        document.changed.connect(self._on_changed)
        self._on_reset()

    @property
    def total(self) -> int:
        return len(self._all)

    @property
    def nothing_matches(self) -> bool:
        return bool(self._words) and not self._ids and self._unread is None

    def premise(self, index: Index) -> Premise:
        return self._document.state.premise(self._ids[index.row()])

    def set_filter(self, text: str) -> None:
        self._words = folded(text).replace("->", " → ").split()
        self._restart()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._ids)

    def canFetchMore(self, parent: Index) -> bool:
        return not parent.isValid() and self._unread is not None

    def fetchMore(self, parent: Index) -> None:
        if not parent.isValid():
            self._wanted = len(self._ids) + self._batch
            self._scan_on()

    def flags(self, index: Index) -> Qt.ItemFlag:
        checkable = index.isValid() and self._document.editable
        return super().flags(index) | (
            Qt.ItemFlag.ItemIsUserCheckable if checkable else Qt.ItemFlag(0)
        )

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if not index.isValid():
            return None
        if role == Qt.ItemDataRole.DisplayRole:
            return headed(self.premise(index).text)
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(f"{self.data(index)}\nUntick to retract it, tick to restore it.")
        if role == Qt.ItemDataRole.CheckStateRole:
            retracted = self.premise(index).retracted
            return Qt.CheckState.Unchecked if retracted else Qt.CheckState.Checked
        return None

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        if role != Qt.ItemDataRole.CheckStateRole or not index.isValid():
            return False
        premise, on = self.premise(index), Qt.CheckState(value) == Qt.CheckState.Checked
        return on == premise.retracted and self._document.do(Switch((premise.id,), on))

    @property
    def _batch(self) -> int:
        """Rows at a time. The view measures each, in a turn that a heavy problem fills anyway."""
        return _BATCH // 3 if self._document.jobs.are_heavy else _BATCH

    def _listed(self) -> Iterator[str]:
        ids = self._document.state.premise_ids(self._kind)
        if self._kind == "decision":  # a replay lists the search's own choices apart
            premise = self._document.state.premise
            return chain(self._requests, (p for p in ids if not premise(p).by_search))
        return (p for p in ids if p not in self._requests) if self._requests else ids

    def _on_reset(self) -> None:
        self._requests = dict.fromkeys(self._document.kind.requests(self._document.state))
        self._reload()

    def _reload(self) -> None:
        self._cost_id: str | None = self._document.state.cost_id
        self._document.jobs.let_go(self._all)
        self._all, self._unlisted = {}, self._listed()
        self._list_on()

    def _list_on(self) -> None:
        """The first rows show at once, and the list starts again when it is whole."""
        is_first, ids = not self._all, list(islice(self._unlisted, _LISTED))
        self._all.update(dict.fromkeys(ids))
        if len(ids) == _LISTED:
            self._listing.start()
        else:
            self._listing.stop()
        if is_first or len(ids) < _LISTED:
            self._restart()

    def _restart(self) -> None:
        self.beginResetModel()
        self._unread, self._wanted = iter(list(self._all)), self._batch
        self._ids = self._read_slice()
        self._row = {premise: row for row, premise in enumerate(self._ids)}
        self.endResetModel()
        self._scan_later()

    def _scan_on(self) -> None:
        self._append(self._read_slice())
        self._scan_later()

    def _scan_later(self) -> None:
        if self._unread is not None and len(self._ids) < self._wanted:
            self._scan.start()
        self.scanned.emit()

    def _read_slice(self) -> list[str]:
        size = _SLICE if self._words else self._batch
        ids = list(islice(self._unread or (), size))
        if len(ids) < size:
            self._unread = None
        return list(filter(self._matches, ids))

    def _matches(self, premise: str) -> bool:
        text = folded(self._document.state.premise(premise).text) if self._words else ""
        return all(word in text for word in self._words)

    def _append(self, ids: list[str]) -> None:
        if ids:
            self.beginInsertRows(_ROOT, len(self._ids), len(self._ids) + len(ids) - 1)
            self._row.update({premise: row for row, premise in enumerate(ids, len(self._ids))})
            self._ids += ids
            self.endInsertRows()

    def _on_changed(self, changes: Changes) -> None:
        if self._kind != "bound":
            if list(self._listed()) != list(self._all):
                self._reload()
        elif changes.everything and self._lost_the_budget():
            self._reload()
        elif new := [p for p in sorted(changes.premises) if p not in self._all and self._is_own(p)]:
            self._all.update(dict.fromkeys(new))
            self._append([premise for premise in new if self._matches(premise)])
            self.scanned.emit()
        if self._ids and changes.everything:
            self.dataChanged.emit(self.index(0), self.index(len(self._ids) - 1))
        for premise in changes.premises & self._row.keys():
            self.dataChanged.emit(index := self.index(self._row[premise]), index)

    def _lost_the_budget(self) -> bool:
        """The total cost goes with the last unit cost, and takes its row along."""
        before, self._cost_id = self._cost_id, self._document.state.cost_id
        return before != self._cost_id

    def _is_own(self, premise: str) -> bool:
        if premise in self._requests:
            return False
        try:
            return self._document.state.premise(premise).kind == self._kind
        except InputError:  # it was removed
            return False
