"""Keeps a scene's labels current, and refreshes only those that a change can have touched."""

from PySide6.QtCore import QObject, QTimer, Signal

from solver.model.names import is_bound, split_bound
from solver.state import Changes
from xflowgui.canvas.scene import NetworkScene
from xflowgui.canvas.view import NetworkView
from xflowgui.document.document import Document

_TREND_MS = 1600


class Upkeep(QObject):
    refreshed = Signal()
    """The scene may now show other kinds of mark, or another plan."""

    def __init__(self, view: NetworkView, document: Document) -> None:
        super().__init__(view)
        self._view, self._document = view, document
        self._trends = QTimer(self, singleShot=True, interval=_TREND_MS)
        self._trends.timeout.connect(self._clear_trends)
        document.changed.connect(self._on_changed)
        document.refined.connect(self._reread)
        document.rested.connect(self._settle)
        document.history.indexChanged.connect(self._settle)
        document.selection.pointed.connect(self._on_pointed)

    @property
    def _scene(self) -> NetworkScene:
        return self._view.network

    def _settle(self) -> None:
        document = self._document
        if document.resting and not document.dragging and not self._view.in_gesture:
            self._scene.settle()

    def _on_changed(self, changes: Changes) -> None:
        self._scene.state = self._document.state  # the first rule and the last change it
        if self._scene.plan is not None and not changes.everything:
            self._on_plan_changed(changes)
            return
        before = self._trending() | self._marked_exact()
        # Entering or leaving a conflict changes every number, which says nothing.
        self._mark_trends(Changes() if changes.everything else changes)
        self._trends.start()
        self._scene.refresh(None if changes.everything else changes.variables | before)
        self.refreshed.emit()

    def _on_plan_changed(self, changes: Changes) -> None:
        """A plan's labels leave out what is derived, so most changed bounds do not show."""
        marked = {split_bound(bound)[0] for bound in self._scene.highlight.marked}
        restated = {split_bound(name)[0] for name in changes.premises if is_bound(name)}
        only_bounds = all(map(is_bound, changes.premises))
        self._scene.refresh(
            marked | changes.costs | (restated if only_bounds else changes.variables)
        )
        self.refreshed.emit()

    def _reread(self, changes: Changes) -> None:
        """Any bound can gain its mark of exactness while its number stays."""
        if changes.everything:  # a verdict, with its plan or its conflict
            self._scene.refresh()
            self.refreshed.emit()
            self._settle()
        elif self._scene.plan is None:
            self._scene.refresh()
        else:
            self._on_plan_changed(changes)

    def _trending(self) -> set[str]:
        labels = self._scene.labels.items()
        return {name for name, item in labels if item.look.lower.trend or item.look.upper.trend}

    def _marked_exact(self) -> set[str]:
        """Any edit can cost any bound its mark, while its number stays."""
        labels = self._scene.labels.items()
        return {name for name, item in labels if item.look.lower.exact or item.look.upper.exact}

    def _mark_trends(self, changes: Changes) -> None:
        pointing = self._scene.pointing
        pointing.tightened, pointing.widened = changes.tightened, changes.widened

    def _clear_trends(self) -> None:
        self._mark_trends(Changes())
        self._scene.refresh(self._trending())

    def _on_pointed(self) -> None:
        selection, pointing = self._document.selection, self._scene.pointing
        touched = (split_bound(bound)[0] for bound in pointing.hovered ^ selection.hovered)
        previewing = pointing.preview or selection.preview
        pointing.hovered, pointing.preview = selection.hovered, selection.preview
        self._scene.refresh(None if previewing else touched)
