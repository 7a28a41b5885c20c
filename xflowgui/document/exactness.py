"""Keeps bounds exact: all at once on a small problem, else the selected first, the rest later."""

from dataclasses import replace

from PySide6.QtCore import QObject, QTimer

from solver.session import Session
from solver.state import Changes
from xflowgui.document.document import Document

_ALWAYS_EXACT = 80
"""Up to this many variables, making all exact keeps up with a drag."""
_SLICE_SECONDS = 0.008
_MOST_IN_BACKGROUND = 12_000
"""Beyond this, one variable outlasts a time slice by so much that the window would stutter."""


class Exactness(QObject):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.on = True
        self._slices = QTimer(self, interval=25)
        self._slices.timeout.connect(self._refine_some)
        document.reset.connect(self._set_level)
        document.changed.connect(self._slices.stop)
        document.rested.connect(self._resume)
        document.history.indexChanged.connect(self._resume)
        document.selection.changed.connect(self._resume)

    @property
    def busy(self) -> bool:
        return self._slices.isActive()

    def switch(self, on: bool) -> None:
        """Off gives the weaker bounds that conservation alone finds."""
        self.on = on
        self._set_level()
        if on:
            self._document.publish(Changes(everything=True))
        else:
            self._document.forget_exact()

    def stop(self) -> None:
        self._slices.stop()

    def _set_level(self) -> None:
        self._slices.stop()
        if self._document.loan.state is None:  # or a worker may have it
            session = self._document.session
            session.exact = self._applies and len(session.variables) <= _ALWAYS_EXACT
            session.take_changes()  # a reset or a switch redraws everything anyway

    @property
    def _applies(self) -> bool:
        return self.on and self._document.editable and self._document.kind.has_flow

    def _resume(self) -> None:
        session, variable = self._document.session, self._document.selection.variable
        if not self._applies or session.exact or not self._document.resting:
            return
        if self._document.loan.state is not None:
            self._refine_on_loan(variable)
            return
        small_enough, dragging = (
            len(session.variables) <= _MOST_IN_BACKGROUND,
            self._document.dragging,
        )
        if variable is not None and (small_enough or not dragging):
            session.refine(variable)
            self._publish()
        if small_enough and not dragging:
            self._slices.start()

    def _refine_on_loan(self, variable: str | None) -> None:
        document = self._document
        if variable is None or document.dragging or document.state.conflict is not None:
            return
        if not document.session.is_plain:  # with rules it could end in a conflict, unannounced
            return

        def work(session: Session) -> Changes:
            session.refine(variable)
            return replace(session.take_changes(), everything=False)

        document.loan.run("exact", "Finding the exact range", work, document.refined.emit)

    def _refine_some(self) -> None:
        if self._document.session.refine_some(_SLICE_SECONDS):
            self._slices.stop()
        self._publish()

    def _publish(self) -> None:
        self._document.refined.emit(self._document.session.take_changes())
