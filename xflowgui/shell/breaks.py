"""Gives the garbage collector's long pass a moment at which nobody waits for the window."""

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QApplication

from solver import collector
from xflowgui.document.document import Document

_IDLE_MS = 20_000


class Breaks(QObject):
    def __init__(self, app: QApplication, document: Document) -> None:
        super().__init__(document)
        self._document, self._pointer = document, QCursor.pos()
        self._idle = QTimer(self, interval=_IDLE_MS)
        self._idle.timeout.connect(self._on_idle)
        for signal in (document.jobs.progressed, document.rested, document.selection.changed):
            signal.connect(self._idle.start)
        app.applicationStateChanged.connect(self._on_state)

    def _on_idle(self) -> None:
        before, self._pointer = self._pointer, QCursor.pos()
        if before == self._pointer:
            self._idle.stop()
            if collector.has_grown():
                collector.thaw()

    def _on_state(self, state: Qt.ApplicationState) -> None:
        """Beside a heavy problem the pass takes seconds, and the user may be back before that."""
        is_worth_it = not self._document.jobs.are_heavy or collector.has_grown()
        if state != Qt.ApplicationState.ApplicationActive and is_worth_it:
            collector.thaw()
